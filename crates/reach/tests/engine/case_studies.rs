//! The examples, against answers from z3, HiGHS and the papers.

use guardline_model::number::to_f64;
use guardline_reach::{Method, Options, Proof};
use guardline_sets::RangeSet;
use guardline_solve::Unlimited;

use crate::*;

pub const EVAPORATOR: &str = include_str!("../../../../public/examples/evaporator.hys");
pub const THERMOSTAT: &str = include_str!("../../../../public/examples/thermostat.hys");
const CRUISE: &str = include_str!("../../../../public/examples/cruise.hys");
const ROOMS: [&str; 2] = [
    include_str!("../../../../public/examples/rooms2.hys"),
    include_str!("../../../../public/examples/rooms4.hys"),
];

fn answer(source: &str, check: &str) -> String {
    summary(&verify(&analysis(source, check), Method::Automatic))
}

/// The verdicts of a check, and the values for which the property at this position is violated.
fn violated_range(source: &str, check: &str, property: usize) -> (String, [f64; 2]) {
    let analysis = analysis(source, check);
    let verification = verify(&analysis, Method::Automatic);
    let ranges =
        analysis.ranges(property, &verification.verdicts[property], &Options::default(), &Unlimited).unwrap();
    assert_eq!(ranges.unknown, RangeSet::default());
    let [range] = ranges.violated.ranges() else { panic!("{:?}", ranges.violated) };
    (summary(&verification), [&range.low, &range.high].map(to_f64))
}

#[test]
fn the_evaporator_is_safe_unless_the_alarm_is_early() {
    for method in PROVING_METHODS {
        assert_eq!(summary(&verify(&analysis(EVAPORATOR, "shutdown"), method)), "holds, holds");
        assert_eq!(summary(&verify(&analysis(EVAPORATOR, "early_alarm"), method)), "violated at 19");
    }
}

#[test]
fn the_evaporators_alarm_must_be_above_390_480183() {
    for property in [0, 1] {
        let (_, [low, high]) = violated_range(EVAPORATOR, "safe_alarms", property);
        assert!(low == 383.0 && (high - 390.480183).abs() < 1e-6, "{low} to {high}");
    }
}

#[test]
fn the_thermostat_is_comfortable_for_ever() {
    assert_eq!(answer(THERMOSTAT, "comfort"), "holds");
    assert_eq!(answer(THERMOSTAT, "tight_comfort"), "violated at 3");
    let verification = verify(&analysis(THERMOSTAT, "comfort_for_good"), Method::Automatic);
    assert_eq!(summary(&verification), "holds");
    let Some(Proof::Boxes(invariant)) = &verification.proofs[0] else { panic!("{verification:?}") };
    let sides = invariant.boxes.iter().map(|(_, sides)| sides[0]);
    let hull = sides.reduce(|a, b| a.hull(b)).unwrap();
    assert!((17.7..=17.7325).contains(&hull.low) && (22.2675..=22.3).contains(&hull.high), "{hull:?}");
}

#[test]
fn the_rooms_stay_mild_but_not_even() {
    for rooms in ROOMS {
        assert_eq!(answer(rooms, "comfort"), "holds");
        assert_eq!(answer(rooms, "balance"), "violated at 11");
    }
}

#[test]
fn origins_that_are_too_costly_still_have_some_true_starts() {
    let whole = analysis(ROOMS[1], "balance");
    let verdict = &verify(&whole, Method::Automatic).verdicts[0];
    let origins = whole.origins(0, verdict, &Options::default(), &Unlimited);
    assert!(origins.incomplete.is_some());
    let (rows, limits) = origins.pieces[0].halfspaces(&origins.variables);
    let row = |(row, limit): (&Vec<f64>, &f64)| {
        format!("{} * T1 + {} * T2 + {} * T3 + {} * T4 <= {limit}", row[0], row[1], row[2], row[3])
    };
    let check = |init: Vec<String>, property: &str| {
        let init = init.join(" & ");
        format!("{} CHECK c {{ INIT {init} & ~(on1 | on2 | on3 | on4); HORIZON 30; {property}; }}", ROOMS[1])
    };
    let piece = analysis(&check(rows.iter().zip(&limits).map(row).collect(), "POSSIBLY any: TRUE"), "c");
    let any = verify(&piece, Method::Automatic).verdicts.remove(0);
    let start = |name| format!("{name} == {}", witness(&any).run().steps()[0].values[real(&piece, name)]);
    let source = check(["T1", "T2", "T3", "T4"].map(start).into(), "NEVER a: T1 - T2 > 3");
    assert_eq!(answer(&source, "c"), "violated at 11");
}

#[test]
fn the_cruise_control_speeds_only_in_town() {
    let (verdicts, [low, high]) = violated_range(CRUISE, "town", 0);
    assert!(verdicts.starts_with("violated at ") && verdicts.ends_with(", holds"), "{verdicts}");
    assert!(low == 8.333 && (high - 9.20513).abs() < 1e-5, "{low} to {high}");
    assert_eq!(answer(CRUISE, "above_35"), "holds");
}

#[test]
fn the_cruise_control_is_late_on_the_motorway() {
    let (_, [low, high]) = violated_range(CRUISE, "motorway", 0);
    assert!((low - 28.09924).abs() < 1e-5 && high == 33.333, "{low} to {high}");
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let analysis = analysis(ROOMS[0], "balance");
    let run = |threads| {
        let options = Options { threads, method: Method::Cells, ..Options::default() };
        let verification = analysis.verify(&options, &Unlimited, &mut |_, _| {});
        witness(&verification.verdicts[0])
            .run()
            .steps()
            .iter()
            .map(|step| step.values.clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(run(1), run(3));
}
