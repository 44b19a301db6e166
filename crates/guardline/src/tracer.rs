//! From the simulator's runs to the traces of reports.

mod doubles;

use std::collections::HashSet;

use guardline_model::number::{parse_f64, to_f64};
use guardline_model::{self as model, Check, Logic, Model, Rational, Role, Run, RunStep, Stage, Variable};

use crate::text::Text;
use crate::{Block, ByName, ExactValue, Trace, TraceStep, Value};

pub struct Tracer<'a> {
    text: &'a Text,
    model: &'a Model,
    /// Every condition that a replay has to agree on, beside the model's own Booleans and bounds.
    conditions: Vec<&'a Logic>,
    /// How many entries have inputs. A simulation may give none for its last.
    pub entries_with_inputs: usize,
}

impl<'a> Tracer<'a> {
    pub fn of_system(text: &'a Text, model: &'a Model) -> Self {
        let conditions = model.musts.iter().map(|must| &must.condition).collect();
        Self { text, model, conditions, entries_with_inputs: usize::MAX }
    }

    pub fn of_check(text: &'a Text, check: &'a Check) -> Self {
        let mut tracer = Self::of_system(text, &check.model);
        tracer.conditions.extend(check.inputs.iter().map(|line| &line.condition));
        tracer.conditions.extend(check.properties.iter().map(|property| &property.condition));
        tracer
    }

    /// The trace, with its exact twin where doubles would not replay it.
    pub fn trace(&self, run: &Run, block: Option<model::Block>) -> Trace {
        let mut trace = self.rounded(run, block);
        if !doubles::replay(self.model, &self.conditions, run) {
            let fraction = |value: &Rational| format!("{}/{}", value.numerator(), value.denominator());
            trace.exact =
                Some(Box::new(self.spelt(run, |v| ExactValue::Real(fraction(v)), ExactValue::Bool)));
        }
        trace
    }

    /// The trace in doubles alone.
    pub fn rounded(&self, run: &Run, block: Option<model::Block>) -> Trace {
        let block = block.zip(run.steps().last()).map(|(block, last)| self.explain(block, last));
        Trace { block, ..self.spelt(run, |value| Value::Real(to_f64(value)), Value::Bool) }
    }

    pub fn explain(&self, block: model::Block, step: &RunStep) -> Block {
        let (reason, span) = match block {
            model::Block::Bounds(id) => (self.out_of_bounds(id, &step.values[id]), self.model[id].span),
            model::Block::Must(span) if self.model.bools.iter().any(|b| b.item == Some(span)) => {
                (format!("it falls into the epsilon gap of `{}`", self.text.quote(span, 0)), span)
            }
            model::Block::Must(span) => (format!("MUST `{}` is not met", self.text.quote(span, 0)), span),
            model::Block::Inputs(span) => (format!("INPUTS `{}` is not met", self.text.quote(span, 1)), span),
            model::Block::Loop(member) => (
                format!("the loop of definitions through `{}` has no solution", self.model.name_of(member)),
                declaration_of(self.model, member),
            ),
        };
        Block { reason, place: self.text.place(span) }
    }

    fn out_of_bounds(&self, id: model::RealId, value: &Rational) -> String {
        let variable = &self.model[id];
        let bounds = variable.bounds.as_ref().expect("only a bounded variable can leave its bounds");
        let [value, low, high] = [value, &bounds.low, &bounds.high].map(|number| Value::Real(to_f64(number)));
        let short = format!("{value:.6}");
        let looks_inside =
            parse_f64(&short).is_some_and(|short| (low.as_f64()..=high.as_f64()).contains(&short));
        let value = if looks_inside { value.to_string() } else { short };
        format!("`{}` = {value} is outside its bounds [{low}, {high}]", variable.name)
    }

    fn spelt<V>(&self, run: &Run, real: impl Fn(&Rational) -> V, boolean: impl Fn(bool) -> V) -> Trace<V> {
        let model = self.model;
        let values = |step: &RunStep, variables: &mut dyn Iterator<Item = Variable>| -> ByName<V> {
            let value = |variable| match variable {
                Variable::Real(id) => real(&step.values[id]),
                Variable::Bool(id) => boolean(step.values[id]),
            };
            variables.map(|variable| (model.name_of(variable), value(variable))).collect()
        };
        let driven = driven_by_inputs(model);
        let entry = |(number, step): (usize, &RunStep)| {
            let has_inputs = number < self.entries_with_inputs;
            let has_meaning =
                |output: &Variable| has_inputs && step.refusal.is_none() || !driven.contains(output);
            TraceStep {
                step: number,
                time: None,
                location: None,
                states: values(step, &mut model.variables_with(Role::State)),
                inputs: values(step, &mut inputs_of(model).filter(|_| has_inputs)),
                outputs: values(step, &mut model.variables_with(Role::Output).filter(has_meaning)),
            }
        };
        let start = run.steps().first();
        let mut parameters =
            start.map(|s| values(s, &mut model.variables_with(Role::Varied))).unwrap_or_default();
        for parameter in model.parameters.iter().filter(|parameter| parameter.overridden) {
            let value =
                if parameter.is_bool { boolean(!parameter.value.is_zero()) } else { real(&parameter.value) };
            parameters.insert(&parameter.name, value);
        }
        Trace {
            parameters,
            steps: run.steps().iter().enumerate().map(entry).collect(),
            block: None,
            repeats_from: None,
            exact: None,
        }
    }
}

/// What a run chooses at each step.
pub fn inputs_of(model: &Model) -> impl Iterator<Item = Variable> + '_ {
    model.variables_with(Role::Input).chain(model.variables_with(Role::Free))
}

pub fn declaration_of(model: &Model, variable: Variable) -> guardline_syntax::Span {
    match variable {
        Variable::Real(id) => model[id].span,
        Variable::Bool(id) => model[id].span,
    }
}

/// The variables whose value at a step depends on what is chosen at that step.
pub fn driven_by_inputs(model: &Model) -> HashSet<Variable> {
    let mut driven: HashSet<Variable> = inputs_of(model).collect();
    for stage in &model.order {
        match stage {
            Stage::Loop(members) => driven.extend(members),
            Stage::Single(variable) => {
                let mut reads_one = false;
                model.for_each_operand(*variable, &mut |operand| reads_one |= driven.contains(&operand));
                driven.extend(reads_one.then_some(*variable));
            }
        }
    }
    driven
}
