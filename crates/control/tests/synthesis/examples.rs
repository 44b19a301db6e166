//! The cart against its closed form, and the reactor against simulation.

use guardline_control::{Cause, Exhibit, Shape};
use guardline_flow::{End, Scenario, simulate};
use guardline_solve::Unlimited;

use crate::judge::{Judge, contains};
use crate::solve;

const CART: &str = include_str!("../../../../public/examples/cart.ha");
const REACTOR: &str = include_str!("../../../../public/examples/reactor.ha");
pub const ANY: [f64; 2] = [f64::MIN, f64::MAX];

/// Where braking from a speed is safe: the cart stops within `(v² - 0.1²) / (2 a)` for `a` from 0.98 to 1.02.
fn safe_positions(v: f64) -> [f64; 2] {
    [(9.0 - (v * v - 0.01) / 2.04).max(0.0), 10.0 - (v * v - 0.01) / 1.96]
}

/// The positions of a polytope at one speed.
fn positions(shape: &Shape, v: f64) -> Option<[f64; 2]> {
    let [mut low, mut high] = [f64::MIN, f64::MAX];
    for (row, bound) in shape.rows.iter().zip(&shape.bounds) {
        match (row[0], bound - row[1] * v) {
            (0.0, room) if room < 0.0 => return None,
            (0.0, _) => {}
            (factor, room) if factor > 0.0 => high = high.min(room / factor),
            (factor, room) => low = low.max(room / factor),
        }
    }
    (low <= high).then_some([low, high])
}

/// The share of the safe set, for speeds from `slowest`, that some polytopes cover. They must lie inside it.
fn covered_share(shapes: &[Shape], slowest: f64) -> f64 {
    let (mut covered, mut whole) = (0.0, 0.0);
    for v in (0..=5000).map(|step| f64::from(step) / 1000.0).filter(|v| *v >= slowest) {
        let [low, high] = safe_positions(v);
        let mut slices: Vec<[f64; 2]> = shapes.iter().filter_map(|shape| positions(shape, v)).collect();
        slices.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let mut reached = low;
        for [from, to] in slices {
            assert!(
                low - 1e-9 <= from && to <= high,
                "at v = {v}, {from} to {to} is not within {low} to {high}"
            );
            covered += (to - from.max(reached)).max(0.0);
            reached = reached.max(to);
        }
        whole += (high - low).max(0.0);
    }
    covered / whole
}

#[test]
fn the_cart_brakes_inside_the_safe_set_and_uses_most_of_it() {
    let solved = solve(CART);
    assert_eq!(solved.routes(), ["driving coasting parked 2", "driving braking parked 4"]);
    let coasting = solved.rejections()[0];
    assert!(coasting.cause == Cause::Uncovered && coasting.is_all_uncovered);
    assert!(coasting.reason.contains("breaks the invariant x <= 10 of coasting"), "{}", coasting.reason);

    let shapes: Vec<Shape> =
        solved.guards()[0].polytopes.iter().map(|cell| solved.problem.shape(cell)).collect();
    assert!(
        shapes.len() <= 6 && shapes.iter().all(|shape| shape.outer[1][0] >= 1.0 && shape.outer[1][1] <= 5.0)
    );
    let share = covered_share(&shapes, 1.0);
    println!("{} polytopes cover {:.1} % of the safe set", shapes.len(), 100.0 * share);
    assert!(share >= 0.8, "{share}");

    // Driving keeps x - v²/2, which is from -0.005 to 0.2 in INIT.
    assert!(solved.guards()[0].window.as_ref().unwrap().is_once);
    let (state, low, high) = solved.window(0);
    assert!(state == "v" && high - low >= 0.05, "{state} from {low} to {high}");
    assert!(
        low * low / 2.0 - 0.005 >= safe_positions(low)[0]
            && high * high / 2.0 + 0.2 <= safe_positions(high)[1]
    );
    Judge::new(&solved, &[[9.0, 10.0], ANY]).assert_sound(&[[0.0, 0.2], [0.0, 0.1]], 40);
}

#[test]
fn the_cart_is_shown_to_succeed_inside_the_guard_and_fail_outside_the_safe_set() {
    let solved = solve(CART);
    let guard = solved.guards()[0].polytopes.iter().map(|cell| solved.problem.shape(cell));
    let rows = |shape: Shape| {
        shape.rows.iter().zip(shape.bounds).map(|(row, bound)| vec![row[0], row[1], bound]).collect()
    };
    let path = solved.accepted().unwrap().0.path.clone();
    let exhibit = Exhibit::new(solved.problem.clone(), path, &[guard.map(rows).collect()], &Unlimited)
        .unwrap()
        .unwrap();
    assert!(covered_share(&exhibit.backward_set(1, &Unlimited).unwrap(), 0.101) >= 0.8);
    assert!(exhibit.backward_set(0, &Unlimited).unwrap().iter().any(|shape| contains(shape, &[0.1, 0.05])));

    // From rest, v is the time. With no disturbance the cart stops at t² - 0.005.
    let [first, last] = exhibit.run(&[0.0, 0.0], 0, &[]).switches[0].range;
    for (time, arrives) in [(2.9, false), (3.08, true), (3.2, false)] {
        let trial = exhibit.run(&[0.0, 0.0], 0, &[Some((time - first) / (last - first))]);
        assert_eq!((trial.switches[0].is_inside, trial.failure.is_none()), (arrives, arrives), "{time}");
        assert!((trial.samples.last().unwrap().states[0] - f64::min(time * time - 0.005, 10.0)).abs() < 5e-3);
    }
}

#[test]
fn a_run_that_is_shown_is_the_simulator_s() {
    let solved = solve(REACTOR);
    let path = solved.accepted().unwrap().0.path.clone();
    let exhibit = Exhibit::new(solved.problem.clone(), path, &[], &Unlimited).unwrap().unwrap();
    let states = vec![0.01, 0.0, 291.0, 1.0];
    let trial = exhibit.run(&states, 0, &[Some(0.3)]);
    let (switches, end) = (vec![(trial.switches[0].at.time, 0)], trial.samples.last().unwrap());
    let scenario = Scenario { states, switches, until: end.time, ..Scenario::default() };
    let run = simulate(&solved.problem.control.automaton, &scenario, &Unlimited);
    assert_eq!((run.last().location, &run.end), (2, &End::Reached));
    for ((shown, simulated), size) in end.states.iter().zip(&run.last().states).zip([0.6, 0.4, 27.0, 0.5]) {
        assert!((shown - simulated).abs() < 1e-3 * size, "{shown} against {simulated}");
    }
}

#[test]
fn a_brake_that_is_too_uneven_leaves_the_cart_without_a_controller() {
    // A run from INIT has v² > 8.3 before it can stop past 9, and then its stops are over 1 m apart.
    let solved = solve(&CART.replace("uneven = 0.02", "uneven = 0.12"));
    assert!(solved.accepted().is_none() && solved.searches[0].is_exhaustive);
    assert!(solved.rejections().iter().all(|why| why.cause == Cause::Uncovered && !why.uncovered.is_empty()));
}

#[test]
fn the_reactor_reaches_its_product_from_all_of_its_guard() {
    let solved = solve(REACTOR);
    assert_eq!(solved.routes(), ["feeding warming cooling 2"]);
    let (state, low, high) = solved.window(0);
    println!("cooling starts with {state} from {low} to {high}");
    assert!(
        state == "T" && 300.0 <= low && high <= 310.0 && high - low >= 8.0,
        "{state} from {low} to {high}"
    );
    let init = [[0.0, 0.01], [0.0, 0.01], [290.0, 291.0], [1.0, 1.01]];
    Judge::new(&solved, &[ANY, [0.3, f64::MAX], ANY, ANY]).assert_sound(&init, 100);
}
