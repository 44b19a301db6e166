//! How runs end their stay in a location: by a transition, by being blocked, or by meeting what was asked of them.

use guardline_model::automaton::Trigger;

use super::segment::Segment;
use crate::piece::Piece;
use crate::planes::{ABOVE, ANY, BELOW, Cube, ON, Sign, Signs, Test, closure, is_possible, restricted};
use crate::plant::{Jump, Place, Plant, is_steady};

pub struct Exits<'a> {
    pub plant: &'a Plant<'a>,
    pub place: &'a Place,
    /// A run that meets one of these is followed no further.
    pub done: &'a [Cube],
}

/// The part of a set from which a transition is taken.
pub struct Departure {
    pub jump: usize,
    /// The plane on which its guard becomes true.
    pub face: Option<usize>,
    pub signs: Signs,
}

impl Exits<'_> {
    fn urgent(&self) -> impl Iterator<Item = &Cube> {
        self.place.jumps.iter().filter(|jump| jump.trigger == Trigger::When).map(|jump| &jump.guard)
    }

    /// No run flows on from a point of one of these.
    pub fn stoppers(&self) -> impl Iterator<Item = &Cube> {
        self.urgent().chain(self.done)
    }

    /// Narrows the signs to those of the runs that flow on from this instant. Returns false if there are none.
    pub fn go_on(&self, piece: &mut Piece) -> bool {
        for cube in self.stoppers() {
            let mut open = cube.iter().filter(|test| !test.is_sure(&piece.signs));
            match (open.next(), open.next()) {
                (None, _) => return false,
                (Some(test), None) => piece.signs[test.plane] &= !test.allowed,
                _ => {}
            }
        }
        self.place.confines.iter().for_each(|test| piece.signs[test.plane] &= test.allowed);
        if !piece.settle(self.plant, self.place) {
            return false;
        }
        let near: Vec<Cube> =
            self.stoppers().filter(|cube| is_possible(cube, &piece.signs)).cloned().collect();
        near.is_empty() && piece.zonotope.rows.is_empty()
            || piece.escapes(self.plant, piece.signs.clone(), &near)
    }

    /// Whether a run may enter outside the invariant.
    pub fn blocks_entry(&self, entry: &Piece) -> bool {
        let ways_out = [self.done, std::slice::from_ref(&self.place.invariant)].concat();
        entry.escapes(self.plant, entry.signs.clone(), &ways_out)
    }

    /// The transitions that are taken on entry. A `MAY`, or a `WHEN` that is only about to be true, is left to the
    /// first segment, unless no run may get there.
    pub fn on_entry(&self, entry: &Piece) -> Vec<Departure> {
        let stops = |jump: &Jump| jump.trigger == Trigger::When && is_possible(&jump.guard, &entry.signs);
        let soon = |test: &Test| {
            let source = self.place.dynamics.slope(test.plane);
            let may_turn =
                !is_steady(test.plane, source) && source.sign(&entry.signs) & closure(test.allowed) != 0;
            if may_turn { test.closed() } else { *test }
        };
        let departure = |(at, jump): (usize, &Jump)| {
            let has_rival = self.place.jumps.iter().any(|other| other.number != jump.number && stops(other));
            let guard = match jump.trigger {
                Trigger::When if has_rival => jump.guard.iter().map(soon).collect(),
                _ => jump.guard.clone(),
            };
            let signs = restricted(&entry.signs, &guard).filter(|_| has_rival || stops(jump))?;
            self.depart(entry, at, None, signs)
        };
        self.place.jumps.iter().enumerate().filter_map(departure).collect()
    }

    /// Keeps the runs of a segment on their own side of each plane that they cannot cross without being stopped.
    pub fn raise_walls(&self, segment: &mut Segment) {
        for cube in self.stoppers() {
            let signs = &segment.piece.signs;
            if !cube.iter().all(|test| test.closed().is_possible(signs)) {
                continue;
            }
            let open: Vec<Test> = cube.iter().copied().filter(|test| !test.is_sure(signs)).collect();
            for test in &open {
                let before = segment.start.signs[test.plane];
                let side = match test.outside().find(|side| before & !closure(*side) == 0) {
                    Some(side) if open.len() == 1 || self.stops_all(segment, cube, *test) => closure(side),
                    _ if open.len() == 1 => closure(ANY & !test.allowed),
                    _ => continue,
                };
                segment.confine(test.plane, side);
            }
        }
    }

    /// Whether the rest of a cube is true wherever the segment meets the plane of one of its tests.
    fn stops_all(&self, segment: &Segment, cube: &[Test], test: Test) -> bool {
        let Some(face) = restricted(&segment.piece.signs, &[Test { allowed: ON, ..test }]) else {
            return false;
        };
        !segment.piece.escapes(self.plant, face, &[self.due(cube, test.plane, test.allowed)])
    }

    /// Where on a plane a guard is due for a run that crosses toward `side`. If it only becomes true past the plane,
    /// its other tests need room to stay true that long.
    fn due(&self, guard: &[Test], plane: usize, side: Sign) -> Cube {
        if !guard.contains(&Test { plane, allowed: side }) || side & ON != 0 {
            return guard.to_vec();
        }
        let at_plane = |test: &Test| {
            if test.plane == plane { Test { plane, allowed: ON } } else { self.with_room(*test) }
        };
        guard.iter().map(at_plane).collect()
    }

    fn with_room(&self, test: Test) -> Test {
        let stays = is_steady(test.plane, self.place.dynamics.slope(test.plane));
        if stays { test } else { Test { allowed: test.allowed & !ON, ..test } }
    }

    /// Whether a run may be about to leave the invariant with no transition to take.
    pub fn blocks(&self, segment: &Segment) -> bool {
        let blocks = |test: &Test, side: Sign| {
            let Some(face) = segment.crossing(&segment.piece.signs, test.plane, side) else { return false };
            // To touch a strict invariant is to break it, and then what lies past its face never becomes true.
            let slope = segment.slope(test.plane, self.place.dynamics.slope(test.plane));
            let may_touch = test.is_strict() && slope & ON != 0;
            let due =
                |guard: &Cube| if may_touch { guard.clone() } else { self.due(guard, test.plane, side) };
            let mut ways_out: Vec<Cube> = self.urgent().map(due).collect();
            let optional = self.place.jumps.iter().filter(|jump| jump.trigger == Trigger::May);
            // Under a strict invariant a run ends short of the face, so only what is true before it counts.
            let in_time = |cube: &Cube| {
                cube.iter().map(|t| if test.is_strict() { self.with_room(*t) } else { *t }).collect()
            };
            ways_out.extend(optional.map(|jump| &jump.guard).chain(self.done).map(in_time));
            segment.piece.escapes(self.plant, face, &ways_out)
        };
        self.place.invariant.iter().any(|test| test.outside().any(|side| blocks(test, side)))
    }

    /// Whether a run may reach the horizon without being stopped.
    pub fn outlasts(&self, segment: &Segment) -> bool {
        let at_end = |plane| restricted(&segment.piece.signs, &[Test { plane, allowed: ON }]);
        let Some(face) = self.plant.horizon.and_then(at_end) else { return false };
        segment.piece.escapes(self.plant, face, &self.stoppers().cloned().collect::<Vec<_>>())
    }

    pub fn during(&self, segment: &Segment) -> Vec<Departure> {
        let (mut found, piece) = (Vec::new(), &segment.piece);
        for (at, jump) in self.place.jumps.iter().enumerate() {
            if jump.trigger == Trigger::May {
                let open =
                    restricted(&piece.signs, &jump.guard).and_then(|s| restricted(&s, &self.place.invariant));
                found.extend(open.and_then(|signs| self.depart(piece, at, None, signs)));
                continue;
            }
            let closed: Cube = jump.guard.iter().map(|test| test.closed()).collect();
            let Some(signs) = restricted(&piece.signs, &closed) else { continue };
            let can_be_true =
                |test: &Test| test.is_possible(&signs) || segment.may_head(test.plane, test.allowed);
            if !jump.guard.iter().all(can_be_true) {
                continue;
            }
            // At the moment when a guard is due, one of its tests is changing from false to true.
            for test in jump.guard.iter().filter(|test| !test.is_sure(&piece.signs)) {
                let sides = if test.allowed == ON { BELOW | ABOVE } else { test.allowed & !ON };
                let face = segment.crossing(&signs, test.plane, sides);
                found.extend(face.and_then(|face| self.depart(piece, at, Some(*test), face)));
            }
        }
        found
    }

    fn depart(&self, piece: &Piece, jump: usize, turning: Option<Test>, signs: Signs) -> Option<Departure> {
        let mut instead = self.done.to_vec();
        if self.place.prefers_first && jump > 0 {
            let first = &self.place.jumps[0].guard;
            instead.push(
                turning.map_or_else(|| first.clone(), |test| self.due(first, test.plane, test.allowed)),
            );
        }
        let face = turning.map(|test| test.plane);
        piece.escapes(self.plant, signs.clone(), &instead).then_some(Departure { jump, face, signs })
    }
}
