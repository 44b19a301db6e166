//! The states from which no step can be taken, as conditions on the state alone.

use std::collections::BTreeSet;

use guardline_model::symbolic::{Partial, Region, declared_bounds, halfspaces};
use guardline_model::{Check, Logic, Model, RealId, Role, Variable};
use guardline_sets::eliminate;
use guardline_solve::Budget;

use super::cone::constraints;
use super::{Cone, columns, comparisons, pieces};
use crate::Limit;

/// Some state is outside its declared bounds.
pub fn escaped(model: &Model) -> Logic {
    Logic::Or(declared_bounds(model, &[Role::State]).into_iter().map(|row| Logic::Compare(!row)).collect())
}

/// Some input meets its bounds, INPUTS and MUST, and lets the loops be solved.
pub fn enabled(check: &Check, budget: &dyn Budget) -> Result<Logic, Limit> {
    let mut conditions = Vec::new();
    for group in groups(check) {
        conditions.push(if group.choices.is_empty() {
            Logic::And(group.conditions.into_iter().cloned().collect())
        } else {
            group.solvable(&check.model, budget)?
        });
    }
    Ok(Logic::And(conditions))
}

/// Constraints that share inputs with each other and with no other group.
struct Group<'a> {
    choices: BTreeSet<Variable>,
    conditions: Vec<&'a Logic>,
    has_loops: bool,
}

fn groups(check: &Check) -> Vec<Group<'_>> {
    let model = &check.model;
    let mut groups = vec![Group {
        choices: Cone::of_loops(model).choices(model),
        conditions: Vec::new(),
        has_loops: true,
    }];
    for logic in constraints(check) {
        let mut joined = Group {
            choices: Cone::of(model, logic).choices(model),
            conditions: vec![logic],
            has_loops: false,
        };
        let (apart, linked) =
            groups.into_iter().partition(|group| group.choices.is_disjoint(&joined.choices));
        groups = apart;
        for group in linked {
            joined.choices.extend(group.choices);
            joined.conditions.extend(group.conditions);
            joined.has_loops |= group.has_loops;
        }
        groups.push(joined);
    }
    groups
}

impl Group<'_> {
    /// The states where some choice meets the whole group: each convex case, with the choices eliminated.
    fn solvable(&self, model: &Model, budget: &dyn Budget) -> Result<Logic, Limit> {
        let regions = pieces(model, declared_bounds(model, &[Role::Input, Role::Free]), budget, |step| {
            let solved = if self.has_loops { step.loops_solved() } else { Partial::Known(true) };
            Partial::all(self.conditions.iter().map(|logic| step.logic(logic)).chain([solved]))
        })?;
        let mut cases = Vec::new();
        for region in &regions {
            let case = shadow(model, region, budget)?;
            if case.is_empty() {
                return Ok(Logic::Constant(true));
            }
            cases.push(Logic::And(case));
        }
        Ok(Logic::Or(cases))
    }
}

/// The conditions on the state that say that `region` has a point above it.
fn shadow(model: &Model, region: &Region, budget: &dyn Budget) -> Result<Vec<Logic>, Limit> {
    let carried = |id: &RealId| matches!(model[*id].role, Role::State | Role::Varied | Role::Step);
    let kept: Vec<RealId> = columns(&[], &region.rows).into_iter().filter(carried).collect();
    let modes = region.decisions.choices.iter().filter(|(id, _)| model[*id].role == Role::State);
    let mut conditions: Vec<Logic> =
        modes.map(|(id, on)| if *on { Logic::Variable(*id) } else { !Logic::Variable(*id) }).collect();
    if !kept.is_empty() {
        let rows = eliminate(halfspaces(&region.rows, &columns(&kept, &region.rows)), kept.len(), budget)?;
        conditions.extend(comparisons(rows, &kept).into_iter().map(Logic::Compare));
    }
    Ok(conditions)
}
