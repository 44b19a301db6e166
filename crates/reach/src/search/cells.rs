//! Searching the exact reach set, step by step, for all queries at once.

use guardline_solve::Budget;

use super::{Pursuit, Searcher};
use crate::frontier::{Frontier, Hit};
use crate::system::System;
use crate::tree::Tree;
use crate::{Limit, Options, Witness};

/// Of the first so many pieces in the goal, the one with the most room gives the witness.
const CANDIDATES: usize = 12;

pub struct Cells<'a> {
    frontier: Frontier<'a>,
    last: Option<usize>,
    /// Whether they are multiplying too fast to last to the horizon. They may still find an early run.
    is_hopeless: bool,
    /// Whether the present cells have been compared with the goals.
    judged: bool,
    work_per_cell: u64,
}

impl<'a> Cells<'a> {
    pub fn new(
        system: &'a System,
        steps: &'a Tree,
        options: &'a Options,
        budget: &'a dyn Budget,
        last: Option<usize>,
    ) -> Result<Self, Limit> {
        Ok(Self {
            frontier: Frontier::new(system, steps, options, budget)?,
            last,
            is_hopeless: false,
            judged: false,
            work_per_cell: 0,
        })
    }

    fn judge(&mut self, pursuits: &mut [Pursuit]) -> Result<(), Limit> {
        let step = self.frontier.step;
        let open = pursuits.iter_mut().filter(|pursuit| pursuit.is_open());
        if self.frontier.cells.is_empty() {
            open.for_each(|pursuit| pursuit.clear(None));
            return Ok(());
        }
        let due: Vec<&mut Pursuit> = open.filter(|pursuit| pursuit.cleared() <= step).collect();
        let hits = self.frontier.hits(&Vec::from_iter(due.iter().map(|pursuit| pursuit.goal_at(step))))?;
        due.into_iter().zip(hits).try_for_each(|(pursuit, hits)| self.settle(pursuit, hits))
    }

    fn settle(&self, pursuit: &mut Pursuit, mut hits: Vec<Hit>) -> Result<(), Limit> {
        let mut walker = self.frontier.walker();
        let candidates = hits.len().min(CANDIDATES);
        hits[..candidates].sort_by_cached_key(|(_, (piece, _))| {
            std::cmp::Reverse(walker.solver.deep_point(&piece.polytope).map(|(_, depth)| depth.to_bits()))
        });
        for (cell, part) in &hits {
            if let Some(witness) = Witness::of_piece(&mut walker, pursuit.query, cell, part)? {
                pursuit.offer(witness);
                return Ok(());
            }
        }
        pursuit.clear_through(self.frontier.step);
        Ok(())
    }
}

impl Searcher for Cells<'_> {
    fn advance(&mut self, pursuits: &mut [Pursuit]) -> Result<(), Limit> {
        if self.judged {
            let (before, cells) = (self.frontier.work, self.frontier.cells.len() as u64);
            self.frontier.advance()?;
            self.work_per_cell = (self.frontier.work - before) / cells.max(1);
            self.is_hopeless = self.last.is_some_and(|last| self.frontier.is_hopeless(last));
        } else {
            self.judge(pursuits)?;
        }
        self.judged = !self.judged;
        Ok(())
    }

    fn work(&mut self) -> u64 {
        self.frontier.work + self.work_per_cell * self.frontier.cells.len() as u64
    }

    fn is_of_use(&self, pursuits: &[Pursuit]) -> bool {
        pursuits.iter().any(Pursuit::is_open)
    }

    fn handicap(&self, is_open_ended: bool) -> u64 {
        match (self.is_hopeless, is_open_ended) {
            (true, _) => 400,
            (_, true) => 24,
            _ => 1,
        }
    }

    fn position(&self) -> Option<(usize, usize)> {
        Some((self.frontier.step, self.frontier.cells.len()))
    }
}
