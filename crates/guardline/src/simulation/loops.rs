//! Solving algebraic loops, and free auxiliaries that are given no values, along a simulation.

use guardline_mld::{StepSolver, Unfinished};
use guardline_model::{Model, Valuation, Variable};
use guardline_solve::{Budget, Stop};
use guardline_syntax::Diagnostic;

pub struct Loops<'a> {
    model: &'a Model,
    solver: StepSolver<'a>,
    /// On the first step that has, or may have, a second outcome. Later steps are not examined.
    pub remark: Option<Diagnostic>,
}

impl<'a> Loops<'a> {
    /// `given` are the variables that the table of inputs has a column for.
    pub fn new(model: &'a Model, given: &[Variable], budget: &'a dyn Budget) -> Self {
        Self { model, solver: StepSolver::new(model, given, budget), remark: None }
    }

    /// Gives the unknowns of a step one of their solutions, if they have any.
    pub fn solve(&mut self, step: usize, values: &mut Valuation) -> Result<(), Stop> {
        if self.solver.solve(values)? && self.remark.is_none() {
            self.remark = match self.solver.find_other(values) {
                Ok(other) => other.map(|ambiguity| ambiguity.diagnostic_at_step(self.model, step)),
                Err(Unfinished::Stopped(stop)) => return Err(stop),
                Err(Unfinished::TooManyCases) => Some(Diagnostic::note(
                    self.model.span,
                    format!(
                        "from step {step} on, the run may be one of several: there are too many cases to tell"
                    ),
                )),
            };
        }
        Ok(())
    }
}
