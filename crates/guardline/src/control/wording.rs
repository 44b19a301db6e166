//! The answer to a `CONTROL` block in a sentence or two.

use guardline_control::{MOST_PATHS, Outcome, Problem, Search};
use guardline_model::number::format_f64;
use guardline_reach::Limit;

use crate::{ControlGuard, PathReport, Window};

/// Such as "switch to braking with v between 3.03 and 3.1".
pub fn found(accepted: &[&PathReport]) -> String {
    let rule = |path: &PathReport| match path.guards.is_empty() {
        true => "every run reaches the target with no switch".to_owned(),
        false => Vec::from_iter(path.guards.iter().map(switch)).join(", then "),
    };
    match accepted {
        [path] => rule(path),
        _ => Vec::from_iter(accepted.iter().map(|path| format!("from {}, {}", path.path[0], rule(path))))
            .join("; "),
    }
}

fn switch(ControlGuard { to, window, .. }: &ControlGuard) -> String {
    let Some(Window { state, low, high, rising, once }) = window else {
        return format!("switch to {to} inside the guard");
    };
    let [low, high] = [low, high].map(|end| format_f64(*end));
    match (low == high, once, rising) {
        (true, ..) => format!("switch to {to} as soon as {state} reaches {low}"),
        (_, true, _) => format!("switch to {to} with {state} between {low} and {high}"),
        (_, _, true) => format!("switch to {to} as {state} first rises from {low} to {high}"),
        _ => format!("switch to {to} as {state} first falls from {high} to {low}"),
    }
}

pub fn not_found(problem: &Problem, searches: &[Search]) -> String {
    if !problem.has_target() {
        return "no controller was found: no state inside an invariant meets TARGET".to_owned();
    }
    let is_open =
        |search: &&Search| !search.attempts.iter().any(|tried| matches!(tried.outcome, Outcome::Accepted(_)));
    let sentence = |search: &Search| {
        let start = &problem.locations()[search.start].name;
        let from = if searches.len() > 1 { format!(" from {start}") } else { String::new() };
        let tried = match search.attempts.len() {
            1 => format!("on the one path tried{from}"),
            count => format!("among the {count} paths tried{from}"),
        };
        let has_more =
            !search.is_exhaustive && (problem.control.paths..MOST_PATHS).contains(&search.attempts.len());
        let advice = if has_more { "; a larger PATHS tries more" } else { "" };
        match (search.stop.map(Limit::from), search.attempts.is_empty()) {
            (Some(limit), true) => format!("{limit} before any path{from} was decided"),
            (Some(limit), false) => format!("no controller was found {tried} before {limit}"),
            (None, true) if !search.is_exhaustive => {
                format!("no controller was found: the paths from {start} are too long or too many")
            }
            (None, true) => {
                format!("no controller was found: no path leads from {start} to a location of TARGET")
            }
            (None, false) => {
                format!("no controller was found {tried}, which does not prove that none exists{advice}")
            }
        }
    };
    Vec::from_iter(searches.iter().filter(is_open).map(sentence)).join("; ")
}
