//! Target control: when to take the `MAY` transitions of an automaton so that every run reaches a target.
//!
//! The cheapest paths are tried in turn. Along each, a backward pass in plain doubles proposes a guard for every
//! `MAY`. Nothing rests on that pass: a controller is accepted only once forward flow pipes have confirmed the
//! guards exactly as they are reported.
//!
//! Internal to Guardline: only the `guardline` crate has a stable interface.

mod approach;
mod attempt;
mod backward;
mod carve;
mod confirm;
mod course;
mod cover;
mod decimals;
mod exhibit;
mod frame;
mod guard;
mod hazards;
mod leg;
mod motion;
mod paths;
mod problem;
mod region;
mod rejection;
mod summary;

use guardline_solve::{Budget, Progress, Stop};

pub use attempt::{Attempt, Guard, Outcome};
pub use exhibit::{Exhibit, Sample, Switch, Trial};
pub use frame::Shape;
pub use paths::Path;
pub use problem::{Cell, Problem};
pub use rejection::{Cause, Rejection};
pub use summary::Window;

/// However large PATHS is, no more are tried from one location.
pub const MOST_PATHS: usize = 1000;

/// The paths tried from one location where `INIT` starts runs.
pub struct Search {
    pub start: usize,
    /// In order of cost. Only the last can be accepted.
    pub attempts: Vec<Attempt>,
    /// Whether every path to the target was tried in vain.
    pub is_exhaustive: bool,
    pub stop: Option<Stop>,
}

/// Looks for a controller from each location of `INIT`.
pub fn synthesize(problem: &Problem, budget: &dyn Budget) -> Vec<Search> {
    let starts = (0..problem.starts.len()).filter(|start| !problem.starts[*start].is_empty());
    starts.map(|start| search(problem, start, budget)).collect()
}

fn search(problem: &Problem, start: usize, budget: &dyn Budget) -> Search {
    let mut search = Search { start, attempts: Vec::new(), is_exhaustive: false, stop: None };
    search.stop = try_paths(problem, &mut search, budget).err();
    search
}

fn try_paths(problem: &Problem, search: &mut Search, budget: &dyn Budget) -> Result<(), Stop> {
    let most = problem.control.paths.min(MOST_PATHS);
    // One more than is tried tells whether any are left.
    let mut paths = paths::Cheapest::new(problem, search.start, most + 1);
    while let Some(path) = paths.next(budget)? {
        let step = search.attempts.len();
        if step == most {
            return Ok(());
        }
        budget.report(Progress { step, horizon: Some(most), sets: 0 });
        search.attempts.push(attempt::attempt(problem, path, budget)?);
        if matches!(search.attempts[step].outcome, Outcome::Accepted(_)) {
            return Ok(());
        }
    }
    search.is_exhaustive = !paths.is_cut;
    Ok(())
}
