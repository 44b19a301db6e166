//! Axis-aligned boxes.

use std::ops::{Deref, DerefMut};

use guardline_solve::rounding::error_bound;

use crate::Interval;

/// The points `x` with each `x[i]` in the `i`th interval.
///
/// ```
/// use guardline_sets::{Hyperbox, Interval};
///
/// let mut square = Hyperbox(vec![Interval::new(0.0, 4.0); 2]);
/// assert!(square.contract([(0, 1.0), (1, 2.0)].into_iter(), 2.0));
/// assert!((square[1].high - 1.0).abs() < 1e-12);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hyperbox(pub Vec<Interval>);

impl Hyperbox {
    pub fn encloses(&self, other: &[Interval]) -> bool {
        self.iter().zip(other).all(|(outer, inner)| outer.encloses(*inner))
    }

    /// Grows to the smallest box that also holds `other`.
    pub fn include(&mut self, other: &[Interval]) {
        self.iter_mut().zip(other).for_each(|(side, other)| *side = side.hull(*other));
    }

    pub fn meets(&self, other: &[Interval]) -> bool {
        self.iter().zip(other).all(|(a, b)| !a.intersection(*b).is_empty())
    }

    /// Shrinks the box around its points where the sum of the terms is at most `bound`, rounding outward.
    /// Each coefficient and the bound may have been rounded once. Returns false if there are no such points.
    pub fn contract(&mut self, terms: impl Iterator<Item = (usize, f64)> + Clone, bound: f64) -> bool {
        let room = -Interval::of_sum(-bound, terms.clone().map(|(i, a)| (a, self[i]))).low;
        if room < 0.0 {
            return false;
        }
        for (i, coefficient) in terms {
            // With every other term at its least, this one can move only so far from its own least.
            let (side, reach) = (&mut self[i], room / coefficient.abs());
            let reach = reach + error_bound(reach + side.magnitude(), 2);
            if coefficient > 0.0 {
                side.high = side.high.min(side.low + reach);
            } else if coefficient < 0.0 {
                side.low = side.low.max(side.high - reach);
            }
        }
        true
    }
}

impl Deref for Hyperbox {
    type Target = [Interval];

    fn deref(&self) -> &[Interval] {
        &self.0
    }
}

impl DerefMut for Hyperbox {
    fn deref_mut(&mut self) -> &mut [Interval] {
        &mut self.0
    }
}
