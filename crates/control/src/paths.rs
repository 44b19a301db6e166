//! The paths from a location to the target, cheapest first. They may repeat locations.

use guardline_model::Rational;
use guardline_model::automaton::{Transition, Trigger};
use guardline_solve::{Budget, Stop};

use crate::Problem;

/// A path is not made longer than this, or while this many others wait their turn.
const MOST_TRANSITIONS: usize = 200;
const MOST_OPEN: usize = 20_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Path {
    pub locations: Vec<usize>,
    /// For each location but the last, the index of the transition that leaves it.
    pub transitions: Vec<usize>,
    pub cost: Rational,
}

impl Path {
    /// The transition that ends a leg, which is the stay in one location of the path.
    pub fn exit<'a>(&self, problem: &'a Problem, leg: usize) -> Option<&'a Transition> {
        Some(&problem.locations()[self.locations[leg]].transitions[*self.transitions.get(leg)?])
    }

    /// The legs that end in a `MAY`.
    pub fn switches(&self, problem: &Problem) -> Vec<usize> {
        let is_switch =
            |leg: &usize| self.exit(problem, *leg).is_some_and(|exit| exit.trigger == Trigger::May);
        (0..self.transitions.len()).filter(is_switch).collect()
    }
}

/// Dijkstra's search, in which a location is settled many times: each of the `k` cheapest paths begins with one
/// of the `k` cheapest to each location on it. Of equal costs the shorter path is first, so that a cycle that
/// costs nothing cannot keep it from ending.
pub struct Cheapest<'a> {
    problem: &'a Problem,
    /// The best is last.
    open: Vec<Path>,
    /// How many more times each location may be settled. It is zero where the target is out of reach.
    visits: Vec<usize>,
    /// Whether a limit may have left some path out.
    pub is_cut: bool,
}

impl<'a> Cheapest<'a> {
    /// The first `count` are right.
    pub fn new(problem: &'a Problem, start: usize, count: usize) -> Self {
        let mut visits: Vec<usize> =
            problem.targets.iter().map(|cells| if cells.is_empty() { 0 } else { count }).collect();
        let leads_on = |visits: &[usize], at: usize| {
            visits[at] == 0 && problem.locations()[at].transitions.iter().any(|exit| visits[exit.target] > 0)
        };
        for at in (0..MOST_TRANSITIONS).flat_map(|_| 0..problem.targets.len()) {
            if leads_on(&visits, at) {
                visits[at] = count;
            }
        }
        let is_cut = visits[start] == 0 && (0..visits.len()).any(|at| leads_on(&visits, at));
        let first = Path { locations: vec![start], transitions: Vec::new(), cost: Rational::ZERO };
        Self { problem, open: vec![first], visits, is_cut }
    }

    fn extend(&mut self, path: &Path, end: usize) {
        for (index, transition) in self.problem.locations()[end].transitions.iter().enumerate() {
            if path.transitions.len() == MOST_TRANSITIONS || self.open.len() == MOST_OPEN {
                self.is_cut = true;
            } else if self.visits[transition.target] > 0 {
                let mut longer = path.clone();
                longer.locations.push(transition.target);
                longer.transitions.push(index);
                longer.cost += &transition.cost;
                let key = (&longer.cost, longer.locations.len());
                let place = self.open.partition_point(|other| (&other.cost, other.locations.len()) > key);
                self.open.insert(place, longer);
            }
        }
    }

    pub fn next(&mut self, budget: &dyn Budget) -> Result<Option<Path>, Stop> {
        while let Some(path) = self.open.pop() {
            budget.check()?;
            let end = path.locations[path.transitions.len()];
            if self.visits[end] > 0 {
                self.visits[end] -= 1;
                self.extend(&path, end);
                if !self.problem.targets[end].is_empty() {
                    return Ok(Some(path));
                }
            }
        }
        Ok(None)
    }
}
