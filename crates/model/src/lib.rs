//! The checked model: names, types, exact constants and evaluation order, and the simulator that defines
//! what a run is. It knows nothing of solvers or of floating-point analysis.
//!
//! Internal to Guardline: only the `guardline` crate has a stable interface.

mod affine;
pub mod automaton;
mod check;
mod compile;
mod logic;
pub mod number;
mod run;
#[cfg(feature = "symbolic")]
pub mod symbolic;
mod system;
mod valuation;

pub use affine::Affine;
pub use check::{Check, Horizon, Property, Quantifier};
pub use compile::{Compilation, Override, Sketch, compile};
pub use logic::{Comparison, Logic};
pub use run::{Block, Run, RunStep, successor};
pub use system::{
    BoolDefinition, BoolId, BoolVar, Bounds, Constraint, Hint, Model, Parameter, RealDefinition, RealId,
    RealVar, Role, Stage, Variable,
};
pub use valuation::Valuation;

/// Every constant of a model is an exact fraction.
pub type Rational = dashu_ratio::RBig;
