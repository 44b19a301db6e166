//! The synthesis of a controller for one `CONTROL` block.

mod wording;

use std::sync::Arc;

use guardline_control::{self as engine, Attempt, Cause, Cell, Guard, Outcome, Problem, Search, Shape};
use guardline_model::number::to_f64;
use guardline_reach::Limit;

use crate::budget::EngineBudget;
use crate::text::Text;
use crate::{
    BadInput, Budget, ControlGuard, ControlReport, PathOutcome, PathReport, Polytope, Program, Unknown,
    Window,
};

/// A `CONTROL` block that is ready to be solved.
///
/// ```
/// use guardline::{Program, Source, Unlimited};
///
/// let source = Source::new().with_file(
///     "kettle.ha",
///     "AUTOMATON kettle {
///        STATE { REAL T; }
///        LOCATION heating { FLOW { T' = 2; } INVARIANT T <= 100; MAY T >= 20 GOTO off; }
///        LOCATION off { }
///      }
///      CONTROL tea { INIT heating & T IN [10, 20]; TARGET off & T IN [80, 90]; HORIZON 60; }",
/// );
/// let report = Program::compile(&source)?.controls()?[0].synthesize(&Unlimited);
///
/// assert_eq!(report.path, ["heating", "off"]);
/// let window = report.guards[0].window.as_ref().unwrap();
/// assert!(80.0 <= window.low && window.high <= 90.0);
/// # Ok::<(), guardline::BadInput>(())
/// ```
#[derive(Clone)]
pub struct Control {
    pub(crate) problem: Arc<Problem>,
    text: Arc<Text>,
}

impl Program {
    /// Prepares every `CONTROL` block. It fails with the errors of all of them, or if there is none.
    pub fn controls(&self) -> Result<Vec<Control>, BadInput> {
        let (mut controls, mut errors) = (Vec::new(), Vec::new());
        for block in self.blocks().map_or(&[][..], |blocks| &blocks.controls) {
            match Problem::new(block.clone()) {
                Ok(problem) => {
                    controls.push(Control { problem: Arc::new(problem), text: Arc::clone(&self.text) })
                }
                Err(error) => errors.push(error),
            }
        }
        match (&errors[..], &controls[..]) {
            ([], []) => Err(self.no_controls()),
            ([], _) => Ok(controls),
            _ => Err(self.text.bad_input(&errors)),
        }
    }
}

impl Control {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.problem.control.name
    }

    /// Tries the cheapest paths until one has a controller that flow pipes confirm.
    pub fn synthesize(&self, budget: &dyn Budget) -> ControlReport {
        self.search(budget).0
    }

    /// The attempts are in the order of the report's paths.
    pub(crate) fn search(&self, budget: &dyn Budget) -> (ControlReport, Vec<Attempt>) {
        let start = budget.elapsed();
        let searches = engine::synthesize(&self.problem, &EngineBudget(budget));
        let mut report = self.report(&searches);
        report.seconds = budget.elapsed().saturating_sub(start).as_secs_f64();
        (report, searches.into_iter().flat_map(|search| search.attempts).collect())
    }

    fn report(&self, searches: &[Search]) -> ControlReport {
        let paths: Vec<PathReport> =
            searches.iter().flat_map(|search| &search.attempts).map(|attempt| self.path(attempt)).collect();
        let accepted: Vec<&PathReport> =
            paths.iter().filter(|path| path.outcome == PathOutcome::Accepted).collect();
        let found = accepted.len() == searches.len();
        let costliest = accepted.iter().filter(|_| found).reduce(|a, b| if b.cost > a.cost { b } else { a });
        let limit = searches.iter().find_map(|search| search.stop).map(Limit::from);
        ControlReport {
            name: self.name().to_owned(),
            found,
            path: costliest.map(|path| path.path.clone()).unwrap_or_default(),
            cost: costliest.map(|path| path.cost),
            states: self.problem.state_names(),
            guards: costliest.map(|path| path.guards.clone()).unwrap_or_default(),
            summary: if found {
                wording::found(&accepted)
            } else {
                wording::not_found(&self.problem, searches)
            },
            unknown: limit.map(|limit| Unknown::new(limit, None, "allow more time")),
            seconds: 0.0,
            paths,
        }
    }

    fn path(&self, Attempt { path, outcome, .. }: &Attempt) -> PathReport {
        let problem = &*self.problem;
        let exits = (0..path.transitions.len()).filter_map(|leg| path.exit(problem, leg));
        let mut report = PathReport {
            path: path.locations.iter().map(|at| problem.locations()[*at].name.clone()).collect(),
            transitions: exits.map(|exit| self.text.place(exit.span)).collect(),
            cost: to_f64(&path.cost),
            outcome: PathOutcome::Accepted,
            reason: None,
            place: None,
            uncovered: Vec::new(),
            all_uncovered: false,
            guards: Vec::new(),
        };
        match outcome {
            Outcome::Accepted(guards) => {
                report.guards = guards.iter().map(|guard| self.guard(&report, guard)).collect()
            }
            Outcome::Rejected(rejection) => {
                report.outcome = match rejection.cause {
                    Cause::Uncovered => PathOutcome::Rejected,
                    Cause::Nonlinear => PathOutcome::Refused,
                    Cause::Unconfirmed => PathOutcome::Unconfirmed,
                };
                report.reason = Some(rejection.reason.clone());
                report.place = rejection.span.map(|span| self.text.place(span));
                report.uncovered = rejection.uncovered.iter().cloned().map(polytope).collect();
                report.all_uncovered = rejection.is_all_uncovered;
            }
        }
        report
    }

    fn guard(&self, path: &PathReport, Guard { leg, polytopes, window }: &Guard) -> ControlGuard {
        let problem = &*self.problem;
        let condition =
            |cell: &Cell| Vec::from_iter(cell.iter().map(|row| problem.in_words(row))).join(" & ");
        ControlGuard {
            from: path.path[*leg].clone(),
            to: path.path[leg + 1].clone(),
            position: *leg,
            place: path.transitions[*leg].clone(),
            polytopes: polytopes.iter().map(|cell| polytope(problem.shape(cell))).collect(),
            conditions: polytopes.iter().map(condition).collect(),
            window: window.as_ref().map(|window| Window {
                state: problem.state_names().swap_remove(window.state),
                low: to_f64(&window.low),
                high: to_f64(&window.high),
                rising: window.is_rising,
                once: window.is_once,
            }),
        }
    }
}

fn polytope(Shape { rows, bounds, outer }: Shape) -> Polytope {
    Polytope { h: rows, k: bounds, outer }
}
