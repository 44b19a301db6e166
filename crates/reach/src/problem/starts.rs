//! The initial set, as bounded convex pieces.

use guardline_model::symbolic::{Region, declared_bounds};
use guardline_model::{Bounds, Check, RealId, Role};
use guardline_solve::Budget;
use guardline_syntax::Diagnostic;

use super::{Failure, pieces, range};

const CARRIED: [Role; 2] = [Role::State, Role::Varied];

/// One convex piece of the initial set. The Boolean states that it does not choose are free.
#[derive(Clone, Debug)]
pub struct Start {
    pub region: Region,
    /// The smallest closed box around it, over the real states and the varied parameters.
    pub ranges: Vec<(RealId, Bounds)>,
}

pub fn starts(check: &Check, budget: &dyn Budget) -> Result<Vec<Start>, Failure> {
    let model = &check.model;
    let regions =
        pieces(model, declared_bounds(model, &CARRIED), budget, |step| step.logic(&check.init.condition))?;
    if regions.is_empty() {
        let error = Diagnostic::error(check.init.span, format!("the INIT of `{}` is empty", check.name));
        let hint = "no state meets all of its conditions and the declared bounds";
        return Err(Failure::Invalid(vec![error.with_hint(hint)]));
    }
    let mut starts: Vec<Start> =
        regions.into_iter().map(|region| Start { region, ranges: Vec::new() }).collect();
    let mut errors = Vec::new();
    for id in model.real_ids().filter(|id| CARRIED.contains(&model[*id].role)) {
        for start in &mut starts {
            let Some(bounds) = range(&start.region.rows, id, budget)? else {
                errors.push(unbounded(check, id));
                break;
            };
            start.ranges.push((id, bounds));
        }
    }
    if errors.is_empty() { Ok(starts) } else { Err(Failure::Invalid(errors)) }
}

fn unbounded(check: &Check, id: RealId) -> Diagnostic {
    let name = &check.model[id].name;
    Diagnostic::error(
        check.init.span,
        format!("the state `{name}` is unbounded at the start of `{}`", check.name),
    )
    .with_hint(format!("add `{name} IN [low, high]` to INIT, or declare it as `REAL {name} [low, high];`"))
}
