//! Joins pieces with the same dynamics, two at a time, where their union is convex.

use guardline_model::{Affine, Comparison, Rational};
use guardline_solve::{Budget, Stop};
use rustc_hash::FxHashMap;

use super::piece::{Piece, implies, point_in};

/// The pieces must be disjoint and have no redundant rows, and so are those returned.
pub(super) fn merge(pieces: Vec<Piece>, budget: &dyn Budget) -> Result<Vec<Piece>, Stop> {
    let mut groups: Vec<Vec<Piece>> = Vec::new();
    let mut numbers: FxHashMap<Vec<Affine>, usize> = FxHashMap::default();
    for piece in pieces {
        let number = *numbers.entry(piece.equations.results().cloned().collect()).or_insert(groups.len());
        groups.resize_with(groups.len().max(number + 1), Vec::new);
        insert(&mut groups[number], piece, budget)?;
    }
    Ok(groups.concat())
}

/// The latest pieces are tried first: they are the nearest in the search that found them.
fn insert(group: &mut Vec<Piece>, mut piece: Piece, budget: &dyn Budget) -> Result<(), Stop> {
    budget.check()?;
    let mut at = group.len();
    while at > 0 {
        at -= 1;
        let other = &group[at];
        let union = if other.mode == piece.mode {
            join_rows(other, &piece, budget)?
        } else {
            join_modes(other, &piece)
        };
        if let Some(union) = union {
            group.remove(at);
            (piece, at) = (union, group.len());
        }
    }
    group.push(piece);
    Ok(())
}

/// The union of pieces that differ only in the value of one Boolean.
fn join_modes(first: &Piece, second: &Piece) -> Option<Piece> {
    let mut differences = first.mode.iter().filter(|(id, value)| second.mode.get(id) != Some(value));
    let (Some((id, _)), None) = (differences.next(), differences.next()) else { return None };
    let (ours, theirs) = (&first.equations.rows, &second.equations.rows);
    let same_rows = ours.len() == theirs.len()
        && ours.iter().all(|a| theirs.iter().any(|b| a.strict == b.strict && are_parallel(a, b, true)));
    (same_rows && first.mode.keys().eq(second.mode.keys())).then(|| {
        let mut union = first.clone();
        union.mode.remove(id);
        union
    })
}

/// The rows of each that hold on the other enclose both. They are the union if they add no point to it.
fn join_rows(first: &Piece, second: &Piece, budget: &dyn Budget) -> Result<Option<Piece>, Stop> {
    let (ours, theirs) = (&first.equations.rows, &second.equations.rows);
    if !ours.iter().any(|a| theirs.iter().any(|b| a.strict != b.strict && are_parallel(a, b, false))) {
        return Ok(None);
    }
    let (mut envelope, mut beyond) = (Vec::new(), [Vec::new(), Vec::new()]);
    for ((own, other), beyond) in [(ours, theirs), (theirs, ours)].into_iter().zip(&mut beyond) {
        for row in own {
            if other.contains(row) || implies(other, row, budget)? {
                envelope.push(row.clone());
            } else {
                beyond.push(!row.clone());
            }
        }
    }
    for outside in beyond[0].iter().flat_map(|a| beyond[1].iter().map(move |b| [a.clone(), b.clone()])) {
        if point_in(&[&envelope[..], &outside].concat(), budget)?.is_some() {
            return Ok(None);
        }
    }
    let mut union = first.clone();
    union.equations.rows = envelope;
    union.drop_redundant(budget)?;
    Ok(Some(union))
}

/// Whether two rows lie on one guardline, and face the same way or opposite ways as asked.
fn are_parallel(first: &Comparison, second: &Comparison, same_way: bool) -> bool {
    let (first, second) = (&first.expression, &second.expression);
    let (Some((_, a)), Some((_, b))) = (first.terms().first(), second.terms().first()) else { return false };
    ((*a > Rational::ZERO) == (*b > Rational::ZERO)) == same_way
        && first.variables().eq(second.variables())
        && first.scaled(b) == second.scaled(a)
}
