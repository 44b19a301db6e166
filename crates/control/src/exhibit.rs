//! What there is to show of a path: its sets, and runs of the closed loop. All of it is in plain doubles.

use fastrand::Rng;
use guardline_solve::{Budget, Stop, Unlimited};

use crate::backward::Pass;
use crate::course::{Course, Run, Scenario};
use crate::leg::{End, Stay};
use crate::region::{Point, Region, best};
use crate::rejection::at_a_glance;
use crate::{Path, Problem, Shape};

/// A stay is drawn with about this many points.
const POINTS_IN_A_STAY: usize = 80;
/// The moments on offer reach this many times a run's passage through the guard to each side of it.
const AROUND_A_GUARD: f64 = 4.0;

pub struct Exhibit {
    problem: Problem,
    path: Path,
    course: Course,
    gates: Vec<Vec<Region>>,
}

/// One run of the closed loop.
pub struct Trial {
    /// A jump has a sample on each side.
    pub samples: Vec<Sample>,
    /// For each `MAY` that the run can take.
    pub switches: Vec<Switch>,
    /// What keeps the run from the target, to follow "the run".
    pub failure: Option<String>,
}

#[derive(Clone)]
pub struct Sample {
    pub time: f64,
    /// The index in the path of its location.
    pub leg: usize,
    pub states: Vec<f64>,
}

/// Its times count from the start of the run.
pub struct Switch {
    /// Just before the jump.
    pub at: Sample,
    /// The times on offer: those around the guard at which the `MAY` is enabled.
    pub range: [f64; 2],
    /// From when the run meets the control guard until it leaves it.
    pub guarded: Option<[f64; 2]>,
    pub is_inside: bool,
}

impl Exhibit {
    /// An accepted path comes with the polytopes of each of its guards, as rows of factors that end in their bound.
    /// For any other they are proposed anew. There is nothing to show of a path that is ruled out at a glance.
    pub fn new(
        problem: Problem,
        path: Path,
        guards: &[Vec<Vec<Vec<f64>>>],
        budget: &dyn Budget,
    ) -> Result<Option<Self>, Stop> {
        if at_a_glance(&problem, &path).is_some() {
            return Ok(None);
        }
        let (random, n) = (&mut Rng::with_seed(0), problem.dimension());
        let course = Course::new(&problem, &path, random, budget)?;
        let (pass, runs) = (Pass::usual(&problem, &path, &course, budget), course.scout(&[], random));
        let region = |rows: &Vec<Vec<f64>>| {
            Region(rows.iter().map(|row| course.frame.scaled(&row[..n], row[n])).collect())
        };
        let (mut gates, mut guards) = (vec![course.targets.clone()], guards.iter());
        for leg in (0..path.transitions.len()).rev() {
            let gate = match course.legs[leg].own.is_none().then(|| guards.next_back()).flatten() {
                Some(guard) => guard.iter().map(region).collect(),
                None => pass.gate(leg, &gates[0], &runs, random)?.regions,
            };
            gates.insert(0, gate);
        }
        Ok(Some(Self { problem, path, course, gates }))
    }

    pub fn starts(&self) -> Vec<Shape> {
        self.shapes(&self.course.starts)
    }

    /// Where a leg should end: the control guard, the good part of a `WHEN`'s guard, or the target.
    pub fn gate(&self, leg: usize) -> Vec<Shape> {
        self.shapes(&self.gates[leg])
    }

    /// The states of a leg's location from which the backward pass finds that the rest of the path succeeds.
    pub fn backward_set(&self, leg: usize, budget: &dyn Budget) -> Result<Vec<Shape>, Stop> {
        let random = &mut Rng::with_seed(0);
        let domain = self.course.legs[leg].invariant.and(&Region::cube(self.course.dimension()));
        let runs = self.course.scout(&self.gates, random);
        let seeds: Vec<Point> =
            runs.iter().filter_map(|run| Some(run.stays.get(leg)?.0.point(0).to_vec())).collect();
        let pieces = self.pass(budget).predecessors(leg, &domain, &self.gates[leg], &seeds, random)?;
        Ok(self.shapes(&Vec::from_iter(pieces.iter().map(|piece| domain.and(&piece.cuts)))))
    }

    /// Points of `INIT`: first the middle, then vertices, then others.
    pub fn sampled_starts(&self) -> Vec<Vec<f64>> {
        let tidy = |point: &Point| (0..point.len()).map(|at| self.course.frame.tidy(at, point[at])).collect();
        let mut starts: Vec<Vec<f64>> = Vec::new();
        for scenario in self.course.scenarios(&mut Rng::with_seed(0)) {
            starts.extend(Some(tidy(&scenario.start)).filter(|start| !starts.contains(start)));
        }
        starts
    }

    /// A moment is a part of its switch's range, from 0 to 1. With none, the run switches in the middle of the guard.
    /// Signal 0 holds the inputs in the middle of their ranges, 1 and 2 at the ends, and others jump between them.
    pub fn run(&self, start: &[f64], signal: u64, moments: &[Option<f64>]) -> Trial {
        let scenario = Scenario { start: self.course.frame.point(start), signal };
        let mut switches: Vec<Switch> = Vec::new();
        let run = self.course.run(&scenario, &mut |leg, stay| {
            let (place, switch) = self.switch(leg, stay, moments.get(switches.len()).copied().flatten())?;
            switches.push(switch);
            Some(place)
        });
        self.trial(&run, switches)
    }

    /// Its times count from the start of the stay.
    fn switch(&self, leg: usize, stay: &Stay, moment: Option<f64>) -> Option<(f64, Switch)> {
        let (frame, gate) = (&self.course.frame, &self.gates[leg]);
        let enabled = frame.region(&self.problem.cell(&self.path.exit(&self.problem, leg)?.guard));
        let enabled = stay.passages(&enabled, 0.0);
        let [first, last] = [enabled.first()?.ends[0], enabled.last()?.ends[1]].map(|end| stay.time_at(end));
        let guarded = stay.first_passage(gate).map(|ends| ends.map(|end| stay.time_at(end)));
        let range = guarded.map_or([first, last], |[from, to]| {
            let room = (AROUND_A_GUARD * (to - from)).max(0.02 * (last - first));
            [first.max(from - room), last.min(to + room)]
        });
        let wanted = match (moment, guarded) {
            (Some(part), _) => stay.place_at(range[0] + part * (range[1] - range[0])),
            (None, Some([from, to])) => stay.place_at((from + to) / 2.0),
            (None, None) => stay.nearest(gate).1 as f64,
        };
        let allowed = enabled.iter().map(|passage| wanted.max(passage.ends[0]).min(passage.ends[1]));
        let (_, place) = best(allowed.map(|place| (-(place - wanted).abs(), place)))?;
        let point = stay.point_at(place);
        let is_inside = gate.iter().any(|part| part.holds(&point, -1e-8));
        let at = Sample { time: stay.time_at(place), leg, states: frame.state(&point) };
        Some((place, Switch { at, range, guarded, is_inside }))
    }

    fn trial(&self, run: &Run, mut switches: Vec<Switch>) -> Trial {
        let (mut samples, mut before) = (Vec::new(), 0.0);
        for (leg, (stay, place)) in run.stays.iter().enumerate() {
            let is_at_rest = stay.end == End::Horizon && stay.point(0) == stay.last();
            let end = place.unwrap_or(if is_at_rest { 0.0 } else { stay.steps() as f64 });
            let steps = (0..end.ceil() as usize).step_by(end as usize / POINTS_IN_A_STAY + 1);
            samples.extend(steps.map(|step| step as f64).chain([end]).map(|place| Sample {
                time: before + stay.time_at(place),
                leg,
                states: self.course.frame.state(&stay.point_at(place)),
            }));
            if let Some(Switch { at, range, guarded, .. }) =
                switches.iter_mut().find(|switch| switch.at.leg == leg)
            {
                let times = range.iter_mut().chain(guarded.iter_mut().flatten()).chain([&mut at.time]);
                times.for_each(|time| *time += before);
            }
            before += stay.time_at(end);
        }
        let last = run.stays.len() - 1;
        let failure = (!run.arrives).then(|| self.pass(&Unlimited).fate(last, &run.stays[last].0));
        Trial { samples, switches, failure }
    }

    fn pass<'a>(&'a self, budget: &'a dyn Budget) -> Pass<'a> {
        Pass::usual(&self.problem, &self.path, &self.course, budget)
    }

    /// Each is cut off at the frame, so that it can be drawn.
    fn shapes(&self, regions: &[Region]) -> Vec<Shape> {
        let cube = Region::cube(self.course.dimension());
        regions.iter().filter_map(|region| self.course.frame.shape(&region.and(&cube).reduced())).collect()
    }
}
