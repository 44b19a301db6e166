//! Reach sets and the graph.

use guardline_reach::{ArcEnd, Options};
use guardline_solve::Unlimited;

use crate::case_studies::{EVAPORATOR, THERMOSTAT};
use crate::*;

#[test]
fn exact_bounds_are_tight() {
    // Folding [-1, 3] at zero and halving it gives [0, 1.5], then [0, 0.75].
    let model = source(
        "STATE { REAL x; }",
        "AUX { BOOL d; REAL z; } AD { d = x >= 0; } DA { z = {IF d THEN x ELSE -x}; } CONTINUOUS { x = z / 2; }",
        "INIT x IN [-1, 3]; HORIZON 2; NEVER a: x > 9;",
    );
    let sets = analysis(&model, "c").reach(&Options::default(), &Unlimited);
    assert!(sets.is_exact() && sets.limit().is_none() && sets.steps().len() == 3);
    for (step, [low, high]) in sets.steps().iter().zip([[-1.0, 3.0], [0.0, 1.5], [0.0, 0.75]]) {
        let [from, to] = step.bounds()[0].1;
        assert!(from <= low && low - from < 1e-12 && to >= high && to - high < 1e-12, "{from} to {to}");
    }
}

#[test]
fn the_evaporator_peaks_at_step_five() {
    let sets = analysis(EVAPORATOR, "shutdown").reach(&Options::default(), &Unlimited);
    assert!(sets.is_exact());
    assert!(sets.steps()[5].bounds()[0].1.iter().all(|end| (end - 400.6743).abs() < 1e-4));
}

#[test]
fn boxes_take_over_from_too_many_cells() {
    let sets = analysis(THERMOSTAT, "comfort").reach(&Options::default(), &Unlimited);
    assert!(!sets.is_exact() && sets.steps().len() == 101);
    let [low, high] = sets.steps()[100].bounds()[0].1;
    assert!((low - 17.7325).abs() < 1e-6 && (high - 22.2675).abs() < 1e-6, "{low} to {high}");
}

#[test]
fn the_graph_counts_the_steps_between_guardlines() {
    // From 0, x climbs by 1 for five steps and then by 2, so it first exceeds 10 three steps after the switch.
    let model = source(
        "STATE { REAL x; }",
        "AUX { BOOL d; REAL z; } AD { d = x >= 5; } DA { z = {IF d THEN 2 ELSE 1}; } CONTINUOUS { x = x + z; }",
        "INIT x IN [0, 0.5]; HORIZON 20; NEVER a: x > 10;",
    );
    let graph = analysis(&model, "c").graph(&Unlimited);
    let arcs: Vec<_> = graph.arcs.iter().map(|arc| (arc.from, arc.to, arc.steps)).collect();
    assert_eq!(arcs, [(0, ArcEnd::Node(1), 5), (1, ArcEnd::Target(0), 3)]);
}

#[test]
fn the_graph_closes_where_a_box_is_met_again() {
    let graph = analysis(THERMOSTAT, "comfort_for_good").graph(&Unlimited);
    assert!(graph.limit.is_none());
    assert!(graph.arcs.iter().any(|arc| matches!(arc.to, ArcEnd::Node(to) if to < arc.from)));
    assert!(graph.arcs.iter().all(|arc| arc.to != ArcEnd::Target(0)));
}
