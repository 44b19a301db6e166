//! Bounds on rounding error. A floating-point result that a verdict rests on is widened by one of these.

/// Covers the absolute error of any results that underflow.
const UNDERFLOW: f64 = 1e-300;

/// A bound on the error of a sum of products in which no term passes through more than `operations`
/// roundings, and whose terms' absolute values add up to `magnitude`.
///
/// It is over twice the textbook bound, which pays for rounding in `magnitude` and in adding the result.
#[inline]
pub fn error_bound(magnitude: f64, operations: usize) -> f64 {
    magnitude * ((operations + 2) as f64 * f64::EPSILON) + UNDERFLOW
}

/// The second if either is NaN. Unlike [`f64::max`] it is one instruction, in wasm too.
#[inline]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The second if either is NaN.
#[inline]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The closed range from `low` to `high`, empty if `low > high`. Neither end is ever NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };
    pub const EVERYTHING: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };
    pub const UNIT: Self = Self { low: -1.0, high: 1.0 };

    /// An end that is NaN becomes infinite.
    #[inline]
    pub fn new(low: f64, high: f64) -> Self {
        Self { low: greater(low, f64::NEG_INFINITY), high: lesser(high, f64::INFINITY) }
    }

    /// Encloses `constant` plus the sum of each coefficient times its interval, where the coefficients and
    /// the constant may each have been rounded once.
    #[inline]
    pub fn of_sum(constant: f64, terms: impl Iterator<Item = (f64, Interval)>) -> Self {
        let (mut low, mut high, mut magnitude, mut count) = (constant, constant, constant.abs(), 0);
        for (coefficient, range) in terms {
            let (a, b) = (coefficient * range.low, coefficient * range.high);
            let (least, most) = if coefficient < 0.0 { (b, a) } else { (a, b) };
            low += least;
            high += most;
            magnitude += a.abs() + b.abs();
            count += 1;
        }
        let error = error_bound(magnitude, count + 2);
        Self::new(low - error, high + error)
    }

    /// Wider by at least `margin` at each end.
    #[inline]
    pub fn widened(self, margin: f64) -> Self {
        Self::new((self.low - margin).next_down(), (self.high + margin).next_up())
    }

    #[inline]
    pub fn hull(self, other: Self) -> Self {
        Self { low: lesser(self.low, other.low), high: greater(self.high, other.high) }
    }

    #[inline]
    pub fn intersection(self, other: Self) -> Self {
        Self { low: greater(self.low, other.low), high: lesser(self.high, other.high) }
    }

    #[inline]
    pub fn encloses(self, other: Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn is_finite(self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    pub fn middle(self) -> f64 {
        self.low / 2.0 + self.high / 2.0
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    /// The largest absolute value.
    #[inline]
    pub fn magnitude(self) -> f64 {
        greater(self.low.abs(), self.high.abs())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_that_cancels_still_encloses_the_true_value() {
        let one = Interval::new(1.0, 1.0);
        let sum = Interval::of_sum(1.0, [(1e17, one), (-1e17, one)].into_iter());
        assert!(sum.encloses(one));
    }

    #[test]
    fn overflow_and_nan_give_everything() {
        for coefficient in [f64::NAN, f64::INFINITY, f64::MAX] {
            let sum = Interval::of_sum(0.0, [(coefficient, Interval::new(2.0, 3.0))].into_iter());
            assert_eq!(sum, Interval::EVERYTHING);
        }
    }
}
