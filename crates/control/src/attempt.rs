//! The trial of one path: propose guards backward, try them on sampled runs, and confirm them forward.

use fastrand::Rng;
use guardline_flow::Unknown;
use guardline_solve::{Budget, Stop};

use crate::backward::{Gate, Pass};
use crate::confirm::{Chain, Optional};
use crate::course::{Course, Run};
use crate::leg::Stay;
use crate::region::{Region, Row};
use crate::rejection::at_a_glance;
use crate::summary::summarise;
use crate::{Cause, Cell, Path, Problem, Rejection, Window};

/// The room left for pipes, in a frame of width 2: at first, after sampled runs have missed, and after pipes failed.
const USUAL_MARGIN: f64 = 3e-3;
const NARROW_MARGIN: f64 = 4e-4;
const WIDE_MARGIN: f64 = 1.5e-2;
/// A polytope that pipes do not confirm is drawn in by this many margins, and dropped if that does not help.
const RETREAT: f64 = 4.0;
/// The polytopes of a guard that no run needs share the work of this many optional proofs.
const SPARE_PROOFS: usize = 3;

pub struct Attempt {
    pub path: Path,
    pub outcome: Outcome,
}

pub enum Outcome {
    /// With a guard for each `MAY` on the path.
    Accepted(Vec<Guard>),
    Rejected(Rejection),
}

pub struct Guard {
    /// The index in the path of the location that the `MAY` leaves.
    pub leg: usize,
    pub polytopes: Vec<Cell>,
    pub window: Option<Window>,
}

enum Failure {
    Rejected(Cause, String),
    Stopped(Stop),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

pub fn attempt(problem: &Problem, path: Path, budget: &dyn Budget) -> Result<Attempt, Stop> {
    budget.check()?;
    if let Some(rejection) = at_a_glance(problem, &path) {
        return Ok(Attempt { path, outcome: Outcome::Rejected(rejection) });
    }
    let random = &mut Rng::with_seed(0);
    let course = Course::new(problem, &path, random, budget)?;
    let mut pass = Pass::usual(problem, &path, &course, budget);
    let mut gates = pass.gates(&course.scout(&[], random), random)?;
    let mut result = pass.judge(&mut gates, random);
    // Without a MAY the gates do not bear on the answer.
    if let (Err(Failure::Rejected(cause, _)), false) = (&result, path.switches(problem).is_empty()) {
        pass.margin = if *cause == Cause::Unconfirmed { WIDE_MARGIN } else { NARROW_MARGIN };
        let mut again = pass.gates(&course.scout(&regions(&gates), random), random)?;
        let second = pass.judge(&mut again, random);
        if *cause == Cause::Uncovered || !matches!(second, Err(Failure::Rejected(..))) {
            (gates, result) = (again, second);
        }
    }
    let outcome = match result {
        Ok(()) => {
            let guard = |leg: usize| Guard { leg, polytopes: gates[leg].cells.clone(), window: None };
            let mut guards: Vec<Guard> = path.switches(problem).into_iter().map(guard).collect();
            summarise(problem, &path, &course, &mut guards, budget);
            Outcome::Accepted(guards)
        }
        Err(Failure::Rejected(cause, reason)) => {
            Outcome::Rejected(pass.reject(cause, reason, &gates, random)?)
        }
        Err(Failure::Stopped(stop)) => return Err(stop),
    };
    Ok(Attempt { path, outcome })
}

fn regions(gates: &[Gate]) -> Vec<Vec<Region>> {
    gates.iter().map(|gate| gate.regions.clone()).collect()
}

impl Pass<'_> {
    pub(crate) fn usual<'a>(
        problem: &'a Problem,
        path: &'a Path,
        course: &'a Course,
        budget: &'a dyn Budget,
    ) -> Pass<'a> {
        Pass { problem, path, course, margin: USUAL_MARGIN, budget }
    }

    fn judge(&self, gates: &mut [Gate], random: &mut Rng) -> Result<(), Failure> {
        let switches = self.path.switches(self.problem);
        let first = switches.first().copied().unwrap_or(gates.len() - 1);
        // The gates before the first guard only explain: pipes follow the runs from INIT up to it without them.
        if let Some(leg) = (first..gates.len()).rfind(|leg| gates[*leg].regions.is_empty()) {
            return Err(Failure::Rejected(Cause::Uncovered, self.empty_gate(leg, gates)));
        }
        let mut runs: Vec<Run> = Vec::new();
        for scenario in self.course.scenarios(random) {
            self.budget.check()?;
            let run = self.course.run(&scenario, &mut |_, _| None);
            let meets = |(stay, _): &(Stay, _)| stay.first_passage(&gates[first].regions).is_some();
            if !run.stays.get(first).is_some_and(meets) {
                return Err(Failure::Rejected(Cause::Uncovered, self.lost_run(&scenario, &run)));
            }
            runs.push(run);
        }
        self.prune(gates, &Vec::from_iter(runs.iter().map(|run| &run.stays[first].0)), random);
        let runs = self.course.scout(&regions(gates), random);
        self.confirm(gates, &switches, &runs)
    }

    /// From the last guard back to `INIT`, so that each proof aims at what is left of the next guard.
    fn confirm(&self, gates: &mut [Gate], switches: &[usize], runs: &[Run]) -> Result<(), Failure> {
        let mut goal = self.problem.targets[self.path.locations[gates.len() - 1]].clone();
        let mut aim = "TARGET".to_owned();
        for leg in switches.iter().rev() {
            let (gate, spare) = (&mut gates[*leg], Optional::new(self.budget, SPARE_PROOFS));
            let mut at = 0;
            while at < gate.cells.len() {
                let proof = self.confirm_polytope(*leg, gate, at, &goal, runs, &spare);
                self.budget.check()?;
                match proof {
                    Err(why) if gate.cells.len() == 1 => {
                        let runs = format!("that switches to {}", self.name(leg + 1));
                        return Err(unconfirmed(&runs, &aim, &why));
                    }
                    Err(_) => gate.remove(at),
                    Ok(()) => at += 1,
                }
            }
            (goal, aim) = (gate.cells.clone(), format!("the guard for switching to {}", self.name(leg + 1)));
        }
        self.check_starts()?;
        let proof = Chain::from_init(self.problem, self.path).arrives(&goal, self.budget);
        proof.or_else(|why| Err(self.budget.check().map(|()| unconfirmed("from INIT", &aim, &why))?))
    }

    /// A polytope that is not confirmed quickly is drawn in. If runs need it, it is then cut down to where they pass.
    fn confirm_polytope(
        &self,
        leg: usize,
        gate: &mut Gate,
        at: usize,
        goal: &[Cell],
        runs: &[Run],
        spare: &Optional,
    ) -> Result<(), Unknown> {
        let is_needed = gate.pieces[at].is_needed || gate.cells.len() == 1;
        let prove = |cell: &Cell, budget: &dyn Budget| {
            Chain::from_switch(self.problem, self.path, leg, cell).arrives(goal, budget)
        };
        let quick = || Optional::new(if is_needed { self.budget } else { spare }, 1);
        let (cuts, near) = (gate.pieces[at].cuts.clone(), self.around(runs, leg, &gate.regions[at]));
        let mut proof = prove(&gate.cells[at], &quick());
        let mut retry = |cuts: &Region, budget: &dyn Budget| {
            if let Some(cell) = self.writer(leg).write(cuts, RETREAT) {
                (gate.regions[at], gate.cells[at]) = (self.course.frame.region(&cell), cell);
            }
            prove(&gate.cells[at], budget)
        };
        proof = proof.or_else(|_| retry(&cuts, &quick()));
        proof.or_else(|why| if is_needed { retry(&cuts.and(&near), self.budget) } else { Err(why) })
    }

    /// A roomy box around the states in which runs pass through a region. If none does, it is everything.
    fn around(&self, runs: &[Run], leg: usize, region: &Region) -> Region {
        let mut points = Vec::new();
        for (stay, _) in runs.iter().filter_map(|run| run.stays.get(leg)) {
            if let Some([from, to]) = stay.first_passage(std::slice::from_ref(region)) {
                points.extend([from, (from + to) / 2.0, to].map(|place| stay.point_at(place)));
            }
        }
        let side = |row: &Row| {
            let excesses = || points.iter().map(|point| row.excess(point));
            let (least, most) = (excesses().reduce(f64::min)?, excesses().reduce(f64::max)?);
            Some(row.tightened(-most - 0.2 * (most - least) - 2.0 * RETREAT * self.margin))
        };
        Region(Region::cube(self.course.dimension()).0.iter().filter_map(side).collect())
    }

    /// A run that starts outside the invariant is blocked, however little it is outside.
    fn check_starts(&self) -> Result<(), Failure> {
        let (problem, start) = (self.problem, self.path.locations[0]);
        for row in problem.invariant(start) {
            let breaks =
                |cell: &Cell| problem.point_in(&[cell.clone(), vec![row.complement()]].concat()).is_some();
            if problem.starts[start].iter().any(breaks) {
                let reason = format!(
                    "part of INIT breaks the invariant {} of {}",
                    problem.in_words(&row),
                    self.name(0)
                );
                return Err(Failure::Rejected(Cause::Uncovered, reason));
            }
        }
        Ok(())
    }
}

fn unconfirmed(runs: &str, aim: &str, why: &Unknown) -> Failure {
    Failure::Rejected(
        Cause::Unconfirmed,
        format!("flow pipes did not confirm that every run {runs} meets {aim}: {why}"),
    )
}
