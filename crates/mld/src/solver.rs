//! Values for the loops and the free auxiliaries of one step whose states and inputs are known.

use guardline_model::{Affine, Logic, Model, Role, Valuation, Variable};
use guardline_solve::{Budget, Stop};

use crate::Ambiguity;
use crate::cone::loops;
use crate::outcome::{Formula, contrast, formula, results};
use crate::search::{Effort, Given, Search, Unfinished, less};

const ANY: Logic = Logic::Constant(true);

pub struct StepSolver<'a> {
    search: Search<'a>,
    given: Vec<Variable>,
    /// Whether there is anything to solve for.
    has_unknowns: bool,
}

impl<'a> StepSolver<'a> {
    /// It solves for each loop, and for each free auxiliary that is not among `given`.
    pub fn new(model: &'a Model, given: &[Variable], budget: &'a dyn Budget) -> Self {
        let (known, open): (Vec<_>, Vec<_>) =
            model.variables_with(Role::Free).partition(|free| given.contains(free));
        let given =
            model.variables_with(Role::State).chain(model.variables_with(Role::Input)).chain(known).collect();
        let has_unknowns = !open.is_empty() || loops(model).next().is_some();
        Self { search: Search::new(model, budget, Effort::Endless), given, has_unknowns }
    }

    /// Fills in `values` so that the step is allowed, or proves that this cannot be done and returns false.
    pub fn solve(&mut self, values: &mut Valuation) -> Result<bool, Stop> {
        if !self.has_unknowns || complete(&mut self.search, &self.given, values)? {
            return Ok(true);
        }
        // The simulator names what blocks a run from these values. Where only MUST items stand in the way it
        // should name one of them, and it should never name the bounds of a value that nobody gave.
        let Search { model, budget, .. } = self.search;
        for id in model.reals_with(Role::Free).filter(|id| !self.given.contains(&Variable::Real(*id))) {
            values[id] = model[id].bounds.as_ref().map(|bounds| bounds.low.clone()).unwrap_or_default();
        }
        if !model.musts.is_empty() {
            let unconstrained = Model { musts: Vec::new(), ..model.clone() };
            complete(&mut Search::new(&unconstrained, budget, Effort::Endless), &self.given, values)?;
        }
        Ok(false)
    }

    /// Another solution of a step that [`Self::solve`] has solved, with another outcome.
    pub fn find_other(&mut self, values: &Valuation) -> Result<Option<Ambiguity>, Unfinished> {
        if !self.has_unknowns {
            return Ok(None);
        }
        let model = self.search.model;
        let changes = results(model).flat_map(|result| match formula(model, result) {
            Formula::Real(value) => {
                let found = Affine::constant(values.value(value));
                vec![less(value, &found), less(&found, value)]
            }
            Formula::Bool(logic) => {
                vec![if values.satisfies(logic) { !logic.clone() } else { logic.clone() }]
            }
        });
        self.search.effort = Effort::Quick;
        let other =
            self.search.find_at(Given { variables: &self.given, values }, &Logic::Or(changes.collect()));
        self.search.effort = Effort::Endless;
        Ok(other?.and_then(|witness| {
            let steps = [values.clone(), witness.tidy(model)];
            let result =
                results(model).find(|result| contrast(model, *result, steps.each_ref()).is_some())?;
            Some(Ambiguity { result, steps })
        }))
    }
}

fn complete(search: &mut Search, variables: &[Variable], values: &mut Valuation) -> Result<bool, Stop> {
    match search.find_at(Given { variables, values }, &ANY) {
        Ok(witness) => Ok(witness.map(|witness| *values = witness.tidy(search.model)).is_some()),
        Err(Unfinished::Stopped(stop)) => Err(stop),
        Err(Unfinished::TooManyCases) => Err(Stop::Timeout),
    }
}
