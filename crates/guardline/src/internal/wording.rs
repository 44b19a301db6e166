//! Sets of values in words.

use crate::{ByName, Invariant, Ranges, Value, Verdict};

/// The significant digits of the end of a range.
const RANGE_DIGITS: usize = 9;
/// An end below this part of the other is rounding around zero.
pub const ROUNDING: f64 = 1e-11;

/// The text with its first letter in upper case. Messages start in ASCII.
pub fn capital(text: &str) -> String {
    let mut text = text.to_owned();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

/// Such as "violated for 383 <= Ta <= 390.5; holds for 390.5 < Ta <= 393".
pub fn ranges_in_words(parameter: &str, ranges: &Ranges) -> String {
    let in_words = |(verdict, ends, open): (Verdict, [f64; 2], [bool; 2])| {
        let [low, high] = ends.map(|end| format!("{:.RANGE_DIGITS$}", Value::Real(end)));
        let [above, below] = open.map(|open| if open { "<" } else { "<=" });
        match ends[0] == ends[1] {
            true => format!("{verdict} for {parameter} = {low}"),
            false if low == high => {
                let [low, high] = ends.map(Value::Real);
                format!("{verdict} for {low} {above} {parameter} {below} {high}")
            }
            false => format!("{verdict} for {low} {above} {parameter} {below} {high}"),
        }
    };
    ranges.in_order().into_iter().map(in_words).collect::<Vec<_>>().join("; ")
}

/// Such as "T in [17.7, 22.3]" and "on = 1", to so many significant digits.
pub fn box_in_words<'a>(
    sides: impl IntoIterator<Item = (&'a str, &'a [f64; 2])>,
    digits: usize,
) -> Vec<String> {
    let in_words = |(name, [low, high]): (&str, &[f64; 2])| {
        let noise = (ROUNDING * low.abs().max(high.abs())).max(1e-290);
        let [low, high] = [low, high].map(|end| if end.abs() < noise { 0.0 } else { *end });
        match [low, high].map(|end| format!("{:.digits$}", Value::Real(end))) {
            [low, high] if low == high => format!("{name} = {low}"),
            [low, high] => format!("{name} in [{low}, {high}]"),
        }
    };
    sides.into_iter().map(in_words).collect()
}

/// Such as "after step 0, every run keeps T in [17.7, 22.3]": the one box around them all.
pub fn invariant_in_words(invariant: &Invariant) -> String {
    let mut hull: ByName<[f64; 2]> = ByName::default();
    for (name, [low, high]) in invariant.boxes.iter().flat_map(ByName::iter) {
        hull.insert(name, hull.get(name).map_or([*low, *high], |[a, b]| [a.min(*low), b.max(*high)]));
    }
    let is_either_way = |name: &str| {
        hull[name] == [0.0, 1.0] && invariant.boxes.iter().all(|sides| sides[name][0] == sides[name][1])
    };
    let sides = box_in_words(hull.iter().filter(|(name, _)| !is_either_way(name)), 6);
    match (invariant.induction, invariant.boxes.len()) {
        (Some(1), _) => "the claim is true at the start, and no step can undo it".to_owned(),
        (Some(steps), _) => {
            format!("the claim is true for the first {steps} steps, and after any {steps} in a row")
        }
        (_, 0) => "no run takes a step".to_owned(),
        (_, count) if sides.is_empty() => format!("after step 0, every run keeps to {count} modes"),
        _ => format!("after step 0, every run keeps {}", sides.join(", ")),
    }
}
