//! Reach sets and verdicts in discrete time. It knows nothing of source text or of report formats.
//!
//! Internal to Guardline: only the `guardline` crate has a stable interface.
