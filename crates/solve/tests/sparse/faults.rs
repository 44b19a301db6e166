//! The inputs on which minilp goes wrong, and the corners of branch and bound.

use fastrand::Rng;
use guardline_solve::sparse::{Problem, Range, Status};
use guardline_solve::{Stop, Unlimited};

use crate::{Checks, assert_optimum, problem};

const INFINITY: f64 = f64::INFINITY;
const FREE: Range = [-INFINITY, INFINITY];

fn assert_minimum(problem: &Problem, expected: f64) {
    assert_optimum(problem, &problem.minimise(&Unlimited), expected);
}

#[test]
fn free_columns() {
    let (columns, floor) = ([(1.0, FREE), (0.0, FREE)], (&[1.0][..], [1.0, INFINITY]));
    for rows in [&[floor][..], &[floor, (&[1.0, 1.0], [-INFINITY, 10.0])]] {
        let problem = problem(0, &columns, rows);
        assert_optimum(&problem, &problem.minimise(&Checks::new(1)), 1.0);
    }
}

#[test]
fn fixing_a_column_at_the_value_that_a_row_gives_it() {
    for (integers, range) in [(0, [1.0, 1.0]), (1, [0.0, 2.0])] {
        assert_minimum(&problem(integers, &[(-1.0, range)], &[(&[1.0], [1.0, 1.0])]), -1.0);
    }
}

#[test]
fn huge_bounds() {
    for huge in [i64::MAX as f64, 1e14, 1e11] {
        let columns = [(-1.0, [-huge, huge]), (-2.0, [0.0, huge])];
        let rows = [(&[1.0, 1.0][..], [-huge, 4.3]), (&[-1.0, 1.0], [-huge, 0.1])];
        assert_minimum(&problem(0, &columns, &rows), -6.5);
    }
    let open = problem(0, &[(-1.0, [0.0, i64::MAX as f64])], &[]);
    assert_eq!(open.minimise(&Unlimited).status, Status::Unbounded);
}

/// A panic that is caught would still end a wasm worker, so the hook counts those too.
#[test]
fn nearly_parallel_and_badly_scaled_rows_cause_no_panic() {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    static PANICS: AtomicUsize = AtomicUsize::new(0);
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |info| {
        PANICS
            .fetch_add(usize::from(info.location().is_some_and(|at| at.file().contains("minilp"))), Relaxed);
        report(info);
    }));
    let mut rng = Rng::with_seed(3);
    for round in 0..2000 {
        let mut draw = |size: f64| [(); 4].map(|()| size * (2.0 * rng.f64() - 1.0));
        let (direction, costs, inside) = (draw(1.0), draw(1.0), draw(0.5));
        let spread = [1e-7, 1e-7, 1e-8, 1e-6, 1e-5, 1e-4, 1e-3, 1.0][round % 8];
        let mut problem = problem(0, &costs.map(|cost| (cost, [-1.0, 1.0])), &[]);
        for _ in 0..30 {
            let (noise, [slack, exponent, side, _]) = (draw(spread), draw(1.0));
            let scale = if round % 3 == 0 { 10f64.powf(9.0 * exponent) } else { 1.0 }.copysign(side);
            let row: Vec<f64> = direction.iter().zip(noise).map(|(a, noise)| scale * (a + noise)).collect();
            let level: f64 = row.iter().zip(inside).map(|(a, x)| a * x).sum();
            problem.add_row(row.into_iter().enumerate(), [-INFINITY, level + (scale * slack).abs() * spread]);
        }
        let solution = problem.minimise(&Unlimited);
        assert_eq!(solution.status, Status::Optimal, "round {round}");
        assert!(solution.bound <= problem.value(&inside), "round {round}");
    }
    assert_eq!(PANICS.load(Relaxed), 0);
}

#[test]
fn a_column_named_twice_in_a_row() {
    let mut problem = problem(0, &[(-1.0, [0.0, 9.0]), (-1.0, [0.0, 1.0])], &[]);
    problem.add_row([(0, 1.0), (1, 1.0), (0, 2.0), (1, -1.0)], [0.0, 6.0]);
    assert_minimum(&problem, -3.0);
}

#[test]
fn what_is_not_a_number_is_a_failure() {
    for (cost, end, coefficient) in [(f64::NAN, 1.0, 1.0), (1.0, f64::NAN, 1.0), (1.0, 1.0, INFINITY)] {
        let solution =
            problem(0, &[(cost, [0.0, end])], &[(&[coefficient], [0.0, 1.0])]).minimise(&Unlimited);
        assert_eq!((solution.status, solution.bound), (Status::Failed, -INFINITY));
    }
}

#[test]
fn a_value_a_hair_below_an_integer_is_not_floored() {
    let columns = [(1.0, [-5.0, 5.0]), (0.0, [2.0, 2.0])];
    assert_minimum(&problem(2, &columns, &[(&[1.0], [-8e-16, INFINITY])]), 0.0);
}

#[test]
fn a_tiny_fraction_times_a_big_m_is_not_a_solution() {
    let columns = [(1.0, [0.0, 1.0]), (-2.0, [0.0, 1.0])];
    assert_minimum(&problem(1, &columns, &[(&[-1e7, 1.0], [-INFINITY, 0.0])]), -1.0);
}

#[test]
fn an_unbounded_relaxation_needs_an_integer_point() {
    let columns = [(0.0, [0.0, 5.0]), (0.0, [0.0, 5.0]), (-1.0, FREE)];
    for (sum, status) in [(3.0, Status::Infeasible), (4.0, Status::Unbounded)] {
        assert_eq!(problem(2, &columns, &[(&[2.0, 2.0], [sum, sum])]).minimise(&Unlimited).status, status);
    }
}

#[test]
fn an_endless_search_stops_at_its_budget() {
    let parity = problem(2, &[(0.0, FREE), (0.0, FREE)], &[(&[2.0, -2.0], [1.0, 1.0])]);
    assert_eq!(parity.minimise(&Checks::new(50)).status, Status::Stopped(Stop::Timeout));
}
