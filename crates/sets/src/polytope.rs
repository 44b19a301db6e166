//! Polytopes in floating point, which only ever err toward being too large.

use guardline_solve::dense::dot;

use crate::{Hyperbox, Interval};

/// The points `x` of a box where `A x <= b`.
///
/// ```
/// use guardline_sets::Polytope;
///
/// let triangle = Polytope::cube(2).cut(&[1.0, 1.0], 0.0).unwrap();
/// assert!(triangle.contains(&[-0.5, 0.25]));
/// assert!(!triangle.contains(&[0.5, 0.25]));
/// ```
#[derive(Clone, Debug)]
pub struct Polytope {
    pub(crate) bounds: Hyperbox,
    /// Each row's coefficients, then its right-hand side.
    pub(crate) rows: Vec<f64>,
    /// Points believed to be inside. They save linear programs, and no proof rests on them.
    pub(crate) points: Vec<f64>,
}

impl Polytope {
    /// The cube from -1 to 1.
    pub fn cube(dimension: usize) -> Self {
        Self::from_box(Hyperbox(vec![Interval::UNIT; dimension]))
    }

    pub fn from_box(bounds: Hyperbox) -> Self {
        Self { bounds, rows: Vec::new(), points: Vec::new() }
    }

    pub fn dimension(&self) -> usize {
        self.bounds.len()
    }

    pub fn bounds(&self) -> &Hyperbox {
        &self.bounds
    }

    pub fn is_box(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn rows(&self) -> impl Iterator<Item = (&[f64], f64)> {
        let d = self.dimension();
        self.rows.chunks_exact(d + 1).map(move |row| (&row[..d], row[d]))
    }

    pub fn known_points(&self) -> impl Iterator<Item = &[f64]> {
        self.points.chunks_exact(self.dimension().max(1))
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of::<f64>() * (2 * self.dimension() + self.rows.len() + self.points.len())
    }

    /// Judged in plain floating point.
    pub fn contains(&self, point: &[f64]) -> bool {
        self.bounds.iter().zip(point).all(|(side, x)| side.low <= *x && *x <= side.high)
            && self.rows().all(|(coefficients, bound)| dot(coefficients, point) <= bound)
    }

    /// Encloses `coefficients·x + constant`, from the box alone.
    #[inline]
    pub fn range(&self, coefficients: &[f64], constant: f64) -> Interval {
        Interval::of_sum(constant, coefficients.iter().copied().zip(self.bounds.iter().copied()))
    }

    /// The product with a cube from -1 to 1 in `extra` more dimensions.
    pub fn extended(&self, extra: usize) -> Self {
        let zeros = || std::iter::repeat_n(0.0, extra);
        let mut rows =
            Vec::with_capacity(self.rows.len() / (self.dimension() + 1) * (self.dimension() + extra + 1));
        for (coefficients, bound) in self.rows() {
            rows.extend_from_slice(coefficients);
            rows.extend(zeros().chain([bound]));
        }
        Self {
            bounds: Hyperbox(self.bounds.iter().copied().chain(zeros().map(|_| Interval::UNIT)).collect()),
            rows,
            points: self.known_points().flat_map(|point| point.iter().copied().chain(zeros())).collect(),
        }
    }

    /// The set in its first `dimension` coordinates, with the others held at zero.
    pub fn truncated(&self, dimension: usize) -> Self {
        let rows =
            self.rows().flat_map(|(row, bound)| row[..dimension].iter().copied().chain([bound])).collect();
        Self { rows, ..Self::from_box(Hyperbox(self.bounds[..dimension].to_vec())) }
    }

    /// The part where `coefficients·x <= bound`, or `None` if the box shows that there is none.
    /// A row that is not finite cuts nothing off.
    pub fn cut(&self, coefficients: &[f64], bound: f64) -> Option<Self> {
        if !bound.is_finite() || coefficients.iter().any(|a| !a.is_finite()) {
            return Some(self.clone());
        }
        let terms = coefficients.iter().copied().enumerate().filter(|(_, a)| *a != 0.0);
        let mut bounds = self.bounds.clone();
        if !bounds.contract(terms.clone(), bound) {
            return None;
        }
        let mut rows = Vec::with_capacity(self.rows.len() + coefficients.len() + 1);
        rows.extend_from_slice(&self.rows);
        if terms.count() > 1 {
            rows.extend_from_slice(coefficients);
            rows.push(bound);
        }
        let mut points = Vec::with_capacity(self.points.len());
        self.known_points()
            .filter(|p| dot(coefficients, p) <= bound)
            .for_each(|p| points.extend_from_slice(p));
        Some(Self { bounds, rows, points })
    }

    /// Drops the rows that every point of the box meets.
    pub(crate) fn drop_slack_rows(&mut self) {
        let (width, mut kept) = (self.dimension() + 1, 0);
        for start in (0..self.rows.len()).step_by(width) {
            if self.range(&self.rows[start..start + width - 1], 0.0).high > self.rows[start + width - 1] {
                self.rows.copy_within(start..start + width, kept);
                kept += width;
            }
        }
        self.rows.truncate(kept);
    }
}
