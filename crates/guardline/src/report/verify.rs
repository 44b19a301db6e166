//! Verdicts.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{ByName, Origins, Property, Ranges, Region, Trace};

/// The verdicts of one check.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CheckReport {
    /// The check's name.
    pub name: String,
    /// How long it took, by the budget's clock.
    pub seconds: f64,
    /// A run that can take no step before the horizon. Its [`Trace::block`] says why.
    pub blocked: Option<Trace>,
    /// Present when a limit left it open whether any run is blocked.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub blocked_unknown: Option<Unknown>,
    /// One for each property, in the order of the source.
    pub properties: Vec<PropertyReport>,
}

/// The verdict on one property.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PropertyReport {
    /// What was claimed.
    #[cfg_attr(not(all(target_arch = "wasm32", feature = "nested-reports")), serde(flatten))]
    pub property: Property,
    /// The answer.
    pub verdict: Verdict,
    /// The answer as a plain sentence that starts with the verdict.
    pub summary: String,
    /// What weakens a `holds`: that some runs are cut short. It is known only once the whole check is done.
    pub warning: Option<String>,
    /// Present exactly when the verdict is unknown.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unknown: Option<Unknown>,
    /// The run that violates the property, or for `POSSIBLY` the one that meets it. It has been replayed.
    pub trace: Option<Trace>,
    /// What proves it for ever, where a fixed point does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub invariant: Option<Invariant>,
    /// Present when the check varies exactly one parameter, under its name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ranges: Option<ByName<Ranges>>,
    /// Present when the check varies exactly two parameters.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub region: Option<Region>,
    /// Present when [`Options::origins`](crate::Options::origins) asks for them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub origins: Option<Origins>,
}

impl PropertyReport {
    /// With nothing yet of what comes after the verdicts.
    pub(crate) fn new(
        property: Property,
        verdict: Verdict,
        summary: String,
        unknown: Option<Unknown>,
        trace: Option<Trace>,
    ) -> Self {
        let (warning, invariant, ranges, region, origins) = Default::default();
        Self { property, verdict, summary, warning, unknown, trace, invariant, ranges, region, origins }
    }
}

/// A set that no run ever leaves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Invariant {
    /// Every state after step 0 is in one of these. They leave out what the property does not depend on, and
    /// Booleans count as 0 and 1. There are none where the proof is by induction.
    pub boxes: Vec<ByName<[f64; 2]>>,
    /// Present where the property is its own invariant: once true for this many steps, it is true at the next.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub induction: Option<usize>,
}

/// The answer for one property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// Proved, or for `POSSIBLY` shown by a run.
    Holds,
    /// Shown by a run, or for `POSSIBLY` proved.
    Violated,
    /// A limit was hit first.
    Unknown,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Verdict::Holds => "holds",
            Verdict::Violated => "violated",
            Verdict::Unknown => "unknown",
        })
    }
}

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Unknown {
    /// The limit that was hit.
    pub limit: String,
    /// The last step up to which every run was examined.
    pub proved_to: Option<usize>,
    /// What to try.
    pub advice: String,
}

impl Unknown {
    pub(crate) fn new(limit: impl ToString, proved_to: Option<usize>, advice: &str) -> Self {
        Self { limit: limit.to_string(), proved_to, advice: advice.to_owned() }
    }
}
