//! A sparse problem handed to the exact solver: slow, but it cannot panic or cycle, and it heeds the budget.

use dashu_ratio::RBig;

use super::Problem;
use super::certificate::Bound;
use super::linear::Relaxation;
use crate::exact::{Halfspace, Supremum, maximise};
use crate::{Budget, Stop};

/// The exact solver's tableau is dense, so a problem with more entries than this is a failure instead.
const MAX_ENTRIES: usize = 250_000;

pub(super) fn relax(problem: &Problem, budget: &dyn Budget) -> Result<Relaxation, Stop> {
    let width = problem.columns.len();
    if width * (width + problem.rows.len()) > MAX_ENTRIES {
        return Ok(Relaxation::Failed);
    }
    let dense = |terms: &[(usize, f64)], sign: f64| {
        let mut coefficients = vec![RBig::ZERO; width];
        terms.iter().for_each(|&(at, a)| coefficients[at] = RBig::try_from(sign * a).unwrap_or_default());
        coefficients
    };
    let columns = problem.columns.iter().enumerate().map(|(at, column)| (vec![(at, 1.0)], column.range));
    let mut halfspaces = Vec::new();
    for (terms, range) in problem.rows.iter().map(|row| (row.terms.clone(), row.range)).chain(columns) {
        for (end, sign) in range.into_iter().zip([-1.0, 1.0]) {
            // An infinite end has no rational value, and makes no halfspace.
            let bound = RBig::try_from(sign * end).ok();
            halfspaces.extend(bound.map(|bound| Halfspace {
                coefficients: dense(&terms, sign),
                bound,
                strict: false,
            }));
        }
    }
    let costs: Vec<_> = problem.columns.iter().map(|column| column.cost).enumerate().collect();
    Ok(match maximise(&dense(&costs, -1.0), &halfspaces, budget)? {
        Supremum::Empty => Relaxation::Above(f64::INFINITY),
        Supremum::Unbounded => Relaxation::Unbounded,
        Supremum::Finite { value, point, .. } => Relaxation::Solved {
            point: point.iter().map(|x| x.to_f64().value()).collect(),
            bound: Bound { value: (-value).to_f64().value().next_down(), reduced_costs: Vec::new() },
        },
    })
}
