//! A range in which none of the DA items summed into one update fires.
//!
//! Such a sum is either a list of cases, where a gap is a slip, or a list of switches that may all be off. A
//! *mode* is a value for each Boolean state and input. The items count as cases if one mode has both a gap and
//! items that fire.

use guardline_model::{Affine, BoolId, Logic, Model, RealDefinition, RealId, Role, Stage, Variable};
use guardline_syntax::Diagnostic;
use rustc_hash::FxHashMap;

use super::{Finding, Linter};
use crate::cone::Cone;
use crate::search::{Unfinished, Witness, literal};
use crate::signal::place;
use crate::wording::{assignments, at, list};

/// After this many modes with a gap, it is reported as a note, whatever they hold.
const MAX_MODES: usize = 32;

struct Sum {
    target: RealId,
    items: Vec<RealId>,
    /// The distinct conditions under which they fire.
    conditions: Vec<Logic>,
    /// Whether it is a next state that, in a gap, owes nothing to the present one.
    forgets: bool,
}

pub(super) fn check(linter: &mut Linter) {
    let model = linter.model;
    let mut reported: Vec<Vec<RealId>> = Vec::new();
    for sum in sums(model) {
        let is_repeat = reported.iter().any(|items| sum.items.iter().all(|item| items.contains(item)));
        if is_repeat && !sum.forgets {
            continue;
        }
        let subject = (model[sum.target].name.as_str(), place(model, Variable::Real(sum.target)));
        let finding = examine(linter, &sum);
        if linter.record("the DA items of a sum leave a gap", subject, finding) {
            reported.push(sum.items);
        }
    }
}

/// Updates and outputs are read through their LINEAR items, which are then sums of their own too.
fn sums(model: &Model) -> Vec<Sum> {
    let mut expanded: FxHashMap<RealId, Affine> = FxHashMap::default();
    let singles = model.order.iter().filter_map(|stage| match stage {
        Stage::Single(Variable::Real(id)) => Some(*id),
        _ => None,
    });
    let mut sums = Vec::new();
    for id in singles.chain(model.reals_with(Role::State)) {
        if let Some(RealDefinition::Linear(value)) = &model[id].definition {
            let value = value.substitute(|operand| expanded.get(&operand));
            sums.extend(Sum::new(model, id, &value));
            expanded.extend((model[id].role == Role::Auxiliary).then_some((id, value)));
        }
    }
    sums.sort_by_key(|sum| model[sum.target].role != Role::State);
    sums
}

impl Sum {
    fn new(model: &Model, target: RealId, value: &Affine) -> Option<Self> {
        let mut sum = Self {
            target,
            items: Vec::new(),
            conditions: Vec::new(),
            forgets: model[target].role == Role::State,
        };
        for id in value.variables() {
            let Some(condition) = firing(model, id) else {
                sum.forgets &= Cone::new(model, [Variable::Real(id)])
                    .sources(model)
                    .all(|source| model.role_of(source) != Role::State);
                continue;
            };
            sum.items.push(id);
            if !sum.conditions.contains(&condition) {
                sum.conditions.push(condition);
            }
        }
        (sum.conditions.len() > 1).then_some(sum)
    }
}

/// Where a DA item with a branch of 0 takes its other branch.
fn firing(model: &Model, id: RealId) -> Option<Logic> {
    let (Role::Auxiliary, Some(RealDefinition::Switch { condition, then, otherwise, .. })) =
        (model[id].role, &model[id].definition)
    else {
        return None;
    };
    let zero = Affine::default();
    if *otherwise == zero { Some(condition.clone()) } else { (*then == zero).then(|| !condition.clone()) }
}

fn examine(linter: &mut Linter, sum: &Sum) -> Finding {
    let model = linter.model;
    let mut gap: Vec<Logic> = sum.conditions.iter().map(|condition| !condition.clone()).collect();
    let cone = Cone::of_logic(model, &Logic::And(gap.clone()));
    let switches: Vec<BoolId> = model.bool_ids().filter(|id| cone.contains(Variable::Bool(*id))).collect();
    let switches: Vec<BoolId> =
        switches.into_iter().filter(|id| matches!(model[*id].role, Role::State | Role::Input)).collect();
    let has_ranges = cone.sources(model).count() > switches.len();
    let mut idle = None;
    for _ in 0..MAX_MODES {
        let found = linter.allowed.look_for(&Logic::And(gap.clone()))?;
        let Some(witness) = found.clone().filter(|_| has_ranges) else {
            return Ok(idle
                .or(found)
                .filter(|_| sum.forgets)
                .map(|witness| report(model, sum, &cone, witness, false)));
        };
        let mode = Logic::And(switches.iter().map(|&id| literal(id, witness.values[id])).collect());
        if has_cases(linter, sum, &mode)? {
            return Ok(Some(report(model, sum, &cone, witness, sum.forgets)));
        }
        gap.push(!mode);
        idle = idle.or(Some(witness));
    }
    Ok(idle.map(|witness| report(model, sum, &cone, witness, false)))
}

/// One item that adds to a state now and then is a switch, so there it takes two to make cases.
fn has_cases(linter: &mut Linter, sum: &Sum, mode: &Logic) -> Result<bool, Unfinished> {
    let mut needed = if sum.forgets { 1 } else { 2 };
    for condition in &sum.conditions {
        needed -= usize::from(
            linter.allowed.look_for(&Logic::And(vec![mode.clone(), condition.clone()]))?.is_some(),
        );
        if needed == 0 {
            return Ok(true);
        }
    }
    Ok(false)
}

fn report(model: &Model, sum: &Sum, cone: &Cone, witness: Witness, is_slip: bool) -> Diagnostic {
    let name = &model[sum.target].name;
    let items = list(sum.items.iter().map(|id| model[*id].name.as_str()));
    let (span, stretch) = (place(model, Variable::Real(sum.target)), whereabouts(model, cone, witness));
    let message = format!("none of {items} fires{stretch}");
    let hint = format!(
        "there they add 0 to `{name}`; if that is meant, add an item `{{IF ... THEN 0}}` for the case"
    );
    (if is_slip { Diagnostic::warning } else { Diagnostic::note })(span, message).with_hint(hint)
}

/// A range, where the conditions read a single real, and otherwise a point.
fn whereabouts(model: &Model, cone: &Cone, witness: Witness) -> String {
    let (reals, bools): (Vec<Variable>, Vec<Variable>) =
        cone.choices(model).partition(|source| matches!(source, Variable::Real(_)));
    if let [Variable::Real(id)] = reals[..]
        && let Some(range) = witness.range(model, id)
    {
        let mode = assignments(model, bools.into_iter(), &witness.values);
        return format!(" where {range}{}{mode}", if mode.is_empty() { "" } else { ", " });
    }
    at(model, cone.choices(model), &witness.tidy(model))
}
