//! Branch and bound on the MLD form, in floating point. What it finds is a proposal, never a proof.

use guardline_model::number::to_f64;
use guardline_model::{BoolId, Logic, Model, Role, Variable};
use guardline_solve::sparse::{Problem, Range, Status};
use guardline_solve::{Budget, Stop};

use super::program::Program;
use super::translate::{Translation, translate};
use crate::FormError;
use crate::search::Given;
use crate::signal::slot;

pub(crate) struct Feasibility(Translation);

pub(crate) enum Proposal {
    /// The value of each Boolean but the outputs.
    Booleans(Vec<(BoolId, bool)>),
    /// No step outside the epsilon gaps has what was asked for.
    Infeasible,
    Nothing,
}

impl Feasibility {
    /// `None` for a model that has no MLD form.
    pub fn new(model: &Model, budget: &dyn Budget) -> Result<Option<Self>, Stop> {
        match translate(model, budget) {
            Ok(translation) => Ok(Some(Self(translation))),
            Err(FormError::Refused(_)) => Ok(None),
            Err(FormError::Stopped(stop)) => Err(stop),
        }
    }

    pub fn propose(
        &self,
        model: &Model,
        given: Option<Given>,
        question: &Logic,
        budget: &dyn Budget,
    ) -> Proposal {
        let mut conditions = Vec::new();
        conjuncts(question, &mut conditions);
        let program = self.0.requiring(model, conditions, budget);
        let solution = problem(&program, &ranges(model, &program, given)).minimise(budget);
        let Some(point) = solution.point else {
            let covers_every_step = self.0.assumptions.is_empty();
            let is_infeasible = solution.status == Status::Infeasible && covers_every_step;
            return if is_infeasible { Proposal::Infeasible } else { Proposal::Nothing };
        };
        let ids = model.bool_ids().filter(|id| model[*id].role != Role::Output);
        Proposal::Booleans(ids.map(|id| (id, point[slot(model, Variable::Bool(id)).0] > 0.5)).collect())
    }
}

/// The parts of a conjunction that a MUST item could state. Leaving out the others only adds solutions.
fn conjuncts(question: &Logic, found: &mut Vec<Logic>) {
    match question {
        Logic::And(operands) => operands.iter().for_each(|operand| conjuncts(operand, found)),
        Logic::Compare(_) => found.push(question.clone()),
        _ if is_boolean(question) => found.push(question.clone()),
        _ => {}
    }
}

fn is_boolean(logic: &Logic) -> bool {
    match logic {
        Logic::Constant(_) | Logic::Variable(_) => true,
        Logic::Compare(_) => false,
        Logic::Not(operand) => is_boolean(operand),
        Logic::And(operands) | Logic::Or(operands) => operands.iter().all(is_boolean),
        Logic::Iff(left, right) => is_boolean(left) && is_boolean(right),
    }
}

fn ranges(model: &Model, program: &Program, given: Option<Given>) -> Vec<Range> {
    let limits =
        program.columns.iter().map(|c| c.limits.each_ref().map(|l| l.as_ref().map_or(f64::INFINITY, to_f64)));
    let mut ranges: Vec<Range> = limits.map(|[below, above]| [-below, above]).collect();
    if let Some(Given { variables, values }) = given {
        for &variable in variables {
            let value = match variable {
                Variable::Real(id) => to_f64(&values[id]),
                Variable::Bool(id) => values[id].into(),
            };
            ranges[slot(model, variable).0] = [value; 2];
        }
    }
    ranges
}

fn problem(program: &Program, ranges: &[Range]) -> Problem {
    let mut problem = Problem::default();
    for (column, range) in program.columns.iter().zip(ranges) {
        let add = if column.is_binary { Problem::add_integer_column } else { Problem::add_column };
        add(&mut problem, 0.0, *range);
    }
    for row in &program.rows {
        let terms = row.expression.terms().iter().map(|(id, coefficient)| (id.0, to_f64(coefficient)));
        problem.add_row(terms, [f64::NEG_INFINITY, -to_f64(&row.expression.constant)]);
    }
    problem
}
