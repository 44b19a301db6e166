//! The exact solver against closed forms and against Fourier-Motzkin elimination.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use fastrand::Rng;
use guardline_solve::exact::{Halfspace, Supremum, find_point, maximise};
use guardline_solve::{Budget, Stop, Unlimited};

fn numbers(values: &[i64]) -> Vec<RBig> {
    values.iter().map(|&value| value.into()).collect()
}

fn weak(coefficients: &[i64], bound: i64) -> Halfspace {
    Halfspace { coefficients: numbers(coefficients), bound: bound.into(), strict: false }
}

/// The rows that remain when the first `count` variables are eliminated.
fn eliminate(mut rows: Vec<Halfspace>, count: usize) -> Vec<Halfspace> {
    for at in 0..count {
        let (mut rest, others): (Vec<_>, Vec<_>) =
            rows.into_iter().partition(|row| row.coefficients[at].is_zero());
        let (upper, lower): (Vec<_>, Vec<_>) =
            others.iter().partition(|row| row.coefficients[at] > RBig::ZERO);
        for (up, low) in upper.iter().flat_map(|up| lower.iter().map(move |low| (up, low))) {
            let mix = |a: &RBig, b: &RBig| a / &up.coefficients[at] - b / &low.coefficients[at];
            let coefficients =
                up.coefficients.iter().zip(&low.coefficients).map(|(a, b)| mix(a, b)).collect();
            rest.push(Halfspace {
                coefficients,
                bound: mix(&up.bound, &low.bound),
                strict: up.strict || low.strict,
            });
        }
        rows = rest;
    }
    rows
}

fn is_empty(dimension: usize, rows: &[Halfspace], extra: &[Halfspace]) -> bool {
    !eliminate([rows, extra].concat(), dimension).iter().all(|row| row.contains(&[]))
}

/// Small coefficients make ties, equalities and touching rows common.
fn degenerate_rows(rng: &mut Rng, dimension: usize) -> Vec<Halfspace> {
    let row = |rng: &mut Rng| {
        let coefficients: Vec<i64> =
            (0..dimension).map(|_| if rng.bool() { rng.i64(-2..=2) } else { 0 }).collect();
        Halfspace { strict: rng.u8(..4) == 0, ..weak(&coefficients, rng.i64(-1..=2)) }
    };
    (0..rng.usize(..9)).map(|_| row(rng)).collect()
}

fn assert_point_is_right(dimension: usize, rows: &[Halfspace]) -> bool {
    let point = find_point(dimension, rows, &Unlimited).unwrap();
    assert_eq!(point.is_none(), is_empty(dimension, rows, &[]), "{rows:?}");
    let Some(point) = point else { return false };
    for row in rows {
        assert!(row.contains(&point), "{rows:?}");
        let inside = Halfspace { strict: true, ..row.clone() };
        assert!(inside.contains(&point) || is_empty(dimension, rows, &[inside]), "not interior: {rows:?}");
    }
    true
}

#[test]
fn points_and_suprema_agree_with_elimination() {
    let mut rng = Rng::with_seed(1);
    let mut seen = [0; 4];
    for _ in 0..4000 {
        let dimension = rng.usize(..4);
        let rows = degenerate_rows(&mut rng, dimension);
        let inhabited = assert_point_is_right(dimension, &rows);
        let objective: Vec<RBig> = (0..dimension).map(|_| rng.i64(-2..=2).into()).collect();
        let reaches = |bound: &RBig, strict: bool| {
            let below = Halfspace { coefficients: objective.clone(), bound: bound.clone(), strict };
            !is_empty(dimension, &rows, &[below.complement()])
        };
        let (kind, right) = match maximise(&objective, &rows, &Unlimited).unwrap() {
            Supremum::Empty => (0, !inhabited),
            Supremum::Unbounded => (1, reaches(&RBig::from(1_000_000), true)),
            Supremum::Finite { value, attained, point } => {
                assert_eq!(attained, rows.iter().all(|row| row.contains(&point)));
                assert_eq!(attained, reaches(&value, true));
                let just_below = &value - RBig::ONE / RBig::from(1_000_000);
                (2 + usize::from(attained), !reaches(&value, false) && reaches(&just_below, true))
            }
        };
        assert!(right, "{objective:?} {rows:?}");
        seen[kind] += 1;
    }
    assert!(seen.iter().all(|&count| count > 50), "{seen:?}");
}

#[test]
fn differences_far_below_rounding_decide() {
    let mut rng = Rng::with_seed(2);
    let tiny = RBig::from_parts(IBig::ONE, UBig::from(10u8).pow(60));
    for _ in 0..1500 {
        let mut rows = degenerate_rows(&mut rng, 3);
        for row in &mut rows {
            row.bound += &tiny * RBig::from(rng.i8(-1..=1));
            row.coefficients[rng.usize(..3)] += &tiny * RBig::from(rng.i8(-1..=1));
        }
        assert_point_is_right(3, &rows);
    }
}

/// Beale's example, on which the textbook rule cycles, with its rows and objective scaled to integers.
#[test]
fn a_cycling_problem_ends() {
    let mut rows = vec![weak(&[1, -32, -4, 36], 0), weak(&[1, -24, -1, 6], 0), weak(&[0, 0, 1], 1)];
    rows.extend([&[-1][..], &[0, -1], &[0, 0, -1], &[0, 0, 0, -1]].map(|row| weak(row, 0)));
    let expected = Supremum::Finite { value: 5.into(), attained: true, point: numbers(&[1, 0, 1, 0]) };
    assert_eq!(maximise(&numbers(&[3, -80, 2, -24]), &rows, &Unlimited), Ok(expected));
}

#[test]
fn the_point_of_a_box_is_its_centre() {
    let rows = [weak(&[1], 4), weak(&[-1], 0), weak(&[0, 2], 6), weak(&[0, -1], -3)];
    assert_eq!(find_point(2, &rows, &Unlimited), Ok(Some(numbers(&[2, 3]))));
}

/// Sixty steps of `x = a x + u`, with `u` in [0, 1] and a 17-digit `a`: numbers of over 3,000 bits.
#[test]
fn a_long_run_reaches_exactly_its_geometric_sum() {
    let a = RBig::from_parts(90_483_741_803_595_957u64.into(), UBig::from(10u8).pow(17));
    let (mut rows, mut state) = (Vec::new(), Vec::new());
    for step in 0..60 {
        let unit = |sign: i64| [vec![0; step], vec![sign]].concat();
        state = state.iter().map(|c| c * &a).chain([RBig::ONE]).collect();
        let cap = Halfspace { coefficients: state.clone(), bound: 9.into(), strict: false };
        rows.extend([weak(&unit(1), 1), weak(&unit(-1), 0)]);
        rows.extend((step < 30).then_some(cap));
    }
    let a30 = a.pow(30);
    let highest = RBig::from(9) * &a30 + (RBig::ONE - &a30) / (RBig::ONE - &a);
    let hundredth = RBig::ONE / RBig::from(100);
    for (bound, strict, reached) in [
        (&highest - &hundredth, false, true),
        (&highest + &hundredth, true, false),
        (highest.clone(), true, true),
        (highest, false, false),
    ] {
        let target = Halfspace { coefficients: state.clone(), bound, strict }.complement();
        let rows = [&rows[..], &[target]].concat();
        let point = find_point(60, &rows, &Unlimited).unwrap();
        assert_eq!(point.is_some_and(|point| rows.iter().all(|row| row.contains(&point))), reached);
    }
}

#[test]
fn a_spent_budget_stops_the_search() {
    struct Spent;
    impl Budget for Spent {
        fn check(&self) -> Result<(), Stop> {
            Err(Stop::Cancelled)
        }
    }
    assert_eq!(find_point(2, &[weak(&[1, 1], -1)], &Spent), Err(Stop::Cancelled));
}
