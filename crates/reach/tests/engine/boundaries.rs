//! Cases that plain floating point gets wrong.

use guardline_reach::Method;

use crate::*;

#[test]
fn ten_tenths_are_one() {
    let timer = |check: &str| {
        source("STATE { REAL t; }", "CONTINUOUS { t = t + 0.1; }", &format!("HORIZON 10; {check}"))
    };
    assert_verdicts(&timer("INIT t == 0; EVENTUALLY a: t >= 1; NEVER b: t > 1;"), "holds, holds");
    assert_verdicts(&timer("INIT t IN [-1, 0]; NEVER a: t >= 1; NEVER b: t > 1;"), "violated at 10, holds");
    assert_verdicts(&timer("INIT t >= -1 & t < 0; NEVER a: t >= 1;"), "holds");
}

#[test]
fn a_timer_in_tenths_fires_on_time_for_ever() {
    let model = source(
        "STATE { REAL t; BOOL rang; }",
        "AUX { BOOL due; REAL z; } AD { due = t >= 0.7; } DA { z = {IF ~due THEN t + 0.1}; } \
         CONTINUOUS { t = z; } AUTOMATA { rang = due; }",
        "INIT t == 0 & ~rang; HORIZON FOREVER; ALWAYS a: t <= 0.7; POSSIBLY b: rang; NEVER c: t IN [0.31, 0.39];",
    );
    assert_by(&[Method::Automatic, Method::Boxes], &model, "holds, holds at 8, holds");
}

#[test]
fn a_guard_touched_at_one_corner_is_taken_only_if_it_is_weak() {
    let model = |relation: &str| {
        let items = format!(
            "AUX {{ BOOL d; }} AD {{ d = x + y {relation} 0.3; }} CONTINUOUS {{ x = x / 3; y = y / 3; }} AUTOMATA {{ hit = d & armed; armed = TRUE; }}"
        );
        source(
            "STATE { REAL x, y; BOOL hit, armed; }",
            &items,
            "INIT x IN [0, 0.2] & y IN [0, 0.7] & ~hit & ~armed; HORIZON 5; NEVER a: hit;",
        )
    };
    assert_verdicts(&model(">="), "violated at 2");
    assert_verdicts(&model(">"), "holds");
}

#[test]
fn a_limit_that_is_approached_is_never_met() {
    let model = source(
        "STATE { REAL x; }",
        "CONTINUOUS { x = 0.5 * x + 0.5; }",
        "INIT x IN [0, 0.5]; HORIZON 200; NEVER a: x >= 1; POSSIBLY b: x > 1 - 1e-30;",
    );
    assert_verdicts(&model, "holds, holds at 99");
}

#[test]
fn a_sliver_is_found_and_replayed() {
    let model = source(
        "STATE { REAL x; }",
        "CONTINUOUS { x = 3 * x; }",
        "INIT x IN [0, 1]; HORIZON 1; NEVER a: x > 2 & x < 2 + 1e-25;",
    );
    assert_verdicts(&model, "violated at 1");
}

#[test]
fn a_saturated_state_stays_on_its_bound() {
    let model = source(
        "STATE { REAL h [0, 0.7]; } INPUT { REAL q [-0.13, 0.11]; }",
        "AUX { BOOL full, dry; REAL a, b; } AD { full = h + q >= 0.7; dry = h + q <= 0; } \
         DA { a = {IF full THEN 0.7 ELSE h + q}; b = {IF ~dry THEN a}; } CONTINUOUS { h = b; }",
        "INIT h IN [0.1, 0.2]; HORIZON 500; ALWAYS a: h IN [0, 0.7]; POSSIBLY b: h == 0.7;",
    );
    assert_by(&[Method::Automatic, Method::Boxes], &model, "holds, holds at 5");
}

#[test]
fn rounding_errors_do_not_wrap_under_a_rotation() {
    // A rotation with cosine 0.6 and sine 0.8 keeps the radius, which is at most 1.0101.
    let model = source(
        "STATE { REAL x, y; }",
        "CONTINUOUS { x = 0.6 * x - 0.8 * y; y = 0.8 * x + 0.6 * y; }",
        "INIT x IN [1, 1.01] & y IN [0, 0.01]; HORIZON 600; NEVER a: x > 1.0101;",
    );
    assert_by(&[Method::Automatic, Method::Cells], &model, "holds");
}

#[test]
fn numbers_beyond_floating_point_are_still_decided() {
    let model = |factor: &str, check: &str| {
        source(
            "STATE { REAL x; }",
            &format!("CONTINUOUS {{ x = {factor} * x; }}"),
            &format!("INIT x IN [1, 2]; HORIZON 5; {check}"),
        )
    };
    let methods = [Method::Automatic, Method::Cells];
    assert_by(
        &methods,
        &model("1e-200", "ALWAYS a: x > 0; NEVER b: x < 1e-300 * 1e-300;"),
        "holds, violated at 4",
    );
    assert_by(
        &methods,
        &model("1e200", "ALWAYS a: x > 0; NEVER b: 1e-300 * x > 2e300;"),
        "holds, violated at 4",
    );
}

#[test]
fn a_witness_is_deep_inside_with_short_decimals() {
    let model = source(
        "STATE { REAL x; }",
        "CONTINUOUS { x = x / 3; }",
        "INIT x IN [0, 1]; HORIZON 2; NEVER a: STEP == 2 & x IN [0.05, 0.06];",
    );
    let analysis = analysis(&model, "c");
    let verification = verify(&analysis, Method::Automatic);
    assert_eq!(
        witness(&verification.verdicts[0]).run().steps()[0].values[real(&analysis, "x")],
        exact("0.5")
    );
}

#[test]
fn a_sliver_of_the_start_passes_a_guard_under_inputs() {
    // Only starts within 1e-12 of 1000, with the input at its top three times, get past 1000 / 8 + 1.75 - 1.25e-13.
    let model = |offset: &str| {
        source(
            "STATE { REAL x; BOOL hit; } INPUT { REAL u [0, 1]; }",
            &format!(
                "AUX {{ BOOL d; }} AD {{ d = x > 126.75{offset}; }} CONTINUOUS {{ x = 0.5 * x + u; }} AUTOMATA {{ hit = d; }}"
            ),
            "INIT x IN [0, 1000] & ~hit; HORIZON 30; NEVER a: hit & STEP >= 4;",
        )
    };
    assert_verdicts(&model(" - 1.25e-13"), "violated at 4");
    assert_verdicts(&model(""), "holds");
}

#[test]
fn coefficients_from_1e_minus_12_to_1e9_are_exact() {
    // After n steps x is at most n * 1e-12, and y at most 1e9 times the sum of those before: n (n - 1) / 2000.
    let model = source(
        "STATE { REAL x, y; } INPUT { REAL u [-1, 1]; }",
        "CONTINUOUS { x = x + 1e-12 * u; y = y + 1e9 * x; }",
        "INIT x == 0 & y == 0; HORIZON 20; NEVER a: y > 0.19; NEVER b: y >= 0.19; \
         NEVER c: 1e9 * y + 1e-12 * x > 1.9e8 + 2e-23; NEVER d: 1e9 * y + 1e-12 * x > 1.9e8 + 1.9e-23;",
    );
    assert_verdicts(&model, "holds, violated at 20, holds, violated at 20");
}

#[test]
fn a_limit_under_inputs_and_switching_is_never_met() {
    // Either branch takes the distance from 2 down by at most a half: after n steps it is at least 2^(1 - n).
    let model = |check: &str| {
        source(
            "STATE { REAL x; } INPUT { REAL u [0, 1]; BOOL slow; }",
            "AUX { REAL z; } DA { z = {IF slow THEN 0.9 * x + 0.2 * u ELSE 0.5 * x + u}; } CONTINUOUS { x = z; }",
            &format!("INIT x == 0; {check}"),
        )
    };
    assert_by(
        &[Method::Automatic],
        &model("HORIZON FOREVER; NEVER a: x >= 2; ALWAYS b: x >= 0;"),
        "holds, holds",
    );
    assert_by(&[Method::Automatic], &model("HORIZON 1000; NEVER a: x >= 2;"), "holds");
    assert_by(
        &[Method::Automatic],
        &model("HORIZON 12; NEVER a: x > 2 - 0.5^11; NEVER b: x >= 2 - 0.5^11;"),
        "holds, violated at 12",
    );
}

#[test]
fn a_long_timer_in_tenths_is_on_time() {
    let model = source(
        "STATE { REAL t, x; } INPUT { REAL u [-1, 1]; }",
        "AUX { BOOL due; REAL z; } AD { due = t >= 30; } DA { z = {IF due THEN 5 ELSE u}; } CONTINUOUS { t = t + 0.1; x = z; }",
        "INIT t == 0 & x == 0; HORIZON 301; NEVER a: x > 1 & STEP <= 300; EVENTUALLY b: x == 5; NEVER c: x > 1;",
    );
    assert_by(&[Method::Automatic], &model, "holds, holds, violated at 301");
}

#[test]
fn the_exact_ends_of_a_relay_are_approached_and_never_passed() {
    // The thermostat: one step off from just above 19, and another, under the coldest draught, end above 17.7325.
    // The same from just below 21 ends below 22.2675.
    let model = |check: &str| {
        source(
            "STATE { REAL T [0, 40]; BOOL on; } INPUT { REAL w [-0.2, 0.2]; }",
            "AUX { BOOL cold, hot; } AD { cold = T <= 19; hot = T >= 21; } \
             CONTINUOUS { T = 0.95 * T + 0.5 + (REAL on) + w; } AUTOMATA { on = cold | (on & ~hot); }",
            &format!("INIT T IN [19.5, 20.5] & ~on; {check}"),
        )
    };
    for horizon in ["100", "FOREVER"] {
        let check = format!("HORIZON {horizon}; NEVER a: T <= 17.7325; NEVER b: T >= 22.2675;");
        assert_by(&[Method::Automatic], &model(&check), "holds, holds");
    }
    assert_by(&[Method::Automatic], &model("HORIZON 100; NEVER a: T <= 17.7325 + 1e-12;"), "violated at 3");
}

/// Only x = y = 2 touches `x > y`, and by step 40 the numbers are too long for a search to settle that side. The
/// starts with x <= 1.2 trip, and are reset to the same point as that side would be.
#[test]
fn a_side_that_is_only_touched_does_not_stand_for_runs_that_meet_it_later() {
    let model = source(
        "STATE { REAL x, y, t; BOOL tripped; }",
        "AUX { BOOL high, low, now, trip; REAL zx, zy; }
         AD { high = x > y; low = x <= 0.6 * y; now = t >= 40; }
         LOGIC { trip = now & (low | high); }
         DA { zx = {IF trip THEN 0 ELSE exp(-0.1) * x}; zy = {IF trip THEN 0 ELSE exp(-0.1) * y}; }
         CONTINUOUS { x = zx; y = zy; t = t + 1; } AUTOMATA { tripped = trip; }",
        "INIT x IN [1, 2] & y == 2 & t == 0 & ~tripped; HORIZON 41; NEVER n: tripped; POSSIBLY p: tripped;",
    );
    assert_verdicts(&model, "violated at 41, holds at 41");
}
