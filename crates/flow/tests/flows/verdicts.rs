//! Each property in `models` starts with its verdict, or after `not_` with the one that would be wrong. The comments
//! there derive them.

use guardline_flow::{Options, Verdict};
use guardline_solve::{Budget, Stop, Unlimited};

use crate::analyses;

fn word(verdict: &Verdict) -> &str {
    match verdict {
        Verdict::Holds(_) => "holds",
        Verdict::Violated(_) => "violated",
        Verdict::Unknown(_) => "unknown",
    }
}

fn assert_verdicts(text: &str) {
    let mut wrong = Vec::new();
    for analysis in analyses(text) {
        for (at, property) in analysis.check().properties.iter().enumerate() {
            let excluded = property.name.strip_prefix("not_");
            let effort = if excluded.is_some() { 100_000_000 } else { Options::default().effort };
            let verdict = analysis.verify(at, &Options { effort, ..Options::default() }, &Unlimited);
            if excluded.unwrap_or(&property.name).starts_with(word(&verdict)) == excluded.is_some() {
                wrong.push(format!("{}.{}: {}", analysis.check().name, property.name, word(&verdict)));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

macro_rules! models {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            assert_verdicts(include_str!(concat!("../models/", stringify!($name), ".ha")));
        }
    )*};
}

models!(converter, corners, disturbed, failures, instants, nonlinear, rooms, thermostat, transitions);

#[test]
fn a_limit_gives_unknown_or_the_right_verdict() {
    struct Expired;
    impl Budget for Expired {
        fn check(&self) -> Result<(), Stop> {
            Err(Stop::Timeout)
        }
    }
    for text in [include_str!("../models/transitions.ha"), include_str!("../models/nonlinear.ha")] {
        for analysis in analyses(text) {
            for (at, property) in analysis.check().properties.iter().enumerate() {
                assert_eq!(word(&analysis.verify(at, &Options::default(), &Expired)), "unknown");
                for effort in [1, 100_000, 1_000_000, 4_000_000, 16_000_000] {
                    let verdict = analysis.verify(at, &Options { effort, ..Options::default() }, &Unlimited);
                    let found = word(&verdict);
                    assert!(found == "unknown" || property.name.starts_with(found), "{}", property.name);
                }
            }
        }
    }
}

#[test]
fn an_overlap_with_the_condition_is_no_violation() {
    // The circle touches y = 1 and does not cross it, but every enclosure does.
    let text = "AUTOMATON circle { STATE { REAL x, y; } LOCATION on { FLOW { x' = y; y' = -x; } } }
        CHECK c { INIT on & x == 1 & y == 0; HORIZON 7; NEVER past: y > 1; }";
    let verdict =
        analyses(text)[0].verify(0, &Options { effort: 200_000_000, ..Options::default() }, &Unlimited);
    assert_eq!(word(&verdict), "unknown");
}

#[test]
fn a_blocked_run_is_found_or_ruled_out() {
    let all = analyses(include_str!("../models/transitions.ha"));
    for analysis in &all {
        let run = analysis.blocked(&Options::default(), &Unlimited).unwrap();
        let expected = analysis.check().name.starts_with("blocked").then_some(1.0);
        assert_eq!(
            run.map(|run| (run.last().time * 1e9).round() / 1e9),
            expected,
            "{}",
            analysis.check().name
        );
    }
}

#[test]
fn a_run_that_is_shown_keeps_to_the_bounds_of_its_inputs() {
    let text =
        "AUTOMATON a { STATE { REAL x; } INPUT { REAL u [0, 0.1234567]; } LOCATION on { FLOW { x' = u; } } }
        CHECK c { INIT on & x == 0; HORIZON 1; NEVER far: x > 0.12; }";
    let Verdict::Violated(Some(run)) = analyses(text)[0].verify(0, &Options::default(), &Unlimited) else {
        panic!()
    };
    assert!(run.samples.iter().all(|sample| (0.0..=0.123_456_7).contains(&sample.inputs[0])));
}

#[test]
fn what_cannot_be_represented_is_unknown() {
    let chain = vec!["on"; 60].join(" <-> ");
    for (rate, condition) in [("1e-200 * 1e-200 * y", "x < 1e-110"), ("y", &chain)] {
        let text = format!(
            "AUTOMATON a {{ STATE {{ REAL x, y; }} LOCATION on {{ FLOW {{ x' = {rate}; }} }} }}
             CHECK c {{ INIT on & x == 0 & y IN [-1e300, 1e300]; HORIZON 1; ALWAYS p: {condition}; }}"
        );
        assert_eq!(word(&analyses(&text)[0].verify(0, &Options::default(), &Unlimited)), "unknown");
    }
}
