//! Linear programming in exact rationals, over free variables, with strict and weak rows kept distinct.
//!
//! Verdicts rest on these answers, so there is no tolerance anywhere.

mod frame;
mod tableau;

use dashu_ratio::RBig;

use crate::{Budget, Stop};
use frame::{Depth, Frame};

/// `coefficients . x <= bound`, or `<` where `strict`. Coefficients left off the end are zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Halfspace {
    pub coefficients: Vec<RBig>,
    pub bound: RBig,
    pub strict: bool,
}

impl Halfspace {
    pub fn contains(&self, point: &[RBig]) -> bool {
        let value = dot(&self.coefficients, point);
        if self.strict { value < self.bound } else { value <= self.bound }
    }

    /// The points that this one leaves out.
    pub fn complement(&self) -> Self {
        let coefficients = self.coefficients.iter().map(|c| -c).collect();
        Self { coefficients, bound: -&self.bound, strict: !self.strict }
    }
}

/// The least upper bound of a linear function on a set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Supremum {
    Empty,
    Unbounded,
    /// `point` gives `value` and lies in the closure of the set; where `attained`, in the set itself.
    Finite {
        value: RBig,
        attained: bool,
        point: Vec<RBig>,
    },
}

/// A point that meets every row, or `None` if there is none.
///
/// The point is in the relative interior: it touches only the rows that every point of the set touches.
/// Its distance from the others is about as large as can be, measured in each variable's own range.
pub fn find_point(
    dimension: usize,
    rows: &[Halfspace],
    budget: &dyn Budget,
) -> Result<Option<Vec<RBig>>, Stop> {
    let Some(frame) = Frame::new(dimension, rows) else { return Ok(None) };
    // Pivoting multiplies the length of numbers. A rounded copy is far cheaper, and suggests either a point
    // or a few rows that conflict. Both suggestions are checked exactly.
    if let Some(rounded) = frame.rounded() {
        match rounded.deepest(budget)? {
            Depth::Inside(point) if frame.has_room_at(&point) => return Ok(Some(frame.unscale(&point))),
            Depth::Empty(conflict) if interior(frame.keeping(&conflict), budget)?.is_none() => {
                return Ok(None);
            }
            _ => {}
        }
    }
    interior(frame, budget)
}

/// The supremum of `objective . x` over the rows. The objective's length is the dimension.
pub fn maximise(objective: &[RBig], rows: &[Halfspace], budget: &dyn Budget) -> Result<Supremum, Stop> {
    let dimension = objective.len();
    let Some(frame) = Frame::new(dimension, rows) else { return Ok(Supremum::Empty) };
    let is_empty = || -> Result<bool, Stop> {
        Ok(rows.iter().any(|row| row.strict) && find_point(dimension, rows, budget)?.is_none())
    };
    Ok(match frame.maximise_on_closure(objective, budget)? {
        Supremum::Finite { value, point, .. } if rows.iter().all(|row| row.contains(&point)) => {
            Supremum::Finite { value, attained: true, point }
        }
        Supremum::Empty => Supremum::Empty,
        _ if is_empty()? => Supremum::Empty,
        Supremum::Unbounded => Supremum::Unbounded,
        Supremum::Finite { value, point, .. } => {
            let below = Halfspace { coefficients: objective.to_vec(), bound: value.clone(), strict: true };
            let top = find_point(dimension, &[rows, &[below.complement()]].concat(), budget)?;
            Supremum::Finite { value, attained: top.is_some(), point: top.unwrap_or(point) }
        }
    })
}

/// Each round that finds no room proves one more row to be an equality on the whole set, so it ends.
fn interior(mut frame: Frame, budget: &dyn Budget) -> Result<Option<Vec<RBig>>, Stop> {
    loop {
        match frame.deepest(budget)? {
            Depth::Inside(point) => return Ok(Some(frame.unscale(&point))),
            Depth::Empty(_) => return Ok(None),
            Depth::Flat(touched) => match frame.flattened(&touched) {
                Some(flatter) => frame = flatter,
                None => return Ok(None),
            },
        }
    }
}

fn dot(left: &[RBig], right: &[RBig]) -> RBig {
    let terms = left.iter().zip(right).filter(|(a, b)| !a.is_zero() && !b.is_zero());
    terms.fold(RBig::ZERO, |sum, (a, b)| sum + a * b)
}
