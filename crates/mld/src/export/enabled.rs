//! The states that allow some input, as a condition with no quantifier.
//!
//! The verifier has its own way to the same set. The two stay apart, since an export is how another solver checks it.

use std::ops::ControlFlow;

use guardline_model::symbolic::{
    Decisions, Forms, Partial, Region, comparison, declared_bounds, explore, halfspaces,
};
use guardline_model::{Comparison, Logic, Model, RealId, Role};
use guardline_sets::{EliminationError, eliminate};
use guardline_solve::{Budget, Stop};

use super::Unrolling;

impl Unrolling<'_> {
    /// Where some choice solves the loops and meets its bounds, MUST and INPUTS. It reads no choice.
    /// `None` where that takes more than `most` cases.
    pub(super) fn enabled(&self, most: usize, budget: &dyn Budget) -> Result<Option<Logic>, Stop> {
        let model = &self.check.model;
        let (on_choices, on_state) = self.split_constraints();
        let mut regions = Vec::new();
        explore(
            model,
            &mut Forms::default(),
            (Decisions::default(), declared_bounds(model, &[Role::Input, Role::Free])),
            budget,
            |step| {
                let solved = step.loops_solved();
                let met = on_choices.iter().map(|logic| step.logic(logic));
                Partial::all(met.chain([solved])).map(|allowed| allowed.then_some(()))
            },
            |region, ()| {
                regions.push(region);
                if regions.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            },
        )?;
        let mut cases = Vec::new();
        for region in &regions {
            cases.push(shadow(model, region, budget)?);
        }
        let mut conditions: Vec<Logic> = on_state.into_iter().cloned().collect();
        // One case that asks nothing of the state settles it, however many others there are.
        if !cases.iter().flatten().any(Vec::is_empty) {
            let cases: Option<Vec<Logic>> = cases.into_iter().map(|case| case.map(Logic::And)).collect();
            let Some(cases) = cases.filter(|cases| cases.len() <= most) else { return Ok(None) };
            conditions.push(Logic::Or(cases));
        }
        Ok(Some(Logic::And(conditions)))
    }
}

/// What a state must meet for some choice to complete it to a point of `region`.
fn shadow(model: &Model, region: &Region, budget: &dyn Budget) -> Result<Option<Vec<Logic>>, Stop> {
    let is_given = |id: RealId| matches!(model[id].role, Role::State | Role::Varied | Role::Step);
    let (mut rows, on_choices): (Vec<Comparison>, Vec<Comparison>) =
        region.rows.iter().cloned().partition(|row| row.expression.variables().all(is_given));
    // The region is not empty, so rows on the choices alone can be met whatever the state is.
    if on_choices.iter().any(|row| row.expression.variables().any(is_given)) {
        let is_used = |id: &RealId| on_choices.iter().any(|row| row.expression.coefficient(*id).is_some());
        let (kept, chosen): (Vec<_>, Vec<_>) = model.real_ids().filter(is_used).partition(|id| is_given(*id));
        match eliminate(halfspaces(&on_choices, &[&kept[..], &chosen].concat()), kept.len(), budget) {
            Ok(projection) => rows.extend(projection.iter().map(|row| comparison(row, &kept))),
            Err(EliminationError::TooManyRows) => return Ok(None),
            Err(EliminationError::Stopped(stop)) => return Err(stop),
        }
    }
    let mode = region.decisions.choices.iter().filter(|(id, _)| model[*id].role == Role::State);
    let mode = mode.map(|&(id, value)| if value { Logic::Variable(id) } else { !Logic::Variable(id) });
    Ok(Some(mode.chain(rows.into_iter().map(Logic::Compare)).collect()))
}
