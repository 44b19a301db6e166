//! A condition that is always true, or never.

use guardline_model::{BoolDefinition, Logic, Model, RealDefinition, Role, Valuation, Variable};
use guardline_syntax::Diagnostic;

use super::{Finding, Linter};
use crate::cone::{Cone, members, mentioned};
use crate::search::Unfinished;
use crate::signal::place;
use crate::wording::interval;

#[derive(Default)]
struct Memory {
    /// The steps found so far. Each shows a value of every condition.
    steps: Vec<Valuation>,
    /// The variables whose conditions are constant. Whatever follows from one of them is no news.
    settled: Vec<Variable>,
}

pub(super) fn check(linter: &mut Linter) {
    let model = linter.model;
    let mut memory = Memory::default();
    // In a loop the Booleans stand last, and they are the ones to report.
    let defined = model.order.iter().flat_map(|stage| members(stage).iter().rev());
    for variable in defined.copied().chain(model.variables_with(Role::State)) {
        if let Some(condition) = condition_of(model, variable) {
            let finding = examine(linter, &mut memory, variable, &condition);
            linter.record(
                "a condition is constant",
                (model.name_of(variable), place(model, variable)),
                finding,
            );
        }
    }
}

fn condition_of(model: &Model, variable: Variable) -> Option<Logic> {
    match variable {
        Variable::Bool(id) => match model[id].definition.as_ref()? {
            BoolDefinition::Threshold { comparison, .. } => Some(Logic::Compare(comparison.clone())),
            BoolDefinition::Logic(logic) => Some(logic.clone()),
        },
        Variable::Real(id) => match model[id].definition.as_ref()? {
            RealDefinition::Switch { condition, .. } => Some(condition.clone()),
            RealDefinition::Linear(_) => None,
        },
    }
}

fn examine(linter: &mut Linter, memory: &mut Memory, variable: Variable, condition: &Logic) -> Finding {
    let model = linter.model;
    let Some(value) = constant_value(linter, memory, condition)? else { return Ok(None) };
    let cone = Cone::of_logic(model, condition);
    let follows = memory.settled.iter().any(|settled| cone.contains(*settled));
    if model.role_of(variable) != Role::State {
        memory.settled.push(variable);
    }
    if follows || cone.sources(model).next().is_none() || is_deliberate(condition) {
        return Ok(None);
    }
    let name = model.name_of(variable);
    let subject = match (variable, model.role_of(variable)) {
        (Variable::Real(_), _) => format!("the condition of `{name}`"),
        (_, Role::State) => format!("the next value of `{name}`"),
        _ => format!("`{name}`"),
    };
    let (span, message) =
        (place(model, variable), format!("{subject} is {} true", if value { "always" } else { "never" }));
    if !model.musts.is_empty() && linter.without_must.find(&having(condition, !value))?.is_some() {
        // `MUST { ok; }` is there to make `ok` constant.
        let constrained = Cone::new(model, model.musts.iter().flat_map(|must| mentioned(&must.condition)));
        let note = Diagnostic::note(span, format!("{message} in a step that meets the MUST items"));
        return Ok((!constrained.contains(variable)).then_some(note));
    }
    let severity = if matters(model, variable) { Diagnostic::warning } else { Diagnostic::note };
    Ok(Some(severity(span, message).with_hint(reason(model, &cone))))
}

fn constant_value(
    linter: &mut Linter,
    memory: &mut Memory,
    condition: &Logic,
) -> Result<Option<bool>, Unfinished> {
    for value in [true, false] {
        if memory.steps.iter().all(|step| step.satisfies(condition) != value) {
            let Some(witness) = linter.allowed.find(&having(condition, value))? else {
                return Ok(Some(!value));
            };
            memory.steps.push(witness.values);
        }
    }
    Ok(None)
}

fn having(condition: &Logic, value: bool) -> Logic {
    match condition {
        Logic::Compare(comparison) if !value => Logic::Compare(!comparison.clone()),
        _ if value => condition.clone(),
        _ => !condition.clone(),
    }
}

/// Whether it has `TRUE`, `FALSE` or a Boolean parameter in it, which is how a part of a model is switched off.
fn is_deliberate(condition: &Logic) -> bool {
    match condition {
        Logic::Constant(_) => true,
        Logic::Variable(_) | Logic::Compare(_) => false,
        Logic::Not(operand) => is_deliberate(operand),
        Logic::And(operands) | Logic::Or(operands) => operands.iter().any(is_deliberate),
        Logic::Iff(left, right) => is_deliberate(left) || is_deliberate(right),
    }
}

/// Whether it bears on the next state. An alarm that only checks or outputs read may well watch for a state
/// outside its bounds.
fn matters(model: &Model, variable: Variable) -> bool {
    let mut operands = Vec::new();
    for state in model.variables_with(Role::State) {
        model.for_each_operand(state, &mut |operand| operands.push(operand));
    }
    model.role_of(variable) == Role::State || Cone::new(model, operands).contains(variable)
}

fn reason(model: &Model, cone: &Cone) -> String {
    let bounded = cone.sources(model).filter_map(|source| match source {
        Variable::Real(id) => Some(format!("{} in {}", model[id].name, interval(model[id].bounds.as_ref()?))),
        Variable::Bool(_) => None,
    });
    match bounded.collect::<Vec<_>>().join(", ") {
        bounds if bounds.is_empty() => "this follows from the definitions alone".to_owned(),
        bounds => format!("this follows from the definitions, with {bounds}"),
    }
}
