//! A `CHECK` block, with its own copy of the system.

use guardline_syntax::Span;
pub use guardline_syntax::tree::Quantifier;

use crate::{Constraint, Logic, Model};

/// A real state, input or free auxiliary may lack declared bounds, since INIT, INPUTS or MUST can supply them.
#[derive(Clone, Debug)]
pub struct Check {
    pub name: String,
    pub span: Span,
    /// The system under this check's `SET` and `VARY`, with the `STEP` variable added.
    pub model: Model,
    /// All INIT lines joined, spanning the first. It reads only states, varied parameters and their casts.
    pub init: Constraint,
    pub inputs: Vec<Constraint>,
    pub horizon: Horizon,
    pub properties: Vec<Property>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Horizon {
    /// Steps 0 to this one.
    Steps(usize),
    Forever,
}

#[derive(Clone, Debug)]
pub struct Property {
    pub name: String,
    pub span: Span,
    pub quantifier: Quantifier,
    pub condition: Logic,
}
