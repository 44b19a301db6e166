//! Source text to a syntax tree with spans. It knows nothing of what names mean.
//!
//! Internal to Guardline: only the `guardline` crate has a stable interface.

mod diagnostic;

pub use diagnostic::{Diagnostic, FileId, Severity, Span};
