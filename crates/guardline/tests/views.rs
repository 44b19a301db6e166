//! What the page's run and model views get from the library.

use guardline::internal::views::{Experiment, Partition, PartitionChoice, RunStudy, Subject, Survey};
use guardline::{Options, Source, Unlimited};

fn survey(interface: &str, implementation: &str, check: &str) -> Survey {
    let text =
        format!("SYSTEM s {{ INTERFACE {{ {interface} }} IMPLEMENTATION {{ {implementation} }} }} {check}");
    Survey::new(&Source::new().with_file("s.hys", text)).unwrap()
}

fn simulated(survey: &Survey, start: &[(&str, &str)]) -> RunStudy {
    let start = start.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect();
    let subject = Subject::Simulated(Experiment { start, ..Experiment::default() });
    survey.study(Some("c"), &subject, &[None, None], &Unlimited).unwrap()
}

fn along(study: &RunStudy, name: &str) -> Vec<f64> {
    study.trace.steps.iter().map(|step| step.get(name).unwrap().as_f64()).collect()
}

fn sorted(mut corners: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    corners.sort_by(|a, b| a.partial_cmp(b).unwrap());
    corners.dedup();
    corners
}

fn shapes(partition: Partition) -> Vec<Vec<[f64; 2]>> {
    let mut shapes: Vec<_> = partition.chart.patches.into_iter().map(|patch| sorted(patch.corners)).collect();
    shapes.sort_by(|a, b| a.partial_cmp(b).unwrap());
    shapes
}

#[test]
fn a_run_that_needs_fractions_lights_the_branches_of_the_exact_run() {
    let survey = survey(
        "STATE { REAL x [0, 9]; }",
        "AUX { BOOL whole; } AD { whole = x >= 1; } CONTINUOUS { x = 3 * x; }",
        "CHECK c { INIT 3 * x == 1; HORIZON 1; NEVER p: whole; }",
    );
    let check = survey.program().check("c", &Unlimited).unwrap();
    let trace = check.verify(&Options::default(), &Unlimited, |_| {}).properties[0].trace.clone().unwrap();
    let study = survey.study(Some("c"), &Subject::Found(Box::new(trace)), &[None, None], &Unlimited).unwrap();
    assert_eq!(study.active, [vec![], vec![0]]);
    assert_eq!(study.conditions[0].met, [false, true]);
    assert!(study.starts_inside);
}

#[test]
fn default_inputs_keep_to_the_check_and_loops_are_solved() {
    let survey = survey(
        "STATE { REAL x [0, 99]; } INPUT { REAL u [-5, 5]; }",
        "AUX { REAL a, b; } LINEAR { a = u + b / 2; b = a; } CONTINUOUS { x = x + a; }",
        "CHECK c { INIT x == 0; INPUTS u == STEP; HORIZON 3; NEVER p: x > 5; }",
    );
    let study = simulated(&survey, &[]);
    assert_eq!(along(&study, "x"), [0.0, 0.0, 2.0, 6.0]);
    assert_eq!(study.conditions[0].met, [false, false, false, true]);
}

#[test]
fn the_initial_set_is_a_slice_over_its_projection() {
    let survey = survey(
        "STATE { REAL x [0, 1], y [0, 1], w [0, 1]; }",
        "CONTINUOUS { x = x; y = y; w = w; }",
        "CHECK c { INIT x + y + w <= 1; HORIZON 1; NEVER p: x > 5; }",
    );
    assert!(simulated(&survey, &[]).starts_inside);
    let study = simulated(&survey, &[("x", "0.5"), ("y", "0.25"), ("w", "1/2")]);
    assert!(!study.starts_inside);
    let patches = study.start_chart.unwrap().chart.patches;
    let triangle = |side| vec![[0.0, 0.0], [0.0, side], [side, 0.0]];
    let found: Vec<_> =
        patches.into_iter().map(|patch| (patch.colour.is_some(), sorted(patch.corners))).collect();
    assert_eq!(found, [(false, triangle(1.0)), (true, triangle(0.5))]);
}

#[test]
fn a_slice_on_a_guardline_has_only_the_region_that_owns_it() {
    let mut survey = survey(
        "STATE { REAL x [0, 1], y [0, 1], w [0, 1]; }",
        "AUX { REAL z; BOOL d; } AD { d = x + w <= 1; } DA { z = {IF d THEN 1}; } CONTINUOUS { x = z; y = y; w = w; }",
        "",
    );
    let mut slice = |w: &str| {
        let choice = PartitionChoice { held: vec![("w".into(), w.into())], ..PartitionChoice::default() };
        shapes(survey.partition(&choice, &Unlimited).unwrap())
    };
    let strip = |left, right| sorted(vec![[left, 0.0], [left, 1.0], [right, 0.0], [right, 1.0]]);
    assert_eq!(slice("0"), [strip(0.0, 1.0)]);
    assert_eq!(slice("0.75"), [strip(0.0, 0.25), strip(0.25, 1.0)]);
    assert_eq!(slice("1"), [strip(0.0, 0.0), strip(0.0, 1.0)]);
}

#[test]
fn an_unbounded_axis_spans_its_guardlines() {
    let mut survey = survey(
        "STATE { REAL x; }",
        "AUX { REAL z; BOOL a, b; } AD { a = x >= 10; b = x <= 30; } DA { z = {IF a & b THEN 1}; } CONTINUOUS { x = z; }",
        "",
    );
    let chart = survey.partition(&PartitionChoice::default(), &Unlimited).unwrap().chart;
    assert_eq!((chart.x.range, chart.y, chart.patches.len()), ([0.0, 40.0], None, 3));
}

#[test]
fn a_transition_has_a_guard_only_where_that_is_exact() {
    let mut survey = survey(
        "STATE { REAL x [0, 9]; BOOL on; } INPUT { BOOL push; }",
        "AUX { BOOL low, far; } AD { low = x <= 1; far = x >= 20; } CONTINUOUS { x = x; }
         AUTOMATA { on = (~on & low & push) | (on & ~far); }",
        "",
    );
    let graph = survey.transitions(None, &Unlimited).unwrap();
    let arcs: Vec<_> = graph.arcs.iter().map(|arc| (arc.from, arc.to, arc.guard.as_deref())).collect();
    assert_eq!(arcs, [(0, 0, None), (0, 1, Some("push & low")), (1, 1, Some("always"))]);
}

#[test]
fn a_check_narrows_the_modes_to_those_that_follow_from_its_init() {
    let names: Vec<String> = (0..10).map(|at| format!("s{at}")).collect();
    let ring: String = (0..10).map(|at| format!("s{} = s{at};", (at + 1) % 10)).collect();
    let check = format!("CHECK c {{ INIT {}; HORIZON 1; NEVER p: s0; }}", names.join(" & ~"));
    let mut survey =
        survey(&format!("STATE {{ BOOL {}; }}", names.join(", ")), &format!("AUTOMATA {{ {ring} }}"), &check);
    assert!(survey.transitions(None, &Unlimited).unwrap_err().0.contains("more than 64 modes"));
    let graph = survey.transitions(Some("c"), &Unlimited).unwrap();
    assert_eq!(graph.initial, [0]);
    assert!(graph.arcs.iter().map(|arc| (arc.from, arc.to)).eq((0..10).map(|at| (at, (at + 1) % 10))));
}
