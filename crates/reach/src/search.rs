//! Answering queries about one system, with several methods taking turns.
//!
//! No method is best everywhere: simulation finds deep runs, boxes cope with inputs and long horizons, and
//! cells decide what is too close for boxes. Turns go by counted work, not by the clock, so the answers and
//! the runs shown are the same on every machine.

mod boxes;
mod cells;
mod pursuit;
mod sampling;

use guardline_solve::{Budget, Progress};

pub use boxes::{Invariant, Layers, Partition};
pub use pursuit::{Finding, Pursuit};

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

/// Answers `queries`, which must have the same step condition. Each finding goes to `found` as it is made.
pub fn search(
    system: &System,
    queries: &[&Query],
    options: &Options,
    budget: &dyn Budget,
    found: &mut dyn FnMut(usize, Finding),
) {
    let steps = Tree::of_steps(system, queries[0].step_condition());
    let arrivals: Vec<Arrivals> = queries.iter().map(|query| Arrivals::new(query.goal.clone())).collect();
    let mut pursuits: Vec<Pursuit> = queries.iter().map(|query| Pursuit::new(system, query)).collect();
    let mut reported = vec![false; queries.len()];
    let spent = if options.method == Method::Simulation { Limit::Sampled } else { Limit::Effort };
    let mut limit = spent;
    let mut entrants =
        entrants(system, &steps, queries, &arrivals, options, budget).unwrap_or_else(|failure| {
            limit = failure;
            Vec::new()
        });
    // With no inputs the cells only subdivide the initial set, so over a finite horizon they usually win.
    let is_open_ended = system.has_choices() || queries[0].last.is_none();
    loop {
        for (at, pursuit) in pursuits.iter().enumerate() {
            if !pursuit.is_open() && !std::mem::replace(&mut reported[at], true) {
                found(at, pursuit.finding(limit));
            }
        }
        entrants.retain(|entrant| entrant.searcher.is_of_use(&pursuits));
        let works: Vec<u64> = entrants.iter_mut().map(|entrant| entrant.searcher.work()).collect();
        let verdicts_pending = pursuits.iter().any(|p| p.is_open() && !matches!(p.query.aim, Aim::Block));
        let turn = |at: &usize| {
            let Entrant { searcher, seeks_block, head_start } = &entrants[*at];
            let handicap = match (seeks_block, verdicts_pending) {
                (false, true) => searcher.handicap(is_open_ended),
                (true, true) => searcher.handicap(is_open_ended) * DEFERENCE,
                // Only blocking is left. Declared bounds are mostly loose, which suits boxes.
                (false, false) => searcher.handicap(is_open_ended) * 2,
                (true, false) => searcher.handicap(true),
            };
            works[*at].saturating_sub(*head_start).saturating_mul(handicap)
        };
        let Some(next) = (0..entrants.len()).min_by_key(turn) else { break };
        if works.iter().sum::<u64>() > options.effort.saturating_add(HEAD_START) {
            limit = spent;
            break;
        }
        match entrants[next].searcher.advance(&mut pursuits) {
            Ok(()) => report(entrants[next].searcher.position(), &pursuits, budget),
            Err(failure) => {
                limit = failure;
                entrants.remove(next);
                if failure.is_final() || failure == Limit::Unconfirmed {
                    break;
                }
            }
        }
    }
    for (at, pursuit) in pursuits.iter().enumerate().filter(|(at, _)| !reported[*at]) {
        found(at, pursuit.finding(limit));
    }
}

fn entrants<'a>(
    system: &'a System,
    steps: &'a Tree,
    queries: &[&Query],
    arrivals: &'a [Arrivals],
    options: &'a Options,
    budget: &'a dyn Budget,
) -> Result<Vec<Entrant<'a>>, Limit> {
    let uses = |method| options.method == Method::Automatic || options.method == method;
    let mut entrants = Vec::new();
    if uses(Method::Cells) {
        let searcher = Box::new(cells::Cells::new(system, steps, options, budget)?);
        entrants.push(Entrant { searcher, seeks_block: false, head_start: HEAD_START });
    }
    for (at, (query, arrivals)) in queries.iter().zip(arrivals).enumerate() {
        let walker = || Walker::new(system, arrivals, budget);
        let seeks_block = matches!(query.aim, Aim::Block);
        let mut enter = |searcher| entrants.push(Entrant { searcher, seeks_block, head_start: 0 });
        if uses(Method::Simulation) {
            enter(Box::new(sampling::Sampling::new(walker(), steps, at)?));
        }
        if uses(Method::Boxes) {
            if !matches!(query.aim, Aim::Miss(_)) {
                enter(Box::new(boxes::Fixpoint::new(walker(), steps, at, options)?));
            }
            enter(Box::new(boxes::Stepwise::new(walker(), steps, at, options)?));
        }
    }
    Ok(entrants)
}

fn report(position: Option<(usize, usize)>, pursuits: &[Pursuit], budget: &dyn Budget) {
    let behind = pursuits.iter().filter(|pursuit| pursuit.is_open()).min_by_key(|pursuit| pursuit.cleared());
    if let Some(((step, sets), pursuit)) = position.zip(behind)
        && step >= pursuit.cleared()
    {
        budget.report(Progress { step: pursuit.cleared(), horizon: pursuit.query.last, sets });
    }
}
