//! The outline of a compiled source.

use guardline_model::number::to_f64;
use guardline_model::{self as model, Horizon, Model, Quantifier, Role, Variable};

use crate::text::Text;
use crate::tracer::inputs_of;
use crate::{CheckOutline, Declaration, Outline, Parameter, Property, PropertyKind, Type, Value};

/// A property's keyword, its name and the colon.
const TOKENS_BEFORE_CONDITION: usize = 3;

pub fn of(text: &Text, model: &Model, parameters: &[model::Parameter], checks: &[model::Check]) -> Outline {
    let declare = |variable| declaration(model, variable);
    Outline {
        system: model.name.clone(),
        parameters: parameters.iter().map(parameter).collect(),
        states: model.variables_with(Role::State).map(declare).collect(),
        inputs: inputs_of(model).map(declare).collect(),
        outputs: model.variables_with(Role::Output).map(declare).collect(),
        checks: checks.iter().map(|block| check(text, block)).collect(),
    }
}

fn parameter(model::Parameter { name, value, is_bool, .. }: &model::Parameter) -> Parameter {
    let value = if *is_bool { Value::Bool(!value.is_zero()) } else { Value::Real(to_f64(value)) };
    Parameter { name: name.clone(), value }
}

fn declaration(model: &Model, variable: Variable) -> Declaration {
    let (r#type, bounds) = match variable {
        Variable::Real(id) => (Type::Real, model[id].bounds.as_ref().map(|b| [&b.low, &b.high].map(to_f64))),
        Variable::Bool(_) => (Type::Bool, Some([0.0, 1.0])),
    };
    Declaration { name: model.name_of(variable).to_owned(), r#type, bounds }
}

fn check(text: &Text, check: &model::Check) -> CheckOutline {
    let property = |property: &model::Property| Property {
        name: property.name.clone(),
        kind: match property.quantifier {
            Quantifier::Never => PropertyKind::Never,
            Quantifier::Always => PropertyKind::Always,
            Quantifier::Eventually => PropertyKind::Eventually,
            Quantifier::Possibly => PropertyKind::Possibly,
        },
        condition: text.quote(property.span, TOKENS_BEFORE_CONDITION),
        place: text.place(property.span),
    };
    CheckOutline {
        name: check.name.clone(),
        place: text.place(check.span),
        horizon: match check.horizon {
            Horizon::Steps(last) => Some(last),
            Horizon::Forever => None,
        },
        properties: check.properties.iter().map(property).collect(),
    }
}
