//! Definitions that read each other. The Booleans are guessed, which leaves a linear system for the reals.

use super::{Partial, Step};
use crate::{Affine, Rational, RealId, Variable};

impl Step<'_> {
    /// Gives the real members their values, and tells whether all members then agree with their definitions.
    pub(super) fn solve_loop(&mut self, members: &[Variable]) -> Partial<bool> {
        let (mut reals, mut bools) = (Vec::new(), Vec::new());
        for member in members {
            match member {
                Variable::Real(id) => reals.push(*id),
                Variable::Bool(id) => bools.push(*id),
            }
        }
        // Each real member still stands for itself, so its definition is an equation in the members.
        let equations = Partial::collect(
            reals.iter().map(|id| self.defined_real(*id).map(|form| Affine::variable(*id) - &form.affine)),
        );
        let mut agreements = Vec::new();
        match equations {
            Partial::Open(questions) => {
                reals.iter().for_each(|id| self.reals[id.0] = Partial::Open(questions.clone()));
                agreements.push(Partial::Open(questions));
            }
            Partial::Known(equations) => {
                let (values, residuals) = eliminate(equations, &reals);
                for (id, value) in values {
                    self.reals[id.0] = Partial::Known(self.forms.intern(value));
                }
                for residual in residuals {
                    let form = self.forms.intern(residual);
                    agreements.extend([self.sign(&form, false), !self.sign(&form, true)]);
                }
            }
        }
        for id in bools {
            agreements.push(self.bool(id).zip(self.defined_bool(id)).map(|(guess, value)| guess == value));
        }
        Partial::all(agreements)
    }
}

/// Gauss-Jordan elimination on `equation = 0`: the unknowns that are determined, in terms of the other
/// variables, and the expressions free of unknowns that must be zero for a solution to exist.
fn eliminate(equations: Vec<Affine>, unknowns: &[RealId]) -> (Vec<(RealId, Affine)>, Vec<Affine>) {
    let mut values: Vec<(RealId, Affine)> = Vec::new();
    let mut residuals = Vec::new();
    for equation in equations {
        let equation =
            equation.substitute(|id| values.iter().find(|(known, _)| *known == id).map(|(_, v)| v));
        let Some((pivot, coefficient)) = equation.terms().iter().find(|(id, _)| unknowns.contains(id)) else {
            residuals.push(equation);
            continue;
        };
        let value = Affine::variable(*pivot) - &equation.scaled(&(Rational::ONE / coefficient));
        for (_, earlier) in &mut values {
            *earlier = earlier.substitute(|id| (id == *pivot).then_some(&value));
        }
        values.push((*pivot, value));
    }
    (values, residuals)
}
