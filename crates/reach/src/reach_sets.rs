//! The states reached at each step, kept for bounds and drawings.

mod shadows;

use std::sync::Arc;

use guardline_model::number::from_f64;
use guardline_model::{BoolId, RealId, Role, Variable};
use guardline_sets::{Interval, Solver, projection};
use guardline_solve::{Budget, Progress};

use crate::cell::Cell;
use crate::frontier::Frontier;
use crate::linear::nearest;
use crate::query::horizon;
use crate::search::{Layers, Partition};
use crate::system::System;
use crate::tree::Tree;
use crate::{Limit, Method, Mode, Options};

/// With no horizon, the sets are followed for this many steps.
const STEPS_SHOWN_OF_FOREVER: usize = 100;
/// Under inputs, cells overlap and each takes long to project, so more than this many add little but time.
const MOST_CELLS_UNDER_INPUTS: usize = 1500;

pub struct ReachSets {
    steps: Vec<StepSets>,
    /// How many steps are exact, if the later ones are not.
    enclosed_from: Option<usize>,
    limit: Option<Limit>,
}

/// The states that runs arrive at in one step, those outside the declared bounds included.
pub struct StepSets {
    layout: Arc<Layout>,
    cells: Vec<Cell>,
    bounds: Vec<(Variable, [f64; 2])>,
}

struct Layout {
    carried: Vec<RealId>,
    /// The number of real states, which are the first of `carried`.
    states: usize,
    switches: Vec<BoolId>,
}

impl ReachSets {
    /// Whether the sets are the states reached, rather than an enclosure of them.
    pub fn is_exact(&self) -> bool {
        self.enclosed_from.is_none()
    }

    /// How many of the first steps are exact.
    pub fn exact_steps(&self) -> usize {
        self.enclosed_from.unwrap_or(self.steps.len())
    }

    /// Why the steps end before the horizon, unless that is because every run is blocked.
    pub fn limit(&self) -> Option<Limit> {
        self.limit
    }

    /// From step 0 on.
    pub fn steps(&self) -> &[StepSets] {
        &self.steps
    }

    pub(crate) fn none(limit: Limit) -> Self {
        Self { steps: Vec::new(), enclosed_from: Some(0), limit: Some(limit) }
    }

    pub(crate) fn new(system: &System, options: &Options, budget: &dyn Budget) -> Self {
        Self::until(horizon(system.check).unwrap_or(STEPS_SHOWN_OF_FOREVER), system, options, budget)
    }

    /// Step 0 alone.
    pub(crate) fn initial(system: &System, options: &Options, budget: &dyn Budget) -> Self {
        Self::until(0, system, options, budget)
    }

    fn until(last: usize, system: &System, options: &Options, budget: &dyn Budget) -> Self {
        let mut sets = Self { steps: Vec::new(), enclosed_from: None, limit: None };
        sets.limit = sets.follow(last, system, options, budget).err();
        sets
    }

    /// Follows exact cells for as long as they stay few enough, and boxes from there on.
    fn follow(
        &mut self,
        last: usize,
        system: &System,
        options: &Options,
        budget: &dyn Budget,
    ) -> Result<(), Limit> {
        let states = system.model().reals_with(Role::State).count();
        let layout =
            Arc::new(Layout { carried: system.carried.clone(), states, switches: system.switches.clone() });
        let tree = Tree::of_steps(system, guardline_model::Logic::Constant(true));
        let mut frontier = Frontier::new(system, &tree, options, budget)?;
        let mut bytes = 0;
        // Returns the memory taken so far, unless this step is the last.
        let mut record = |steps: &mut Vec<StepSets>, cells: &[Cell]| {
            budget.report(Progress { step: steps.len(), horizon: Some(last), sets: cells.len() });
            // A cell that crossed no guardline shares its polytope with one that is already counted.
            let shared = cells.iter().filter(|cell| Arc::strong_count(&cell.polytope) > 1);
            bytes += cells.iter().map(Cell::bytes).sum::<usize>();
            bytes -= shared.map(|cell| cell.polytope.bytes()).sum::<usize>();
            steps.push(StepSets::new(&layout, cells.to_vec())?);
            (steps.len() <= last).then_some(bytes)
        };
        loop {
            let Some(bytes) = record(&mut self.steps, &frontier.cells) else { return Ok(()) };
            let too_many = bytes + 2 * frontier.bytes() > options.memory / 8 * 7
                || frontier.is_hopeless(last)
                || system.has_choices() && frontier.cells.len() > MOST_CELLS_UNDER_INPUTS;
            if options.method == Method::Boxes || too_many && options.method != Method::Cells {
                break;
            }
            match frontier.advance() {
                Err(Limit::Sets) if options.method != Method::Cells => break,
                _ if bytes > options.memory => return Err(Limit::Sets),
                outcome => outcome?,
            }
        }
        self.enclosed_from = Some(self.steps.len());
        let mut layers = Layers::new(frontier.cells.clone());
        let mut walker = frontier.walker();
        loop {
            layers.advance(&mut walker, &tree, &Partition::default(), options.memory)?;
            match record(&mut self.steps, &layers.cells) {
                Some(bytes) if bytes > options.memory => return Err(Limit::Sets),
                Some(_) => {}
                None => return Ok(()),
            }
        }
    }
}

impl StepSets {
    /// The range of each state, real ones first. A Boolean counts as 0 or 1.
    pub fn bounds(&self) -> &[(Variable, [f64; 2])] {
        &self.bounds
    }

    /// The number of convex pieces.
    pub fn count(&self) -> usize {
        self.cells.len()
    }

    /// The values of one real state or varied parameter: disjoint ranges for each mode, in order.
    pub fn extents(&self, id: RealId) -> Vec<(Mode, [f64; 2])> {
        let Some(slot) = self.layout.slot(id) else { return Vec::new() };
        let (mut solver, mut found) = (Solver::default(), Vec::<(Mode, [f64; 2])>::new());
        let mut cells: Vec<&Cell> = self.cells.iter().collect();
        cells.sort_by(|a, b| a.mode.cmp(&b.mode).then(a.extent[slot].low.total_cmp(&b.extent[slot].low)));
        for cell in cells {
            let covered = |range: Interval| {
                found.last().is_some_and(|(mode, [low, high])| {
                    *mode == cell.mode && Interval::new(*low, *high).encloses(range)
                })
            };
            if !covered(cell.extent[slot]) {
                let range = cell.range(&mut solver, slot);
                if !range.is_empty() {
                    absorb(&mut found, &cell.mode, range);
                }
            }
        }
        found.sort_by(|a, b| a.0.cmp(&b.0).then(a.1[0].total_cmp(&b.1[0])));
        let mut merged = Vec::new();
        found.iter().for_each(|(mode, [low, high])| absorb(&mut merged, mode, Interval::new(*low, *high)));
        merged
    }

    /// The shadow of each piece in the plane of two real states or varied parameters.
    pub fn polygons(&self, x: RealId, y: RealId) -> Vec<(Mode, Vec<[f64; 2]>)> {
        let Some((x, y)) = self.layout.slot(x).zip(self.layout.slot(y)) else { return Vec::new() };
        let mut solver = Solver::default();
        let polygon = |cell: &Cell| {
            let ((x_row, x), (y_row, y)) = (cell.map(x), cell.map(y));
            let vertices = projection(&mut solver, &cell.polytope, [x_row, y_row]);
            let vertices: Vec<_> =
                vertices.into_iter().map(|[a, b]| [a + x.constant, b + y.constant]).collect();
            (!vertices.is_empty()).then(|| (cell.mode.clone(), vertices))
        };
        self.cells.iter().filter_map(polygon).collect()
    }

    /// `None` if there are no states.
    fn new(layout: &Arc<Layout>, cells: Vec<Cell>) -> Option<Self> {
        let mut solver = Solver::default();
        let mut hull = vec![Interval::EMPTY; layout.states];
        for cell in &cells {
            for (slot, side) in
                hull.iter_mut().enumerate().filter(|(slot, side)| !side.encloses(cell.extent[*slot]))
            {
                let range = exact_point(cell, slot).unwrap_or_else(|| cell.range(&mut solver, slot));
                *side = if range.is_empty() { *side } else { side.hull(range) };
            }
        }
        if cells.is_empty() || hull.iter().any(|side| side.is_empty()) {
            return None;
        }
        let reals =
            layout.carried.iter().zip(hull).map(|(id, side)| (Variable::Real(*id), [side.low, side.high]));
        let bools = layout.switches.iter().enumerate().map(|(at, id)| {
            let takes = |value: bool| cells.iter().any(|cell| cell.mode.values()[at] == value);
            (Variable::Bool(*id), [!takes(false), takes(true)].map(|on| f64::from(u8::from(on))))
        });
        let bounds = reals.chain(bools).collect();
        Some(Self { layout: layout.clone(), cells, bounds })
    }
}

/// The one value of a slot, where it is known and is a double.
fn exact_point(cell: &Cell, slot: usize) -> Option<Interval> {
    let (_, value) = cell.pinned.iter().find(|(at, _)| *at == slot)?;
    let point = nearest(value);
    (from_f64(point)? == *value).then_some(Interval::new(point, point))
}

/// Joins `range` to the last of `ranges` where they meet in the same mode, and else appends it.
fn absorb(ranges: &mut Vec<(Mode, [f64; 2])>, mode: &Mode, range: Interval) {
    match ranges.last_mut() {
        Some((last, [low, high])) if last == mode && range.low <= *high && *low <= range.high => {
            (*low, *high) = (low.min(range.low), high.max(range.high));
        }
        _ => ranges.push((mode.clone(), [range.low, range.high])),
    }
}

impl Layout {
    fn slot(&self, id: RealId) -> Option<usize> {
        self.carried.iter().position(|carried| *carried == id)
    }
}
