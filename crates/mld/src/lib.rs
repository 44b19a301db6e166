//! The mixed logical dynamical (MLD) and piecewise affine (PWA) forms of a model, its well-posedness and its
//! sanity warnings. All is exact until the forms are rounded to doubles. Only [`export`] knows of checks and
//! file formats.
//!
//! Internal to Guardline: only the `guardline` crate has a stable interface.

mod cone;
mod equations;
pub mod export;
mod gaps;
mod lint;
mod mld;
mod outcome;
mod posedness;
mod pwa;
mod search;
mod signal;
mod solver;
mod wording;

use guardline_solve::Stop;
use guardline_syntax::Diagnostic;

pub use equations::Equations;
pub use gaps::with_epsilon_gaps;
pub use lint::{Lints, lint};
pub use mld::{Mld, Origin, Purpose, Section};
pub use posedness::{Ambiguity, find_ambiguity};
pub use pwa::{MAX_REGIONS, Pwa, Region};
pub use search::Unfinished;
pub use signal::Signal;
pub use solver::StepSolver;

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
