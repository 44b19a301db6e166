//! Is there a step in which a condition holds? The warnings, well-posedness and the solving of loops all ask this.
//!
//! A short exact search goes first, since it settles nearly every question in less time than one floating-point
//! program takes. Then branch and bound on the MLD form proposes the Booleans, and the exact search confirms
//! them. That form has epsilon gaps and is solved with tolerances, so only the exact search can prove "no".

mod allowance;
mod exact;
mod scope;
mod witness;

use guardline_model::symbolic::Forms;
use guardline_model::{Affine, BoolId, Comparison, Logic, Model, Rational, Valuation, Variable};
use guardline_solve::{Budget, Stop};
use rustc_hash::FxHashMap;

use crate::cone::Cone;
use crate::mld::{Feasibility, Proposal};
pub(crate) use allowance::Allowance;
pub(crate) use exact::in_turn;
use exact::{Exact, pinned};
use scope::{Groups, within};
pub(crate) use witness::Witness;
use witness::copy;

/// How many nodes the exact search may visit before branch and bound is tried.
const QUICK_NODES: usize = 1_000;
/// In place of [`QUICK_NODES`] once those have proved too few, since one model's questions tend to be alike.
const HASTY_NODES: usize = 64;
/// How many it may visit afterwards.
const THOROUGH_NODES: usize = 100_000;
/// How often branch and bound may ask its budget, which is about once for each node.
const MILP_CHECKS: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    Quick,
    Thorough,
    /// Until the budget ends.
    Endless,
}

/// Why a question has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unfinished {
    Stopped(Stop),
    TooManyCases,
}

impl From<Stop> for Unfinished {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

pub(crate) type Answer = Result<Option<Witness>, Unfinished>;

/// Searches the steps that start within the declared bounds, solve the loops and meet the MUST items.
pub(crate) struct Search<'a> {
    pub model: &'a Model,
    pub budget: &'a dyn Budget,
    pub effort: Effort,
    first_nodes: usize,
    /// Shared by all parts of the model, which number their variables alike.
    forms: Forms,
    groups: Groups,
    /// An allowed step, once found. It gives a witness the values that its question does not bear on.
    backdrop: Option<Valuation>,
    answers: FxHashMap<Logic, Option<Witness>>,
    /// Built when first needed. The inner `None` is for a model that has no MLD form.
    feasibility: Option<Option<Feasibility>>,
}

/// The values of some states, inputs and free auxiliaries. Their bounds are not looked at.
#[derive(Clone, Copy)]
pub(crate) struct Given<'a> {
    pub variables: &'a [Variable],
    pub values: &'a Valuation,
}

impl<'a> Search<'a> {
    pub fn new(model: &'a Model, budget: &'a dyn Budget, effort: Effort) -> Self {
        Self {
            model,
            budget,
            effort,
            first_nodes: QUICK_NODES,
            forms: Forms::default(),
            groups: Groups::new(model),
            backdrop: None,
            answers: FxHashMap::default(),
            feasibility: None,
        }
    }

    /// A step in which `question` holds. `None` is a proof that there is none.
    pub fn find(&mut self, question: &Logic) -> Answer {
        self.remembered(question, true)
    }

    /// As [`Self::find`], for a caller that says nothing on `None`: there the MLD form's word is enough.
    pub fn look_for(&mut self, question: &Logic) -> Answer {
        self.remembered(question, false)
    }

    /// As [`Self::find`], among the steps that have the given values.
    pub fn find_at(&mut self, given: Given, question: &Logic) -> Answer {
        let (model, choices) = pinned(self.model, given);
        let mut exact = Exact { model: &model, forms: &mut Forms::default(), choices, budget: self.budget };
        self.escalate(&mut exact, Some(given), question, true)
    }

    fn remembered(&mut self, question: &Logic, needs_proof: bool) -> Answer {
        if let Some(answer) = self.answers.get(question) {
            return Ok(answer.clone());
        }
        self.budget.check()?;
        let scope = self.groups.scope(self.model, question);
        let answer = self.find_within(&scope, question, needs_proof).and_then(|found| {
            let Some(witness) = found else { return Ok(None) };
            let model = self.model;
            Ok(self.backdrop()?.map(|backdrop| witness.set_against(backdrop, &scope, model)))
        });
        // Quick effort never takes the MLD form's word, so whatever is kept is exact.
        if let Ok(found) = &answer
            && (found.is_some() || needs_proof || self.effort == Effort::Quick)
        {
            self.answers.insert(question.clone(), found.clone());
        }
        answer
    }

    /// A step of the part of the model that is in scope.
    fn find_within(&mut self, scope: &Cone, question: &Logic, needs_proof: bool) -> Answer {
        let (model, mut forms) = (within(self.model, scope), std::mem::take(&mut self.forms));
        let mut exact = Exact { model: &model, forms: &mut forms, choices: Vec::new(), budget: self.budget };
        let answer = if exact.is_refuted_nearby(question, self.first_nodes) {
            Ok(None)
        } else {
            self.escalate(&mut exact, None, question, needs_proof)
        };
        self.forms = forms;
        answer
    }

    fn backdrop(&mut self) -> Result<Option<&Valuation>, Unfinished> {
        if self.backdrop.is_none() {
            let mut values = Valuation::zero(self.model);
            for (id, real) in self.model.real_ids().zip(&self.model.reals) {
                if let Some(bounds) = &real.bounds {
                    values[id] = Rational::ZERO.clamp(bounds.low.clone(), bounds.high.clone());
                }
            }
            for group in self.groups.all().to_vec() {
                let Some(witness) = self.find_within(&group, &Logic::Constant(true), true)? else {
                    return Ok(None);
                };
                copy(group.iter(), &witness.tidy(&within(self.model, &group)), &mut values);
            }
            self.backdrop = Some(values);
        }
        Ok(self.backdrop.as_ref())
    }

    fn escalate(
        &mut self,
        exact: &mut Exact,
        given: Option<Given>,
        question: &Logic,
        needs_proof: bool,
    ) -> Answer {
        match exact.find(question, self.first_nodes) {
            Err(Unfinished::TooManyCases) => self.first_nodes = HASTY_NODES,
            answer => return answer,
        }
        if self.effort == Effort::Quick {
            return Err(Unfinished::TooManyCases);
        }
        match self.propose(given, question)? {
            Proposal::Booleans(values) => {
                let literals = values
                    .into_iter()
                    .filter(|(id, _)| exact.decides(*id))
                    .map(|(id, value)| literal(id, value));
                let narrowed = Logic::And(literals.chain([question.clone()]).collect());
                if let Ok(Some(witness)) = exact.find(&narrowed, THOROUGH_NODES) {
                    return Ok(Some(witness));
                }
            }
            Proposal::Infeasible if !needs_proof => return Ok(None),
            Proposal::Infeasible | Proposal::Nothing => {}
        }
        exact.find(question, if self.effort == Effort::Endless { usize::MAX } else { THOROUGH_NODES })
    }

    fn propose(&mut self, given: Option<Given>, question: &Logic) -> Result<Proposal, Stop> {
        if self.feasibility.is_none() {
            self.feasibility = Some(Feasibility::new(self.model, self.budget)?);
        }
        let Some(Some(feasibility)) = &self.feasibility else { return Ok(Proposal::Nothing) };
        Ok(feasibility.propose(self.model, given, question, &Allowance::new(self.budget, MILP_CHECKS)))
    }
}

pub(crate) fn literal(id: BoolId, value: bool) -> Logic {
    if value { Logic::Variable(id) } else { !Logic::Variable(id) }
}

/// `left < right`.
pub(crate) fn less(left: &Affine, right: &Affine) -> Logic {
    Logic::Compare(!Comparison::at_most(right.clone(), left))
}
