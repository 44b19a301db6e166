//! Constrained zonotopes: a centre plus a sum of generators, each times a number of its own.
//!
//! The first few of those numbers are *factors*. They say where in its patch a run started, and keep that meaning
//! along a pipe, so that what is learnt about them stays true. The others are errors, from -1 to 1.

mod reduction;

use guardline_sets::Hyperbox;

use crate::interval::{Arithmetic, Interval, error_bound, point};
use crate::space::{Linear, Terms, sparse};

/// Older rows on the factors make way past this many.
const MOST_ROWS: usize = 4;

#[derive(Clone, Debug)]
pub struct Zonotope {
    pub centre: Vec<f64>,
    /// One after the other, those of the factors first.
    pub generators: Vec<f64>,
    /// Each is inside -1 to 1.
    pub factors: Hyperbox,
    pub rows: Vec<Row>,
}

/// `coefficients · w <= bound`, over the leading factors and errors.
#[derive(Clone, Debug)]
pub struct Row {
    pub coefficients: Vec<f64>,
    pub bound: f64,
    /// Whether it is one of INIT, which never makes way.
    pub is_lasting: bool,
}

impl Zonotope {
    /// A finite box, with a factor for each side that is not a point.
    pub fn of_box(sides: &[Interval]) -> Self {
        let centre = sides.iter().map(|side| side.centre()).collect();
        let mut zonotope =
            Self { centre, generators: Vec::new(), factors: Hyperbox::default(), rows: Vec::new() };
        zonotope.add_box(&sides.iter().map(|side| side.radius()).collect::<Vec<_>>());
        zonotope.promote_errors();
        zonotope
    }

    pub fn dimension(&self) -> usize {
        self.centre.len()
    }

    pub fn each(&self) -> std::slice::ChunksExact<'_, f64> {
        self.generators.chunks_exact(self.dimension())
    }

    pub fn generator(&self, index: usize) -> &[f64] {
        &self.generators[index * self.dimension()..][..self.dimension()]
    }

    pub fn errors(&self) -> usize {
        self.each().len() - self.factors.len()
    }

    /// The range of the number that a generator is multiplied by.
    pub fn weight(&self, index: usize) -> Interval {
        self.factors.get(index).copied().unwrap_or(Interval::UNIT)
    }

    pub fn add_box(&mut self, radii: &[f64]) {
        for (axis, radius) in radii.iter().enumerate().filter(|(_, radius)| **radius != 0.0) {
            self.generators.extend((0..radii.len()).map(|i| if i == axis { *radius } else { 0.0 }));
        }
    }

    /// Makes a factor of every error.
    pub fn promote_errors(&mut self) {
        let count = self.each().len();
        self.factors.0.resize(count, Interval::UNIT);
    }

    /// For each coordinate, about the sum of the generators' sizes, from the one at `first` on.
    pub fn radii(&self, first: usize) -> Vec<f64> {
        let mut radii = vec![0.0; self.dimension()];
        for generator in self.each().skip(first) {
            radii.iter_mut().zip(generator).for_each(|(radius, entry)| *radius += entry.abs());
        }
        radii
    }

    /// A box around it. The rows are not looked at, here or in [`Self::range`].
    pub fn hull(&self) -> Hyperbox {
        let (errors, count) = (self.radii(self.factors.len()), self.each().len());
        let side = |(i, (centre, error)): (usize, (&f64, f64))| {
            let terms = self.each().zip(self.factors.iter()).map(|(generator, range)| (generator[i], *range));
            Interval::of_sum(*centre, terms).widened(error + error_bound(error, count))
        };
        Hyperbox(self.centre.iter().zip(errors).enumerate().map(side).collect())
    }

    pub fn range(&self, terms: &Terms) -> Interval {
        let (coefficients, offset) = self.pull_back(terms);
        let terms = coefficients.iter().enumerate().map(|(j, coefficient)| (*coefficient, self.weight(j)));
        Interval::of_sum(0.0, terms).plus(offset)
    }

    /// `terms · x` is the sum of these coefficients times the factors and errors, plus a number in the interval.
    pub fn pull_back(&self, terms: &Terms) -> (Vec<f64>, Interval) {
        let mut magnitude = 0.0;
        let mut along = |vector: &[f64]| {
            let products = terms.iter().map(|(i, factor)| factor * vector[*i]);
            products.inspect(|product| magnitude += product.abs()).sum::<f64>()
        };
        let (offset, coefficients) = (along(&self.centre), self.each().map(along).collect());
        let error = error_bound(magnitude, terms.len() + 1);
        (coefficients, Interval::new(offset - error, offset + error))
    }

    /// The row that every point with `sign * linear <= 0` meets.
    pub fn row(&self, terms: &Terms, constant: Interval, sign: f64) -> Row {
        let (mut coefficients, offset) = self.pull_back(terms);
        coefficients.iter_mut().for_each(|coefficient| *coefficient *= sign);
        Row { coefficients, bound: -offset.plus(constant).scaled(sign).low, is_lasting: false }
    }

    /// Keeps the factors for which some error gives `sign * linear <= 0`. Returns false if there are none.
    pub fn cut(&mut self, linear: &Linear, sign: f64) -> bool {
        let Row { mut coefficients, bound, .. } = self.row(&linear.terms, linear.constant, sign);
        let errors = coefficients.drain(self.factors.len()..).map(|error| (error, Interval::UNIT));
        let bound = Interval::of_sum(bound, errors).high;
        let terms = sparse(&coefficients);
        let reach = Interval::of_sum(0.0, terms.iter().map(|(j, a)| (*a, self.factors[*j])));
        if reach.high <= bound || !reach.is_finite() {
            return true;
        }
        if terms.len() > 1 {
            let lasting = self.rows.partition_point(|row| row.is_lasting);
            if self.rows.len() >= lasting + MOST_ROWS {
                self.rows.remove(lasting + MOST_ROWS / 2);
            }
            self.rows.push(Row { coefficients, bound, is_lasting: false });
        }
        self.factors.contract(terms.iter().copied(), bound)
    }

    /// Rescales each factor to run from -1 to 1. Returns the radii of a box that must be added for rounding.
    pub fn recentre(&mut self) -> Vec<f64> {
        let n = self.dimension();
        let mut rounding = vec![0.0; n];
        for (j, range) in self.factors.iter_mut().enumerate().filter(|(_, range)| **range != Interval::UNIT) {
            let (middle, radius) = (range.centre(), range.radius());
            for (i, entry) in self.generators[j * n..][..n].iter_mut().enumerate().filter(|(_, g)| **g != 0.0)
            {
                rounding[i] += error_bound(self.centre[i].abs() + 2.0 * entry.abs(), 2);
                self.centre[i] += *entry * middle;
                *entry *= radius;
            }
            for row in &mut self.rows {
                let Some(coefficient) = row.coefficients.get_mut(j) else { continue };
                let bound = point(row.bound).minus(point(*coefficient).scaled(middle));
                row.bound = bound.widened(error_bound(coefficient.abs(), 1)).high;
                *coefficient *= radius;
            }
            *range = Interval::UNIT;
        }
        rounding
    }

    /// Gives some coordinates new values, all from the old ones. Returns the radii of a box for rounding.
    pub fn assign(&mut self, values: &[(usize, Linear)]) -> Vec<f64> {
        let n = self.dimension();
        let images: Vec<_> = values.iter().map(|(_, linear)| self.pull_back(&linear.terms)).collect();
        let mut rounding = vec![0.0; n];
        for ((i, linear), (coefficients, offset)) in values.iter().zip(images) {
            let offset = if linear.terms.is_empty() { linear.constant } else { offset.plus(linear.constant) };
            (self.centre[*i], rounding[*i]) = (offset.centre(), offset.radius());
            for (generator, coefficient) in self.generators.chunks_exact_mut(n).zip(coefficients) {
                generator[*i] = coefficient;
            }
        }
        rounding
    }
}
