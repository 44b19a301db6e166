//! Controllers, judged by closed forms and by an integrator that shares nothing with the engine.

mod examples;
mod judge;
mod kinds;
mod paths;
mod random;

use guardline_control::{Attempt, Guard, Outcome, Problem, Rejection, Search, synthesize};
use guardline_model::compile;
use guardline_model::number::to_f64;
use guardline_solve::Unlimited;
use guardline_syntax::{Diagnostic, Sources};

fn prepare(text: &str) -> Result<Problem, Diagnostic> {
    let mut sources = Sources::new();
    sources.add("model.ha", text);
    let mut compiled = compile(&sources, &[]);
    assert!(!compiled.has_errors(), "{:?}\n{text}", compiled.diagnostics);
    Problem::new(compiled.controls.remove(0))
}

struct Solved {
    problem: Problem,
    searches: Vec<Search>,
}

fn solve(text: &str) -> Solved {
    let problem = prepare(text).unwrap();
    Solved { searches: synthesize(&problem, &Unlimited), problem }
}

impl Solved {
    fn attempts(&self) -> impl Iterator<Item = &Attempt> {
        self.searches.iter().flat_map(|search| &search.attempts)
    }

    /// Each path tried, as its locations and its cost.
    fn routes(&self) -> Vec<String> {
        let route = |Attempt { path, .. }: &Attempt| {
            let names = path.locations.iter().map(|at| self.problem.locations()[*at].name.as_str());
            format!("{} {}", Vec::from_iter(names).join(" "), path.cost)
        };
        self.attempts().map(route).collect()
    }

    fn rejections(&self) -> Vec<&Rejection> {
        let outcomes = self.attempts().map(|attempt| &attempt.outcome);
        outcomes
            .filter_map(|outcome| if let Outcome::Rejected(why) = outcome { Some(why) } else { None })
            .collect()
    }

    fn accepted(&self) -> Option<(&Attempt, &[Guard])> {
        self.attempts().find_map(|attempt| match &attempt.outcome {
            Outcome::Accepted(guards) => Some((attempt, &guards[..])),
            Outcome::Rejected(_) => None,
        })
    }

    fn guards(&self) -> &[Guard] {
        let reasons = Vec::from_iter(self.rejections().iter().map(|why| &why.reason));
        self.accepted().unwrap_or_else(|| panic!("no controller: {reasons:#?}")).1
    }

    fn window(&self, guard: usize) -> (String, f64, f64) {
        let window = self.guards()[guard].window.as_ref().expect("a window");
        (self.problem.state_names().remove(window.state), to_f64(&window.low), to_f64(&window.high))
    }
}
