//! Coordinates in which the part of the state space that matters is the cube from -1 to 1, whatever the units.

use guardline_model::Affine;
use guardline_model::number::to_f64;
use guardline_solve::dense::dot;
use guardline_solve::exact::Halfspace;
use guardline_solve::{Budget, Stop};

use crate::region::{Point, ROUNDING, Region, Row};
use crate::{Path, Problem};

/// The frame reaches out to an invariant's side, but by no more than this many widths of what runs visit.
const TOWARD_A_SIDE: f64 = 8.0;
/// Where no invariant has a side, it reaches out by this many widths.
const INTO_THE_OPEN: f64 = 0.5;

/// The states `x` with `rows x <= bounds`, in the model's own units.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub rows: Vec<Vec<f64>>,
    pub bounds: Vec<f64>,
    /// The smallest box around them.
    pub outer: Vec<[f64; 2]>,
}

/// A state is `centre + radius * z`.
#[derive(Clone)]
pub struct Frame {
    pub centre: Vec<f64>,
    pub radius: Vec<f64>,
}

impl Frame {
    /// A frame around `INIT` and some states that runs along the path visit.
    pub fn around(
        problem: &Problem,
        path: &Path,
        visited: &[Point],
        budget: &dyn Budget,
    ) -> Result<Self, Stop> {
        let mut locations: Vec<usize> = Vec::new();
        for location in &path.locations {
            locations.extend((!locations.contains(location)).then_some(*location));
        }
        let mut frame = Self { centre: Vec::new(), radius: Vec::new() };
        for state in 0..problem.dimension() {
            budget.check()?;
            let starts =
                problem.starts[path.locations[0]].iter().flat_map(|cell| problem.extent(cell, state));
            let seen = hull(starts.chain(visited.iter().map(|point| point[state])));
            let sides: Vec<[f64; 2]> =
                locations.iter().map(|at| problem.extent(&problem.invariant(*at), state)).collect();
            let walls = [0, 1].map(|end| hull(sides.iter().map(|side| side[end]))[end]);
            let [low, high] = widened(seen, walls, visited.is_empty());
            frame.centre.push(low / 2.0 + high / 2.0);
            frame.radius.push(high / 2.0 - low / 2.0);
        }
        Ok(frame)
    }

    pub fn state(&self, point: &[f64]) -> Point {
        point.iter().enumerate().map(|(at, z)| self.centre[at] + self.radius[at] * z).collect()
    }

    pub fn point(&self, state: &[f64]) -> Point {
        state.iter().enumerate().map(|(at, x)| (x - self.centre[at]) / self.radius[at]).collect()
    }

    /// A strict row is drawn in by more than rounding, so that a point on it counts as outside.
    pub fn row(&self, row: &Halfspace) -> Row {
        let factors: Vec<f64> = row.coefficients.iter().map(to_f64).collect();
        self.scaled(&factors, to_f64(&row.bound)).tightened(if row.strict { 3.0 * ROUNDING } else { 0.0 })
    }

    /// A row that is given in the model's units.
    pub fn scaled(&self, factors: &[f64], bound: f64) -> Row {
        let normal = factors.iter().zip(&self.radius).map(|(factor, radius)| factor * radius).collect();
        Row::new(normal, bound - dot(factors, &self.centre))
    }

    pub fn region(&self, cell: &[Halfspace]) -> Region {
        Region(cell.iter().map(|row| self.row(row)).collect())
    }

    /// The factors of `z` in an expression, and its constant, both in radii of one state. Inputs are left out.
    pub fn expression(&self, problem: &Problem, expression: &Affine, state: usize) -> Vec<f64> {
        let factors: Vec<f64> =
            problem.states.iter().map(|id| expression.coefficient(*id).map_or(0.0, to_f64)).collect();
        let constant = to_f64(&expression.constant) + dot(&factors, &self.centre);
        let entries = factors.iter().zip(&self.radius).map(|(factor, radius)| factor * radius);
        entries.chain([constant]).map(|entry| entry / self.radius[state]).collect()
    }

    /// A row in the model's units, with a factor of 1 or -1 on the state that weighs most in it, and the amount
    /// of its bound that moves it by 1 in the frame.
    pub fn unscaled(&self, row: &Row) -> (Vec<f64>, f64, f64) {
        let weights = row.normal.iter().zip(&self.radius).map(|(entry, radius)| (entry.abs(), radius));
        let unit = crate::region::best(weights).map_or(1.0, |(weight, radius)| radius / weight.max(ROUNDING));
        let factors: Vec<f64> =
            row.normal.iter().zip(&self.radius).map(|(entry, radius)| entry * unit / radius).collect();
        let bound = row.bound * unit + dot(&factors, &self.centre);
        (factors, bound, unit)
    }

    /// There is none for an empty region.
    pub fn shape(&self, region: &Region) -> Option<Shape> {
        let sides = region.program(self.centre.len()).bounds()?;
        let ends = |at: usize| [sides[at].low, sides[at].high].map(|z| self.tidy(at, z));
        let (rows, bounds) = region.0.iter().map(|row| self.unscaled(row)).map(|(a, b, _)| (a, b)).unzip();
        Some(Shape { rows, bounds, outer: (0..sides.len()).map(ends).collect() })
    }

    /// One state's value, without the digits that are rounding.
    pub fn tidy(&self, state: usize, z: f64) -> f64 {
        let (value, noise) = (self.centre[state] + self.radius[state] * z, 1e-8 * self.radius[state]);
        to_f64(&crate::decimals::shortest(value, value - noise, value + noise))
    }
}

/// The least and the greatest of the finite values. With none they are infinite, and the wrong way round.
fn hull(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let finite = values.filter(|value| value.is_finite());
    finite.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
}

fn widened([low, high]: [f64; 2], walls: [f64; 2], is_guess: bool) -> [f64; 2] {
    let size = low.abs().max(high.abs());
    let width = match high - low {
        width if width > 1e-6 * size && !is_guess => width,
        _ if walls[1] - walls[0] > 0.0 => walls[1] - walls[0],
        _ if size > 0.0 => size,
        _ => 1.0,
    };
    let room = |to_wall: f64| match to_wall > -1e-6 * width && to_wall.is_finite() {
        true => to_wall.min(TOWARD_A_SIDE * width),
        false => INTO_THE_OPEN * width,
    };
    match [low - room(low - walls[0]), high + room(walls[1] - high)] {
        [from, to] if to - from > 1e-3 * width => [from, to],
        _ => [low - width, high + width],
    }
}
