//! Exact values for all the variables of a model at one step.

use std::ops::{Index, IndexMut};

use crate::{
    Affine, BoolDefinition, BoolId, Comparison, Logic, Model, Rational, RealDefinition, RealId, Stage,
    Variable,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Valuation {
    reals: Vec<Rational>,
    bools: Vec<bool>,
}

impl Valuation {
    /// Every real 0 and every Boolean false.
    pub fn zero(model: &Model) -> Self {
        Self { reals: vec![Rational::ZERO; model.reals.len()], bools: vec![false; model.bools.len()] }
    }

    pub fn value(&self, expression: &Affine) -> Rational {
        let terms = expression.terms().iter().filter(|(id, _)| !self[*id].is_zero());
        terms.fold(expression.constant.clone(), |sum, (id, coefficient)| sum + coefficient * &self[*id])
    }

    pub fn meets(&self, comparison: &Comparison) -> bool {
        comparison.accepts(&self.value(&comparison.expression))
    }

    pub fn satisfies(&self, logic: &Logic) -> bool {
        match logic {
            Logic::Constant(value) => *value,
            Logic::Variable(id) => self[*id],
            Logic::Compare(comparison) => self.meets(comparison),
            Logic::Not(operand) => !self.satisfies(operand),
            Logic::And(operands) => operands.iter().all(|operand| self.satisfies(operand)),
            Logic::Or(operands) => operands.iter().any(|operand| self.satisfies(operand)),
            Logic::Iff(left, right) => self.satisfies(left) == self.satisfies(right),
        }
    }

    /// The value that a real's definition gives: for a state, its next value.
    pub fn defined_real(&self, model: &Model, id: RealId) -> Rational {
        match &model[id].definition {
            None => self[id].clone(),
            Some(RealDefinition::Linear(value)) => self.value(value),
            Some(RealDefinition::Switch { condition, then, otherwise, .. }) => {
                self.value(if self.satisfies(condition) { then } else { otherwise })
            }
        }
    }

    /// The value that a Boolean's definition gives: for a state, its next value.
    pub fn defined_bool(&self, model: &Model, id: BoolId) -> bool {
        match &model[id].definition {
            None => self[id],
            Some(BoolDefinition::Threshold { comparison, .. }) => self.meets(comparison),
            Some(BoolDefinition::Logic(logic)) => self.satisfies(logic),
        }
    }

    /// Fills in the auxiliaries and outputs. The members of a loop keep the values they were given, and
    /// the first that disagrees with its definition is returned.
    pub fn complete(&mut self, model: &Model) -> Option<Variable> {
        let mut unsolved = None;
        for stage in &model.order {
            match stage {
                Stage::Single(Variable::Real(id)) => self[*id] = self.defined_real(model, *id),
                Stage::Single(Variable::Bool(id)) => self[*id] = self.defined_bool(model, *id),
                Stage::Loop(members) => {
                    unsolved = unsolved.or_else(|| members.iter().copied().find(|m| !self.agrees(model, *m)));
                }
            }
        }
        unsolved
    }

    fn agrees(&self, model: &Model, variable: Variable) -> bool {
        match variable {
            Variable::Real(id) => self[id] == self.defined_real(model, id),
            Variable::Bool(id) => self[id] == self.defined_bool(model, id),
        }
    }
}

impl Index<RealId> for Valuation {
    type Output = Rational;

    fn index(&self, id: RealId) -> &Rational {
        &self.reals[id.0]
    }
}

impl IndexMut<RealId> for Valuation {
    fn index_mut(&mut self, id: RealId) -> &mut Rational {
        &mut self.reals[id.0]
    }
}

impl Index<BoolId> for Valuation {
    type Output = bool;

    fn index(&self, id: BoolId) -> &bool {
        &self.bools[id.0]
    }
}

impl IndexMut<BoolId> for Valuation {
    fn index_mut(&mut self, id: BoolId) -> &mut bool {
        &mut self.bools[id.0]
    }
}
