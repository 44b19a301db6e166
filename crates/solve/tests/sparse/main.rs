//! The guarded minilp wrapper and branch and bound.

mod agreement;
mod faults;
mod libraries;
mod mps;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use guardline_solve::sparse::{Problem, Range, Solution, Status};
use guardline_solve::{Budget, Stop};

/// A budget that runs out after a number of checks, of which the search makes one for each node.
struct Checks(AtomicUsize);

impl Checks {
    fn new(count: usize) -> Self {
        Self(AtomicUsize::new(count))
    }
}

impl Budget for Checks {
    fn check(&self) -> Result<(), Stop> {
        self.0.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)).map(drop).map_err(|_| Stop::Timeout)
    }
}

#[track_caller]
fn assert_optimum(problem: &Problem, solution: &Solution, expected: f64) {
    assert_eq!(solution.status, Status::Optimal);
    for found in [problem.value(solution.point.as_ref().unwrap()), solution.bound] {
        assert!((found - expected).abs() <= 1e-7 * expected.abs().max(1.0), "{found} is not {expected}");
    }
}

/// The first `integers` columns are integers.
fn problem(integers: usize, columns: &[(f64, Range)], rows: &[(&[f64], Range)]) -> Problem {
    let mut problem = Problem::default();
    for (at, &(cost, range)) in columns.iter().enumerate() {
        let add = if at < integers { Problem::add_integer_column } else { Problem::add_column };
        add(&mut problem, cost, range);
    }
    rows.iter().for_each(|(terms, range)| problem.add_row(terms.iter().copied().enumerate(), *range));
    problem
}
