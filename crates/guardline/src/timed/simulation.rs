//! One run of an automaton from a given start.

mod start;

use guardline_flow::{End, Run, Sample, Scenario, brief, simulate};
use guardline_model::automaton::{Automaton, Trigger};
use guardline_model::number::to_f64;
use guardline_model::{RealId, Role};

use super::trace::trace;
use super::{Blocks, unknown_report};
use crate::budget::EngineBudget;
use crate::simulation::MOST_STEPS;
use crate::simulation::inputs::schedule::{self, Schedule};
use crate::text::Text;
use crate::{BadInput, Budget, Diagnostic, Simulation, SimulationReport, names};

/// For a source that has no horizon to go by.
const DEFAULT_TIME: f64 = 10.0;
/// A printed switch at the edge of its guard may be off by this part of its time.
const SLACK: f64 = 1e-7;

pub fn run(
    text: &Text,
    blocks: &Blocks,
    simulation: &Simulation,
    budget: &dyn Budget,
) -> Result<SimulationReport, BadInput> {
    let automaton = blocks.automaton.as_ref().map_err(BadInput::clone)?;
    let mut diagnostics = Vec::new();
    let (location, states) = start::read(text, automaton, &simulation.init, &mut diagnostics)?;
    let table = simulation.inputs.as_ref().map(|file| schedule::read(&automaton.model, file)).transpose()?;
    if table.is_none() {
        diagnostics.extend(no_inputs(text, automaton));
    }
    let Schedule { rows, transitions, remarks } = table.unwrap_or_default();
    diagnostics.extend(remarks);
    let until = end_of(blocks, simulation, rows.last().map(|(time, _)| *time))?;
    let grid = grid(simulation.steps, until)?;
    let inputs = with_breaks(automaton, rows, &grid);
    let scenario = Scenario { location, states, inputs, switches: Vec::new(), until };
    let mut driver = Driver { automaton, scenario, budget: &EngineBudget(budget) };

    if simulation.switches.is_empty() {
        for (time, from, to) in transitions.iter().filter(|(time, ..)| *time <= until) {
            diagnostics.extend(driver.repeat(*time, from, to));
        }
    }
    for (time, target) in &simulation.switches {
        driver.ask(*time, target)?;
    }
    let mut run = simulate(automaton, &driver.scenario, driver.budget);
    if !grid.is_empty() {
        thin(&mut run, &grid);
    }
    let trace = trace(text, automaton, &run);
    if let Some((cause, span)) = run.cause(automaton) {
        let verb = if trace.block.is_some() { "is blocked" } else { "ends" };
        let message = format!("the run {verb} at time {}: {cause}", brief(run.last().time));
        diagnostics.push(Diagnostic::warning(message).at(text.place(span)));
    }
    Ok(SimulationReport {
        blocked: trace.block.as_ref().map(ToString::to_string),
        unknown: run.failure(automaton).map(|why| unknown_report(text, &why)),
        trace,
        diagnostics,
    })
}

fn no_inputs(text: &Text, automaton: &Automaton) -> Option<Diagnostic> {
    let inputs = || automaton.model.reals_with(Role::Input).map(|id| &automaton.model[id]);
    let listed = names::list(inputs().map(|input| input.name.as_str()));
    let note = Diagnostic::note("with no table of inputs, each stays in the middle of its bounds");
    Some(
        note.at(text.place(inputs().next()?.span))
            .with_hint(format!("give a CSV file whose columns are `time` and {listed}")),
    )
}

fn end_of(blocks: &Blocks, simulation: &Simulation, last_row: Option<f64>) -> Result<f64, Diagnostic> {
    let horizons = blocks.checks.iter().filter_map(|check| check.horizon.as_ref());
    let horizon = horizons.chain(blocks.controls.iter().map(|control| &control.horizon)).next();
    let until = simulation.until.or(last_row.filter(|time| *time > 0.0)).or(horizon.map(to_f64));
    match until.unwrap_or(DEFAULT_TIME) {
        until if until >= 0.0 && until.is_finite() => Ok(until),
        _ => Err(Diagnostic::error("a run has to end at a finite time of 0 or more")),
    }
}

/// The times to report, where a number of steps is asked for.
fn grid(steps: Option<usize>, until: f64) -> Result<Vec<f64>, Diagnostic> {
    match steps {
        None => Ok(Vec::new()),
        Some(steps @ 1..=MOST_STEPS) => {
            Ok((0..steps).map(|step| until * step as f64 / steps as f64).chain([until]).collect())
        }
        Some(steps) => {
            Err(Diagnostic::error(format!("a run is split into 1 to {MOST_STEPS} steps, not {steps}")))
        }
    }
}

/// The same inputs, given again at each of these times, so that the run has a sample there.
fn with_breaks(automaton: &Automaton, rows: Vec<(f64, Vec<f64>)>, times: &[f64]) -> Vec<(f64, Vec<f64>)> {
    let middle = |id: RealId| {
        automaton.model[id].bounds.as_ref().map_or(0.0, |bounds| to_f64(&(&bounds.low + &bounds.high)) / 2.0)
    };
    let mut all = vec![(0.0, automaton.model.reals_with(Role::Input).map(middle).collect::<Vec<_>>())];
    let mut rows = rows.into_iter().peekable();
    for time in times {
        all.extend(std::iter::from_fn(|| rows.next_if(|(from, _)| from <= time)));
        all.push((*time, all[all.len() - 1].1.clone()));
    }
    all.extend(rows);
    all
}

/// Keeps the samples at these times, at each change of the inputs, and on both sides of each transition.
fn thin(run: &mut Run, times: &[f64]) {
    let samples = std::mem::take(&mut run.samples);
    let is_wanted = |(at, sample): &(usize, &Sample)| {
        sample.is_entry
            || samples.get(at + 1).is_none_or(|next| next.is_entry)
            || sample.inputs != samples[at - 1].inputs
            || times.binary_search_by(|time| time.total_cmp(&sample.time)).is_ok()
    };
    run.samples = samples.iter().enumerate().filter(is_wanted).map(|(_, sample)| sample.clone()).collect();
}

/// Turns switches to named locations into the transitions that the simulator takes.
struct Driver<'a> {
    automaton: &'a Automaton,
    scenario: Scenario,
    budget: &'a EngineBudget<'a>,
}

impl Driver<'_> {
    fn ask(&mut self, time: f64, target: &str) -> Result<(), Diagnostic> {
        let known = || self.automaton.locations.iter().map(|location| location.name.as_str());
        let Some(to) = known().position(|name| name == target) else {
            return Err(names::unknown("location", target, known()));
        };
        let previous = self.scenario.switches.last().map_or(0.0, |(time, _)| *time);
        if !(previous..=self.scenario.until).contains(&time) {
            let message =
                format!("the switch to `{target}` at time {time} is out of order or outside the run");
            return Err(Diagnostic::error(message)
                .with_hint(format!("give switches in order, from time 0 to {}", self.scenario.until)));
        }
        self.take(time, to).map_err(|location| {
            Diagnostic::error(format!("no MAY to `{target}` is open at time {time}"))
                .with_hint(format!("the run is then in `{}`", self.automaton.locations[location].name))
        })
    }

    /// Takes a transition of a printed run again, if it can have been a choice.
    fn repeat(&mut self, time: f64, from: &str, to: &str) -> Option<Diagnostic> {
        let locations = &self.automaton.locations;
        let [source, target] = [from, to].map(|name| locations.iter().position(|other| other.name == name));
        let (source, target) = source.zip(target)?;
        let is_choice = self.choices(source, target).next().is_some();
        let previous = self.scenario.switches.last().map_or(0.0, |(time, _)| *time);
        let mut times = [0.0, -SLACK, SLACK].into_iter().map(|slack| (time + slack * time).max(previous));
        let is_missed =
            is_choice && !times.any(|time| self.take(time, target).err().is_none_or(|at| at == target));
        is_missed
            .then(|| Diagnostic::warning(format!("the table's switch to `{to}` at time {time} is not open")))
    }

    /// The error is where the run is at that time. A run that ends before it has nothing to refuse.
    fn take(&mut self, time: f64, target: usize) -> Result<(), usize> {
        let mut trial = Scenario { until: time, ..self.scenario.clone() };
        let before = simulate(self.automaton, &trial, self.budget);
        let location = before.last().location;
        if before.last().time < time {
            return Ok(());
        }
        let opens = |index: &usize| {
            trial.switches = [&self.scenario.switches[..], &[(time, *index)]].concat();
            simulate(self.automaton, &trial, self.budget).end != End::Refused
        };
        let index = self.choices(location, target).find(opens).ok_or(location)?;
        self.scenario.switches.push((time, index));
        Ok(())
    }

    fn choices(&self, source: usize, target: usize) -> impl Iterator<Item = usize> {
        let transitions = self.automaton.locations[source].transitions.iter().enumerate();
        transitions
            .filter(move |(_, one)| one.trigger == Trigger::May && one.target == target)
            .map(|(at, _)| at)
    }
}
