//! The dense, the sparse and the exact solver check each other, and enumeration checks branch and bound.

use dashu_ratio::RBig;
use fastrand::Rng;
use guardline_solve::exact::{Halfspace, Supremum, maximise};
use guardline_solve::rounding::Interval;
use guardline_solve::sparse::{Range, Status};
use guardline_solve::{Unlimited, dense};

use crate::assert_optimum;

/// Maximise `objective . x` where each row's `coefficients . x <= bound`.
#[derive(Clone, Debug)]
struct Case {
    objective: Vec<f64>,
    ranges: Vec<Range>,
    rows: Vec<(Vec<f64>, f64)>,
}

impl Case {
    /// Half of the cases have small whole numbers, and so ties.
    fn new(rng: &mut Rng, boxed: bool) -> Self {
        let (width, height, whole) = (rng.usize(1..6), rng.usize(..10), rng.bool());
        let ranges = (0..width).map(|_| {
            [-1.0, 1.0]
                .map(|sign| sign * if boxed || rng.bool() { f64::from(rng.u8(..3)) } else { f64::INFINITY })
        });
        let ranges = ranges.collect();
        let mut number = || if whole { f64::from(rng.i8(-2..=2)) } else { 4.0 * rng.f64() - 2.0 };
        let objective = (0..width).map(|_| number()).collect();
        let rows = (0..height).map(|_| ((0..width).map(|_| number()).collect(), number() + 1.0)).collect();
        Self { objective, ranges, rows }
    }

    fn exact(&self) -> Supremum {
        let rationals =
            |numbers: &[f64]| numbers.iter().map(|&n| RBig::try_from(n).unwrap()).collect::<Vec<_>>();
        let ends = self.ranges.iter().enumerate().flat_map(|(at, [low, high])| {
            [(-1.0, -low), (1.0, *high)].map(|(sign, end)| ([vec![0.0; at], vec![sign]].concat(), end))
        });
        let rows = self.rows.iter().cloned().chain(ends).filter_map(|(coefficients, bound)| {
            Some(Halfspace {
                coefficients: rationals(&coefficients),
                bound: bound.try_into().ok()?,
                strict: false,
            })
        });
        maximise(&rationals(&self.objective), &rows.collect::<Vec<_>>(), &Unlimited).unwrap()
    }

    fn dense(&self) -> dense::Solution {
        let mut simplex = dense::Simplex::default();
        simplex.reset(&self.ranges.iter().map(|&[low, high]| Interval::new(low, high)).collect::<Vec<_>>());
        self.rows.iter().for_each(|(coefficients, bound)| simplex.push_row(coefficients, *bound));
        simplex.maximise(&self.objective, f64::NEG_INFINITY)
    }

    fn assert_sparse_gives(&self, integers: usize, expected: &Supremum) {
        let costs: Vec<_> =
            self.objective.iter().map(|gain| -gain).zip(self.ranges.iter().copied()).collect();
        let rows: Vec<_> =
            self.rows.iter().map(|(terms, bound)| (&terms[..], [f64::NEG_INFINITY, *bound])).collect();
        let problem = crate::problem(integers, &costs, &rows);
        let solution = problem.minimise(&Unlimited);
        match expected {
            Supremum::Empty => assert_eq!(solution.status, Status::Infeasible, "{self:?}"),
            Supremum::Unbounded => assert_eq!(solution.status, Status::Unbounded, "{self:?}"),
            Supremum::Finite { value, .. } => assert_optimum(&problem, &solution, -value.to_f64().value()),
        }
    }

    /// The maxima for every whole value of the first `integers` columns.
    fn maxima(&self, integers: usize) -> Vec<RBig> {
        let Some(last) = integers.checked_sub(1) else {
            return if let Supremum::Finite { value, .. } = self.exact() { vec![value] } else { Vec::new() };
        };
        let [low, high] = self.ranges[last].map(|end| end as i8);
        let fixed = (low..=high).flat_map(|value| {
            let mut case = self.clone();
            case.ranges[last] = [value.into(); 2];
            case.maxima(last)
        });
        fixed.collect()
    }
}

#[test]
fn three_solvers_agree_on_boxes() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..2000 {
        let case = Case::new(&mut rng, true);
        let (exact, dense) = (case.exact(), case.dense());
        case.assert_sparse_gives(0, &exact);
        if let Supremum::Finite { value, .. } = exact {
            assert!(RBig::try_from(dense.bound).unwrap() >= value, "{case:?}");
            assert!(dense.bound - value.to_f64().value() < 1e-9, "{case:?}");
        } else {
            assert_eq!(dense.status, dense::Status::Empty, "{case:?}");
        }
    }
}

#[test]
fn sparse_and_exact_agree_on_open_ranges() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..2000 {
        let case = Case::new(&mut rng, false);
        case.assert_sparse_gives(0, &case.exact());
    }
}

#[test]
fn branch_and_bound_agrees_with_enumeration() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..1000 {
        let case = Case::new(&mut rng, true);
        let integers = rng.usize(1..=case.ranges.len());
        let best = case.maxima(integers).into_iter().max();
        let expected = best.map_or(Supremum::Empty, |value| Supremum::Finite {
            value,
            attained: true,
            point: Vec::new(),
        });
        case.assert_sparse_gives(integers, &expected);
    }
}
