//! The outline of a compiled source.

use guardline_model::automaton::{Claim, TimedCheck, TimedProperty};
use guardline_model::number::to_f64;
use guardline_model::{self as model, Horizon, Model, Quantifier, Role, Variable};
use guardline_syntax::Span;

use crate::text::Text;
use crate::timed::Blocks;
use crate::tracer::inputs_of;
use crate::{BadInput, CheckOutline, Declaration, Outline, Parameter, Property, PropertyKind, Type, Value};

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
        locations: Vec::new(),
        controls: Vec::new(),
    }
}

pub fn of_automaton(text: &Text, blocks: &Blocks) -> Result<Outline, BadInput> {
    let automaton = blocks.any_automaton()?;
    let parameters = blocks.automaton.as_ref().map_or(&[][..], |bare| &bare.model.parameters);
    let mut outline = of(text, &automaton.model, parameters, &[]);
    outline.states.retain(|state| state.r#type == Type::Real);
    outline.checks = blocks.checks.iter().map(|block| timed_check(text, block)).collect();
    outline.locations = automaton.locations.iter().map(|location| location.name.clone()).collect();
    outline.controls = blocks.controls.iter().map(|control| control.name.clone()).collect();
    Ok(outline)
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
    let outline = |found: &model::Property| property(text, &found.name, found.span, kind(found.quantifier));
    CheckOutline {
        name: check.name.clone(),
        place: text.place(check.span),
        horizon: match check.horizon {
            Horizon::Steps(last) => Some(last),
            Horizon::Forever => None,
        },
        duration: None,
        properties: check.properties.iter().map(outline).collect(),
    }
}

fn timed_check(text: &Text, check: &TimedCheck) -> CheckOutline {
    let outline = |TimedProperty { name, span, claim }: &TimedProperty| match claim {
        Claim::Instants(quantifier, _) => property(text, name, *span, kind(*quantifier)),
        Claim::Actl(_) => property(text, name, *span, PropertyKind::Actl),
    };
    CheckOutline {
        name: check.name.clone(),
        place: text.place(check.span),
        horizon: None,
        duration: check.horizon.as_ref().map(to_f64),
        properties: check.properties.iter().map(outline).collect(),
    }
}

fn property(text: &Text, name: &str, span: Span, kind: PropertyKind) -> Property {
    let condition = text.quote(span, TOKENS_BEFORE_CONDITION);
    Property { name: name.to_owned(), kind, condition, place: text.place(span) }
}

fn kind(quantifier: Quantifier) -> PropertyKind {
    match quantifier {
        Quantifier::Never => PropertyKind::Never,
        Quantifier::Always => PropertyKind::Always,
        Quantifier::Eventually => PropertyKind::Eventually,
        Quantifier::Possibly => PropertyKind::Possibly,
    }
}
