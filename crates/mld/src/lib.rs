//! The mixed logical dynamical (MLD) and piecewise affine (PWA) forms of a model. Both are built in exact
//! arithmetic and rounded to doubles only at the end. Only [`export`] knows of checks and file formats.
//!
//! Internal to Guardline: only the `guardline` crate has a stable interface.

mod equations;
pub mod export;
mod gaps;
mod mld;
mod pwa;
mod signal;

use guardline_solve::Stop;
use guardline_syntax::Diagnostic;

pub use equations::Equations;
pub use gaps::with_epsilon_gaps;
pub use mld::{Mld, Origin, Purpose, Section};
pub use pwa::{MAX_REGIONS, Pwa, Region};
pub use signal::Signal;

/// Why a form was not built.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FormError {
    /// The model has no such form, or too large a one.
    Refused(Diagnostic),
    Stopped(Stop),
}

impl From<Stop> for FormError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<Diagnostic> for FormError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Refused(diagnostic)
    }
}
