//! A convex set in the plane of two of its variables. It is exact until its corners are rounded.

use guardline_model::number::{from_f64, to_f64};
use guardline_model::symbolic::halfspaces;
use guardline_model::{Affine, Comparison, Rational, RealId};
use guardline_sets::eliminate;
use guardline_solve::Budget;
use guardline_solve::exact::{Halfspace, find_point};

use super::Refusal;

/// Stands for infinity. Corners past its square root are taken to be made by it.
const FAR: f64 = 1e40;
/// The axis that a set on a line lacks. No row mentions it.
const NO_AXIS: RealId = RealId(usize::MAX);

type Corner = [Rational; 2];

pub struct Shadow(Vec<Halfspace>);

impl Shadow {
    /// The variables that `held` has a value for are fixed there, and the rest are projected out. `None` if
    /// that leaves no point.
    pub fn new(
        rows: &[Comparison],
        axes: &[RealId],
        held: impl Fn(RealId) -> Option<Rational>,
        budget: &dyn Budget,
    ) -> Result<Option<Self>, Refusal> {
        budget.check()?;
        let mut columns = vec![axes[0], axes.get(1).copied().unwrap_or(NO_AXIS)];
        let mut sliced = Vec::new();
        for row in rows {
            let mut expression = Affine::constant(row.expression.constant.clone());
            for (id, factor) in row.expression.terms() {
                if let Some(value) = held(*id).filter(|_| !axes.contains(id)) {
                    expression.constant += factor * value;
                } else {
                    expression.add_term(*id, factor.clone());
                    columns.extend((!columns.contains(id)).then_some(*id));
                }
            }
            match expression.as_constant() {
                Some(value) if row.accepts(value) => {}
                Some(_) => return Ok(None),
                None => sliced.push(Comparison { expression, strict: row.strict }),
            }
        }
        let rows = halfspaces(&sliced, &columns);
        Ok(match find_point(columns.len(), &rows, budget)? {
            None => None,
            Some(_) if columns.len() == 2 => Some(Self(rows)),
            Some(_) => Some(Self(eliminate(rows, 2, budget)?)),
        })
    }

    /// The coordinates of its corners along one axis, leaving out those at infinity.
    pub fn coordinates(&self, axis: usize) -> impl Iterator<Item = f64> + use<> {
        let corners = self.corners([[-FAR, FAR]; 2]).into_iter();
        corners.map(move |corner| corner[axis]).filter(|value| value.abs() < FAR.sqrt())
    }

    /// The corners of its closure within a window, in order.
    pub fn corners(&self, window: [[f64; 2]; 2]) -> Vec<[f64; 2]> {
        let [[left, right], [bottom, top]] = window;
        let frame = [[left, bottom], [right, bottom], [right, top], [left, top]];
        let frame = frame.map(|corner| corner.map(|value| from_f64(value).unwrap_or_default())).to_vec();
        let corners = self.0.iter().fold(frame, |corners, row| clipped(&corners, row));
        let mut corners: Vec<[f64; 2]> = corners.iter().map(|corner| corner.each_ref().map(to_f64)).collect();
        corners.dedup();
        corners
    }
}

/// After Sutherland and Hodgman.
fn clipped(corners: &[Corner], row: &Halfspace) -> Vec<Corner> {
    let excess = |[x, y]: &Corner| &row.coefficients[0] * x + &row.coefficients[1] * y - &row.bound;
    let mut kept = Vec::new();
    for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let (before, after) = (excess(from), excess(to));
        kept.extend((before <= Rational::ZERO).then(|| from.clone()));
        if &before * &after < Rational::ZERO {
            let share = &before / (&before - after);
            kept.push([0, 1].map(|axis| &from[axis] + &share * (&to[axis] - &from[axis])));
        }
    }
    kept
}

/// The least and the greatest of the values, moved apart by `room` times their distance.
pub fn range_around(values: impl Iterator<Item = f64>, room: f64) -> [f64; 2] {
    let ends =
        values.map(|value| [value; 2]).reduce(|[low, high], [value, _]| [low.min(value), high.max(value)]);
    let [low, high] = ends.unwrap_or_default();
    let size = [high - low, low.abs() / 5.0].into_iter().find(|size| *size > 0.0).unwrap_or(2.0);
    [low - room * size, high + room * size]
}
