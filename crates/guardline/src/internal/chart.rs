//! The page's reach view: sets on chosen axes, with what is drawn in and what is said about them.

mod guardlines;
mod pipes;
mod quotient;
mod sheet;
mod starts;
mod target;
mod words;

use guardline_model::{Affine, Model, RealId, Role, number::to_f64};
pub use guardline_plot::{Camera, Marks, Sight};
use guardline_plot::{Colours, Dimension, Halfspace, Instant, Place, Shape, Space};
use guardline_reach::{Mode, StepSets};
use guardline_sets::Solid;

use super::{Modes, Sets, curve};
use crate::check::ByTime;
use crate::{Budget, Check, Reach, Trace};
use pipes::Flows;
pub use quotient::Quotient;
pub(super) use sheet::panels;
pub use sheet::pipes_svg;
pub use starts::{Starts, region_chart};

/// Up to this many steps, a state's ranges over time are bars with gaps between them.
const STEPS_WITH_GAPS: usize = 50;
/// The budget is asked after this many shapes.
const SHAPES_PER_CHECK: usize = 64;

pub struct Chart {
    pub space: Space,
    /// What the reader has to know to read it rightly.
    pub note: String,
    /// How many steps it has.
    pub steps: usize,
    axes: Vec<RealId>,
    /// In the order of their colours.
    modes: Vec<Mode>,
    /// What the sets of each step are, where the steps are not those of a run.
    headings: Vec<String>,
    /// In continuous time, the instants that can be chosen in place of steps.
    pub instants: Vec<f64>,
}

/// What is to be drawn in among the sets.
pub struct Marking<'a> {
    /// The name of the property whose target is shown.
    pub property: Option<&'a str>,
    /// Whether some run is known to reach that target. If not, sets that seem to meet it are not marked.
    pub is_reached: bool,
    /// With its name in the legend.
    pub run: Option<(&'a str, &'a Trace)>,
}

/// The real states, then `STEP` or `TIME` if it is wanted, then the varied parameters.
pub fn axis_names(check: &Check, with_step: bool) -> Vec<String> {
    let model = match &check.0 {
        ByTime::Discrete(check) => &check.analysis.check().model,
        ByTime::Continuous(check) => &check.analysis.check().automaton.model,
    };
    let roles = [Role::State, Role::Step, Role::Varied].into_iter().filter(|r| with_step || *r != Role::Step);
    let names = roles.flat_map(|role| model.reals_with(role)).map(|id| model[id].name.clone());
    names.collect::<indexmap::IndexSet<_>>().into_iter().collect()
}

/// Different names for as many axes as there are names for: the wanted one where it is offered, or the first free.
pub fn choose_axes(offered: &[String], wanted: &[Option<String>]) -> Vec<String> {
    let wanted = &wanted[..wanted.len().min(offered.len())];
    let mut free: Vec<&String> = offered.iter().collect();
    let mut take = |name: &String| Some(free.remove(free.iter().position(|free| *free == name)?));
    let granted: Vec<_> = wanted.iter().map(|name| take(name.as_ref()?)).collect();
    granted.into_iter().map(|name| name.unwrap_or_else(|| free.remove(0)).clone()).collect()
}

impl Chart {
    /// The reach sets on two or three of the [`axis_names`], or one of them over time.
    pub fn of_sets(reach: &Reach, names: &[String], budget: &dyn Budget) -> Self {
        let reach = match &reach.0 {
            ByTime::Discrete(sets) => sets,
            ByTime::Continuous(pipes) => return Flows::of(pipes).chart(names, budget),
        };
        let model = &reach.analysis.check().model;
        let axes = axis_ids(model, names);
        let mut numbers = Modes::default();
        for mode in reach.sets.steps().iter().flat_map(StepSets::modes) {
            numbers.number_of(mode);
        }
        let placer = Placer { model, axes: &axes, modes: &numbers.in_order(), reach };
        let (mut shapes, mut steps) = (Vec::new(), 0);
        for (step, sets) in reach.sets.steps().iter().enumerate() {
            let found = match placer.state_over_time() {
                Some(_) if budget.stop().is_some() => None,
                Some(id) => {
                    Some(sets.extents(id).iter().map(|(mode, ends)| placer.bar(step, mode, *ends)).collect())
                }
                None => placer.shapes(step, sets.shadows(&axes, |_| true, &[]), budget),
            };
            let Some(mut found) = found else { break };
            shapes.append(&mut found);
            steps += 1;
        }
        let dimensions = axes.iter().map(|id| dimension(model, *id, false)).collect();
        Self {
            space: Space::new(dimensions, Colours::Modes(numbers.names(model)), shapes),
            note: words::meaning(reach, steps),
            steps,
            modes: numbers.in_order(),
            axes,
            headings: Vec::new(),
            instants: Vec::new(),
        }
    }

    /// For a chart of these flow pipes, what they hold at one of its instants.
    pub fn instant(&self, reach: &Reach, step: usize) -> Option<Instant> {
        let ByTime::Continuous(pipes) = &reach.0 else { return None };
        Some(Flows::of(pipes).instant(self, step))
    }

    /// For a chart of these reach sets. The sentences say what could not be drawn.
    pub fn marks(&self, reach: &Reach, marking: &Marking, budget: &dyn Budget) -> (Marks, Vec<String>) {
        let reach = match &reach.0 {
            ByTime::Discrete(sets) => sets,
            ByTime::Continuous(pipes) => return Flows::of(pipes).marks(self, marking, budget),
        };
        let check = reach.analysis.check();
        let placer = Placer { model: &check.model, axes: &self.axes, modes: &self.modes, reach };
        let (mut marks, mut remarks) = (Marks::default(), Vec::new());
        if let Some(property) = check.properties.iter().find(|p| Some(p.name.as_str()) == marking.property) {
            let steps = if marking.is_reached { self.steps } else { 0 };
            remarks.extend(target::mark(&mut marks, &placer, property, steps, budget));
        }
        remarks.extend(guardlines::mark(&mut marks, &placer, self.space.shapes()));
        if let Some((name, trace)) = marking.run {
            marks.run = run_on(&check.model, &self.axes, trace);
            name.clone_into(&mut marks.run_name);
        }
        (marks, remarks)
    }
}

/// Puts the engine's sets and the model's comparisons on a chart's axes.
struct Placer<'a> {
    model: &'a Model,
    axes: &'a [RealId],
    modes: &'a [Mode],
    reach: &'a Sets,
}

impl Placer<'_> {
    fn step_axis(&self) -> Option<usize> {
        self.axes.iter().position(|id| self.model[*id].role == Role::Step)
    }

    fn state_over_time(&self) -> Option<RealId> {
        (self.axes.len() == 2 && self.step_axis() == Some(0)).then(|| self.axes[1])
    }

    fn colour(&self, mode: &Mode) -> usize {
        self.modes.iter().take_while(|other| *other != mode).count()
    }

    fn bar(&self, step: usize, mode: &Mode, [low, high]: [f64; 2]) -> Shape {
        let half = if self.reach.sets.steps().len() <= STEPS_WITH_GAPS { 0.36 } else { 0.5 };
        let [left, right] = [-half, half].map(|offset| step as f64 + offset);
        let corners = vec![[left, low, 0.0], [right, low, 0.0], [right, high, 0.0], [left, high, 0.0]];
        Shape { step, mode: self.colour(mode), corners, faces: Vec::new() }
    }

    /// `None` if the budget runs out first.
    fn shapes<'m>(
        &self,
        step: usize,
        shadows: impl Iterator<Item = (&'m Mode, Solid)>,
        budget: &dyn Budget,
    ) -> Option<Vec<Shape>> {
        let shape = |(count, (mode, Solid { mut corners, faces })): (usize, (&Mode, Solid))| {
            if count % SHAPES_PER_CHECK == 0 && budget.stop().is_some() {
                return None;
            }
            if let Some(axis) = self.step_axis() {
                corners.iter_mut().for_each(|corner| corner[axis] = step as f64);
            }
            corners.shrink_to_fit();
            let shape = Shape { step, mode: self.colour(mode), corners, faces };
            Some(if self.state_over_time().is_some() { self.bar(step, mode, shape.range(1)) } else { shape })
        };
        shadows.enumerate().map(shape).collect()
    }
}

/// Where the expression is at most zero, if it reads nothing but the axes.
fn halfspace(axes: &[RealId], expression: &Affine) -> Option<Halfspace> {
    let mut normal = [0.0; 3];
    for (id, coefficient) in expression.terms() {
        normal[axes.iter().position(|axis| axis == id)?] = to_f64(coefficient);
    }
    let bound = -to_f64(&expression.constant);
    normal.iter().chain([&bound]).all(|value| value.is_finite()).then_some(Halfspace { normal, bound })
}

fn run_on(model: &Model, axes: &[RealId], trace: &Trace) -> Vec<Place> {
    let along = |id: &RealId| match (&model[*id].name, model[*id].role) {
        (_, Role::Step) => trace.steps.iter().map(|step| step.time.unwrap_or(step.step as f64)).collect(),
        (name, Role::Varied) => {
            Vec::from_iter(trace.parameters.get(name).map(|v| v.as_f64())).repeat(trace.steps.len())
        }
        (name, _) => curve(trace, name),
    };
    let curves: Vec<Vec<f64>> = axes.iter().map(along).collect();
    let steps = 0..curves.iter().map(Vec::len).min().unwrap_or(0);

    steps.map(|step| [0, 1, 2].map(|at| curves.get(at).map_or(0.0, |c| c[step]))).collect()
}

/// A name that stands alone is drawn over time.
fn axis_ids(model: &Model, names: &[String]) -> Vec<RealId> {
    let time = model.reals_with(Role::Step).filter(|_| names.len() == 1);
    time.chain(names.iter().filter_map(|name| axis_id(model, name))).collect()
}

fn axis_id(model: &Model, name: &str) -> Option<RealId> {
    let mut all = [Role::State, Role::Varied, Role::Step].into_iter().flat_map(|role| model.reals_with(role));
    all.find(|id| model[*id].name == name)
}

fn dimension(model: &Model, id: RealId, is_timed: bool) -> Dimension {
    match model[id].role {
        Role::Step if is_timed => Dimension::Real("time".to_owned()),
        Role::Step => Dimension::Step,
        _ => Dimension::Real(model[id].name.clone()),
    }
}
