//! Inner and outer approximation of a polytope by a union of boxes.

use crate::{Hyperbox, Polytope, Solver};

/// Boxes with disjoint interiors. Those of `inner` lie in the polytope, and with `boundary` they cover it.
#[derive(Clone, Debug, Default)]
pub struct Approximation {
    pub inner: Vec<Hyperbox>,
    pub boundary: Vec<Hyperbox>,
}

impl Approximation {
    /// Halves the boxes that a face crosses, level by level, until each of their sides that a crossing face
    /// depends on is at most `precision` times that side of the whole, or there are `most_boxes`.
    pub fn new(solver: &mut Solver, polytope: &Polytope, precision: f64, most_boxes: usize) -> Self {
        let mut result = Self::default();
        let mut pending = std::collections::VecDeque::from_iter(solver.tightened(polytope.clone()));
        let whole = pending.front().map(|set| set.bounds().clone()).unwrap_or_default();
        while let Some(part) = pending.pop_front() {
            // Tightening drops the rows that the whole box meets, so what is left are the faces that cross it.
            if part.is_box() {
                result.inner.push(part.bounds);
                continue;
            }
            let share = |axis: &usize| part.bounds[*axis].width() / whole[*axis].width();
            let crossed = (0..part.dimension()).filter(|axis| part.rows().any(|(row, _)| row[*axis] != 0.0));
            let has_room = result.inner.len() + result.boundary.len() + pending.len() + 2 <= most_boxes;
            match crossed
                .filter(|axis| has_room && share(axis) > precision)
                .max_by(|a, b| share(a).total_cmp(&share(b)))
            {
                None => result.boundary.push(part.bounds),
                Some(axis) => {
                    let (mut below, mut above) = (part.clone(), part);
                    below.bounds[axis].high = below.bounds[axis].middle();
                    above.bounds[axis].low = below.bounds[axis].high;
                    pending.extend([below, above].into_iter().filter_map(|half| solver.tightened(half)));
                }
            }
        }
        result
    }

    pub fn outer(&self) -> impl Iterator<Item = &Hyperbox> {
        self.inner.iter().chain(&self.boundary)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn volume<'a>(boxes: impl Iterator<Item = &'a Hyperbox>) -> f64 {
        boxes.map(|sides| sides.iter().map(|side| side.width()).product::<f64>()).sum()
    }

    /// The corner of the cube where x + y + z <= -1: a simplex with legs of 2, and so a volume of 4/3.
    fn corner() -> Polytope {
        Polytope::cube(3).cut(&[1.0, 1.0, 1.0], -1.0).unwrap()
    }

    #[test]
    fn the_volumes_close_in_on_the_true_one() {
        let mut gap = f64::INFINITY;
        for precision in [0.3, 0.1, 0.03] {
            let boxes = Approximation::new(&mut Solver::default(), &corner(), precision, usize::MAX);
            let (inner, outer) = (volume(boxes.inner.iter()), volume(boxes.outer()));
            assert!(
                inner <= 4.0 / 3.0 && 4.0 / 3.0 <= outer && outer - inner < gap / 2.0,
                "{inner} to {outer}"
            );
            assert!(boxes.inner.iter().all(|sides| sides.iter().map(|side| side.high).sum::<f64>() <= -1.0));
            gap = outer - inner;
        }
    }

    #[test]
    fn a_limit_on_boxes_still_covers_the_set() {
        let boxes = Approximation::new(&mut Solver::default(), &corner(), 1e-6, 20);
        assert!(boxes.outer().count() <= 20 && volume(boxes.outer()) >= 4.0 / 3.0);
    }
}
