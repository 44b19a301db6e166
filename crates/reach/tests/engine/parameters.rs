//! Parameter ranges and origins, against closed forms.

use guardline_model::number::to_f64;
use guardline_reach::{Method, Options, Origins};
use guardline_sets::RangeSet;
use guardline_solve::Unlimited;

use crate::case_studies::THERMOSTAT;
use crate::*;

fn text(set: &RangeSet) -> String {
    let range = |r: &guardline_sets::Range| {
        let (open, close) = (if r.low_open { '(' } else { '[' }, if r.high_open { ')' } else { ']' });
        format!("{open}{}, {}{close}", r.low, r.high)
    };
    set.ranges().iter().map(range).collect::<Vec<_>>().join(" ")
}

fn ranges(source: &str) -> Vec<guardline_reach::Ranges> {
    let analysis = analysis(source, "c");
    let verdicts = verify(&analysis, Method::Automatic).verdicts;
    let ranges = |(at, verdict)| analysis.ranges(at, verdict, &Options::default(), &Unlimited).unwrap();
    verdicts.iter().enumerate().map(ranges).collect()
}

fn origins(source: &str) -> Origins {
    let analysis = analysis(source, "c");
    analysis.origins(0, &verify(&analysis, Method::Automatic).verdicts[0], &Options::default(), &Unlimited)
}

fn is_origin(origins: &Origins, point: &[f64]) -> bool {
    origins.pieces.iter().any(|piece| {
        let (rows, limits) = piece.halfspaces(&origins.variables);
        rows.iter()
            .zip(limits)
            .all(|(row, limit)| row.iter().zip(point).map(|(a, x)| a * x).sum::<f64>() <= limit)
    })
}

#[test]
fn ranges_have_exact_ends_open_or_closed() {
    let model = source(
        "PARAMETER { REAL p; } STATE { REAL x; }",
        "CONTINUOUS { x = x + p; }",
        "VARY p IN [0, 2]; INIT x == 0; HORIZON 3; NEVER a: x >= 1; NEVER b: x > 1; NEVER c: x == 3; \
         EVENTUALLY d: x > 2; POSSIBLY e: x > 2; ALWAYS f: x >= 0;",
    );
    let found: Vec<String> =
        ranges(&model).iter().map(|r| format!("{} / {}", text(&r.holds), text(&r.violated))).collect();
    let expected = [
        "[0, 1/3) / [1/3, 2]",
        "[0, 1/3] / (1/3, 2]",
        "[0, 1) (1, 3/2) (3/2, 2] / [1, 1] [3/2, 3/2]",
        "(2/3, 2] / [0, 2/3]",
        "(2/3, 2] / [0, 2/3]",
        "[0, 2] / ",
    ];
    assert_eq!(found, expected);
}

#[test]
fn with_too_many_cells_ranges_leave_a_narrow_band() {
    // The coldest it gets is two steps below the switch: 0.95 (0.95 s + 0.3) + 0.3, which is 17.7 at s = 18.96399.
    let check = "CHECK c { VARY switchOn IN [18, 19.4]; INIT T IN [19.5, 20.5] & ~on; HORIZON 100; NEVER a: T < 17.7; }";
    let ranges = ranges(&format!("{THERMOSTAT}{check}")).remove(0);
    let ([violated], [holds]) = (ranges.violated.ranges(), ranges.holds.ranges()) else {
        panic!("{ranges:?}")
    };
    let (below, above, edge) = (to_f64(&violated.high), to_f64(&holds.low), 17.115 / 0.9025);
    assert!(below <= edge + 1e-12 && edge <= above + 1e-12 && above - below < 0.01, "{below} to {above}");
}

#[test]
fn origins_are_the_starts_that_reach_the_target() {
    let model = source(
        "STATE { REAL x, y; BOOL on; }",
        "AUX { REAL z; } DA { z = {IF on THEN y}; } CONTINUOUS { x = x + z; y = y; } AUTOMATA { on = on; }",
        "INIT x IN [0, 1] & y IN [0, 1]; HORIZON 2; NEVER a: x >= 2;",
    );
    let origins = origins(&model);
    assert!(origins.incomplete.is_none());
    for (x, y) in
        (0..=20).flat_map(|x| (0..20).map(move |y| (f64::from(x) / 20.0, f64::from(y) / 20.0 + 0.01)))
    {
        assert_eq!(is_origin(&origins, &[x, y, 1.0]), x + 2.0 * y >= 2.0, "at {x}, {y}");
        assert!(!is_origin(&origins, &[x, y, 0.0]));
    }
}

#[test]
fn origins_take_the_best_inputs() {
    let model = source(
        "STATE { REAL x; } INPUT { REAL u [-1, 1]; }",
        "AUX { REAL z; BOOL d; } AD { d = x >= 0; } DA { z = {IF d THEN u ELSE -1}; } CONTINUOUS { x = x + z; }",
        "INIT x IN [-5, 5]; HORIZON 3; NEVER a: x >= 6.5;",
    );
    let origins = origins(&model);
    assert!(origins.incomplete.is_none());
    assert_eq!([-1.0, 3.49, 3.51, 5.0].map(|x| is_origin(&origins, &[x])), [false, false, true, true]);
}

#[test]
fn origins_keep_the_starts_of_runs_that_have_met() {
    let counter = origins(&source(
        "STATE { REAL t; BOOL b; }",
        "CONTINUOUS { t = t + 1; } AUTOMATA { b = b & ~b; }",
        "INIT t == 0; HORIZON 5; NEVER late: t >= 3;",
    ));
    assert!(is_origin(&counter, &[0.0, 0.0]) && is_origin(&counter, &[0.0, 1.0]));

    // Both outer parts go to 0.5, and then to 0.6.
    let reset = origins(&source(
        "STATE { REAL x; }",
        "AUX { BOOL low, high; REAL a, b; } AD { low = x <= -1; high = x >= 1; }
         DA { a = {IF low THEN 0.5 ELSE x + 0.1}; b = {IF high THEN 0.5 ELSE a}; } CONTINUOUS { x = b; }",
        "INIT x IN [-3, 3]; HORIZON 3; NEVER n: STEP == 2 & x IN [0.55, 0.65];",
    ));
    assert_eq!([-2.0, 0.0, 0.4, 2.0].map(|x| is_origin(&reset, &[x])), [true, false, true, true]);
}

/// x and y stay equal, so only a + b <= 1 - 0.999^300 = 0.2593 trips.
#[test]
fn origins_leave_out_the_far_side_of_a_guardline_that_all_runs_touch() {
    let found = origins(&source(
        "STATE { REAL x, y, t; BOOL tripped; } PARAMETER { REAL a, b; }",
        "AUX { BOOL apart, low, now; } AD { apart = x > y; low = x + a + b <= 1; now = t >= 300; }
         CONTINUOUS { x = 0.999 * x; y = 0.999 * y; t = t + 1; } AUTOMATA { tripped = now & (apart | low); }",
        "VARY a IN [0, 1]; VARY b IN [0, 1]; INIT x == 1 & y == 1 & t == 0 & ~tripped; HORIZON 301;
         NEVER n: tripped;",
    ));
    assert_eq!(
        [0.12, 0.14, 0.9].map(|a| is_origin(&found, &[1.0, 1.0, 0.0, a, a, 0.0])),
        [true, false, false]
    );
}
