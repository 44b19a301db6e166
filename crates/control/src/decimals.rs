//! Numbers that a reader can copy.

use guardline_model::Rational;
use guardline_model::number::{parse_f64, parse_number};

/// The decimal from `low` to `high` with the fewest digits, and of those the nearest to `value`.
pub fn shortest(value: f64, low: f64, high: f64) -> Rational {
    if low <= 0.0 && 0.0 <= high {
        return Rational::ZERO;
    }
    let decimal = |digits: usize| {
        let text = format!("{value:.digits$e}");
        let (mantissa, exponent) = text.split_once('e')?;
        let nearest: i64 = mantissa.replace('.', "").parse().ok()?;
        let exponent = exponent.parse::<i64>().ok()? - digits as i64;
        let mut texts = [0, -1, 1].into_iter().map(|step| format!("{}e{exponent}", nearest + step));
        texts.find(|text| parse_f64(text).is_some_and(|number| (low..=high).contains(&number)))
    };
    parse_number(&(0..16).find_map(decimal).unwrap_or_else(|| format!("{value:e}"))).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use guardline_model::number::format_exact;

    use super::*;

    #[test]
    fn the_fewest_digits_win_and_then_the_nearest() {
        for (value, low, high, expected) in [
            (3.0271, 3.0271, 3.04, "3.03"),
            (3.1149, 3.09, 3.1149, "3.1"),
            (-297.46, -297.6, -297.46, "-297.5"),
            (0.004, -0.001, 0.004, "0"),
            (9.9996, 9.999, 10.0001, "10"),
            (0.1234, 0.1234, 0.1234, "0.1234"),
        ] {
            assert_eq!(format_exact(&shortest(value, low, high)), expected);
        }
    }
}
