//! A state that can leave its declared bounds in one step.

use guardline_model::{Affine, Bounds, Comparison, Logic, RealId, Role, Variable};
use guardline_syntax::Diagnostic;

use super::{Finding, Linter};
use crate::cone::Cone;
use crate::outcome::{Formula, formula};
use crate::signal::place;
use crate::wording::{apart, at, interval};

pub(super) fn check(linter: &mut Linter) {
    let model = linter.model;
    for id in model.reals_with(Role::State) {
        let state = Variable::Real(id);
        if let (Some(bounds), Formula::Real(next)) = (&model[id].bounds, formula(model, state)) {
            let finding = examine(linter, id, next, bounds);
            linter.record("a state can leave its bounds", (&model[id].name, place(model, state)), finding);
        }
    }
}

/// Every integrator can leave, so that is a note. A state that cannot stay is a slip.
fn examine(linter: &mut Linter, id: RealId, next: &Affine, bounds: &Bounds) -> Finding {
    let model = linter.model;
    let Some((values, end)) = linter.find_outside(next, bounds)? else { return Ok(None) };
    let (name, range, span) = (&model[id].name, interval(bounds), place(model, Variable::Real(id)));
    let point = at(model, Cone::of_affine(model, next).choices(model), &values);
    let witness = format!("{point} it becomes {}", apart(&values.value(next), end));
    let [low, high] = [&bounds.low, &bounds.high].map(|end| Affine::constant(end.clone()));
    let inside = [Comparison::at_most(low, next), Comparison::at_most(next.clone(), &high)];
    Ok(Some(if let Ok(None) = linter.allowed.find(&Logic::And(inside.map(Logic::Compare).into())) {
        Diagnostic::warning(span, format!("`{name}` leaves its bounds {range} in every step:{witness}"))
            .with_hint("a run is blocked once a state is outside its bounds")
    } else {
        Diagnostic::note(span, format!("`{name}` can leave its bounds {range} in one step:{witness}"))
    }))
}
