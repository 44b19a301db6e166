//! Linear and mixed-integer programming. It knows nothing of models.
//!
//! Internal to Guardline: only the `guardline` crate has a stable interface.

mod budget;
pub mod dense;
pub mod exact;
pub mod rounding;
pub mod sparse;
pub mod tally;

pub use budget::{Budget, Progress, Stop, Unlimited};
