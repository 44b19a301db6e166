//! One problem of each kind. What is safe in each is worked out beside it.

use guardline_control::Outcome;

use crate::examples::ANY;
use crate::judge::Judge;
use crate::solve;

#[test]
fn two_controlled_switches() {
    // The speed limit ends driving by x = 2.2, and braking takes at most 2.1: only cruising bridges the rest.
    let solved = solve(
        "AUTOMATON train { STATE { REAL x, v; } INPUT { REAL w [-0.03, 0.03]; }
           LOCATION driving { FLOW { x' = v; v' = 1 + w; } INVARIANT v IN [0, 2];
             MAY v >= 0.5 GOTO cruising; MAY v >= 0.5 GOTO braking; }
           LOCATION cruising { FLOW { x' = v; } INVARIANT x <= 12; MAY x >= 0 GOTO braking; }
           LOCATION braking { FLOW { x' = v; v' = -1 + w; } INVARIANT x <= 12; WHEN v <= 0 GOTO stopped; }
           LOCATION stopped { } }
         CONTROL c { INIT driving & x IN [0, 0.1] & v == 0; TARGET stopped & x IN [9, 10]; HORIZON 10; }",
    );
    assert_eq!(solved.routes(), ["driving braking stopped 2", "driving cruising braking stopped 3"]);
    assert_eq!(solved.guards().len(), 2);
    Judge::new(&solved, &[[9.0, 10.0], ANY]).assert_sound(&[[0.0, 0.1], [0.0, 0.0]], 40);
}

#[test]
fn a_path_may_need_to_repeat_a_location() {
    // Each stroke lasts at most 1 and adds at most 1, so it takes three to pass 2.5.
    let solved = solve(
        "AUTOMATON pump { STATE { REAL h, t; }
           LOCATION stroke { FLOW { h' = 1; t' = 1; } INVARIANT t <= 1; MAY t >= 0.2 GOTO stroke RESET { t = 0; }; } }
         CONTROL c { INIT h IN [0, 0.1] & t == 0; TARGET h >= 2.5; HORIZON 5; }",
    );
    assert_eq!(solved.routes(), ["stroke 0", "stroke stroke 1", "stroke stroke stroke 2"]);
    Judge::new(&solved, &[[2.5, f64::MAX], ANY]).assert_sound(&[[0.0, 0.1], [0.0, 0.0]], 20);
}

#[test]
fn a_guard_may_be_an_equality() {
    let solved = solve(
        "AUTOMATON gate { STATE { REAL x, y; } INPUT { REAL w [-0.1, 0.1]; }
           LOCATION a { FLOW { x' = 1 + w; y' = 0.2; } MAY x == 5 GOTO b; }
           LOCATION b { FLOW { x' = w; y' = 1; } } }
         CONTROL c { INIT a & x IN [0, 1] & y IN [0, 1]; TARGET b & y >= 4 & x IN [4, 6]; HORIZON 10; }",
    );
    assert_eq!(solved.window(0), ("x".to_owned(), 5.0, 5.0));
    Judge::new(&solved, &[[4.0, 6.0], [4.0, f64::MAX]]).assert_sound(&[[0.0, 1.0], [0.0, 1.0]], 20);
}

#[test]
fn guards_keep_clear_of_every_when_that_leaves_the_path() {
    // Climbing from x in [2, 3] hits the box, and waiting until x = 6 ends in the ditch.
    let solved = solve(
        "AUTOMATON yard { STATE { REAL x, y; } INPUT { REAL w [-0.02, 0.02]; }
           LOCATION along { FLOW { x' = 1; } MAY x > 2 GOTO up; WHEN x >= 6 GOTO lost; }
           LOCATION up { FLOW { x' = w; y' = 1; } WHEN x IN [2, 3] & y IN [1, 2] GOTO lost; }
           LOCATION lost { } }
         CONTROL c { INIT along & x IN [0, 1] & y IN [0, 0.2]; TARGET up & y >= 4; HORIZON 10; }",
    );
    let (state, low, high) = solved.window(0);
    assert!(state == "x" && low > 3.04 && high < 6.0 && high - low > 2.0, "{low} to {high}");
    Judge::new(&solved, &[ANY, [4.0, f64::MAX]]).assert_sound(&[[0.0, 1.0], [0.0, 0.2]], 40);
}

#[test]
fn a_guard_holds_for_every_disturbance_and_not_just_for_some() {
    // Drifting for 1 moves x by up to 0.4 either way, so only switching in [4.4, 4.6] is sure to end in [4, 5].
    let text = "AUTOMATON drift { STATE { REAL x, t; } INPUT { REAL w [-0.4, 0.4]; }
           LOCATION a { FLOW { x' = 1; } MAY x >= 0 GOTO b RESET { t = 0; }; }
           LOCATION b { FLOW { x' = w; t' = 1; } WHEN t >= 1 GOTO c; }
           LOCATION c { } }
         CONTROL land { INIT a & x IN [0, 1] & t == 0; TARGET c & x IN [4, 5]; HORIZON 10; }";
    let solved = solve(text);
    for shape in solved.guards()[0].polytopes.iter().map(|cell| solved.problem.shape(cell)) {
        let [low, high] = shape.outer[0];
        assert!(4.4 <= low && high <= 4.6 && high - low > 0.12, "{low} to {high}");
    }
    assert!(solve(&text.replace("[-0.4, 0.4]", "[-0.51, 0.51]")).accepted().is_none());
}

#[test]
fn a_path_needs_no_may_and_the_target_may_be_in_the_first_location() {
    let text = "AUTOMATON tank { STATE { REAL h; } INPUT { REAL w [0.9, 1.1]; }
           LOCATION filling { FLOW { h' = w - 0.1 * h; } WHEN h >= 5 GOTO full; } LOCATION full { } }
         CONTROL c { INIT filling & h IN [0, 1]; TARGET full; HORIZON 10; }";
    for (target, route) in [("TARGET full", "filling full 1"), ("TARGET h IN [3, 4] | h >= 9", "filling 0")] {
        let solved = solve(&text.replace("TARGET full", target));
        assert!(solved.guards().is_empty() && solved.routes() == [route]);
    }
    // From 0 with the least inflow, it takes 10 log(9 / 4) = 8.1.
    let hurried = solve(&text.replace("HORIZON 10", "HORIZON 8"));
    assert!(hurried.rejections()[0].reason.contains("stays in filling for the HORIZON of 8"));
}

#[test]
fn each_location_of_init_gets_a_path_and_neither_condition_need_be_convex() {
    let solved = solve(
        "AUTOMATON lift { STATE { REAL h; }
           LOCATION up { FLOW { h' = 1; } INVARIANT h <= 10; MAY h >= 0 GOTO still; }
           LOCATION down { FLOW { h' = -1; } INVARIANT h >= 0; MAY h >= 0 GOTO still COST 2; }
           LOCATION still { } }
         CONTROL c { INIT up & (h IN [0, 1] | h IN [5, 6]) | down & h IN [9, 10];
           TARGET still & (h IN [3, 4] | h IN [7, 8]); HORIZON 20; }",
    );
    assert_eq!(solved.routes(), ["up still 1", "down still 2"]);
    assert!(solved.attempts().all(|attempt| matches!(attempt.outcome, Outcome::Accepted(_))));
    assert_eq!(solved.guards()[0].polytopes.len(), 2);
}

#[test]
fn a_run_that_spirals_or_bounces_is_followed() {
    let spiral = solve(
        "AUTOMATON swing { STATE { REAL x, v; } INPUT { REAL w [-0.01, 0.01]; }
           LOCATION pumping { FLOW { x' = v; v' = -x + 0.2 * v; } INVARIANT x IN [-6, 6]; MAY x >= 0 GOTO free; }
           LOCATION free { FLOW { x' = v; v' = -x + w; } INVARIANT x IN [-4, 4]; } }
         CONTROL c { INIT pumping & x IN [1, 1.05] & v IN [0, 0.05]; TARGET free & x <= -2.5; HORIZON 20; }",
    );
    Judge::new(&spiral, &[[f64::MIN, -2.5], ANY]).assert_sound(&[[1.0, 1.05], [0.0, 0.05]], 20);

    // A ball let go at h comes back up to 0.64 h, which the target needs between 2 and 3.
    let ball = solve(
        "AUTOMATON ball { STATE { REAL h, v; }
           LOCATION lifting { FLOW { h' = 1; } INVARIANT h <= 10; MAY h >= 1 GOTO falling; }
           LOCATION falling { FLOW { h' = v; v' = -9.81; } INVARIANT h >= 0;
             WHEN h <= 0 & v < 0 GOTO rising RESET { v = -0.8 * v; }; }
           LOCATION rising { FLOW { h' = v; v' = -9.81; } INVARIANT h >= 0; WHEN v <= 0 GOTO top; }
           LOCATION top { } }
         CONTROL c { INIT lifting & h IN [0, 0.5] & v == 0; TARGET top & h IN [2, 3]; HORIZON 10; }",
    );
    let (_, low, high) = ball.window(0);
    assert!(2.0 <= 0.64 * low && 0.64 * high <= 3.0 && high - low > 1.0, "{low} to {high}");
}

#[test]
fn a_window_that_runs_pass_again_says_so() {
    // Each swing passes the same x again, on its way back and then too fast.
    let solved = solve(
        "AUTOMATON swing { STATE { REAL x, v; }
           LOCATION pumping { FLOW { x' = v; v' = -x + 0.4 * v; } MAY x >= 0 GOTO held; }
           LOCATION held { } }
         CONTROL c { INIT pumping & x == 0 & v IN [1, 1.05]; TARGET held & x IN [0.5, 0.8] & v IN [0, 2]; HORIZON 9; }",
    );
    let window = solved.guards()[0].window.as_ref().unwrap();
    assert!(window.state == 0 && window.is_rising && !window.is_once, "{window:?}");
}

#[test]
fn six_states_in_very_different_units() {
    let flow = |heat: &str| {
        format!(
            "FLOW {{ a' = 0.01 * ({heat} - a) + w; b' = 0.02 * (a - b); c' = 0.02 * (b - c);
                    p' = 20 * (c - 300) - 0.01 * (p - 100000); q' = 1e-8 * (b - 290); t' = 1; }}
             INVARIANT a IN [280, 400] & p <= 250000;"
        )
    };
    let solved = solve(&format!(
        "AUTOMATON oven {{ STATE {{ REAL a, b, c, p, q, t; }} INPUT {{ REAL w [-0.005, 0.005]; }}
           LOCATION heating {{ {} MAY a >= 320 GOTO resting RESET {{ t = 0; }}; }}
           LOCATION resting {{ {} WHEN t >= 200 GOTO done; }}
           LOCATION done {{ }} }}
         CONTROL bake {{ INIT heating & a IN [299, 301] & b IN [299, 301] & c IN [299, 301]
             & p IN [99000, 101000] & q == 0 & t == 0;
           TARGET done & q IN [1.6e-4, 2.2e-4] & c <= 340; HORIZON 1000; }}",
        flow("420"),
        flow("300")
    ));
    let init = [[299.0, 301.0], [299.0, 301.0], [299.0, 301.0], [99e3, 101e3], [0.0; 2], [0.0; 2]];
    Judge::new(&solved, &[ANY, ANY, [f64::MIN, 340.0], ANY, [1.6e-4, 2.2e-4], ANY]).assert_sound(&init, 20);
}
