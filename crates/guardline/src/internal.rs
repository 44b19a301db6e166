//! Internal to Guardline: what its own page and command line need. It may change in any release.

pub use guardline_plot::{Scene, Theme, svg};

use crate::{BadInput, Reach, Trace};

/// The reach sets with a run over them. The run comes with its name in the legend.
///
/// Two real states give their plane. One state, alone or with `STEP`, gives that state over time, and no axis
/// at all gives every real state over time.
pub fn reach_scene(reach: &Reach, _axes: &[&str], _run: Option<(&str, &Trace)>) -> Result<Scene, BadInput> {
    match reach.0 {}
}

/// A run over time: a curve for each real variable, and a timing diagram of the Boolean ones.
pub fn run_scene(_trace: &Trace) -> Scene {
    Scene::Timeline(Default::default())
}
