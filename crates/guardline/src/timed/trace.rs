//! From the runs of an automaton to the traces of reports.

use guardline_flow::{End, Run, Sample};
use guardline_model::automaton::Automaton;
use guardline_model::number::to_f64;
use guardline_model::{Model, Role};

use crate::text::Text;
use crate::{Block, ByName, Trace, TraceStep, Value};

pub fn trace(text: &Text, automaton: &Automaton, run: &Run) -> Trace {
    let model = &automaton.model;
    let entry = |sample: &Sample| TraceStep {
        step: 0,
        time: Some(sample.time),
        location: Some(automaton.locations[sample.location].name.clone()),
        states: named(model, Role::State, &sample.states),
        inputs: named(model, Role::Input, &sample.inputs),
        outputs: ByName::default(),
    };
    let varied = &run.samples[0].states[model.reals_with(Role::State).count()..];
    let mut parameters = named(model, Role::Varied, varied);
    for parameter in model.parameters.iter().filter(|parameter| parameter.overridden) {
        let value = match parameter.is_bool {
            true => Value::Bool(!parameter.value.is_zero()),
            false => Value::Real(to_f64(&parameter.value)),
        };
        parameters.insert(&parameter.name, value);
    }
    let cause = run.cause(automaton).filter(|_| matches!(run.end, End::Blocked { .. }));
    Trace {
        parameters,
        steps: run.samples.iter().map(entry).collect(),
        block: cause.map(|(reason, span)| Block { reason, place: text.place(span) }),
        repeats_from: None,
        exact: None,
    }
}

fn named(model: &Model, role: Role, values: &[f64]) -> ByName<Value> {
    model
        .reals_with(role)
        .zip(values)
        .map(|(id, value)| (model[id].name.as_str(), Value::Real(*value)))
        .collect()
}
