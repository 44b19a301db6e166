//! The pieces of one step on up to three axes, whole or cut down to a condition.

use std::sync::Arc;

use guardline_model::{Affine, Comparison, RealId};
use guardline_sets::{Polytope, Solid, Solver, projection};

use super::StepSets;
use crate::Mode;
use crate::cell::Cell;
use crate::linear::Linear;

/// A piece that gets less than this part of its values' size past a strict comparison only touches it.
const TOUCHING: f64 = 1e-10;

impl StepSets {
    /// The modes that are reached, in order.
    pub fn modes(&self) -> Vec<&Mode> {
        let mut modes = Vec::new();
        for cell in &self.cells {
            if let Err(at) = modes.binary_search(&&cell.mode) {
                modes.insert(at, &cell.mode);
            }
        }
        modes
    }

    /// The shadow of each piece whose mode is wanted, where it meets `rows`. They are worked out one by one.
    ///
    /// Axes and rows are of real states and varied parameters. An axis of anything else stays at zero, and no
    /// piece meets a row of anything else.
    pub fn shadows<'a>(
        &'a self,
        axes: &[RealId],
        is_wanted: impl Fn(&Mode) -> bool + 'a,
        rows: &[Comparison],
    ) -> impl Iterator<Item = (&'a Mode, Solid)> + 'a {
        let slots = [0, 1, 2].map(|axis| self.layout.slot(*axes.get(axis)?));
        let rows: Option<Vec<_>> =
            rows.iter().map(|row| Some((self.over_slots(&row.expression)?, row.strict))).collect();
        let mut solver = Solver::default();
        self.cells.iter().filter(move |cell| is_wanted(&cell.mode)).filter_map(move |cell| {
            let mut polytope = cell.polytope.clone();
            for (form, strict) in rows.as_ref()? {
                polytope = cut(&mut solver, cell, polytope, form, *strict)?;
            }
            let solid = shadow(&mut solver, cell, &polytope, slots);
            (!solid.corners.is_empty()).then_some((&cell.mode, solid))
        })
    }

    fn over_slots(&self, expression: &Affine) -> Option<Linear> {
        let mut form = Affine::constant(expression.constant.clone());
        for (id, coefficient) in expression.terms() {
            form.add_term(RealId(self.layout.slot(*id)?), coefficient.clone());
        }
        Some(Linear::new(form))
    }
}

fn cut(
    solver: &mut Solver,
    cell: &Cell,
    polytope: Arc<Polytope>,
    form: &Linear,
    strict: bool,
) -> Option<Arc<Polytope>> {
    let range = form.range(&cell.extent);
    if range.low > 0.0 || range.high < 0.0 {
        return (range.high < 0.0).then_some(polytope);
    }
    let mut row = vec![0.0; polytope.dimension()];
    let offset = cell.compose(form, &mut row);
    if strict && solver.range(&polytope, &row).low + offset.constant >= -TOUCHING * offset.magnitude - 1e-300
    {
        return None;
    }
    offset.cut(&polytope, &row).map(Arc::new)
}

fn shadow(solver: &mut Solver, cell: &Cell, polytope: &Arc<Polytope>, slots: [Option<usize>; 3]) -> Solid {
    let zero = vec![0.0; polytope.dimension()];
    let rows = slots.map(|slot| slot.map_or(&zero[..], |slot| cell.map(slot).0));
    let mut solid = match slots.iter().position(Option::is_none) {
        None => Solid::projection(solver, polytope, rows),
        Some(flat) => {
            let polygon = projection(solver, polytope, [rows[(flat + 1) % 3], rows[(flat + 2) % 3]]);
            let lift = |[a, b]: [f64; 2]| [0, 1, 2].map(|axis| [0.0, a, b][(axis + 3 - flat) % 3]);
            Solid { corners: polygon.into_iter().map(lift).collect(), faces: Vec::new() }
        }
    };
    let origin = slots.map(|slot| slot.map_or(0.0, |slot| cell.map(slot).1.constant));
    for corner in &mut solid.corners {
        *corner = [0, 1, 2].map(|axis| corner[axis] + origin[axis]);
    }
    solid
}
