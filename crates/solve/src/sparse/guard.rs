//! The one call into minilp, on a problem recast to avoid its known faults.
//!
//! It sees only columns that start at 0, since it mishandles free ones; rows and columns scaled by powers of
//! two; and a new problem each time, since re-solving after `fix_var` can report a false infeasibility.

use std::panic::{AssertUnwindSafe, catch_unwind};

use minilp::{ComparisonOp, Error, OptimizationDirection, Variable};

use super::{Problem, largest};

/// Rows or columns whose directions differ by an amount in this range can give minilp a pivot that it accepts
/// and then a basis that it finds singular, at which it panics. Below the range they are simply parallel.
const NEARLY_PARALLEL: std::ops::Range<f64> = 1e-13..1e-5;

/// After scaling, a coefficient outside this range is lost in minilp's fixed tolerance of 1e-8, or swamps it.
const SAFE_COEFFICIENTS: std::ops::Range<f64> = 1e-6..1e6;

/// The largest cost is scaled to about this, and each is then raised by a different amount of about
/// [`PERTURBATION`]. minilp has no iteration limit, and unequal costs remove the ties that its dual phase
/// could cycle on.
const LARGEST_COST: f64 = 65536.0;
const PERTURBATION: f64 = 1e-7;

/// What minilp claims.
pub(super) enum Claim {
    Optimal(Vec<f64>),
    Infeasible,
    Unbounded,
    /// It was not safe to ask, or it panicked all the same.
    Nothing,
}

/// Each of a column's parts is a variable of minilp and the factor that it enters with.
struct Recast {
    origin: f64,
    parts: Vec<(Variable, f64)>,
}

/// Whether two rows or two columns are so nearly parallel that minilp must not see the problem or its dual.
pub(super) fn is_degenerate(problem: &Problem) -> bool {
    // Unscaled, one row of large numbers would make all its columns look alike.
    let sizes: Vec<f64> = problem.rows.iter().map(|row| largest(&row.terms)).collect();
    let mut columns = problem.transposed();
    columns.iter_mut().flatten().for_each(|(row, a)| *a /= sizes[*row]);
    has_nearly_parallel(problem.rows.iter().map(|row| &row.terms[..]))
        || has_nearly_parallel(columns.iter().map(Vec::as_slice))
}

pub(super) fn ask(problem: &Problem) -> Claim {
    let mut inner = minilp::Problem::new(OptimizationDirection::Minimize);
    let (row_scales, column_scales) = scales(problem);
    let columns = add_columns(&mut inner, problem, &column_scales);
    for (row, scale) in problem.rows.iter().zip(row_scales) {
        let offset: f64 = row.terms.iter().map(|&(at, a)| a * columns[at].origin).sum();
        let terms = row.terms.iter().flat_map(|&(at, a)| {
            columns[at].parts.iter().map(move |&(part, factor)| (part, a * factor * scale))
        });
        let terms: Vec<_> = terms.collect();
        if !offset.is_finite() || terms.iter().any(|(_, a)| !SAFE_COEFFICIENTS.contains(&a.abs())) {
            return Claim::Nothing;
        }
        let [low, high] = row.range.map(|end| (end - offset) * scale);
        let sides = if low == high {
            &[(ComparisonOp::Eq, low)][..]
        } else {
            &[(ComparisonOp::Ge, low), (ComparisonOp::Le, high)]
        };
        for &(relation, end) in sides.iter().filter(|(_, end)| end.is_finite()) {
            inner.add_constraint(terms.iter().copied(), relation, end);
        }
    }
    // The last resort, and only where panics unwind: in wasm the guards above are all there is.
    match catch_unwind(AssertUnwindSafe(|| inner.solve())) {
        Ok(Ok(solution)) => {
            let value = |column: &Recast| {
                column.origin
                    + column.parts.iter().map(|&(part, factor)| factor * solution[part]).sum::<f64>()
            };
            let point: Vec<f64> = columns.iter().map(value).collect();
            if point.iter().all(|x| x.is_finite()) { Claim::Optimal(point) } else { Claim::Nothing }
        }
        Ok(Err(Error::Infeasible)) => Claim::Infeasible,
        Ok(Err(Error::Unbounded)) => Claim::Unbounded,
        Err(_) => Claim::Nothing,
    }
}

fn add_columns(inner: &mut minilp::Problem, problem: &Problem, scales: &[f64]) -> Vec<Recast> {
    let columns = || problem.columns.iter().zip(scales);
    let most = columns().fold(0.0, |most, (column, scale)| (column.cost * scale).abs().max(most));
    let cost_scale = LARGEST_COST * inverse_power_of_two(most);
    let recast = columns().enumerate().map(|(at, (column, &scale))| {
        let [low, high] = column.range;
        let (origin, signs) = match (low.is_finite(), high.is_finite()) {
            (true, _) => (low, &[1.0][..]),
            (false, true) => (high, &[-1.0][..]),
            (false, false) => (0.0, &[1.0, -1.0][..]),
        };
        let parts = signs.iter().map(|sign| {
            let cost = column.cost * sign * scale * cost_scale + PERTURBATION * irregular(at);
            (inner.add_var(cost, (0.0, (high - low) / scale)), sign * scale)
        });
        Recast { origin, parts: parts.collect() }
    });
    recast.collect()
}

/// Factors for the rows and then the columns that centre the sizes of their coefficients on 1.
fn scales(problem: &Problem) -> (Vec<f64>, Vec<f64>) {
    let widen = |(least, most): (f64, f64), a: f64| (least.min(a.abs()), most.max(a.abs()));
    let centre = |(least, most): (f64, f64)| inverse_power_of_two(least.sqrt() * most.sqrt());
    let mut extremes = vec![(f64::INFINITY, 0.0); problem.columns.len()];
    let rows = problem.rows.iter().map(|row| {
        let scale = centre(row.terms.iter().map(|term| term.1).fold((f64::INFINITY, 0.0), widen));
        row.terms.iter().for_each(|&(at, a)| extremes[at] = widen(extremes[at], a * scale));
        scale
    });
    (rows.collect(), extremes.into_iter().map(centre).collect())
}

/// Scaling by a power of two rounds nothing.
fn inverse_power_of_two(size: f64) -> f64 {
    const EXPONENT: u64 = 0x7ff << 52;
    if size.is_normal() { 1.0 / f64::from_bits(size.to_bits() & EXPONENT) } else { 1.0 }
}

/// Numbers between 1 and 2 with no simple relation among them.
fn irregular(index: usize) -> f64 {
    let mixed = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    f64::from_bits(1f64.to_bits() | (mixed ^ (mixed >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 12)
}

/// Nearly parallel vectors have nearly equal projections on any direction, so sorting brings them together.
fn has_nearly_parallel<'a>(vectors: impl Iterator<Item = &'a [(usize, f64)]>) -> bool {
    let projected = vectors.filter(|terms| !terms.is_empty()).map(|terms| {
        let scale = 1.0 / largest(terms);
        (terms.iter().map(|&(at, a)| a * scale * irregular(at)).sum::<f64>().abs(), terms, scale)
    });
    let mut projected: Vec<_> = projected.collect();
    projected.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Of many parallel vectors, one stands for all.
    projected
        .dedup_by(|a, b| a.0 == b.0 && a.1.len() == b.1.len() && distance((a.1, a.2), (b.1, b.2)) == 0.0);
    projected.iter().enumerate().any(|(at, &(key, terms, scale))| {
        let reach = key + 4.0 * NEARLY_PARALLEL.end * terms.len() as f64;
        let mut near = projected[at + 1..].iter().take_while(|other| other.0 <= reach);
        near.any(|&(_, other, other_scale)| {
            NEARLY_PARALLEL.contains(&distance((terms, scale), (other, other_scale)))
        })
    })
}

type Scaled<'a> = (&'a [(usize, f64)], f64);

/// The largest difference between entries, with the better choice of sign.
fn distance(first: Scaled, second: Scaled) -> f64 {
    let entry = |(terms, scale): Scaled, at: usize| {
        terms.binary_search_by_key(&at, |term| term.0).map_or(0.0, |found| terms[found].1 * scale)
    };
    let pairs = first.0.iter().chain(second.0).map(|&(at, _)| (entry(first, at), entry(second, at)));
    let (same, opposite) = pairs
        .fold((0.0, 0.0), |(same, opposite), (a, b)| ((a - b).abs().max(same), (a + b).abs().max(opposite)));
    f64::min(same, opposite)
}
