//! A run of an automaton, with the location, the transition and the conditions at each of its samples.
//!
//! Its experiment gives each input as entries `time:value`, and has the further names that are listed here.

use guardline_flow::{Run, Scenario, simulate};
use guardline_model::automaton::{Automaton, Claim, Location, Transition, Trigger};
use guardline_model::number::{from_f64, parse_f64, to_f64};
use guardline_model::{BoolId, Logic, Model, RealId, Role, Valuation, Variable};
use guardline_syntax::{Span, parse};

use super::run::is_inside;
use super::start::{CARRIED, InitialSet};
use super::{
    Branch, Condition, Experiment, Refusal, RunStudy, Subject, Survey, declaration, in_sentences, named,
};
use crate::budget::EngineBudget;
use crate::internal::Until;
use crate::text::Text;
use crate::timed::Blocks;
use crate::timed::trace::trace;
use crate::{Budget, Check, Diagnostic, Trace, TraceStep, Value, literal, names};

/// In the start: the name of the location.
pub const LOCATION: &str = "(location)";
/// In the start: the time at which the run ends.
pub const UNTIL: &str = "(until)";
/// Among the inputs: the `MAY` transitions that are taken, each as its position among the branches.
pub const SWITCHES: &str = "(switches)";

/// The length of a simulation where no horizon gives one.
const DEFAULT_TIME: f64 = 10.0;
/// A longer run is thinned out to about this many samples, and cut off at twice as many.
const MOST_SAMPLES: usize = 2000;

/// The setting of a run.
struct Stage<'a> {
    automaton: &'a Automaton,
    /// The states, and then the varied parameters.
    carried: Vec<RealId>,
    inputs: Vec<RealId>,
    /// Each transition after its location and its position there. As branches they follow the locations.
    transitions: Vec<(usize, usize, &'a Transition)>,
    notes: Vec<String>,
}

impl Survey {
    pub(super) fn timed_study(
        &self,
        blocks: &Blocks,
        check: Option<&str>,
        subject: &Subject,
        axes: &[Option<String>; 2],
        budget: &dyn Budget,
    ) -> Result<RunStudy, Refusal> {
        let (text, engine) = (&*self.program.text, &EngineBudget(budget));
        let prepared = check.map(|name| self.program.check(name, budget)).transpose()?;
        let prepared = prepared.as_ref().and_then(Check::continuous);
        let check = prepared.map(|prepared| prepared.analysis.check());
        let (automaton, init, horizon) = match (check, blocks.controls.first()) {
            (Some(check), _) => (&check.automaton, &check.init.condition, check.horizon.as_ref()),
            (None, Some(control)) => (&control.automaton, &control.init.condition, Some(&control.horizon)),
            (None, None) => (blocks.any_automaton()?, &Logic::Constant(true), None),
        };
        let (model, mut stage) = (&automaton.model, Stage::new(automaton));
        let initial_set = InitialSet::new(model, init, engine)?.in_locations();
        let mut start = initial_set.middle(engine)?;
        let (trace, until) = match subject {
            Subject::Found(trace) => ((**trace).clone(), horizon.map_or(DEFAULT_TIME, to_f64)),
            Subject::Simulated(experiment) => {
                let scenario = stage.scenario(experiment, &mut start, horizon.map_or(DEFAULT_TIME, to_f64));
                let run = stage.thinned(simulate(automaton, &scenario, engine));
                let trace = trace(text, automaton, &run);
                if let Some((cause, _)) = run.cause(automaton).filter(|_| trace.block.is_none()) {
                    stage
                        .notes
                        .push(format!("The simulation ends at {}: {cause}.", Until::Time(run.last().time)));
                }
                (trace, scenario.until)
            }
        };
        let samples: Vec<_> = trace.steps.iter().map(|step| stage.sample(&trace, step)).collect();
        if let (Subject::Found(_), Some((_, first))) = (subject, samples.first()) {
            start.clone_from(first);
        }
        let taken: Vec<Option<usize>> =
            (0..samples.len()).map(|at| stage.taken(&trace, &samples, at)).collect();
        let judged = trace
            .steps
            .iter()
            .take_while(|step| horizon.is_none_or(|end| step.time <= Some(to_f64(end))))
            .count();
        let mut conditions = Vec::new();
        let outlines = prepared.iter().flat_map(|prepared| &prepared.outline.properties);
        for (property, outline) in check.iter().flat_map(|check| &check.properties).zip(outlines) {
            if let Claim::Instants(_, condition) = &property.claim {
                let met =
                    samples[..judged.max(1)].iter().map(|(_, values)| values.satisfies(condition)).collect();
                conditions.push(Condition { name: outline.name.clone(), kind: outline.kind, met });
            }
        }
        let mut notes = std::mem::take(&mut stage.notes);
        notes.push(
            "The run is integrated in floating point, and conditions are read at its samples only."
                .to_owned(),
        );
        let declare = |id: &RealId| declaration(model, Variable::Real(*id));
        Ok(RunStudy {
            experiment: stage.repeating(&trace, &taken, until),
            starts: stage.carried.iter().map(declare).collect(),
            inputs: stage.inputs.iter().map(declare).collect(),
            starts_inside: is_inside(model, init, &start),
            start_chart: initial_set.chart_or_note(&start, axes, &mut notes, engine),
            branches: stage.branches(text),
            active: samples
                .iter()
                .zip(&taken)
                .map(|(sample, taken)| [sample.0].into_iter().chain(*taken).collect())
                .collect(),
            open: samples.iter().map(|sample| stage.open(sample)).collect(),
            trace,
            conditions,
            notes,
        })
    }
}

/// A location, and the values of all variables.
type Sample = (usize, Valuation);

impl<'a> Stage<'a> {
    fn new(automaton: &'a Automaton) -> Self {
        let (model, mut transitions) = (&automaton.model, Vec::new());
        for (from, location) in automaton.locations.iter().enumerate() {
            transitions.extend(location.transitions.iter().enumerate().map(|(at, it)| (from, at, it)));
        }
        let carried = CARRIED.iter().flat_map(|role| model.reals_with(*role)).collect();
        Self {
            automaton,
            carried,
            inputs: model.reals_with(Role::Input).collect(),
            transitions,
            notes: Vec::new(),
        }
    }

    fn location(&self, name: &str) -> Option<usize> {
        self.automaton.locations.iter().position(|location| location.name == name)
    }

    fn read(&mut self, name: &str, text: &str) -> Option<guardline_model::Rational> {
        let value = literal::real(text.trim()).and_then(|value| match to_f64(&value).is_finite() {
            true => Ok(value),
            false => Err(Diagnostic::error(format!("{} is too large", names::quoted(text)))),
        });
        let complaint =
            |why| format!("Bad value for `{name}`. {} A default is used in its place.", in_sentences(&why));
        value.map_err(|why| self.notes.push(complaint(why))).ok()
    }

    /// Whatever the experiment leaves out is as in `start`, which takes on the rest.
    fn scenario(&mut self, experiment: &Experiment, start: &mut Valuation, until: f64) -> Scenario {
        let (model, mut scenario) = (&self.automaton.model, Scenario::default());
        for id in self.carried.clone() {
            if let Some(value) =
                named(&experiment.start, &model[id].name).and_then(|text| self.read(&model[id].name, text))
            {
                start[id] = value;
            }
            scenario.states.push(to_f64(&start[id]));
        }
        let chosen = named(&experiment.start, LOCATION).and_then(|name| self.location(name));
        scenario.location = chosen.or(model.bool_ids().position(|id| start[id])).unwrap_or(0);
        model.bool_ids().for_each(|id| start[id] = id.0 == scenario.location);
        let given = named(&experiment.start, UNTIL).and_then(|text| self.read("until", text));
        scenario.until = given.map_or(until, |until| to_f64(&until).max(0.0));

        let mut changes = Vec::new();
        for (at, name) in
            self.inputs.clone().iter().map(|id| model[*id].name.as_str()).chain([SWITCHES]).enumerate()
        {
            for (time, text) in
                named(&experiment.inputs, name).into_iter().flatten().filter_map(|entry| timed_entry(entry))
            {
                if let Some(value) = self.read(name, text) {
                    changes.insert(
                        changes.partition_point(|(earlier, _, _)| *earlier <= time),
                        (time, at, to_f64(&value)),
                    );
                }
            }
        }
        let bounds = |id: &RealId| declaration(model, Variable::Real(*id)).bounds.unwrap_or_default();
        let bounds: Vec<[f64; 2]> = self.inputs.iter().map(bounds).collect();
        let mut values: Vec<f64> = bounds.iter().map(|[low, high]| low.midpoint(*high)).collect();
        for (time, at, value) in changes {
            let Some([low, high]) = bounds.get(at) else {
                let transition =
                    self.transitions.get((value as usize).wrapping_sub(self.automaton.locations.len()));
                scenario.switches.extend(transition.map(|transition| (time, transition.1)));
                continue;
            };
            values[at] = value.max(*low).min(*high);
            self.notes.extend(
                (values[at] != value)
                    .then(|| format!("`{}` is kept within its bounds.", model[self.inputs[at]].name)),
            );
            scenario.inputs.push((time, values.clone()));
        }
        self.notes.dedup();
        scenario
    }

    /// Both sides of each jump stay, and so does each change of an input.
    fn thinned(&mut self, mut run: Run) -> Run {
        let (stride, all) = (run.samples.len().div_ceil(MOST_SAMPLES), std::mem::take(&mut run.samples));
        let is_kept = |at: &usize| {
            let is_turn =
                |at: usize| all.get(at).is_none_or(|it| it.is_entry || it.inputs != all[at - 1].inputs);
            at.is_multiple_of(stride) || is_turn(*at) || is_turn(at + 1)
        };
        run.samples = (0..all.len()).filter(is_kept).map(|at| all[at].clone()).collect();
        self.notes.extend((stride > 1).then(|| format!("One sample in {stride} is shown.")));
        if run.samples.len() > 2 * MOST_SAMPLES {
            run.samples.truncate(2 * MOST_SAMPLES);
            run.end = guardline_flow::End::TooLong;
        }
        run
    }

    fn sample(&self, trace: &Trace, step: &TraceStep) -> Sample {
        let model: &Model = &self.automaton.model;
        let location = step.location.as_deref().and_then(|name| self.location(name)).unwrap_or(0);
        let mut values = Valuation::zero(model);
        values[BoolId(location)] = true;
        for id in model.real_ids() {
            let value = step
                .get(&model[id].name)
                .or(trace.parameters.get(&model[id].name))
                .map(|value| value.as_f64());
            values[id] = if model[id].role == Role::Step { step.time } else { value }
                .and_then(from_f64)
                .unwrap_or_default();
        }
        (location, values)
    }

    /// The branch of the jump that follows a sample. A trace does not name it, so it is the one that fits best.
    fn taken(&self, trace: &Trace, samples: &[Sample], at: usize) -> Option<usize> {
        let (now, next) = (&trace.steps[at], trace.steps.get(at + 1)?);
        if now.time != next.time || (&now.location, &now.states) == (&next.location, &next.states) {
            return None;
        }
        let ((from, before), (to, after)) = (&samples[at], &samples[at + 1]);
        let mut best = (f64::INFINITY, None);
        for (number, (.., transition)) in
            self.transitions.iter().enumerate().filter(|(_, it)| (it.0, it.2.target) == (*from, *to))
        {
            let mut misfit: f64 =
                transition.guard.iter().map(|row| to_f64(&before.value(&row.expression)).max(0.0)).sum();
            for id in &self.carried {
                let reset = transition.resets.iter().find(|reset| reset.0 == *id);
                misfit += to_f64(
                    &(reset.map_or_else(|| before[*id].clone(), |reset| before.value(&reset.1))
                        - &after[*id]),
                )
                .abs();
            }
            if misfit < best.0 {
                best = (misfit, Some(self.automaton.locations.len() + number));
            }
        }
        best.1
    }

    /// The branches of the `MAY` transitions whose guards are true.
    fn open(&self, (location, values): &Sample) -> Vec<usize> {
        let is_open = |(from, _, transition): &(usize, usize, &Transition)| {
            from == location
                && transition.trigger == Trigger::May
                && transition.guard.iter().all(|row| values.meets(row))
        };
        (0..self.transitions.len())
            .filter(|at| is_open(&self.transitions[*at]))
            .map(|at| self.automaton.locations.len() + at)
            .collect()
    }

    /// A location is lit from its keyword to the end of its flows.
    fn branches(&self, text: &Text) -> Vec<Branch> {
        let written = parse(&text.0).tree.system.map(|system| system.locations).unwrap_or_default();
        let (locations, mut branches) = (&self.automaton.locations, Vec::new());
        for (Location { name, span, flows, .. }, written) in locations.iter().zip(&written) {
            let end = flows.last().map_or(span.end, |flow| flow.span.end);
            branches.push(Branch {
                name: name.clone(),
                keyword: None,
                place: text.place(Span { end, ..written.span }),
            });
        }
        for (.., Transition { trigger, target, span, .. }) in &self.transitions {
            let name = format!(
                "{} to {}",
                if *trigger == Trigger::May { "MAY" } else { "WHEN" },
                locations[*target].name
            );
            branches.push(Branch { name, keyword: None, place: text.place(*span) });
        }
        branches
    }

    /// The experiment that gives this run again.
    fn repeating(&self, trace: &Trace, taken: &[Option<usize>], until: f64) -> Experiment {
        let (model, mut experiment) = (&self.automaton.model, Experiment::default());
        let Some(first) = trace.steps.first() else { return experiment };
        for name in self.carried.iter().map(|id| &model[*id].name) {
            experiment.start.extend(
                first.get(name).or(trace.parameters.get(name)).map(|value| (name.clone(), value.to_string())),
            );
        }
        experiment.start.push((LOCATION.to_owned(), first.location.clone().unwrap_or_default()));
        experiment.start.push((UNTIL.to_owned(), Value::Real(until).to_string()));
        for (at, name) in self.inputs.iter().map(|id| model[*id].name.as_str()).chain([SWITCHES]).enumerate()
        {
            let (mut entries, mut held) = (Vec::new(), None);
            for (step, taken) in trace.steps.iter().zip(taken) {
                let change = match at < self.inputs.len() {
                    true => {
                        step.inputs.get(name).copied().filter(|value| held.replace(*value) != Some(*value))
                    }
                    false => taken
                        .filter(|branch| {
                            self.transitions[branch - self.automaton.locations.len()].2.trigger
                                == Trigger::May
                        })
                        .map(|branch| Value::Real(branch as f64)),
                };
                entries.extend(
                    change.map(|value| format!("{}:{value}", Value::Real(step.time.unwrap_or_default()))),
                );
            }
            experiment.inputs.push((name.to_owned(), entries));
        }
        experiment
    }
}

/// The time and the value of an entry.
pub fn timed_entry(entry: &str) -> Option<(f64, &str)> {
    let (time, value) = entry.split_once(':')?;
    Some((parse_f64(time).filter(|time| time.is_finite())?, value))
}
