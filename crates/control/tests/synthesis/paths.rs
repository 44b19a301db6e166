//! Which paths are tried, in what order, and what is said of those that fail.

use guardline_control::{Cause, synthesize};
use guardline_solve::{Budget, Stop};

use crate::{prepare, solve};

/// Nothing moves, so no path brings x to 1.
fn idle(locations: &str, lines: &str) -> String {
    format!(
        "AUTOMATON idle {{ STATE {{ REAL x; }} {locations} }}
         CONTROL c {{ INIT a & x == 0; TARGET z & x >= 1; HORIZON 1; {lines} }}"
    )
}

#[test]
fn paths_come_by_cost_with_repeats_and_parallel_transitions() {
    let locations =
        "LOCATION a { MAY x >= 0 GOTO z COST 6; MAY x >= 0 GOTO b COST 1; MAY x <= 0 GOTO z COST 2.5; }
                     LOCATION b { MAY x >= 0 GOTO a COST 1; MAY x >= 0 GOTO trap COST 0; }
                     LOCATION trap { MAY x >= 0 GOTO trap COST 0; }
                     LOCATION z { }";
    let solved = solve(&idle(locations, "PATHS 5;"));
    assert_eq!(solved.routes(), ["a z 5/2", "a b a z 9/2", "a z 6", "a b a b a z 13/2", "a b a z 8"]);
    assert!(!solved.searches[0].is_exhaustive && solved.accepted().is_none());
}

#[test]
fn a_cycle_that_costs_nothing_ends() {
    let locations = "LOCATION a { MAY x >= 0 GOTO a COST 0; MAY x >= 0 GOTO z; } LOCATION z { }";
    assert_eq!(solve(&idle(locations, "PATHS 3;")).routes(), ["a z 1", "a a z 1", "a a a z 1"]);
}

#[test]
fn no_path_is_tried_where_none_leads_to_the_target() {
    let solved = solve(&idle("LOCATION a { MAY x >= 0 GOTO a; } LOCATION z { }", ""));
    assert!(solved.routes().is_empty() && solved.searches[0].is_exhaustive);
}

#[test]
fn a_nonlinear_path_is_refused_and_the_next_is_tried() {
    let locations = "LOCATION a { MAY x >= 0 GOTO b; MAY x >= 0 GOTO z RESET { x = 2; } COST 5; }
                     LOCATION b { FLOW { x' = 1 + x * x; } WHEN x >= 1 GOTO z; }
                     LOCATION z { }";
    let solved = solve(&idle(locations, ""));
    assert_eq!(solved.routes(), ["a b z 2", "a z 5"]);
    let refusal = solved.rejections()[0];
    assert!(refusal.cause == Cause::Nonlinear && refusal.reason.contains("the flow of x in b is not affine"));
    assert_eq!(solved.guards().len(), 1);
}

#[test]
fn the_starts_that_a_path_leaves_out_are_reported() {
    // Braking at once from x stops at x + 2, and the wall is at 10.
    let solved = solve(
        "AUTOMATON late { STATE { REAL x, v; }
           LOCATION rolling { FLOW { x' = v; } INVARIANT x <= 10; MAY x >= 0 GOTO braking; }
           LOCATION braking { FLOW { x' = v; v' = -1; } INVARIANT x <= 10; } }
         CONTROL c { INIT rolling & x IN [0, 9] & v == 2; TARGET braking & v <= 0 & x >= 5; HORIZON 10; }",
    );
    let [rejection] = solved.rejections()[..] else { panic!("one path") };
    let [part] = &rejection.uncovered[..] else { panic!("{:?}", rejection.uncovered) };
    assert!(!rejection.is_all_uncovered && (7.8..=8.0).contains(&part.outer[0][0]), "{part:?}");
    assert_eq!((part.outer[0][1], part.outer[1]), (9.0, [2.0, 2.0]));
}

#[test]
fn init_must_be_bounded_and_not_empty() {
    for (init, message) in
        [("x >= 0", "INIT leaves `x` unbounded"), ("x < 0 & x >= 0", "no state meets INIT")]
    {
        let text = idle("LOCATION a { } LOCATION z { }", "").replace("x == 0", init);
        assert!(prepare(&text).err().unwrap().message.starts_with(message));
    }
}

#[test]
fn a_limit_gives_no_controller() {
    struct Spent;
    impl Budget for Spent {
        fn check(&self) -> Result<(), Stop> {
            Err(Stop::Timeout)
        }
    }
    let problem =
        prepare(&idle("LOCATION a { MAY x >= 0 GOTO z RESET { x = 2; }; } LOCATION z { }", "")).unwrap();
    let searches = synthesize(&problem, &Spent);
    assert!(searches[0].attempts.is_empty() && searches[0].stop == Some(Stop::Timeout));
}
