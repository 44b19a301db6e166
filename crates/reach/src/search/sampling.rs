//! Simulating corners and seeded samples in plain floating point. A run that seems to reach the goal is
//! only a guess until the simulator has replayed it.

use std::sync::Arc;

use fastrand::Rng;
use guardline_model::Rational;

use super::{Pursuit, Searcher};
use crate::cell::{Cell, Edge, roots};
use crate::linear::Linear;
use crate::query::Aim;
use crate::tree::{ForkKind, Node, Region, Tree};
use crate::walker::Walker;
use crate::witness::{Path, Plan, value_at};
use crate::{Limit, Mode, Witness};

/// Coordinates are multiples of one over this, so that a sampled run has short decimals.
const GRID: i32 = 100;
/// Once so many runs have failed, more are unlikely to do better.
const MOST_RUNS: usize = 50_000;
/// Runs are no longer than this plus ten steps for each run so far.
const FIRST_LENGTH: usize = 200;
/// The first so many runs that last are replayed in search of a repeated state, for at most so many steps.
const REPEAT_TRIES: usize = 24;
const REPEAT_LENGTH: usize = 400;
const WORK_OF_NODE: u64 = 25;

pub struct Sampling<'a> {
    walker: Walker<'a>,
    steps: &'a Tree,
    pursuit: usize,
    roots: Vec<Cell>,
    rng: Rng,
    runs: usize,
    repeat_tries: usize,
}

/// One run in the making.
struct Sample {
    /// In units of the grid.
    coordinates: Vec<i32>,
    slots: Vec<f64>,
    mode: Mode,
    edges: Vec<Edge>,
    /// Whether it keeps to the ends of each range.
    extreme: bool,
    /// The chance that an input changes from one step to the next.
    restlessness: f32,
    /// The chance that a Boolean choice is true.
    bias: f32,
}

impl<'a> Sampling<'a> {
    pub fn new(walker: Walker<'a>, steps: &'a Tree, pursuit: usize) -> Result<Self, Limit> {
        let roots = roots(walker.system)?;
        Ok(Self { walker, steps, pursuit, roots, rng: Rng::with_seed(1), runs: 0, repeat_tries: 0 })
    }

    fn run(&mut self, pursuit: &Pursuit, root: &Cell, last: usize) -> Result<Option<Witness>, Limit> {
        let Some(mut sample) = self.start(root) else { return Ok(None) };
        for step in 0..=last {
            let first_input = sample.coordinates.len() - self.walker.system.inputs.len();
            let edge = |region| Edge { region, cuts: Vec::new(), first_input };
            if let Some(region) = self.locate(&sample, pursuit.goal_at(step))? {
                sample.edges.push(edge(region));
                let Some(plan) = self.plan(root, &sample) else { return Ok(None) };
                return Witness::replay(&mut self.walker, pursuit.query, &plan);
            }
            let inside =
                self.walker.system.bounds.iter().all(|bound| value(&bound.form, &sample.slots) <= 0.0);
            let Some(region) = self.locate(&sample, self.steps)?.filter(|_| inside) else { return Ok(None) };
            sample.slots = region.updates.iter().map(|update| value(update, &sample.slots)).collect();
            sample.mode = region.mode.clone();
            sample.edges.push(edge(region));
            for previous in first_input..first_input + self.walker.system.inputs.len() {
                let changes = self.rng.f32() < sample.restlessness;
                let coordinate =
                    if changes { self.coordinate(sample.extreme) } else { sample.coordinates[previous] };
                sample.coordinates.push(coordinate);
                sample.slots.push(f64::from(coordinate) / f64::from(GRID));
            }
        }
        let endless = matches!(pursuit.query.aim, Aim::Miss(_)) && pursuit.query.last.is_none();
        if !endless || self.repeat_tries >= REPEAT_TRIES {
            return Ok(None);
        }
        self.repeat_tries += 1;
        sample.edges.truncate(REPEAT_LENGTH);
        self.plan(root, &sample)
            .map_or(Ok(None), |plan| Witness::repeating(&mut self.walker, pursuit.query, &plan))
    }

    fn start(&mut self, root: &Cell) -> Option<Sample> {
        let extreme = self.runs % 4 != 3;
        let coordinates: Vec<i32> = (0..root.polytope.dimension())
            .map(|_| self.coordinate(extreme && self.runs.is_multiple_of(2)))
            .collect();
        let point: Vec<f64> = coordinates.iter().map(|at| f64::from(*at) / f64::from(GRID)).collect();
        let carried = (0..self.walker.system.carried.len()).map(|slot| root.map(slot));
        let carried = carried.map(|(row, offset)| offset.constant + guardline_solve::dense::dot(row, &point));
        let slots = carried.chain(point[root.first_input(self.walker.system)..].iter().copied()).collect();
        let restlessness = [0.0, 0.1, 0.3, 1.0][self.rng.u8(..4) as usize];
        let bias = [0.0, 0.1, 0.5, 0.5, 0.9, 1.0][self.rng.u8(..6) as usize];
        let sample = Sample {
            coordinates,
            slots,
            mode: root.mode.clone(),
            edges: Vec::new(),
            extreme,
            restlessness,
            bias,
        };
        root.polytope.contains(&point).then_some(sample)
    }

    fn coordinate(&mut self, extreme: bool) -> i32 {
        match extreme || self.rng.u8(..8) == 0 {
            true => [-GRID, GRID, -GRID, GRID, 0][self.rng.u8(..if extreme { 4 } else { 5 }) as usize],
            false => self.rng.i32(-GRID..=GRID),
        }
    }

    /// The region of `tree` that the sample's present state is in.
    fn locate(&mut self, sample: &Sample, tree: &Tree) -> Result<Option<Arc<Region>>, Limit> {
        let system = self.walker.system;
        let (mut node, mut work) = (tree.root(system), 4 * WORK_OF_NODE);
        while let Node::Open { decisions, forks } = node {
            if !forks[0].has_child(false) && !forks[0].has_child(true) {
                self.walker.budget.check()?;
            }
            let child = |answer| tree.child(system, decisions, &forks[0], answer);
            node = match &forks[0].kind {
                ForkKind::Switch(at) => child(sample.mode.values()[*at]),
                ForkKind::Guardline(line) => {
                    let value = value(&line.form, &sample.slots);
                    child(value < 0.0 || value == 0.0 && !line.threshold.comparison.strict)
                }
                ForkKind::Choice => {
                    let answer = self.rng.f32() < sample.bias;
                    if matches!(child(answer), Node::Outside) { child(!answer) } else { child(answer) }
                }
            };
            work += WORK_OF_NODE;
        }
        self.walker.spend(work)?;
        match node {
            Node::Region(region) => Ok(Some(region.clone())),
            Node::Failed(limit) => Err(*limit),
            _ => Ok(None),
        }
    }

    fn plan(&self, root: &Cell, sample: &Sample) -> Option<Plan> {
        let path = Arc::new(Path { root: root.link()?.root.clone(), edges: sample.edges.clone() });
        let coordinate = |at: usize| Rational::from(sample.coordinates[at]) / Rational::from(GRID);
        Some(Plan::new(self.walker.system, &path, |at, bounds| value_at(bounds, &coordinate(at))))
    }
}

fn value(form: &Linear, slots: &[f64]) -> f64 {
    form.terms.iter().fold(form.constant, |sum, (slot, coefficient)| sum + coefficient * slots[*slot])
}

impl Searcher for Sampling<'_> {
    fn advance(&mut self, pursuits: &mut [Pursuit]) -> Result<(), Limit> {
        let pursuit = &mut pursuits[self.pursuit];
        let last = pursuit.last_of_interest().unwrap_or(0).min(FIRST_LENGTH + 10 * self.runs);
        self.runs += 1;
        self.walker.spend(20 * WORK_OF_NODE)?;
        let root = self.roots[self.rng.u32(..self.roots.len() as u32) as usize].clone();
        if let Some(witness) = self.run(pursuit, &root, last)? {
            pursuit.offer(witness);
        }
        Ok(())
    }

    fn work(&mut self) -> u64 {
        self.walker.work()
    }

    fn is_of_use(&self, pursuits: &[Pursuit]) -> bool {
        pursuits[self.pursuit].is_open() && self.runs < MOST_RUNS && !self.roots.is_empty()
    }

    fn handicap(&self, is_open_ended: bool) -> u64 {
        if is_open_ended { 16 } else { 48 }
    }

    fn position(&self) -> Option<(usize, usize)> {
        None
    }
}
