//! What the page shows of a `CONTROL` block: the paths that were tried, and the sets and runs along one of them.

mod study;

use guardline_control::{Attempt, Outcome, Shape};
use guardline_model::number::format_f64;
use serde::{Deserialize, Serialize};

use super::box_in_words;
use crate::{Budget, Control, ControlReport, PathOutcome, PathReport, Polytope};
pub use study::{Choice, Moment, Study, View};

/// The parts of `INIT` that a path leaves out are listed up to this many.
const MOST_LISTED: usize = 4;

/// A report, in words.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    pub found: bool,
    pub summary: String,
    pub paths: Vec<Tried>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tried {
    pub title: String,
    pub cost: String,
    /// As in the JSON.
    pub outcome: String,
    /// Why it is not accepted, and what it leaves out.
    pub reasons: Vec<String>,
    /// For each `MAY`, a heading and then a condition for each polytope.
    pub guards: Vec<Vec<String>>,
    pub route: Route,
}

/// What it takes to draw a path again, with no proof.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Route {
    locations: Vec<usize>,
    transitions: Vec<usize>,
    /// For each `MAY` its polytopes, as rows that end in their bound.
    guards: Vec<Vec<Vec<Vec<f64>>>>,
}

impl Finding {
    pub fn new(control: &Control, budget: &dyn Budget) -> Self {
        let (report, attempts) = control.search(budget);
        let tried = |(path, attempt): (&PathReport, &Attempt)| Tried {
            title: title(path, &report, " → "),
            cost: format_f64(path.cost),
            outcome: outcome(path.outcome).to_owned(),
            reasons: reasons(path, &report),
            guards: (path.guards.iter())
                .map(|guard| {
                    [vec![format!("Guard from `{}` to `{}`", guard.from, guard.to)], guard.conditions.clone()]
                        .concat()
                })
                .collect(),
            route: Route::of(control, attempt),
        };
        Self {
            found: report.found,
            paths: report.paths.iter().zip(&attempts).map(tried).collect(),
            summary: report.summary,
        }
    }
}

impl Route {
    fn of(control: &Control, Attempt { path, outcome }: &Attempt) -> Self {
        let rows = |Shape { rows, bounds, .. }| {
            rows.iter().zip(bounds).map(|(row, bound)| [row, &[bound][..]].concat()).collect()
        };
        let guards = match outcome {
            Outcome::Accepted(guards) => &guards[..],
            Outcome::Rejected(_) => &[],
        };
        Self {
            locations: path.locations.clone(),
            transitions: path.transitions.clone(),
            guards: guards
                .iter()
                .map(|guard| guard.polytopes.iter().map(|cell| rows(control.problem.shape(cell))).collect())
                .collect(),
        }
    }
}

/// The locations, and the transitions' lines where another path has the same locations.
pub fn title(path: &PathReport, report: &ControlReport, arrow: &str) -> String {
    let locations = path.path.join(arrow);
    if report.paths.iter().filter(|other| other.path == path.path).count() == 1 {
        return locations;
    }
    let lines = Vec::from_iter(path.transitions.iter().map(|place| place.line.to_string()));
    format!("{locations}, by {} {}", if lines.len() == 1 { "line" } else { "lines" }, lines.join(", "))
}

pub fn outcome(outcome: PathOutcome) -> &'static str {
    match outcome {
        PathOutcome::Accepted => "accepted",
        PathOutcome::Rejected => "rejected",
        PathOutcome::Refused => "refused",
        PathOutcome::Unconfirmed => "unconfirmed",
    }
}

/// Why a path is not accepted, and then the starts that it leaves out.
pub fn reasons(path: &PathReport, report: &ControlReport) -> Vec<String> {
    let place = path.place.as_ref().map(|place| format!(" (line {})", place.line)).unwrap_or_default();
    let mut lines = Vec::from_iter(path.reason.iter().map(|reason| format!("{reason}{place}")));
    let part = |Polytope { outer, .. }: &Polytope| {
        let sides = box_in_words(report.states.iter().map(String::as_str).zip(outer), 6);
        format!("not covered: starts within {}", sides.join(", "))
    };
    if path.all_uncovered {
        lines.push("not covered: all of INIT".to_owned());
    } else {
        lines.extend(path.uncovered.iter().take(MOST_LISTED).map(part));
        let more = path.uncovered.len().saturating_sub(MOST_LISTED);
        lines.extend((more > 0).then(|| format!("not covered: {more} more parts of INIT")));
    }
    lines
}
