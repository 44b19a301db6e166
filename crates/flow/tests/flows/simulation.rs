use guardline_flow::{End, FaultKind, Run, Scenario, simulate};
use guardline_solve::Unlimited;

use crate::compiled;

fn run(locations: &str, scenario: Scenario) -> Run {
    let text = format!("AUTOMATON a {{ STATE {{ REAL x, v; }} INPUT {{ REAL w [-1, 3]; }} {locations} }}");
    simulate(&compiled(&text).automaton.unwrap(), &scenario, &Unlimited)
}

fn from(states: [f64; 2], until: f64) -> Scenario {
    Scenario { states: states.to_vec(), until, ..Scenario::default() }
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-6, "{found} is not {expected}");
}

#[test]
fn bounces_are_located_and_their_limit_is_zeno() {
    let ball =
        "LOCATION on { FLOW { x' = v; v' = -10; } WHEN x <= 0 & v < 0 GOTO on RESET { v = -0.5 * v; }; }";
    let run = run(ball, from([5.0, 0.0], 10.0));
    let entries = run.samples.iter().filter(|sample| sample.is_entry).skip(1);
    for (bounce, entry) in entries.take(15).enumerate() {
        assert_near(entry.time, 3.0 - 2.0 * 0.5f64.powi(bounce as i32));
        assert_near(entry.states[1], 5.0 * 0.5f64.powi(bounce as i32));
    }
    assert_eq!(run.end, End::Zeno);
    assert_near(run.last().time, 3.0);
}

#[test]
fn a_guard_that_is_true_for_a_moment_is_not_stepped_over() {
    let circle = "LOCATION on { FLOW { x' = v; v' = -x; } WHEN x >= 0.999999 GOTO off; } LOCATION off { }";
    let run = run(circle, from([0.0, 1.0], 1000.0));
    assert_near(run.samples.iter().find(|sample| sample.location == 1).unwrap().time, 0.999_999f64.asin());
}

#[test]
fn inputs_hold_until_the_next_and_start_in_the_middle() {
    let scenario = Scenario { inputs: vec![(1.0, vec![3.0]), (1.5, vec![-1.0])], ..from([0.0, 0.0], 2.0) };
    assert_near(run("LOCATION on { FLOW { x' = w; } }", scenario).last().states[0], 1.0 + 1.5 - 0.5);
}

#[test]
fn a_may_is_taken_when_asked_or_when_forced() {
    let model = "LOCATION on { FLOW { x' = 1; } INVARIANT x <= 3; MAY x >= 1 GOTO off; } LOCATION off { }";
    let asked = |time: f64| run(model, Scenario { switches: vec![(time, 0)], ..from([0.0, 0.0], 5.0) });
    assert_near(asked(2.0).last().states[0], 2.0);
    assert_eq!(asked(0.5).end, End::Refused);
    let forced = run(model, from([0.0, 0.0], 5.0));
    assert_eq!((forced.last().location, &forced.end), (1, &End::Reached));
    assert_near(forced.last().states[0], 3.0);
}

#[test]
fn a_domain_error_says_when_and_what() {
    for (rate, kind) in
        [("sqrt(v)", FaultKind::Root), ("log(v)", FaultKind::Logarithm), ("1 / v", FaultKind::Division)]
    {
        let run = run(&format!("LOCATION on {{ FLOW {{ x' = {rate}; v' = -1; }} }}"), from([0.0, 2.0], 5.0));
        assert!(matches!(run.end, End::Domain(fault) if fault.kind == kind), "{rate}: {:?}", run.end);
        assert_near(run.last().time, 2.0);
    }
}

#[test]
fn a_run_can_start_on_a_kink_or_a_jump_of_its_flow() {
    let root = run("LOCATION on { FLOW { x' = sqrt(v); v' = 1; } }", from([0.0, 0.0], 9.0));
    assert_near(root.last().states[0], 18.0);
    // Dry friction: the first swing is about x = 0.2.
    let swing =
        run("LOCATION on { FLOW { x' = v; v' = -x - 0.2 * (2 * step(v) - 1); } }", from([2.0, 0.0], 3.0));
    assert_near(swing.last().states[0], 0.2 + 1.8 * 3f64.cos());
}
