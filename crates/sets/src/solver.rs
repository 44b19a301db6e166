//! The questions about a polytope that take linear programs.

use std::sync::Arc;

use guardline_solve::dense::{Simplex, Status, dot};

use crate::{Interval, Polytope};

/// A deep point is looked for at depths from 1 down to this power of a half.
const MOST_HALVINGS: i32 = 44;
const ON_FACE: f64 = 1e-13;

/// How far a polytope extends in one direction.
#[derive(Clone, Copy, Debug)]
pub struct Support {
    /// Proved to be at least the maximum: minus infinity for an empty polytope.
    pub bound: f64,
    /// The value at [`Solver::point`], where a maximiser was found.
    pub value: Option<f64>,
}

/// A simplex that stays warm while it is asked about the same polytope.
#[derive(Default)]
pub struct Solver {
    simplex: Simplex,
    loaded: Option<Arc<Polytope>>,
    direction: Vec<f64>,
    point: Vec<f64>,
}

impl Solver {
    /// Maximises `direction·x`, and may stop as soon as the maximum is known to be below `cutoff`.
    pub fn support(&mut self, polytope: &Arc<Polytope>, direction: &[f64], cutoff: f64) -> Support {
        self.point.clear();
        if polytope.is_box() {
            let sides = direction.iter().zip(polytope.bounds.iter());
            self.point.extend(sides.map(|(a, side)| if *a < 0.0 { side.low } else { side.high }));
            return Support {
                bound: polytope.range(direction, 0.0).high,
                value: Some(dot(direction, &self.point)),
            };
        }
        if !self.loaded.as_ref().is_some_and(|loaded| Arc::ptr_eq(loaded, polytope)) {
            self.load(polytope, 0.0);
            self.loaded = Some(polytope.clone());
        }
        let solution = self.simplex.maximise(direction, cutoff);
        let value = (solution.status == Status::Optimal).then(|| {
            self.point.extend_from_slice(self.simplex.point());
            dot(direction, &self.point)
        });
        Support { bound: solution.bound, value }
    }

    /// The maximiser behind the last [`Support::value`].
    pub fn point(&self) -> &[f64] {
        &self.point
    }

    /// Encloses `direction·x` tightly. The interval is empty only if the polytope is.
    pub fn range(&mut self, polytope: &Arc<Polytope>, direction: &[f64]) -> Interval {
        let high = self.support(polytope, direction, f64::NEG_INFINITY).bound;
        let mut opposite = std::mem::take(&mut self.direction);
        opposite.clear();
        opposite.extend(direction.iter().map(|a| -a));
        let low = -self.support(polytope, &opposite, f64::NEG_INFINITY).bound;
        self.direction = opposite;
        Interval::new(low, high)
    }

    /// The same set with the smallest box, a known point on each face of it, and no rows that the box makes
    /// needless. `None` if it is proved empty.
    pub fn tightened(&mut self, mut polytope: Polytope) -> Option<Polytope> {
        if polytope.is_box() {
            return Some(polytope);
        }
        self.load(&polytope, 0.0);
        let dimension = polytope.dimension();
        let known = std::mem::replace(&mut polytope.points, Vec::with_capacity(2 * dimension * dimension));
        self.direction.clear();
        self.direction.resize(dimension, 0.0);
        for axis in 0..dimension {
            let side = &mut polytope.bounds[axis];
            for (end, sign) in [(&mut side.low, -1.0), (&mut side.high, 1.0)] {
                // A face that still has its point from before the last cut is where it was.
                let is_on_face = |point: &&[f64]| (point[axis] - *end).abs() <= ON_FACE;
                if let Some(point) = known.chunks_exact(dimension).find(is_on_face) {
                    polytope.points.extend_from_slice(point);
                    continue;
                }
                self.direction[axis] = sign;
                let solution = self.simplex.maximise(&self.direction, f64::NEG_INFINITY);
                if solution.bound < sign * *end {
                    *end = sign * solution.bound;
                }
                if solution.status == Status::Optimal {
                    polytope.points.extend_from_slice(self.simplex.point());
                }
            }
            self.direction[axis] = 0.0;
            if side.is_empty() {
                return None;
            }
        }
        polytope.drop_slack_rows();
        Some(polytope)
    }

    /// The same set with a known point where one is found, or `None` if it is proved empty.
    pub fn inhabited(&mut self, mut polytope: Arc<Polytope>) -> Option<Arc<Polytope>> {
        if polytope.is_box() || !polytope.points.is_empty() {
            return Some(polytope);
        }
        let support = self.support(&polytope, &vec![0.0; polytope.dimension()], f64::NEG_INFINITY);
        self.forget();
        Arc::make_mut(&mut polytope).points.clone_from(&self.point);
        (support.bound >= 0.0).then_some(polytope)
    }

    /// A point with room around it, and the half-width of a cube about it that stays inside the rows.
    /// Sides of the box that are too narrow for that room give up as much as they have.
    pub fn deep_point(&mut self, polytope: &Polytope) -> Option<(Vec<f64>, f64)> {
        let mut depths = (0..=MOST_HALVINGS).map(|halvings| 0.5f64.powi(halvings));
        let depth = depths.find(|depth| self.finds_point_at(polytope, *depth))?;
        Some((self.simplex.point().to_vec(), depth))
    }

    /// Whether it finds a cube of this half-width inside the polytope, its box included.
    pub fn has_room(&mut self, polytope: &Polytope, depth: f64) -> bool {
        polytope.bounds.iter().all(|side| side.width() > 2.0 * depth)
            && (polytope.is_box() || self.finds_point_at(polytope, depth))
    }

    /// Makes the next answer independent of the questions asked before.
    pub fn forget(&mut self) {
        self.loaded = None;
    }

    /// Roughly the arithmetic operations since the last call.
    pub fn take_work(&mut self) -> u64 {
        self.simplex.take_work()
    }

    fn finds_point_at(&mut self, polytope: &Polytope, depth: f64) -> bool {
        self.load(polytope, depth);
        self.simplex.maximise(&vec![0.0; polytope.dimension()], f64::NEG_INFINITY).status == Status::Optimal
    }

    fn load(&mut self, polytope: &Polytope, depth: f64) {
        self.loaded = None;
        if depth == 0.0 {
            self.simplex.reset(&polytope.bounds);
            return polytope
                .rows()
                .for_each(|(coefficients, bound)| self.simplex.push_row(coefficients, bound));
        }
        let inset = |side: &Interval| {
            Interval::new((side.low + depth).min(side.middle()), (side.high - depth).max(side.middle()))
        };
        self.simplex.reset(&polytope.bounds.iter().map(inset).collect::<Vec<_>>());
        for (coefficients, bound) in polytope.rows() {
            let norm: f64 = coefficients.iter().map(|a| a.abs()).sum();
            self.simplex.push_row(coefficients, bound - depth * norm);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The triangle with corners (0, 0), (1, 0) and (0.5, 0.5).
    fn triangle() -> Polytope {
        let cuts = [([0.0, -1.0], 0.0), ([-1.0, 1.0], 0.0), ([1.0, 1.0], 1.0)];
        cuts.iter().fold(Polytope::cube(2), |set, (row, bound)| set.cut(row, *bound).unwrap())
    }

    #[test]
    fn tightening_finds_the_smallest_box() {
        let tight = Solver::default().tightened(triangle()).unwrap();
        for (side, high) in tight.bounds().iter().zip([1.0, 0.5]) {
            assert!(side.encloses(Interval::new(0.0, high)) && side.width() < high + 1e-12, "{side:?}");
        }
    }

    #[test]
    fn tightening_finds_emptiness_that_the_box_hides() {
        let empty = Polytope::cube(2).cut(&[1.0, -1.0], -0.1).unwrap().cut(&[-1.0, 1.0], 0.05).unwrap();
        assert!(Solver::default().tightened(empty).is_none());
    }

    #[test]
    fn a_deep_point_has_room_around_it() {
        let (point, depth) = Solver::default().deep_point(&triangle()).unwrap();
        assert!(depth >= 0.125);
        for (dx, dy) in [(1.0, 1.0), (-1.0, 1.0), (0.0, -1.0)] {
            assert!(triangle().contains(&[point[0] + 0.99 * depth * dx, point[1] + 0.99 * depth * dy]));
        }
    }
}
