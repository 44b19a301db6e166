//! The analyses of one check.

use std::sync::Arc;
use std::time::Duration;

use guardline_reach::{self as engine, Analysis, Blocking, ReachSets, Witness};

use crate::budget::EngineBudget;
use crate::text::Text;
use crate::tracer::Tracer;
use crate::{
    Budget, CheckOutline, CheckReport, PropertyKind, PropertyReport, ReachReport, ReachStep, Trace, Unknown,
    Verdict, sentence,
};

/// How to analyse a check. The default lets the engine choose.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {}

impl Options {
    fn for_engine(&self) -> engine::Options {
        engine::Options::default()
    }
}

/// A `CHECK` block that is ready to be analysed.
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

    /// Decides every property, and hands each verdict to `on_verdict` as soon as it is found.
    pub fn verify(
        &self,
        options: &Options,
        budget: &dyn Budget,
        mut on_verdict: impl FnMut(&PropertyReport),
    ) -> CheckReport {
        let start = budget.elapsed();
        let mut announce = |index, verdict: &_| on_verdict(&self.property_report(index, verdict));
        let found = self.analysis.verify(&options.for_engine(), &EngineBudget(budget), &mut announce);

        let (blocked, blocked_unknown) = match &found.blocked {
            Blocking::None => (None, None),
            Blocking::Run(witness) => (Some(self.trace(witness)), None),
            Blocking::Unknown(unknown) => (None, Some(unknown_report(unknown.limit, unknown.proved_to))),
        };
        let warning = sentence::warning(blocked.as_ref(), blocked_unknown.as_ref());
        let final_report = |(index, verdict)| {
            let report = self.property_report(index, verdict);
            let is_safety = matches!(report.property.kind, PropertyKind::Never | PropertyKind::Always);
            let warning = warning.clone().filter(|_| is_safety && report.verdict == Verdict::Holds);
            PropertyReport { warning, ..report }
        };
        CheckReport {
            name: self.outline.name.clone(),
            properties: found.verdicts.iter().enumerate().map(final_report).collect(),
            seconds: (self.preparation + budget.elapsed().saturating_sub(start)).as_secs_f64(),
            blocked,
            blocked_unknown,
        }
    }

    /// Computes the reach sets.
    pub fn reach(&self, options: &Options, budget: &dyn Budget) -> Reach {
        let sets = self.analysis.reach(&options.for_engine(), &EngineBudget(budget));
        Reach { analysis: Arc::clone(&self.analysis), sets }
    }

    fn property_report(&self, index: usize, verdict: &engine::Verdict) -> PropertyReport {
        let (verdict, witness, unknown) = match verdict {
            engine::Verdict::Holds(witness) => (Verdict::Holds, witness.as_ref(), None),
            engine::Verdict::Violated(witness) => (Verdict::Violated, witness.as_ref(), None),
            engine::Verdict::Unknown(why) => {
                (Verdict::Unknown, None, Some(unknown_report(why.limit, why.proved_to)))
            }
        };
        let property = self.outline.properties[index].clone();
        let trace = witness.map(|witness| self.trace(witness));
        let summary = match (&unknown, witness.zip(trace.as_ref())) {
            (Some(unknown), _) => sentence::unknown(property.kind, unknown),
            (_, Some((witness, trace))) => {
                sentence::shown(property.kind, self.analysis.check(), trace, witness.is_shortest())
            }
            _ => sentence::proved(property.kind, self.outline.horizon),
        };
        PropertyReport { property, verdict, summary, warning: None, unknown, trace }
    }

    fn trace(&self, witness: &Witness) -> Trace {
        let trace = Tracer::of_check(&self.text, self.analysis.check()).trace(witness.run(), witness.block());
        Trace { repeats_from: witness.repeats_from(), ..trace }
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

fn unknown_report(limit: engine::Limit, proved_to: Option<usize>) -> Unknown {
    Unknown::new(limit, proved_to, limit.advice())
}
