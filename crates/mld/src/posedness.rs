//! Well-posedness: whether each state and input has at most one next state and output.
//!
//! Two copies of the model share their states and inputs, and the search looks for a step where they disagree.

mod twin;

use guardline_model::{Logic, Model, Role, Valuation, Variable};
use guardline_solve::Budget;
use guardline_syntax::Diagnostic;

use crate::cone::{Cone, implicit, loops};
use crate::outcome::{Formula, contrast, formula, results, title};
use crate::search::{Effort, Search, Unfinished, less};
use crate::signal::place;
use crate::wording::{assignments, at};
use twin::Twin;

/// Two steps from the same state and input that differ in a next state or an output.
#[derive(Clone, Debug)]
pub struct Ambiguity {
    pub result: Variable,
    pub steps: [Valuation; 2],
}

/// `None` is a proof that the model is well posed within its declared bounds.
pub fn find_ambiguity(model: &Model, budget: &dyn Budget) -> Result<Option<Ambiguity>, Unfinished> {
    let open = implicit(model);
    if open.is_empty() {
        return Ok(None);
    }
    let twin = Twin::new(model, &open);
    let questions: Vec<(Variable, Logic)> =
        results(model).filter_map(|result| Some((result, disagreement(model, &twin, result)?))).collect();
    let mut search = Search::new(&twin.model, budget, Effort::Quick);
    let mut unfinished = None;
    for effort in [Effort::Quick, Effort::Thorough] {
        (search.effort, unfinished) = (effort, None);
        for (result, question) in &questions {
            match search.find(question) {
                Ok(Some(witness)) => {
                    let steps = twin.split(model, &witness.tidy(&twin.model));
                    return Ok(Some(Ambiguity { result: *result, steps }));
                }
                Ok(None) => {}
                Err(why) => unfinished = Some(why),
            }
        }
    }
    unfinished.map_or(Ok(None), Err)
}

/// The copies can swap places, so one direction is enough.
fn disagreement(model: &Model, twin: &Twin, result: Variable) -> Option<Logic> {
    match formula(model, result) {
        Formula::Real(value) => {
            Some(twin.affine(value)).filter(|copy| copy != value).map(|copy| less(value, &copy))
        }
        Formula::Bool(logic) => Some(twin.logic(logic))
            .filter(|copy| copy != logic)
            .map(|copy| Logic::And(vec![!logic.clone(), copy])),
    }
}

impl Ambiguity {
    /// A warning at the update or output, with the point and both outcomes.
    pub fn diagnostic(&self, model: &Model) -> Diagnostic {
        let given = model.variables_with(Role::State).chain(model.variables_with(Role::Input));
        let message = format!(
            "{} is not unique:{} it can be {}",
            title(model, self.result),
            at(model, given, &self.steps[0]),
            self.values(model).join(" or "),
        );
        Diagnostic::warning(place(model, self.result), message).with_hint(self.causes(model))
    }

    /// A warning for a run that took the first of the two steps.
    pub fn diagnostic_at_step(&self, model: &Model, step: usize) -> Diagnostic {
        let [taken, other] = self.values(model);
        let message = format!(
            "at step {step} {} is not unique: the run takes {taken}, and {other} is possible too",
            title(model, self.result)
        );
        Diagnostic::warning(place(model, self.result), message).with_hint(self.causes(model))
    }

    fn values(&self, model: &Model) -> [String; 2] {
        contrast(model, self.result, self.steps.each_ref()).expect("the steps differ in this result")
    }

    /// The free auxiliaries and the members of loops that the result reads and that differ.
    fn causes(&self, model: &Model) -> String {
        let mut operands = Vec::new();
        model.for_each_operand(self.result, &mut |operand| operands.push(operand));
        let cone = Cone::new(model, operands);
        let [first, second] = &self.steps;
        let differs = |variable: &Variable| match *variable {
            Variable::Real(id) => first[id] != second[id] && model[id].role != Role::Cast,
            Variable::Bool(id) => first[id] != second[id],
        };
        let chosen = model.variables_with(Role::Free).chain(loops(model).flatten().copied());
        let causes: Vec<Variable> =
            chosen.filter(|variable| cone.contains(*variable)).filter(differs).collect();
        let [first, second] = [first, second].map(|step| assignments(model, causes.iter().copied(), step));
        format!("the definitions allow both {first} and {second}")
    }
}
