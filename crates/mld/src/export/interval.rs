//! Interval arithmetic on exact bounds. `None` is the whole line.

use guardline_model::number::{format_f64, parse_number};
use guardline_model::{Affine, Bounds, Rational, RealId};

use crate::Signal;

pub(super) const UNIT: Bounds = Bounds { low: Rational::ZERO, high: Rational::ONE };

/// The values that `expression` takes while each variable is within its `bounds`.
pub(super) fn range(expression: &Affine, bounds: impl Fn(RealId) -> Option<Bounds>) -> Option<Bounds> {
    let mut sum = Bounds { low: expression.constant.clone(), high: expression.constant.clone() };
    for (id, coefficient) in expression.terms() {
        let Bounds { low, high } = bounds(*id)?;
        let (least, most) = if *coefficient > Rational::ZERO { (low, high) } else { (high, low) };
        sum.low += coefficient * least;
        sum.high += coefficient * most;
    }
    Some(sum)
}

pub(super) fn hull(first: &Bounds, second: &Bounds) -> Bounds {
    Bounds { low: (&first.low).min(&second.low).clone(), high: (&first.high).max(&second.high).clone() }
}

/// The bounds of an entry of a form, as the decimals that a file shows.
pub(super) fn of_signal(signal: &Signal) -> Option<Bounds> {
    if signal.is_bool {
        return Some(UNIT);
    }
    let [low, high] = signal.bounds?.map(|end| parse_number(&format_f64(end)).ok());
    Some(Bounds { low: low?, high: high? })
}
