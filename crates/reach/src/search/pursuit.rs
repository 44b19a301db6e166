//! What is known so far about one query. All methods add to it.

use std::sync::Arc;

use super::Invariant;
use crate::query::{Aim, Query};
use crate::system::System;
use crate::tree::{Node, Tree};
use crate::{Limit, Unknown, Witness};

#[derive(Clone, Debug)]
pub enum Finding {
    Reached(Witness),
    Unreachable(Option<Proof>),
    Open(Unknown),
}

/// What shows that no run ever reaches a goal, where it is not just that all runs were followed to their end.
#[derive(Clone, Debug)]
pub enum Proof {
    Boxes(Arc<Invariant>),
    /// No run reaches it in this many steps, and nothing that stays out of it for this many enters it next.
    Induction(usize),
}

pub struct Pursuit<'a> {
    pub query: &'a Query,
    goal: Tree,
    last_goal: Option<Tree>,
    /// It is proved that no run reaches the goal at a step below this.
    cleared: usize,
    witness: Option<Witness>,
    proof: Option<Proof>,
}

impl<'a> Pursuit<'a> {
    pub fn new(system: &System, query: &'a Query) -> Self {
        let goal = Tree::of_goal(system, query.goal.clone());
        let last_goal = query.last_goal.clone().map(|goal| Tree::of_goal(system, goal));
        let is_void = last_goal.is_none() && matches!(goal.root(system), Node::Outside);
        Self {
            query,
            goal,
            last_goal,
            cleared: if is_void { usize::MAX } else { 0 },
            witness: None,
            proof: None,
        }
    }

    pub fn goal_at(&self, step: usize) -> &Tree {
        self.last_goal.as_ref().filter(|_| Some(step) == self.query.last).unwrap_or(&self.goal)
    }

    pub fn cleared(&self) -> usize {
        self.cleared
    }

    pub fn has_witness(&self) -> bool {
        self.witness.is_some()
    }

    /// The last step at which a run to the goal would be news.
    pub fn last_of_interest(&self) -> Option<usize> {
        match &self.witness {
            Some(witness) if witness.repeats_from().is_some() => None,
            Some(witness) => witness.last_step().checked_sub(1),
            None => Some(self.query.last.unwrap_or(usize::MAX - 1)),
        }
    }

    pub fn is_open(&self) -> bool {
        self.last_of_interest().is_some_and(|last| self.cleared <= last)
    }

    /// Records a proof that no run reaches the goal at any step up to this one.
    pub fn clear_through(&mut self, step: usize) {
        self.cleared = self.cleared.max(step.saturating_add(1));
        self.induce();
    }

    /// Records a proof that a run which does not reach the goal at a step below `depth` never does.
    pub fn suffices(&mut self, depth: usize) {
        self.proof = Some(Proof::Induction(depth));
        self.induce();
    }

    fn induce(&mut self) {
        if matches!(self.proof, Some(Proof::Induction(depth)) if depth <= self.cleared) {
            self.cleared = usize::MAX;
        }
    }

    /// Records a proof that no run ever reaches the goal.
    pub fn clear(&mut self, invariant: Option<Invariant>) {
        self.cleared = usize::MAX;
        self.proof = invariant.map(|invariant| Proof::Boxes(Arc::new(invariant)));
    }

    pub fn offer(&mut self, witness: Witness) {
        if self.witness.as_ref().is_none_or(|known| witness.last_step() < known.last_step()) {
            self.witness = Some(witness);
        }
    }

    pub fn proof(&self) -> Option<Proof> {
        self.proof.clone().filter(|_| self.cleared == usize::MAX)
    }

    /// `limit` is the reason to give if the query is still open.
    pub fn finding(&self, limit: Limit) -> Finding {
        match self.witness.clone() {
            Some(mut witness) => {
                witness.shortest = self.cleared >= witness.last_step() && witness.repeats_from().is_none();
                Finding::Reached(witness)
            }
            None if self.is_open() => {
                let by_steps = !matches!(self.query.aim, Aim::Miss(_));
                Finding::Open(Unknown { limit, proved_to: self.cleared.checked_sub(1).filter(|_| by_steps) })
            }
            None => Finding::Unreachable(self.proof()),
        }
    }
}
