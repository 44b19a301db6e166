//! The analyses of one check.

use std::sync::Arc;
use std::time::Duration;

use guardline_reach::{self as engine, Analysis, ReachSets};

use crate::budget::EngineBudget;
use crate::findings::{Findings, unknown_report};
use crate::text::Text;
use crate::timed::pipes::Pipes;
use crate::{BadInput, Budget, CheckOutline, CheckReport, Options, PropertyReport, ReachReport, ReachStep};

/// A `CHECK` block that is ready to be analysed.
#[derive(Clone)]
pub struct Check(pub(crate) ByTime<Prepared<Analysis>, Prepared<guardline_flow::Analysis>>);

/// One thing for a `SYSTEM`, and another for an `AUTOMATON`.
#[derive(Clone)]
pub(crate) enum ByTime<D, C> {
    Discrete(D),
    Continuous(C),
}

/// A check in the hands of one of the two engines.
pub(crate) struct Prepared<A> {
    pub analysis: Arc<A>,
    pub outline: Arc<CheckOutline>,
    pub text: Arc<Text>,
    /// The time that it took to get ready, which counts toward a report's seconds.
    pub preparation: Duration,
}

impl<A> Clone for Prepared<A> {
    fn clone(&self) -> Self {
        let Self { analysis, outline, text, preparation } = self;
        Self {
            analysis: analysis.clone(),
            outline: outline.clone(),
            text: text.clone(),
            preparation: *preparation,
        }
    }
}

impl Check {
    /// Its name.
    pub fn name(&self) -> &str {
        match &self.0 {
            ByTime::Discrete(check) => &check.outline.name,
            ByTime::Continuous(check) => &check.outline.name,
        }
    }

    /// Decides every property, and hands each verdict to `on_verdict` as soon as it is found. Ranges, regions
    /// and origins are worked out after the last verdict, so a limit on them never costs one.
    pub fn verify(
        &self,
        options: &Options,
        budget: &dyn Budget,
        on_verdict: impl FnMut(&PropertyReport),
    ) -> CheckReport {
        let mut findings = Findings::new(self, options, budget, on_verdict);
        findings.explain(options, budget);
        findings.report
    }

    /// Computes the reach sets, which for an automaton are flow pipes.
    pub fn reach(&self, options: &Options, budget: &dyn Budget) -> Reach {
        Reach(match &self.0 {
            ByTime::Discrete(Prepared { analysis, .. }) => {
                let sets = analysis.reach(&options.for_engine(), &EngineBudget(budget));
                ByTime::Discrete(Sets { analysis: Arc::clone(analysis), sets })
            }
            ByTime::Continuous(check) => ByTime::Continuous(Pipes::new(check, options, budget)),
        })
    }

    /// Present for an `AUTOMATON`.
    pub(crate) fn continuous(&self) -> Option<&Prepared<guardline_flow::Analysis>> {
        match &self.0 {
            ByTime::Discrete(_) => None,
            ByTime::Continuous(check) => Some(check),
        }
    }

    /// For what only a `SYSTEM` has.
    pub(crate) fn discrete(&self) -> Result<&Prepared<Analysis>, BadInput> {
        match &self.0 {
            ByTime::Discrete(check) => Ok(check),
            ByTime::Continuous(check) => Err(crate::program::not_discrete(check.outline.place.clone())),
        }
    }
}

/// The reach sets of a check. They can be drawn on any axes without being computed again.
pub struct Reach(pub(crate) ByTime<Sets, Pipes>);

impl Reach {
    /// The bounds at each step, or for an automaton those of each segment of the pipes.
    pub fn report(&self) -> ReachReport {
        match &self.0 {
            ByTime::Discrete(sets) => sets.report(),
            ByTime::Continuous(pipes) => pipes.report(),
        }
    }
}

/// The reach sets of a `SYSTEM`.
pub struct Sets {
    pub(crate) analysis: Arc<Analysis>,
    pub(crate) sets: ReachSets,
}

impl Sets {
    fn report(&self) -> ReachReport {
        let check = self.analysis.check();
        let step = |(step, sets): (usize, &engine::StepSets)| ReachStep {
            step,
            time: None,
            location: None,
            bounds: sets
                .bounds()
                .iter()
                .map(|(state, range)| (check.model.name_of(*state), *range))
                .collect(),
        };
        ReachReport {
            name: check.name.clone(),
            exact: self.sets.is_exact(),
            unknown: self
                .sets
                .limit()
                .map(|limit| unknown_report(limit, self.sets.steps().len().checked_sub(1))),
            steps: self.sets.steps().iter().enumerate().map(step).collect(),
        }
    }
}
