//! Branching on the Booleans that a question needs, with exact linear programs.

use std::ops::ControlFlow;

use guardline_model::symbolic::{Decisions, Forms, Partial, Question, Step, declared_bounds, explore};
use guardline_model::{Affine, BoolId, Logic, Model, RealDefinition, RealId, Role, Stage, Variable};
use guardline_solve::Budget;

use super::{Answer, Given, Unfinished, Witness};
use crate::cone::{Cone, loops, members};

pub(super) struct Exact<'a> {
    pub model: &'a Model,
    pub forms: &'a mut Forms,
    pub choices: Vec<(BoolId, bool)>,
    pub budget: &'a dyn Budget,
}

impl Exact<'_> {
    pub fn find(&mut self, question: &Logic, mut nodes: usize) -> Answer {
        let model = self.model;
        let real = |member: &Variable| if let Variable::Real(id) = member { Some(*id) } else { None };
        let looped: Vec<RealId> = loops(model).flatten().filter_map(real).collect();
        let decisions = Decisions { choices: self.choices.clone(), ..Decisions::default() };
        let start = (decisions, declared_bounds(model, &[Role::State, Role::Input, Role::Free]));
        let ask = |step: &mut Step| {
            let Some(left) = nodes.checked_sub(1) else { return Partial::Known(Some(None)) };
            nodes = left;
            let wanted = Partial::all([step.logic(question), step.allowed(&[])]);
            let solved = looped.iter().map(|id| step.real(*id).map(|form| (*id, form.affine.clone())));
            in_turn(wanted.then(|| Partial::collect(solved).map(Some)), step)
        };
        let mut answer = Ok(None);
        explore(model, self.forms, start, self.budget, ask, |region, solved| {
            answer = solved
                .map(|solved| Some(Witness::new(model, region, solved)))
                .ok_or(Unfinished::TooManyCases);
            ControlFlow::Break(())
        })?;
        answer
    }

    /// Loops that the question does not read would only multiply the cases of its refutation.
    pub fn is_refuted_nearby(&mut self, question: &Logic, nodes: usize) -> bool {
        let cone = Cone::of_logic(self.model, question);
        if loops(self.model).all(|members| cone.contains(members[0])) {
            return false;
        }
        let (model, choices) = (&cone.slice(self.model), self.choices.clone());
        matches!(
            Exact { model, forms: self.forms, choices, budget: self.budget }.find(question, nodes),
            Ok(None)
        )
    }

    /// Whether this part of a model gives the Boolean its meaning.
    pub fn decides(&self, id: BoolId) -> bool {
        self.model[id].role != Role::Auxiliary
            || self.model.order.iter().any(|stage| members(stage).contains(&Variable::Bool(id)))
    }
}

/// Keeps one question. A threshold that tests the guesses made for a loop comes before any further guess, or
/// else every combination of guesses would be listed before one was tested.
pub(crate) fn in_turn<T>(value: Partial<T>, step: &Step) -> Partial<T> {
    let Partial::Open(mut questions) = value else { return value };
    if let Partial::Open(tests) = step.loops_solved()
        && let Some(test) = tests.into_iter().find(|test| matches!(test, Question::Threshold(_)))
    {
        questions[0] = test;
    }
    questions.truncate(1);
    Partial::Open(questions)
}

/// The model with each given real defined as a constant, so that its thresholds need no linear program, and
/// the given Booleans.
pub(super) fn pinned(model: &Model, given: Given) -> (Model, Vec<(BoolId, bool)>) {
    let (mut model, mut choices) = (model.clone(), Vec::new());
    for &variable in given.variables {
        match variable {
            Variable::Bool(id) => choices.push((id, given.values[id])),
            Variable::Real(id) => {
                let real = &mut model.reals[id.0];
                real.role = Role::Auxiliary;
                real.definition = Some(RealDefinition::Linear(Affine::constant(given.values[id].clone())));
                model.order.insert(0, Stage::Single(variable));
            }
        }
    }
    (model, choices)
}
