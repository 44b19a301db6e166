//! Conditions as unions of convex sets, one union for each location.

use std::cell::Cell;

use guardline_model::{Affine, Bounds, Comparison, Logic};

use crate::Unknown;
use crate::space::Space;

const MOST_PIECES: usize = 2000;
/// Each `<->` reads both its sides twice.
const MOST_VISITS: usize = 200_000;

pub type Conjunction = Vec<Comparison>;

/// Pieces whose union is where `logic` has the value `wanted` in a location. They may overlap or be empty.
pub fn pieces(logic: &Logic, wanted: bool, location: usize) -> Result<Vec<Conjunction>, Unknown> {
    expand(logic, wanted, location, &Cell::new(MOST_VISITS))
}

fn expand(
    logic: &Logic,
    wanted: bool,
    location: usize,
    visits: &Cell<usize>,
) -> Result<Vec<Conjunction>, Unknown> {
    visits.set(visits.get().checked_sub(1).ok_or_else(Unknown::cases)?);
    let truth = |value: bool| if value == wanted { vec![Vec::new()] } else { Vec::new() };
    let of = |operand: &Logic, wanted: bool| expand(operand, wanted, location, visits);
    let found = match logic {
        Logic::Constant(value) => truth(*value),
        Logic::Variable(id) => truth(id.0 == location),
        Logic::Compare(row) => vec![vec![if wanted { row.clone() } else { !row.clone() }]],
        Logic::Not(operand) => of(operand, !wanted)?,
        Logic::And(operands) | Logic::Or(operands) => {
            let needs_all = matches!(logic, Logic::And(_)) == wanted;
            let mut found = if needs_all { vec![Vec::new()] } else { Vec::new() };
            for operand in operands {
                if needs_all && !found.is_empty() {
                    found = both(&found, &of(operand, wanted)?)?;
                } else if !needs_all && !found.iter().any(Vec::is_empty) {
                    found.append(&mut of(operand, wanted)?);
                }
            }
            found
        }
        Logic::Iff(left, right) => {
            let mut found = both(&of(left, true)?, &of(right, wanted)?)?;
            found.append(&mut both(&of(left, false)?, &of(right, !wanted)?)?);
            found
        }
    };
    if found.len() > MOST_PIECES { Err(Unknown::cases()) } else { Ok(found) }
}

fn both(left: &[Conjunction], right: &[Conjunction]) -> Result<Vec<Conjunction>, Unknown> {
    if left.len() * right.len() > MOST_PIECES {
        return Err(Unknown::cases());
    }
    Ok(left.iter().flat_map(|a| right.iter().map(move |b| [&a[..], b].concat())).collect())
}

/// The row with each input at the end of its range that is best for it, or else worst.
pub fn without_inputs(row: &Comparison, space: &Space, inputs: &[Bounds], is_best: bool) -> Comparison {
    let mut expression = Affine::constant(row.expression.constant.clone());
    for (id, factor) in row.expression.terms() {
        match space.column(*id).checked_sub(space.dimension()) {
            None => expression.add_term(*id, factor.clone()),
            Some(input) => {
                let ends = [&inputs[input].low, &inputs[input].high].map(|end| factor * end);
                let [a, b] = ends;
                expression.constant += if is_best { a.min(b) } else { a.max(b) };
            }
        }
    }
    Comparison { expression, strict: row.strict }
}
