//! The analyses of one check.

mod approximations;
mod pipes;
mod ranges;

use guardline_model::automaton::{Automaton, Claim, TimedCheck};
use guardline_model::{Logic, Quantifier, Rational};
use guardline_solve::Budget;
use guardline_syntax::Diagnostic;

use crate::decision::{decide, with_search};
use crate::proof::COARSENESS;
use crate::question::{Query, Question};
use crate::starts::{BadStart, Start, starts};
use crate::unknown::Meter;
use crate::{Run, Unknown};
pub use approximations::{Approximation, PatchOutline, Standing};
pub use pipes::{PipeSegment, Pipes};
pub use ranges::Ranges;

/// The question whether a run is blocked gets no more work than this, since no verdict rests on it.
const BLOCKING_EFFORT: u64 = 400_000_000;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The first pipes have steps this many times shorter than usual. Refinement goes on from there.
    pub precision: f64,
    /// The work allowed for one verdict, in units that do not depend on the machine: about a nanosecond each.
    pub effort: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { precision: 1.0, effort: 10_000_000_000 }
    }
}

/// A verdict with no run is proved for every run. A run has been confirmed by pipes from its start.
#[derive(Clone, Debug)]
pub enum Verdict {
    Holds(Option<Run>),
    Violated(Option<Run>),
    Unknown(Unknown),
}

impl Verdict {
    /// Whether it is true of every run, so that no run comes with it.
    pub fn is_proved(&self) -> bool {
        matches!(self, Self::Holds(None) | Self::Violated(None))
    }
}

pub struct Analysis {
    check: TimedCheck,
    starts: Result<Vec<Start>, Unknown>,
}

impl Analysis {
    /// Fails if INIT is empty or unbounded.
    pub fn new(check: TimedCheck, budget: &dyn Budget) -> Result<Self, Diagnostic> {
        let (name, error) = (&check.name, |message| Diagnostic::error(check.init.span, message));
        let starts = match starts(&check.automaton, &check.init.condition, budget) {
            Ok(starts) => Ok(starts),
            Err(BadStart::Unknown(unknown)) => Err(unknown),
            Err(BadStart::Empty) => {
                let hint = "no state meets all of its conditions and the declared bounds";
                return Err(error(format!("the INIT of `{name}` is empty")).with_hint(hint));
            }
            Err(BadStart::Unbounded(id)) => {
                let state = &check.automaton.model[id].name;
                let hint = format!("add `{state} IN [low, high]` to INIT");
                return Err(error(format!("the state `{state}` is unbounded at the start of `{name}`"))
                    .with_hint(hint));
            }
        };
        Ok(Self { check, starts })
    }

    pub fn check(&self) -> &TimedCheck {
        &self.check
    }

    /// Each convex piece of INIT, as its location and the ranges of the states and the varied parameters.
    pub fn start_boxes(&self) -> impl Iterator<Item = (usize, &[guardline_model::Bounds])> {
        self.starts.iter().flatten().map(|start| (start.location, &start.ranges[..]))
    }

    pub fn verify(&self, property: usize, options: &Options, budget: &dyn Budget) -> Verdict {
        let meter = Meter::new(budget, options.effort);
        match self.answer(&self.query(property, options, &meter)) {
            Err(unknown) => Verdict::Unknown(unknown),
            Ok(run) if run.is_some() == self.is_possibly(property) => Verdict::Holds(run),
            Ok(run) => Verdict::Violated(run),
        }
    }

    /// A run that is blocked before the horizon, or nothing if it is proved that none is.
    pub fn blocked(&self, options: &Options, budget: &dyn Budget) -> Result<Option<Run>, Unknown> {
        if self.check.automaton.locations.iter().all(|location| location.invariant.is_empty()) {
            return Ok(None);
        }
        let meter = Meter::new(budget, options.effort.min(BLOCKING_EFFORT));
        self.answer(&self.timed(Question::Unblocked, options, &meter))
    }

    fn answer(&self, query: &Query) -> Result<Option<Run>, Unknown> {
        let starts = self.starts.as_ref().map_err(Unknown::clone)?;
        with_search(query, starts, |search| decide(query, starts, search, &mut |_| {}))
    }

    fn is_possibly(&self, property: usize) -> bool {
        matches!(self.check.properties[property].claim, Claim::Instants(Quantifier::Possibly, _))
    }

    fn query<'a>(&'a self, property: usize, options: &Options, meter: &'a Meter<'a>) -> Query<'a> {
        let question = match &self.check.properties[property].claim {
            Claim::Instants(Quantifier::Never | Quantifier::Possibly, logic) => Question::Avoid(logic, true),
            Claim::Instants(Quantifier::Always, logic) => Question::Avoid(logic, false),
            Claim::Instants(Quantifier::Eventually, logic) => Question::Arrive(logic, true),
            Claim::Actl(formula) => {
                let timed = self.timed(Question::Formula(formula, true), options, meter);
                return Query { end: None, stay: timed.end, ..timed };
            }
        };
        self.timed(question, options, meter)
    }

    fn timed<'a>(&'a self, question: Question<'a>, options: &Options, meter: &'a Meter<'a>) -> Query<'a> {
        let TimedCheck { automaton, horizon, .. } = &self.check;
        let coarseness = COARSENESS / options.precision;
        Query { automaton, question, end: horizon.as_ref(), stay: None, coarseness, meter }
    }
}

/// Proves that every run from `init` meets `goal`, before it is blocked and with no stay longer than `stay`.
pub fn always_arrives(
    automaton: &Automaton,
    init: &Logic,
    goal: &Logic,
    stay: &Rational,
    budget: &dyn Budget,
) -> Result<(), Unknown> {
    let starts = match starts(automaton, init, budget) {
        Ok(starts) => starts,
        Err(BadStart::Empty) => return Ok(()),
        Err(BadStart::Unknown(unknown)) => return Err(unknown),
        Err(BadStart::Unbounded(id)) => {
            return Err(Unknown::new(
                format!("`{}` is unbounded at the start", automaton.model[id].name),
                "bound it",
            ));
        }
    };
    let meter = Meter::new(budget, Options::default().effort / 3);
    let question = Question::Arrive(goal, true);
    let query =
        Query { automaton, question, end: None, stay: Some(stay), coarseness: COARSENESS, meter: &meter };
    match with_search(&query, &starts, |search| decide(&query, &starts, search, &mut |_| {}))? {
        None => Ok(()),
        Some(run) => {
            let from: Vec<String> = run.samples[0].states.iter().map(|value| crate::brief(*value)).collect();
            Err(Unknown::new(
                format!("the run from ({}) does not get there", from.join(", ")),
                "look at that run",
            ))
        }
    }
}
