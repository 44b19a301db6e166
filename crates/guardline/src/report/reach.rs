//! Bounds on reach sets.

use serde::ser::SerializeStruct;
use serde::{Deserialize, Serialize, Serializer};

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
    /// From step 0. In continuous time they overlap, and each instant of each run is in at least one.
    pub steps: Vec<ReachStep>,
}

/// The states reached at one step, or in one segment of a flow pipe.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[non_exhaustive]
pub struct ReachStep {
    /// Its number. In continuous time it is 0, and is left out of JSON.
    #[serde(default)]
    pub step: usize,
    /// Present in continuous time: the earliest and the latest time at which a run is in it.
    pub time: Option<[f64; 2]>,
    /// Present in continuous time.
    pub location: Option<String>,
    /// The least and the greatest value of each state. Booleans count as 0 and 1.
    pub bounds: ByName<[f64; 2]>,
}

impl Serialize for ReachStep {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = super::begin_step(serializer, self.step, (&self.time, &self.location), 1)?;
        fields.serialize_field("bounds", &self.bounds)?;
        fields.end()
    }
}
