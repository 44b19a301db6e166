//! Values that a user types outside the source.

use guardline_model::Rational;
use guardline_model::number::parse_number;

use crate::{Diagnostic, names};

pub fn real(text: &str) -> Result<Rational, Diagnostic> {
    parse_number(&text.chars().map(guardline_syntax::plain).collect::<String>()).map_err(|why| {
        let is_mark = |c: char| matches!(c, '.' | ',' | '\'') || c.is_whitespace();
        let is_grouped =
            text.contains(is_mark) && text.chars().all(|c| c.is_ascii_digit() || c == '-' || is_mark(c));
        let how = if is_grouped { ", with nothing between the thousands" } else { "" };
        Diagnostic::error(format!("{} {why}", names::quoted(text)))
            .with_hint(format!("write a number as 0.5, -1e-3 or 1/3{how}"))
    })
}

/// `0`, `1`, `true` or `false`, in any case.
pub fn boolean(text: &str) -> Option<bool> {
    let number = || parse_number(text).ok().filter(|n| n.is_zero() || n.is_one()).map(|n| n.is_one());
    text.trim().to_ascii_lowercase().parse().ok().or_else(number)
}
