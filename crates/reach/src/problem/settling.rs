//! The step from which `STEP` no longer changes any condition.

use guardline_model::{Affine, Logic, Rational, RealDefinition, RealId};

use crate::query::Query;
use crate::system::System;

/// A step such that each comparison with `STEP` has the same value there and ever after. There is one where
/// the system reads `STEP`, and only ever compares it with constants.
pub fn settling_step(system: &System, query: &Query) -> Option<usize> {
    let step = system.carried[system.step_slot()?];
    let casts = system.model().reals.iter().filter_map(|real| match &real.definition {
        Some(RealDefinition::Switch { condition, .. }) => Some(condition),
        _ => None,
    });
    let mut pending: Vec<&Logic> = query.conditions().chain(&system.slice.constraints).chain(casts).collect();
    let mut last = 0;
    while let Some(logic) = pending.pop() {
        match logic {
            Logic::Constant(_) | Logic::Variable(_) => {}
            Logic::Compare(comparison) => last = last.max(past_its_root(&comparison.expression, step)?),
            Logic::Not(operand) => pending.push(operand),
            Logic::And(operands) | Logic::Or(operands) => pending.extend(operands),
            Logic::Iff(left, right) => pending.extend([&**left, &**right]),
        }
    }
    Some(last)
}

fn past_its_root(expression: &Affine, step: RealId) -> Option<usize> {
    let Some(coefficient) = expression.coefficient(step) else { return Some(0) };
    let root = (-&expression.constant / coefficient).max(Rational::ZERO);
    usize::try_from(root.floor() + 1).ok().filter(|_| expression.terms().len() == 1)
}
