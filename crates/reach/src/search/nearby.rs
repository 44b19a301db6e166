//! Proving a goal out of reach on the states near it alone.
//!
//! In a system of many coupled parts, the modes multiply, but what is far from the goal hardly matters. So the
//! states that are some updates away are left free within their declared bounds, which only adds runs, and boxes
//! are grown on the rest. Each alternative of the goal has its own neighbourhood.

use guardline_model::{Logic, Role};
use guardline_solve::Budget;

use super::boxes::Fixpoint;
use super::{Proof, Pursuit, Searcher, Task};
use crate::problem::{Cone, Slice};
use crate::query::{Aim, Query};
use crate::system::System;
use crate::tree::Goal;
use crate::walker::Walker;
use crate::{Limit, Options};

/// A smaller system is quick enough as a whole.
const FEWEST_STATES: usize = 7;
/// The work allowed at distance 1, and its factor for each further one.
const FIRST_ALLOWANCE: u64 = 400_000;
const GROWTH: u64 = 5;
const MOST_DISTANCE: u32 = 7;
/// Under inputs it goes alone for this much work, doubled with every two states, since the other methods' first steps grow so.
const HEAD_START: u64 = 600_000;
const MOST_DOUBLINGS: usize = 8;
const WORK_OF_SETUP: u64 = 50_000;

pub struct Nearby<'a> {
    whole: &'a System<'a>,
    options: &'a Options,
    budget: &'a dyn Budget,
    pursuit: usize,
    /// The alternatives of the goal that are not yet ruled out. The last is at `distance`.
    pending: Vec<Logic>,
    is_single: bool,
    distance: u32,
    /// No run reaches the others at a step below this.
    cleared: usize,
    work: u64,
}

impl<'a> Nearby<'a> {
    /// `None` where it cannot help. A state outside its bounds is judged too, so a goal must read only what is
    /// followed exactly, and one that needs allowed inputs may read more.
    pub fn new(task: &'a Task, pursuit: usize, options: &'a Options, budget: &'a dyn Budget) -> Option<Self> {
        let (whole, query) = (task.system, task.queries[pursuit]);
        if matches!(query.aim, Aim::Miss(_)) || query.goal.needs_inputs() || states(whole) < FEWEST_STATES {
            return None;
        }
        let mut found = Vec::new();
        alternatives(&query.goal.regardless, true, &mut found);
        let reads = |logic: &Logic| Cone::of(whole.model(), logic);
        let pending: Vec<Logic> =
            found.chunk_by(|a, b| reads(a) == reads(b)).map(|alike| Logic::Or(alike.to_vec())).collect();
        let is_single = pending.len() == 1;
        Some(Self {
            whole,
            options,
            budget,
            pursuit,
            pending,
            is_single,
            distance: 1,
            cleared: usize::MAX,
            work: 0,
        })
    }

    pub fn head_start(&self) -> u64 {
        let head_start = HEAD_START << (states(self.whole) / 2).min(MOST_DOUBLINGS);
        if self.whole.has_choices() { head_start.min(self.options.effort / 8) } else { 0 }
    }

    fn allowance(&self) -> u64 {
        FIRST_ALLOWANCE * GROWTH.pow(self.distance - 1)
    }

    /// Works on the last alternative, and returns its proof if it is ruled out.
    fn attempt(&mut self, last: Option<usize>) -> Result<Option<Option<Proof>>, Limit> {
        let System { check, domain, .. } = self.whole;
        let Some(regardless) = self.pending.last().cloned() else { return Ok(None) };
        let system = System::new(check, domain, Slice::near(check, &regardless, self.distance))?;
        self.work += WORK_OF_SETUP;
        if 4 * states(&system) > 3 * states(self.whole) {
            self.distance = MOST_DISTANCE;
            return Ok(None);
        }
        // Boxes look for no run, so the aim makes no difference.
        let query =
            Query { aim: Aim::Block, last, goal: Goal { regardless, ..Goal::NOTHING }, last_goal: None };
        let (task, mut pursuit) = (Task::new(&system, vec![&query]), Pursuit::new(&system, &query));
        let walker = Walker::new(&system, &task.arrivals[0], self.budget);
        let mut boxes = Fixpoint::new(walker, &task.steps, 0, self.options)?;
        while boxes.is_of_use(std::slice::from_ref(&pursuit)) && boxes.work() < self.allowance() {
            boxes.advance(std::slice::from_mut(&mut pursuit))?;
        }
        self.work += boxes.work();
        if pursuit.is_open() {
            return Ok(None);
        }
        self.cleared = self.cleared.min(pursuit.cleared());
        Ok(Some(pursuit.proof()))
    }
}

fn states(system: &System) -> usize {
    system.switches.len()
        + system.carried.iter().filter(|id| system.model()[**id].role == Role::State).count()
}

/// Conditions of which one is true exactly where `logic` has this value.
fn alternatives(logic: &Logic, value: bool, found: &mut Vec<Logic>) {
    match (logic, value) {
        (Logic::Not(operand), _) => alternatives(operand, !value, found),
        (Logic::Or(operands), true) | (Logic::And(operands), false) => {
            operands.iter().for_each(|operand| alternatives(operand, value, found))
        }
        _ => found.push(if value { logic.clone() } else { !logic.clone() }),
    }
}

impl Searcher for Nearby<'_> {
    fn advance(&mut self, pursuits: &mut [Pursuit]) -> Result<(), Limit> {
        let pursuit = &mut pursuits[self.pursuit];
        let proof = match self.attempt(pursuit.query.last) {
            Ok(Some(proof)) => proof,
            Err(limit) if limit.is_final() => return Err(limit),
            // What stops it may lie where no run goes, so it is no reason to give for the query.
            Ok(None) | Err(_) => {
                self.distance += 1;
                return Ok(());
            }
        };
        self.pending.pop();
        self.distance = 1;
        match (&self.pending[..], proof) {
            ([], Some(Proof::Boxes(invariant))) if self.is_single => {
                pursuit.clear(Some((*invariant).clone()))
            }
            ([], _) if self.cleared == usize::MAX => pursuit.clear(None),
            ([], _) => pursuit.clear_through(self.cleared - 1),
            _ => {}
        }
        Ok(())
    }

    fn work(&mut self) -> u64 {
        self.work + self.allowance() / 2
    }

    fn is_of_use(&self, pursuits: &[Pursuit]) -> bool {
        let pursuit = &pursuits[self.pursuit];
        let has_room = self.distance <= MOST_DISTANCE && self.allowance() <= self.options.effort / 8;
        !self.pending.is_empty() && has_room && pursuit.is_open() && !pursuit.has_witness()
    }

    fn handicap(&self, is_open_ended: bool) -> u64 {
        if is_open_ended { 2 } else { 24 }
    }

    fn position(&self) -> Option<(usize, usize)> {
        None
    }
}
