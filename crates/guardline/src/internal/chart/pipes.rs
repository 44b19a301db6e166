//! Flow pipes on a chart's axes, whole and cut at an instant.

use std::sync::Arc;

use guardline_flow::{Analysis, PipeSegment, Pipes, brief};
use guardline_model::automaton::{Automaton, Claim};
use guardline_model::number::{parse_f64, to_f64};
use guardline_model::symbolic::Region;
use guardline_model::{Comparison, RealId, Role};
use guardline_plot::{Colours, Guardline, Instant, Marks, Shape, Space};
use guardline_sets::{Hyperbox, Interval, Polytope, Solid, Solver};

use super::words::listed;
use super::{Chart, Marking, SHAPES_PER_CHECK, axis_ids, dimension, halfspace, run_on, target};
use crate::Budget;
use crate::internal::is_in_location;

/// Segments that follow each other share a step of the chart, so that it has about this many at most. In space, the
/// steps are what is ordered by depth.
const MOST_STRETCHES: usize = 300;
/// The time slider has at most about this many stops.
const MOST_INSTANTS: f64 = 150.0;
/// An instant lasts this part of the whole time, since rounding could lose a cut with no thickness.
const BLINK: f64 = 1e-9;
/// In space, all segments share so many corners, but each gets at least a few.
const MOST_CORNERS: usize = 40_000;
const FEWEST_CORNERS: usize = 16;
const MOST_GUARDLINES: usize = 16;

/// The pipes of a check.
#[derive(Clone, Copy)]
pub struct Flows<'a> {
    pub analysis: &'a Analysis,
    pub pipes: &'a Pipes,
}

/// The sum of some coordinates with their factors is at most the bound.
type Row = (Vec<(usize, f64)>, f64);

/// Casts the shadows of sets on some of the pipes' coordinates.
struct Caster<'a> {
    flows: Flows<'a>,
    axes: Vec<usize>,
    solver: Solver,
}

impl<'a> Flows<'a> {
    pub fn of(pipes: &'a crate::timed::pipes::Pipes) -> Self {
        Self { analysis: &pipes.check.analysis, pipes: &pipes.found }
    }

    fn automaton(self) -> &'a Automaton {
        &self.analysis.check().automaton
    }

    fn coordinate(self, id: RealId) -> Option<usize> {
        self.pipes.coordinates.iter().position(|other| *other == id)
    }

    fn caster(self, axes: &[RealId]) -> Caster<'a> {
        Caster {
            flows: self,
            axes: axes.iter().filter_map(|id| self.coordinate(*id)).collect(),
            solver: Solver::default(),
        }
    }

    /// On two or three of the names of the axes, or one of them over time.
    pub fn chart(self, names: &[String], budget: &dyn Budget) -> Chart {
        let (Automaton { model, locations }, segments) = (self.automaton(), &self.pipes.segments);
        let axes = axis_ids(model, names);
        let mut caster = self.caster(&axes);
        let (mut shapes, mut headings, mut end) =
            (caster.initial_set(budget), vec!["initial set".to_owned()], 0.0);
        let length = segments.len().div_ceil(MOST_STRETCHES).max(1);
        let mut stretches = segments.chunk_by(|a, b| a.pipe == b.pipe).flat_map(|pipe| pipe.chunks(length));
        let is_whole = stretches.all(|stretch| {
            let (from, to) = (period(&stretch[0]).low.max(0.0), period(&stretch[stretch.len() - 1]).high);
            shapes.extend(stretch.iter().filter_map(|segment| caster.segment(segment, &[], headings.len())));
            headings.push(format!("time {:.4} to {:.4}", crate::Value::Real(from), crate::Value::Real(to)));
            end = to.max(end);
            budget.stop().is_none()
        });
        let name = |at: usize| {
            let is_reached = shapes.iter().any(|shape: &Shape| shape.mode == at);
            if is_reached { locations[at].name.clone() } else { String::new() }
        };
        let colours = Colours::Modes((0..locations.len()).map(name).collect());
        let instants = if shapes.is_empty() { Vec::new() } else { instants(end.min(self.pipes.until)) };
        Chart {
            note: self.meaning(shapes.is_empty(), is_whole),
            space: Space::new(axes.iter().map(|id| dimension(model, *id, true)).collect(), colours, shapes),
            steps: instants.len(),
            axes,
            modes: Vec::new(),
            headings,
            instants,
        }
    }

    fn meaning(self, is_empty: bool, is_whole: bool) -> String {
        let cause = match &self.pipes.unknown {
            _ if !is_whole => Some("there are too many segments to draw in time"),
            unknown => unknown.as_ref().map(|unknown| unknown.reason.as_str()),
        };
        let excess = "They may also hold states that no run reaches.";
        match cause {
            _ if is_empty => format!("There is nothing to draw: {}.", cause.unwrap_or("no run starts")),
            Some(cause) => format!("The pipes do not show every run to its end: {cause}. {excess}"),
            None => format!("Every run stays inside the pipes at every instant. {excess}"),
        }
    }

    /// For a chart of these pipes. The sentences say what could not be drawn.
    pub fn marks(self, chart: &Chart, marking: &Marking, budget: &dyn Budget) -> (Marks, Vec<String>) {
        let (check, mut marks) = (self.analysis.check(), Marks::default());
        let mut remarks = Vec::from_iter(self.mark_target(&mut marks, &chart.axes, marking, budget));
        remarks.extend(mark_guards(&mut marks, &check.automaton, &chart.axes));
        if let Some((name, trace)) = marking.run {
            marks.run = run_on(&check.automaton.model, &chart.axes, trace);
            marks.run_times = trace.steps.iter().filter_map(|step| step.time).collect();
            name.clone_into(&mut marks.run_name);
        }
        (marks, remarks)
    }

    fn mark_target(
        self,
        marks: &mut Marks,
        axes: &[RealId],
        marking: &Marking,
        budget: &dyn Budget,
    ) -> Option<String> {
        let mut properties = self.analysis.check().properties.iter();
        let property = properties.find(|property| Some(property.name.as_str()) == marking.property)?;
        let Claim::Instants(quantifier, condition) = &property.claim else { return None };
        let (name, side) = (&property.name, |row: &Comparison| halfspace(axes, &row.expression));
        let target = match target::outline(
            marks,
            &self.automaton().model,
            (name, *quantifier, condition),
            &side,
            budget,
        ) {
            Ok(target) => target,
            Err(why) => return Some(why),
        };
        let mut caster = self.caster(axes);
        for part in target.parts.iter().filter(|_| marking.is_reached) {
            let rows = caster.rows(part);
            let segments =
                self.pipes.segments.iter().filter(|segment| is_in_location(part, segment.location));
            for (count, segment) in segments.enumerate() {
                if count % SHAPES_PER_CHECK == 0 && budget.stop().is_some() {
                    return Some(format!("The target of `{name}` is marked only in part."));
                }
                marks.hits.extend(caster.segment(segment, &rows, 1));
            }
        }
        match target.parts.iter().all(|part| part.rows.is_empty()) {
            true => None,
            false => target.absence(marks, name),
        }
    }

    /// What the pipes hold at one of the chart's instants.
    pub fn instant(self, chart: &Chart, step: usize) -> Instant {
        let (time, blink) = (chart.instants[step], BLINK * self.pipes.until);
        let clock = self.pipes.coordinates.len() - 1;
        let rows = [(vec![(clock, 1.0)], time + blink), (vec![(clock, -1.0)], blink - time)];
        let (mut caster, mut shapes) = (self.caster(&chart.axes), Vec::new());
        match step {
            0 => shapes.extend(chart.space.shapes().iter().filter(|shape| shape.step == 0).cloned()),
            _ => shapes
                .extend(self.pipes.segments.iter().filter_map(|segment| caster.segment(segment, &rows, 1))),
        }
        if let Some(axis) = caster.axes.iter().position(|axis| *axis == clock) {
            shapes.iter_mut().flat_map(|shape| &mut shape.corners).for_each(|corner| corner[axis] = time);
        }
        Instant { time, shapes }
    }
}

impl Caster<'_> {
    /// Each box around a piece of `INIT`, cut down to the condition again.
    fn initial_set(&mut self, budget: &dyn Budget) -> Vec<Shape> {
        let (check, mut shapes) = (self.flows.analysis.check(), Vec::new());
        let parts = target::parts(&check.automaton.model, &check.init.condition, true, budget);
        for (location, ranges) in self.flows.analysis.start_boxes() {
            let sides = ranges.iter().map(|range| Interval::new(to_f64(&range.low), to_f64(&range.high)));
            let start =
                Arc::new(Polytope::from_box(Hyperbox(sides.chain([Interval::new(0.0, 0.0)]).collect())));
            let unit = |at: usize| ((0..=ranges.len()).map(|other| f64::from(other == at)).collect(), 0.0);
            for part in parts.iter().flatten().filter(|part| is_in_location(part, location)) {
                shapes.extend(
                    self.shadow(&start, &unit, &self.rows(part)).map(|solid| shape(solid, 0, location)),
                );
            }
        }
        shapes
    }

    fn rows(&self, part: &Region) -> Vec<Row> {
        let row = |Comparison { expression, .. }: &Comparison| {
            let terms = expression.terms().iter();
            let terms = terms.filter_map(|(id, factor)| Some((self.flows.coordinate(*id)?, to_f64(factor))));
            (terms.collect(), -to_f64(&expression.constant))
        };
        part.rows.iter().map(row).collect()
    }

    fn segment(&mut self, segment: &PipeSegment, rows: &[Row], step: usize) -> Option<Shape> {
        let is_missed = |(terms, bound): &Row| {
            let least = |(at, factor): &(usize, f64)| {
                f64::min(factor * segment.bounds[*at].low, factor * segment.bounds[*at].high)
            };
            terms.iter().map(least).sum::<f64>() > *bound
        };
        if rows.iter().any(is_missed) {
            return None;
        }
        Some(shape(self.shadow(&segment.polytope, &|at| segment.axis(at), rows)?, step, segment.location))
    }

    /// Of the part of a set that meets the rows. `map` gives each coordinate as an affine function on the polytope.
    fn shadow(
        &mut self,
        polytope: &Arc<Polytope>,
        map: &dyn Fn(usize) -> (Vec<f64>, f64),
        rows: &[Row],
    ) -> Option<Solid> {
        let mut polytope = Arc::clone(polytope);
        for (terms, bound) in rows {
            let (mut row, mut bound) = (vec![0.0; polytope.dimension()], *bound);
            for (at, factor) in terms {
                let (linear, constant) = map(*at);
                row.iter_mut().zip(linear).for_each(|(sum, entry)| *sum += factor * entry);
                bound -= factor * constant;
            }
            // A start that is pinned to one value meets its own rows only up to rounding.
            polytope = Arc::new(polytope.cut(&row, bound + 4.0 * f64::EPSILON * bound.abs())?);
        }
        let maps: Vec<_> = self.axes.iter().map(|at| map(*at)).collect();
        let zero = vec![0.0; polytope.dimension()];
        let axes = [0, 1, 2].map(|axis| maps.get(axis).map_or(&zero[..], |map| &map.0));
        let most = (MOST_CORNERS / self.flows.pipes.segments.len().max(1)).max(FEWEST_CORNERS);
        let mut solid = Solid::sketch(&mut self.solver, &polytope, axes, most);
        for corner in &mut solid.corners {
            corner.iter_mut().zip(&maps).for_each(|(value, map)| *value += map.1);
        }
        (!solid.corners.is_empty()).then_some(solid)
    }
}

fn shape(Solid { corners, faces }: Solid, step: usize, mode: usize) -> Shape {
    Shape { step, mode, corners, faces }
}

fn period(segment: &PipeSegment) -> Interval {
    segment.bounds[segment.bounds.len() - 1]
}

/// Round times from zero, and then the end.
fn instants(end: f64) -> Vec<f64> {
    let power = 10f64.powi((end / MOST_INSTANTS).log10().floor() as i32);
    let stride =
        [1.0, 2.0, 5.0].into_iter().find(|digit| digit * power * MOST_INSTANTS >= end).unwrap_or(10.0)
            * power;
    let round = (0..MOST_INSTANTS as usize).filter_map(|count| parse_f64(&brief(count as f64 * stride)));
    round.take_while(|time| *time < end).chain([end]).collect()
}

/// The sides of the guards that read only the axes. One that a single location has takes that location's colour.
/// Returns a sentence on the transitions that have none.
fn mark_guards(
    marks: &mut Marks,
    Automaton { model, locations }: &Automaton,
    axes: &[RealId],
) -> Option<String> {
    let mut missing: Vec<&str> = Vec::new();
    for (from, location) in locations.iter().enumerate() {
        for transition in &location.transitions {
            let (target, mut is_drawn) = (locations[transition.target].name.as_str(), false);
            let sides = transition.guard.iter().filter_map(|row| halfspace(axes, &row.expression));
            for side in sides.filter(|side| side.normal != [0.0; 3]) {
                let (name, has_room) = (format!("to {target}"), marks.guardlines.len() < MOST_GUARDLINES);
                match marks.guardlines.iter_mut().find(|line| line.side == side && line.name == name) {
                    Some(line) => line.mode = line.mode.filter(|mode| *mode == from),
                    None if has_room => marks.guardlines.push(Guardline { name, side, mode: Some(from) }),
                    None => continue,
                }
                is_drawn = true;
            }
            let mut read = transition.guard.iter().flat_map(|row| row.expression.variables());
            if !is_drawn && read.any(|id| model[id].role == Role::State) && !missing.contains(&target) {
                missing.push(target);
            }
        }
    }
    (!missing.is_empty()).then(|| format!("Guards not drawn on these axes lead to {}.", listed(&missing)))
}
