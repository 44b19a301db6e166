//! What the library answers. Each type serializes to the JSON that the command line prints.

mod outline;
mod reach;
mod trace;
mod verify;

use serde::Serialize;

pub use outline::{CheckOutline, Declaration, Outline, Parameter, Property, PropertyKind, Type};
pub use reach::{ReachReport, ReachStep};
pub use trace::{Block, ExactValue, Trace, TraceStep, Value};
pub use verify::{CheckReport, PropertyReport, Unknown, Verdict};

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
