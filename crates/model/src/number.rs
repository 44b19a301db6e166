//! Exact numbers to and from text and doubles.

use std::fmt;

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::Rational;

/// Enough for the exact states of a long witness, while parsing stays instant.
const MAX_DIGITS: usize = 100_000;
/// Beyond the range of a double on both sides.
const MAX_EXPONENT: u32 = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberError {
    Malformed,
    ZeroDenominator,
    TooManyDigits,
    OutOfRange,
}

impl fmt::Display for NumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            NumberError::Malformed => "is not a number",
            NumberError::ZeroDenominator => "divides by zero",
            NumberError::TooManyDigits => "has too many digits",
            NumberError::OutOfRange => "is out of range",
        })
    }
}

impl std::error::Error for NumberError {}

/// Reads a signed decimal such as `-1.5e-3`, or a fraction `p/q`, exactly. It is within the range of a double.
///
/// The error's text follows the input in a sentence: "`1/0` divides by zero".
pub fn parse_number(text: &str) -> Result<Rational, NumberError> {
    let value = match text.split_once('/') {
        None => parse_decimal(text)?,
        Some((numerator, denominator)) => match (parse_decimal(numerator)?, parse_decimal(denominator)?) {
            (_, denominator) if denominator.is_zero() => return Err(NumberError::ZeroDenominator),
            (numerator, denominator) => numerator / denominator,
        },
    };
    if overflows(&value) { Err(NumberError::OutOfRange) } else { Ok(value) }
}

/// The double nearest to a decimal. `str::parse` gives the same, but would add a table of 11 kB to the page.
pub fn parse_f64(text: &str) -> Option<f64> {
    let magnitude = to_f64(&parse_decimal(text).ok()?).abs();
    Some(if split_sign(text.trim()).0 { -magnitude } else { magnitude })
}

fn parse_decimal(text: &str) -> Result<Rational, NumberError> {
    let (negative, text) = split_sign(text.trim());
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (shrinks, exponent) = split_sign(exponent);
    let digits = format!("{whole}{fraction}");
    if [&digits, exponent].iter().any(|part| part.is_empty() || !part.bytes().all(|b| b.is_ascii_digit())) {
        return Err(NumberError::Malformed);
    }
    if digits.len() > MAX_DIGITS {
        return Err(NumberError::TooManyDigits);
    }
    let exponent =
        exponent.parse::<u32>().ok().filter(|e| *e <= MAX_EXPONENT).ok_or(NumberError::OutOfRange)? as usize;
    let (up, down) = if shrinks { (0, exponent) } else { (exponent, 0) };
    let numerator = digits.parse::<UBig>().map_err(|_| NumberError::Malformed)? * ten_to(up);
    let value = Rational::from_parts(numerator.into(), ten_to(down + fraction.len()));
    Ok(if negative { -value } else { value })
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

fn ten_to(exponent: usize) -> UBig {
    UBig::from(10u8).pow(exponent)
}

/// The nearest double, with ties to even. Beyond the range of doubles it is infinite.
pub fn to_f64(value: &Rational) -> f64 {
    let (numerator, denominator) = (value.numerator().unsigned_abs(), value.denominator());
    let magnitude = match (u32::try_from(&numerator), u32::try_from(denominator)) {
        (Ok(numerator), Ok(denominator)) => f64::from(numerator) / f64::from(denominator),
        _ => nearest_quotient(&numerator, denominator),
    };
    if *value.numerator() < IBig::ZERO { -magnitude } else { magnitude }
}

/// Rounds once, at the last place of the result, which subnormal numbers have higher up.
fn nearest_quotient(numerator: &UBig, denominator: &UBig) -> f64 {
    let scaled = |by: isize| (numerator << (-by).max(0) as usize, denominator << by.max(0) as usize);
    let estimate = numerator.bit_len() as isize - denominator.bit_len() as isize;
    let (top, bottom) = scaled(estimate);
    let last_place = (estimate - isize::from(top < bottom) - 52).max(-1074);
    let (top, bottom) = scaled(last_place);
    let (quotient, remainder) = top.div_rem(&bottom);
    let twice = remainder << 1;
    let up = twice > bottom || (twice == bottom && quotient.bit(0));
    let mantissa = u64::try_from(quotient).expect("the quotient has 53 bits") + u64::from(up);
    libm::scalbn(mantissa as f64, last_place.min(2000) as i32)
}

/// The exact value of a finite double.
pub fn from_f64(value: f64) -> Option<Rational> {
    Rational::try_from(value).ok()
}

/// The shortest decimal that reads back as the nearest double: `0.1`, `391`, `1.5e-9`.
pub fn format_number(value: &Rational) -> String {
    format_f64(to_f64(value))
}

/// As [`format_number`], for a double.
pub fn format_f64(value: f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        1e-5..1e16 => format!("{value}"),
        _ => format!("{value:e}"),
    }
}

/// Text that [`parse_number`] reads back as the same value: a short decimal if there is one, else `p/q`.
pub fn format_exact(value: &Rational) -> String {
    let decimal = format_number(value);
    if parse_number(&decimal).as_ref() == Ok(value) { decimal } else { value.to_string() }
}

/// The bits of the numerator and the denominator together.
pub fn size_in_bits(value: &Rational) -> usize {
    value.numerator().bit_len() + value.denominator().bit_len()
}

pub(crate) fn overflows(value: &Rational) -> bool {
    value.numerator().bit_len() > value.denominator().bit_len() + 1000 && to_f64(value).is_infinite()
}
