//! A path in a frame of its own, and single runs along it.

use fastrand::Rng;
use guardline_solve::{Budget, Stop};

use crate::frame::Frame;
use crate::leg::{End, Leg, Stay};
use crate::motion::apply;
use crate::region::{Point, Region, pick};
use crate::{Path, Problem};

/// How many runs explore a path before its sets are computed.
const SCOUTS: usize = 160;
/// The vertices of each cell of `INIT` are looked for in this many directions.
const CORNER_TRIES: usize = 96;
/// The numbers that a batch of runs may hold. Where runs can be long, a batch has fewer.
const MOST_VALUES: usize = 20_000_000;

pub struct Course {
    pub frame: Frame,
    pub legs: Vec<Leg>,
    pub starts: Vec<Region>,
    /// For each transition, where it can be taken and lands inside the next invariant.
    pub doorways: Vec<Region>,
    pub targets: Vec<Region>,
}

/// A start and a disturbance.
#[derive(Clone)]
pub struct Scenario {
    pub start: Point,
    /// 0 holds each input in the middle of its range, and 1 and 2 at its two ends. Each other number stands for a
    /// signal that jumps between the ends, or stays at a random one.
    pub signal: u64,
}

/// A run along the path, as far as it keeps to it.
pub struct Run {
    /// Each stay goes on until something forces its end. The place is where the run leaves it along the path, or
    /// meets the target.
    pub stays: Vec<(Stay, Option<f64>)>,
    pub arrives: bool,
}

/// Given a leg that ends in a `MAY` and the stay in it, the place at which to switch, if any.
pub type Policy<'a> = &'a mut dyn FnMut(usize, &Stay) -> Option<f64>;

impl Course {
    /// Runs in a guessed frame show where the path leads, and so what the frame should be.
    pub fn new(problem: &Problem, path: &Path, random: &mut Rng, budget: &dyn Budget) -> Result<Self, Stop> {
        let guess = Self::within(problem, path, &[], budget)?;
        let runs = guess.scout(&[], random);
        let any_arrives = runs.iter().any(|run| run.arrives);
        let mut visited = [f64::INFINITY, f64::NEG_INFINITY].map(|end| vec![end; problem.dimension()]);
        for (stay, place) in runs.iter().filter(|run| run.arrives == any_arrives).flat_map(|run| &run.stays) {
            let last = place.map_or(stay.steps(), |place| place.ceil() as usize);
            for (state, z) in (0..=last).flat_map(|step| stay.point(step).iter().enumerate()) {
                visited[0][state] = visited[0][state].min(*z);
                visited[1][state] = visited[1][state].max(*z);
            }
        }
        Self::within(problem, path, &visited.map(|end| guess.frame.state(&end)), budget)
    }

    fn within(problem: &Problem, path: &Path, visited: &[Point], budget: &dyn Budget) -> Result<Self, Stop> {
        let (frame, mut legs) = (Frame::around(problem, path, visited, budget)?, Vec::new());
        for leg in 0..path.locations.len() {
            budget.check()?;
            legs.push(Leg::new(problem, &frame, path, leg));
        }
        let regions = |cells: &[crate::Cell]| cells.iter().map(|cell| frame.region(cell)).collect();
        let doorway =
            |leg| Some(frame.region(&problem.doorway(path.locations[leg], path.exit(problem, leg)?)));
        Ok(Self {
            legs,
            starts: regions(&problem.starts[path.locations[0]]),
            doorways: (0..path.transitions.len()).filter_map(doorway).collect(),
            targets: regions(&problem.targets[path.locations[path.transitions.len()]]),
            frame,
        })
    }

    pub fn dimension(&self) -> usize {
        self.frame.centre.len()
    }

    /// The middle of `INIT` undisturbed, then its vertices under extreme disturbances, then points inside.
    pub fn scenarios(&self, random: &mut Rng) -> Vec<Scenario> {
        let n = self.dimension();
        let signals = [1..2, 1..4, 1..7][self.legs[0].motion.inputs().min(2)].clone();
        let mut groups = [Vec::new(), Vec::new(), Vec::new()];
        for cell in &self.starts {
            for (index, start) in cell.samples(n, 8, random).into_iter().enumerate() {
                groups[2 * index.min(1)].push(Scenario { start, signal: index as u64 });
            }
            for start in cell.corners(n, CORNER_TRIES / self.starts.len().min(8), random) {
                let signal = |kind| if kind < 3 { kind } else { random.u64(3..) };
                let signals: Vec<u64> = signals.clone().map(signal).collect();
                groups[1].extend(signals.into_iter().map(|signal| Scenario { start: start.clone(), signal }));
            }
        }
        let mut scenarios = groups.concat();
        scenarios.truncate(self.most_runs());
        scenarios
    }

    fn most_runs(&self) -> usize {
        let steps: usize = self.legs.iter().map(|leg| leg.motion.times.len()).sum();
        (MOST_VALUES / (steps * (self.dimension() + 1))).max(1)
    }

    /// Runs that switch at random: inside the gate of each leg or nearest to it, and anywhere where it has none.
    pub fn scout(&self, gates: &[Vec<Region>], random: &mut Rng) -> Vec<Run> {
        let scenarios = self.scenarios(random);
        let mut policy = |leg: usize, stay: &Stay| match gates.get(leg).filter(|gate| !gate.is_empty()) {
            Some(gate) => Some(match stay.first_passage(gate) {
                Some([from, to]) => from + random.f64() * (to - from),
                None => stay.nearest(gate).1 as f64,
            }),
            None => {
                let passages = stay.passages(&self.doorways[leg], 0.0);
                let [from, to] = passages.get(pick(random, passages.len().max(1)))?.ends;
                Some(from + random.f64() * (to - from))
            }
        };
        let has_choice = self.legs[..self.doorways.len()].iter().any(|leg| leg.own.is_none());
        let count =
            if has_choice { SCOUTS.min(self.most_runs()).max(scenarios.len()) } else { scenarios.len() };
        scenarios.iter().cycle().take(count).map(|scenario| self.run(scenario, &mut policy)).collect()
    }

    pub fn run(&self, scenario: &Scenario, policy: Policy) -> Run {
        let mut random = Rng::with_seed(scenario.signal);
        let restlessness = [0.0, 0.02, 0.1][(scenario.signal % 3) as usize];
        let mut disturb = |inputs: &mut [f64]| {
            for input in inputs {
                match scenario.signal {
                    0..3 => *input = [0.0, -1.0, 1.0][scenario.signal as usize],
                    _ if *input == 0.0 => *input = if random.bool() { 1.0 } else { -1.0 },
                    _ if random.f64() < restlessness => *input = -*input,
                    _ => {}
                }
            }
        };
        let (mut stays, mut point) = (Vec::new(), scenario.start.clone());
        for (index, leg) in self.legs.iter().enumerate() {
            let stay = leg.travel(&point, &mut disturb);
            let is_last = index == self.doorways.len();
            let place = match leg.own {
                Some(own) => (stay.end == End::When(own)).then_some(stay.steps() as f64),
                None if is_last => stay.first_passage(&self.targets).map(|[from, _]| from),
                None => policy(index, &stay),
            };
            if let Some(place) = place {
                point = apply(&leg.reset, &stay.point_at(place));
            }
            stays.push((stay, place));
            if place.is_none() {
                return Run { stays, arrives: false };
            }
        }
        Run { stays, arrives: true }
    }
}
