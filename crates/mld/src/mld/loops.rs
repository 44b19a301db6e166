//! Bounds on a real in an algebraic loop, where its definition gives none because it leads back to itself.

use std::ops::ControlFlow;

use guardline_model::symbolic::{Decisions, Forms, declared_bounds, explore};
use guardline_model::{Model, RealId, Role};
use guardline_solve::exact::Supremum;
use guardline_solve::{Budget, Stop};

use super::big_m::{hull, rounded_up, sides, supremum};
use super::program::Limits;

/// A loop with more cases than this is taken to have no computed bounds.
const MAX_CASES: usize = 2048;

/// The extremes of `member` over every solution of the loops.
pub(super) fn limits(model: &Model, member: RealId, budget: &dyn Budget) -> Result<Limits, Stop> {
    let mut cases = Vec::new();
    let cut_short = explore(
        model,
        &mut Forms::default(),
        (Decisions::default(), declared_bounds(model, &[Role::State, Role::Input, Role::Free])),
        budget,
        |step| step.allowed(&[]).then(|| step.real(member)),
        |region, value| {
            cases.push((region.rows, value));
            if cases.len() > MAX_CASES { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        },
    )?;
    if cut_short {
        return Ok([None, None]);
    }
    let columns: Vec<RealId> = model.real_ids().collect();
    let mut all: Option<Limits> = None;
    for (rows, value) in cases {
        let mut limits = [None, None];
        for (side, limit) in sides(&value.affine).iter().zip(&mut limits) {
            if let Supremum::Finite { value, .. } = supremum(side, &rows, &columns, budget)? {
                *limit = Some(rounded_up(&value));
            }
        }
        all = Some(all.map_or(limits.clone(), |all| hull(all, &limits)));
    }
    // With no solution at all, any bounds are right.
    Ok(all.unwrap_or_else(|| [Some(0.into()), Some(0.into())]))
}
