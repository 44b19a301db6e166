//! Verifies hybrid systems written in HYSDEL: source in, reports out.

#![warn(missing_docs)]

mod budget;
mod by_name;
mod check;
mod diagnostic;
#[doc(hidden)]
pub mod internal;
mod link;
mod program;
mod report;
mod source;

pub use budget::{Budget, Progress, Stop, Unlimited};
pub use by_name::ByName;
pub use check::{Check, Options, Reach};
pub use diagnostic::{BadInput, Diagnostic, Place, Severity};
pub use link::{Link, LinkError};
pub use program::Program;
pub use report::*;
pub use source::{File, Source};
