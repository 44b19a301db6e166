//! Free auxiliaries and loops: removes them from the pieces, provided that they leave one outcome.

use guardline_model::{Affine, Comparison, Model, Rational, RealId, Role, Variable};
use guardline_solve::{Budget, Stop};
use guardline_syntax::Diagnostic;

use super::piece::{Piece, Point, point_in};
use super::{MAX_REGIONS, too_many_regions};
use crate::FormError;
use crate::outcome::{results, title};
use crate::signal::place;

/// Disjoint pieces over the states and inputs alone, with the same union and the same outcomes.
pub(super) fn resolve(
    model: &Model,
    pieces: Vec<Piece>,
    budget: &dyn Budget,
) -> Result<Vec<Piece>, FormError> {
    let (mut projected, mut disjoint): (Vec<Piece>, Vec<Piece>) = (Vec::new(), Vec::new());
    for mut piece in pieces {
        project(model, &mut piece, budget)?;
        let mut parts = vec![piece.clone()];
        for earlier in &projected {
            let Some(overlap) = overlap(earlier, &piece, budget)? else { continue };
            require_agreement(model, &overlap, &piece, budget)?;
            for part in std::mem::take(&mut parts) {
                subtract(part, earlier, &mut parts, budget)?;
            }
        }
        projected.push(piece);
        disjoint.append(&mut parts);
        if disjoint.len() > MAX_REGIONS {
            return Err(too_many_regions(model).into());
        }
    }
    Ok(disjoint)
}

pub(super) fn project(model: &Model, piece: &mut Piece, budget: &dyn Budget) -> Result<(), FormError> {
    let is_hidden = |id: &RealId| !matches!(model[*id].role, Role::State | Role::Input);
    let hidden_term = |expression: &Affine| expression.terms().iter().find(|(id, _)| is_hidden(id)).cloned();
    let Some(point) = point_in(&piece.equations.rows, budget)? else { return Ok(()) };
    // The rows that an interior point touches are the piece's equalities, and each can determine one unknown.
    while let Some((id, value)) = piece.equations.rows.iter().find_map(|Comparison { expression, .. }| {
        let (id, coefficient) = hidden_term(expression).filter(|_| point.value(expression).is_zero())?;
        Some((id, Affine::variable(id) - &expression.scaled(&(Rational::ONE / coefficient))))
    }) {
        piece.equations.substitute(|other| (other == id).then_some(&value));
    }
    // Each unknown that is left can move by itself, so a result that mentions one is not unique.
    for (variable, result) in results(model).zip(piece.equations.results()) {
        if let Some((id, _)) = hidden_term(result) {
            let reason = format!("it depends on `{}`, which can take many values", model[id].name);
            return Err(ambiguity(model, variable, (piece, &point), &reason).into());
        }
    }
    piece.drop_redundant(budget)?;
    while let Some((id, _)) = piece.equations.rows.iter().find_map(|row| hidden_term(&row.expression)) {
        piece.equations.rows = eliminate(&piece.equations.rows, id);
        piece.drop_redundant(budget)?;
    }
    Ok(())
}

/// Fourier-Motzkin elimination.
fn eliminate(rows: &[Comparison], id: RealId) -> Vec<Comparison> {
    let mut result: Vec<_> =
        rows.iter().filter(|row| row.expression.coefficient(id).is_none()).cloned().collect();
    let bounding = rows.iter().filter_map(|row| Some((row, row.expression.coefficient(id)?)));
    let (upper, lower): (Vec<_>, Vec<_>) =
        bounding.partition(|(_, coefficient)| **coefficient > Rational::ZERO);
    for (above, a) in upper {
        result.extend(lower.iter().map(|(below, b)| Comparison {
            expression: above.expression.clone() - &below.expression.scaled(&(a / *b)),
            strict: above.strict || below.strict,
        }));
    }
    result
}

/// The part of `first` that is in `second`, if there is one.
fn overlap(first: &Piece, second: &Piece, budget: &dyn Budget) -> Result<Option<Piece>, Stop> {
    if first.mode.iter().any(|(id, value)| second.mode.get(id) == Some(&!value)) {
        return Ok(None);
    }
    let mut both = first.clone();
    both.mode.extend(&second.mode);
    both.equations.rows.extend_from_slice(&second.equations.rows);
    Ok(point_in(&both.equations.rows, budget)?.map(|_| both))
}

fn require_agreement(
    model: &Model,
    overlap: &Piece,
    other: &Piece,
    budget: &dyn Budget,
) -> Result<(), FormError> {
    let pairs = overlap.equations.results().zip(other.equations.results());
    for (variable, (ours, theirs)) in results(model).zip(pairs).filter(|(_, (a, b))| a != b) {
        for (low, high) in [(ours, theirs), (theirs, ours)] {
            let apart = !Comparison::at_most(high.clone(), low);
            if let Some(point) = point_in(&[&overlap.equations.rows[..], &[apart]].concat(), budget)? {
                let [low, high] = [low, high].map(|result| point.value(result).to_f64().value());
                return Err(ambiguity(
                    model,
                    variable,
                    (overlap, &point),
                    &format!("it can be {low} or {high}"),
                )
                .into());
            }
        }
    }
    Ok(())
}

/// Adds to `parts` disjoint pieces that make up what `piece` has outside `hole`.
fn subtract(mut piece: Piece, hole: &Piece, parts: &mut Vec<Piece>, budget: &dyn Budget) -> Result<(), Stop> {
    if overlap(&piece, hole, budget)?.is_none() {
        parts.push(piece);
        return Ok(());
    }
    for (&id, &value) in &hole.mode {
        if piece.mode.insert(id, !value).is_none() {
            parts.push(piece.clone());
        }
        piece.mode.insert(id, value);
    }
    for row in &hole.equations.rows {
        let mut outside = piece.clone();
        outside.equations.rows.push(!row.clone());
        if point_in(&outside.equations.rows, budget)?.is_some() {
            parts.push(outside);
            piece.equations.rows.push(row.clone());
        }
    }
    Ok(())
}

fn ambiguity(
    model: &Model,
    variable: Variable,
    (piece, point): (&Piece, &Point),
    reason: &str,
) -> Diagnostic {
    let given = model.variables_with(Role::State).chain(model.variables_with(Role::Input)).map(|given| {
        let value = match given {
            Variable::Real(id) => point.value(&Affine::variable(id)).to_f64().value(),
            Variable::Bool(id) => u8::from(piece.mode.get(&id) == Some(&true)).into(),
        };
        format!("{} = {value}", model.name_of(given))
    });
    let given = given.collect::<Vec<_>>().join(", ");
    let at = if given.is_empty() { given } else { format!("at {given} ") };
    let message = format!("{} is not unique: {at}{reason}", title(model, variable));
    Diagnostic::error(place(model, variable), message).with_hint(
        "a PWA form needs one outcome for each state and input; define the free auxiliary or make it an input, or break the loop",
    )
}
