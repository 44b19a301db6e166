//! The meaning of a property, as conditions on one step of a run.

use std::collections::BTreeSet;

use guardline_model::{
    Affine, BoolDefinition, Check, Comparison, Horizon, Logic, Model, Property, Quantifier, Rational,
    RealDefinition, RealId, Role, Stage, Variable,
};

use crate::format::number;
use crate::{Flaw, Frame, Range, Set};

pub struct Claim<'a> {
    pub(crate) model: &'a Model,
    pub(crate) frame: &'a Frame,
    pub(crate) followed: BTreeSet<Variable>,
    pub(crate) clock: RealId,
    pub(crate) init: Logic,
    /// What is true of every state of every run.
    pub(crate) always: Logic,
    /// The property is broken at this step.
    pub(crate) bad: Logic,
    /// For `EVENTUALLY`: each state must have choices that make this true, or its run is blocked too soon.
    pub(crate) unblocked: Option<Logic>,
    pub(crate) before_horizon: Logic,
    /// The run takes a step. The second adds that it has not met the condition that the property is about.
    pub(crate) goes_on: [Logic; 2],
}

impl<'a> Claim<'a> {
    pub fn new(check: &'a Check, property: &Property, frame: &'a Frame) -> Result<Self, Flaw> {
        let model = &check.model;
        // A deeper set would have to be entered by an earlier state, which the checker does not keep.
        if frame.depth == 0 || (frame.depth > 1 && frame.sets.iter().any(|set| *set != Set::default())) {
            return Err(Flaw::Circular);
        }
        let clock = model.reals_with(Role::Step).next().ok_or(Flaw::Malformed)?;
        let before_horizon = match check.horizon {
            Horizon::Steps(last) => within(clock, None, Some(Rational::from(last) - Rational::ONE)),
            Horizon::Forever => Logic::Constant(true),
        };
        let constraints: Vec<&Logic> =
            model.musts.iter().chain(&check.inputs).map(|c| &c.condition).collect();
        let solved = Logic::And(loop_members(model).map(|member| agreement(model, member)).collect());
        let mut listed = frame.constraints.clone();
        listed.sort();
        listed.dedup();
        let known = listed.iter().map(|at| constraints.get(*at).map(|c| (*c).clone()).ok_or(Flaw::Malformed));
        // Leaving constraints out only adds runs.
        let allowed = Logic::And(known.chain([Ok(solved.clone())]).collect::<Result<_, _>>()?);
        let inside = bounds(model, &[Role::State]);

        let condition = property.condition.clone();
        let met = if property.quantifier == Quantifier::Always { !condition } else { condition };
        let reads_choices = reads_choices(model, &met);
        let judged = if reads_choices { allowed.clone() } else { Logic::Constant(true) };
        let (bad, unblocked) = if property.quantifier == Quantifier::Eventually {
            let ends = !Logic::And(vec![before_horizon.clone(), inside.clone()]);
            let all = [bounds(model, &[Role::Input, Role::Free]), solved];
            let all = Logic::And(all.into_iter().chain(constraints.into_iter().cloned()).collect());
            let unblocked = if reads_choices { all } else { Logic::Or(vec![all, met.clone()]) };
            (Logic::And(vec![ends, !met.clone(), judged]), Some(unblocked))
        } else {
            (Logic::And(vec![met.clone(), judged]), None)
        };
        let always =
            Logic::And(vec![bounds(model, &[Role::Varied]), within(clock, Some(Rational::ZERO), None)]);
        let first = within(clock, None, Some(Rational::ZERO));
        Ok(Self {
            model,
            frame,
            followed: frame.states.iter().map(|name| named(model, name)).collect::<Result<_, _>>()?,
            clock,
            init: Logic::And(vec![always.clone(), first, check.init.condition.clone(), inside.clone()]),
            always,
            bad,
            unblocked,
            before_horizon,
            goes_on: [
                Logic::And(vec![inside.clone(), allowed.clone()]),
                Logic::And(vec![!met, inside, allowed]),
            ],
        })
    }

    /// The condition that the state is in the set at this position.
    pub(crate) fn set(&self, at: usize) -> Result<Logic, Flaw> {
        let set = self.frame.sets.get(at).ok_or(Flaw::Malformed)?;
        let range = |id, [low, high]: &Range| {
            Ok(within(id, low.as_deref().map(number).transpose()?, high.as_deref().map(number).transpose()?))
        };
        let mut parts = vec![range(self.clock, &set.steps)?];
        for (name, on) in &set.bools.0 {
            let Variable::Bool(id) = named(self.model, name)? else { return Err(Flaw::Malformed) };
            parts.push(if *on { Logic::Variable(id) } else { !Logic::Variable(id) });
        }
        for (name, ends) in &set.reals.0 {
            let Variable::Real(id) = named(self.model, name)? else { return Err(Flaw::Malformed) };
            parts.push(range(id, ends)?);
        }
        Ok(Logic::And(parts))
    }
}

/// The states, then the varied parameters.
pub fn carried(model: &Model) -> impl Iterator<Item = Variable> {
    model.variables_with(Role::State).chain(model.variables_with(Role::Varied))
}

/// What a run chooses at each step: the inputs, the free auxiliaries, then the members of loops.
pub fn choices(model: &Model) -> impl Iterator<Item = Variable> {
    model.variables_with(Role::Input).chain(model.variables_with(Role::Free)).chain(loop_members(model))
}

/// Whether `condition` is judged only with choices that are allowed.
pub(crate) fn reads_choices(model: &Model, condition: &Logic) -> bool {
    let mut chosen = BTreeSet::new();
    chosen.extend(choices(model));
    for stage in &model.order {
        let (Stage::Single(variable), mut reads) = (stage, false) else { continue };
        model.for_each_operand(*variable, &mut |operand| reads |= chosen.contains(&operand));
        chosen.extend(reads.then_some(*variable));
    }
    let mut reads = false;
    condition.for_each_variable(&mut |variable| reads |= chosen.contains(&variable));
    reads
}

/// The reals with these roles are inside their declared bounds.
pub(crate) fn bounds(model: &Model, roles: &[Role]) -> Logic {
    let declared = |id: RealId| model[id].bounds.clone().filter(|_| roles.contains(&model[id].role));
    let ranges =
        model.real_ids().filter_map(|id| declared(id).map(|b| within(id, Some(b.low), Some(b.high))));
    Logic::And(ranges.collect())
}

fn within(id: RealId, low: Option<Rational>, high: Option<Rational>) -> Logic {
    let above = low.map(|low| Comparison::at_most(Affine::constant(low), &Affine::variable(id)));
    let below = high.map(|high| Comparison::at_most(Affine::variable(id), &Affine::constant(high)));
    Logic::And(above.into_iter().chain(below).map(Logic::Compare).collect())
}

fn named(model: &Model, name: &str) -> Result<Variable, Flaw> {
    carried(model).find(|variable| model.name_of(*variable) == name).ok_or(Flaw::Malformed)
}

fn loop_members(model: &Model) -> impl Iterator<Item = Variable> {
    let loops =
        model.order.iter().filter_map(|stage| if let Stage::Loop(all) = stage { Some(all) } else { None });
    loops.flatten().copied()
}

/// A member of a loop has the value that its definition gives.
fn agreement(model: &Model, member: Variable) -> Logic {
    match member {
        Variable::Real(id) => {
            let equals = |value: &Affine| {
                let excess = Comparison::at_most(Affine::variable(id), value);
                let shortfall = Comparison::at_most(value.clone(), &Affine::variable(id));
                Logic::And(vec![Logic::Compare(excess), Logic::Compare(shortfall)])
            };
            match &model[id].definition {
                None => Logic::Constant(true),
                Some(RealDefinition::Linear(value)) => equals(value),
                Some(RealDefinition::Switch { condition, then, otherwise, .. }) => Logic::Or(vec![
                    Logic::And(vec![condition.clone(), equals(then)]),
                    Logic::And(vec![!condition.clone(), equals(otherwise)]),
                ]),
            }
        }
        Variable::Bool(id) => {
            let value = match &model[id].definition {
                None => Logic::Variable(id),
                Some(BoolDefinition::Threshold { comparison, .. }) => Logic::Compare(comparison.clone()),
                Some(BoolDefinition::Logic(logic)) => logic.clone(),
            };
            Logic::Iff(Box::new(Logic::Variable(id)), Box::new(value))
        }
    }
}
