//! The size and the bounds of the MLD form.

use fastrand::Rng;
use guardline_mld::{Mld, Section};
use guardline_model::{Model, Rational, RealId, Valuation};
use guardline_solve::Unlimited;

use crate::agreement::Forms;
use crate::{model_with, refusal, system};

const X: &str = "STATE { REAL x [-2, 10]; }";

fn mld(model: &Model) -> Mld {
    Mld::new(model, &Unlimited).unwrap()
}

fn assert_agrees(model: &Model) {
    let (forms, mut rng) = (Forms::new(model), Rng::with_seed(0));
    for _ in 0..40 {
        forms.step(&forms.sample(&mut rng, 100));
    }
}

/// With f = x - 3 in [-5, 7]: `f <= 7 (1 - d)` and `f >= eps + (-5 - eps) d`.
#[test]
fn a_threshold_is_the_two_rows_of_table_1() {
    let model =
        system(X, "AUX { BOOL d; } AD { d = x - 3 <= 0 [-1, 1, 0.5]; } CONTINUOUS { x = (REAL ~d); }");
    let mld = mld(&model);
    assert_eq!(
        [mld.e2.as_slice(), mld.e4.as_slice(), mld.e5.as_slice()],
        [[7.0, -5.5], [-1.0, 1.0], [10.0, -3.5]]
    );
    assert_eq!((mld.b2[0], mld.b5[0], mld.z.len(), mld.assumptions.len()), (-1.0, 1.0, 0, 0));
    assert!(mld.origins.iter().all(|origin| origin.section == Section::Ad
        && origin.defines == mld.d[0].variable
        && Some(origin.span) == model.bools[0].item));
    assert_agrees(&model);
}

#[test]
fn the_gap_of_a_strict_threshold_leaves_its_guardline_alone() {
    let model = system(X, "AUX { BOOL d; } AD { d = x < 3; } CONTINUOUS { x = (REAL d); }");
    let (forms, mut values) = (Forms::new(&model), Valuation::zero(&model));
    for offset in [-10, -9, 0, 1] {
        values[RealId(0)] = Rational::from(3) + Rational::from(offset) / Rational::from(10_000_000);
        assert_eq!(forms.step(&values), [[u8::from(offset < 0).into()]]);
    }
}

#[test]
fn equal_and_opposite_conditions_share_a_binary() {
    let model = system(
        "STATE { REAL x [0, 1]; BOOL a, b; }",
        "AUX { REAL p, q; } DA { p = {IF a & b THEN x}; q = {IF ~b | ~a THEN 2 * x}; }
         CONTINUOUS { x = p + q + (REAL b & a); } AUTOMATA { a = a -> ~b; b = ~a; }",
    );
    assert_eq!(mld(&model).d.len(), 1);
    assert_agrees(&model);
}

#[test]
fn constant_conditions_are_enforced() {
    let items = "AUX { BOOL t, f; REAL z; } LOGIC { t = a | ~a; f = FALSE; } DA { z = {IF TRUE THEN x}; }
                 CONTINUOUS { x = z + (REAL t) + 2 * (REAL f); } AUTOMATA { a = TRUE; }";
    for must in ["", "MUST { FALSE; }"] {
        assert_agrees(&system("STATE { REAL x [0, 1]; BOOL a; }", &format!("{items} {must}")));
    }
}

/// Multiplied out, each of these would have over a million clauses.
#[test]
fn normal_forms_stay_small_and_cost_no_binary() {
    let names: Vec<String> = (0..40).map(|at| format!("b{at}")).collect();
    let pairs: Vec<String> = names.chunks(2).map(|pair| format!("({} & {})", pair[0], pair[1])).collect();
    for formula in [pairs.join(" | "), names.join(" <-> ")] {
        let interface = format!("STATE {{ BOOL p; }} INPUT {{ BOOL {}; }}", names.join(", "));
        let model = system(&interface, &format!("AUTOMATA {{ p = {formula}; }}"));
        let forms = Forms { model: &model, mld: mld(&model), pwa: None };
        assert!(forms.mld.d.len() == 1 && forms.mld.e5.len() < 1500, "{}", forms.mld.e5.len());
        for seed in 0..4 {
            assert_eq!(forms.step(&forms.sample(&mut Rng::with_seed(seed), 1)).len(), 1);
        }
    }
}

/// Intervals alone would give `z - w` the range [-12, 12].
#[test]
fn bounds_use_linear_items_and_must() {
    let items = "AUX { REAL z, w, gap; } LINEAR { z = 2 * x; w = x; gap = z - w; } CONTINUOUS { x = gap; } MUST { x <= 4; }";
    assert_eq!(mld(&system(X, items)).z[2].bounds, Some([-2.0, 4.0]));
}

#[test]
fn a_missing_bound_is_named_and_a_hint_stands_in_for_it() {
    let with = |hint: &str| {
        let items = format!(
            "AUX {{ REAL z; BOOL d; }} LINEAR {{ z = x + v; }} AD {{ d = z <= 0 {hint}; }} CONTINUOUS {{ x = (REAL d); v = v; }}"
        );
        Mld::new(&system("STATE { REAL x [0, 1], v; }", &items), &Unlimited)
    };
    assert_eq!(refusal(with("")), "the MLD form of `d` needs bounds on `v`");
    assert_eq!(with("[-9, 9, 1e-6]").unwrap().assumptions.len(), 1);
}

#[test]
fn only_the_difference_of_two_branches_needs_bounds() {
    let interface = "STATE { REAL x; } INPUT { REAL u [0, 1]; BOOL on; }";
    let with = |otherwise: &str| {
        let items = format!(
            "AUX {{ REAL z; }} DA {{ z = {{IF on THEN x + u ELSE {otherwise}}}; }} CONTINUOUS {{ x = z; }}"
        );
        Mld::new(&system(interface, &items), &Unlimited)
    };
    assert_eq!(with("x").unwrap().e5.len(), 4);
    assert_eq!(refusal(with("0")), "the MLD form of `z` needs bounds on `x`");
}

/// `a = x + a / 2` where `on`, so a is x or 2 x, whatever its declaration says.
#[test]
fn a_loop_of_reals_gets_computed_bounds() {
    let items = "AUX { REAL a [0, 1], b; } LINEAR { a = x + b; } DA { b = {IF on THEN a / 2}; } CONTINUOUS { x = a; }";
    let mld = mld(&system(&format!("{X} INPUT {{ BOOL on; }}"), items));
    assert_eq!(
        (mld.z[0].bounds, mld.z[1].bounds, mld.assumptions.len()),
        (Some([-4.0, 20.0]), Some([-2.0, 10.0]), 0)
    );
}

#[test]
fn a_coefficient_beyond_doubles_is_refused() {
    let model = system(
        "STATE { REAL x [0, 1e200]; }",
        "AUX { BOOL d; } AD { d = 1e200 * x <= 1; } CONTINUOUS { x = (REAL d); }",
    );
    assert!(refusal(Mld::new(&model, &Unlimited)).contains("too large for a double"));
}

#[test]
fn the_examples_agree() {
    for source in [
        include_str!("../../../../public/examples/evaporator.hys"),
        include_str!("../../../../public/examples/thermostat.hys"),
    ] {
        assert_agrees(&model_with(source, &[]));
    }
}
