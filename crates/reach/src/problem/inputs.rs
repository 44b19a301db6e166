//! A box around the real inputs and free auxiliaries that a run can choose.

use guardline_model::symbolic::{Partial, Region, declared_bounds};
use guardline_model::{Bounds, Check, Logic, Rational, RealId, Role, Variable};
use guardline_solve::Budget;
use guardline_syntax::Diagnostic;

use super::cone::constraints;
use super::{Cone, Failure, pieces, range};
use crate::Limit;

const CHOSEN: [Role; 2] = [Role::Input, Role::Free];

#[derive(Clone, Debug)]
pub struct Inputs {
    pub ranges: Vec<(RealId, Bounds)>,
    /// Whether some range holds only for states inside their bounds.
    pub rest_on_state_bounds: bool,
}

impl Inputs {
    pub fn new(check: &Check, budget: &dyn Budget) -> Result<Self, Failure> {
        let model = &check.model;
        let mut inputs = Self { ranges: Vec::new(), rest_on_state_bounds: false };
        let mut errors = Vec::new();
        for id in model.real_ids().filter(|id| CHOSEN.contains(&model[*id].role)) {
            let mut found = match allowed_range(check, id, &[Role::Input, Role::Free, Role::Varied], budget) {
                Err(Limit::Regions) if model[id].bounds.is_some() => model[id].bounds.clone(),
                other => other?,
            };
            if found.is_none() {
                inputs.rest_on_state_bounds = true;
                found =
                    allowed_range(check, id, &[Role::Input, Role::Free, Role::Varied, Role::State], budget)?;
            }
            match found {
                Some(bounds) => inputs.ranges.push((id, bounds)),
                None => errors.push(unbounded(check, id)),
            }
        }
        if errors.is_empty() { Ok(inputs) } else { Err(Failure::Invalid(errors)) }
    }
}

/// The hull of the values of `id` that the constraints allow within the bounds of `roles`, if it is bounded.
fn allowed_range(
    check: &Check,
    id: RealId,
    roles: &[Role],
    budget: &dyn Budget,
) -> Result<Option<Bounds>, Limit> {
    let model = &check.model;
    let declared = &model[id].bounds;
    let reads = |logic: &&Logic| Cone::of(model, logic).contains(Variable::Real(id));
    // An input with no bounds of its own may be held by a chain of constraints, so then all of them count.
    let relevant: Vec<&Logic> =
        constraints(check).filter(|logic| declared.is_none() || reads(logic)).collect();
    if relevant.is_empty() {
        return Ok(declared.clone());
    }
    let regions = pieces(model, declared_bounds(model, roles), budget, |step| {
        let solved = step.loops_solved();
        Partial::all(relevant.iter().map(|logic| step.logic(logic)).chain([solved]))
    })?;
    let mut hull: Option<Bounds> = None;
    for Region { rows, .. } in &regions {
        let Some(Bounds { low, high }) = range(rows, id, budget)? else { return Ok(None) };
        hull = Some(match hull {
            Some(hull) => Bounds { low: hull.low.min(low), high: hull.high.max(high) },
            None => Bounds { low, high },
        });
    }
    // Where no value is allowed every run is blocked, and any range will do.
    let zero = Bounds { low: Rational::ZERO, high: Rational::ZERO };
    Ok(hull.or_else(|| declared.clone()).or(Some(zero)))
}

fn unbounded(check: &Check, id: RealId) -> Diagnostic {
    let variable = &check.model[id];
    let (name, kind) =
        (&variable.name, if variable.role == Role::Input { "input" } else { "free auxiliary" });
    Diagnostic::error(variable.span, format!("the {kind} `{name}` is unbounded in `{}`", check.name))
        .with_hint(format!(
            "declare it as `REAL {name} [low, high];`, or add `INPUTS {name} IN [low, high];`"
        ))
}
