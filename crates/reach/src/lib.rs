//! Reach sets and verdicts in discrete time. It knows nothing of source text or of report formats.
//!
//! Internal to Guardline: only the `guardline` crate has a stable interface.
//!
//! A check becomes reachability queries (`query`) over a bounded domain (`problem`). Sets are `cell`s, which a
//! `walker` splits along a lazily built decision `tree` of the step. Several methods `search` for a run to each
//! goal, and a run counts only as a replayed `witness`.

mod analysis;
mod arrival;
mod cell;
mod first_hits;
mod frontier;
mod graph;
mod linear;
mod options;
mod origins;
pub mod parallel;
mod problem;
mod prover;
mod query;
mod ranges;
mod reach_sets;
mod search;
mod system;
mod tree;
mod verdict;
mod walker;
mod witness;

pub use analysis::Analysis;
pub use graph::{ArcEnd, Graph, GraphArc, GraphNode};
pub use options::{Method, Options};
pub use origins::{Origin, Origins};
pub use prover::Unproved;
pub use ranges::Ranges;
pub use reach_sets::{ReachSets, StepSets};
pub use search::{Invariant, Proof};
pub use system::Mode;
pub use verdict::{Blocking, Limit, Unknown, Verdict, Verification};
pub use witness::Witness;
