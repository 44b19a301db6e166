//! Proofs and sets that no finite number of steps would give.

use guardline_model::Variable;
use guardline_reach::{Method, Options, Proof};
use guardline_sets::Range;
use guardline_solve::Unlimited;

use crate::case_studies::THERMOSTAT;
use crate::*;

fn thermostat(check: &str) -> String {
    format!("{THERMOSTAT} CHECK c {{ INIT T IN [19.5, 20.5] & ~on; {check} }}")
}

fn tent(check: &str) -> String {
    let items = "AUX { BOOL d; REAL z; } AD { d = x <= 0.5; } DA { z = {IF d THEN 2 * x ELSE 2 - 2 * x}; }";
    source("STATE { REAL x; }", &format!("{items} CONTINUOUS {{ x = z; }}"), check)
}

#[test]
fn states_that_grow_without_end_are_decided_by_induction() {
    let model = source(
        "STATE { REAL x, t; } INPUT { REAL u [0, 1]; }",
        "CONTINUOUS { x = x + u; t = t + 1; }",
        "INIT x == 0 & t == 0; HORIZON FOREVER; ALWAYS a: x >= 0; ALWAYS b: x <= t; ALWAYS c: x < t | t < 7;",
    );
    let verification = verify(&analysis(&model, "c"), Method::Automatic);
    assert!(matches!(verification.proofs[1], Some(Proof::Induction(1))));
    assert_eq!(summary(&verification), "holds, holds, violated at 7");
}

#[test]
fn an_inductive_property_still_needs_its_first_steps() {
    // Two steps outside the goal leave both at zero for good, but the start may be on its way into it.
    let model = |init: &str| {
        let check = format!("INIT a == {init} & b == 0; HORIZON FOREVER; NEVER hit: b > 0;");
        source("STATE { REAL a, b; }", "CONTINUOUS { a = 0; b = a; }", &check)
    };
    assert_by(&[Method::Automatic], &model("1"), "violated at 1");
    assert_by(&[Method::Automatic], &model("0"), "holds");
}

#[test]
fn the_thermostat_never_quite_meets_its_limits() {
    // From just above 19 with the heater off, two worst steps give 0.95 * (0.95 * 19 + 0.3) + 0.3.
    let check =
        "HORIZON FOREVER; ALWAYS a: T > 17.7325 & T < 22.2675; ALWAYS b: T > 17.7326; EVENTUALLY c: T > 21;";
    let verdicts = summary(&verify(&analysis(&thermostat(check), "c"), Method::Automatic));
    assert_eq!(verdicts, "holds, violated at 3, holds");
}

#[test]
fn a_parameter_under_inputs_gets_its_exact_range_for_ever() {
    let analysis =
        analysis(&thermostat("VARY switchOn IN [18, 20]; HORIZON FOREVER; NEVER a: T < 17.9;"), "c");
    let verification = verify(&analysis, Method::Automatic);
    assert_eq!(summary(&verification), "violated at 3");
    let ranges = analysis.ranges(0, &verification.verdicts[0], &Options::default(), &Unlimited).unwrap();
    assert_eq!(ranges.holds.ranges(), [Range::closed(exact("17.315/0.9025"), exact("20"))]);
    assert!(ranges.unknown.ranges().is_empty());
}

#[test]
fn a_range_is_exact_where_countless_paths_touch_its_ends() {
    // T comes to stay above 0.9 s + 0.5 and at most 0.9 s + 3.5.
    let model = source(
        "PARAMETER { REAL s = 20; } STATE { REAL T [0, 40]; } INPUT { REAL d [-0.5, 0.5]; }",
        "AUX { REAL z; BOOL cold; } AD { cold = T <= s; } DA { z = {IF cold THEN 2}; } CONTINUOUS { T = 0.9 * T + 1 + z + d; }",
        "VARY s IN [17, 24]; INIT T IN [19, 21]; HORIZON 20; ALWAYS a: T IN [18, 23];",
    );
    let analysis = analysis(&model, "c");
    let verification = verify(&analysis, Method::Automatic);
    let ranges = analysis.ranges(0, &verification.verdicts[0], &Options::default(), &Unlimited).unwrap();
    assert_eq!(ranges.holds.ranges(), [Range::closed(exact("17.5/0.9"), exact("19.5/0.9"))]);
    assert!(ranges.unknown.ranges().is_empty());
}

#[test]
fn origins_under_inputs_are_complete_where_the_other_starts_are_safe() {
    // Only a start with T * 0.95 + 0.3 < 17.7 is too cold at step 1. Later the heater is on in time.
    let model =
        format!("{THERMOSTAT} CHECK c {{ INIT T IN [18, 20] & ~on; HORIZON 100; NEVER a: T < 17.7; }}");
    let analysis = analysis(&model, "c");
    let verification = verify(&analysis, Method::Automatic);
    let origins = analysis.origins(0, &verification.verdicts[0], &Options::default(), &Unlimited);
    assert!(origins.incomplete.is_none(), "{:?}", origins.incomplete);
    let sides = origins.pieces.iter().map(|piece| piece.boxes(&[Variable::Real(real(&analysis, "T"))]).0[0]);
    let hull = sides.reduce(|a, b| a.hull(b)).unwrap();
    assert!(hull.low == 18.0 && (hull.high - 17.4 / 0.95).abs() < 1e-9, "{hull:?}");
}

#[test]
fn a_held_value_lets_boxes_settle() {
    let model = source(
        "STATE { REAL x, level; } INPUT { REAL u [0, 0.1]; }",
        "CONTINUOUS { x = 0.5 * x + 0.5 * level + u; level = level; }",
        "INIT x == 0 & level IN [0.1, 0.7]; HORIZON FOREVER; NEVER a: x > 1;",
    );
    assert_by(&[Method::Automatic, Method::Boxes], &model, "holds");
}

#[test]
fn chaos_does_not_blur_a_single_run() {
    // From 0.1 it goes 0.2, and then 0.4 and 0.8 by turns.
    assert_by(
        &[Method::Automatic, Method::Cells],
        &tent("INIT x == 0.1; HORIZON 500; NEVER a: x > 0.8;"),
        "holds",
    );
    assert_by(
        &[Method::Automatic],
        &tent("INIT x IN [0, 1]; HORIZON FOREVER; ALWAYS a: x IN [0, 1];"),
        "holds",
    );
}

#[test]
fn a_hard_property_does_not_use_up_the_effort_of_an_easy_one() {
    struct Countdown(std::sync::atomic::AtomicUsize);
    impl guardline_solve::Budget for Countdown {
        fn check(&self) -> Result<(), guardline_solve::Stop> {
            let asked = self.0.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
            if asked < 3000 { Ok(()) } else { Err(guardline_solve::Stop::Timeout) }
        }
    }
    let model = source(
        "STATE { REAL x; } INPUT { REAL u [1, 2]; }",
        "CONTINUOUS { x = x + u; }",
        "INIT x == 0; HORIZON FOREVER; NEVER far: x > 1e12; EVENTUALLY soon: x > 3;",
    );
    let verification =
        analysis(&model, "c").verify(&Options::default(), &Countdown(0.into()), &mut |_, _| {});
    assert_eq!(summary(&verification), "unknown Timeout, holds");
}
