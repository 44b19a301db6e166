//! Starts and parameter values, coloured by what becomes of their runs.

use guardline_model::{RealId, Role};
use guardline_plot::{Colours, Dimension, Marks, Shape, Space};
use guardline_reach::{Analysis, Origins, ReachSets, StepSets};

use super::words::listed;
use super::{Chart, axis_id, dimension, run_on};
use crate::budget::EngineBudget;
use crate::check::Prepared;
use crate::findings::discrete::Decided;
use crate::{Budget, Check, Options, PropertyKind, Region, Trace, Verdict};

/// A range below this part of its values is rounding around one value.
const ROUNDING: f64 = 1e-12;

/// The initial set of a check, and the part of it from which a run decides one property.
pub struct Starts {
    check: Prepared<Analysis>,
    property: usize,
    initial: ReachSets,
    origins: Origins,
    run: Option<Trace>,
}

impl Starts {
    /// `None` if the check has no such property, or is that of an automaton.
    pub fn new(check: &Check, property: &str, options: &Options, budget: &dyn Budget) -> Option<Self> {
        let check = check.discrete().ok()?;
        let property = check.outline.properties.iter().position(|other| other.name == property)?;
        let initial = check.analysis.initial_set(&options.for_engine(), &EngineBudget(budget));
        let (decided, mut report) = Decided::new(check, options, budget, &mut |_| {});
        let origins = decided.origins(property, options, budget);
        let run = report.properties[property].trace.take();
        Some(Self { check: check.clone(), property, initial, origins, run })
    }

    /// The varied parameters and the real states in which the starts differ, or else the first state.
    pub fn axis_names(&self) -> Vec<String> {
        let model = &self.check.analysis.check().model;
        let all: Vec<RealId> = model.reals_with(Role::Varied).chain(model.reals_with(Role::State)).collect();
        let differs = |id: &RealId| {
            let ends =
                self.initial.steps().iter().flat_map(|sets| sets.extents(*id)).flat_map(|(_, ends)| ends);
            let ends: Vec<f64> = ends.collect();
            ends.iter().any(|end| (end - ends[0]).abs() > ROUNDING * end.abs() + 1e-290)
        };
        let free: Vec<RealId> = all.iter().copied().filter(differs).collect();
        let shown = if free.is_empty() { &all[..all.len().min(1)] } else { &free };
        shown.iter().map(|id| model[*id].name.clone()).collect()
    }

    /// On one or two of the [`Self::axis_names`].
    pub fn chart(&self, names: &[String]) -> Chart {
        let model = &self.check.analysis.check().model;
        let axes: Vec<RealId> = names.iter().filter_map(|name| axis_id(model, name)).collect();
        let keys = self.keys();
        let mut shapes = Vec::new();
        if let Some((&x, &y)) = axes.first().zip(axes.last()) {
            let place = |step, colour, polygon: Vec<[f64; 2]>| match x == y {
                true => strip(step, colour, &polygon),
                false => flat(step, colour, &polygon),
            };
            let initial = self.initial.steps().iter().flat_map(|sets| sets.polygons(x, y));
            shapes.extend(initial.map(|(_, polygon)| place(0, keys[0].0, polygon)));
            shapes.extend(self.origins.pieces.iter().map(|p| place(p.step, keys[1].0, p.polygon(x, y))));
        }
        let dimensions = axes
            .iter()
            .map(|id| dimension(model, *id, false))
            .chain([Dimension::Blank, Dimension::Blank])
            .take(2);
        let keys = keys.into_iter().filter(|key| shapes.iter().any(|shape| shape.mode == key.0)).collect();
        let steps = self.initial.steps().len();
        Chart {
            space: Space::new(dimensions.collect(), Colours::Outcomes(keys), shapes),
            note: self.note(names),
            steps,
            axes,
            modes: Vec::new(),
            headings: Vec::new(),
            instants: Vec::new(),
        }
    }

    /// The start of the run that decides the property, for a chart of these starts.
    pub fn marks(&self, chart: &Chart) -> Marks {
        let model = &self.check.analysis.check().model;
        let start = self.run.iter().flat_map(|trace| run_on(model, &chart.axes, trace).into_iter().take(1));
        let run = start.map(|[x, y, z]| [x, if chart.axes.len() == 1 { 0.5 } else { y }, z]).collect();
        let is_met = self.check.outline.properties[self.property].kind == PropertyKind::Possibly;
        let run_name = format!("start of the {}", if is_met { "witness" } else { "counterexample" });
        Marks { run, run_name, ..Marks::default() }
    }

    /// For the starts that no origin covers, and for the origins.
    fn keys(&self) -> [(usize, String); 2] {
        let property = &self.check.outline.properties[self.property];
        let (verb, rest, found) = match property.kind {
            PropertyKind::Possibly => ("meets", Verdict::Violated, Verdict::Holds),
            _ => ("violates", Verdict::Holds, Verdict::Violated),
        };
        let rest = match self.origins.incomplete {
            None => (colour(rest), format!("no run {verb} {}", property.name)),
            Some(_) => (colour(Verdict::Unknown), "not known".to_owned()),
        };
        [rest, (colour(found), format!("some run {verb} {}", property.name))]
    }

    fn note(&self, shown: &[String]) -> String {
        if let Some(limit) = self.initial.limit() {
            return format!("There is nothing to draw: {limit}.");
        }
        let mut note = "The initial set, by what becomes of the runs from each start.".to_owned();
        let names = self.axis_names();
        let hidden: Vec<&str> =
            names.iter().filter(|name| !shown.contains(name)).map(String::as_str).collect();
        let has_modes = self.initial.steps().iter().map(StepSets::modes).any(|modes| modes.len() > 1);
        let differences =
            [(!hidden.is_empty()).then(|| listed(&hidden)), has_modes.then(|| "their mode".to_owned())];
        let differences: Vec<String> = differences.into_iter().flatten().collect();
        if !differences.is_empty() && !self.origins.pieces.is_empty() {
            note += &format!(
                " A point stands for many starts, which differ in {}. “Some run” means a run from at least one of them.",
                differences.join(" and in ")
            );
        }
        if let Some(unknown) = self.origins.incomplete {
            note +=
                &format!(" The search ended early, so the grey starts may go either way: {}.", unknown.limit);
        }
        note
    }
}

/// The values of two varied parameters, by the verdict there.
pub fn region_chart(region: &Region) -> Space {
    let outside = match (&region.unknown, region.verdict) {
        (Some(_), _) => Verdict::Unknown,
        (_, Verdict::Holds) => Verdict::Violated,
        _ => Verdict::Holds,
    };
    let [[left, right], [bottom, top]] = region.bounds;
    let whole = flat(0, colour(outside), &[[left, bottom], [right, bottom], [right, top], [left, top]]);
    let inside = region.polygons.iter().map(|polygon| flat(0, colour(region.verdict), polygon));
    let keys = [outside, region.verdict].map(|verdict| (colour(verdict), verdict.to_string()));
    let axes = region.parameters.clone().map(Dimension::Real);
    Space::new(axes.to_vec(), Colours::Outcomes(keys.to_vec()), [whole].into_iter().chain(inside).collect())
}

/// Blue, orange and grey, as on the page's badges.
fn colour(verdict: Verdict) -> usize {
    match verdict {
        Verdict::Holds => 0,
        Verdict::Violated => 4,
        Verdict::Unknown => usize::MAX,
    }
}

fn flat(step: usize, mode: usize, polygon: &[[f64; 2]]) -> Shape {
    Shape { step, mode, corners: polygon.iter().map(|[x, y]| [*x, *y, 0.0]).collect(), faces: Vec::new() }
}

/// The polygon's first values, as a band of height one.
fn strip(step: usize, mode: usize, polygon: &[[f64; 2]]) -> Shape {
    let [low, high] = flat(step, mode, polygon).range(0);
    flat(step, mode, &[[low, 0.0], [high, 0.0], [high, 1.0], [low, 1.0]])
}
