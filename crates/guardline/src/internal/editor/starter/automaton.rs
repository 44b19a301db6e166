//! The lines of a first check for an automaton.

use guardline_model::automaton::{Automaton, Location};
use guardline_model::number::format_exact;
use guardline_model::symbolic::{Forms, choose_allowed};
use guardline_model::{Bounds, Constraint, Logic, Model, Rational, RealId, Role, Valuation};

use super::{HORIZON, line, middle, ranges};
use crate::Budget;
use crate::budget::EngineBudget;

/// Runs start in the first location, inside its invariant.
pub fn lines(automaton: &Automaton, budget: &dyn Budget) -> Option<String> {
    let (first, mut model) = (automaton.locations.first()?, automaton.model.clone());
    let states: Vec<RealId> = model.reals_with(Role::State).collect();
    let mut start = Valuation::zero(&model);
    for id in &states {
        model.reals[id.0].bounds = Some(room(first, *id));
        start[*id] = middle(&model, *id).low;
    }
    let is_inside = first.invariant.iter().all(|row| start.meets(row));
    let conditions = if is_inside || !move_inside(&automaton.model, first, &mut start, budget) {
        ranges(&model).collect::<Vec<_>>()
    } else {
        states.iter().map(|id| format!("{} == {}", model[*id].name, format_exact(&start[*id]))).collect()
    };
    let next = first.transitions.iter().find(|transition| transition.target != 0);
    let property = match (next, states.first()) {
        (Some(next), _) => format!("POSSIBLY reached: {};", automaton.locations[next.target].name),
        (None, Some(id)) => {
            let limit = start[*id].clone().max(Rational::ONE).ceil() * 10;
            format!("NEVER large: {} > {limit};", model[*id].name)
        }
        (None, None) => "ALWAYS trivial: TRUE;".to_owned(),
    };
    let init = line("INIT", std::iter::once(first.name.clone()).chain(conditions));
    Some(format!("{init}HORIZON {HORIZON};{property}"))
}

/// The range that the invariant gives a state by itself. An open end is put 2 from the other, or both around 1,
/// since a flow is less often undefined there than at 0.
fn room(location: &Location, id: RealId) -> Bounds {
    let ends = |upper: bool| {
        location.invariant.iter().filter_map(move |row| match row.expression.terms() {
            [(only, factor)] if *only == id && (*factor > Rational::ZERO) == upper => {
                Some(-&row.expression.constant / factor)
            }
            _ => None,
        })
    };
    let two = Rational::from(2);
    match (ends(false).max(), ends(true).min()) {
        (Some(low), Some(high)) => Bounds { high: high.max(low.clone()), low },
        (Some(low), None) => Bounds { high: &low + two, low },
        (None, Some(high)) => Bounds { low: &high - two, high },
        (None, None) => Bounds { low: Rational::ZERO, high: two },
    }
}

/// Looks for a point of the invariant, as one would for an allowed input. Returns whether it found one.
fn move_inside(model: &Model, location: &Location, start: &mut Valuation, budget: &dyn Budget) -> bool {
    let mut chosen = model.clone();
    chosen.reals.iter_mut().for_each(|real| real.role = Role::Input);
    let condition = Logic::And(location.invariant.iter().cloned().map(Logic::Compare).collect());
    let invariant = [Constraint { condition, span: location.span }];
    let found =
        choose_allowed(&chosen, &invariant, start, |_| false, (&mut Forms::default(), &EngineBudget(budget)));
    matches!(found, Ok(true))
}
