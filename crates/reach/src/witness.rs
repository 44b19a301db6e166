//! Runs that show a verdict. A [`Witness`] exists only once the simulator has replayed it.

mod path;
mod plan;

use std::sync::Arc;

use guardline_model::{Block, BoolId, Bounds, Rational, RealId, Role, Run};
use guardline_sets::Interval;
use rustc_hash::FxHashMap;

pub use path::Path;
pub use plan::{Plan, value_at};

use crate::Limit;
use crate::cell::{Cell, Edge, Piece};
use crate::linear::nearest;
use crate::query::{Aim, Query};
use crate::tree::Region;
use crate::walker::Walker;

#[derive(Clone, Debug)]
pub struct Witness {
    run: Run,
    ending: Ending,
    pub(crate) shortest: bool,
    /// The path into the goal that it was found on. A repeating run has none.
    pub(crate) path: Option<Arc<Path>>,
}

#[derive(Clone, Copy, Debug)]
enum Ending {
    Arrived,
    Blocked(Block),
    Repeats(usize),
}

impl Witness {
    /// Its last entry is where the property fails or is met, or where the run is blocked.
    pub fn run(&self) -> &Run {
        &self.run
    }

    /// Why the run can go no further, where that is what it shows.
    pub fn block(&self) -> Option<Block> {
        if let Ending::Blocked(block) = self.ending { Some(block) } else { None }
    }

    /// The earlier step whose state the last entry has again, where the run goes round for ever.
    pub fn repeats_from(&self) -> Option<usize> {
        if let Ending::Repeats(step) = self.ending { Some(step) } else { None }
    }

    /// Whether it is proved that no shorter run shows the same.
    pub fn is_shortest(&self) -> bool {
        self.shortest
    }

    pub(crate) fn last_step(&self) -> usize {
        self.run.steps().len() - 1
    }

    /// Replays `plan`, and keeps the run if it is one that `query` looks for.
    pub(crate) fn replay(walker: &mut Walker, query: &Query, plan: &Plan) -> Result<Option<Self>, Limit> {
        let Some(run) = plan.run(walker)?.filter(|run| query.accepts(run)) else { return Ok(None) };
        let at = run.steps().len() - 1;
        let cut_short = match query.aim {
            Aim::Meet(_) => false,
            Aim::Miss(_) => Some(at) != query.last,
            Aim::Block => true,
        };
        let ending = run.steps()[at].block().filter(|_| cut_short).map_or(Ending::Arrived, Ending::Blocked);
        Ok(Some(Self { run, ending, shortest: false, path: Some(plan.path.clone()) }))
    }

    /// Replays `plan` up to its first repeated state, for a query that looks for a run that never meets its
    /// condition. It takes a system that does not read `STEP`, since otherwise nothing repeats.
    pub(crate) fn repeating(walker: &mut Walker, query: &Query, plan: &Plan) -> Result<Option<Self>, Limit> {
        let system = walker.system;
        let (Aim::Miss(condition), None, None) = (&query.aim, query.last, system.step_slot()) else {
            return Ok(None);
        };
        let Some(run) = plan.run(walker)? else { return Ok(None) };
        let first_repeat = |reals: &[RealId], bools: &[BoolId]| {
            let mut seen = FxHashMap::default();
            run.steps().iter().enumerate().find_map(|(at, step)| {
                let reals: Vec<&Rational> = reals.iter().map(|id| &step.values[*id]).collect();
                let mode: Vec<bool> = bools.iter().map(|id| step.values[*id]).collect();
                seen.insert((reals, mode), at).map(|first| (first, at))
            })
        };
        // A repeat of the slice is proof enough, but one of the whole state is plainer to a reader.
        let model = system.model();
        let whole =
            (Vec::from_iter(model.reals_with(Role::State)), Vec::from_iter(model.bools_with(Role::State)));
        let repeat =
            first_repeat(&whole.0, &whole.1).or_else(|| first_repeat(&system.carried, &system.switches));
        let Some((first, again)) = repeat else { return Ok(None) };
        let run = plan.truncated(again).run(walker)?.filter(|run| condition.is_missed(run));
        Ok(run.map(|run| Self { run, ending: Ending::Repeats(first), shortest: false, path: None }))
    }

    /// A run along the switching sequence of `cell` that ends in `piece`, or `None` if it is proved that there
    /// is none. Floating point is tried first, for a point deep inside with short decimals.
    pub(crate) fn of_piece(
        walker: &mut Walker,
        query: &Query,
        cell: &Cell,
        (piece, region): &(Piece, Arc<Region>),
    ) -> Result<Option<Self>, Limit> {
        let (system, budget) = (walker.system, walker.budget);
        let link = cell.link().ok_or(Limit::Unconfirmed)?;
        let last =
            Edge { region: region.clone(), cuts: piece.cuts.clone(), first_input: cell.first_input(system) };
        let edges = link.edges().into_iter().chain([&last]).cloned().collect();
        let path = Arc::new(Path { root: link.root.clone(), edges });
        if let Some((point, depth)) = walker.solver.deep_point(&piece.polytope) {
            let sides = piece.polytope.bounds();
            let value = |at: usize, bounds: &Bounds| {
                short_decimal(bounds, point[at], depth.min(sides[at].width() / 2.0) / 2.0)
            };
            if let Some(witness) = Self::replay(walker, query, &Plan::new(system, &path, value))? {
                return Ok(Some(witness));
            }
        }
        // A search may have narrowed the cell with cuts of its own, and then its few rows are not enough.
        for every_row in [false, true] {
            let exact = match every_row {
                false => link.exact(budget)?.cut(&last.cuts, last.first_input),
                true => path.exact(system, budget)?,
            };
            let Some(point) = exact.point(piece.polytope.dimension(), budget)? else { return Ok(None) };
            let plan = Plan::new(system, &path, |at, bounds| value_at(bounds, &point[at]));
            if let Some(witness) = Self::replay(walker, query, &plan)? {
                return Ok(Some(witness));
            }
        }
        Err(Limit::Unconfirmed)
    }
}

/// The decimal with the fewest digits among the values of a coordinate within `room` of `centre`.
fn short_decimal(bounds: &Bounds, centre: f64, room: f64) -> Rational {
    let whole = Interval::new(nearest(&bounds.low), nearest(&bounds.high));
    let (value, room) = (whole.middle() + centre * whole.width() / 2.0, room * whole.width() / 2.0);
    let coarsest = libm::log10(value.abs() + room).ceil().clamp(-280.0, 280.0) as i32;
    let decimal = (coarsest - 17..=coarsest).rev().find_map(|exponent| {
        let unit = libm::pow(10.0, f64::from(exponent));
        let digits = (value / unit).round();
        let power = Rational::from(dashu_int::UBig::from(10u8).pow(exponent.unsigned_abs() as usize));
        let exact = Rational::try_from(digits).ok().filter(|_| (digits * unit - value).abs() <= room)?;
        Some(if exponent < 0 { exact / power } else { exact * power })
    });
    decimal.unwrap_or_else(|| value_at(bounds, &Rational::try_from(centre).unwrap_or_default()))
}
