//! Answering queries about one system, with several methods taking turns.
//!
//! No method is best everywhere: simulation finds deep runs, boxes cope with inputs and long horizons, cells
//! decide what is too close for boxes, induction needs no bounded sets at all, and a neighbourhood leaves out most
//! of a large system. Turns go by counted work, not by the clock, so the answers and the runs shown are the same
//! on every machine.

mod boxes;
mod cells;
mod induction;
mod nearby;
mod pursuit;
mod sampling;

use guardline_solve::{Budget, Progress};

pub use boxes::{Enclosure, Invariant, Layers, Partition};
pub use pursuit::{Finding, Proof, Pursuit};

use crate::arrival::Arrivals;
use crate::query::{Aim, Query};
use crate::system::System;
use crate::tree::Tree;
use crate::walker::Walker;
use crate::{Limit, Method, Options};

/// Cells go alone for this much work, which is all that small problems need.
const HEAD_START: u64 = 1_000_000;
/// The search for a blocked run gets this many times fewer turns until the verdicts are in.
const DEFERENCE: u64 = 16;

/// One way of making progress, in steps small enough to be interleaved.
trait Searcher {
    /// An error retires this searcher, and the others go on.
    fn advance(&mut self, pursuits: &mut [Pursuit]) -> Result<(), Limit>;

    /// The work done so far, with a guess at that of the next turn.
    fn work(&mut self) -> u64;

    fn is_of_use(&self, pursuits: &[Pursuit]) -> bool;

    /// Its work counts this many times in deciding whose turn it is. `is_open_ended` tells whether cells can
    /// multiply for ever, as they do with inputs or with no horizon.
    fn handicap(&self, is_open_ended: bool) -> u64;

    /// The step that it is at, and the number of sets that it holds there.
    fn position(&self) -> Option<(usize, usize)>;
}

struct Entrant<'a> {
    searcher: Box<dyn Searcher + 'a>,
    /// Whether all that it looks for is a blocked run.
    seeks_block: bool,
    head_start: u64,
}

/// Queries with the same step condition, on a system that has all that they read.
pub struct Task<'a> {
    pub system: &'a System<'a>,
    queries: Vec<&'a Query>,
    steps: Tree,
    arrivals: Vec<Arrivals>,
}

impl<'a> Task<'a> {
    pub fn new(system: &'a System<'a>, queries: Vec<&'a Query>) -> Self {
        let steps = Tree::of_steps(system, queries[0].step_condition());
        let arrivals = queries.iter().map(|query| Arrivals::new(query.goal.clone())).collect();
        Self { system, queries, steps, arrivals }
    }

    fn entrants(&'a self, options: &'a Options, budget: &'a dyn Budget) -> Result<Vec<Entrant<'a>>, Limit> {
        let Self { system, steps, .. } = self;
        let uses = |method| options.method == Method::Automatic || options.method == method;
        let mut entrants = Vec::new();
        if uses(Method::Cells) {
            let searcher = Box::new(cells::Cells::new(system, steps, options, budget, self.queries[0].last)?);
            entrants.push(Entrant { searcher, seeks_block: false, head_start: HEAD_START });
        }
        for (at, (query, arrivals)) in self.queries.iter().zip(&self.arrivals).enumerate() {
            let walker = || Walker::new(system, arrivals, budget);
            let (seeks_block, seeks_miss) =
                (matches!(query.aim, Aim::Block), matches!(query.aim, Aim::Miss(_)));
            let mut enter = |searcher| entrants.push(Entrant { searcher, seeks_block, head_start: 0 });
            if uses(Method::Simulation) {
                enter(Box::new(sampling::Sampling::new(walker(), steps, at)?));
            }
            if uses(Method::Boxes) && !seeks_miss {
                enter(Box::new(boxes::Fixpoint::new(walker(), steps, at, options)?));
            }
            if uses(Method::Boxes) {
                enter(Box::new(boxes::Stepwise::new(walker(), steps, at, options)?));
            }
            if options.method == Method::Automatic && !seeks_miss {
                enter(Box::new(induction::Induction::new(walker(), query, at)));
                if let Some(nearby) = nearby::Nearby::new(self, at, options, budget) {
                    let head_start = nearby.head_start();
                    entrants.push(Entrant { searcher: Box::new(nearby), seeks_block, head_start });
                }
            }
        }
        Ok(entrants)
    }
}

/// Answers all the tasks by turns, so that a hard one does not use up the time of an easy one. Each finding
/// goes to `found` as it is made, with the position of its task and that of its query there.
pub fn search(
    tasks: &[Task],
    options: &Options,
    budget: &dyn Budget,
    found: &mut dyn FnMut(usize, usize, Finding),
) {
    let options = Options { memory: options.memory / tasks.len().div_ceil(2).max(1), ..*options };
    let mut searches: Vec<_> =
        tasks.iter().map(|task| Search::new(task, &options, budget)).enumerate().collect();
    while let Some(next) = (0..searches.len()).min_by_key(|at| searches[*at].1.seniority()) {
        let (task, search) = &mut searches[next];
        let goes_on = search.turn(&options, budget);
        search.report(!goes_on, &mut |query, finding| found(*task, query, finding));
        if !goes_on {
            searches.remove(next);
        }
    }
}

/// Boxes that show that no run reaches the goal of a task's first query: for each step, or else for ever. `None`
/// if there are none to be had.
pub fn enclosures(
    task: &Task,
    is_stepwise: bool,
    options: &Options,
    budget: &dyn Budget,
) -> Result<Option<Vec<Enclosure>>, Limit> {
    let walker = Walker::new(task.system, &task.arrivals[0], budget);
    let pursuit = Pursuit::new(task.system, task.queries[0]);
    match is_stepwise {
        true => boxes::Stepwise::new(walker, &task.steps, 0, options)?.enclosures(pursuit, options.effort),
        false => boxes::Fixpoint::new(walker, &task.steps, 0, options)?.enclosures(pursuit, options.effort),
    }
}

struct Search<'a> {
    pursuits: Vec<Pursuit<'a>>,
    reported: Vec<bool>,
    entrants: Vec<Entrant<'a>>,
    /// The work of all entrants so far, retired ones apart.
    work: u64,
    /// The reason to give for a query that stays open.
    limit: Limit,
    /// With no inputs the cells only subdivide the initial set, so over a finite horizon they usually win.
    is_open_ended: bool,
}

impl<'a> Search<'a> {
    fn new(task: &'a Task<'a>, options: &'a Options, budget: &'a dyn Budget) -> Self {
        let (entrants, limit) = match task.entrants(options, budget) {
            Ok(entrants) => (entrants, spent(options)),
            Err(limit) => (Vec::new(), limit),
        };
        Self {
            pursuits: task.queries.iter().map(|query| Pursuit::new(task.system, query)).collect(),
            reported: vec![false; task.queries.len()],
            entrants,
            work: 0,
            limit,
            is_open_ended: task.system.has_choices() || task.queries[0].last.is_none(),
        }
    }

    fn has_verdicts_pending(&self) -> bool {
        self.pursuits.iter().any(|pursuit| pursuit.is_open() && !matches!(pursuit.query.aim, Aim::Block))
    }

    /// The search with the least goes next. It is coarse, so that quick verdicts come in their own order.
    fn seniority(&self) -> u64 {
        match self.has_verdicts_pending() {
            true => self.work / (2 * HEAD_START),
            false => self.work / (2 * HEAD_START / DEFERENCE),
        }
    }

    /// Lets the entrant whose turn it is advance. Returns false once there is nothing more to be done.
    fn turn(&mut self, options: &Options, budget: &dyn Budget) -> bool {
        self.entrants.retain(|entrant| entrant.searcher.is_of_use(&self.pursuits));
        let works: Vec<u64> = self.entrants.iter_mut().map(|entrant| entrant.searcher.work()).collect();
        let verdicts_pending = self.has_verdicts_pending();
        let standing = |at: &usize| {
            let Entrant { searcher, seeks_block, head_start } = &self.entrants[*at];
            let handicap = match (seeks_block, verdicts_pending) {
                (false, true) => searcher.handicap(self.is_open_ended),
                (true, true) => searcher.handicap(self.is_open_ended) * DEFERENCE,
                // Only blocking is left. Declared bounds are mostly loose, which suits boxes.
                (false, false) => searcher.handicap(self.is_open_ended) * 2,
                (true, false) => searcher.handicap(true),
            };
            let head_start = if *seeks_block && verdicts_pending { 0 } else { *head_start };
            works[*at].saturating_sub(head_start).saturating_mul(handicap)
        };
        let Some(next) = (0..works.len()).min_by_key(standing) else { return false };
        self.work = works.iter().sum();
        if self.work > options.effort.saturating_add(HEAD_START) {
            self.limit = spent(options);
            return false;
        }
        let searcher = &mut self.entrants[next].searcher;
        match searcher.advance(&mut self.pursuits) {
            Ok(()) => report(searcher.position(), &self.pursuits, budget),
            Err(failure) => {
                self.limit = failure;
                self.entrants.remove(next);
                return !failure.is_final() && failure != Limit::Unconfirmed;
            }
        }
        true
    }

    /// Hands over the queries that are newly settled, and at the end all the others.
    fn report(&mut self, is_end: bool, found: &mut dyn FnMut(usize, Finding)) {
        for (at, pursuit) in self.pursuits.iter().enumerate() {
            if (is_end || !pursuit.is_open()) && !std::mem::replace(&mut self.reported[at], true) {
                found(at, pursuit.finding(self.limit));
            }
        }
    }
}

fn spent(options: &Options) -> Limit {
    if options.method == Method::Simulation { Limit::Sampled } else { Limit::Effort }
}

fn report(position: Option<(usize, usize)>, pursuits: &[Pursuit], budget: &dyn Budget) {
    let behind = pursuits.iter().filter(|pursuit| pursuit.is_open()).min_by_key(|pursuit| pursuit.cleared());
    if let Some(((step, sets), pursuit)) = position.zip(behind)
        && step >= pursuit.cleared()
    {
        budget.report(Progress { step: pursuit.cleared(), horizon: pursuit.query.last, sets });
    }
}
