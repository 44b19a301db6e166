//! One linear program: minilp's answer where the evidence bears it out, and the exact solver's otherwise.

use super::certificate::Bound;
use super::guard::{Claim, ask, is_degenerate};
use super::{Problem, Range, gap, presolve, rational};
use crate::{Budget, Stop};

pub(super) enum Relaxation {
    Solved {
        point: Vec<f64>,
        bound: Bound,
    },
    /// No point has a value below this, which is at least the cutoff. It is infinite where there is no point.
    Above(f64),
    Unbounded,
    Failed,
}

/// Minimises over `ranges` in place of the columns' own, ignoring integrality.
pub(super) fn relax(
    problem: &Problem,
    ranges: &[Range],
    cutoff: f64,
    budget: &dyn Budget,
) -> Result<Relaxation, Stop> {
    let Some((reduced, kept)) = presolve::restrict(problem, ranges) else {
        return Ok(Relaxation::Above(f64::INFINITY));
    };
    let mut full: Vec<f64> = ranges.iter().map(|range| range[0]).collect();
    kept.iter().for_each(|&at| full[at] = 0.0);
    let offset = problem.value(&full);
    let relaxation = match certified(&reduced, offset, cutoff) {
        Some(relaxation) => relaxation,
        None => rational::relax(&reduced, budget)?,
    };
    Ok(match relaxation {
        Relaxation::Solved { point, bound } => {
            let mut reduced_costs = vec![0.0; full.len()];
            kept.iter().zip(point).for_each(|(&at, x)| full[at] = x);
            kept.iter().zip(bound.reduced_costs).for_each(|(&at, rate)| reduced_costs[at] = rate);
            let value = bound.value + offset;
            if !value.is_finite() || full.iter().any(|x| !x.is_finite()) {
                return Ok(Relaxation::Failed);
            }
            Relaxation::Solved { point: full, bound: Bound { value, reduced_costs } }
        }
        Relaxation::Above(value) => Relaxation::Above(value + offset),
        other => other,
    })
}

/// The dual goes first, since a bound that reaches the cutoff needs no point.
fn certified(problem: &Problem, offset: f64, cutoff: f64) -> Option<Relaxation> {
    if is_degenerate(problem) {
        return None;
    }
    let bound = problem.dual_bound();
    if let Some(bound) = bound.as_ref().filter(|bound| bound.value + offset >= cutoff) {
        return Some(Relaxation::Above(bound.value));
    }
    match ask(problem) {
        Claim::Infeasible => problem.is_proved_infeasible().then_some(Relaxation::Above(f64::INFINITY)),
        Claim::Unbounded => problem.is_proved_unbounded().then_some(Relaxation::Unbounded),
        claim => {
            let (point, bound) = problem.checked_point(claim).zip(bound)?;
            let value = problem.value(&point);
            ((value - bound.value).abs() <= gap(value + offset))
                .then_some(Relaxation::Solved { point, bound })
        }
    }
}
