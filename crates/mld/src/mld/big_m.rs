//! Upper bounds on expressions, from intervals and from the linear relaxation of the rows so far.
//!
//! Every step that the form should allow meets those rows, so it meets a bound that follows from them.

use dashu_base::{Abs, BitTest};
use guardline_model::symbolic::halfspaces;
use guardline_model::{Affine, Comparison, Rational, RealId};
use guardline_solve::exact::{Supremum, maximise};
use guardline_solve::{Budget, Stop};

use super::program::{Limits, Program};

/// A bound looks at about this many rows, the nearest first. Leaving rows out only loosens it.
const MAX_ROWS: usize = 24;

/// A bound is rounded up to about this many significant digits, which keeps it readable and later LPs cheap.
const DIGITS: isize = 6;

impl Program {
    /// Limits on `expression` at the points where `zero`, if given, is 0.
    pub fn limits(
        &self,
        expression: &Affine,
        zero: Option<&Affine>,
        budget: &dyn Budget,
    ) -> Result<Limits, Stop> {
        let mut limits = self.interval(expression);
        let (columns, mut rows) =
            self.neighbourhood(expression.variables().chain(zero.into_iter().flat_map(Affine::variables)));
        if rows.is_empty() || expression.as_constant().is_some() {
            return Ok(limits);
        }
        rows.extend(zero.cloned());
        for &slot in &columns {
            for (side, limit) in sides(&Affine::variable(slot)).into_iter().zip(&self.columns[slot.0].limits)
            {
                rows.extend(limit.clone().map(|limit| side - &Affine::constant(limit)));
            }
        }
        let rows: Vec<_> =
            rows.into_iter().map(|expression| Comparison { expression, strict: false }).collect();
        for (side, limit) in sides(expression).iter().zip(&mut limits) {
            match supremum(side, &rows, &columns, budget)? {
                Supremum::Finite { value, .. } => *limit = Some(rounded_up(&value)),
                // No step gets here, so any bound is right.
                Supremum::Empty => *limit = limit.take().or(Some(Rational::ZERO)),
                Supremum::Unbounded => {}
            }
        }
        Ok(limits)
    }

    /// Limits on `expression` from those of its columns alone.
    pub fn interval(&self, expression: &Affine) -> Limits {
        sides(expression).map(|side| {
            let sum = side.terms().iter().try_fold(side.constant.clone(), |sum, (slot, coefficient)| {
                let limit =
                    self.columns[slot.0].limits[usize::from(*coefficient > Rational::ZERO)].as_ref()?;
                Some(sum + coefficient.clone().abs() * limit)
            });
            sum.as_ref().map(rounded_up)
        })
    }

    /// Narrows a column's limits to these.
    pub fn tighten(&mut self, slot: RealId, limits: Limits) {
        for (known, limit) in self.columns[slot.0].limits.iter_mut().zip(limits) {
            *known = known.take().into_iter().chain(limit).min();
        }
    }

    /// The rows that constrain these columns, those that constrain the columns in them, and so on.
    fn neighbourhood(&self, start: impl Iterator<Item = RealId>) -> (Vec<RealId>, Vec<Affine>) {
        let (mut columns, mut rows) = (Vec::new(), Vec::new());
        extend_distinct(&mut columns, start);
        let mut visited = 0;
        while visited < columns.len() && rows.len() < MAX_ROWS {
            let known = rows.len();
            extend_distinct(&mut rows, self.columns[columns[visited].0].rows.iter().copied().take(MAX_ROWS));
            extend_distinct(
                &mut columns,
                rows[known..].iter().flat_map(|&row| self.rows[row].expression.variables()),
            );
            visited += 1;
        }
        (columns, rows.into_iter().map(|row| self.rows[row].expression.clone()).collect())
    }
}

/// The negation of an expression and the expression, in the order of [`Limits`].
pub(super) fn sides(expression: &Affine) -> [Affine; 2] {
    [-expression.clone(), expression.clone()]
}

/// Limits that hold wherever either of two does.
pub(super) fn hull(first: Limits, second: &Limits) -> Limits {
    let mut others = second.iter();
    first.map(|limit| others.next()?.clone().zip(limit).map(|(a, b)| a.max(b)))
}

/// The supremum of `objective`, its constant included. `columns` must take in every variable mentioned.
pub(super) fn supremum(
    objective: &Affine,
    rows: &[Comparison],
    columns: &[RealId],
    budget: &dyn Budget,
) -> Result<Supremum, Stop> {
    let coefficients: Vec<_> =
        columns.iter().map(|id| objective.coefficient(*id).cloned().unwrap_or_default()).collect();
    let mut supremum = maximise(&coefficients, &halfspaces(rows, columns), budget)?;
    if let Supremum::Finite { value, .. } = &mut supremum {
        *value += &objective.constant;
    }
    Ok(supremum)
}

fn extend_distinct<T: PartialEq>(list: &mut Vec<T>, items: impl Iterator<Item = T>) {
    for item in items {
        if !list.contains(&item) {
            list.push(item);
        }
    }
}

pub(super) fn rounded_up(value: &Rational) -> Rational {
    let bits = value.numerator().bit_len() as isize - value.denominator().bit_len() as isize;
    // Ten bits are about three digits.
    let scale = Rational::from(10).pow(DIGITS - bits * 3 / 10);
    Rational::from((value * &scale).ceil()) / scale
}
