//! Numbers, points and lists as they appear in messages.

use guardline_model::number::{format_exact, format_f64, format_number, parse_f64, to_f64};
use guardline_model::{Bounds, Model, Rational, Valuation, Variable};

/// A fraction longer than this is shown as its nearest double.
const LONGEST_FRACTION: usize = 24;
const MOST_NAMES: usize = 6;

/// A number that a reader may want to type back in.
pub(crate) fn exactly(value: &Rational) -> String {
    Some(format_exact(value))
        .filter(|text| text.len() <= LONGEST_FRACTION)
        .unwrap_or_else(|| format_number(value))
}

/// Six digits of a result, or as many as it takes to tell it from `other`.
pub(crate) fn apart(value: &Rational, other: &Rational) -> String {
    if to_f64(value).is_infinite() {
        return "a number beyond the range of doubles".to_owned();
    }
    let rounded = |number: &Rational, digits: usize| {
        parse_f64(&format!("{:.*e}", digits - 1, to_f64(number))).unwrap_or(f64::NAN)
    };
    let digits = (6..=17).find(|&digits| rounded(value, digits) != rounded(other, digits));
    digits.map_or_else(|| format_exact(value), |digits| format_f64(rounded(value, digits)))
}

pub(crate) fn interval(bounds: &Bounds) -> String {
    format!("[{}, {}]", format_number(&bounds.low), format_number(&bounds.high))
}

pub(crate) fn truth(value: bool) -> &'static str {
    if value { "TRUE" } else { "FALSE" }
}

/// `x = 1, b = TRUE`.
pub(crate) fn assignments(
    model: &Model,
    variables: impl Iterator<Item = Variable>,
    values: &Valuation,
) -> String {
    let assignment = |variable| match variable {
        Variable::Real(id) => format!("{} = {}", model[id].name, exactly(&values[id])),
        Variable::Bool(id) => format!("{} = {}", model[id].name, truth(values[id])),
    };
    variables.map(assignment).collect::<Vec<_>>().join(", ")
}

/// ` at x = 1, b = TRUE` with its leading space, or nothing where there are no variables.
pub(crate) fn at(model: &Model, variables: impl Iterator<Item = Variable>, values: &Valuation) -> String {
    let point = assignments(model, variables, values);
    if point.is_empty() { point } else { format!(" at {point}") }
}

/// Names in backticks, with the end of a long list counted.
pub(crate) fn list<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names: Vec<String> = names.into_iter().map(|name| format!("`{name}`")).collect();
    if names.len() > MOST_NAMES {
        let rest = names.split_off(MOST_NAMES - 1);
        names.push(format!("{} more", rest.len()));
    }
    match names.pop() {
        Some(last) if !names.is_empty() => format!("{} and {last}", names.join(", ")),
        last => last.unwrap_or_default(),
    }
}
