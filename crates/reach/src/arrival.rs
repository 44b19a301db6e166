//! What the region that a state arrived through says about it, exactly.
//!
//! A saturated state sits right on a guardline, where rounding leaves the other side in doubt. The thresholds
//! of the step before often settle it for every cell at once, boxes included.

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use guardline_model::symbolic::{Step, declared_bounds, explore};
use guardline_model::{Affine, Comparison, Rational, RealId, Role};
use guardline_solve::{Budget, Stop};
use rustc_hash::FxHashMap;

use crate::linear::Guardline;
use crate::system::System;
use crate::tree::{Goal, Region};

pub struct Arrivals {
    /// A search for the first step in this goal may assume that the step before was not in it.
    avoided: Goal,
    /// By region, threshold and side.
    known: Mutex<FxHashMap<(usize, usize, bool), bool>>,
}

impl Arrivals {
    pub fn new(avoided: Goal) -> Self {
        Self { avoided, known: Mutex::default() }
    }

    /// Whether no step through `region`, followed by any input, gives `guardline` the value `side`.
    pub fn rule_out(
        &self,
        system: &System,
        region: &Region,
        guardline: &Guardline,
        side: bool,
        budget: &dyn Budget,
    ) -> Result<bool, Stop> {
        let key = (region.id, guardline.threshold.id, side);
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(answer) = known.get(&key) {
            return Ok(*answer);
        }
        let model = system.model();
        let mut rows = declared_bounds(model, &[Role::State, Role::Varied, Role::Input, Role::Free]);
        rows.extend(region.decisions.thresholds.iter().map(|(threshold, value)| threshold.side(*value)));
        rows.push(one_step_on(system, region, guardline, side));
        let outside =
            |step: &mut Step| self.avoided.evaluate(system, step).map(|inside| (!inside).then_some(()));
        let forms = &mut system.cache().forms;
        let possible = explore(model, forms, (region.decisions.clone(), rows), budget, outside, |_, ()| {
            ControlFlow::Break(())
        })?;
        known.insert(key, !possible);
        Ok(!possible)
    }
}

/// The condition on one step for the next to have some input on this side of the guardline.
fn one_step_on(system: &System, region: &Region, guardline: &Guardline, side: bool) -> Comparison {
    let Comparison { expression, strict } = guardline.side(side);
    let mut sum = Affine::constant(expression.constant.clone());
    for (RealId(slot), weight) in expression.terms() {
        if *slot < system.carried.len() {
            sum.add_scaled(weight, &region.forms[*slot].affine);
        } else {
            sum.constant += if *weight < Rational::ZERO { weight.clone() } else { -weight };
        }
    }
    Comparison { expression: sum, strict }
}
