//! The values of one varied parameter for which some run reaches a goal.

use guardline_model::{Affine, Comparison, Logic, Rational, RealId};
use guardline_sets::{Interval, Range, RangeSet};
use guardline_solve::exact::{Supremum, maximise};
use guardline_solve::{Budget, Stop};

use crate::cell::{Cell, ExactCell, Root};
use crate::first_hits::Collector;
use crate::frontier::Hit;
use crate::linear::nearest;
use crate::query::Query;
use crate::walker::Walker;
use crate::witness::value_at;
use crate::{Limit, Witness};

/// Under inputs, any number of paths can end at the same value. After this many in a row that add nothing, the
/// cells are given up.
const MOST_IDLE_HITS: usize = 20;

/// Where a property holds, is violated, and is undecided. The three sets make up the range under `VARY`.
#[derive(Clone, Debug)]
pub struct Ranges {
    pub parameter: RealId,
    pub holds: RangeSet,
    pub violated: RangeSet,
    pub unknown: RangeSet,
    /// Why some values are undecided.
    pub limit: Option<Limit>,
}

/// The values decided so far.
pub struct Sweep<'a> {
    query: &'a Query,
    pub parameter: RealId,
    pub reached: RangeSet,
    pub unreached: RangeSet,
    pub open: RangeSet,
    /// Encloses `open`, for quick tests.
    open_enclosure: Vec<Interval>,
    /// The parameter's slot in the system being explored.
    pub slot: usize,
    idle_hits: usize,
}

impl<'a> Sweep<'a> {
    pub fn new(query: &'a Query, parameter: RealId, whole: Range) -> Self {
        let (reached, unreached) = Default::default();
        let mut sweep = Self {
            query,
            parameter,
            reached,
            unreached,
            open: whole.into(),
            open_enclosure: Vec::new(),
            slot: 0,
            idle_hits: 0,
        };
        sweep.enclose();
        sweep
    }

    pub fn decide(&mut self, range: Range, reached: bool) {
        self.open.remove(&range);
        if reached { &mut self.reached } else { &mut self.unreached }.insert(range);
        self.enclose();
    }

    pub fn add_run(&mut self, witness: &Witness) {
        let value = &witness.run().steps()[0].values[self.parameter];
        self.decide(Range::closed(value.clone(), value.clone()), true);
    }

    /// Marks as reached the values for which `cell`, which starts at `root`, has a point.
    pub fn add_cell(&mut self, root: &Root, cell: &ExactCell, budget: &dyn Budget) -> Result<(), Stop> {
        if let Some(range) = shadow(root, cell, self.parameter, budget)? {
            self.decide(range, true);
        }
        Ok(())
    }

    fn enclose(&mut self) {
        let enclosure = |range: &Range| Interval::new(nearest(&range.low), nearest(&range.high)).widened(0.0);
        self.open_enclosure = self.open.ranges().iter().map(enclosure).collect();
    }

    /// Roughly how much of `range` is undecided, or `None` if it is certain that none is.
    fn news(&self, range: Interval) -> Option<f64> {
        let overlaps = self
            .open_enclosure
            .iter()
            .map(|open| open.intersection(range))
            .filter(|overlap| !overlap.is_empty());
        overlaps.map(Interval::width).reduce(|a, b| a + b)
    }
}

impl Collector for Sweep<'_> {
    /// Exact arithmetic is slow, so the hit that adds most goes first, and covers most of the others.
    fn collect(&mut self, walker: &mut Walker, hits: Vec<Hit>) -> Result<(), Limit> {
        let mut pending = Vec::new();
        for (cell, part) in hits.into_iter().filter(|(cell, _)| self.wants(cell)) {
            walker.spend(1000)?;
            pending.push((
                cell.restricted(walker.system, part.0.polytope.clone()).range(&mut walker.solver, self.slot),
                cell,
                part,
            ));
        }
        loop {
            pending.retain(|(range, ..)| self.news(*range).is_some());
            let news = |at: &usize| self.news(pending[*at].0).unwrap_or(0.0);
            let Some(best) = (0..pending.len()).max_by(|a, b| news(a).total_cmp(&news(b))) else {
                return Ok(());
            };
            let (_, cell, part) = pending.swap_remove(best);
            let before = self.open.clone();
            if let Some((_, link)) = Witness::of_piece(walker, self.query, &cell, &part)?.zip(cell.link()) {
                let exact = link.exact(walker.budget)?.cut(&part.0.cuts, cell.first_input(walker.system));
                self.add_cell(&link.root, &exact, walker.budget)?;
            }
            self.idle_hits = if self.open == before { self.idle_hits + 1 } else { 0 };
            if self.idle_hits > MOST_IDLE_HITS && walker.system.has_choices() {
                self.idle_hits = 0;
                return Err(Limit::Sets);
            }
        }
    }

    fn wants(&self, cell: &Cell) -> bool {
        self.news(cell.extent[self.slot]).is_some()
    }
}

/// The values that `parameter` takes in `cell`.
fn shadow(
    root: &Root,
    cell: &ExactCell,
    parameter: RealId,
    budget: &dyn Budget,
) -> Result<Option<Range>, Stop> {
    let Some(coordinate) = root.coordinates.iter().position(|(id, _)| *id == parameter) else {
        let value = &root.start.region.point[parameter];
        return Ok(Some(Range::closed(value.clone(), value.clone())));
    };
    let (columns, rows) = cell.halfspaces(&[RealId(coordinate)]);
    let end = |sign: Rational| {
        let mut objective = vec![Rational::ZERO; columns.len()];
        objective[0] = sign.clone();
        Ok(match maximise(&objective, &rows, budget)? {
            Supremum::Finite { value, attained, .. } => {
                Some((value_at(&root.coordinates[coordinate].1, &(value * sign)), !attained))
            }
            Supremum::Empty | Supremum::Unbounded => None,
        })
    };
    let ends = end(Rational::NEG_ONE)?.zip(end(Rational::ONE)?);
    Ok(ends.map(|((low, low_open), (high, high_open))| Range { low, high, low_open, high_open }))
}

/// The condition that `parameter` is in `range`.
pub fn within(parameter: RealId, range: &Range) -> Logic {
    let value = Affine::variable(parameter);
    let low = Comparison { expression: Affine::constant(range.low.clone()) - &value, strict: range.low_open };
    let high =
        Comparison { expression: value - &Affine::constant(range.high.clone()), strict: range.high_open };
    Logic::And(vec![Logic::Compare(low), Logic::Compare(high)])
}
