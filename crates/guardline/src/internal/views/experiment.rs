//! A run from a start and inputs that the user gives, under a check's `SET` and `INPUTS`.

use guardline_model::number::format_exact;
use guardline_model::symbolic::{Forms, choose_allowed};
use guardline_model::{Constraint, Model, Rational, Role, Run, RunStep, Valuation, Variable};
use guardline_reach::Limit;
use guardline_solve::Budget;
use serde::{Deserialize, Serialize};

use super::start::CARRIED;
use super::{Typed, in_sentences, named};
use crate::Trace;
use crate::simulation::{Given, Precision};
use crate::tracer::inputs_of;

pub const MOST_STEPS: usize = 1000;

/// Values are as typed. Whatever is left out gets a default.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Experiment {
    /// The states at step 0, and the varied parameters.
    pub start: Typed,
    /// Each input from step 0 on. Its last value is held.
    pub inputs: Vec<(String, Vec<String>)>,
    pub steps: Option<usize>,
}

/// A run, and what the user should know of how it was made.
pub struct Performed {
    pub run: Run,
    pub notes: Vec<String>,
}

impl Experiment {
    /// The one that gives this run again.
    pub(super) fn repeating<V: ToString>(trace: &Trace<V>) -> Self {
        let first = trace.steps.iter().take(1);
        let start = first.clone().flat_map(|step| step.states.iter()).chain(trace.parameters.iter());
        let along = |name: &str| {
            trace.steps.iter().map_while(|step| step.inputs.get(name)).map(V::to_string).collect()
        };
        Self {
            start: start.map(|(name, value)| (name.to_owned(), value.to_string())).collect(),
            inputs: first
                .flat_map(|step| step.inputs.names())
                .map(|name| (name.to_owned(), along(name)))
                .collect(),
            steps: Some(trace.steps.len().saturating_sub(1)),
        }
    }

    /// The exact start and inputs of a run.
    pub(super) fn of(model: &Model, run: &Run) -> Self {
        let text = |step: &RunStep, variable| match variable {
            Variable::Real(id) => format_exact(&step.values[id]),
            Variable::Bool(id) => u8::from(step.values[id]).to_string(),
        };
        let name = |variable| model.name_of(variable).to_owned();
        let along = |input| run.steps().iter().map(|step| text(step, input)).collect();
        Self {
            start: carried(model).map(|state| (name(state), text(&run.steps()[0], state))).collect(),
            inputs: inputs_of(model).map(|input| (name(input), along(input))).collect(),
            steps: None,
        }
    }

    /// Runs steps 0 to `last`, from `start` where this gives no value. The run has at least its first step.
    ///
    /// An input that is given stays, even if it blocks the run. The others, and free auxiliaries, give way to
    /// values that are allowed.
    pub(super) fn perform(
        &self,
        (model, constraints): (&Model, &[Constraint]),
        mut start: Valuation,
        last: usize,
        budget: &dyn Budget,
    ) -> Performed {
        let mut notes = Vec::new();
        let mut read = |variable, text: &String| {
            let given = Given::parse(model, variable, text.trim());
            given.map_err(|why| notes.push(in_sentences(&why) + " A default is used in its place.")).ok()
        };
        for state in carried(model) {
            let given = named(&self.start, model.name_of(state)).and_then(|text| read(state, text));
            given.inspect(|given| given.put(&mut start));
        }
        let mut schedule = |input| {
            let texts = named(&self.inputs, model.name_of(input)).into_iter().flatten().take(last + 1);
            texts.map(|text| read(input, text)).collect()
        };
        let schedules: Vec<Vec<Option<Given>>> = inputs_of(model).map(&mut schedule).collect();

        let (mut forms, mut precision, mut limit) = (Forms::default(), Precision::default(), None);
        let run = Run::simulate(model, constraints, &start, last, |step, values| {
            rest_inputs(model, values);
            let given = schedules.iter().filter_map(|values| values.get(step).or(values.last())?.as_ref());
            given.clone().for_each(|given| given.put(values));
            let is_fixed = |variable| {
                model.role_of(variable) == Role::Input
                    && given.clone().any(|given| given.variable() == variable)
            };
            let mut advance = || {
                precision.limit(model, step, values)?;
                let is_refused = RunStep::judge(model, constraints, values.clone()).refusal.is_some();
                let chosen = match is_refused {
                    true => {
                        choose_allowed(model, constraints, values, is_fixed, (&mut forms, budget)).map(drop)
                    }
                    false => budget.check(),
                };
                chosen.map_err(|stop| Limit::from(stop).to_string())
            };
            limit = limit.take().or_else(|| advance().err());
            step == 0 || limit.is_none()
        });
        notes.dedup();
        notes.extend(precision.note().as_ref().map(in_sentences));
        notes.extend(
            limit.map(|limit| format!("The simulation ends at step {}: {limit}.", run.steps().len() - 1)),
        );
        Performed { run, notes }
    }
}

pub fn carried(model: &Model) -> impl Iterator<Item = Variable> + '_ {
    CARRIED.iter().flat_map(|role| model.variables_with(*role))
}

/// Each Boolean input false, and each real one in the middle of its bounds.
fn rest_inputs(model: &Model, values: &mut Valuation) {
    for input in inputs_of(model) {
        match input {
            Variable::Real(id) => {
                let middle =
                    model[id].bounds.as_ref().map(|bounds| (&bounds.low + &bounds.high) / Rational::from(2));
                values[id] = middle.unwrap_or_default();
            }
            Variable::Bool(id) => values[id] = false,
        }
    }
}
