//! Interval arithmetic with outward rounding. Zero stays exact, so that `sqrt(2 * h)` is defined down to `h = 0`.

use std::f64::consts::{PI, TAU};

use guardline_model::number::{from_f64, to_f64};
use guardline_model::{Bounds, Rational};
pub use guardline_solve::rounding::{Interval, error_bound};

/// Four times the documented error of `libm`'s functions, which is under one unit in the last place.
const LIBRARY_ERROR: f64 = 4.0 * f64::EPSILON;

pub const ZERO: Interval = point(0.0);
pub const ONE: Interval = point(1.0);
pub const NON_NEGATIVE: Interval = Interval { low: 0.0, high: f64::INFINITY };

/// `value` must not be NaN.
pub const fn point(value: f64) -> Interval {
    Interval { low: value, high: value }
}

pub fn within(radius: f64) -> Interval {
    Interval::new(-radius, radius)
}

pub fn enclose(value: &Rational) -> Interval {
    let near = to_f64(value);
    match from_f64(near) {
        Some(exact) if exact == *value => point(near),
        _ => Interval::new(near.next_down(), near.next_up()),
    }
}

pub fn enclose_bounds(bounds: &Bounds) -> Interval {
    enclose(&bounds.low).hull(enclose(&bounds.high))
}

pub trait Arithmetic: Sized {
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn negated(self) -> Self;
    fn times(self, other: Self) -> Self;
    fn scaled(self, factor: f64) -> Self;
    fn abs(self) -> Self;
    /// A finite point that is inside, or for an empty interval near it.
    fn centre(self) -> f64;
    /// No point is further than this from the centre.
    fn radius(self) -> f64;
    fn contains(self, value: f64) -> bool;
    /// The base must not be negative unless the exponent is whole. A pole gives an infinite end.
    fn power(self, exponent: f64) -> Self;
    fn exp(self) -> Self;
    fn log(self) -> Self;
    fn sin(self) -> Self;
    fn cos(self) -> Self;
}

impl Arithmetic for Interval {
    fn plus(self, other: Self) -> Self {
        // An exact sum is kept, so that a counter stays whole. Taking away the larger term never rounds.
        let sum = |a: f64, b: f64, round: fn(f64) -> f64| {
            let sum = a + b;
            if sum - a == b && sum - b == a { sum } else { round(sum) }
        };
        Self::new(sum(self.low, other.low, f64::next_down), sum(self.high, other.high, f64::next_up))
    }

    fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    fn negated(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }

    fn times(self, other: Self) -> Self {
        if other.low == other.high {
            return self.scaled(other.low);
        }
        self.scaled(other.low).hull(self.scaled(other.high))
    }

    fn scaled(self, factor: f64) -> Self {
        let product = |end: f64, round: fn(f64) -> f64| match () {
            () if end == 0.0 || factor == 0.0 => 0.0,
            () if factor.abs() == 1.0 => end * factor,
            () => round(end * factor),
        };
        let (least, most) = if factor < 0.0 { (self.high, self.low) } else { (self.low, self.high) };
        if factor.is_nan() {
            return Self::EVERYTHING;
        }
        Self::new(product(least, f64::next_down), product(most, f64::next_up))
    }

    fn abs(self) -> Self {
        Self { low: self.low.max(-self.high).max(0.0), high: self.magnitude() }
    }

    fn centre(self) -> f64 {
        if self.is_finite() {
            self.middle()
        } else {
            0f64.max(self.low).min(self.high).clamp(f64::MIN, f64::MAX)
        }
    }

    fn radius(self) -> f64 {
        self.minus(point(self.centre())).magnitude()
    }

    fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    fn power(self, exponent: f64) -> Self {
        let is_whole = |value: f64| value.fract() == 0.0 && value.abs() <= 1e9;
        if is_whole(exponent) && exponent < 0.0 {
            reciprocal(self.power(-exponent))
        } else if is_whole(exponent) && exponent % 2.0 == 0.0 {
            whole_power(self.abs(), exponent as u32).intersection(NON_NEGATIVE)
        } else if is_whole(exponent) {
            let end = |value| whole_power(point(value), exponent as u32);
            Self::new(end(self.low).low, end(self.high).high)
        } else if is_whole(2.0 * exponent) {
            let root = Self::new(self.low.sqrt().next_down(), self.high.sqrt().next_up());
            root.intersection(NON_NEGATIVE).power(2.0 * exponent)
        } else {
            // The exponent stands for a fraction, and has been rounded a few times.
            let exponent = point(exponent).widened(LIBRARY_ERROR * exponent.abs().max(2.0));
            self.log().times(exponent).exp()
        }
    }

    fn exp(self) -> Self {
        increasing(self, libm::exp).intersection(NON_NEGATIVE)
    }

    fn log(self) -> Self {
        increasing(self, libm::log)
    }

    fn sin(self) -> Self {
        wave(self, libm::sin, PI / 2.0)
    }

    fn cos(self) -> Self {
        wave(self, libm::cos, 0.0)
    }
}

fn reciprocal(value: Interval) -> Interval {
    if value.low < 0.0 && value.high >= 0.0 {
        return Interval::EVERYTHING;
    }
    let high = if value.low == 0.0 { f64::INFINITY } else { (1.0 / value.low).next_up() };
    Interval::new((1.0 / value.high).next_down(), high)
}

fn whole_power(base: Interval, exponent: u32) -> Interval {
    match exponent {
        0 => ONE,
        1 => base,
        _ => {
            let half = whole_power(base, exponent / 2);
            if exponent % 2 == 1 { half.times(half).times(base) } else { half.times(half) }
        }
    }
}

fn increasing(argument: Interval, function: fn(f64) -> f64) -> Interval {
    Interval::new(library(function(argument.low)).low, library(function(argument.high)).high)
}

fn library(value: f64) -> Interval {
    let error = value.abs() * LIBRARY_ERROR + f64::MIN_POSITIVE;
    Interval::new(value - error, value + error)
}

/// A sine wave with a crest at `crest`.
fn wave(argument: Interval, function: fn(f64) -> f64, crest: f64) -> Interval {
    if !argument.is_finite() {
        return Interval::UNIT;
    }
    let passes = |phase: f64| {
        let slack = 1e-14 * (1.0 + argument.magnitude());
        ((argument.low - phase) / TAU - slack).ceil() <= ((argument.high - phase) / TAU + slack).floor()
    };
    let ends = library(function(argument.low)).hull(library(function(argument.high)));
    let low = if passes(crest + PI) { -1.0 } else { ends.low };
    Interval::new(low, if passes(crest) { 1.0 } else { ends.high }).intersection(Interval::UNIT)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_function_encloses_its_values() {
        let mut random = fastrand::Rng::with_seed(6);
        for _ in 0..5000 {
            let (low, width) = (random.f64() * 16.0 - 8.0, random.f64().powi(3) * 8.0);
            let (range, x) = (Interval::new(low, low + width), low + width * random.f64());
            assert!(range.sin().contains(x.sin()) && range.cos().contains(x.cos()));
            assert!(range.exp().contains(x.exp()) && range.times(range).contains(x * x));
            for exponent in [-3.0, -2.0, -1.0, 2.0, 5.0] {
                assert!(
                    range.power(exponent).widened(1e-15 * x.powf(exponent).abs()).contains(x.powf(exponent))
                );
            }
            for exponent in [-1.5, -0.3, 0.5, 1.7] {
                assert!(range.abs().power(exponent).contains(x.abs().powf(exponent)));
            }
        }
    }

    #[test]
    fn a_product_with_zero_keeps_its_sign() {
        assert_eq!(Interval::new(0.0, 2.0).scaled(19.62).plus(ZERO).low, 0.0);
        assert_eq!(NON_NEGATIVE.times(Interval::new(-2.0, -1.0)).high, 0.0);
    }
}
