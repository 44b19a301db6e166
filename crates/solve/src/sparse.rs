//! Sparse linear and mixed-integer programs in floating point, solved by minilp behind guards.
//!
//! Nothing that minilp says is believed: a point is tested against the rows, and a bound or an infeasibility is
//! computed from multipliers. What fails those tests, or would make minilp panic, goes to the exact solver.
//! The tests have tolerances, so these answers suit warnings and searches; verdicts use [`crate::exact`].
//!
//! The budget is asked between linear programs, because minilp cannot be interrupted inside one.

mod branch;
mod certificate;
mod guard;
mod linear;
mod presolve;
mod rational;

use crate::{Budget, Stop};

/// A bound at least this large counts as infinite.
const HUGE: f64 = 1e15;
/// A row may be broken by this much of its largest coefficient.
const FEASIBILITY_TOLERANCE: f64 = 1e-7;
/// A sum may be off by this much of the total size of its terms.
const CANCELLATION_TOLERANCE: f64 = 1e-10;
/// A point is optimal when its value is within this much, relatively, of a bound.
const GAP_TOLERANCE: f64 = 1e-8;
/// A value this close to an integer counts as one.
const INTEGER_TOLERANCE: f64 = 1e-6;

/// Minimise `cost . x` where each row and each column is within its range.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    columns: Vec<Column>,
    rows: Vec<Row>,
}

/// The lower and the upper end, each of which may be infinite.
pub type Range = [f64; 2];

#[derive(Clone, Copy, Debug)]
struct Column {
    cost: f64,
    range: Range,
    integer: bool,
}

#[derive(Clone, Debug)]
struct Row {
    /// Sorted by column, with no column twice and no zero.
    terms: Vec<(usize, f64)>,
    range: Range,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    pub status: Status,
    /// No point has a lower value, whatever the status.
    pub bound: f64,
    /// The best point found.
    pub point: Option<Vec<f64>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Optimal,
    Infeasible,
    Unbounded,
    Stopped(Stop),
    /// The numbers defeated the solver, or some of them were not numbers.
    Failed,
}

impl Problem {
    /// Returns the column's index.
    pub fn add_column(&mut self, cost: f64, range: Range) -> usize {
        self.columns.push(Column { cost, range: without_huge(range), integer: false });
        self.columns.len() - 1
    }

    pub fn add_integer_column(&mut self, cost: f64, range: Range) -> usize {
        self.columns.push(Column { cost, range: without_huge(range), integer: true });
        self.columns.len() - 1
    }

    /// Terms that name one column are added together.
    pub fn add_row(&mut self, terms: impl IntoIterator<Item = (usize, f64)>, range: Range) {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by_key(|(column, _)| *column);
        terms.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            kept.1 += if same { later.1 } else { 0.0 };
            same
        });
        terms.retain(|(_, coefficient)| *coefficient != 0.0);
        self.rows.push(Row { terms, range: without_huge(range) });
    }

    /// Solves the problem, by branch and bound where it has integer columns.
    pub fn minimise(&self, budget: &dyn Budget) -> Solution {
        if self.is_well_formed() {
            branch::search(self, budget)
        } else {
            Solution::without_point(Status::Failed)
        }
    }

    /// The same problem with every column continuous.
    pub fn relaxed(mut self) -> Self {
        self.columns.iter_mut().for_each(|column| column.integer = false);
        self
    }

    /// The objective's value at a point.
    pub fn value(&self, point: &[f64]) -> f64 {
        self.columns.iter().zip(point).map(|(column, x)| column.cost * x).sum()
    }

    fn is_well_formed(&self) -> bool {
        let sound = |[low, high]: Range| low < f64::INFINITY && high > f64::NEG_INFINITY;
        let known =
            |(column, coefficient): &(usize, f64)| *column < self.columns.len() && coefficient.is_finite();
        self.columns.iter().all(|column| column.cost.is_finite() && sound(column.range))
            && self.rows.iter().all(|row| sound(row.range) && row.terms.iter().all(known))
    }

    fn without_costs(&self) -> Self {
        let columns = self.columns.iter().map(|column| Column { cost: 0.0, ..*column }).collect();
        Self { columns, rows: self.rows.clone() }
    }

    /// For each column, its rows and its coefficients in them.
    fn transposed(&self) -> Vec<Vec<(usize, f64)>> {
        let mut columns = vec![Vec::new(); self.columns.len()];
        for (at, row) in self.rows.iter().enumerate() {
            row.terms.iter().for_each(|&(column, coefficient)| columns[column].push((at, coefficient)));
        }
        columns
    }
}

impl Solution {
    fn without_point(status: Status) -> Self {
        let bound = if status == Status::Infeasible { f64::INFINITY } else { f64::NEG_INFINITY };
        Self { status, bound, point: None }
    }
}

fn without_huge([low, high]: Range) -> Range {
    [if low <= -HUGE { f64::NEG_INFINITY } else { low }, if high >= HUGE { f64::INFINITY } else { high }]
}

/// How far below `value` a bound may be and still prove it optimal.
fn gap(value: f64) -> f64 {
    GAP_TOLERANCE * value.abs().max(1e-3)
}

fn largest(terms: &[(usize, f64)]) -> f64 {
    terms.iter().fold(0.0, |most, (_, coefficient)| coefficient.abs().max(most))
}
