//! Bounds on the reals in an algebraic loop, where a definition gives none because it leads back to itself.

use std::ops::ControlFlow;

use guardline_model::symbolic::{Decisions, Forms, Partial, Step, declared_bounds, explore};
use guardline_model::{Affine, Comparison, Model, RealId, Role, Variable};
use guardline_solve::exact::Supremum;
use guardline_solve::{Budget, Stop};

use super::big_m::{hull, rounded_up, sides, supremum};
use super::program::Limits;
use crate::cone::Cone;
use crate::search::in_turn;

/// A loop whose cases take more nodes than this to list gets no bounds here.
const MAX_NODES: usize = 1024;

/// Where the rows hold, the members have these values.
type Case = (Vec<Comparison>, Vec<Affine>);

/// The extremes of each of `members` over every solution of their loop.
pub(super) fn limits(model: &Model, members: &[RealId], budget: &dyn Budget) -> Result<Vec<Limits>, Stop> {
    let part = Cone::new(model, members.iter().copied().map(Variable::Real)).slice(model);
    let Some(cases) = cases(&part, members, budget)? else { return Ok(vec![[None, None]; members.len()]) };
    let columns: Vec<RealId> = model.real_ids().collect();
    let extremes = |member: usize| {
        let mut all: Option<Limits> = None;
        for (rows, values) in &cases {
            let mut limits = [None, None];
            for (side, limit) in sides(&values[member]).iter().zip(&mut limits) {
                if let Supremum::Finite { value, .. } = supremum(side, rows, &columns, budget)? {
                    *limit = Some(rounded_up(&value));
                }
            }
            all = Some(all.map_or(limits.clone(), |all| hull(all, &limits)));
        }
        // With no solution at all, any bounds are right.
        Ok(all.unwrap_or_else(|| [Some(0.into()), Some(0.into())]))
    };
    (0..members.len()).map(extremes).collect()
}

fn cases(model: &Model, members: &[RealId], budget: &dyn Budget) -> Result<Option<Vec<Case>>, Stop> {
    let (mut cases, mut nodes) = (Vec::new(), 0);
    let ask = |step: &mut Step| {
        nodes += 1;
        if nodes > MAX_NODES {
            return Partial::Known(Some(None));
        }
        let allowed = step.allowed(&[]);
        let values = members.iter().map(|id| step.real(*id).map(|form| form.affine.clone()));
        in_turn(allowed.then(|| Partial::collect(values).map(Some)), step)
    };
    let start = (Decisions::default(), declared_bounds(model, &[Role::State, Role::Input, Role::Free]));
    let cut_short = explore(model, &mut Forms::default(), start, budget, ask, |region, values| {
        let Some(values) = values else { return ControlFlow::Break(()) };
        cases.push((region.rows, values));
        ControlFlow::Continue(())
    })?;
    Ok((!cut_short).then_some(cases))
}
