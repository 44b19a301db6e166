//! Boxes, polytopes and their projections. It knows nothing of models.
//!
//! Internal to Guardline: only the `guardline` crate has a stable interface.

mod approximation;
mod elimination;
mod hyperbox;
mod polygon;
mod polytope;
mod ranges;
mod solid;
mod solver;
mod union;

pub use approximation::Approximation;
pub use elimination::{EliminationError, eliminate, without_redundant};
pub use guardline_solve::rounding::Interval;
pub use hyperbox::Hyperbox;
pub use polygon::projection;
pub use polytope::Polytope;
pub use ranges::{Range, RangeSet};
pub use solid::Solid;
pub use solver::{Solver, Support};
pub use union::merged;
