//! The proof of a `POSSIBLY`: one run, which the simulator replays.

use guardline_model::{Check, Horizon, Property, Rational, Role, RunStep, Valuation, Variable, successor};

use crate::claim::{bounds, reads_choices};
use crate::format::number;
use crate::{Flaw, carried, choices};

pub(crate) fn replay(
    check: &Check,
    property: &Property,
    start: &[String],
    steps: &[Vec<String>],
    stop: &dyn Fn() -> bool,
) -> Result<(), Flaw> {
    let model = &check.model;
    let mut values = Valuation::zero(model);
    assign(&mut values, carried(model).collect(), start)?;
    for (at, chosen) in steps.iter().enumerate() {
        if stop() {
            return Err(Flaw::Stopped);
        }
        model.reals_with(Role::Step).for_each(|clock| values[clock] = Rational::from(at));
        assign(&mut values, choices(model).collect(), chosen)?;
        let step = RunStep::judge(model, &check.inputs, values);
        let starts = || {
            step.values.satisfies(&check.init.condition)
                && step.values.satisfies(&bounds(model, &[Role::State, Role::Varied]))
        };
        if (at == 0 && !starts()) || matches!(check.horizon, Horizon::Steps(last) if at > last) {
            break;
        }
        if at + 1 == steps.len() {
            let is_judged = step.refusal.is_none() || !reads_choices(model, &property.condition);
            return if is_judged && step.values.satisfies(&property.condition) {
                Ok(())
            } else {
                Err(Flaw::NotARun)
            };
        }
        if step.block().is_some() {
            break;
        }
        values = successor(model, &step.values);
    }
    Err(Flaw::NotARun)
}

fn assign(values: &mut Valuation, variables: Vec<Variable>, texts: &[String]) -> Result<(), Flaw> {
    if variables.len() != texts.len() {
        return Err(Flaw::Malformed);
    }
    for (variable, text) in variables.into_iter().zip(texts) {
        match (variable, text.as_str()) {
            (Variable::Real(id), _) => values[id] = number(text)?,
            (Variable::Bool(id), "0" | "1") => values[id] = text == "1",
            (Variable::Bool(_), _) => return Err(Flaw::Malformed),
        }
    }
    Ok(())
}
