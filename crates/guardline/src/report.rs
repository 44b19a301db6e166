//! What the library answers. Each type serializes to the JSON that the command line prints.

mod control;
mod forms;
mod graph;
mod lint;
mod outline;
mod reach;
mod scalar;
mod starts;
mod trace;
mod verify;

use serde::ser::SerializeStruct;
use serde::{Deserialize, Serialize, Serializer};

pub use control::{ControlGuard, ControlReport, Controls, PathOutcome, PathReport, Polytope, Window};
pub use forms::{MldReport, PwaRegion, PwaReport, RowOrigin};
pub use graph::{Graph, GraphArc, GraphNode, GraphTarget};
pub use lint::{LintReport, Outcome, WellPosedness};
pub use outline::{CheckOutline, Declaration, Outline, Parameter, Property, PropertyKind, Type};
pub use reach::{ReachReport, ReachStep};
pub use starts::{ByVerdict, Origin, Origins, Ranges, Region};
pub use trace::{Block, ExactValue, SimulationReport, Trace, TraceStep, Value};
pub use verify::{CheckReport, Invariant, PropertyReport, Unknown, Verdict};

/// A whole JSON document: the keys of its body, behind the version of the format.
#[derive(Clone, Debug, Serialize)]
pub struct Document<T> {
    format: u32,
    #[serde(flatten)]
    body: T,
}

impl<T> Document<T> {
    /// The document for a report, or for a [`BadInput`](crate::BadInput).
    pub fn new(body: T) -> Self {
        Self { format: 1, body }
    }
}

/// The reports of several checks: the body of the `verify` and `reach` documents.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Checks<T> {
    /// A report for each check.
    pub checks: Vec<T>,
}

impl<T> Checks<T> {
    /// The reports, in this order.
    pub fn new(checks: Vec<T>) -> Self {
        Self { checks }
    }
}

/// Writes a step's number, or in continuous time its time and location. So many other fields are to follow.
fn begin_step<S: Serializer, T: Serialize>(
    serializer: S,
    step: usize,
    (time, location): (&Option<T>, &Option<String>),
    others: usize,
) -> Result<S::SerializeStruct, S::Error> {
    let mut fields = serializer.serialize_struct("Step", others + 1 + usize::from(time.is_some()))?;
    if time.is_some() {
        fields.skip_field("step")?;
        fields.serialize_field("time", time)?;
        fields.serialize_field("location", location)?;
    } else {
        fields.serialize_field("step", &step)?;
        fields.skip_field("time")?;
        fields.skip_field("location")?;
    }
    Ok(fields)
}
