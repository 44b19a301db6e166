//! A region while the form is being built, and exact questions about its rows.

use std::collections::BTreeMap;

use guardline_model::symbolic::halfspaces;
use guardline_model::{Affine, BoolId, Comparison, Rational, RealId};
use guardline_solve::exact::find_point;
use guardline_solve::{Budget, Stop};

use crate::Equations;

/// Never empty. Its equations are over the model's reals.
#[derive(Clone)]
pub(super) struct Piece {
    /// The Boolean states and inputs that it fixes.
    pub mode: BTreeMap<BoolId, bool>,
    pub equations: Equations,
}

/// Values for some reals. The others are 0. They are in order.
pub(super) struct Point(Vec<(RealId, Rational)>);

impl Piece {
    pub fn drop_redundant(&mut self, budget: &dyn Budget) -> Result<(), Stop> {
        let rows = &mut self.equations.rows;
        for at in (0..rows.len()).rev() {
            let row = rows.remove(at);
            if !implies(rows, &row, budget)? {
                rows.insert(at, row);
            }
        }
        Ok(())
    }
}

impl Point {
    pub fn value(&self, expression: &Affine) -> Rational {
        let value = |id| Some(&self.0[self.0.binary_search_by_key(id, |entry| entry.0).ok()?].1);
        let terms = expression.terms().iter().filter_map(|(id, coefficient)| Some(coefficient * value(id)?));
        terms.fold(expression.constant.clone(), |sum, term| sum + term)
    }
}

/// A point in the relative interior of the rows.
pub(super) fn point_in(rows: &[Comparison], budget: &dyn Budget) -> Result<Option<Point>, Stop> {
    let mut columns: Vec<RealId> = rows.iter().flat_map(|row| row.expression.variables()).collect();
    columns.sort();
    columns.dedup();
    let values = find_point(columns.len(), &halfspaces(rows, &columns), budget)?;
    Ok(values.map(|values| Point(columns.into_iter().zip(values).collect())))
}

/// Whether `row` holds throughout `rows`, which must have a point.
pub(super) fn implies(rows: &[Comparison], row: &Comparison, budget: &dyn Budget) -> Result<bool, Stop> {
    // Rows with no chain of shared variables to this one cannot bear on it.
    let mut linked = vec![!row.clone()];
    let mut rest: Vec<&Comparison> = rows.iter().collect();
    let mut visited = 0;
    while let Some(current) = linked.get(visited) {
        let shares = |other: &mut &Comparison| {
            other.expression.variables().any(|id| current.expression.coefficient(id).is_some())
        };
        let found: Vec<Comparison> = rest.extract_if(.., shares).cloned().collect();
        linked.extend(found);
        visited += 1;
    }
    Ok(point_in(&linked, budget)?.is_none())
}
