//! What a check means, on models small enough to work out by hand.

use guardline_model::Block;
use guardline_reach::{Analysis, Blocking, Limit, Method, Options, Verdict};
use guardline_solve::{Budget, Stop, Unlimited};

use crate::*;

/// x goes up by 1 to 2 a step, from 0 to 1.
fn climb(bounds: &str, items: &str, check: &str) -> String {
    let interface = format!("STATE {{ REAL x {bounds}; }} INPUT {{ REAL u [1, 2]; }}");
    source(&interface, &format!("CONTINUOUS {{ x = x + u; }} {items}"), &format!("INIT x IN [0, 1]; {check}"))
}

#[test]
fn each_quantifier_looks_at_steps_zero_to_the_horizon() {
    let properties = "NEVER a: x >= 9; NEVER b: x > 9; ALWAYS c: x > 0; EVENTUALLY d: x >= 4; \
                      EVENTUALLY e: x > 4; POSSIBLY f: x > 6; POSSIBLY g: x < 0;";
    let expected = "violated at 4, holds, violated at 0, holds, violated at 4, holds at 3, violated";
    assert_verdicts(&climb("", "", &format!("HORIZON 4; {properties}")), expected);
}

#[test]
fn a_state_outside_its_bounds_is_judged_and_goes_no_further() {
    let check = "HORIZON 9; NEVER a: x > 5.5; NEVER b: x > 6; EVENTUALLY c: x > 6; NEVER d: x + u > 7.5;";
    assert_verdicts(
        &climb("[0, 4]", "", check),
        "violated at 3, holds, violated at 2, violated at 3; blocked at 2",
    );
}

#[test]
fn leaving_the_bounds_at_the_horizon_is_not_blocking() {
    assert_verdicts(&climb("[0, 4]", "", "HORIZON 2; ALWAYS a: x <= 5;"), "holds");
    assert_verdicts(&climb("[0, 4]", "MUST { x <= -1; }", "HORIZON 0; ALWAYS a: x <= 5;"), "holds");
}

#[test]
fn a_run_is_blocked_only_where_no_input_is_allowed() {
    let model = climb(
        "",
        "MUST { x + u <= 5; }",
        "HORIZON 9; NEVER a: x > 5; NEVER b: x > 4.5; NEVER c: x > 4 & u > 0;",
    );
    assert_verdicts(&model, "holds, violated at 2, holds; blocked at 2");
    let analysis = analysis(&model, "c");
    let Blocking::Run(run) = verify(&analysis, Method::Automatic).blocked else { panic!() };
    assert!(matches!(run.block(), Some(Block::Must(_))));
    assert!(run.run().steps()[2].values[real(&analysis, "x")] > exact("4"));
}

#[test]
fn inputs_lines_may_read_states_and_the_step() {
    // At most, x goes 1, 2.5, 4.5, 5.5, 6.5.
    let check = "INPUTS x >= 3 -> u == 1; INPUTS STEP == 0 -> u <= 1.5; HORIZON 4; POSSIBLY a: x > 6.4; NEVER b: x > 6.5;";
    assert_verdicts(&climb("", "", check), "holds at 4, holds");
}

#[test]
fn eventually_is_judged_with_the_runs_own_inputs() {
    assert_verdicts(
        &climb("", "", "HORIZON 3; EVENTUALLY a: u > 1; EVENTUALLY b: x + u >= 4; EVENTUALLY c: x + u > 4;"),
        "violated at 3, holds, violated at 3",
    );
    assert_verdicts(&climb("", "", "INPUTS u <= 1 - x; HORIZON 0; EVENTUALLY a: u >= 1;"), "violated at 0");
}

#[test]
fn the_last_entry_of_a_run_has_allowed_inputs() {
    let analysis = analysis(&climb("", "", "INPUTS u <= 1.1 | u >= 1.9; HORIZON 3; NEVER a: x > 2;"), "c");
    let verification = verify(&analysis, Method::Automatic);
    assert!(witness(&verification.verdicts[0]).run().steps().iter().all(|step| step.refusal.is_none()));
}

#[test]
fn a_state_that_the_property_does_not_read_can_still_block() {
    let model = source(
        "STATE { REAL x, fuel [0, 10]; }",
        "CONTINUOUS { x = x + 1; fuel = fuel - 1; }",
        "INIT x == 0 & fuel IN [1, 3]; HORIZON 9; NEVER a: x >= 4; NEVER b: x >= 5;",
    );
    assert_verdicts(&model, "violated at 4, holds; blocked at 2");
}

#[test]
fn boolean_inputs_and_states_left_open_take_both_values() {
    let model = source(
        "STATE { REAL x; BOOL armed; } INPUT { BOOL push; }",
        "AUX { REAL z; } DA { z = {IF armed & push THEN 1 ELSE -1}; } CONTINUOUS { x = x + z; } AUTOMATA { armed = armed; }",
        "INIT x == 0; HORIZON 60; NEVER a: x >= 50; NEVER b: x > 0 & ~armed; POSSIBLY c: x == 0 & STEP == 41;",
    );
    assert_verdicts(&model, "violated at 50, holds, violated");
}

#[test]
fn an_initial_set_need_not_be_convex_or_a_box() {
    let model = source(
        "STATE { REAL x [-9, 9], y [-9, 9]; }",
        "CONTINUOUS { x = y; y = x; }",
        "INIT (x >= 1 | x <= -1) & x + y == 0; HORIZON 3; NEVER a: y IN [-0.9, 0.9]; NEVER b: x + y != 0; POSSIBLY c: y == 1;",
    );
    assert_verdicts(&model, "holds, holds, holds at 0");
}

#[test]
fn a_free_auxiliary_is_chosen_like_an_input() {
    let model = source(
        "STATE { REAL x; }",
        "AUX { REAL w [0, 1]; } CONTINUOUS { x = x + w; }",
        "INIT x == 0; HORIZON 3; NEVER a: x >= 3; NEVER b: x > 3;",
    );
    assert_verdicts(&model, "violated at 3, holds");
}

#[test]
fn a_loop_allows_each_of_its_solutions_and_blocks_where_it_has_none() {
    let with = |items: &str, check: &str| {
        source("STATE { REAL x; }", items, &format!("INIT x IN [1, 2]; HORIZON 3; {check}"))
    };
    // a = (a + x) / 2 + 1 has the one solution a = x + 2.
    let unique = "AUX { REAL a, b; } LINEAR { a = b / 2 + 1; b = a + x; } CONTINUOUS { x = a; }";
    assert_verdicts(&with(unique, "NEVER a: x >= 8; NEVER b: x > 8;"), "violated at 3, holds");
    let latch = "AUX { BOOL p, q; } LOGIC { p = q; q = p; } CONTINUOUS { x = x + (REAL p); }";
    assert_verdicts(
        &with(latch, "POSSIBLY a: x == 5; POSSIBLY b: x == 1 & STEP == 3;"),
        "holds at 3, holds at 3",
    );
    let liar = "AUX { BOOL p, q, high; } AD { high = x > 3; } LOGIC { p = ~q & high; q = p; } CONTINUOUS { x = x + 1; }";
    assert_verdicts(&with(liar, "NEVER a: x > 4;"), "holds; blocked at 2");
    let endless = "AUX { REAL a, b; } LINEAR { a = b; b = a; } CONTINUOUS { x = a; }";
    assert_verdicts(&with(endless, "NEVER a: x > 4;"), "unknown Underdetermined");
}

#[test]
fn for_ever_is_proved_by_a_fixed_point_or_shown_by_a_run() {
    // x tends to somewhere between 2 and 4.
    let settle = |check: &str| {
        let check = format!("INIT x == 0; HORIZON FOREVER; {check}");
        source("STATE { REAL x; } INPUT { REAL u [1, 2]; }", "CONTINUOUS { x = 0.5 * x + u; }", &check)
    };
    let methods = [Method::Automatic, Method::Boxes];
    assert_by(
        &methods,
        &settle("ALWAYS a: x <= 4.01; POSSIBLY b: x > 3.9; NEVER c: STEP > 9 & x < 1.9;"),
        "holds, holds at 6, holds",
    );
    assert_by(&methods, &settle("ALWAYS a: x < 4; EVENTUALLY b: x > 1.9;"), "holds, holds");
    let blink = source(
        "STATE { BOOL a, b; }",
        "AUTOMATA { a = ~a; b = b; }",
        "INIT ~a & ~b; HORIZON FOREVER; EVENTUALLY c: b;",
    );
    let verification = verify(&analysis(&blink, "c"), Method::Automatic);
    assert_eq!(summary(&verification), "violated by 2");
    assert_eq!(witness(&verification.verdicts[0]).repeats_from(), Some(0));
}

#[test]
fn simulation_alone_proves_nothing() {
    assert_by(
        &[Method::Simulation],
        &climb("", "", "HORIZON 4; NEVER a: x >= 9; NEVER b: x > 9;"),
        "violated by 4, unknown Sampled",
    );
}

#[test]
fn an_empty_or_unbounded_start_or_input_is_an_error() {
    let error = |check: &str| {
        let text = source(
            "STATE { REAL x; } INPUT { REAL u; }",
            "CONTINUOUS { x = u; }",
            &format!("{check} HORIZON 1; NEVER a: x > 9;"),
        );
        Analysis::new(checks(&text).remove(0), &Unlimited).err().map(|errors| errors[0].message.clone())
    };
    assert_eq!(error("INIT x > 1 & x <= 1; INPUTS u == 0;").unwrap(), "the INIT of `c` is empty");
    assert_eq!(
        error("INIT x >= 0; INPUTS u == 0;").unwrap(),
        "the state `x` is unbounded at the start of `c`"
    );
    assert_eq!(error("INIT x == 0; INPUTS u >= 0;").unwrap(), "the input `u` is unbounded in `c`");
    assert_eq!(error("INIT x == 0; INPUTS u IN [0, 1];"), None);
}

struct Spent;

impl Budget for Spent {
    fn check(&self) -> Result<(), Stop> {
        Err(Stop::Timeout)
    }
}

#[test]
fn a_limit_gives_unknown_and_the_step_proved() {
    let analysis = analysis(&climb("", "", "HORIZON FOREVER; NEVER a: x < 0 | x > 1e9;"), "c");
    let stopped = analysis.verify(&Options::default(), &Spent, &mut |_, _| {});
    assert!(matches!(stopped.verdicts[0], Verdict::Unknown(unknown) if unknown.limit == Limit::Timeout));
    let tired =
        analysis.verify(&Options { effort: 5_000_000, ..Options::default() }, &Unlimited, &mut |_, _| {});
    assert!(
        matches!(tired.verdicts[0], Verdict::Unknown(unknown) if unknown.limit == Limit::Effort && unknown.proved_to > Some(10))
    );
}
