//! The requests of the run, model and export views.

use guardline::internal::control::{Choice, Route};
use guardline::internal::views::{MatrixChoice, PartitionChoice, RunStudy, Subject, Window};
use guardline::{ExportOptions, Format, Source};
use serde::{Deserialize, Serialize};

use super::{Look, Outcome, Revision};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Inspection {
    pub source: Source,
    pub revision: Revision,
    pub question: Question,
}

/// Each has an [`Answer`] with what is named here, but for an export.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Question {
    /// A [`DrawnRun`].
    Run { check: Option<String>, subject: Subject, axes: [Option<String>; 2], look: Look, start_look: Look },
    /// A verdict and its sentences.
    WellPosedness,
    /// A [`Drawing`], the transitions, and whether they are drawn as a grid. A check narrows them to its modes.
    Modes(Option<String>, Look),
    /// A [`Drawing`] of an automaton, and its transitions. A check marks where it starts.
    Locations(Option<String>, Look),
    /// A [`Drawing`] and its partition.
    Partition(PartitionChoice, Look),
    /// The view of one path of a `CONTROL` block.
    Control(Box<ControlQuestion>, Look),
    /// The matrices.
    Matrices(MatrixChoice),
    /// An [`Outcome`] with an [`Exported`]. With no format, it is the equations as text.
    Export(Option<Format>, ExportOptions),
}

#[derive(Serialize, Deserialize)]
pub struct Answer<T> {
    pub revision: Revision,
    pub outcome: Outcome<T>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Drawing {
    /// The plot crate has escaped every name in it.
    pub svg: String,
    pub window: Window,
}

#[derive(Serialize, Deserialize)]
pub struct DrawnRun {
    pub study: RunStudy,
    /// Whether the verifier found it.
    pub is_found: bool,
    pub timeline: Drawing,
    pub start: Option<Drawing>,
}

#[derive(Serialize, Deserialize)]
pub struct Exported {
    pub file_name: String,
    pub text: String,
    /// What had to be assumed, in sentences.
    pub notes: Vec<String>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ControlQuestion {
    pub path: ControlPath,
    pub choice: Choice,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ControlPath {
    /// The position of its block.
    pub control: usize,
    pub route: Route,
}
