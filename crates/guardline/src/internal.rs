//! Internal to Guardline: what its own page and command line need. It may change in any release.

pub mod chart;
pub mod control;
pub mod editor;
mod graph;
pub mod listing;
mod modes;
mod sliders;
mod survey;
pub mod views;
mod wording;

pub use guardline_model::number::parse_f64;
use guardline_model::symbolic;
use guardline_model::{Model, RealId, Role};
use guardline_plot::{Band, Legend, Panel, Plane, Region, Signal, Timeline};
pub use guardline_plot::{Scene, Theme, svg};

use crate::check::ByTime;
use crate::check::Sets;
pub use crate::encoding::Encoding;
pub use crate::findings::Findings;
pub use crate::sentence::Until;
use crate::{BadInput, Budget, Check, Diagnostic, Reach, Trace, Value, names};
pub use graph::{graph_dot, graph_excerpt, graph_overview, graph_scene};
pub use guardline_reach::parallel;
pub(crate) use modes::Modes;
pub use sliders::{Scale, Slider, sliders};
pub use survey::{Survey, survey};
pub use wording::{ROUNDING, box_in_words, capital, invariant_in_words, ranges_in_words};

/// The steps of making and opening a link, but for zlib.
pub mod link {
    pub use crate::link::{LARGEST_PAYLOAD, compressed_in, from_payload, payload_of, url_with};
}

/// The reach sets of a system. An automaton has pipes instead.
fn sets(reach: &Reach) -> Option<&Sets> {
    match &reach.0 {
        ByTime::Discrete(sets) => Some(sets),
        ByTime::Continuous(_) => None,
    }
}

/// The reach sets, as the command line draws them.
///
/// Two real states give their plane. One state, alone or with `STEP`, gives that state over time, and no axis
/// at all gives every real state over time. Steps are missing if the budget ends.
pub fn reach_scene(reach: &Reach, axes: &[&str], budget: &dyn Budget) -> Result<Scene, BadInput> {
    let reach = sets(reach).ok_or_else(|| Diagnostic::error("flow pipes are drawn as charts"))?;
    let model = &reach.analysis.check().model;
    let steps = || reach.sets.steps().iter().enumerate().take_while(|_| budget.stop().is_none());
    let mut modes = Modes::default();
    let legend = |modes: &Modes| Legend { modes: modes.names(model), ..Legend::default() };
    Ok(match Axes::resolve(model, axes)? {
        Axes::Plane(x, y) => {
            let regions = steps()
                .flat_map(|(step, sets)| {
                    modes.number(sets.polygons(x, y)).map(move |(mode, corners)| Region {
                        step,
                        mode,
                        corners,
                    })
                })
                .collect();
            Scene::Plane(Plane {
                legend: legend(&modes),
                x: model[x].name.clone(),
                y: model[y].name.clone(),
                regions,
                run: Vec::new(),
            })
        }
        Axes::Time(states) => {
            let panel = |id: RealId| {
                let bands = steps()
                    .flat_map(|(step, sets)| {
                        modes.number(sets.extents(id)).map(move |(mode, range)| Band { step, mode, range })
                    })
                    .collect();
                Panel { name: model[id].name.clone(), bands, ..Panel::default() }
            };
            let panels = states.into_iter().map(panel).collect();
            Scene::Timeline(Timeline { legend: legend(&modes), panels, ..Timeline::default() })
        }
    })
}

/// Fails where [`reach_scene`] would, before the sets have been paid for.
pub fn validate_axes(check: &Check, axes: &[&str]) -> Result<(), BadInput> {
    match &check.0 {
        ByTime::Discrete(check) => drop(Axes::resolve(&check.analysis.check().model, axes)?),
        ByTime::Continuous(check) => drop(chart::panels(&check.analysis, axes)?),
    }
    Ok(())
}

/// A run over time: a curve for each real variable, and a timing diagram of the Booleans or locations.
pub fn run_scene(trace: &Trace) -> Scene {
    let times = trace.steps.iter().filter_map(|step| step.time).collect();
    let mut timeline = Timeline { times, ..Timeline::default() };
    let Some(first) = trace.steps.first() else { return Scene::Timeline(timeline) };
    for (name, value) in first.iter() {
        let (run, held) = (curve(trace, name), first.inputs.get(name).is_some());
        let name = name.to_owned();
        match value {
            Value::Real(_) => timeline.panels.push(Panel { name, bands: Vec::new(), run, held }),
            Value::Bool(_) => {
                timeline.signals.push(Signal { name, values: run.iter().map(|v| *v != 0.0).collect() })
            }
        }
    }
    for name in trace.steps.iter().filter_map(|step| step.location.as_ref()) {
        if timeline.signals.iter().all(|signal| signal.name != *name) {
            let values = trace.steps.iter().map(|step| step.location.as_ref() == Some(name)).collect();
            timeline.signals.push(Signal { name: name.clone(), values });
        }
    }
    Scene::Timeline(timeline)
}

/// Whether a part of a condition on an automaton applies in a location.
fn is_in_location(part: &symbolic::Region, location: usize) -> bool {
    part.decisions.choices.iter().all(|(id, on)| (id.0 == location) == *on)
}

fn curve(trace: &Trace, name: &str) -> Vec<f64> {
    trace.steps.iter().map_while(|step| step.get(name)).map(|value| value.as_f64()).collect()
}

enum Axes {
    Time(Vec<RealId>),
    Plane(RealId, RealId),
}

impl Axes {
    fn resolve(model: &Model, axes: &[&str]) -> Result<Self, Diagnostic> {
        if axes.len() > 2 {
            return Err(Diagnostic::error(format!("a plot has two axes, not {}", axes.len())));
        }
        let all: Vec<RealId> = model.reals_with(Role::State).collect();
        if all.is_empty() {
            return Err(Diagnostic::error("the system has no real state to draw"));
        }
        let state = |name: &str| match all.iter().find(|id| model[**id].name == name) {
            Some(id) => Some(Ok(*id)),
            None if name.eq_ignore_ascii_case("STEP") => None,
            None => {
                Some(Err(names::unknown("real state", name, all.iter().map(|id| model[*id].name.as_str()))))
            }
        };
        let states: Vec<RealId> = axes.iter().filter_map(|name| state(name)).collect::<Result<_, _>>()?;
        Ok(match states[..] {
            [] => Axes::Time(all),
            [x, y] => Axes::Plane(x, y),
            _ => Axes::Time(states),
        })
    }
}
