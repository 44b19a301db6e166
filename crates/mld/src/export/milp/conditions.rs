//! Conditions as rows. Only one direction is needed, so a weak comparison stays exact and has no gap.

use guardline_model::{Affine, Comparison, Logic, Rational, Variable};
use guardline_syntax::Diagnostic;

use super::part::Instance;
use super::program::Program;

impl Instance {
    /// Adds that `condition` holds where `binary` is 1.
    pub fn require(
        &mut self,
        program: &mut Program,
        binary: &Affine,
        condition: &Logic,
    ) -> Result<(), Diagnostic> {
        self.force(program, binary, condition, true)
    }

    fn force(
        &mut self,
        program: &mut Program,
        binary: &Affine,
        logic: &Logic,
        truth: bool,
    ) -> Result<(), Diagnostic> {
        match (logic, truth) {
            (Logic::Not(operand), _) => self.force(program, binary, operand, !truth),
            (Logic::And(operands), true) | (Logic::Or(operands), false) => {
                operands.iter().try_for_each(|operand| self.force(program, binary, operand, truth))
            }
            (Logic::And(operands) | Logic::Or(operands), _) => {
                self.one_of(program, binary, operands.iter().map(|operand| (operand, truth)))
            }
            (Logic::Iff(left, right), _) => [true, false].into_iter().try_for_each(|value| {
                self.one_of(program, binary, [(&**left, !value), (&**right, value == truth)])
            }),
            (Logic::Compare(comparison), _) => {
                let comparison = if truth { comparison.clone() } else { !comparison.clone() };
                let excess = self.excess(program, &comparison);
                program.imply(binary, excess)
            }
            (Logic::Constant(_) | Logic::Variable(_), _) => self.one_of(program, binary, [(logic, truth)]),
        }
    }

    fn one_of<'a>(
        &mut self,
        program: &mut Program,
        binary: &Affine,
        cases: impl IntoIterator<Item = (&'a Logic, bool)>,
    ) -> Result<(), Diagnostic> {
        let mut shortfall = binary.clone();
        for (logic, truth) in cases {
            shortfall = shortfall - &self.case(program, logic, truth)?;
        }
        program.add_row(shortfall);
        Ok(())
    }

    /// A binary that can be 1 exactly where `logic` has the value `truth`.
    fn case(&mut self, program: &mut Program, logic: &Logic, truth: bool) -> Result<Affine, Diagnostic> {
        let value = match logic {
            Logic::Not(operand) => return self.case(program, operand, !truth),
            Logic::Constant(value) => Affine::constant(u8::from(*value).into()),
            Logic::Variable(id) => self.values[&Variable::Bool(*id)].clone(),
            _ => {
                let key = (logic.clone(), truth);
                if !self.cases.contains_key(&key) {
                    let binary = program.add_case();
                    self.force(program, &binary, logic, truth)?;
                    self.cases.insert(key.clone(), binary);
                }
                return Ok(self.cases[&key].clone());
            }
        };
        Ok(if truth { value } else { Affine::constant(Rational::ONE) - &value })
    }

    /// An expression over the columns that is at most 0 where the comparison holds.
    fn excess(&self, program: &Program, comparison: &Comparison) -> Affine {
        let mut excess = comparison.expression.substitute(|id| self.values.get(&Variable::Real(id)));
        match excess.terms() {
            [] => Affine::constant(u8::from(!comparison.accepts(&excess.constant)).into()),
            // Whole numbers, such as `STEP`, need no epsilon that a solver's tolerance could swallow.
            [(column, factor)] if program.is_integer(*column) => {
                let size = if *factor > Rational::ZERO { factor.clone() } else { -factor };
                let mut unit = excess.scaled(&(Rational::ONE / size));
                let constant = &unit.constant;
                unit.constant =
                    Rational::from(if comparison.strict { constant.floor() + 1 } else { constant.ceil() });
                unit
            }
            _ => {
                if comparison.strict {
                    excess.constant += &program.epsilon;
                }
                excess
            }
        }
    }
}
