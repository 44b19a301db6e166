//! The exact reach set, one step at a time.

use std::sync::Arc;

use guardline_solve::Budget;
use rustc_hash::FxHashSet;

use crate::arrival::Arrivals;
use crate::cell::{Cell, Piece, Pins, roots};
use crate::system::System;
use crate::tree::{Goal, Region, Tree};
use crate::walker::Walker;
use crate::{Limit, Mode, Options};

/// Threads take cells in batches of this many. The batches do not depend on the number of threads.
const BATCH: usize = 128;
/// The batches between two looks at the memory used.
const BATCHES_AT_ONCE: usize = 32;
/// The memory of a link, which outlives its cell.
const LINK_BYTES: usize = 100;

/// Growth is forecast once there are this many cells, from this many steps. Growth often slows, so only a
/// forecast of this many times the memory counts.
const CELLS_BEFORE_FORECAST: usize = 200;
/// With no inputs the cells only subdivide the initial set, and their early growth seldom lasts.
const CELLS_BEFORE_FORECAST_WITHOUT_INPUTS: usize = 30_000;
const FORECAST_STEPS: usize = 4;
const FORECAST_EXCESS: f64 = 100.0;

/// A cell, and a part of it that may be in a goal.
pub type Hit = (Cell, (Piece, Arc<Region>));

pub struct Frontier<'a> {
    pub step: usize,
    pub cells: Vec<Cell>,
    /// The work done so far.
    pub work: u64,
    system: &'a System<'a>,
    steps: &'a Tree,
    arrivals: Arrivals,
    options: &'a Options,
    budget: &'a dyn Budget,
    /// The number of cells at each earlier step.
    counts: Vec<usize>,
    links: usize,
}

impl<'a> Frontier<'a> {
    pub fn new(
        system: &'a System<'a>,
        steps: &'a Tree,
        options: &'a Options,
        budget: &'a dyn Budget,
    ) -> Result<Self, Limit> {
        let arrivals = Arrivals::new(Goal::NOTHING);
        Ok(Self {
            step: 0,
            cells: roots(system)?,
            work: 0,
            system,
            steps,
            arrivals,
            options,
            budget,
            counts: Vec::new(),
            links: 0,
        })
    }

    /// Replaces the cells by their successors. After an error they are as they were.
    pub fn advance(&mut self) -> Result<(), Limit> {
        let (mut next, mut bytes) = (Vec::<Cell>::new(), self.links * LINK_BYTES + self.bytes());
        for cells in self.cells.chunks(BATCH * BATCHES_AT_ONCE) {
            let (successors, work) = self.each(cells, |walker, cell, found| {
                found.extend(walker.successors(cell, self.steps)?);
                Ok(())
            })?;
            self.work += work;
            bytes += successors.iter().map(Cell::bytes).sum::<usize>();
            if bytes > self.options.memory {
                return Err(Limit::Sets);
            }
            next.extend(successors);
        }
        // Runs that differ only in their Boolean inputs often meet again at one point.
        let mut points: FxHashSet<(Mode, Pins)> = FxHashSet::default();
        let slots = self.system.carried.len();
        next.retain(|cell| {
            cell.pinned.len() < slots || points.insert((cell.mode.clone(), cell.pinned.clone()))
        });
        self.links += self.cells.len();
        self.counts.push(self.cells.len());
        (self.cells, self.step) = (next, self.step + 1);
        Ok(())
    }

    /// For each tree, the parts of the cells that may be in its goal, in order.
    pub fn hits(&mut self, trees: &[&Tree]) -> Result<Vec<Vec<Hit>>, Limit> {
        let (found, work) = self.each(&self.cells, |walker, cell, found| {
            for (at, tree) in trees.iter().enumerate() {
                found.extend(walker.split(cell, tree)?.into_iter().map(|part| (at, (cell.clone(), part))));
            }
            Ok(())
        })?;
        self.work += work;
        let mut hits = vec![Vec::new(); trees.len()];
        found.into_iter().for_each(|(at, hit)| hits[at].push(hit));
        Ok(hits)
    }

    /// Whether the cells, multiplying at their recent rate, would be far past the memory by step `last`.
    pub fn is_hopeless(&self, last: usize) -> bool {
        let span = FORECAST_STEPS.min(self.step);
        let enough = if self.system.has_choices() {
            CELLS_BEFORE_FORECAST
        } else {
            CELLS_BEFORE_FORECAST_WITHOUT_INPUTS
        };
        if self.cells.len() < enough || span == 0 {
            return false;
        }
        let growth = self.cells.len() as f64 / self.counts[self.step - span] as f64;
        let factor = libm::pow(growth, last.saturating_sub(self.step) as f64 / span as f64);
        factor * self.bytes() as f64 > FORECAST_EXCESS * self.options.memory as f64
    }

    pub fn walker(&self) -> Walker<'_> {
        Walker::new(self.system, &self.arrivals, self.budget)
    }

    pub fn bytes(&self) -> usize {
        self.cells.iter().map(Cell::bytes).sum()
    }

    fn each<T: Send>(
        &self,
        cells: &[Cell],
        visit: impl Fn(&mut Walker, &Cell, &mut Vec<T>) -> Result<(), Limit> + Sync,
    ) -> Result<(Vec<T>, u64), Limit> {
        let batches: Vec<&[Cell]> = cells.chunks(BATCH).collect();
        let results = crate::parallel::map(&batches, self.options.threads, |batch| {
            let (mut walker, mut found) = (self.walker(), Vec::new());
            batch
                .iter()
                .try_for_each(|cell| visit(&mut walker, cell, &mut found))
                .map(|()| (found, walker.work()))
        });
        let (mut all, mut total) = (Vec::new(), 0);
        for result in results {
            let (found, work) = result?;
            all.extend(found);
            total += work;
        }
        Ok((all, total))
    }
}
