//! The named entries of a form's vectors.

use guardline_model::{Model, RealId, Role, Variable};
use guardline_syntax::Span;

/// One entry of x, u, y, d or z.
#[derive(Clone, Debug, PartialEq)]
pub struct Signal {
    pub name: String,
    pub is_bool: bool,
    /// Declared for a state or an input, computed for z, and `[0, 1]` for a Boolean.
    pub bounds: Option<[f64; 2]>,
    /// `None` for one that the translation added.
    pub variable: Option<Variable>,
}

impl Signal {
    pub(crate) fn declared(model: &Model, variable: Variable) -> Self {
        let bounds = match variable {
            Variable::Real(id) => {
                model[id].bounds.as_ref().map(|b| [&b.low, &b.high].map(|end| end.to_f64().value()))
            }
            Variable::Bool(_) => Some([0.0, 1.0]),
        };
        Self {
            name: model.name_of(variable).to_owned(),
            is_bool: matches!(variable, Variable::Bool(_)),
            bounds: bounds.filter(|ends| ends.iter().all(|end| end.is_finite())),
            variable: Some(variable),
        }
    }
}

/// The entries of x, u and y, reals first.
pub(crate) fn interface(model: &Model) -> [Vec<Signal>; 3] {
    [Role::State, Role::Input, Role::Output]
        .map(|role| model.variables_with(role).map(|variable| Signal::declared(model, variable)).collect())
}

/// Numbers reals and Booleans together, Booleans last, so that an `Affine` can mention both.
pub(crate) fn slot(model: &Model, variable: Variable) -> RealId {
    match variable {
        Variable::Real(id) => id,
        Variable::Bool(id) => RealId(model.reals.len() + id.0),
    }
}

/// The slots of x and then u.
pub(crate) fn interface_slots(model: &Model) -> Vec<RealId> {
    let variables = model.variables_with(Role::State).chain(model.variables_with(Role::Input));
    variables.map(|variable| slot(model, variable)).collect()
}

/// The item that defines a variable, or else its declaration.
pub(crate) fn place(model: &Model, variable: Variable) -> Span {
    match variable {
        Variable::Real(id) => model[id].item.unwrap_or(model[id].span),
        Variable::Bool(id) => model[id].item.unwrap_or(model[id].span),
    }
}
