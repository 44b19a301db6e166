//! Why a path is not accepted, and which starts it leaves out.

use fastrand::Rng;
use guardline_model::number::{format_f64, format_number, to_f64};
use guardline_solve::Stop;
use guardline_syntax::Span;

use crate::backward::{Gate, Pass};
use crate::course::{Run, Scenario};
use crate::leg::{End, Stay};
use crate::motion::{apply, nonlinearity};
use crate::region::{Point, Region};
use crate::{Path, Problem, Shape};

/// Past this many polytopes, what is left of `INIT` is not cut further, and so is reported larger than it is.
const MOST_UNCOVERED: usize = 24;
/// Thinner remains are rounding.
const SLIVER: f64 = 1e-6;

pub struct Rejection {
    pub cause: Cause,
    pub reason: String,
    /// The line at fault, if one is.
    pub span: Option<Span>,
    /// The starts for which the backward pass found no way along the path.
    pub uncovered: Vec<Shape>,
    pub is_all_uncovered: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The backward sets leave out some of `INIT`.
    Uncovered,
    /// A flow on the path is not affine.
    Nonlinear,
    /// Sampled runs arrive, but pipes do not confirm that all do.
    Unconfirmed,
}

/// What rules a path out before any set is computed.
pub fn at_a_glance(problem: &Problem, path: &Path) -> Option<Rejection> {
    let name = |leg: usize| &problem.locations()[path.locations[leg]].name;
    let shut = (0..path.transitions.len()).find_map(|leg| {
        let exit = path.exit(problem, leg)?;
        let reason =
            format!("no state inside both invariants can go from {} to {}", name(leg), name(leg + 1));
        let is_shut = problem.point_in(&problem.doorway(path.locations[leg], exit)).is_none();
        is_shut.then_some((Cause::Uncovered, reason, exit.span))
    });
    let curved = || {
        (0..path.locations.len()).find_map(|leg| {
            let (state, span) = nonlinearity(problem, &problem.locations()[path.locations[leg]])?;
            let reason = format!(
                "the flow of {state} in {} is not affine, and synthesis needs affine flows",
                name(leg)
            );
            Some((Cause::Nonlinear, reason, span))
        })
    };
    let (cause, reason, span) = shut.or_else(curved)?;
    let uncovered = problem.starts[path.locations[0]].iter().map(|cell| problem.shape(cell)).collect();
    Some(Rejection { cause, reason, span: Some(span), uncovered, is_all_uncovered: true })
}

impl Pass<'_> {
    pub fn reject(
        &self,
        cause: Cause,
        reason: String,
        gates: &[Gate],
        random: &mut Rng,
    ) -> Result<Rejection, Stop> {
        let (course, mut uncovered, mut is_all_uncovered) = (self.course, Vec::new(), true);
        let seeds: Vec<Point> = course.scenarios(random).into_iter().map(|scenario| scenario.start).collect();
        for start in &course.starts {
            let domain = start.and(&course.legs[0].invariant);
            let mut left = vec![start.clone()];
            for piece in self.predecessors(0, &domain, &gates[0].regions, &seeds, random)? {
                is_all_uncovered = false;
                let rest = self.without(&left, &piece.cuts.and(&course.legs[0].invariant));
                left = if rest.len() <= MOST_UNCOVERED { rest } else { left };
            }
            uncovered.extend(left.into_iter().filter_map(|part| course.frame.shape(&part.reduced())));
        }
        Ok(Rejection { cause, reason, span: None, uncovered, is_all_uncovered })
    }

    fn without(&self, parts: &[Region], hole: &Region) -> Vec<Region> {
        let is_empty = |region: &Region| region.program(self.course.dimension()).bounds().is_none();
        let mut rest = Vec::new();
        for part in parts {
            if is_empty(&part.and(hole)) {
                rest.push(part.clone());
                continue;
            }
            let mut inside = part.clone();
            for row in &hole.0 {
                if !is_empty(&inside.and(&Region(vec![row.opposite().tightened(SLIVER)]))) {
                    rest.push(inside.and(&Region(vec![row.opposite()])));
                    inside.0.push(row.clone());
                }
            }
        }
        rest
    }

    /// Why the gate at the end of a leg is empty, though the next is not.
    pub fn empty_gate(&self, leg: usize, gates: &[Gate]) -> String {
        let reason =
            format!("found no safe state for going from {} to {}", self.name(leg), self.name(leg + 1));
        let Some(closest) = &gates[leg].closest else { return reason };
        let next = &self.course.legs[leg + 1];
        let stay = next.travel(&apply(&self.course.legs[leg].reset, closest), &mut |_| {});
        let goal = &gates[leg + 1].regions;
        let fate = match crate::approach::approaches(next, &stay, goal).is_empty() {
            true => self.fate(leg + 1, &stay),
            false => "has too little room for the disturbance, or for a proof".to_owned(),
        };
        format!("{reason}: even from {}, the run {fate}", self.state(closest))
    }

    /// Why a sampled run from `INIT` fails.
    pub fn lost_run(&self, scenario: &Scenario, run: &Run) -> String {
        let leg = run.stays.len() - 1;
        let run_name = if self.course.legs[0].motion.inputs() == 0 { "the run" } else { "a run" };
        format!("from {}, {run_name} {}", self.state(&scenario.start), self.fate(leg, &run.stays[leg].0))
    }

    /// How a stay ends that misses its gate, to follow "the run".
    pub fn fate(&self, leg: usize, stay: &Stay) -> String {
        let (problem, name) = (self.problem, self.name(leg));
        let goal = match self.path.exit(problem, leg) {
            None => "it meets TARGET".to_owned(),
            Some(_) if self.course.legs[leg].own.is_some() => format!("it goes to {}", self.name(leg + 1)),
            Some(_) => format!("it can safely switch to {}", self.name(leg + 1)),
        };
        match stay.end {
            End::When(index) if Some(index) == self.course.legs[leg].own => {
                format!(
                    "goes to {} at {}, from where no way on was found",
                    self.name(leg + 1),
                    self.state(stay.last())
                )
            }
            End::When(index) => {
                let target = problem.locations()[self.path.locations[leg]].transitions[index].target;
                format!("is taken from {name} to {} before {goal}", problem.locations()[target].name)
            }
            End::Blocked(row) => {
                let row = problem.in_words(&problem.invariant(self.path.locations[leg])[row]);
                format!("breaks the invariant {row} of {name} before {goal}")
            }
            End::Horizon if leg == self.path.transitions.len() && stay.point(0) == stay.last() => {
                format!("stands still in {name}, outside TARGET")
            }
            End::Horizon if stay.times[stay.steps()] < 0.999 * to_f64(&problem.control.horizon) => {
                let time = format_f64(rounded(stay.times[stay.steps()], stay.times[stay.steps()]));
                format!("could be followed in {name} only for a time of {time}, which ends before {goal}")
            }
            End::Horizon => {
                format!(
                    "stays in {name} for the HORIZON of {} before {goal}",
                    format_number(&problem.control.horizon)
                )
            }
        }
    }

    pub fn name(&self, leg: usize) -> &str {
        &self.problem.locations()[self.path.locations[leg]].name
    }

    fn state(&self, point: &[f64]) -> String {
        let (frame, names) = (&self.course.frame, self.problem.state_names());
        let value = |at: usize| format_f64(rounded(frame.tidy(at, point[at]), frame.radius[at]));
        Vec::from_iter((0..point.len()).map(|at| format!("{} = {}", names[at], value(at)))).join(", ")
    }
}

fn rounded(value: f64, scale: f64) -> f64 {
    to_f64(&crate::decimals::shortest(value, value - 2e-4 * scale, value + 2e-4 * scale))
}
