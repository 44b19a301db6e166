//! Branch and bound: dive from the open node with the lowest bound, branching by pseudocosts.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::certificate::Bound;
use super::linear::{Relaxation, relax};
use super::presolve::{narrow, propagate};
use super::{INTEGER_TOLERANCE, Problem, Range, Solution, Status, gap};
use crate::{Budget, Stop};

struct Search<'a> {
    problem: &'a Problem,
    budget: &'a dyn Budget,
    open: BinaryHeap<Node>,
    best: Option<(f64, Vec<f64>)>,
    /// The lowest bound of any node closed for its value, and of any given up for its numbers.
    closed: f64,
    abandoned: f64,
    unbounded: bool,
    /// Whether every point's value is an integer, so that bounds can be rounded up.
    integral: bool,
    /// For each column and direction, the total gain in bound for a unit of movement, and the number of trials.
    gains: Vec<[(f64, f64); 2]>,
}

struct Node {
    ranges: Vec<Range>,
    bound: f64,
    /// The column branched on, the direction (0 is down), and how far that moves it.
    step: Option<(usize, usize, f64)>,
}

pub(super) fn search(problem: &Problem, budget: &dyn Budget) -> Solution {
    let ranges = problem.columns.iter().map(|column| match column.range {
        [low, high] if column.integer => {
            [(low - INTEGER_TOLERANCE).ceil(), (high + INTEGER_TOLERANCE).floor()]
        }
        range => range,
    });
    let mut search = Search {
        problem,
        budget,
        open: [Node { ranges: ranges.collect(), bound: f64::NEG_INFINITY, step: None }].into(),
        best: None,
        closed: f64::INFINITY,
        abandoned: f64::INFINITY,
        unbounded: false,
        integral: problem.columns.iter().all(|c| c.cost == 0.0 || (c.integer && c.cost.fract() == 0.0)),
        gains: vec![[(0.0, 0.0); 2]; problem.columns.len()],
    };
    let stopped = search.run().err();
    if search.unbounded {
        // A relaxation with no lower bound leaves the problem with none, provided that it has a point at all.
        let any = problem.without_costs().minimise(budget);
        let status = if any.point.is_some() { Status::Unbounded } else { any.status };
        return Solution { point: any.point, ..Solution::without_point(status) };
    }
    let status = match stopped {
        Some(stop) => Status::Stopped(stop),
        None if search.abandoned < search.cutoff() => Status::Failed,
        None if search.best.is_some() => Status::Optimal,
        None => Status::Infeasible,
    };
    let bounds =
        search.open.peek().map(|node| node.bound).into_iter().chain(search.best.as_ref().map(|best| best.0));
    let bound = bounds.fold(search.closed.min(search.abandoned), f64::min);
    Solution { status, bound, point: search.best.map(|(_, point)| point) }
}

impl Search<'_> {
    fn run(&mut self) -> Result<(), Stop> {
        let mut child = None;
        while let Some(mut node) = child.take().or_else(|| self.open.pop()).filter(|_| !self.unbounded) {
            match self.visit(&mut node) {
                Ok(next) => child = next,
                Err(stop) => {
                    self.open.push(node);
                    return Err(stop);
                }
            }
        }
        Ok(())
    }

    /// Returns the child to go on with.
    fn visit(&mut self, node: &mut Node) -> Result<Option<Node>, Stop> {
        if self.closes(node.bound) {
            return Ok(None);
        }
        self.budget.check()?;
        propagate(self.problem, &mut node.ranges);
        match relax(self.problem, &node.ranges, self.cutoff(), self.budget)? {
            Relaxation::Above(value) => {
                self.learn(node, value.min(self.cutoff()));
                self.closes(value);
            }
            Relaxation::Unbounded => self.unbounded = true,
            Relaxation::Failed => self.abandoned = self.abandoned.min(node.bound),
            Relaxation::Solved { point, bound } => {
                self.learn(node, bound.value);
                node.bound = node.bound.max(bound.value);
                return self.divide(node, &point, &bound);
            }
        }
        Ok(None)
    }

    fn divide(&mut self, node: &mut Node, point: &[f64], bound: &Bound) -> Result<Option<Node>, Stop> {
        let mut column = self.choose(node, point, INTEGER_TOLERANCE);
        if column.is_none() {
            if self.accept(node, point)? {
                self.closed = self.closed.min(node.bound);
                return Ok(None);
            }
            // A big coefficient has turned a tiny fraction into a real difference, so that must be branched on.
            column = self.choose(node, point, 0.0);
        }
        if self.closes(node.bound) {
            return Ok(None);
        }
        let Some(column) = column else {
            self.abandoned = self.abandoned.min(node.bound);
            return Ok(None);
        };
        self.fix_by_reduced_costs(node, bound);
        let (x, floor) = (point[column], point[column].floor());
        let [down, up] = [(0, floor), (1, floor + 1.0)].map(|(direction, end)| {
            let mut ranges = node.ranges.clone();
            let old = &mut ranges[column][1 - direction];
            *old = if direction == 0 { old.min(end) } else { old.max(end) };
            Node { ranges, bound: node.bound, step: Some((column, direction, (x - end).abs())) }
        });
        // Rounding up switches things on, which tends to reach a point sooner.
        self.open.push(down);
        Ok(Some(up))
    }

    /// Rounds the integer columns and solves again for the others. Returns whether that keeps the node's value.
    fn accept(&mut self, node: &Node, point: &[f64]) -> Result<bool, Stop> {
        let integers = || (0..point.len()).filter(|&at| self.problem.columns[at].integer);
        let mut point = point.to_vec();
        if integers().any(|at| node.ranges[at][0] < node.ranges[at][1]) {
            let mut ranges = node.ranges.clone();
            integers().for_each(|at| ranges[at] = [point[at].round() + 0.0; 2]);
            match relax(self.problem, &ranges, f64::INFINITY, self.budget)? {
                Relaxation::Solved { point: exact, .. } => point = exact,
                _ => return Ok(false),
            }
        }
        let value = self.problem.value(&point);
        if self.best.as_ref().is_none_or(|(best, _)| value < *best) {
            self.best = Some((value, point));
        }
        Ok(value - node.bound <= 2.0 * gap(value))
    }

    /// The fractional column that promises to raise the bound most on both sides. It lies strictly inside its
    /// range, whose ends are integers, so both children are smaller than their parent.
    fn choose(&self, node: &Node, point: &[f64], tolerance: f64) -> Option<usize> {
        let (total, trials) =
            self.gains.iter().flatten().fold((1e-6, 1e-6), |(g, n), trial| (g + trial.0, n + trial.1));
        let score = |at: usize| {
            let fraction = point[at] - point[at].floor();
            let rate = |(gain, count): (f64, f64)| if count > 0.0 { gain / count } else { total / trials };
            (rate(self.gains[at][0]) * fraction).max(1e-9)
                * (rate(self.gains[at][1]) * (1.0 - fraction)).max(1e-9)
        };
        let candidates = (0..point.len()).filter(|&at| {
            let (x, [low, high]) = (point[at], node.ranges[at]);
            self.problem.columns[at].integer && low < x && x < high && (x - x.round()).abs() > tolerance
        });
        candidates.max_by(|&a, &b| score(a).total_cmp(&score(b)))
    }

    fn learn(&mut self, node: &Node, value: f64) {
        if let Some((column, direction, distance)) = node.step.filter(|_| value.is_finite()) {
            let (gain, count) = &mut self.gains[column][direction];
            *gain += (value - node.bound).max(0.0) / distance.max(INTEGER_TOLERANCE);
            *count += 1.0;
        }
    }

    /// Drops the values of integer columns that would by themselves raise the bound past the cutoff.
    fn fix_by_reduced_costs(&mut self, node: &mut Node, bound: &Bound) {
        let cutoff = self.cutoff();
        for ((range, column), &rate) in
            node.ranges.iter_mut().zip(&self.problem.columns).zip(&bound.reduced_costs)
        {
            let reach = (cutoff - bound.value) / rate.abs();
            if column.integer && reach < range[1] - range[0] {
                let (fall, rise) = if rate > 0.0 { (f64::INFINITY, reach) } else { (reach, f64::INFINITY) };
                narrow(range, fall, rise);
                self.closes(cutoff);
            }
        }
    }

    /// Whether a part of the search with this bound can be dropped, in which case the bound is recorded.
    fn closes(&mut self, bound: f64) -> bool {
        let closes = bound >= self.cutoff();
        if closes {
            self.closed = self.closed.min(if self.integral { bound.ceil() } else { bound });
        }
        closes
    }

    /// A node whose bound is at least this holds no better point.
    fn cutoff(&self) -> f64 {
        let margin = |best: f64| if self.integral { gap(best).max(0.999) } else { gap(best) };
        self.best.as_ref().map_or(f64::INFINITY, |(best, _)| best - margin(*best))
    }
}

/// The greatest node is the one with the lowest bound.
impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound)
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}
