//! The choices that a caller has in an analysis.

use std::ops::RangeInclusive;

use guardline_reach as engine;
use serde::{Deserialize, Serialize};

/// How to analyse a check. The default lets the engine choose, on one thread.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The method to use on a system. An automaton has only one.
    pub method: Method,
    /// How many threads may share the cells. The results do not depend on it, and 0 or 1 starts none.
    pub threads: usize,
    /// Whether to report the starts from which each property is violated.
    pub origins: bool,
    /// Lifts the limit on work, about half a minute's worth, for a budget that has a deadline of its own.
    pub unlimited_work: bool,
    /// For an automaton: the first flow pipes get steps this many times shorter than usual, and ranges are split
    /// as many times finer. It is kept within [`Options::PRECISIONS`]. No verdict's truth depends on it.
    pub precision: Option<f64>,
}

impl Options {
    /// The precisions that have an effect.
    pub const PRECISIONS: RangeInclusive<f64> = 0.01..=100.0;

    pub(crate) fn for_flows(&self) -> guardline_flow::Options {
        let usual = guardline_flow::Options::default();
        let precision = self.precision.filter(|precision| !precision.is_nan()).unwrap_or(usual.precision);
        guardline_flow::Options {
            precision: precision.clamp(*Self::PRECISIONS.start(), *Self::PRECISIONS.end()),
            effort: if self.unlimited_work { u64::MAX } else { usual.effort },
        }
    }

    pub(crate) fn for_engine(&self) -> engine::Options {
        let usual = engine::Options::default();
        let method = match self.method {
            Method::Auto => engine::Method::Automatic,
            Method::Simulation => engine::Method::Simulation,
            Method::Boxes => engine::Method::Boxes,
            Method::Cells => engine::Method::Cells,
        };
        let effort = if self.unlimited_work { u64::MAX } else { usual.effort };
        engine::Options { method, threads: self.threads.max(1), effort, ..usual }
    }
}

/// A way of deciding properties. No method gives a wrong verdict; they differ in what they leave unknown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// All three by turns, until one has the answer.
    #[default]
    Auto,
    /// Corners and seeded samples, which can find a run but prove nothing.
    Simulation,
    /// Boxes around what crosses a guardline, refined where they mislead.
    Boxes,
    /// Exact reach sets.
    Cells,
}

/// What the thresholds of a model mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Semantics {
    /// `a <= b` is false exactly when `a > b`.
    #[default]
    Exact,
    /// As in the MLD form: a run that falls into an epsilon gap is blocked.
    Mld,
}
