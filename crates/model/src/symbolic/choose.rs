//! Finding choices that one state allows.

use std::ops::ControlFlow;

use guardline_solve::{Budget, Stop};

use super::{Decisions, Forms, Partial, Step, declared_bounds, explore};
use crate::{Affine, Comparison, Constraint, Model, Role, Stage, Valuation, Variable};

/// Sets the inputs, free auxiliaries and loop members of `values` so that the step is allowed, or returns
/// false if that cannot be done. The state stays as it is, and so do the choices that are `fixed`.
pub fn choose_allowed(
    model: &Model,
    inputs: &[Constraint],
    values: &mut Valuation,
    fixed: impl Fn(Variable) -> bool,
    (forms, budget): (&mut Forms, &dyn Budget),
) -> Result<bool, Stop> {
    choose(model, inputs, values, &fixed, (forms, budget))
}

/// Not generic, so that the page has one copy of it.
fn choose(
    model: &Model,
    inputs: &[Constraint],
    values: &mut Valuation,
    fixed: &dyn Fn(Variable) -> bool,
    (forms, budget): (&mut Forms, &dyn Budget),
) -> Result<bool, Stop> {
    let looped = model.order.iter().flat_map(|stage| match stage {
        Stage::Loop(members) => members.as_slice(),
        Stage::Single(_) => &[],
    });
    let with = |roles: &'static [Role]| roles.iter().flat_map(|role| model.variables_with(*role));
    let choices: Vec<Variable> = with(&[Role::Input, Role::Free]).chain(looped.copied()).collect();
    let (kept, open): (Vec<Variable>, Vec<Variable>) = choices.iter().partition(|choice| fixed(**choice));

    let (mut decisions, mut rows) =
        (Decisions::default(), declared_bounds(model, &[Role::Input, Role::Free]));
    for variable in with(&[Role::State, Role::Varied, Role::Step]).chain(kept) {
        match variable {
            Variable::Bool(id) => decisions.choices.push((id, values[id])),
            Variable::Real(id) => {
                let (variable, value) = (Affine::variable(id), Affine::constant(values[id].clone()));
                rows.extend([
                    Comparison::at_most(variable.clone(), &value),
                    Comparison::at_most(value, &variable),
                ]);
            }
        }
    }
    let reals = || {
        open.iter().filter_map(|variable| if let Variable::Real(id) = variable { Some(*id) } else { None })
    };
    let ask =
        |step: &mut Step| step.allowed(inputs).then(|| Partial::collect(reals().map(|id| step.real(id))));
    explore(model, forms, (decisions, rows), budget, ask, |region, solved| {
        reals().zip(solved).for_each(|(id, form)| values[id] = region.point.value(&form.affine));
        region.decisions.choices.iter().for_each(|(id, value)| values[*id] = *value);
        ControlFlow::Break(())
    })
}
