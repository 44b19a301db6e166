//! Seeded random checks: ranges, origins and proofs for ever, each against exact cells on a plainer check.

use fastrand::Rng;
use guardline_model::number::to_f64;
use guardline_model::{Affine, Check, Comparison, Horizon, Logic, Rational, RealId, Role, Variable};
use guardline_random::random_check;
use guardline_reach::{Analysis, Method, Options, Origins, Proof, Verdict};
use guardline_sets::Range;
use guardline_solve::Unlimited;

use crate::*;

fn check_of(seed: u64) -> Check {
    checks(&random_check(seed)).remove(0)
}

fn equals(id: RealId, value: &Rational) -> Logic {
    let (variable, value) = (Affine::variable(id), Affine::constant(value.clone()));
    let sides = [Comparison::at_most(variable.clone(), &value), Comparison::at_most(value, &variable)];
    Logic::And(sides.map(Logic::Compare).into())
}

/// The verdicts of exact cells from the part of INIT that meets `conditions`, unless there is none.
fn by_cells(check: &Check, conditions: Vec<Logic>) -> Option<Vec<Verdict>> {
    let mut check = check.clone();
    check.init.condition = Logic::And([conditions, vec![check.init.condition]].concat());
    Some(verify(&Analysis::new(check, &Unlimited).ok()?, Method::Cells).verdicts)
}

fn run_length(verdict: &Verdict) -> Option<usize> {
    match verdict {
        Verdict::Holds(run) | Verdict::Violated(run) => run.as_ref().map(|run| run.run().steps().len() - 1),
        Verdict::Unknown(unknown) => panic!("{unknown:?}"),
    }
}

fn probes(range: &Range) -> Vec<Rational> {
    let middle = (&range.low + &range.high) / Rational::from(2);
    let ends = [(&range.low, range.low_open), (&range.high, range.high_open)];
    ends.into_iter().filter(|(_, open)| !open).map(|(end, _)| end.clone()).chain([middle]).collect()
}

#[test]
fn each_range_has_the_verdict_of_its_ends_and_its_middle() {
    let mut split = 0;
    for seed in 0..200 {
        let analysis = Analysis::new(check_of(seed), &Unlimited).unwrap();
        if analysis.check().model.reals_with(Role::Varied).next().is_none() {
            continue;
        }
        let method = if seed % 2 == 0 { Method::Automatic } else { Method::Boxes };
        for (at, verdict) in verify(&analysis, method).verdicts.iter().enumerate() {
            let options = Options { method, ..Options::default() };
            let ranges = analysis.ranges(at, verdict, &options, &Unlimited).unwrap();
            assert!(ranges.unknown.ranges().is_empty() || method == Method::Boxes, "seed {seed}");
            split += usize::from(!ranges.holds.ranges().is_empty() && !ranges.violated.ranges().is_empty());
            for (set, holds) in [(&ranges.holds, true), (&ranges.violated, false)] {
                for value in set.ranges().iter().flat_map(probes) {
                    let pinned = by_cells(analysis.check(), vec![equals(ranges.parameter, &value)]).unwrap();
                    assert_eq!(matches!(pinned[at], Verdict::Holds(_)), holds, "seed {seed} at {value}");
                }
            }
        }
    }
    assert!(split >= 8, "{split}");
}

/// How far outside the nearest piece the point is.
fn distance(origins: &Origins, point: &[f64]) -> f64 {
    let outside = |(rows, limits): (Vec<Vec<f64>>, Vec<f64>)| {
        let value = |row: &Vec<f64>| row.iter().zip(point).map(|(h, x)| h * x).sum::<f64>();
        rows.iter().zip(limits).map(|(row, limit)| value(row) - limit).fold(0.0, f64::max)
    };
    origins.pieces.iter().map(|piece| outside(piece.halfspaces(&origins.variables))).fold(f64::MAX, f64::min)
}

#[test]
fn a_start_is_an_origin_exactly_if_a_run_from_it_decides_the_property() {
    let mut counts = [0, 0];
    for seed in 0..40 {
        let (analysis, mut rng) = (Analysis::new(check_of(seed), &Unlimited).unwrap(), Rng::with_seed(seed));
        let verdicts = verify(&analysis, Method::Automatic).verdicts.into_iter().enumerate();
        let origins: Vec<Origins> = verdicts
            .map(|(at, verdict)| analysis.origins(at, &verdict, &Options::default(), &Unlimited))
            .collect();
        for _ in 0..12 {
            // Values that lie on no round guardline, since origins do not tell whether their edges are in.
            let mut choose = |variable: &Variable| match *variable {
                Variable::Real(id) => {
                    let value = Rational::from(rng.i32(-4900..4900) * i32::from(rng.u8(..5) > 0))
                        / Rational::from(10007);
                    (equals(id, &value), to_f64(&value))
                }
                Variable::Bool(id) if rng.u8(..3) == 0 => (Logic::Variable(id), 1.0),
                Variable::Bool(id) => (!Logic::Variable(id), 0.0),
            };
            let (conditions, point): (Vec<_>, Vec<_>) = origins[0].variables.iter().map(&mut choose).unzip();
            for (origins, verdict) in
                origins.iter().zip(by_cells(analysis.check(), conditions).unwrap_or_default())
            {
                let (has_run, is_inside) = (run_length(&verdict).is_some(), distance(origins, &point) < 1e-9);
                counts[usize::from(has_run)] += usize::from(!origins.pieces.is_empty());
                assert!(is_inside || !has_run || origins.incomplete.is_some(), "seed {seed} at {point:?}");
                assert!(has_run || !is_inside || point.contains(&0.0), "seed {seed} at {point:?}");
            }
        }
    }
    assert!(counts[0] > 50 && counts[1] > 50, "{counts:?}");
}

#[test]
fn a_verdict_for_ever_agrees_with_the_first_steps() {
    let (mut by_boxes, mut by_induction) = (0, 0);
    for seed in 0..60 {
        let mut check = check_of(seed);
        check.properties.truncate(2);
        let for_ever =
            Analysis::new(Check { horizon: Horizon::Forever, ..check.clone() }, &Unlimited).unwrap();
        // With next to no memory the sets soon give out, which leaves the proofs to induction.
        let memory = if seed % 2 == 0 { 6000 } else { Options::default().memory };
        let options = Options { effort: 20_000_000, memory, ..Options::default() };
        let found = for_ever.verify(&options, &Unlimited, &mut |_, _| {});
        let first_steps = by_cells(&Check { horizon: Horizon::Steps(6), ..check }, Vec::new()).unwrap();
        for (verdict, early) in found.verdicts.iter().zip(&first_steps) {
            match verdict {
                Verdict::Unknown(unknown) => {
                    assert!(run_length(early).is_none_or(|step| unknown.proved_to < Some(step)))
                }
                Verdict::Holds(Some(run)) | Verdict::Violated(Some(run)) if !run.is_shortest() => {}
                _ => assert_eq!(
                    run_length(verdict).filter(|step| *step <= 6),
                    run_length(early),
                    "seed {seed}"
                ),
            }
        }
        by_boxes += found.proofs.iter().filter(|proof| matches!(proof, Some(Proof::Boxes(_)))).count();
        by_induction +=
            found.proofs.iter().filter(|proof| matches!(proof, Some(Proof::Induction(_)))).count();
    }
    assert!(by_boxes >= 10 && by_induction >= 2, "{by_boxes} and {by_induction}");
}
