//! Single runs, with adaptive steps and located events. They are close to the truth, and prove nothing.

mod integrator;
mod runner;

use guardline_model::RealId;
use guardline_model::automaton::Automaton;
use guardline_solve::Budget;
use guardline_syntax::Span;

use crate::Unknown;
use crate::field::Fault;
use crate::interval::Arithmetic;
use crate::plant::{Layout, Plant};
use crate::unknown::Meter;
pub use runner::{Halt, Moment, Runner};

const MOST_STEPS: usize = 200_000;
/// A run of many states takes fewer steps, so that its report fits in memory.
const MOST_VALUES: usize = 3_000_000;
/// A run has at least this many samples, so that it can be drawn.
pub const LEAST_SAMPLES: f64 = 100.0;

/// A start, and what is chosen along the way.
#[derive(Clone, Debug, Default)]
pub struct Scenario {
    pub location: usize,
    /// The states, then the varied parameters.
    pub states: Vec<f64>,
    /// In order of time. Each holds until the next, and before the first every input is in the middle of its bounds.
    pub inputs: Vec<(f64, Vec<f64>)>,
    /// In order of time: when to take a `MAY`, by its position among the transitions of the location at that time.
    /// Any other is taken only by a run that would be blocked without it.
    pub switches: Vec<(f64, usize)>,
    pub until: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    /// Never empty. A transition gives two with the same time.
    pub samples: Vec<Sample>,
    pub end: End,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    pub time: f64,
    pub location: usize,
    /// The states, then the varied parameters.
    pub states: Vec<f64>,
    /// They hold until the next sample.
    pub inputs: Vec<f64>,
    pub is_entry: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum End {
    /// It got as far as was asked.
    Reached,
    /// It is outside the invariant, or would be next. The row at fault reads these states.
    Blocked {
        states: Vec<RealId>,
        on_entry: bool,
    },
    /// A switch was asked for that is not an open `MAY`.
    Refused,
    Zeno,
    Domain(Fault),
    Sliding,
    Escape,
    TooLong,
    Stopped(Unknown),
}

pub fn simulate(automaton: &Automaton, scenario: &Scenario, budget: &dyn Budget) -> Run {
    let meter = Meter::new(budget, u64::MAX);
    let plant = match Plant::new(automaton, &Layout::of(automaton, true), &[], None, &meter) {
        Ok(plant) => plant,
        Err(stop) => {
            let Scenario { location, states, .. } = scenario.clone();
            let start = Sample { time: 0.0, location, states, inputs: Vec::new(), is_entry: true };
            return Run { samples: vec![start], end: End::Stopped(stop) };
        }
    };
    let middles = plant.places[0].inputs.iter().map(|range| range.centre());
    let point: Vec<f64> = scenario.states.iter().copied().chain([0.0]).chain(middles).collect();
    let steps = MOST_STEPS.min(MOST_VALUES / (point.len() + plant.written / 100));
    let mut runner = Runner::new(&plant, scenario.location, point, scenario.until / LEAST_SAMPLES, steps);
    let (mut inputs, mut switches) = (scenario.inputs.iter().peekable(), scenario.switches.iter().peekable());
    loop {
        while let Some((_, values)) = inputs.next_if(|(time, _)| *time <= runner.time()) {
            runner.set_inputs(values);
        }
        let next = [inputs.peek().map(|(time, _)| *time), switches.peek().map(|(time, _)| *time)];
        let halt = runner.flow(next.into_iter().flatten().fold(scenario.until, f64::min));
        let now = runner.now().clone();
        let mut open = runner.open(&now);
        let taken = match halt {
            Halt::Due(due) => Ok(due[0]),
            Halt::Ended(End::Reached) => match switches.next_if(|(time, _)| *time <= runner.time()) {
                Some((_, wanted)) => open.find(|at| at == wanted).ok_or(End::Refused),
                None if runner.time() < scenario.until => continue,
                None => Err(End::Reached),
            },
            Halt::Ended(end @ End::Blocked { on_entry: false, .. }) => open.next().ok_or(end),
            Halt::Ended(end) => Err(end),
        };
        if let Err(end) = taken.and_then(|index| runner.jump(index, false)) {
            return runner.finish(end);
        }
    }
}

impl Run {
    pub fn last(&self) -> &Sample {
        &self.samples[self.samples.len() - 1]
    }

    /// Why it ends early, if it does, and the place in the source to look at.
    pub fn cause(&self, automaton: &Automaton) -> Option<(String, Span)> {
        let location = &automaton.locations[self.last().location];
        let name = &location.name;
        let cause = match &self.end {
            End::Reached => return None,
            End::Blocked { states, on_entry } => {
                let names = states
                    .iter()
                    .filter_map(|id| automaton.model.reals.get(id.0))
                    .filter(|v| v.name != "TIME");
                let names: Vec<String> = names.map(|state| format!("`{}`", state.name)).collect();
                let what =
                    if names.is_empty() { String::new() } else { format!(" on {}", names.join(" and ")) };
                if *on_entry {
                    format!("it enters `{name}` outside the invariant{what}")
                } else {
                    format!("it would break the invariant of `{name}`{what}, and no transition can be taken")
                }
            }
            End::Refused => format!("the transition asked for is not open in `{name}`"),
            End::Zeno => {
                format!("it takes transitions ever faster in `{name}`, and time stands still (Zeno)")
            }
            End::Domain(fault) => return Some((format!("the flow of `{name}` {}", fault.kind), fault.span)),
            End::Sliding => {
                format!("it slides along a discontinuity of the flow of `{name}`, or that flow is very stiff")
            }
            End::Escape => format!("a state or its rate grows without bound in `{name}`"),
            End::TooLong => format!("it has taken too many steps, the last of them in `{name}`"),
            End::Stopped(stop) => stop.to_string(),
        };
        Some((cause, location.span))
    }

    /// Where the run has no future that can be judged.
    pub fn failure(&self, automaton: &Automaton) -> Option<Unknown> {
        let advice = match &self.end {
            End::Reached | End::Blocked { .. } | End::Refused => return None,
            End::Stopped(stop) => return Some(stop.clone()),
            End::Zeno => "make each cycle of transitions take some time, or end sooner",
            End::Domain(_) => "keep the states from there with an INVARIANT or a WHEN",
            End::Sliding => "give the sliding motion a location of its own, or add hysteresis",
            End::Escape | End::TooLong => "end sooner",
        };
        let (cause, span) = self.cause(automaton)?;
        let time = crate::brief(self.last().time);
        Some(Unknown {
            span: Some(span),
            ..Unknown::new(format!("a run ends at time {time}: {cause}"), advice)
        })
    }
}
