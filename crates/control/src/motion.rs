//! An affine flow, sampled on a grid of times that is fine at first and coarser as far as its curvature allows.

use guardline_model::automaton::{Location, TermKind};
use guardline_model::number::to_f64;
use guardline_model::{Affine, Role};
use guardline_solve::dense::{add_scaled, dot};
use guardline_syntax::Span;

use crate::Problem;
use crate::frame::Frame;
use crate::region::{Point, Row, axis, difference, scaled};

/// A step may double once the time so far is this many steps.
const STEPS_BEFORE_DOUBLING: f64 = 96.0;
/// How far a run may bend away from the chord of a step.
const BEND: f64 = 2e-4;
/// The grid ends here, even short of the horizon.
const MOST_STEPS: usize = 4000;
/// It also ends when the flow has stretched the frame by this much.
const MOST_STRETCH: f64 = 1e12;

/// A list of rows. As a map, it has a row for each state, and columns for the states, for 1, and for the inputs.
pub type Matrix = Vec<Vec<f64>>;

pub struct Motion {
    /// The derivative. Each input ranges from -1 to 1.
    rates: Matrix,
    /// The map over each length of step, for inputs that are held.
    maps: Vec<Matrix>,
    /// Which map leads on from each time.
    steps: Vec<usize>,
    pub times: Vec<f64>,
}

/// An affine function of the state at each time of the grid, written as one of the start.
pub struct Track {
    /// For each time: the factors, the constant, and the most that a disturbance can add or take away.
    entries: Vec<f64>,
    dimension: usize,
}

impl Track {
    pub fn at(&self, step: usize) -> (&[f64], f64, f64) {
        let n = self.dimension;
        let entry = &self.entries[step * (n + 2)..][..n + 2];
        (&entry[..n], entry[n], entry[n + 1])
    }

    /// The value with no disturbance.
    pub fn value(&self, step: usize, start: &[f64]) -> f64 {
        let (factors, constant, _) = self.at(step);
        dot(factors, start) + constant
    }
}

/// The state and the place of the first flow that is not affine.
pub fn nonlinearity(problem: &Problem, location: &Location) -> Option<(String, Span)> {
    let flow = location.flows.iter().find(|flow| !matches!(flow.rate.kind, TermKind::Affine(_)))?;
    Some((problem.model()[flow.state].name.clone(), flow.span))
}

impl Motion {
    /// Every flow must be affine.
    pub fn new(problem: &Problem, frame: &Frame, location: &Location) -> Self {
        let rates = (0..problem.dimension()).map(|state| rate(problem, frame, location, state)).collect();
        let mut motion = Self { rates, maps: Vec::new(), steps: Vec::new(), times: vec![0.0] };
        motion.lay_grid(to_f64(&problem.control.horizon));
        motion
    }

    pub fn inputs(&self) -> usize {
        self.rates[0].len() - self.rates.len() - 1
    }

    /// Appends the state one step after the last one in `points`.
    pub fn advance(&self, step: usize, points: &mut Vec<f64>, inputs: &[f64]) {
        let n = self.rates.len();
        let last = points.len() - n;
        for row in &self.maps[self.steps[step]] {
            points.push(dot(&row[..n], &points[last..][..n]) + row[n] + dot(&row[n + 1..], inputs));
        }
    }

    /// The fastest that a row's excess grows under any input, as factors of the state and a constant.
    pub fn outflow(&self, row: &Row) -> (Point, f64) {
        let n = self.rates.len();
        let mut sum = combination(&row.normal, &self.rates);
        let constant = sum[n] + total(&sum[n + 1..]);
        sum.truncate(n);
        (sum, constant)
    }

    /// The track of a row's excess up to step `last`, for a run that starts with the jump `entry`.
    pub fn track(&self, row: &Row, entry: &Matrix, last: usize) -> Track {
        let n = self.rates.len();
        let mut entries = Vec::with_capacity((last + 1) * (n + 2));
        let (mut factors, mut constant, mut spread) = (row.normal.clone(), -row.bound, 0.0);
        let mut next = vec![0.0; self.rates[0].len()];
        for step in 0..=last {
            if step > 0 {
                next.fill(0.0);
                let map = &self.maps[self.steps[step - 1]];
                factors.iter().zip(map).for_each(|(factor, row)| add_scaled(&mut next, *factor, row));
                factors.copy_from_slice(&next[..n]);
                constant += next[n];
                spread += total(&next[n + 1..]);
            }
            let start = entries.len();
            entries.resize(start + n, 0.0);
            entries.extend([constant, spread]);
            let sum = &mut entries[start..][..=n];
            factors.iter().zip(entry).for_each(|(factor, row)| add_scaled(sum, *factor, row));
        }
        Track { entries, dimension: n }
    }

    fn lay_grid(&mut self, horizon: f64) {
        let n = self.rates.len();
        let speed = norm(&self.rates);
        let doublings = (0..200).find(|count| horizon * speed <= 0.5 * 2f64.powi(*count)).unwrap_or(200);
        // Powers of two make the grid end exactly at the horizon. Times are counted in the shortest step.
        let shortest = horizon / 2f64.powi(doublings + if speed > 0.0 { 6 } else { 0 });
        let (mut time, mut length) = (0.0, 1.0);
        self.maps.push(exponential(&self.rates, shortest));
        let mut whole = identity(n, self.rates[0].len());
        while time * shortest < horizon && self.steps.len() < MOST_STEPS && norm(&whole) < MOST_STRETCH {
            let map = &self.maps[self.maps.len() - 1];
            if time >= STEPS_BEFORE_DOUBLING * length && time % (16.0 * length) == 0.0 {
                let double = compose(map, map);
                if bend(&double, &whole) <= BEND {
                    self.maps.push(double);
                    length *= 2.0;
                }
            }
            whole = compose(&self.maps[self.maps.len() - 1], &whole);
            time += length;
            self.steps.push(self.maps.len() - 1);
            self.times.push(time * shortest);
        }
    }
}

fn rate(problem: &Problem, frame: &Frame, location: &Location, state: usize) -> Vec<f64> {
    let (model, zero) = (problem.model(), Affine::default());
    let rate = match location.flows.iter().find(|flow| flow.state == problem.states[state]) {
        Some(flow) => {
            if let TermKind::Affine(rate) = &flow.rate.kind {
                rate
            } else {
                &zero
            }
        }
        None => &zero,
    };
    let mut row = frame.expression(problem, rate, state);
    for input in model.reals_with(Role::Input) {
        let factor = rate.coefficient(input).map_or(0.0, to_f64) / frame.radius[state];
        let [low, high] = model[input].bounds.as_ref().map_or([0.0; 2], |b| [&b.low, &b.high].map(to_f64));
        row[problem.dimension()] += factor * (low + high) / 2.0;
        row.push(factor * (high - low) / 2.0);
    }
    row
}

pub fn identity(dimension: usize, columns: usize) -> Matrix {
    (0..dimension).map(|at| axis(columns, at, 1.0)).collect()
}

/// Applies a map that has no inputs.
pub fn apply(map: &Matrix, point: &[f64]) -> Point {
    map.iter().map(|row| dot(&row[..point.len()], point) + row[point.len()]).collect()
}

fn combination(factors: &[f64], rows: &Matrix) -> Vec<f64> {
    let mut sum = vec![0.0; rows[0].len()];
    factors.iter().zip(rows).for_each(|(factor, row)| add_scaled(&mut sum, *factor, row));
    sum
}

/// `second` after `first`, with the same inputs.
fn compose(second: &Matrix, first: &Matrix) -> Matrix {
    let n = first.len();
    let row = |row: &Vec<f64>| {
        let mut sum = combination(&row[..n], first);
        add_scaled(&mut sum[n..], 1.0, &row[n..]);
        sum
    };
    second.iter().map(row).collect()
}

/// Taylor's series. The step is so short that a few terms reach the last digit.
fn exponential(rates: &Matrix, step: f64) -> Matrix {
    let n = rates.len();
    let mut sum = identity(n, rates[0].len());
    let mut term = sum.clone();
    for order in 1..10 {
        for (total, row) in sum.iter_mut().zip(&mut term) {
            *row = scaled(&combination(&row[..n], rates), step / f64::from(order));
            add_scaled(total, 1.0, row);
        }
    }
    sum
}

/// How far runs from the frame that have come through `whole` bend in a step of `map`: an eighth of the second
/// difference. Runs that have left the frame far behind matter less.
fn bend(map: &Matrix, whole: &Matrix) -> f64 {
    let once = compose(map, whole);
    let twice = compose(map, &once);
    let second =
        |at: usize| difference(&difference(&twice[at], &once[at]), &difference(&once[at], &whole[at]));
    let stretch = whole.iter().map(|row| total(&row[..whole.len()])).fold(1.0, f64::max);
    norm(&(0..whole.len()).map(second).collect()) / 8.0 / stretch
}

fn total(entries: &[f64]) -> f64 {
    entries.iter().map(|entry| entry.abs()).sum()
}

fn norm(matrix: &Matrix) -> f64 {
    matrix.iter().map(|row| total(row)).fold(0.0, f64::max)
}
