//! A model's expressions as SMT-LIB terms.

use guardline_model::number::format_exact;
use guardline_model::{
    Affine, BoolDefinition, Comparison, Logic, Model, Rational, RealDefinition, Role, Variable,
};

/// The terms of one step.
#[derive(Clone, Copy)]
pub(super) struct Terms<'a> {
    pub model: &'a Model,
    pub step: usize,
}

impl Terms<'_> {
    /// No reserved word has an `@`, and no declared name has a dot.
    pub fn name(self, variable: Variable) -> String {
        match (self.model.role_of(variable), variable) {
            (Role::Step, _) => format!("{}.0", self.step),
            (Role::Cast, Variable::Real(id)) => format!("cast.{}@{}", id.0, self.step),
            (Role::Varied, _) => format!("{}@run", self.model.name_of(variable)),
            _ => format!("{}@{}", self.model.name_of(variable), self.step),
        }
    }

    /// The value that a definition gives: for a state, its next value.
    pub fn value(self, variable: Variable) -> String {
        match variable {
            Variable::Real(id) => match &self.model[id].definition {
                None => self.name(variable),
                Some(RealDefinition::Linear(value)) => self.affine(value),
                Some(RealDefinition::Switch { condition, then, otherwise, .. }) => {
                    format!(
                        "(ite {} {} {})",
                        self.logic(condition),
                        self.affine(then),
                        self.affine(otherwise)
                    )
                }
            },
            Variable::Bool(id) => match &self.model[id].definition {
                None => self.name(variable),
                Some(BoolDefinition::Threshold { comparison, .. }) => self.comparison(comparison),
                Some(BoolDefinition::Logic(logic)) => self.logic(logic),
            },
        }
    }

    /// That an auxiliary or an output has the value that its definition gives.
    pub fn equation(self, variable: Variable) -> String {
        format!("(= {} {})", self.name(variable), self.value(variable))
    }

    pub fn logic(self, logic: &Logic) -> String {
        match logic {
            Logic::Constant(truth) => truth.to_string(),
            Logic::Variable(id) => self.name(Variable::Bool(*id)),
            Logic::Compare(comparison) => self.comparison(comparison),
            Logic::Not(operand) => match self.logic(operand).as_str() {
                "true" => "false".to_owned(),
                "false" => "true".to_owned(),
                term => format!("(not {term})"),
            },
            Logic::And(operands) => all(operands.iter().map(|operand| self.logic(operand))),
            Logic::Or(operands) => any(operands.iter().map(|operand| self.logic(operand))),
            Logic::Iff(left, right) => format!("(= {} {})", self.logic(left), self.logic(right)),
        }
    }

    /// The constant goes to the right, and `-x <= -1` reads `x >= 1`.
    pub fn comparison(self, Comparison { expression, strict }: &Comparison) -> String {
        let turned = expression.terms().first().is_some_and(|(_, first)| *first < Rational::ZERO);
        let mut left = if turned { -expression.clone() } else { expression.clone() };
        let right = -std::mem::take(&mut left.constant);
        let (relation, equal) = (if turned { ">" } else { "<" }, if *strict { "" } else { "=" });
        format!("({relation}{equal} {} {})", self.affine(&left), number(&right))
    }

    fn affine(self, expression: &Affine) -> String {
        let products = expression.terms().iter().map(|(id, coefficient)| {
            let name = self.name(Variable::Real(*id));
            if coefficient.is_one() { name } else { format!("(* {} {name})", number(coefficient)) }
        });
        apply("+", "0.0", products.chain([number(&expression.constant)]).collect())
    }
}

pub(super) fn sort(variable: Variable) -> &'static str {
    if matches!(variable, Variable::Real(_)) { "Real" } else { "Bool" }
}

pub(super) fn all(operands: impl IntoIterator<Item = String>) -> String {
    apply("and", "true", operands.into_iter().collect())
}

pub(super) fn any(operands: impl IntoIterator<Item = String>) -> String {
    apply("or", "false", operands.into_iter().collect())
}

/// The standard gives these operators at least two operands.
fn apply(operator: &str, neutral: &str, mut operands: Vec<String>) -> String {
    operands.retain(|operand| operand != neutral);
    match operands.len() {
        0 | 1 => operands.pop().unwrap_or_else(|| neutral.to_owned()),
        _ => format!("({operator} {})", operands.join(" ")),
    }
}

/// A literal has neither a sign nor an exponent.
fn number(value: &Rational) -> String {
    let is_negative = *value < Rational::ZERO;
    let size = if is_negative { -value } else { value.clone() };
    let signed = |text: String| if is_negative { format!("(- {text})") } else { text };
    if size.denominator().is_one() {
        return signed(format!("{}.0", size.numerator()));
    }
    let decimal = format_exact(&size);
    if decimal.contains(['e', '/']) {
        format!("(/ {} {})", signed(size.numerator().to_string()), size.denominator())
    } else {
        signed(decimal)
    }
}
