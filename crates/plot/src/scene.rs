//! What there is to draw, as plain data that a worker can send to a page.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Scene {
    Timeline(Timeline),
    Plane(Plane),
    Diagram(Diagram),
    Chart(crate::Chart),
}

/// Panels and Boolean signals, stacked over one axis of steps or of time.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Timeline {
    pub legend: Legend,
    pub panels: Vec<Panel>,
    pub signals: Vec<Signal>,
    /// In continuous time, the time of each step.
    pub times: Vec<f64>,
}

/// The words around a drawing. Empty ones take no room.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Legend {
    pub title: String,
    /// The name of each mode. Its position here picks its colour.
    pub modes: Vec<String>,
    /// What the run is, such as "counterexample".
    pub run: String,
}

/// One real variable over time: its reach sets, a run, or both.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Panel {
    pub name: String,
    pub bands: Vec<Band>,
    /// The run's value at steps 0, 1, 2 and so on.
    pub run: Vec<f64>,
    /// Whether each value lasts until the next step, as an input's does.
    pub held: bool,
}

/// A range that a variable reaches at one step, in one mode.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Band {
    pub step: usize,
    pub mode: usize,
    pub range: [f64; 2],
}

/// One Boolean variable along a run, from step 0.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Signal {
    pub name: String,
    pub values: Vec<bool>,
}

/// Reach sets and a run in the plane of two variables.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Plane {
    pub legend: Legend,
    pub x: String,
    pub y: String,
    pub regions: Vec<Region>,
    pub run: Vec<[f64; 2]>,
}

/// A convex polygon, a segment or a point. Those of step 0 are marked as the initial set.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Region {
    pub step: usize,
    pub mode: usize,
    pub corners: Vec<[f64; 2]>,
}

/// Boxes of text joined by arrows.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Diagram {
    pub nodes: Vec<DiagramNode>,
    pub arcs: Vec<DiagramArc>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DiagramNode {
    pub title: String,
    pub lines: Vec<String>,
    /// It picks the colour. A node with none is drawn as a target.
    pub mode: Option<usize>,
    /// The drawing starts from such nodes, and marks them.
    pub initial: bool,
}

/// An arrow between two positions in the list of nodes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DiagramArc {
    pub from: usize,
    pub to: usize,
    /// It may have several lines.
    pub label: String,
    pub is_dashed: bool,
}
