//! Systems of many coupled parts, where proofs look only at the states near the goal.

use crate::*;

const AUTO: [Method; 1] = [Method::Automatic];

fn each(count: usize, between: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(between)
}

/// Tanks in a row that start empty. Each takes a share of the next one's level, and the last is fed.
fn tanks(count: usize, (keep, share): (f64, f64), bounds: &str, check: &str) -> String {
    let states = each(count, " ", |at| format!("REAL x{at} {bounds};"));
    let updates = each(count, " ", |at| format!("x{at} = {keep} * x{at} + {share} * x{};", at + 1));
    source(
        &format!("STATE {{ {states} }} INPUT {{ REAL x{count} [0, 1]; }}"),
        &format!("CONTINUOUS {{ {updates} }}"),
        &format!("INIT {}; {check}", each(count, " & ", |at| format!("x{at} == 0"))),
    )
}

#[test]
fn what_comes_from_afar_is_not_missed() {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut violated = 0;
    for _ in 0..24 {
        let (count, keep, share) =
            (rng.usize(7..10), f64::from(rng.u8(..3)) / 4.0, f64::from(rng.u8(1..3)) / 4.0);
        let (watched, limit) = (rng.usize(..count), 0.5f64.powi(rng.i32(1..8)));
        // No coefficient is negative, so a full feed gives the highest levels. Doubles hold them exactly.
        let mut levels = [vec![0.0; count], vec![1.0]].concat();
        let first = (1..=12).find(|_| {
            (0..count).for_each(|at| levels[at] = keep * levels[at] + share * levels[at + 1]);
            levels[watched] > limit
        });
        violated += usize::from(first.is_some());
        let check = format!("HORIZON 12; NEVER high: x0 < 0 | x{watched} > {limit};");
        let model = tanks(count, (keep, share), ["", "[-1, 1.5]"][rng.usize(..2)], &check);
        let expected = first.map_or("holds".to_owned(), |step| format!("violated at {step}"));
        assert_eq!(summary(&verify(&analysis(&model, "c"), Method::Automatic)), expected, "{model}");
    }
    assert!((6..18).contains(&violated), "{violated}");
}

#[test]
fn a_far_state_that_leaves_its_bounds_is_still_judged() {
    // The last tank is at 2 after one step, and nothing else has moved.
    let model = tanks(8, (0.0, 2.0), "[0, 1]", "HORIZON 5; NEVER over: x0 > 2 | x7 > 1.5;");
    assert_by(&AUTO, &model, "violated at 1; blocked at 1");
}

#[test]
fn twenty_switching_parts_are_proved_for_ever() {
    // While on, a level moves toward 6 to 8; while off, toward 0 to 2. It is on where it was at most 4.
    let part = |at: usize| {
        let next = (at + 1) % 20;
        format!(
            "AD {{ low{at} = x{at} <= 4; }} AUTOMATA {{ on{at} = low{at}; }}
             CONTINUOUS {{ x{at} = 0.5 * x{at} + 0.1 * x{next} + 3 * (REAL on{at}); }}"
        )
    };
    let model = source(
        &format!("STATE {{ {} }}", each(20, " ", |at| format!("REAL x{at} [0, 10]; BOOL on{at};"))),
        &format!("AUX {{ {} }} {}", each(20, " ", |at| format!("BOOL low{at};")), each(20, " ", part)),
        &format!(
            "INIT {}; HORIZON FOREVER; ALWAYS moderate: {};",
            each(20, " & ", |at| format!("x{at} IN [3, 5] & ~on{at}")),
            each(20, " & ", |at| format!("x{at} <= 8.5")),
        ),
    );
    assert_eq!(summary(&verify(&analysis(&model, "c"), Method::Automatic)), "holds");
}
