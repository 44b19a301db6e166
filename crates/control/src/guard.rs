//! From a polytope in doubles to the exact one that is confirmed and reported.

use guardline_model::Rational;
use guardline_model::automaton::Trigger;
use guardline_model::number::to_f64;
use guardline_sets::without_redundant;
use guardline_solve::exact::Halfspace;
use guardline_solve::rounding::Interval;

use crate::course::Course;
use crate::decimals::shortest;
use crate::frame::Frame;
use crate::problem::EXACT;
use crate::region::{ROUNDING, Region, Row};
use crate::{Cell, Path, Problem};

/// Rounding may move a row by this part of the polytope's width.
const ROUNDING_LOSS: f64 = 0.01;

/// Writes the polytopes of the guard that ends one leg.
pub struct Writer<'a> {
    pub problem: &'a Problem,
    pub path: &'a Path,
    pub course: &'a Course,
    pub leg: usize,
    pub margin: f64,
}

impl Writer<'_> {
    /// The part of the doorway inside some cuts, with the model's own rows as they are and the others in short
    /// decimals, drawn in by `retreat` times their margin. There is none if nothing is left.
    pub fn write(&self, cuts: &Region, retreat: f64) -> Option<Cell> {
        let (problem, frame, n) = (self.problem, &self.course.frame, self.problem.dimension());
        let doorway = problem.doorway(self.path.locations[self.leg], self.path.exit(problem, self.leg)?);
        let (strict, mut cell): (Cell, Cell) = doorway.iter().cloned().partition(|row| row.strict);
        let fixed = frame.region(&cell);
        let region = fixed.and(&frame.region(&strict)).and(cuts).and(&Region::cube(n)).reduced();
        let mut program = region.program(n);
        let bounds = program.bounds()?;
        for row in region.0.iter().filter(|row| !fixed.0.iter().any(|side| side.is_same(row))) {
            let tolerance = (self.margin / 2.0).min(ROUNDING_LOSS * program.width(&row.normal));
            // A reported polytope is closed, so it must stop short of a strict row.
            let is_strict = strict.iter().any(|side| frame.row(side).is_same(row));
            let row = row.tightened(tolerance * (2.0 * retreat + f64::from(is_strict)));
            cell.push(rounded(frame, &row, &bounds, tolerance));
        }
        problem.point_in(&cell)?;
        without_redundant(cell, EXACT).ok().filter(|cell| self.allows_waiting(cell, &strict))
    }

    /// Exactly: the `MAY` is enabled all over the cell, and no `WHEN` is due anywhere in it.
    fn allows_waiting(&self, cell: &Cell, strict: &Cell) -> bool {
        let meets = |other: Cell| self.problem.point_in(&[cell.clone(), other].concat()).is_some();
        let transitions = &self.problem.locations()[self.path.locations[self.leg]].transitions;
        let closure = |cell: Cell| cell.into_iter().map(|row| Halfspace { strict: false, ..row }).collect();
        let mut whens = transitions.iter().filter(|exit| exit.trigger == Trigger::When);
        !strict.iter().any(|row| meets(vec![row.complement()]))
            && !whens.any(|exit| meets(closure(self.problem.cell(&exit.guard))))
    }
}

/// A row in short decimals that implies the given one inside a box, and is within `tolerance` of it.
fn rounded(frame: &Frame, row: &Row, bounds: &[Interval], tolerance: f64) -> Halfspace {
    let (factors, mut bound, unit) = frame.unscaled(row);
    let (room, noise) = (tolerance * unit / 2.0, 5.0 * ROUNDING * unit);
    let mut coefficients = Vec::new();
    for (state, factor) in factors.iter().enumerate() {
        let centre = frame.centre[state] + frame.radius[state] * bounds[state].middle();
        let reach = frame.radius[state] * (bounds[state].width() / 2.0).max(ROUNDING);
        let play = (room / factors.len() as f64 / reach).max(1e-12 * factor.abs());
        let short: Rational = shortest(*factor, factor - play, factor + play);
        let change = to_f64(&short) - factor;
        bound += change * centre - change.abs() * reach;
        coefficients.push(short);
    }
    // A bound that is short already is likely the model's own, which INIT may touch.
    let same = shortest(bound, bound - noise, bound + noise);
    let is_short = same == shortest(bound, bound - 1e3 * noise, bound + 1e3 * noise);
    let bound = if is_short { same } else { shortest(bound, bound - room, bound + noise) };
    Halfspace { coefficients, bound, strict: false }
}
