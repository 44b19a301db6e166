//! Boolean expressions over Boolean variables and comparisons.

use std::ops::Not;

use crate::{Affine, BoolId, Rational, Variable};

/// A condition. Inside a `SYSTEM`, only a MUST item holds a `Compare`, and then nothing else.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Logic {
    Constant(bool),
    Variable(BoolId),
    Compare(Comparison),
    Not(Box<Logic>),
    And(Vec<Logic>),
    Or(Vec<Logic>),
    Iff(Box<Logic>, Box<Logic>),
}

impl Logic {
    /// Calls `visit` for each mention of a variable.
    pub fn for_each_variable(&self, visit: &mut impl FnMut(Variable)) {
        match self {
            Logic::Constant(_) => {}
            Logic::Variable(id) => visit(Variable::Bool(*id)),
            Logic::Compare(comparison) => {
                comparison.expression.variables().map(Variable::Real).for_each(visit)
            }
            Logic::Not(operand) => operand.for_each_variable(visit),
            Logic::And(operands) | Logic::Or(operands) => {
                operands.iter().for_each(|operand| operand.for_each_variable(visit));
            }
            Logic::Iff(left, right) => {
                left.for_each_variable(visit);
                right.for_each_variable(visit);
            }
        }
    }
}

impl Not for Logic {
    type Output = Logic;

    fn not(self) -> Logic {
        match self {
            Logic::Constant(value) => Logic::Constant(!value),
            Logic::Not(operand) => *operand,
            other => Logic::Not(Box::new(other)),
        }
    }
}

/// `expression <= 0`, or `expression < 0` where `strict`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Comparison {
    pub expression: Affine,
    pub strict: bool,
}

impl Comparison {
    /// `left <= right`.
    pub fn at_most(left: Affine, right: &Affine) -> Self {
        Self { expression: left - right, strict: false }
    }

    /// Whether the comparison is true when its expression has this value.
    pub fn accepts(&self, value: &Rational) -> bool {
        if self.strict { *value < Rational::ZERO } else { *value <= Rational::ZERO }
    }
}

impl Not for Comparison {
    type Output = Comparison;

    fn not(self) -> Comparison {
        Comparison { expression: -self.expression, strict: !self.strict }
    }
}
