//! Exact projection of a polyhedron, by Fourier-Motzkin elimination. Strict and weak rows stay distinct.

use dashu_ratio::RBig;
use guardline_solve::exact::{Halfspace, find_point};
use guardline_solve::{Budget, Stop};

/// Elimination can square the number of rows, so it gives up past this many.
const MOST_ROWS: usize = 2000;
/// Below this many rows it is cheaper to carry redundant ones than to look for them.
const FEW_ROWS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EliminationError {
    TooManyRows,
    Stopped(Stop),
}

impl From<Stop> for EliminationError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// The projection of a non-empty polyhedron onto its first `kept` coordinates, with no redundant row.
pub fn eliminate(
    mut rows: Vec<Halfspace>,
    kept: usize,
    budget: &dyn Budget,
) -> Result<Vec<Halfspace>, EliminationError> {
    for _ in kept..rows.first().map_or(0, |row| row.coefficients.len()) {
        let before = rows.len();
        rows = without_last_coordinate(rows)?;
        if rows.len() > FEW_ROWS && rows.len() >= before {
            rows = without_redundant(rows, budget)?;
        }
    }
    Ok(without_redundant(rows, budget)?)
}

/// Drops each row that the others imply.
pub fn without_redundant(mut rows: Vec<Halfspace>, budget: &dyn Budget) -> Result<Vec<Halfspace>, Stop> {
    for at in (0..rows.len()).rev() {
        complement(&mut rows[at]);
        if find_point(rows[at].coefficients.len(), &rows, budget)?.is_some() {
            complement(&mut rows[at]);
        } else {
            rows.remove(at);
        }
    }
    Ok(rows)
}

fn complement(row: &mut Halfspace) {
    row.coefficients.iter_mut().chain([&mut row.bound]).for_each(|value| *value = -std::mem::take(value));
    row.strict = !row.strict;
}

fn without_last_coordinate(rows: Vec<Halfspace>) -> Result<Vec<Halfspace>, EliminationError> {
    let (mut above, mut below, mut result) = (Vec::new(), Vec::new(), Vec::new());
    for mut row in rows {
        match row.coefficients.pop() {
            Some(last) if last > RBig::ZERO => above.push((RBig::ONE / last, row)),
            Some(last) if last < RBig::ZERO => below.push((RBig::NEG_ONE / last, row)),
            _ => result.push(row),
        }
    }
    if result.len() + above.len() * below.len() > MOST_ROWS {
        return Err(EliminationError::TooManyRows);
    }
    for (p, upper) in &above {
        for (q, lower) in &below {
            result.push(Halfspace {
                coefficients: upper
                    .coefficients
                    .iter()
                    .zip(&lower.coefficients)
                    .map(|(a, b)| p * a + q * b)
                    .collect(),
                bound: p * &upper.bound + q * &lower.bound,
                strict: upper.strict || lower.strict,
            });
        }
    }
    Ok(result)
}

#[cfg(test)]
mod tests {
    use guardline_solve::Unlimited;

    use super::*;

    fn row(coefficients: &[i32], bound: i32, strict: bool) -> Halfspace {
        Halfspace {
            coefficients: coefficients.iter().map(|a| RBig::from(*a)).collect(),
            bound: bound.into(),
            strict,
        }
    }

    #[test]
    fn a_strict_row_leaves_an_open_end() {
        // x + u < 3, x >= 0 and 1 <= u <= 2 leave 0 <= x < 2.
        let rows = vec![
            row(&[1, 1], 3, true),
            row(&[-1, 0], 0, false),
            row(&[0, -1], -1, false),
            row(&[0, 1], 2, false),
        ];
        let shadow = eliminate(rows, 1, &Unlimited).unwrap();
        let found: Vec<_> = shadow.iter().map(|r| (&r.bound / &r.coefficients[0], r.strict)).collect();
        assert_eq!(found, [(RBig::ZERO, false), (RBig::from(2), true)]);
    }
}
