//! Bounds on reach sets.

use serde::{Deserialize, Serialize};

use crate::{ByName, Unknown};

/// The states that the runs of one check reach.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ReachReport {
    /// The check's name.
    pub name: String,
    /// Whether the bounds are tight. They enclose every reached state either way.
    pub exact: bool,
    /// Present when a limit ended the steps before the horizon.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unknown: Option<Unknown>,
    /// From step 0.
    pub steps: Vec<ReachStep>,
}

/// The states reached at one step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ReachStep {
    /// Its number.
    pub step: usize,
    /// The least and the greatest value of each state. Booleans count as 0 and 1.
    pub bounds: ByName<[f64; 2]>,
}
