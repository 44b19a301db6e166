//! Boxes, polytopes and their projections. It knows nothing of models.
//!
//! Internal to Guardline: only the `guardline` crate has a stable interface.
