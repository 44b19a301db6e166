//! Solving algebraic loops along a simulation.

use guardline_model::symbolic::{Forms, choose_allowed};
use guardline_model::{Model, Role, Stage, Valuation, Variable};
use guardline_solve::{Budget, Stop};

pub struct Loops {
    /// The model, and then the model without its MUST items. A loop that only the second solves is not what
    /// blocks the run, and the simulator should name the item that does.
    attempts: Vec<(Model, Forms)>,
}

impl Loops {
    pub fn new(model: &Model) -> Self {
        if !model.order.iter().any(|stage| matches!(stage, Stage::Loop(_))) {
            return Self { attempts: Vec::new() };
        }
        let models = [model.clone(), Model { musts: Vec::new(), ..model.clone() }];
        Self { attempts: models.map(|model| (model, Forms::default())).into() }
    }

    /// Gives the members of each loop one of its solutions, if it has any.
    pub fn solve(&mut self, values: &mut Valuation, budget: &dyn Budget) -> Result<(), Stop> {
        for (model, forms) in &mut self.attempts {
            let is_given = |variable: Variable| matches!(model.role_of(variable), Role::Input | Role::Free);
            if choose_allowed(model, &[], values, is_given, (forms, budget))? {
                break;
            }
        }
        Ok(())
    }
}
