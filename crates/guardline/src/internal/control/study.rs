//! The picture of one path. Its guards are the proved ones; the other sets and the runs are only for drawing.

use std::sync::Arc;

use guardline_control::{Exhibit, Path, Problem, Sample, Shape, Switch, Trial};
use guardline_model::automaton::Transition;
use guardline_model::{Rational, RealId, Role, Variable};
use guardline_plot::{ClosedLoop, Layer, LayerKind, Theme};
use guardline_sets::{self as sets, Hyperbox, Interval, Solver};
use serde::{Deserialize, Serialize};

use super::Route;
use crate::budget::EngineBudget;
use crate::internal::views::Refusal;
use crate::{Budget, Control, Value};

/// The starts on offer, each of which also gets a thin run.
const MOST_STARTS: usize = 17;
const TIME: &str = "TIME";

pub struct Study {
    exhibit: Exhibit,
    states: Vec<String>,
    usual_axes: [usize; 2],
    has_inputs: bool,
    /// For each `MAY`, the location that it enters.
    switches: Vec<String>,
    layers: Vec<(LayerKind, String, Vec<Shape>)>,
    starts: Vec<Vec<f64>>,
    others: Vec<Trial>,
}

/// It may come from an old link, so what makes no sense gives way to a default.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    pub axes: [Option<String>; 2],
    /// A position in [`View::starts`].
    pub start: usize,
    /// 0 holds every input in the middle of its range, 1 at its low end and 2 at its high end. 5 jumps between them.
    pub disturbance: usize,
    /// For each `MAY`, a part of its slider from 0 to 1. With none, it is taken in the middle of the guard.
    pub moments: Vec<Option<f64>>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct View {
    pub svg: String,
    pub offered: Vec<String>,
    pub axes: [String; 2],
    pub starts: Vec<String>,
    pub has_inputs: bool,
    /// One for each `MAY` on the path.
    pub moments: Vec<Moment>,
    pub arrives: bool,
    pub outcome: String,
}

/// When a run takes one `MAY`. Times are parts of the slider, from 0 to 1.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Moment {
    /// The location that it enters.
    pub to: String,
    pub part: f64,
    /// While the run is in the control guard.
    pub guarded: Option<[f64; 2]>,
    pub words: String,
}

impl Study {
    pub fn new(control: &Control, route: &Route, budget: &dyn Budget) -> Result<Self, Refusal> {
        let (problem, budget) = (&*control.problem, &EngineBudget(budget));
        let Route { locations, transitions, guards } = route;
        let path =
            Path { locations: locations.clone(), transitions: transitions.clone(), cost: Rational::ZERO };
        let (location, legs) = (|leg: usize| &problem.locations()[locations[leg]], path.switches(problem));
        let usual_axes = usual_axes(problem, legs.first().and_then(|leg| path.exit(problem, *leg)));
        let exhibit = Exhibit::new(problem.clone(), path, guards, budget)?
            .ok_or_else(|| Refusal("This path was ruled out before any set was computed.".to_owned()))?;
        let mut layers: Vec<(LayerKind, String, Vec<Shape>)> = Vec::new();
        // Where nothing moves, the backward set is the next guard or the target.
        for leg in (0..locations.len()).filter(|leg| !location(*leg).flows.is_empty()) {
            let name = format!("backward set in {}", location(leg).name);
            let mut shapes = exhibit.backward_set(leg, budget)?;
            match layers.iter_mut().find(|layer| layer.1 == name) {
                Some(layer) => layer.2.append(&mut shapes),
                None => layers.push((LayerKind::Backward(layers.len()), name, shapes)),
            }
        }
        let guard = if guards.is_empty() { "proposed guard" } else { "control guard" };
        layers.extend([
            (LayerKind::Target, "target".to_owned(), exhibit.gate(transitions.len())),
            (LayerKind::Guard, guard.to_owned(), legs.iter().flat_map(|leg| exhibit.gate(*leg)).collect()),
            (LayerKind::Initial, "initial set".to_owned(), exhibit.starts()),
        ]);
        let mut starts = exhibit.sampled_starts();
        starts.truncate(MOST_STARTS);
        // Between them, the thin runs have each kind of disturbance.
        let other = |(at, start): (usize, &Vec<f64>)| exhibit.run(start, at as u64, &[]);
        Ok(Self {
            states: problem.state_names(),
            has_inputs: problem.control.automaton.model.reals_with(Role::Input).next().is_some(),
            switches: legs.iter().map(|leg| location(leg + 1).name.clone()).collect(),
            others: starts.iter().enumerate().map(other).collect(),
            usual_axes,
            exhibit,
            layers,
            starts,
        })
    }

    /// Quick enough for each move of a slider.
    pub fn view(&self, choice: &Choice, width: u32, theme: Theme) -> View {
        let offered = [&self.states[..], &[TIME.to_owned()]].concat();
        let axes = self.axes(&offered, &choice.axes);
        let start = self.starts.get(choice.start).or(self.starts.first()).cloned();
        let moments =
            Vec::from_iter(choice.moments.iter().map(|part| part.filter(|part| (0.0..=1.0).contains(part))));
        let run = self.exhibit.run(
            &start.unwrap_or_else(|| vec![0.0; self.states.len()]),
            choice.disturbance as u64,
            &moments,
        );
        let point =
            |sample: &Sample| axes.map(|axis| sample.states.get(axis).copied().unwrap_or(sample.time));
        let line = |run: &Trial| Vec::from_iter(run.samples.iter().map(point));
        let end = &run.samples[run.samples.len() - 1];
        let duration = self
            .others
            .iter()
            .flat_map(|run| &run.samples)
            .fold(end.time, |most, sample| sample.time.max(most));
        let layer = |(kind, name, shapes): &(LayerKind, String, Vec<Shape>)| {
            let times = [0.0, if *kind == LayerKind::Initial { 0.0 } else { duration }];
            Layer {
                kind: *kind,
                name: name.clone(),
                polygons: shapes.iter().map(|shape| shadow(shape, axes, times)).collect(),
            }
        };
        let picture = ClosedLoop {
            axes: axes.map(|axis| offered[axis].clone()),
            layers: self.layers.iter().map(layer).collect(),
            others: self.others.iter().map(line).collect(),
            run: line(&run),
            switches: run.switches.iter().map(|switch| point(&switch.at)).collect(),
            arrives: run.failure.is_none(),
        };
        let fate = run.failure.as_deref().unwrap_or("reaches the target");
        View {
            svg: picture.svg(width, theme),
            offered,
            axes: picture.axes,
            starts: self.starts.iter().map(|start| self.in_words(start)).collect(),
            has_inputs: self.has_inputs,
            moments: self
                .switches
                .iter()
                .enumerate()
                .map(|(at, to)| self.moment(to, run.switches.get(at)))
                .collect(),
            arrives: picture.arrives,
            outcome: format!("The run {fate}. It ends at {}.", self.in_words(&end.states)),
        }
    }

    fn axes(&self, offered: &[String], chosen: &[Option<String>; 2]) -> [usize; 2] {
        match chosen.each_ref().map(|name| offered.iter().position(|known| Some(known) == name.as_ref())) {
            [Some(x), Some(y)] if x != y => [x, y],
            _ => self.usual_axes,
        }
    }

    fn moment(&self, to: &str, switch: Option<&Switch>) -> Moment {
        let Some(Switch { at, range: [first, last], guarded, is_inside }) = switch else {
            return Moment {
                to: to.to_owned(),
                words: "The run does not get the chance.".to_owned(),
                ..Moment::default()
            };
        };
        let part = |time: f64| if last > first { (time - first) / (last - first) } else { 0.5 };
        let side = if *is_inside { "Inside" } else { "Outside" };
        let words =
            format!("{side} the guard, at time {:.4}: {}.", Value::Real(at.time), self.in_words(&at.states));
        Moment { to: to.to_owned(), part: part(at.time), guarded: guarded.map(|ends| ends.map(part)), words }
    }

    fn in_words(&self, state: &[f64]) -> String {
        let value = |(at, value): (usize, &f64)| {
            let size = self
                .others
                .iter()
                .flat_map(|run| &run.samples)
                .fold(0.0, |most, sample| sample.states[at].abs().max(most));
            format!(
                "{} = {:.4}",
                self.states[at],
                Value::Real(if value.abs() < 1e-7 * size { 0.0 } else { *value })
            )
        };
        Vec::from_iter(state.iter().enumerate().map(value)).join(", ")
    }
}

/// The first two states that the switch or the target reads, or else others. A single state is drawn over time.
fn usual_axes(problem: &Problem, switch: Option<&Transition>) -> [usize; 2] {
    let states: Vec<RealId> = problem.control.automaton.model.reals_with(Role::State).collect();
    let mut read: Vec<RealId> =
        switch.iter().flat_map(|exit| &exit.guard).flat_map(|row| row.expression.variables()).collect();
    problem.control.target.condition.for_each_variable(&mut |variable| {
        if let Variable::Real(id) = variable {
            read.push(id);
        }
    });
    let mut axes = read.iter().chain(&states).filter_map(|id| states.iter().position(|state| state == id));
    let first = axes.next().unwrap_or(0);
    axes.find(|axis| *axis != first).map_or([1, 0], |second| [first.min(second), first.max(second)])
}

/// The corners of a polytope's shadow on two axes. The axis after the last state is time, where it spans `times`.
fn shadow(Shape { rows, bounds, outer }: &Shape, axes: [usize; 2], times: [f64; 2]) -> Vec<[f64; 2]> {
    let sides = outer.iter().chain([&times]).map(|[low, high]| Interval::new(*low, *high));
    let cut = |set: sets::Polytope, (row, bound): (&Vec<f64>, &f64)| {
        // Each row gives a little, so that rounding cannot empty a flat polytope.
        let size =
            row.iter().zip(outer).map(|(factor, [low, high])| factor.abs() * low.abs().max(high.abs()));
        set.cut(&[row, &[0.0][..]].concat(), bound + 1e-7 * size.sum::<f64>())
    };
    let set = rows.iter().zip(bounds).try_fold(sets::Polytope::from_box(Hyperbox(sides.collect())), cut);
    let [x, y] = axes.map(|axis| Vec::from_iter((0..=outer.len()).map(|at| f64::from(at == axis))));
    set.map(|set| sets::projection(&mut Solver::default(), &Arc::new(set), [&x, &y])).unwrap_or_default()
}
