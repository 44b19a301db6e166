//! What the library answers. Each type serializes to the JSON that the command line prints.

mod forms;
mod graph;
mod lint;
mod outline;
mod reach;
mod starts;
mod trace;
mod verify;

use serde::{Deserialize, Serialize};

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
