//! The graph of sets.

use serde::{Deserialize, Serialize};

use crate::{ByName, Unknown};

/// The sets that runs pass through between guardlines. They are outer approximations, so every run follows a
/// path of the graph, but not every path is a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Graph {
    /// The check's name.
    pub name: String,
    /// Those of step 0 cover the initial set.
    pub nodes: Vec<GraphNode>,
    /// The crossings from one node to another.
    pub arcs: Vec<GraphArc>,
    /// Where the evolution of a node meets the states that a property is about.
    pub targets: Vec<GraphTarget>,
    /// Present when a limit ended the graph early.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unknown: Option<Unknown>,
}

/// A box around the states that enter one region at one step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GraphNode {
    /// The step at which it is first entered.
    pub step: usize,
    /// The name of its mode. It is empty in a system with no Boolean states.
    pub mode: String,
    /// The range of each state and varied parameter. Booleans count as 0 and 1.
    pub bounds: ByName<[f64; 2]>,
}

/// Some states of one node are in another after a number of steps.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GraphArc {
    /// A position in [`Graph::nodes`].
    pub from: usize,
    /// A position in [`Graph::nodes`].
    pub to: usize,
    /// The steps that it takes.
    pub steps: usize,
}

/// Some states of a node meet the condition of a property, or for `ALWAYS` fail it, after a number of steps.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GraphTarget {
    /// A position in [`Graph::nodes`].
    pub from: usize,
    /// The property's name.
    pub property: String,
    /// The fewest steps that it takes.
    pub steps: usize,
}
