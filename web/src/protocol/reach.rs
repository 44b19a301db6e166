//! The messages of the reach view.

use guardline::internal::chart::Camera;
use guardline::{Source, Trace};
use serde::{Deserialize, Serialize};

use super::Look;

/// It says everything each time, since a worker may be new. The worker redoes only what has changed.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ReachRequest {
    pub subject: Subject,
    pub marking: Marking,
    pub pose: Pose,
    /// In parts of the drawing's width and height.
    pub pointer: Option<[f64; 2]>,
}

/// How long a worker may take. Each worker keeps to one pace.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Pace {
    Hasty,
    Patient,
}

/// What is drawn.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Subject {
    pub source: Source,
    pub precision: u8,
    pub check: String,
    pub kind: Kind,
    /// The user's choice for each axis. The worker fills in the rest.
    pub axes: Vec<Option<String>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    Time,
    Plane,
    Space,
    Starts,
    Graph,
    Patches,
    Quotient,
}

impl Kind {
    pub fn is_of_sets(self) -> bool {
        matches!(self, Self::Time | Self::Plane | Self::Space)
    }

    /// Whether its steps are the rounds of a proof.
    pub fn has_rounds(self) -> bool {
        matches!(self, Self::Patches | Self::Quotient)
    }

    pub fn is_diagram(self) -> bool {
        matches!(self, Self::Graph | Self::Quotient)
    }
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Marking {
    /// The property whose target or starts are shown.
    pub property: Option<String>,
    /// Whether some run is known to reach its target.
    pub is_reached: bool,
    /// A run to draw over the sets, with its name in the legend.
    pub run: Option<(String, Trace)>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Pose {
    pub camera: Camera,
    pub step: Option<usize>,
    /// Whether more changes are about to follow.
    pub is_moving: bool,
    pub look: Look,
}

#[derive(Serialize, Deserialize)]
pub enum ReachReply {
    /// What the worker is busy with.
    Working(String),
    Drawn(Box<Drawing>),
    /// The last reply to a request, with lines on what is under the pointer.
    Done(Vec<String>),
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Drawing {
    /// SVG text, in which the plot crate has escaped every name. It is empty if there is nothing to draw.
    pub svg: String,
    /// The ends of the area inside the axes, across and down, in parts of the whole.
    pub area: [[f64; 2]; 2],
    pub caption: Caption,
    /// The modes and ranges of the chosen step.
    pub step: String,
}

/// The part of a drawing that does not change as it is moved.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Caption {
    /// What is on each axis, and what could be.
    pub axes: Vec<String>,
    pub offered: Vec<String>,
    pub steps: usize,
    /// What each stop of the slider is called, where they are instants or rounds. The last is for no choice.
    pub stops: Vec<String>,
    /// What the reader has to know to read it rightly, or why there is none.
    pub note: String,
    /// Whether a patient worker would draw more.
    pub is_hurried: bool,
}
