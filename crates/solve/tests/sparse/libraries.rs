//! Netlib and MIPLIB problems, against HiGHS's answers.

use std::fs::read_to_string;
use std::path::Path;

use guardline_solve::Stop;
use guardline_solve::sparse::{Problem, Status};

use crate::{Checks, assert_optimum, mps};

struct Case {
    name: String,
    problem: Problem,
    optimum: Option<f64>,
    /// Given only for a mixed-integer problem.
    relaxation: Option<f64>,
}

fn cases(wanted: impl Fn(&Case) -> bool, count: usize) -> Vec<Case> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/lp");
    let Ok(table) = read_to_string(folder.join("EXPECTED.tsv")) else {
        eprintln!("skipped: ../shared/lp is missing");
        return Vec::new();
    };
    let cases = table.lines().skip(1).map(|line| {
        let fields: Vec<&str> = line.split('\t').collect();
        let number = |at: usize| fields.get(at).and_then(|field| field.parse().ok());
        let problem = mps::read(&read_to_string(folder.join(fields[0])).unwrap());
        Case { name: fields[0].replace(".mps", ""), problem, optimum: number(4), relaxation: number(5) }
    });
    let cases: Vec<Case> = cases.filter(wanted).collect();
    assert_eq!(cases.len(), count);
    cases
}

#[test]
fn linear_programs_and_relaxations() {
    for Case { name, problem, optimum, relaxation } in cases(|_| true, 27) {
        eprintln!("{name}");
        // One check: the exact solver, which would ask for more, is never needed.
        let problem = problem.relaxed();
        let solution = problem.minimise(&Checks::new(1));
        match relaxation.or(optimum) {
            Some(value) => assert_optimum(&problem, &solution, value),
            None => assert_eq!(solution.status, Status::Infeasible),
        }
    }
}

#[test]
fn mixed_integer_programs() {
    let names = ["enigma", "flugpl", "gt2", "lseu", "p0033", "stein27"];
    for Case { name, problem, optimum, .. } in cases(|case| names.contains(&&*case.name), 6) {
        eprintln!("{name}");
        assert_optimum(&problem, &problem.minimise(&Checks::new(100_000)), optimum.unwrap());
    }
}

#[test]
fn a_search_that_is_stopped_has_a_valid_bound() {
    for Case { name, problem, optimum, relaxation } in cases(|case| case.relaxation.is_some(), 8) {
        let (optimum, relaxation) = (optimum.unwrap(), relaxation.unwrap());
        let solution = problem.minimise(&Checks::new(100));
        let slack = 1e-7 * optimum.max(1.0);
        assert_eq!(solution.status, Status::Stopped(Stop::Timeout), "{name}");
        assert!((relaxation - slack..=optimum + slack).contains(&solution.bound), "{name}");
        assert!(solution.point.is_none_or(|point| problem.value(&point) >= optimum - slack), "{name}");
    }
}
