//! Seeded random models: the methods against each other, and against the simulator.

use fastrand::Rng;
use guardline_model::number::to_f64;
use guardline_model::{Bounds, Check, Quantifier, Rational, Role, Run, Valuation, Variable};
use guardline_random::{RandomModel, Shape};
use guardline_reach::{Analysis, Method, Options, ReachSets, Verdict};
use guardline_solve::Unlimited;

use crate::*;

const HORIZON: usize = 5;

/// A check that starts with each real state in [-0.5, 0.5].
fn random_check(seed: u64) -> (String, Analysis) {
    let mut rng = Rng::with_seed(seed);
    let shape = Shape::random(&mut rng);
    let model = RandomModel::new(&mut rng, shape);
    let init: Vec<String> =
        model.real_states.iter().map(|state| format!("{} IN [-0.5, 0.5]", state.name)).collect();
    let mut condition = || {
        let name = if rng.u8(..4) == 0 {
            "y"
        } else {
            &model.real_states[rng.usize(..model.real_states.len())].name
        };
        let (relation, level) = [(">", 1), (">=", 1), ("<", -1), ("<=", -1)][rng.usize(..4)];
        let extra = ["", "", " & flag", " & STEP >= 2"][rng.usize(..4)];
        format!("{name} {relation} {}{extra}", f64::from(level * rng.i32(3..15)) / 10.0)
    };
    let properties =
        format!("NEVER a: {}; POSSIBLY b: {}; EVENTUALLY c: ~({});", condition(), condition(), condition());
    let text =
        format!("{} CHECK c {{ INIT {}; HORIZON {HORIZON}; {properties} }}", model.source, init.join(" & "));
    let analysis = analysis(&text, "c");
    (text, analysis)
}

/// Values in twentieths of their range, so that runs land on guardlines too.
fn random_run(check: &Check, rng: &mut Rng) -> Run {
    let model = &check.model;
    let pick = |rng: &mut Rng, Bounds { low, high }: &Bounds| {
        low + (high - low) * Rational::from(rng.i32(-4..=24).clamp(0, 20)) / Rational::from(20)
    };
    let mut start = Valuation::zero(model);
    model
        .reals_with(Role::State)
        .for_each(|id| start[id] = pick(rng, &Bounds { low: exact("-0.5"), high: exact("0.5") }));
    model.bools_with(Role::State).for_each(|id| start[id] = rng.bool());
    Run::simulate(model, &[], &start, HORIZON, |_, values| {
        model
            .reals_with(Role::Input)
            .for_each(|id| values[id] = pick(rng, model[id].bounds.as_ref().unwrap()));
        model.bools_with(Role::Input).for_each(|id| values[id] = rng.bool());
        true
    })
}

fn assert_inside(sets: &ReachSets, check: &Check, run: &Run, text: &str) {
    let states: Vec<_> = check.model.reals_with(Role::State).collect();
    for (at, step) in run.steps().iter().enumerate() {
        let (reached, values) = (&sets.steps()[at], &step.values);
        for (variable, [low, high]) in reached.bounds() {
            let value = match variable {
                Variable::Real(id) => values[*id].clone(),
                Variable::Bool(id) => u8::from(values[*id]).into(),
            };
            assert!(
                Rational::try_from(*low).unwrap() <= value && value <= Rational::try_from(*high).unwrap(),
                "step {at} of {text}"
            );
        }
        let mode: Vec<bool> = check.model.bools_with(Role::State).map(|id| values[id]).collect();
        let (x, y) = (states[0], states[states.len() - 1]);
        let point = [x, y].map(|id| to_f64(&values[id]));
        let has = |(other, [low, high]): &(guardline_reach::Mode, [f64; 2])| {
            other.values() == mode && (*low..=*high).contains(&point[0])
        };
        assert!(reached.extents(x).iter().any(has), "step {at} of {text}");
        let near = |(other, polygon): &(guardline_reach::Mode, Vec<[f64; 2]>)| {
            other.values() == mode && is_near(polygon, point)
        };
        assert!(reached.polygons(x, y).iter().any(near), "step {at} of {text}");
    }
}

/// Whether no direction among the axes and the edges' normals separates the point from the polygon.
fn is_near(polygon: &[[f64; 2]], point: [f64; 2]) -> bool {
    let normals = polygon.iter().zip(polygon.iter().cycle().skip(1)).map(|(a, b)| [b[1] - a[1], a[0] - b[0]]);
    normals.chain([[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]]).all(|[a, b]| {
        polygon
            .iter()
            .any(|vertex| a * (point[0] - vertex[0]) + b * (point[1] - vertex[1]) <= 1e-3 * a.hypot(b))
    })
}

#[test]
fn every_simulated_run_lies_inside_the_reach_sets() {
    for seed in 0..60 {
        let (text, analysis) = random_check(seed);
        let mut rng = Rng::with_seed(seed);
        for method in [Method::Automatic, Method::Boxes] {
            let sets = analysis.reach(&Options { method, ..Options::default() }, &Unlimited);
            assert_eq!(sets.limit(), None);
            (0..6).for_each(|_| {
                assert_inside(&sets, analysis.check(), &random_run(analysis.check(), &mut rng), &text)
            });
        }
    }
}

#[test]
fn the_methods_agree_with_each_other_and_with_simulated_runs() {
    let (mut with_run, mut proved) = (0, 0);
    for seed in 0..150 {
        let (text, analysis) = random_check(seed);
        let [automatic, cells, boxes] = PROVING_METHODS.map(|method| verify(&analysis, method));
        assert!(!summary(&automatic).contains("unknown"), "{} for {text}", summary(&automatic));
        assert_eq!(summary(&automatic), summary(&cells), "{text}");
        assert_eq!(summary(&automatic), summary(&boxes), "{text}");

        let mut rng = Rng::with_seed(seed);
        let runs: Vec<Run> = (0..30).map(|_| random_run(analysis.check(), &mut rng)).collect();
        for (property, verdict) in analysis.check().properties.iter().zip(&automatic.verdicts) {
            let first = |run: &Run| {
                run.steps()
                    .iter()
                    .position(|step| step.refusal.is_none() && step.values.satisfies(&property.condition))
            };
            let last = match verdict {
                Verdict::Holds(Some(witness)) | Verdict::Violated(Some(witness)) => {
                    witness.run().steps().len() - 1
                }
                _ => usize::MAX,
            };
            *(if last == usize::MAX { &mut proved } else { &mut with_run }) += 1;
            for run in runs.iter().filter(|run| run.steps().iter().all(|step| step.refusal.is_none())) {
                match property.quantifier {
                    Quantifier::Eventually => {
                        assert!(first(run).is_some() || last < run.steps().len(), "{text}")
                    }
                    _ => assert!(first(run).is_none_or(|step| last <= step), "{text}"),
                }
            }
        }
    }
    assert!(with_run > 100 && proved > 100, "{with_run} runs and {proved} proofs");
}
