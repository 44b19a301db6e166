//! The analyses of one check.

use crate::{Budget, CheckReport, PropertyReport, ReachReport};

/// How to analyse a check.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {}

/// A `CHECK` block that is ready to be analysed.
pub struct Check(std::convert::Infallible);

impl Check {
    /// Decides every property, and hands each verdict to `on_verdict` as soon as it is found.
    pub fn verify(
        &self,
        _options: &Options,
        _budget: &dyn Budget,
        _on_verdict: impl FnMut(&PropertyReport),
    ) -> CheckReport {
        match self.0 {}
    }

    /// Computes the reach sets.
    pub fn reach(&self, _options: &Options, _budget: &dyn Budget) -> Reach {
        match self.0 {}
    }
}

/// The reach sets of a check. They can be drawn on any axes without being computed again.
pub struct Reach(pub(crate) std::convert::Infallible);

impl Reach {
    /// The bounds at each step.
    pub fn report(&self) -> ReachReport {
        match self.0 {}
    }
}
