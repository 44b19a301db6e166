//! The analyses of one check.

use std::sync::Arc;
use std::time::Duration;

use guardline_reach::{self as engine, Analysis, ReachSets};

use crate::budget::EngineBudget;
use crate::findings::{Findings, unknown_report};
use crate::text::Text;
use crate::{Budget, CheckOutline, CheckReport, Options, PropertyReport, ReachReport, ReachStep};

/// A `CHECK` block that is ready to be analysed.
#[derive(Clone)]
pub struct Check {
    pub(crate) analysis: Arc<Analysis>,
    pub(crate) outline: CheckOutline,
    pub(crate) text: Arc<Text>,
    /// The time that it took to get ready, which counts toward a report's seconds.
    pub(crate) preparation: Duration,
}

impl Check {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.outline.name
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

    /// Computes the reach sets.
    pub fn reach(&self, options: &Options, budget: &dyn Budget) -> Reach {
        let sets = self.analysis.reach(&options.for_engine(), &EngineBudget(budget));
        Reach { analysis: Arc::clone(&self.analysis), sets }
    }
}

/// The reach sets of a check. They can be drawn on any axes without being computed again.
pub struct Reach {
    pub(crate) analysis: Arc<Analysis>,
    pub(crate) sets: ReachSets,
}

impl Reach {
    /// The bounds at each step.
    pub fn report(&self) -> ReachReport {
        let check = self.analysis.check();
        let step = |(step, sets): (usize, &engine::StepSets)| ReachStep {
            step,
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
