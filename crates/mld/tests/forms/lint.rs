//! Each sanity warning, where it must appear and where it must not.

use guardline_mld::lint;
use guardline_model::Model;
use guardline_solve::Unlimited;
use guardline_syntax::{Diagnostic, Severity};

use crate::{Checks, model_with, reference, system};

const X: &str = "STATE { REAL x [0, 10]; }";
const SWITCHED: &str = "STATE { REAL x [0, 10]; } INPUT { BOOL a, b; }";

fn lines(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(|found| format!("{:?}: {}", found.severity, found.message)).collect()
}

#[track_caller]
fn findings(model: &Model) -> Vec<Diagnostic> {
    let lints = lint(model, &Unlimited);
    assert_eq!(lints.unfinished, []);
    lints.findings
}

/// Each finding starts with its line of `expected`.
#[track_caller]
fn assert_finds(interface: &str, items: &str, expected: &[&str]) {
    let found = lines(&findings(&system(interface, items)));
    let agrees = found.iter().zip(expected).all(|(found, expected)| found.starts_with(expected));
    assert!(agrees && found.len() == expected.len(), "{found:#?}");
}

#[test]
fn a_threshold_that_is_constant_within_the_bounds() {
    let items = |test| {
        format!(
            "AUX {{ BOOL d; REAL z; }} AD {{ d = {test}; }} DA {{ z = {{IF d THEN x}}; }} CONTINUOUS {{ x = z; }}"
        )
    };
    assert_finds(X, &items("x > 10"), &["Warning: `d` is never true"]);
    assert_finds(X, &items("x >= 0"), &["Warning: `d` is always true"]);
    // One point is enough, and so is a range inside an epsilon gap.
    for test in ["x >= 10", "x > 0", "x <= 9.9999999", "1 <= 2"] {
        assert_finds(X, &items(test), &[]);
    }
}

#[test]
fn logic_that_is_constant_through_its_thresholds() {
    let items = |logic| {
        format!(
            "AUX {{ BOOL low, high; REAL z; }} AD {{ low = x <= 3; high = x >= 7; }} DA {{ z = {{IF {logic} THEN x}}; }} CONTINUOUS {{ x = z; }}"
        )
    };
    assert_finds(X, &items("low & high"), &["Warning: the condition of `z` is never true"]);
    assert_finds(X, &items("low | high"), &[]);
    assert_finds(X, &items("low & FALSE"), &[]);
    assert_finds(
        "STATE { BOOL p; }",
        "AUTOMATA { p = p | ~p; }",
        &["Warning: the next value of `p` is always true"],
    );
}

#[test]
fn a_constant_condition_that_may_be_meant_is_a_note_or_nothing() {
    let items = |rest| format!("AUX {{ BOOL d; }} AD {{ d = x <= 8; }} {rest}");
    assert_finds(X, &items("MUST { d; } CONTINUOUS { x = (REAL d); }"), &[]);
    let capped = items("MUST { x <= 5; } CONTINUOUS { x = (REAL d); }");
    assert_finds(X, &capped, &["Note: `d` is always true in a step that meets the MUST items"]);
    assert_finds("STATE { REAL x [0, 8]; }", &items("CONTINUOUS { x = x; }"), &["Note: `d` is always true"]);
}

fn two_cases(high: &str, update: &str) -> String {
    format!(
        "AUX {{ BOOL low, high; REAL p, q, both; }} AD {{ low = x < 3; high = {high}; }} LINEAR {{ both = p + q; }}
         DA {{ p = {{IF low THEN 1}}; q = {{IF high THEN -x / 2}}; }} CONTINUOUS {{ x = {update}; }}"
    )
}

#[test]
fn a_gap_between_cases() {
    assert_finds(
        X,
        &two_cases("x >= 4", "5 + p + q"),
        &["Warning: none of `p` and `q` fires where 3 <= x < 4"],
    );
    assert_finds(X, &two_cases("x > 3", "5 + both"), &["Warning: none of `p` and `q` fires where x = 3"]);
    assert_finds(X, &two_cases("x >= 3", "5 + p + q"), &[]);
    // A dead zone.
    assert_finds(X, &two_cases("x >= 4", "x + p + q"), &["Note: none of `p` and `q` fires where 3 <= x < 4"]);
}

#[test]
fn a_gap_that_is_filled_forbidden_or_between_switches() {
    let filled = "AUX { BOOL low, high; REAL p, q, r; } AD { low = x < 3; high = x > 4; }
        DA { p = {IF low THEN 1}; q = {IF high THEN 2}; r = {IF ~low & ~high THEN 0}; } CONTINUOUS { x = p + q + r; }";
    assert_finds(X, filled, &[]);
    assert_finds(X, &(two_cases("x >= 4", "5 + p + q") + "MUST { low | high; }"), &[]);
    let pumps = |rest| {
        format!(
            "AUX {{ REAL p, q; }} DA {{ p = {{IF a THEN 1}}; q = {{IF b THEN 2}}; }} CONTINUOUS {{ x = p + q {rest}; }}"
        )
    };
    assert_finds(SWITCHED, &pumps("+ x / 2"), &[]);
    assert_finds(SWITCHED, &pumps(""), &["Note: none of `p` and `q` fires at a = FALSE, b = FALSE"]);
}

#[test]
fn a_gap_in_one_mode_is_found_behind_an_idle_mode() {
    let items = "AUX { BOOL low; REAL p, q; } AD { low = x < 3; }
        DA { p = {IF a & low THEN 1}; q = {IF a & b & ~low THEN 2}; } CONTINUOUS { x = p + q; }";
    assert_finds(
        SWITCHED,
        items,
        &["Warning: none of `p` and `q` fires where 3 <= x <= 10, a = TRUE, b = FALSE"],
    );
}

#[test]
fn a_state_that_leaves_its_bounds() {
    let update = |value| format!("CONTINUOUS {{ x = {value}; }}");
    assert_finds(
        X,
        &update("x + 1"),
        &["Note: `x` can leave its bounds [0, 10] in one step: at x = 10 it becomes 11"],
    );
    assert_finds(X, &update("x - 1e-9"), &["Note: `x` can leave its bounds [0, 10] in one step"]);
    assert_finds(X, &update("x + 11"), &["Warning: `x` leaves its bounds [0, 10] in every step"]);
    assert_finds(X, &update("0.9 * x + 1"), &[]);
    assert_finds(X, &(update("x + 1") + "MUST { x <= 9; }"), &[]);
}

#[test]
fn a_witness_names_the_solution_of_a_loop() {
    let items = "AUX { BOOL a, b; } LOGIC { a = b; b = a; } CONTINUOUS { x = 11 * (REAL a); }";
    let expected = "Note: `x` can leave its bounds [0, 10] in one step: at a = TRUE, b = TRUE it becomes 11";
    assert_finds(X, items, &[expected]);
}

#[test]
fn must_items_that_nothing_meets() {
    let musts = |items| format!("CONTINUOUS {{ x = x; }} MUST {{ {items} }}");
    let alone = "Warning: no step within the declared bounds meets this MUST item";
    assert_finds(SWITCHED, &musts("a; x >= 11;"), &[alone]);
    let pair =
        ["Note: this MUST item conflicts with a later one", &format!("{alone} together with an earlier one")];
    assert_finds(SWITCHED, &musts("x >= 5; a | b; x <= 4; x <= 6;"), &pair);
    assert_finds(SWITCHED, &musts("x >= 5; a | b; x <= 5;"), &[]);
}

#[test]
fn hand_written_bounds_that_are_too_narrow() {
    let items = |[aux, ad, then, otherwise]: [&str; 4]| {
        format!(
            "AUX {{ BOOL d; REAL z {aux}; }} AD {{ d = x - 4 <= 0 {ad}; }}
             DA {{ z = {{IF d THEN 2 * x {then} ELSE x {otherwise}}}; }} CONTINUOUS {{ x = z; }}"
        )
    };
    let wide = ["[0, 10]", "[6, -4, 1e-6]", "[0, 20, 0]", "[0, 10, 0]"];
    assert_finds(X, &items(wide), &[]);
    for (at, narrow, name, rest) in [
        (0, "[0, 9]", "z", "it is 10"),
        (1, "[-4, 5, 1e-6]", "d", "its left side is 1 outside them"),
        (2, "[0, 19, 0]", "z", "its THEN value is 20"),
        (3, "[9, 0, 0]", "z", "its ELSE value is 10"),
    ] {
        let mut bounds = wide;
        bounds[at] = narrow;
        let expected = format!("Warning: the bounds written for `{name}` are too narrow: at x = 10 {rest}");
        assert_finds(X, &items(bounds), &[&expected]);
    }
    assert_finds("STATE { REAL x; }", &items(wide), &[]);
}

#[test]
fn a_loop_with_no_solution_somewhere() {
    let items = |jump| {
        format!(
            "AUX {{ REAL z; BOOL d; }} AD {{ d = z >= 5; }} DA {{ z = {{IF d THEN x + {jump} ELSE x}}; }} CONTINUOUS {{ x = z / 2; }}"
        )
    };
    assert_finds(X, &items("-1"), &["Warning: the loop through `z` and `d` has no solution at x = 5"]);
    assert_finds(X, &items("1"), &[]);
    assert_finds(X, &(items("-1") + "MUST { x >= 6; }"), &["Note: `d` is always true in a step that meets"]);
}

/// Thirty switches have too many cases to list, so only branch and bound on the MLD form settles these.
#[test]
fn a_wide_model_is_settled_by_branch_and_bound() {
    let each = |text: &str| (0..30).map(|at| text.replace('#', &at.to_string())).collect::<String>();
    let items = format!(
        "AUX {{ {} }} DA {{ {} }} CONTINUOUS {{ x = x / 2 {}; }}",
        each("REAL z#;"),
        each("z# = {IF s# THEN 1};"),
        each("+ z#"),
    );
    let interface = |high| format!("STATE {{ REAL x [0, {high}]; }} INPUT {{ {} }}", each("BOOL s#;"));
    assert_finds(&interface(61), &items, &[]);
    assert_finds(&interface(59), &items, &["Note: `x` can leave its bounds [0, 59] in one step"]);
}

/// The MUST items on `v` have nothing to do with `x`, unless nothing meets them.
#[test]
fn unrelated_must_items_matter_only_by_being_met() {
    let items = |least| format!("CONTINUOUS {{ x = x + 1; v = v; }} MUST {{ v >= {least}; }}");
    let interface = "STATE { REAL x [0, 10], v [0, 5]; }";
    assert_finds(interface, &items(4), &["Note: `x` can leave"]);
    assert_finds(interface, &items(6), &["Warning: no step within"]);
}

#[test]
fn what_the_budget_cuts_off_is_named_and_never_guessed() {
    let model = system(X, &two_cases("x >= 4", "5 + p + q"));
    let all = findings(&model);
    for checks in 0..60 {
        let lints = lint(&model, &Checks::new(checks));
        assert!(lints.findings.iter().all(|finding| all.contains(finding)));
        assert!(lints.findings == all || !lints.unfinished.is_empty());
    }
    let notes = lines(&lint(&model, &Checks::new(0)).unfinished);
    assert!(notes.contains(
        &"Note: not decided for `x` whether a state can leave its bounds: the time ran out".into()
    ));
}

#[test]
fn right_models_get_no_warning_and_few_notes() {
    let examples = [
        include_str!("../../../../public/examples/evaporator.hys"),
        include_str!("../../../../public/examples/cruise.hys"),
        include_str!("../../../../public/examples/thermostat.hys"),
        include_str!("../../../../public/examples/rooms4.hys"),
    ];
    let theirs = reference::files().into_iter().map(|(model, _)| model);
    for model in examples.map(|source| model_with(source, &[])).into_iter().chain(theirs) {
        let found = findings(&model);
        let warnings = found.iter().filter(|finding| finding.severity == Severity::Warning).count();
        // Its MUST items ask for exactly one mode, and its loop needs a second mode to enter any.
        let expected = usize::from(model.name == "dcbooster");
        assert!(warnings == expected && found.len() <= 6, "{}: {:#?}", model.name, lines(&found));
    }
}
