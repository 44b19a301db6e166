//! The regions of the PWA form, and the models that have none.

use guardline_mld::{FormError, Pwa};
use guardline_solve::Unlimited;

use crate::agreement::step_pwa;
use crate::{refusal, system};

fn pwa(items: &str) -> Result<Pwa, FormError> {
    Pwa::new(&system("STATE { REAL x [-4, 4]; }", items), &Unlimited)
}

/// The next value from each whole number in the range, where there is one.
#[track_caller]
fn assert_map(items: &str, regions: usize, next: impl Fn(i32) -> Option<i32>) {
    let pwa = pwa(items).unwrap();
    assert_eq!(pwa.regions.len(), regions);
    for x in -5i32..=5 {
        let expected = next(x).filter(|_| x.abs() <= 4).map(|value| vec![value.into()]);
        assert_eq!(step_pwa(&pwa, &[x.into()]), Vec::from_iter(expected), "at {x}");
    }
}

#[test]
fn a_single_point_is_a_region_and_an_empty_set_is_not() {
    let items = |relation| {
        format!(
            "AUX {{ BOOL a, b; }} AD {{ a = x <= 1; b = x {relation} 1; }} CONTINUOUS {{ x = (REAL a) + 2 * (REAL b); }}"
        )
    };
    assert_map(&items(">="), 3, |x| Some(i32::from(x <= 1) + 2 * i32::from(x >= 1)));
    assert_map(&items(">"), 2, |x| Some(if x <= 1 { 1 } else { 2 }));
}

#[test]
fn equal_dynamics_merge_only_where_the_union_is_convex() {
    let items = |update| {
        format!("AUX {{ BOOL a, b; }} AD {{ a = x <= -1; b = x <= 1; }} CONTINUOUS {{ x = {update}; }}")
    };
    assert_map(&items("(REAL a) + (REAL ~a & b)"), 2, |x| Some(i32::from(x <= 1)));
    assert_map(&items("(REAL ~a & b)"), 3, |x| Some(i32::from(-1 < x && x <= 1)));
}

#[test]
fn loops_with_one_solution_none_and_two() {
    let items = |jump| {
        format!(
            "AUX {{ REAL z; BOOL d; }} AD {{ d = z >= 0; }} DA {{ z = {{IF d THEN x + {jump} ELSE x}}; }} CONTINUOUS {{ x = z; }}"
        )
    };
    assert_map(&items("x"), 2, |x| Some(if x >= 0 { 2 * x } else { x }));
    assert_map(&items("-2"), 2, |x| if x >= 2 { Some(x - 2) } else { (x < 0).then_some(x) });
    let message = refusal(pwa(&items("2")));
    assert!(message.starts_with("the next value of `x` is not unique: at x = -"), "{message}");
}

#[test]
fn a_free_real_may_be_pinned_or_only_constrain() {
    let items = |rest| format!("AUX {{ REAL w [0, 6]; }} {rest}");
    assert_map(&items("MUST { w <= 2 * x; w >= 2 * x; } CONTINUOUS { x = w; }"), 1, |x| {
        (0..=3).contains(&x).then_some(2 * x)
    });
    assert_map(&items("MUST { w <= x - 1; } CONTINUOUS { x = -x; }"), 1, |x| (x >= 1).then_some(-x));
    assert!(
        refusal(pwa(&items("CONTINUOUS { x = w; }")))
            .ends_with("it depends on `w`, which can take many values")
    );
}

#[test]
fn overlapping_solutions_with_one_outcome_become_disjoint() {
    let items =
        "AUX { BOOL g; } MUST { x <= 1 + 2 * (REAL g); x >= -3 + 2 * (REAL g); } CONTINUOUS { x = -x; }";
    assert_map(items, 1, |x| (x.abs() <= 3).then_some(-x));
}

#[test]
fn too_many_regions_are_refused() {
    let names: Vec<String> = (0..14).map(|at| format!("b{at}")).collect();
    let sum: Vec<String> =
        names.iter().enumerate().map(|(at, name)| format!("2^{at} * (REAL {name})")).collect();
    let interface = format!("STATE {{ REAL x; }} INPUT {{ BOOL {}; }}", names.join(", "));
    let model = system(&interface, &format!("CONTINUOUS {{ x = {}; }}", sum.join(" + ")));
    assert_eq!(refusal(Pwa::new(&model, &Unlimited)), "the PWA form of `s` has more than 10000 regions");
}
