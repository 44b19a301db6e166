//! One run, with what is active and which conditions are met at each of its steps.

use std::collections::HashSet;

use guardline_model::symbolic::declared_bounds;
use guardline_model::{self as model, Logic, Model, Role, Run, RunStep, Stage, Valuation, Variable};
use guardline_plot::{Scene, Signal};
use serde::{Deserialize, Serialize};

use super::branches::Branches;
use super::experiment::{MOST_STEPS, Performed, carried};
use super::start::{CARRIED, InitialSet};
use super::{Branch, Experiment, Refusal, StartChart, Survey, declaration};
use crate::budget::EngineBudget;
use crate::internal::run_scene;
use crate::tracer::{Tracer, driven_by_inputs, inputs_of};
use crate::{Budget, Check, Declaration, PropertyKind, Trace};

/// The length of a simulation where no horizon gives one.
const DEFAULT_STEPS: usize = 50;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Subject {
    /// A run that the verifier found.
    Found(Box<Trace>),
    Simulated(Experiment),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RunStudy {
    pub trace: Trace,
    /// Its exact start and inputs.
    pub experiment: Experiment,
    /// The states, and then the varied parameters.
    pub starts: Vec<Declaration>,
    pub inputs: Vec<Declaration>,
    /// Whether it starts within the declared bounds, and in `INIT` if there is a check.
    pub starts_inside: bool,
    pub start_chart: Option<StartChart>,
    pub branches: Vec<Branch>,
    /// For each step, the positions of the active branches. It ends where they are not known.
    pub active: Vec<Vec<usize>>,
    /// For each sample of an automaton's run, the positions of the branches that are open `MAY` transitions.
    pub open: Vec<Vec<usize>>,
    pub conditions: Vec<Condition>,
    pub notes: Vec<String>,
}

/// The condition of a property along a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Condition {
    pub name: String,
    pub kind: PropertyKind,
    /// From step 0 to the last that is judged.
    pub met: Vec<bool>,
}

impl Survey {
    /// A run under a check, or else of the bare system, with the initial set drawn on `axes`.
    pub fn study(
        &self,
        check: Option<&str>,
        subject: &Subject,
        axes: &[Option<String>; 2],
        budget: &dyn Budget,
    ) -> Result<RunStudy, Refusal> {
        if let Some(blocks) = self.program.blocks() {
            return self.timed_study(blocks, check, subject, axes, budget);
        }
        let (text, engine) = (&*self.program.text, &EngineBudget(budget));
        let prepared = check.map(|name| self.program.check(name, budget)).transpose()?;
        let prepared = prepared.as_ref().map(Check::discrete).transpose()?;
        let check = prepared.as_ref().map(|prepared| prepared.analysis.check());
        let model = check.map_or_else(|| self.program.system(), |check| Ok(&check.model))?;
        let init = check.map_or(&Logic::Constant(true), |check| &check.init.condition);
        let tracer =
            check.map_or_else(|| Tracer::of_system(text, model), |check| Tracer::of_check(text, check));
        let horizon = prepared.as_ref().and_then(|prepared| prepared.outline.horizon);

        let initial_set = InitialSet::new(model, init, engine)?;
        let (experiment, last) = plan(subject, horizon);
        let constraints = check.map_or(&[][..], |check| &check.inputs);
        let Performed { run, mut notes } =
            experiment.perform((model, constraints), initial_set.middle(engine)?, last, engine);
        let (trace, known) = trace_of(subject, &tracer, &run, last);
        notes.extend(remarks(model, subject, known < trace.steps.len(), horizon.filter(|end| *end < last)));

        let (steps, start) = (&run.steps()[..known], &run.steps()[0].values);
        let (branches, driven) = (Branches::new(text, model), driven_by_inputs(model));
        // A trace leaves out the members of loops, so its replay may have solved one in another way.
        let is_doubtful = matches!(subject, Subject::Found(_)) && has_loop(model);
        let judged = &steps[..known.min(horizon.map_or(known, |end| end.saturating_add(1)))];
        let properties =
            prepared.iter().flat_map(|it| it.analysis.check().properties.iter().zip(&it.outline.properties));
        let conditions = properties.map(|(property, outline)| Condition {
            name: outline.name.clone(),
            kind: outline.kind,
            met: truths(property, judged, &driven, is_doubtful),
        });
        Ok(RunStudy {
            trace,
            experiment: Experiment::of(model, &run),
            starts: carried(model).map(|variable| declaration(model, variable)).collect(),
            inputs: inputs_of(model).map(|variable| declaration(model, variable)).collect(),
            starts_inside: is_inside(model, init, start),
            start_chart: initial_set.chart_or_note(start, axes, &mut notes, engine),
            open: Vec::new(),
            active: steps.iter().map(|step| branches.active(step, &driven)).collect(),
            branches: branches.into_list(),
            conditions: conditions.filter(|condition| !condition.met.is_empty()).collect(),
            notes,
        })
    }
}

impl RunStudy {
    /// Curves, over a timing diagram of the Booleans and of the properties' conditions.
    pub fn scene(&self) -> Scene {
        let mut scene = run_scene(&self.trace);
        if let Scene::Timeline(timeline) = &mut scene {
            let signal =
                |found: &Condition| Signal { name: format!("{}?", found.name), values: found.met.clone() };
            timeline.signals.extend(self.conditions.iter().map(signal));
        }
        scene
    }
}

/// What to perform, and its last step.
fn plan(subject: &Subject, horizon: Option<usize>) -> (Experiment, usize) {
    match subject {
        Subject::Found(trace) => {
            let exact = trace.exact.as_deref().map(Experiment::repeating);
            (exact.unwrap_or_else(|| Experiment::repeating(trace)), trace.steps.len().saturating_sub(1))
        }
        Subject::Simulated(experiment) => {
            let given = experiment.inputs.iter().map(|(_, values)| values.len().saturating_sub(1));
            let default = given.fold(horizon.unwrap_or(DEFAULT_STEPS), usize::max);
            (experiment.clone(), experiment.steps.unwrap_or(default).min(MOST_STEPS))
        }
    }
}

/// The trace to show, and for how many of its steps `run` is known to be the same run.
fn trace_of(subject: &Subject, tracer: &Tracer, run: &Run, last: usize) -> (Trace, usize) {
    let steps = run.steps();
    let block = steps.last().and_then(RunStep::block).filter(|_| steps.len() <= last);
    let performed = tracer.rounded(run, block);
    let Subject::Found(found) = subject else { return (performed, steps.len()) };
    let parting = found.steps.iter().zip(&performed.steps).position(|(found, replayed)| found != replayed);
    // A step that leads to another state has taken other branches.
    let known = parting.map_or(steps.len().min(found.steps.len()), |at| at.saturating_sub(1));
    ((**found).clone(), known)
}

fn truths(
    property: &model::Property,
    steps: &[RunStep],
    driven: &HashSet<Variable>,
    is_doubtful: bool,
) -> Vec<bool> {
    let mut is_driven = false;
    property.condition.for_each_variable(&mut |variable| is_driven |= driven.contains(&variable));
    let judged = steps.iter().take_while(|step| !is_driven || step.refusal.is_none() && !is_doubtful);
    judged.map(|step| step.values.satisfies(&property.condition)).collect()
}

fn remarks(model: &Model, subject: &Subject, is_cut: bool, passed_horizon: Option<usize>) -> Vec<String> {
    let chooses = has_loop(model) || model.variables_with(Role::Free).next().is_some();
    let choice = match subject {
        Subject::Found(_) => {
            has_loop(model).then_some("Where a loop has several solutions, one of them is lit.")
        }
        Subject::Simulated(_) => chooses
            .then_some("Loops and free auxiliaries are solved for. Of several solutions, one is taken."),
    };
    let cut = is_cut.then_some("The branches of the later steps could not be worked out again.");
    let horizon = passed_horizon.map(|end| format!("The check judges no step after {end}."));
    choice.into_iter().chain(cut).map(str::to_owned).chain(horizon).collect()
}

fn has_loop(model: &Model) -> bool {
    model.order.iter().any(|stage| matches!(stage, Stage::Loop(_)))
}

pub(super) fn is_inside(model: &Model, init: &Logic, start: &Valuation) -> bool {
    start.satisfies(init) && declared_bounds(model, &CARRIED).iter().all(|row| start.meets(row))
}
