//! What a step gives: the next value of each state, and the value of each output.

use guardline_model::{Affine, BoolDefinition, Logic, Model, RealDefinition, Role, Valuation, Variable};

use crate::wording::{apart, truth};

/// The right side of an update or of an output.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Formula<'a> {
    Real(&'a Affine),
    Bool(&'a Logic),
}

/// The states and then the outputs.
pub(crate) fn results(model: &Model) -> impl Iterator<Item = Variable> {
    model.variables_with(Role::State).chain(model.variables_with(Role::Output))
}

pub(crate) fn formula(model: &Model, result: Variable) -> Formula<'_> {
    match result {
        Variable::Real(id) => match &model[id].definition {
            Some(RealDefinition::Linear(value)) => Formula::Real(value),
            _ => unreachable!("only a DA item is a switch"),
        },
        Variable::Bool(id) => match &model[id].definition {
            Some(BoolDefinition::Logic(logic)) => Formula::Bool(logic),
            _ => unreachable!("only an AD item is a threshold"),
        },
    }
}

/// "the next value of `x`", or "the value of `y`".
pub(crate) fn title(model: &Model, result: Variable) -> String {
    let next = if model.role_of(result) == Role::State { "next " } else { "" };
    format!("the {next}value of `{}`", model.name_of(result))
}

/// What two steps give for one result, as text, if they differ.
pub(crate) fn contrast(model: &Model, result: Variable, steps: [&Valuation; 2]) -> Option<[String; 2]> {
    match formula(model, result) {
        Formula::Real(value) => {
            let [a, b] = steps.map(|step| step.value(value));
            (a != b).then(|| [apart(&a, &b), apart(&b, &a)])
        }
        Formula::Bool(logic) => {
            let [a, b] = steps.map(|step| step.satisfies(logic));
            (a != b).then(|| [a, b].map(|value| truth(value).to_owned()))
        }
    }
}
