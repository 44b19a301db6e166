//! A start and the choices at each step, for the simulator to try.

use std::sync::Arc;

use guardline_model::symbolic::{Forms, choose_allowed};
use guardline_model::{BoolId, Bounds, Rational, RealId, Role, Run, RunStep, Stage, Valuation, Variable};
use guardline_solve::Stop;

use super::Path;
use crate::Limit;
use crate::cell::Edge;
use crate::system::System;
use crate::walker::Walker;

/// The work of replaying one variable for one step.
const WORK_OF_VALUE: u64 = 1000;

pub struct Plan {
    pub path: Arc<Path>,
    start: Valuation,
    steps: Vec<Choices>,
}

#[derive(Clone)]
struct Choices {
    reals: Vec<(RealId, Rational)>,
    bools: Vec<(BoolId, bool)>,
}

impl Plan {
    /// The plan along `path`, where `value` gives the variable behind a coordinate, which has these bounds.
    pub fn new(system: &System, path: &Arc<Path>, value: impl Fn(usize, &Bounds) -> Rational) -> Self {
        let Path { root, edges } = &**path;
        let mut start = root.start.region.point.clone();
        for (coordinate, (id, bounds)) in root.coordinates.iter().enumerate() {
            start[*id] = value(coordinate, bounds);
        }
        system.switches.iter().zip(root.mode.values()).for_each(|(id, on)| start[*id] = *on);
        let choices = |edge: &Edge| {
            let inputs = system.inputs.iter().zip(edge.first_input..);
            let bools = edge
                .region
                .decisions
                .choices
                .iter()
                .filter(|(id, _)| system.model()[*id].role != Role::State);
            Choices {
                reals: inputs.map(|((id, bounds), coordinate)| (*id, value(coordinate, bounds))).collect(),
                bools: bools.copied().collect(),
            }
        };
        Self { path: path.clone(), start, steps: edges.iter().map(choices).collect() }
    }

    pub fn truncated(&self, last: usize) -> Self {
        Self { path: self.path.clone(), start: self.start.clone(), steps: self.steps[..=last].to_vec() }
    }

    /// The simulator's run, if it starts in INIT and lasts as long as planned. Its last inputs are refused
    /// only if that state allows none.
    pub fn run(&self, walker: &mut Walker) -> Result<Option<Run>, Limit> {
        let (check, last) = (walker.system.check, self.steps.len() - 1);
        let model = &check.model;
        let (mut forms, mut outcome) = (Forms::default(), Ok(()));
        let run = Run::simulate(model, &check.inputs, &self.start, last, |step, values| {
            let work = WORK_OF_VALUE * (model.reals.len() + model.bools.len()) as u64;
            outcome = walker
                .spend(work)
                .and_then(|()| Ok(self.steps[step].apply(walker, &mut forms, values, step == last)?));
            outcome.is_ok()
        });
        outcome?;
        let first = &run.steps()[0];
        let in_range =
            |id: RealId| model[id].bounds.as_ref().is_none_or(|bounds| bounds.contains(&first.values[id]));
        let starts = first.values.satisfies(&check.init.condition)
            && first.escaped.is_none()
            && model.reals_with(Role::Varied).all(in_range);
        Ok((starts && run.steps().len() == self.steps.len()).then_some(run))
    }
}

impl Choices {
    /// Sets these choices, and finds allowed values for the rest. At the last step, any allowed inputs are
    /// better than these if they are refused.
    fn apply(
        &self,
        walker: &Walker,
        forms: &mut Forms,
        values: &mut Valuation,
        is_last: bool,
    ) -> Result<(), Stop> {
        let System { check, domain, .. } = walker.system;
        let model = &check.model;
        for (id, bounds) in &domain.inputs.ranges {
            values[*id] = value_at(bounds, &Rational::ZERO);
        }
        self.reals.iter().for_each(|(id, value)| values[*id] = value.clone());
        self.bools.iter().for_each(|(id, value)| values[*id] = *value);

        let has_loops = model.order.iter().any(|stage| matches!(stage, Stage::Loop(_)));
        let unconstrained = !has_loops && model.musts.is_empty() && check.inputs.is_empty();
        if unconstrained || RunStep::judge(model, &check.inputs, values.clone()).refusal.is_none() {
            return Ok(());
        }
        let planned = |variable| match variable {
            Variable::Real(id) => self.reals.iter().any(|(planned, _)| *planned == id),
            Variable::Bool(id) => self.bools.iter().any(|(planned, _)| *planned == id),
        };
        if !choose_allowed(model, &check.inputs, values, planned, (forms, walker.budget))? && is_last {
            choose_allowed(model, &check.inputs, values, |_| false, (forms, walker.budget))?;
        }
        Ok(())
    }
}

/// The value in `bounds` for a coordinate from -1 to 1.
pub fn value_at(bounds: &Bounds, coordinate: &Rational) -> Rational {
    (&bounds.low + &bounds.high + (&bounds.high - &bounds.low) * coordinate) / Rational::from(2)
}
