//! The cells of step 0.

use std::sync::Arc;

use guardline_model::{Affine, Bounds, Comparison, Rational, RealId};
use guardline_sets::Polytope;
use guardline_solve::rounding::error_bound;

use super::{Cell, ExactCell, Lineage, Link, Offset, Pins};
use crate::linear::nearest;
use crate::problem::{Start, spanning};
use crate::system::System;
use crate::{Limit, Mode};

/// Each Boolean state that INIT leaves open doubles the cells, so only this many may be.
const MOST_OPEN_SWITCHES: usize = 16;

/// Where a switching sequence begins.
#[derive(Debug)]
pub struct Root {
    pub start: Arc<Start>,
    pub mode: Mode,
    /// The variable that each of the first coordinates stands for, and its range.
    pub coordinates: Vec<(RealId, Bounds)>,
    pub exact: Arc<ExactCell>,
}

/// One cell for each convex piece of the initial set and each mode that it allows.
pub fn roots(system: &System) -> Result<Vec<Cell>, Limit> {
    let mut cells = Vec::new();
    for start in &system.domain.starts {
        let coordinates = coordinates(system, start);
        let exact = Arc::new(exact_cell(system, start, &coordinates));
        let Some(polytope) = rounded_polytope(&exact.rows, coordinates.len() + system.inputs.len()) else {
            continue;
        };
        let (start, polytope) = (Arc::new(start.clone()), Arc::new(polytope));
        let values = exact.values.iter().enumerate();
        let pinned: Pins =
            values.filter_map(|(slot, value)| Some((slot, value.as_constant()?.clone()))).collect();
        for mode in modes(system, &start)? {
            let root = Root {
                start: start.clone(),
                mode: mode.clone(),
                coordinates: coordinates.clone(),
                exact: exact.clone(),
            };
            let lineage = Lineage::Exact(Link::first(root));
            let mut cell = Cell::blank(system, 0, mode, polytope.clone(), pinned.clone(), lineage);
            for (slot, value) in exact.values.iter().enumerate() {
                cell.offsets[slot] = rounded(value, cell.row_mut(slot));
            }
            cells.push(cell.finished(system));
        }
        if cells.len() > 1 << MOST_OPEN_SWITCHES {
            return Err(Limit::Regions);
        }
    }
    Ok(cells)
}

/// The variables that have more than one value, and that the slice has or INIT ties to another.
fn coordinates(system: &System, start: &Start) -> Vec<(RealId, Bounds)> {
    let ties = |row: &Comparison, id: RealId| {
        row.expression.terms().len() > 1 && row.expression.coefficient(id).is_some()
    };
    let needed =
        |id: RealId| system.carried.contains(&id) || start.region.rows.iter().any(|row| ties(row, id));
    start.ranges.iter().filter(|(id, bounds)| bounds.low < bounds.high && needed(*id)).cloned().collect()
}

fn exact_cell(system: &System, start: &Start, coordinates: &[(RealId, Bounds)]) -> ExactCell {
    let mut values = vec![Affine::constant(Rational::ZERO); system.model().reals.len()];
    for (id, _) in &start.ranges {
        values[id.0].constant = start.region.point[*id].clone();
    }
    for (coordinate, (id, bounds)) in coordinates.iter().enumerate() {
        values[id.0] = spanning(bounds, RealId(coordinate));
    }
    let rows = start.region.rows.iter().filter(|row| row.strict || row.expression.terms().len() > 1);
    let rows = rows.map(|row| Comparison {
        expression: row.expression.substitute(|id| Some(&values[id.0])),
        strict: row.strict,
    });
    ExactCell {
        rows: rows.map(Arc::new).collect(),
        values: system.carried.iter().map(|id| values[id.0].clone()).collect(),
    }
}

/// Encloses the points of the cube that meet `rows`, unless it is plain that there are none.
pub fn rounded_polytope(rows: &[Arc<Comparison>], dimension: usize) -> Option<Polytope> {
    let mut row = vec![0.0; dimension];
    rows.iter().try_fold(Polytope::cube(dimension), |polytope, comparison| {
        rounded(&comparison.expression, &mut row).cut(&polytope, &row)
    })
}

fn rounded(value: &Affine, row: &mut [f64]) -> Offset {
    row.fill(0.0);
    value.terms().iter().for_each(|(coordinate, coefficient)| row[coordinate.0] = nearest(coefficient));
    let constant = nearest(&value.constant);
    let magnitude = constant.abs() + row.iter().map(|a| a.abs()).sum::<f64>();
    Offset { constant, error: error_bound(magnitude, 1), magnitude }
}

fn modes(system: &System, start: &Start) -> Result<Vec<Mode>, Limit> {
    let chosen: Vec<Option<bool>> =
        system.switches.iter().map(|id| start.region.decisions.chosen(*id)).collect();
    let open = chosen.iter().filter(|value| value.is_none()).count();
    if open > MOST_OPEN_SWITCHES {
        return Err(Limit::Regions);
    }
    let mode = |bits: usize| {
        let mut free = (0..open).map(|bit| bits >> bit & 1 == 1);
        Mode(chosen.iter().map(|value| value.or_else(|| free.next()) == Some(true)).collect())
    };
    Ok((0..1 << open).map(mode).collect())
}
