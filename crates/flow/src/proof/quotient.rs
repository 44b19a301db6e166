//! The approximating automaton: patches of the sets where runs enter locations, and which patch leads to which.

use guardline_sets::Hyperbox;

use super::{Graph, Task};
use crate::Unknown;
use crate::interval::{Arithmetic, Interval};
use crate::piece::Piece;
use crate::pipe::{self, Arrival, Failure, Pipe};

/// More arrivals in one place than this, from the descendants of one patch at once, are merged into a box.
const MOST_SIBLINGS: usize = 12;
/// A path that takes this many more transitions than there are places, with no time proved to pass, may be Zeno.
const MOST_STALLS: usize = 16;
/// The memory for the sets of one proof.
const MOST_BYTES: usize = 300 << 20;

pub struct Patch {
    pub place: usize,
    pub entry: Piece,
    /// Splitting a factor from this one on is of use. For an earlier one, the patch before is split instead.
    pub fresh: usize,
    pub coarseness: f64,
    /// The patch whose pipe it first came from.
    parent: Option<usize>,
    /// The last patch on its path that was made by refinement, or the start.
    family: usize,
    /// Whether it is all of its box that has its signs, so that later arrivals can be seen to lie in it.
    is_box: bool,
    /// Whether it, or the patch that it is a part of, was given room to spare.
    is_widened: bool,
    gate: Option<(usize, Option<usize>)>,
    stalls: usize,
    pub state: State,
}

pub enum State {
    Fresh,
    Mapped(Pipe, Vec<Arc>),
    /// It has made way for these, which cover it.
    Refined(Vec<usize>),
}

pub struct Arc {
    to: usize,
    /// Around the states that take it.
    bounds: Hyperbox,
    is_instant: bool,
}

#[derive(Default)]
pub struct Quotient {
    pub patches: Vec<Patch>,
    starts: Vec<Arc>,
    /// With no horizon, a path that has come through a gate so often gets a box with room to spare: the first time,
    /// and again if it has not come back into that box.
    patience: [usize; 2],
    pub has_widened: bool,
    bytes: usize,
}

impl Quotient {
    pub fn new(starts: &[(usize, Piece)], coarseness: f64, patience: [usize; 2]) -> Self {
        let mut quotient = Self { patience, ..Self::default() };
        for (family, (place, entry)) in starts.iter().cloned().enumerate() {
            quotient.starts.push(Arc { to: family, bounds: entry.bounds.clone(), is_instant: false });
            let (fresh, parent, is_box, is_widened, gate, stalls) = Default::default();
            let state = State::Fresh;
            let patch = Patch {
                place,
                entry,
                fresh,
                coarseness,
                parent,
                family,
                is_box,
                is_widened,
                gate,
                stalls,
                state,
            };
            quotient.patches.push(patch);
        }
        quotient
    }

    pub fn pipe(&self, patch: usize) -> Option<&Pipe> {
        if let State::Mapped(pipe, _) = &self.patches[patch].state { Some(pipe) } else { None }
    }

    pub fn graph(&self) -> Graph {
        let (mut graph, mut positions) = (Graph::default(), vec![usize::MAX; self.patches.len()]);
        let mut visit = |graph: &mut Graph, arcs: &[Arc], from: Option<usize>| {
            let mut found = Vec::new();
            for arc in arcs {
                let mut open = vec![arc.to];
                while let Some(patch) = open.pop() {
                    match &self.patches[patch].state {
                        _ if !self.patches[patch].entry.bounds.meets(&arc.bounds) => continue,
                        State::Refined(parts) => open.extend(parts.iter().rev()),
                        _ if positions[patch] != usize::MAX => found.push((positions[patch], arc.is_instant)),
                        _ => {
                            positions[patch] = graph.patches.len();
                            graph.patches.push(patch);
                            graph.reached_from.push(from);
                            found.push((positions[patch], arc.is_instant));
                        }
                    }
                }
            }
            found
        };
        visit(&mut graph, &self.starts, None);
        graph.starts = graph.patches.len();
        while let Some(&patch) = graph.patches.get(graph.arcs.len()) {
            let arcs = if let State::Mapped(_, arcs) = &self.patches[patch].state { &arcs[..] } else { &[] };
            let from = graph.arcs.len();
            let found = visit(&mut graph, arcs, Some(from));
            graph.arcs.push(found);
        }
        graph
    }

    /// Maps these fresh patches forward, and makes patches of what they arrive at.
    pub fn expand(&mut self, task: &Task, patches: &[usize]) -> Result<(), Unknown> {
        let mut pipes = Vec::new();
        for &at in patches {
            let patch = &self.patches[at];
            let pipe = if patch.stalls > MOST_STALLS + task.plant.automaton.locations.len() {
                Pipe { failure: Some(Failure::Zeno), ..Pipe::default() }
            } else {
                pipe::follow(
                    task,
                    patch.place,
                    &patch.entry,
                    patch.coarseness,
                    MOST_BYTES.saturating_sub(self.bytes),
                )?
            };
            let kept = pipe.arrivals.iter().map(|arrival| &arrival.piece).chain(&pipe.segments);
            self.bytes += kept.map(Piece::bytes).sum::<usize>();
            pipes.push(pipe);
        }
        // A limit may end the loop above, but not what follows: a mapped patch must have all its arcs.
        let mut groups: Vec<Vec<(usize, Arrival)>> = Vec::new();
        for (&from, mut pipe) in patches.iter().zip(pipes) {
            for arrival in std::mem::take(&mut pipe.arrivals) {
                let key = |(from, arrival): (usize, &Arrival)| (self.patches[from].family, arrival.gate);
                match groups
                    .iter_mut()
                    .rev()
                    .find(|group| key((group[0].0, &group[0].1)) == key((from, &arrival)))
                {
                    Some(group) => group.push((from, arrival)),
                    None => groups.push(vec![(from, arrival)]),
                }
            }
            self.patches[from].state = State::Mapped(pipe, Vec::new());
        }
        for group in groups {
            let is_finite =
                group.iter().all(|(_, arrival)| arrival.piece.bounds.iter().all(|side| side.is_finite()));
            let merged = (group.len() > MOST_SIBLINGS && is_finite).then(|| {
                let whole = hull(&mut group.iter().map(|(_, arrival)| &arrival.piece));
                self.admit(task, group[0].0, Arrival { piece: whole, fresh: 0, ..group[0].1 }, true)
            });
            for (from, arrival) in group {
                let (bounds, is_instant) = (arrival.piece.bounds.clone(), arrival.is_instant);
                let to = merged.unwrap_or_else(|| self.admit(task, from, arrival, false));
                if let State::Mapped(_, arcs) = &mut self.patches[from].state {
                    arcs.push(Arc { to, bounds, is_instant });
                }
            }
        }
        Ok(())
    }

    /// A patch that holds the arrival.
    fn admit(&mut self, task: &Task, from: usize, mut arrival: Arrival, mut is_box: bool) -> usize {
        task.plant.meter.charge(self.patches.len() + 50 * arrival.piece.zonotope.generators.len() + 20_000);
        let mut is_widened = false;
        if task.end.is_none() {
            let covers = |patch: &Patch| {
                let has_signs =
                    || patch.entry.signs.iter().zip(&arrival.piece.signs).all(|(all, one)| one & !all == 0);
                patch.is_box
                    && patch.place == arrival.place
                    && patch.entry.bounds.encloses(&arrival.piece.bounds)
                    && has_signs()
            };
            if let Some(patch) = self.patches.iter().rposition(covers) {
                return patch;
            }
            if let Some(piece) = self.widened(task, from, &arrival) {
                (arrival.piece, arrival.fresh) = (piece, 0);
                (is_box, is_widened, self.has_widened) = (true, true, true);
            }
        }
        let (before, clock) = (&self.patches[from], task.plant.space().clock());
        let gain = arrival.piece.bounds[clock].low - before.entry.bounds[clock].low;
        let has_stalled = task.end.is_some_and(|end| arrival.is_instant || gain <= 1e-7 * end);
        self.patches.push(Patch {
            place: arrival.place,
            entry: arrival.piece,
            fresh: arrival.fresh,
            coarseness: before.coarseness,
            parent: Some(from),
            family: before.family,
            is_box,
            is_widened,
            gate: Some(arrival.gate),
            stalls: if has_stalled { before.stalls + 1 } else { 0 },
            state: State::Fresh,
        });
        self.patches.len() - 1
    }

    /// On a path that keeps coming back, a box around this visit and the recent ones, with room where it is new.
    fn widened(&self, task: &Task, from: usize, arrival: &Arrival) -> Option<Piece> {
        let path =
            std::iter::successors(Some(&self.patches[from]), |patch| Some(&self.patches[patch.parent?]));
        let mut visits: Vec<&Patch> = path.filter(|patch| patch.gate == Some(arrival.gate)).collect();
        let (coarseness, widened) = (self.patches[from].coarseness, visits.iter().position(|v| v.is_widened));
        let care = (task.coarseness / coarseness).sqrt() as usize;
        let (count, patience) = match widened {
            Some(since) => (since + 1, self.patience[1]),
            None => (visits.len(), self.patience[0] * care),
        };
        if count < patience.max(1) {
            return None;
        }
        let earlier = &visits[widened.unwrap_or(0)].entry;
        visits.truncate(count.div_ceil(4));
        let recent = visits.iter().map(|visit| &visit.entry);
        let Piece { mut bounds, signs, .. } = hull(&mut recent.chain([earlier, &arrival.piece]));
        for (i, side) in bounds.iter_mut().enumerate() {
            let (before, room) = (earlier.bounds[i], side.width() / 4.0 + coarseness * task.scale[i] / 100.0);
            let (low, high) = (side.low < before.low, side.high > before.high);
            *side = Interval::new(side.low - f64::from(low) * room, side.high + f64::from(high) * room);
        }
        let is_usable =
            task.plant.planes.clip_all(&mut bounds, &signs) && bounds.iter().all(|side| side.is_finite());
        is_usable.then(|| Piece::of_box(bounds, signs))
    }

    /// Puts finer patches in the place of one: its two halves along a factor, or else itself.
    pub fn refine(&mut self, task: &Task, at: usize, factor: Option<usize>, coarseness: f64) {
        let mut parts = Vec::new();
        for half in 0..=usize::from(factor.is_some()) {
            let patch = &self.patches[at];
            let mut entry = patch.entry.clone();
            if let Some(range) = factor.map(|factor| &mut entry.zonotope.factors[factor]) {
                let middle = range.centre();
                *range = if half == 0 {
                    Interval::new(range.low, middle)
                } else {
                    Interval::new(middle, range.high)
                };
            }
            let plant = task.plant;
            if entry.tighten(plant, &plant.places[patch.place]) {
                let family = self.patches.len();
                self.bytes += entry.bytes();
                self.patches.push(Patch {
                    entry,
                    coarseness,
                    family,
                    is_box: false,
                    state: State::Fresh,
                    ..*patch
                });
                parts.push(family);
            }
        }
        self.patches[at].state = State::Refined(parts);
    }
}

fn hull(pieces: &mut dyn Iterator<Item = &Piece>) -> Piece {
    let (mut bounds, mut signs) = (Hyperbox::default(), Vec::new());
    for piece in pieces {
        bounds.0.resize(piece.bounds.len(), Interval::EMPTY);
        signs.resize(piece.signs.len(), 0);
        bounds.include(&piece.bounds);
        signs.iter_mut().zip(&piece.signs).for_each(|(all, one)| *all |= one);
    }
    Piece::of_box(bounds, signs)
}
