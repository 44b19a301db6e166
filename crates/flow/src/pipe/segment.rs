//! All that the runs of a pipe pass through in one step, and the signs that they can have on the way.

use guardline_sets::Hyperbox;

use super::stepper::Step;
use crate::field::Region;
use crate::interval::{Arithmetic, Interval, ZERO};
use crate::piece::Piece;
use crate::planes::{ABOVE, ANY, BELOW, ON, Sign, Signs, Source, mirrored, restricted, signs_of};
use crate::plant::{DERIVATIVES, Place, Plant, is_steady};
use crate::space::Terms;

/// Reductions that each widen an affine flow's set by this part compound, until they are all that is left of it.
const WRAPPING: f64 = 0.003;
const MOST_ERRORS: usize = 1000;

pub struct Segment<'a> {
    pub plant: &'a Plant<'a>,
    pub place: &'a Place,
    pub start: &'a Piece,
    pub step: Step,
    pub piece: Piece,
    /// Whether a set that is thin beside this step first meets a plane of the source.
    pub is_crossing: bool,
    /// The planes on which some of its runs may be stopped.
    walls: Vec<usize>,
}

impl<'a> Segment<'a> {
    pub fn new(plant: &'a Plant<'a>, place: &'a Place, start: &'a Piece, mut step: Step) -> Self {
        let (before, after, field) = (start.zonotope.hull(), step.end.hull(), &place.dynamics.field);
        let side = |i: usize| start.bounds[i].hull(after[i]).widened(step.curvature[i]);
        let mut bounds = Hyperbox((0..before.len()).map(side).collect());
        if field.is_affine {
            let region = Region::new(&bounds, &place.inputs);
            let rates = step.field.rates.iter_mut().enumerate();
            rates.for_each(|(i, rate)| *rate = field.rate(i, &region).unwrap_or(*rate));
        }
        for ((side, from), rate) in bounds.iter_mut().zip(start.bounds.iter()).zip(&step.field.rates) {
            *side = side.intersection(from.plus(rate.scaled(step.duration).hull(ZERO)));
        }
        let piece = Piece::new(step.swept.clone(), bounds, vec![ANY; start.signs.len()], start.detail);
        let mut segment = Self { plant, place, start, step, piece, is_crossing: false, walls: Vec::new() };
        segment.measure(&before);
        place.confines.iter().for_each(|test| segment.confine(test.plane, test.allowed));
        // A derivative can be a plane of the source too, and so come before its own plane.
        segment.follow_slopes();
        segment.follow_slopes();
        segment
    }

    /// Keeps the runs to one closed side of a plane of the source, because they end where they would leave it.
    pub fn confine(&mut self, plane: usize, side: Sign) {
        self.piece.signs[plane] &= side;
        let is_wall =
            !is_steady(plane, self.place.dynamics.slope(plane)) && Some(plane) != self.plant.horizon;
        self.walls.extend((is_wall && self.piece.signs[plane] & ON != 0).then_some(plane));
    }

    /// The signs that the numbers allow.
    fn measure(&mut self, before: &[Interval]) {
        for &(plane, _) in &self.place.dynamics.followed {
            let linear = &self.plant.planes.all[plane].linear;
            let mut range = linear.range(&self.piece.bounds);
            let is_written = plane < self.plant.written;
            if is_written && range.contains(0.0) {
                let mut at_start = linear.range(before);
                if linear.terms.len() > 1 {
                    at_start = self.start.zonotope.range(&linear.terms).plus(linear.constant);
                    let ends = at_start.hull(self.step.end.range(&linear.terms).plus(linear.constant));
                    let bends =
                        linear.terms.iter().map(|(i, a)| (self.step.curvature[*i] * a, Interval::UNIT));
                    range = range.intersection(ends.plus(Interval::of_sum(0.0, bends)));
                }
                let is_new =
                    range.contains(0.0) && !at_start.contains(0.0) && Some(plane) != self.plant.horizon;
                self.is_crossing |= is_new && range.width() > 2.0 * at_start.width();
            }
            self.piece.signs[plane] = signs_of(range);
        }
    }

    /// A sign can only change in a direction that its derivative allows.
    fn follow_slopes(&mut self) {
        // Derivatives come after their planes, so going backward settles them first.
        for &(plane, source) in self.place.dynamics.followed.iter().rev() {
            let before = self.start.signs[plane];
            if self.piece.signs[plane] & !before != 0 {
                self.piece.signs[plane] &= spread(before, self.slope(plane, source));
            }
        }
    }

    /// The signs of a plane's derivative throughout the segment.
    pub fn slope(&self, plane: usize, source: Source) -> Sign {
        let known = source.sign(&self.piece.signs);
        if is_steady(plane, source) {
            return ON;
        }
        if known != ANY {
            return known;
        }
        self.rate(plane, &mut |terms| self.piece.zonotope.range(terms))
    }

    fn rate(&self, plane: usize, range: &mut dyn FnMut(&Terms) -> Interval) -> Sign {
        let (terms, bounds) = (&self.plant.planes.all[plane].linear.terms, &self.piece.bounds);
        let mut within = |terms: &Terms| {
            let plain = Interval::of_sum(0.0, terms.iter().map(|(i, a)| (*a, bounds[*i])));
            Some(range(terms).intersection(plain)).filter(|both| !both.is_empty()).unwrap_or(plain)
        };
        signs_of(self.step.field.rate_along(terms, bounds, &mut within))
    }

    /// Whether the flow may take a point on a plane of the source toward one of `sides`.
    ///
    /// The segment says nothing of the instant after a run is stopped on another plane. If the run has no speed
    /// across this one then, it is for the higher derivatives to tell.
    pub fn may_head(&self, plane: usize, mut sides: Sign) -> bool {
        let is_cut_short = self.walls.iter().any(|wall| *wall != plane && self.piece.signs[*wall] & ON != 0);
        let (mut plane, followed) = (plane, &self.place.dynamics.followed);
        for _ in 0..=DERIVATIVES {
            let Some(&(_, source)) = followed.iter().find(|(other, _)| *other == plane) else { break };
            let slope = self.slope(plane, source);
            if slope & sides != 0 || slope & ON == 0 || !is_cut_short || is_steady(plane, source) {
                return slope & sides != 0;
            }
            let Source::Plane { plane: next, is_mirrored } = source else { break };
            (plane, sides) = (next, if is_mirrored { mirrored(sides) } else { sides });
        }
        true
    }

    /// Of the part with these signs, the points of a plane where a run may be moving toward one of `sides`.
    pub fn crossing(&self, signs: &[Sign], plane: usize, sides: Sign) -> Option<Signs> {
        let source = self.place.dynamics.slope(plane);
        if signs[plane] & ON == 0 || !self.may_head(plane, sides) {
            return None;
        }
        let mut face = signs.to_vec();
        face[plane] = ON;
        // A run that only touches the plane has no speed there, and may still go on across it.
        let speeds = sides | ON;
        if let Source::Plane { plane: slope, is_mirrored } = source {
            face[slope] &= if is_mirrored { mirrored(speeds) } else { speeds };
        }
        let mut probe = self.piece.probe(self.plant, &face)?;
        let is_settled = source != Source::Nowhere || self.slope(plane, source) & !speeds == 0;
        (is_settled || self.rate(plane, &mut |terms| probe.range(terms)) & speeds != 0).then_some(face)
    }

    /// The runs that are left when the step ends. The number of errors to keep is raised if it proves too small.
    pub fn end(self, most_errors: &mut usize) -> Option<Piece> {
        let mut signs = self.piece.signs.clone();
        for &(plane, source) in &self.place.dynamics.followed {
            let before = self.start.signs[plane];
            if signs[plane] & ON != 0 && before != ANY && before & ON != 0 {
                let slope = self.slope(plane, source);
                if (slope == ABOVE || slope == BELOW) && before & mirrored(slope) == 0 {
                    signs[plane] &= slope;
                }
            }
        }
        let (Step { mut end, field, duration, .. }, mut bounds) = (self.step, self.piece.bounds);
        for (i, side) in bounds.iter_mut().enumerate() {
            *side = side.intersection(self.start.bounds[i].plus(field.rates[i].scaled(duration)));
        }
        if end.errors() > 2 * *most_errors {
            self.plant.meter.charge(end.generators.len() * *most_errors / 2);
            let may_keep_more = self.place.dynamics.field.is_affine && *most_errors < MOST_ERRORS;
            let before = may_keep_more.then(|| end.radii(0));
            end.reduce(*most_errors);
            if before.is_some_and(|before| mean_growth(&before, &end.radii(0)) > WRAPPING) {
                *most_errors += *most_errors / 2;
            }
        }
        Some(Piece::new(end, bounds, restricted(&signs, &self.place.invariant)?, self.start.detail))
    }
}

fn mean_growth(before: &[f64], after: &[f64]) -> f64 {
    let growth = |(before, after): (&f64, &f64)| if *before > 0.0 { after / before - 1.0 } else { 0.0 };
    before.iter().zip(after).map(growth).sum::<f64>() / before.len() as f64
}

/// The signs that can be reached from those before, moving only as the slope allows.
fn spread(before: Sign, slope: Sign) -> Sign {
    let upward = if slope & ABOVE != 0 { before << 1 | before << 2 } else { 0 };
    let downward = if slope & BELOW != 0 { before >> 1 | before >> 2 } else { 0 };
    (before | upward | downward) & ANY
}
