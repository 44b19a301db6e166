//! Each property, and the search for a blocked run, as the question whether some run reaches a goal.

use guardline_model::{Check, Horizon, Logic, Property, Quantifier, Run, RunStep};

use crate::Limit;
use crate::problem::{Cone, Domain, Slice, escaped};
use crate::tree::Goal;

pub struct Query {
    pub aim: Aim,
    /// The last step that is looked at, if there is one.
    pub last: Option<usize>,
    /// What a run looks for before the last step, and at it if that differs.
    pub goal: Goal,
    pub last_goal: Option<Goal>,
}

/// The run that is looked for.
pub enum Aim {
    /// It meets the condition at some step.
    Meet(Condition),
    /// It ends, blocked or at the horizon, without having met the condition. Or it repeats without it.
    Miss(Condition),
    /// It can take no step, before the horizon.
    Block,
}

pub struct Condition {
    pub logic: Logic,
    /// Such a condition is judged only with inputs that are allowed.
    reads_inputs: bool,
}

impl Query {
    /// `enabled` is the condition that a state allows some input.
    pub fn of_property(
        check: &Check,
        domain: &Domain,
        property: &Property,
        enabled: impl FnOnce() -> Result<Logic, Limit>,
    ) -> Result<Self, Limit> {
        let model = &check.model;
        let reads_inputs = Cone::reads_choices(model, &property.condition);
        let logic = target(property);
        let (last, never) = (horizon(check), Logic::Constant(false));
        // Outside the state bounds the inputs may then leave their box, so such a state cannot be cleared.
        let beyond = if domain.inputs.rest_on_state_bounds { escaped(model) } else { never.clone() };
        if property.quantifier != Quantifier::Eventually {
            let mut goal = Goal::where_met(model, logic.clone());
            if reads_inputs {
                goal.regardless = beyond;
            }
            return Ok(Self {
                aim: Aim::Meet(Condition { logic, reads_inputs }),
                last,
                goal,
                last_goal: None,
            });
        }
        let (unmet, disabled) = (!logic.clone(), !enabled()?);
        let (goal, last_goal) = if reads_inputs {
            let regardless = Logic::Or(vec![disabled, beyond]);
            let with_inputs = Logic::And(vec![escaped(model), unmet.clone()]);
            (Goal { with_inputs, regardless: regardless.clone() }, Goal { with_inputs: unmet, regardless })
        } else {
            let regardless = Logic::And(vec![unmet.clone(), Logic::Or(vec![escaped(model), disabled])]);
            (Goal { with_inputs: never.clone(), regardless }, Goal { with_inputs: never, regardless: unmet })
        };
        Ok(Self { aim: Aim::Miss(Condition { logic, reads_inputs }), last, goal, last_goal: Some(last_goal) })
    }

    /// `None` where the horizon is 0, so that no step is ever asked for.
    pub fn of_blocking(check: &Check, enabled: Logic) -> Option<Self> {
        let last = horizon(check).map_or(Some(None), |last| last.checked_sub(1).map(Some))?;
        let regardless = Logic::Or(vec![escaped(&check.model), !enabled]);
        Some(Self { aim: Aim::Block, last, goal: Goal { regardless, ..Goal::NOTHING }, last_goal: None })
    }

    /// What the steps of a run must meet for it to be of further interest.
    pub fn step_condition(&self) -> Logic {
        match &self.aim {
            Aim::Miss(condition) => !condition.logic.clone(),
            Aim::Meet(_) | Aim::Block => Logic::Constant(true),
        }
    }

    /// What the steps of a run meet until it first reaches the goal.
    pub fn unreached(&self) -> Logic {
        match &self.aim {
            Aim::Meet(condition) | Aim::Miss(condition) => !condition.logic.clone(),
            Aim::Block => Logic::Constant(true),
        }
    }

    /// Whether the goal holds no more than the states looked for. Else each hit counts only once replayed.
    pub fn is_sharp(&self, domain: &Domain) -> bool {
        let reads_inputs =
            matches!(&self.aim, Aim::Meet(condition) | Aim::Miss(condition) if condition.reads_inputs);
        !(reads_inputs && domain.inputs.rest_on_state_bounds)
    }

    pub fn conditions(&self) -> impl Iterator<Item = &Logic> {
        std::iter::once(&self.goal)
            .chain(&self.last_goal)
            .flat_map(|goal| [&goal.with_inputs, &goal.regardless])
    }

    /// The least part of the system on which this can be answered with "no".
    pub fn slice(&self, check: &Check) -> Slice {
        Slice::reading(check, self.conditions())
    }

    /// Whether `run` is one that is looked for, by the simulator's values alone. Its last inputs must be
    /// refused only if that state allows none.
    pub fn accepts(&self, run: &Run) -> bool {
        let Some(end) = run.steps().last() else { return false };
        let at = run.steps().len() - 1;
        self.last.is_none_or(|last| at <= last)
            && match &self.aim {
                Aim::Meet(condition) => condition.is_met(end),
                Aim::Block => end.block().is_some(),
                Aim::Miss(condition) => {
                    condition.is_missed(run) && (Some(at) == self.last || end.block().is_some())
                }
            }
    }
}

impl Condition {
    pub fn is_missed(&self, run: &Run) -> bool {
        !run.steps().iter().any(|step| self.is_met(step))
    }

    fn is_met(&self, step: &RunStep) -> bool {
        (!self.reads_inputs || step.refusal.is_none()) && step.values.satisfies(&self.logic)
    }
}

/// The condition that a property is about reaching: the negation of its own for `ALWAYS`.
pub fn target(property: &Property) -> Logic {
    let condition = property.condition.clone();
    if property.quantifier == Quantifier::Always { !condition } else { condition }
}

pub fn horizon(check: &Check) -> Option<usize> {
    match check.horizon {
        Horizon::Steps(last) => Some(last),
        Horizon::Forever => None,
    }
}
