//! Affine forms of one step, in exact and in floating-point arithmetic side by side.

use std::sync::Arc;

use guardline_model::number::size_in_bits;
use guardline_model::symbolic::Threshold;
use guardline_model::{Affine, Comparison, Rational};
use guardline_sets::Interval;

/// An affine form of the *slots*: the reals that a cell carries, then the real inputs scaled to `[-1, 1]`.
#[derive(Debug)]
pub struct Linear {
    /// Its variable ids are slot numbers.
    pub exact: Affine,
    /// `exact`, with each number rounded once.
    pub terms: Vec<(usize, f64)>,
    pub constant: f64,
    /// Whether it only adds and subtracts slots, as a timer or a counter does.
    pub is_sum: bool,
    /// The slot that it equals, if it is no more than that.
    pub copies: Option<usize>,
    /// The bits that applying it adds to exact numbers, at most.
    pub bits: usize,
}

impl Linear {
    pub fn new(exact: Affine) -> Self {
        let copies =
            exact.variables().next().filter(|slot| exact == Affine::variable(*slot)).map(|slot| slot.0);
        Self {
            terms: exact.terms().iter().map(|(slot, coefficient)| (slot.0, nearest(coefficient))).collect(),
            constant: nearest(&exact.constant),
            is_sum: exact.terms().iter().all(|(_, c)| *c == Rational::ONE || *c == Rational::NEG_ONE),
            copies,
            bits: exact.terms().iter().map(|(_, c)| size_in_bits(c) - 2).max().unwrap_or(0),
            exact,
        }
    }

    /// Encloses its values over a box of slots.
    #[inline]
    pub fn range(&self, slots: &[Interval]) -> Interval {
        Interval::of_sum(
            self.constant,
            self.terms.iter().map(|(slot, coefficient)| (*coefficient, slots[*slot])),
        )
    }

    /// Its exact value, if every slot that it reads is among `pinned`.
    pub fn pinned_value(&self, pinned: &[(usize, Rational)]) -> Option<Rational> {
        let find = |slot: usize| pinned.iter().find(|(at, _)| *at == slot).map(|(_, value)| value);
        self.terms.iter().try_for_each(|(slot, _)| find(*slot).map(drop))?;
        let mut terms = self.exact.terms().iter();
        terms.try_fold(self.exact.constant.clone(), |sum, (slot, coefficient)| {
            let value = find(slot.0)?;
            Some(if coefficient.is_one() { sum + value } else { sum + coefficient * value })
        })
    }
}

/// A threshold over the slots.
#[derive(Debug)]
pub struct Guardline {
    pub threshold: Arc<Threshold>,
    pub form: Linear,
}

/// A guardline, and the value that it has on the side taken.
pub type Cut = (Arc<Guardline>, bool);

impl Guardline {
    /// The comparison over the slots that is true where it has this value.
    pub fn side(&self, value: bool) -> Comparison {
        let comparison =
            Comparison { expression: self.form.exact.clone(), strict: self.threshold.comparison.strict };
        if value { comparison } else { !comparison }
    }

    /// Its value throughout a set where its form stays inside `range`, if that is enough to tell.
    #[inline]
    pub fn value_over(range: Interval) -> Option<bool> {
        if range.high < 0.0 { Some(true) } else { (range.low > 0.0).then_some(false) }
    }
}

/// The nearest double. A number too small to keep its relative accuracy becomes NaN, like one too large,
/// so that whatever reads it stays in doubt and is settled exactly.
pub fn nearest(value: &Rational) -> f64 {
    if let (true, Ok(whole)) = (value.denominator().is_one(), i32::try_from(value.numerator())) {
        return whole.into();
    }
    let rounded = value.to_f64().value();
    if rounded.is_normal() || value.is_zero() { rounded } else { f64::NAN }
}
