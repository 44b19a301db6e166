//! One step of a model, evaluated exactly for a whole set of points at once.
//!
//! Given the [`Decisions`] taken so far, each real is either a known affine [`Form`] of the *base variables*
//! (states, inputs, free auxiliaries, varied parameters and `STEP`) or waits on some [`Question`]s, and so is
//! each Boolean. Only questions whose answer can matter are asked. Branching on them finds the regions of
//! the piecewise affine form: [`explore`] does it with exact linear programs, and reach sets do it cell by cell.

mod choose;
mod decisions;
mod explore;
mod forms;
mod loops;

use std::sync::Arc;

pub use choose::choose_allowed;
pub use decisions::{Decisions, Partial, Question};
pub use explore::{Region, comparison, explore, halfspaces};
use forms::Place;
pub use forms::{Form, Forms, Threshold};

use crate::{
    Affine, BoolDefinition, BoolId, Comparison, Constraint, Logic, Model, RealDefinition, RealId, Role,
    Stage, Variable,
};

/// The values of a model's variables under some decisions.
pub struct Step<'a> {
    model: &'a Model,
    forms: &'a mut Forms,
    decisions: &'a Decisions,
    reals: Vec<Partial<Arc<Form>>>,
    bools: Vec<Partial<bool>>,
    loops_solved: Partial<bool>,
}

impl<'a> Step<'a> {
    /// `forms` must not have been used with another model.
    pub fn new(model: &'a Model, forms: &'a mut Forms, decisions: &'a Decisions) -> Self {
        let reals = model.real_ids().map(|id| Partial::Known(forms.variable(id))).collect();
        let bools = model.bool_ids().map(|id| decisions.choice(id)).collect();
        let mut step = Self { model, forms, decisions, reals, bools, loops_solved: Partial::Known(true) };
        for stage in &model.order {
            match stage {
                Stage::Single(Variable::Real(id)) => step.reals[id.0] = step.defined_real(*id),
                Stage::Single(Variable::Bool(id)) => step.bools[id.0] = step.defined_bool(*id),
                Stage::Loop(members) => {
                    let solved = step.solve_loop(members);
                    step.loops_solved = Partial::all([step.loops_solved.clone(), solved]);
                }
            }
        }
        step
    }

    /// The present value of a real. A member that its loop leaves undetermined stands for itself.
    pub fn real(&self, id: RealId) -> Partial<Arc<Form>> {
        self.reals[id.0].clone()
    }

    /// The present value of a Boolean.
    pub fn bool(&self, id: BoolId) -> Partial<bool> {
        self.bools[id.0].clone()
    }

    /// The value that a real's definition gives: for a state, its next value.
    pub fn defined_real(&mut self, id: RealId) -> Partial<Arc<Form>> {
        let (first, second) = (Place::Real(id, true), Place::Real(id, false));
        match &self.model[id].definition {
            None => self.real(id),
            Some(RealDefinition::Linear(value)) => self.form(value, first),
            Some(RealDefinition::Switch { condition, then, otherwise, .. }) => match self.logic(condition) {
                Partial::Known(true) => self.form(then, first),
                Partial::Known(false) => self.form(otherwise, second),
                Partial::Open(questions) => match (self.form(then, first), self.form(otherwise, second)) {
                    (Partial::Known(a), Partial::Known(b)) if a.id == b.id => Partial::Known(a),
                    _ => Partial::Open(questions),
                },
            },
        }
    }

    /// The value that a Boolean's definition gives: for a state, its next value.
    pub fn defined_bool(&mut self, id: BoolId) -> Partial<bool> {
        match &self.model[id].definition {
            None => self.bool(id),
            Some(BoolDefinition::Threshold { comparison, .. }) => self
                .form(&comparison.expression, Place::Bool(id))
                .and_then(|form| self.sign(&form, comparison.strict)),
            Some(BoolDefinition::Logic(logic)) => self.logic(logic),
        }
    }

    pub fn affine(&mut self, expression: &Affine) -> Partial<Arc<Form>> {
        self.form(expression, Place::Elsewhere)
    }

    pub fn comparison(&mut self, comparison: &Comparison) -> Partial<bool> {
        self.affine(&comparison.expression).and_then(|form| self.sign(&form, comparison.strict))
    }

    pub fn logic(&mut self, logic: &Logic) -> Partial<bool> {
        match logic {
            Logic::Constant(value) => Partial::Known(*value),
            Logic::Variable(id) => self.bool(*id),
            Logic::Compare(comparison) => self.comparison(comparison),
            Logic::Not(operand) => !self.logic(operand),
            Logic::And(operands) => Partial::all(operands.iter().map(|operand| self.logic(operand))),
            Logic::Or(operands) => Partial::any(operands.iter().map(|operand| self.logic(operand))),
            Logic::Iff(left, right) => self.logic(left).zip(self.logic(right)).map(|(a, b)| a == b),
        }
    }

    /// Whether the Booleans chosen for the members of loops are a solution, and the reals have one.
    pub fn loops_solved(&self) -> Partial<bool> {
        self.loops_solved.clone()
    }

    /// Whether the loops are solved and the MUST items and `inputs` met. Declared bounds are not looked at.
    pub fn allowed(&mut self, inputs: &[Constraint]) -> Partial<bool> {
        let solved = self.loops_solved();
        let constraints = self.model.musts.iter().chain(inputs).map(|item| self.logic(&item.condition));
        Partial::all(std::iter::once(solved).chain(constraints))
    }

    fn form(&mut self, expression: &Affine, place: Place) -> Partial<Arc<Form>> {
        let number = self.forms.number(expression, place);
        match self.forms.substitute((number, expression), &self.reals) {
            Some(form) => Partial::Known(form),
            None => Partial::waiting_on(expression.variables().map(|id| &self.reals[id.0])),
        }
    }

    /// Whether `form <= 0`, or `form < 0` where `strict`.
    fn sign(&mut self, form: &Arc<Form>, strict: bool) -> Partial<bool> {
        match form.affine.as_constant() {
            Some(value) => Partial::Known(value.is_zero() && !strict || *value < crate::Rational::ZERO),
            None => self.decisions.threshold(self.forms.threshold(form, strict)),
        }
    }
}

/// The declared bounds of the reals with these roles, as comparisons.
pub fn declared_bounds(model: &Model, roles: &[Role]) -> Vec<Comparison> {
    let mut rows = Vec::new();
    for id in model.real_ids().filter(|id| roles.contains(&model[*id].role)) {
        if let Some(bounds) = &model[id].bounds {
            rows.push(Comparison::at_most(Affine::constant(bounds.low.clone()), &Affine::variable(id)));
            rows.push(Comparison::at_most(Affine::variable(id), &Affine::constant(bounds.high.clone())));
        }
    }
    rows
}
