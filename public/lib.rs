//! The example models.
//!
//! Internal to Guardline: only the `guardline` crate has a stable interface.

/// The name and the text of each file, in order of name.
pub static FILES: &[(&str, &str)] = &include!(concat!(env!("OUT_DIR"), "/files.rs"));
