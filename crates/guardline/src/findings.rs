//! From what an engine finds about a check to its report: the verdicts first, and then where they apply.

pub mod discrete;
pub mod starts;

pub use discrete::unknown_report;

use crate::check::ByTime;
use crate::timed::findings as continuous;
use crate::{Budget, Check, CheckReport, Options, PropertyKind, PropertyReport, Verdict, sentence};

/// The verdicts of a check. A caller with several checks and one deadline gets the verdicts of all before it
/// has any explained.
pub struct Findings {
    /// All that is known so far.
    pub report: CheckReport,
    decided: ByTime<discrete::Decided, continuous::Decided>,
}

impl Findings {
    /// Decides every property, and hands each verdict to `on_verdict` as soon as it is found.
    pub fn new(
        check: &Check,
        options: &Options,
        budget: &dyn Budget,
        mut on_verdict: impl FnMut(&PropertyReport),
    ) -> Self {
        let start = budget.elapsed();
        let (decided, mut report, preparation) = match &check.0 {
            ByTime::Discrete(check) => {
                let (decided, report) = discrete::Decided::new(check, options, budget, &mut on_verdict);
                (ByTime::Discrete(decided), report, check.preparation)
            }
            ByTime::Continuous(check) => {
                let (decided, report) = continuous::Decided::new(check, options, budget, &mut on_verdict);
                (ByTime::Continuous(decided), report, check.preparation)
            }
        };
        let warning = sentence::warning(report.blocked.as_ref(), report.blocked_unknown.as_ref());
        for found in &mut report.properties {
            let is_safety = matches!(found.property.kind, PropertyKind::Never | PropertyKind::Always);
            found.warning = warning.clone().filter(|_| is_safety && found.verdict == Verdict::Holds);
        }
        report.seconds = (preparation + budget.elapsed().saturating_sub(start)).as_secs_f64();
        Self { report, decided }
    }

    /// Adds the ranges of one varied parameter or the region of two, and the origins if they are wanted.
    pub fn explain(&mut self, options: &Options, budget: &dyn Budget) {
        let start = budget.elapsed();
        match &self.decided {
            ByTime::Discrete(decided) => decided.explain(&mut self.report.properties, options, budget),
            ByTime::Continuous(decided) => decided.explain(&mut self.report.properties, options, budget),
        }
        self.report.seconds += budget.elapsed().saturating_sub(start).as_secs_f64();
    }
}
