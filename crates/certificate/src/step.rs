//! The values of a model's variables at one step, as affine functions of the unknowns.

use std::rc::Rc;

use guardline_model::{
    Affine, BoolDefinition, Comparison, Logic, Model, Rational, RealDefinition, Stage, Variable,
};

use crate::Facts;

/// A value, or a comparison over the unknowns that it waits on.
pub(crate) type Partial<T> = Result<T, Rc<Comparison>>;

/// A Boolean is true where its value is positive.
#[derive(Clone)]
pub struct Step<'a> {
    model: &'a Model,
    /// The reals, then the Booleans.
    values: Vec<Partial<Rc<Affine>>>,
    /// The facts from here on are answers given during this step.
    first_fact: usize,
}

impl<'a> Step<'a> {
    /// Whatever is not `given` is open until [`Step::refresh`].
    pub(crate) fn new(model: &'a Model, given: Vec<(Variable, Rc<Affine>)>, first_fact: usize) -> Self {
        let open = Rc::new(Comparison { expression: Affine::default(), strict: false });
        let mut step =
            Self { model, values: vec![Err(open); model.reals.len() + model.bools.len()], first_fact };
        for (variable, value) in given {
            let at = step.position(variable);
            step.values[at] = Ok(value);
        }
        step
    }

    pub fn value(&self, variable: Variable) -> Partial<Rc<Affine>> {
        self.values[self.position(variable)].clone()
    }

    /// Works out each auxiliary and output that the facts now settle. Members of loops are given.
    pub(crate) fn refresh(&mut self, facts: &Facts) {
        for stage in &self.model.order {
            if let Stage::Single(variable) = *stage
                && self.value(variable).is_err()
            {
                let at = self.position(variable);
                self.values[at] = self.defined(variable, facts);
            }
        }
    }

    /// The value that a definition gives: for a state, its next value.
    pub(crate) fn defined(&self, variable: Variable, facts: &Facts) -> Partial<Rc<Affine>> {
        let truth = |value: bool| Affine::constant(Rational::from(u8::from(value)));
        Ok(Rc::new(match variable {
            Variable::Real(id) => match &self.model[id].definition {
                None => return self.value(variable),
                Some(RealDefinition::Linear(value)) => self.affine(value)?,
                Some(RealDefinition::Switch { condition, then, otherwise, .. }) => {
                    self.affine(if self.logic(condition, facts)? { then } else { otherwise })?
                }
            },
            Variable::Bool(id) => match &self.model[id].definition {
                None => return self.value(variable),
                Some(BoolDefinition::Threshold { comparison, .. }) => truth(self.compare(comparison, facts)?),
                Some(BoolDefinition::Logic(logic)) => truth(self.logic(logic, facts)?),
            },
        }))
    }

    pub(crate) fn logic(&self, logic: &Logic, facts: &Facts) -> Partial<bool> {
        match logic {
            Logic::Constant(value) => Ok(*value),
            Logic::Variable(id) => {
                let expression = -(*self.value(Variable::Bool(*id))?).clone();
                self.answer(Comparison { expression, strict: true }, facts)
            }
            Logic::Compare(comparison) => self.compare(comparison, facts),
            Logic::Not(operand) => Ok(!self.logic(operand, facts)?),
            Logic::And(operands) => self.any_is(false, operands, facts).map(|found| !found),
            Logic::Or(operands) => self.any_is(true, operands, facts),
            Logic::Iff(left, right) => Ok(self.logic(left, facts)? == self.logic(right, facts)?),
        }
    }

    /// One operand with this value decides it, whatever the others wait on.
    fn any_is(&self, value: bool, operands: &[Logic], facts: &Facts) -> Partial<bool> {
        let mut outcome = Ok(false);
        for operand in operands {
            match self.logic(operand, facts) {
                Ok(found) if found == value => return Ok(true),
                Ok(_) => {}
                Err(open) => outcome = outcome.and(Err(open)),
            }
        }
        outcome
    }

    fn affine(&self, expression: &Affine) -> Partial<Affine> {
        let mut sum = Affine::constant(expression.constant.clone());
        for (id, factor) in expression.terms() {
            sum.add_scaled(factor, &*self.value(Variable::Real(*id))?);
        }
        Ok(sum)
    }

    fn compare(&self, comparison: &Comparison, facts: &Facts) -> Partial<bool> {
        self.answer(Comparison { expression: self.affine(&comparison.expression)?, ..*comparison }, facts)
    }

    /// From the box, or from an answer given before.
    fn answer(&self, question: Comparison, facts: &Facts) -> Partial<bool> {
        let opposite = !question.clone();
        let is_given =
            |row: &Comparison| facts.list()[self.first_fact..].iter().any(|fact| fact.comparison == *row);
        if facts.excludes(&question) || is_given(&opposite) {
            Ok(false)
        } else if facts.excludes(&opposite) || is_given(&question) {
            Ok(true)
        } else {
            Err(Rc::new(question))
        }
    }

    fn position(&self, variable: Variable) -> usize {
        match variable {
            Variable::Real(id) => id.0,
            Variable::Bool(id) => self.model.reals.len() + id.0,
        }
    }
}
