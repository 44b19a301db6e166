//! The backward pass along a path: from the target, the states at each transition from which the rest succeeds.

use fastrand::Rng;
use guardline_solve::{Budget, Stop};

use crate::course::{Course, Run};
use crate::cover::{Cover, Piece, Stage, Trail};
use crate::guard::Writer;
use crate::leg::Stay;
use crate::region::{Point, Region, best};
use crate::{Cell, Path, Problem};

/// A polytope that no run needs is kept if it alone holds this part of its gate.
const WORTH_KEEPING: f64 = 0.04;
/// But not where the gate has more than this many.
const FEW: usize = 6;

/// The states just before a transition from which the rest of the path succeeds. After the last leg, the target.
#[derive(Default)]
pub struct Gate {
    pub regions: Vec<Region>,
    /// How each region was cut out. The target has none.
    pub pieces: Vec<Piece>,
    /// For a `MAY`, each region exactly.
    pub cells: Vec<Cell>,
    samples: Vec<Point>,
    /// Where the gate is empty, the state that came closest.
    pub closest: Option<Point>,
}

impl Gate {
    pub fn remove(&mut self, at: usize) {
        self.regions.remove(at);
        self.pieces.remove(at);
        if !self.cells.is_empty() {
            self.cells.remove(at);
        }
    }
}

pub struct Pass<'a> {
    pub problem: &'a Problem,
    pub path: &'a Path,
    pub course: &'a Course,
    pub margin: f64,
    pub budget: &'a dyn Budget,
}

impl Pass<'_> {
    /// A gate for each leg. Those before an empty one are empty too. The runs show where to look first.
    pub fn gates(&self, runs: &[Run], random: &mut Rng) -> Result<Vec<Gate>, Stop> {
        let mut gates = vec![Gate { regions: self.course.targets.clone(), ..Gate::default() }];
        for leg in (0..self.course.doorways.len()).rev() {
            gates.insert(0, self.gate(leg, &gates[0].regions, runs, random)?);
        }
        Ok(gates)
    }

    pub fn writer(&self, leg: usize) -> Writer<'_> {
        Writer { problem: self.problem, path: self.path, course: self.course, leg, margin: self.margin }
    }

    /// The points of a domain from which the flow of a leg surely reaches a goal.
    pub fn predecessors(
        &self,
        leg: usize,
        domain: &Region,
        goal: &[Region],
        seeds: &[Point],
        random: &mut Rng,
    ) -> Result<Vec<Piece>, Stop> {
        let unmoved = crate::motion::identity(self.course.dimension(), self.course.dimension() + 1);
        let stage = Stage::new(&self.course.legs[leg], &unmoved, domain.clone(), goal, self.margin);
        let Some(stage) = stage.filter(|_| !goal.is_empty()) else { return Ok(Vec::new()) };
        let seeds = seeds.iter().filter(|seed| domain.holds(seed, 0.0));
        let trails: Vec<Trail> = seeds.map(|seed| vec![[seed.clone(), seed.clone()]]).collect();
        Ok(stage.cover(&trails, random, self.budget)?.pieces)
    }

    pub fn gate(&self, leg: usize, goal: &[Region], runs: &[Run], random: &mut Rng) -> Result<Gate, Stop> {
        let (course, before) = (self.course, &self.course.legs[leg]);
        let domain = course.doorways[leg].and(&Region::cube(course.dimension()));
        let stage = Stage::new(&course.legs[leg + 1], &before.reset, domain, goal, self.margin);
        let Some(mut stage) = stage.filter(|_| !goal.is_empty()) else { return Ok(Gate::default()) };
        stage.is_guard = before.own.is_none();
        stage.shunned.extend(before.strays().filter(|_| before.own.is_none()));
        // A run that has reached the target is the best guide, where the legs before this one have a choice.
        let is_chosen = course.legs[..leg].iter().any(|leg| leg.own.is_none());
        let in_order = [true, false].into_iter().flat_map(|first| {
            runs.iter()
                .filter(move |run| (run.arrives || !is_chosen) == first)
                .filter_map(|run| run.stays.get(leg))
        });
        let trail = |(stay, place): &(Stay, Option<f64>)| match before.own {
            Some(_) => Vec::from_iter(
                place
                    .map(|_| [0; 2].map(|_| stay.last().to_vec()))
                    .filter(|[end, _]| stage.domain.holds(end, -1e-7)),
            ),
            None => trail(stay, &stage.domain),
        };
        let trails: Vec<Trail> = in_order.map(trail).collect();
        let Cover { pieces, samples, closest } = stage.cover(&trails, random, self.budget)?;
        let mut gate = Gate { samples, closest: closest.map(|(_, seed)| seed), ..Gate::default() };
        for piece in pieces {
            self.budget.check()?;
            if !stage.is_guard {
                gate.regions.push(stage.domain.and(&piece.cuts).reduced());
            } else if let Some(cell) = self.writer(leg).write(&piece.cuts, 0.0) {
                gate.regions.push(course.frame.region(&cell));
                gate.cells.push(cell);
            } else {
                continue;
            }
            gate.pieces.push(piece);
        }
        Ok(gate)
    }

    /// Drops the polytopes that add little and that nothing needs. The stays lead to the first guard.
    pub fn prune(&self, gates: &mut [Gate], stays: &[&Stay], random: &mut Rng) {
        let Some(first) = self.path.switches(self.problem).first().copied() else { return };
        for leg in first..self.course.doorways.len() {
            let (before, gate) = gates.split_at_mut(leg);
            let gate = &mut gate[0];
            let mut needs: Vec<Vec<usize>> = Vec::new();
            if leg == first {
                needs.extend(stays.iter().map(|stay| good_passages(stay, &gate.regions)));
            } else {
                needs.extend(before[leg - 1].pieces.iter().map(|piece| vec![piece.goal]));
            }
            let kept = self.worth_keeping(gate, &needs, random);
            for (at, piece) in gate.pieces.iter_mut().enumerate() {
                piece.is_needed = needs.iter().any(|list| list.contains(&at));
            }
            (0..kept.len()).rev().filter(|at| !kept[*at]).for_each(|at| gate.remove(at));
        }
    }

    /// Each need is a list of polytopes, one of which must stay.
    fn worth_keeping(&self, gate: &Gate, needs: &[Vec<usize>], random: &mut Rng) -> Vec<bool> {
        let holders = |point: &Point| -> Vec<usize> {
            (0..gate.regions.len()).filter(|at| gate.regions[*at].holds(point, 0.0)).collect()
        };
        let mut points: Vec<Vec<usize>> =
            gate.samples.iter().map(holders).filter(|all| !all.is_empty()).collect();
        // A gate that is a speck in its domain is measured by points of its own.
        for region in gate.regions.iter().filter(|_| points.len() < 60).collect::<Vec<_>>() {
            points.extend(region.samples(self.course.dimension(), 30, random).iter().map(holders));
        }
        let mut kept = vec![true; gate.regions.len()];
        loop {
            let alone = |lists: &[Vec<usize>], at: usize| {
                lists.iter().filter(|list| list.iter().filter(|other| kept[**other]).eq([&at])).count() as f64
            };
            let spare = (0..kept.len()).rev().filter(|at| kept[*at] && alone(needs, *at) == 0.0);
            let are_many = kept.iter().filter(|kept| **kept).count() > FEW;
            match best(spare.map(|at| (-alone(&points, at), at))) {
                Some((share, at)) if are_many || -share < WORTH_KEEPING * points.len() as f64 => {
                    kept[at] = false
                }
                _ => return kept,
            }
        }
    }
}

fn trail(stay: &Stay, domain: &Region) -> Trail {
    let segment = |step: usize| {
        let chord = domain.chord(stay.point(step), stay.point(step + 1), 0.0)?;
        Some(chord.ends.map(|part| stay.point_at(step as f64 + part)))
    };
    (0..stay.steps()).filter_map(segment).collect()
}

/// The polytopes that a run spends nearly as long in as in any.
fn good_passages(stay: &Stay, regions: &[Region]) -> Vec<usize> {
    let length = |region| Some(stay.passages(region, 0.0).first()?.ends).map(|[from, to]| to - from + 1e-3);
    let lengths: Vec<f64> = regions.iter().map(|region| length(region).unwrap_or(-1.0)).collect();
    let longest = lengths.iter().copied().fold(0.0, f64::max);
    (0..regions.len()).filter(|at| lengths[*at] >= 0.9 * longest).collect()
}
