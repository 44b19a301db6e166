//! The exact reach set, one step at a time.

use std::sync::Arc;

use guardline_sets::Solver;
use guardline_solve::Budget;
use rustc_hash::FxHashSet;

use crate::arrival::Arrivals;
use crate::cell::{Cell, Piece, Pins, roots};
use crate::system::System;
use crate::tree::{Goal, Region, Tree};
use crate::walker::Walker;
use crate::{Limit, Mode, Options};

/// Threads take cells in batches of this many. What is found for a cell does not depend on its batch.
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
    /// Whether runs that meet are kept apart if they began apart.
    pub tells_starts_apart: bool,
    system: &'a System<'a>,
    steps: &'a Tree,
    arrivals: Arrivals,
    options: &'a Options,
    budget: &'a dyn Budget,
    /// The number of cells at each earlier step.
    counts: Vec<usize>,
    links: usize,
    /// The room that the step before had, to be used again.
    spare: Vec<Cell>,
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
            tells_starts_apart: false,
            spare: Vec::new(),
        })
    }

    /// Replaces the cells by their successors. After an error they are as they were.
    pub fn advance(&mut self) -> Result<(), Limit> {
        let (mut next, mut bytes) = (std::mem::take(&mut self.spare), self.links * LINK_BYTES);
        for cells in self.cells.chunks(BATCH * BATCHES_AT_ONCE) {
            let known = next.len();
            self.work += self.each(cells, &mut next, |walker, cell, found| {
                found.extend(walker.successors(cell, self.steps)?);
                Ok(())
            })?;
            bytes += cells.iter().chain(&next[known..]).map(Cell::bytes).sum::<usize>();
            if bytes > self.options.memory {
                return Err(Limit::Sets);
            }
        }
        self.merge(&mut next);
        self.links += self.cells.len();
        self.counts.push(self.cells.len());
        self.spare = std::mem::replace(&mut self.cells, next);
        self.spare.clear();
        self.step += 1;
        Ok(())
    }

    /// Runs often meet again at one point, and then one cell can stand for the others. One that may be empty
    /// stands only for those with its root and its very polytope, which are empty if it is.
    fn merge(&self, cells: &mut Vec<Cell>) {
        let (mut points, mut solver) = (FxHashSet::<(Mode, Pins, [usize; 2])>::default(), Solver::default());
        cells.retain(|cell| {
            let Some(link) = cell.link().filter(|_| cell.pinned.len() == self.system.carried.len()) else {
                return true;
            };
            let mut point = (cell.mode.clone(), cell.pinned.clone(), [0, 0]);
            if points.contains(&point) {
                return false;
            }
            if self.tells_starts_apart || !cell.is_clearly_inhabited(&cell.whole(), &mut solver) {
                point.2 = [Arc::as_ptr(&link.root).addr(), Arc::as_ptr(&cell.polytope).addr()];
            }
            points.insert(point)
        });
    }

    /// For each tree, the parts of the cells that may be in its goal, in order.
    pub fn hits(&mut self, trees: &[&Tree]) -> Result<Vec<Vec<Hit>>, Limit> {
        let mut found = Vec::new();
        self.work += self.each(&self.cells, &mut found, |walker, cell, found| {
            for (at, tree) in trees.iter().enumerate() {
                found.extend(walker.split(cell, tree)?.into_iter().map(|part| (at, (cell.clone(), part))));
            }
            Ok(())
        })?;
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

    /// Adds to `all` what `visit` finds in each cell, and returns the work.
    fn each<T: Send>(
        &self,
        cells: &[Cell],
        all: &mut Vec<T>,
        visit: impl Fn(&mut Walker, &Cell, &mut Vec<T>) -> Result<(), Limit> + Sync,
    ) -> Result<u64, Limit> {
        let visit_all = |cells: &[Cell], found: &mut Vec<T>| {
            let mut walker = self.walker();
            cells.iter().try_for_each(|cell| visit(&mut walker, cell, found)).map(|()| walker.work())
        };
        if cfg!(target_family = "wasm") || self.options.threads <= 1 {
            return visit_all(cells, all);
        }
        let results =
            crate::parallel::map(&Vec::from_iter(cells.chunks(BATCH)), self.options.threads, |batch| {
                let mut found = Vec::with_capacity(batch.len());
                (visit_all(batch, &mut found), found)
            });
        results.into_iter().try_fold(0, |total, (work, mut found)| {
            all.append(&mut found);
            Ok(total + work?)
        })
    }
}
