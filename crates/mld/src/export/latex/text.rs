//! Numbers, names and a user's text in LaTeX.

use guardline_model::number::{format_f64, parse_f64};

use crate::export::comment::one_line;

/// Text for `\texttt`. Characters that the standard fonts lack show as their code points.
pub(super) fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        ' ' | ',' | '.' | '(' | ')' | '+' | '-' | '*' | '=' | ':' | ';' | '[' | ']' | '<' | '>' | '|' => {
            c.to_string()
        }
        '/' => r"/\allowbreak{}".to_owned(),
        _ if c.is_ascii_alphanumeric() => c.to_string(),
        _ if c.is_ascii() => format!("\\symbol{{{}}}", u32::from(c)),
        'À'..='ÿ' if !"ÐðÞþ×÷".contains(c) => c.to_string(),
        '≤' | '⩽' | '≦' => "<=".to_owned(),
        '≥' | '⩾' | '≧' => ">=".to_owned(),
        _ => format!("<U+{:04X}>", u32::from(c)),
    };
    one_line(text).chars().map(escape).collect()
}

/// A variable's name in math mode.
pub(super) fn symbol(name: &str) -> String {
    let plain =
        name.chars().map(|c| if c.is_ascii_alphanumeric() { c.to_string() } else { r"\_".to_owned() });
    format!("\\mathit{{{}}}", plain.collect::<String>())
}

/// Rounded to six digits.
pub(super) fn number(value: f64) -> String {
    let scientific = format!("{value:.5e}");
    let rounded = parse_f64(&scientific).unwrap_or(value);
    match scientific.split_once('e') {
        Some((mantissa, exponent)) if value != 0.0 && !(1e-4..1e7).contains(&rounded.abs()) => {
            format!("{}{{\\cdot}}10^{{{exponent}}}", mantissa.trim_end_matches('0').trim_end_matches('.'))
        }
        _ => format_f64(rounded),
    }
}

/// About how many digits wide a number or a name is set.
pub(super) fn width(text: &str) -> usize {
    let shown = text.replace(r"\mathit", "").replace(r"\cdot", ".");
    let each = |c: char| match c {
        '{' | '}' | '^' | '\\' => 0,
        '-' | 'm' | 'w' | 'A'..='Z' => 2,
        _ => 1,
    };
    shown.chars().map(each).sum()
}
