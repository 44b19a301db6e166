//! Controllers, and the paths that were tried for them.

use serde::{Deserialize, Serialize};

use crate::{Place, Unknown};

/// The reports of several `CONTROL` blocks: the body of the `synthesize` document.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Controls {
    /// A report for each block.
    pub controls: Vec<ControlReport>,
}

impl Controls {
    /// The reports, in this order.
    pub fn new(controls: Vec<ControlReport>) -> Self {
        Self { controls }
    }
}

/// The answer to a `CONTROL` block.
///
/// Where `INIT` spans several locations, each has an accepted path of its own among `paths`, and `path`, `cost`
/// and `guards` repeat the costliest.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ControlReport {
    /// The block's name.
    pub name: String,
    /// Whether there is a confirmed controller for all of `INIT`. If not, one may still exist.
    pub found: bool,
    /// The locations that the controller leads through. It is empty if none was found.
    pub path: Vec<String>,
    /// The sum of the costs of the path's transitions.
    pub cost: Option<f64>,
    /// The names of the states, in the order of every polytope's columns.
    pub states: Vec<String>,
    /// One for each `MAY` on the path, in order.
    pub guards: Vec<ControlGuard>,
    /// The answer in a sentence or two.
    pub summary: String,
    /// Every path that was tried, by its first location and then by cost.
    pub paths: Vec<PathReport>,
    /// Present when the caller's limit ended the search.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unknown: Option<Unknown>,
    /// The time taken, by the budget's clock.
    pub seconds: f64,
}

/// Where to take one `MAY`. The controller may switch anywhere in it, and must before the run leaves it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ControlGuard {
    /// The location that the `MAY` leaves.
    pub from: String,
    /// The location that it enters.
    pub to: String,
    /// The index of `from` in the path, which may visit it more than once.
    pub position: usize,
    /// The `MAY` itself.
    pub place: Place,
    /// The guard is their union. They may overlap.
    pub polytopes: Vec<Polytope>,
    /// The same union as a condition of the language, exactly: a conjunction for each polytope.
    pub conditions: Vec<String>,
    /// A simpler rule, where one is proved.
    pub window: Option<Window>,
}

/// A range of one state in which to switch.
///
/// Every run from `INIT` that has kept to the earlier guards' windows takes the state through the whole range, and
/// is in the guard from when it first reaches one end until it reaches the other.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Window {
    /// The state's name.
    pub state: String,
    /// The lower end.
    pub low: f64,
    /// The upper end.
    pub high: f64,
    /// Whether runs come to the lower end first.
    pub rising: bool,
    /// Whether no run can come back into the range while it stays in the location. If one may, only its first
    /// passage is known to be safe.
    pub once: bool,
}

/// The states `x` with `H x <= K`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Polytope {
    /// A list of rows, with a column for each state.
    #[serde(rename = "H")]
    pub h: Vec<Vec<f64>>,
    /// One for each row.
    #[serde(rename = "K")]
    pub k: Vec<f64>,
    /// The smallest box around them.
    pub outer: Vec<[f64; 2]>,
}

/// One path from a location of `INIT` to one of `TARGET`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PathReport {
    /// Its locations.
    pub path: Vec<String>,
    /// Its transitions, which tell two paths through the same locations apart.
    pub transitions: Vec<Place>,
    /// The sum of their costs.
    pub cost: f64,
    /// What came of it.
    pub outcome: PathOutcome,
    /// Why it was not accepted.
    pub reason: Option<String>,
    /// The line that the reason is about, if there is one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub place: Option<Place>,
    /// For a path that was not accepted, the starts for which no way along it was found.
    pub uncovered: Vec<Polytope>,
    /// Whether that is all of `INIT` in the path's first location.
    pub all_uncovered: bool,
    /// For an accepted path, a guard for each `MAY`.
    pub guards: Vec<ControlGuard>,
}

/// What came of a path. Only acceptance is a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum PathOutcome {
    /// Forward flow pipes confirm that every run reaches the target.
    Accepted,
    /// For some starts, no way along it was found.
    Rejected,
    /// A flow on it is not affine.
    Refused,
    /// Sampled runs reach the target, but flow pipes did not confirm that all do.
    Unconfirmed,
}
