//! All the ways in which runs first reach a goal, as exact cells.

use guardline_solve::{Budget, Progress};

use crate::cell::Cell;
use crate::frontier::{Frontier, Hit};
use crate::query::Query;
use crate::search::Pursuit;
use crate::system::System;
use crate::tree::Tree;
use crate::walker::Walker;
use crate::{Limit, Method, Options, Unknown};

/// With no horizon, runs are followed for at most this many steps.
const MOST_STEPS_OF_FOREVER: usize = 2000;

/// Under inputs, cells are at first given only this much memory: verdicts on what they leave are mostly quicker.
const MEMORY_UNDER_INPUTS: usize = 2 << 20;

impl Options {
    pub(crate) fn for_first_hits(&self, system: &System) -> Self {
        let is_brief = self.method == Method::Automatic && system.has_choices();
        Self { memory: if is_brief { self.memory.min(MEMORY_UNDER_INPUTS) } else { self.memory }, ..*self }
    }
}

pub trait Collector {
    /// Whether it matters where runs began that have since met.
    const TELLS_STARTS_APART: bool = false;

    /// Sees the cells of step 0, before any hit.
    fn begin(&mut self, _walker: &Walker, _roots: &[Cell]) -> Result<(), Limit> {
        Ok(())
    }

    /// Takes the hits of one step.
    fn collect(&mut self, walker: &mut Walker, hits: Vec<Hit>) -> Result<(), Limit>;

    /// Whether more hits of the runs in `cell` would be news.
    fn wants(&self, cell: &Cell) -> bool;
}

/// Fails with the last step whose hits have all been collected.
pub fn first_hits<C: Collector>(
    system: &System,
    query: &Query,
    options: &Options,
    budget: &dyn Budget,
    collector: &mut C,
) -> Result<(), Unknown> {
    let mut proved_to = None;
    let (steps, pursuit) = (Tree::of_steps(system, query.unreached()), Pursuit::new(system, query));
    let mut follow = || {
        let last = query.last.unwrap_or(MOST_STEPS_OF_FOREVER);
        let mut frontier = Frontier::new(system, &steps, options, budget)?;
        frontier.tells_starts_apart = C::TELLS_STARTS_APART;
        collector.begin(&frontier.walker(), &frontier.cells)?;
        loop {
            budget.report(Progress { step: frontier.step, horizon: query.last, sets: frontier.cells.len() });
            let hits = frontier.hits(&[pursuit.goal_at(frontier.step)])?.remove(0);
            collector.collect(&mut frontier.walker(), hits)?;
            proved_to = Some(frontier.step);
            frontier.cells.retain(|cell| collector.wants(cell));
            match frontier.step {
                step if frontier.cells.is_empty() || Some(step) == query.last => return Ok(()),
                step if step == last || frontier.work > options.effort => return Err(Limit::Effort),
                _ if frontier.is_hopeless(last) => return Err(Limit::Sets),
                _ => frontier.advance()?,
            }
        }
    };
    follow().map_err(|limit| Unknown { limit, proved_to })
}
