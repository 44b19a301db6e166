//! Polytopes in doubles, in the coordinates of a frame. They only steer the search: no proof rests on them.

use fastrand::Rng;
use guardline_solve::dense::{Simplex, Status, add_scaled, dot};
use guardline_solve::rounding::Interval;

/// A point this far outside a row is still on it.
pub const ROUNDING: f64 = 1e-9;
/// The linear programs need bounds. These are far outside the frame.
const FAR: Interval = Interval { low: -1e3, high: 1e3 };

pub type Point = Vec<f64>;

/// `normal . z <= bound`. The normal has length 1, or is zero.
#[derive(Clone, Debug)]
pub struct Row {
    pub normal: Vec<f64>,
    pub bound: f64,
}

impl Row {
    pub fn new(mut normal: Vec<f64>, bound: f64) -> Self {
        let size = Some(length(&normal)).filter(|size| *size > 0.0).unwrap_or(1.0);
        normal.iter_mut().for_each(|entry| *entry /= size);
        Self { normal, bound: bound / size }
    }

    /// The distance of a point outside the row, negative inside.
    pub fn excess(&self, point: &[f64]) -> f64 {
        dot(&self.normal, point) - self.bound
    }

    pub fn opposite(&self) -> Self {
        Self { normal: scaled(&self.normal, -1.0), bound: -self.bound }
    }

    pub fn tightened(&self, by: f64) -> Self {
        Self { normal: self.normal.clone(), bound: self.bound - by }
    }

    pub fn is_same(&self, other: &Self) -> bool {
        length(&difference(&self.normal, &other.normal)) + (self.bound - other.bound).abs() < 10.0 * ROUNDING
    }
}

#[derive(Clone, Debug, Default)]
pub struct Region(pub Vec<Row>);

/// The part of a segment in a region: how far along it each end is, and the row that it lies on.
#[derive(Clone, Copy)]
pub struct Chord {
    pub ends: [f64; 2],
    pub rows: [Option<usize>; 2],
}

impl Region {
    /// The cube from -1 to 1.
    pub fn cube(dimension: usize) -> Self {
        let side = |at: usize| Row::new(axis(dimension, at / 2, [-1.0, 1.0][at % 2]), 1.0);
        Self((0..2 * dimension).map(side).collect())
    }

    pub fn and(&self, other: &Region) -> Self {
        Self([&self.0[..], &other.0].concat())
    }

    /// The distance outside the furthest row, negative inside.
    pub fn excess(&self, point: &[f64]) -> f64 {
        self.0.iter().map(|row| row.excess(point)).fold(f64::NEG_INFINITY, f64::max)
    }

    /// Whether a point is at least `depth` inside every row.
    pub fn holds(&self, point: &[f64], depth: f64) -> bool {
        self.0.iter().all(|row| row.excess(point) <= ROUNDING - depth)
    }

    /// The part of a segment that is at least `depth` inside.
    pub fn chord(&self, from: &[f64], to: &[f64], depth: f64) -> Option<Chord> {
        let mut chord = Chord { ends: [0.0, 1.0], rows: [None; 2] };
        for (index, row) in self.0.iter().enumerate() {
            let [here, there] = [from, to].map(|point| row.excess(point) + depth);
            let crossing = || (here / (here - there)).clamp(0.0, 1.0);
            match [here <= ROUNDING, there <= ROUNDING] {
                [false, false] => return None,
                [false, true] if crossing() >= chord.ends[0] => {
                    (chord.ends[0], chord.rows[0]) = (crossing(), Some(index));
                }
                [true, false] if crossing() <= chord.ends[1] => {
                    (chord.ends[1], chord.rows[1]) = (crossing(), Some(index));
                }
                _ => {}
            }
        }
        (chord.ends[0] <= chord.ends[1] + ROUNDING).then_some(chord)
    }

    /// How many times a step can be taken from a point before it leaves.
    pub fn reach(&self, from: &[f64], step: &[f64]) -> f64 {
        let least_rate = ROUNDING * length(step);
        let limit = |row: &Row| {
            let rate = dot(&row.normal, step);
            if rate > least_rate { (-row.excess(from)).max(0.0) / rate } else { FAR.high / ROUNDING }
        };
        self.0.iter().map(limit).fold(f64::INFINITY, f64::min)
    }

    /// The same set without the rows that the others imply. Earlier rows are kept before later ones.
    pub fn reduced(mut self) -> Self {
        let mut simplex = Simplex::default();
        for at in (0..self.0.len()).rev() {
            let row = self.0.remove(at);
            self.load(&mut simplex, &vec![FAR; row.normal.len()]);
            if simplex.maximise(&row.normal, row.bound).bound > row.bound + ROUNDING {
                self.0.insert(at, row);
            }
        }
        self
    }

    pub fn load(&self, simplex: &mut Simplex, bounds: &[Interval]) {
        simplex.reset(bounds);
        // Rounding must not empty a set that an equality makes flat.
        self.0.iter().for_each(|row| simplex.push_row(&row.normal, row.bound + ROUNDING / 100.0));
    }

    pub fn program(&self, dimension: usize) -> Program {
        let mut simplex = Simplex::default();
        self.load(&mut simplex, &vec![FAR; dimension]);
        Program { simplex, dimension }
    }

    /// Distinct vertices, found in random directions. There are none if the region is empty.
    pub fn corners(&self, dimension: usize, tries: usize, random: &mut Rng) -> Vec<Point> {
        let mut program = self.program(dimension);
        let mut corners: Vec<Point> = Vec::new();
        for _ in 0..tries.div_ceil(2) {
            let direction: Point = (0..dimension).map(|_| signed(random)).collect();
            for sign in [1.0, -1.0] {
                let is_new = |new: &&[f64]| corners.iter().all(|old| length(&difference(old, new)) > 1e-7);
                corners
                    .extend(program.furthest(&scaled(&direction, sign)).filter(is_new).map(<[f64]>::to_vec));
            }
        }
        corners
    }

    /// The middle, and then points spread evenly by a random walk along chords between vertices. Its steps have
    /// the region's own proportions, so a thin or flat region is no harder than a round one.
    pub fn samples(&self, dimension: usize, count: usize, random: &mut Rng) -> Vec<Point> {
        let corners = self.corners(dimension, 8 + 6 * dimension, random);
        if corners.len() < 2 {
            return corners;
        }
        let mut point = vec![0.0; dimension];
        corners.iter().for_each(|corner| add_scaled(&mut point, 1.0 / corners.len() as f64, corner));
        let mut samples = Vec::new();
        while samples.len() < count {
            samples.push(point.clone());
            for _ in 0..3 {
                let (first, offset) = (pick(random, corners.len()), 1 + pick(random, corners.len() - 1));
                let step = difference(&corners[first], &corners[(first + offset) % corners.len()]);
                let [back, ahead] = [-1.0, 1.0].map(|sign| self.reach(&point, &scaled(&step, sign)).min(2.0));
                add_scaled(&mut point, random.f64() * (back + ahead) - back, &step);
            }
        }
        samples
    }
}

/// Linear programs over one region.
pub struct Program {
    simplex: Simplex,
    dimension: usize,
}

impl Program {
    pub fn furthest(&mut self, direction: &[f64]) -> Option<&[f64]> {
        let status = self.simplex.maximise(direction, f64::NEG_INFINITY).status;
        (status == Status::Optimal).then(|| self.simplex.point())
    }

    /// It is empty if the region is.
    pub fn range(&mut self, direction: &[f64]) -> Interval {
        let [low, high] = [-1.0, 1.0]
            .map(|sign| sign * self.simplex.maximise(&scaled(direction, sign), f64::NEG_INFINITY).bound);
        Interval { low, high }
    }

    pub fn width(&mut self, direction: &[f64]) -> f64 {
        self.range(direction).width().max(0.0)
    }

    /// The smallest box around the region, unless that is empty.
    pub fn bounds(&mut self) -> Option<Vec<Interval>> {
        let dimension = self.dimension;
        (0..dimension)
            .map(|at| Some(self.range(&axis(dimension, at, 1.0))).filter(|side| !side.is_empty()))
            .collect()
    }
}

pub fn axis(dimension: usize, at: usize, size: f64) -> Point {
    (0..dimension).map(|index| if index == at { size } else { 0.0 }).collect()
}

pub fn length(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

pub fn scaled(vector: &[f64], factor: f64) -> Point {
    vector.iter().map(|entry| entry * factor).collect()
}

pub fn difference(to: &[f64], from: &[f64]) -> Point {
    to.iter().zip(from).map(|(to, from)| to - from).collect()
}

pub fn between(from: &[f64], to: &[f64], part: f64) -> Point {
    from.iter().zip(to).map(|(from, to)| from + part * (to - from)).collect()
}

/// A number from -1 to 1.
pub fn signed(random: &mut Rng) -> f64 {
    2.0 * random.f64() - 1.0
}

/// An index below `count`. Drawing a `usize` would give other numbers in wasm, where it is shorter.
pub fn pick(random: &mut Rng, count: usize) -> usize {
    random.u32(..count as u32) as usize
}

/// The first item with the greatest score.
pub fn best<T>(scored: impl Iterator<Item = (f64, T)>) -> Option<(f64, T)> {
    scored.filter(|(score, _)| !score.is_nan()).reduce(|best, next| if next.0 > best.0 { next } else { best })
}
