//! Writing the proof of a `holds` for the checker in `guardline-certificate`.
//!
//! The search keeps no record, so the proof is made afresh: the checker's own walk is run with a guide that finds
//! each move by linear programming. What the search adds is boxes, as sets for the walk to enter.

mod atlas;
mod choices;
mod guide;
mod relaxation;

use std::collections::VecDeque;

use guardline_certificate::{Claim, Evidence, Frame, Move, carried, choices, walk};
use guardline_model::number::format_exact;
use guardline_model::{Check, Property, Quantifier, Run, Valuation, Variable};
use guardline_solve::Budget;

use crate::query::Query;
use crate::search::{Task, enclosures};
use crate::system::System;
use crate::{Limit, Options};
use atlas::Atlas;
use guide::Guide;

/// Each way of proving gets this much work, in the units of [`Options::effort`], and then this many times more.
const FIRST_ALLOWANCE: u64 = 100_000_000;
const GROWTH: u64 = 12;
const MOST_DEPTH: usize = 10;

/// Why a property has no proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unproved {
    Violated,
    /// The limit that left its verdict unknown, or that ended the writing.
    Limit(Limit),
    TooLong,
    /// Each way of proving came to a case that it cannot rule out.
    NotFound,
}

impl<T: Into<Limit>> From<T> for Unproved {
    fn from(limit: T) -> Self {
        Unproved::Limit(limit.into())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    /// Boxes that hold for ever.
    Invariant,
    /// Every case of every step.
    Unrolling,
    /// Boxes for each step.
    Layers,
    Induction(usize),
}

pub fn of_run(check: &Check, run: &Run) -> Evidence {
    let text = |values: &Valuation, variable| match variable {
        Variable::Real(id) => format_exact(&values[id]),
        Variable::Bool(id) => u8::from(values[id]).to_string(),
    };
    let chosen = |values| choices(&check.model).map(|variable| text(values, variable)).collect();
    Evidence::Run {
        start: carried(&check.model).map(|variable| text(&run.steps()[0].values, variable)).collect(),
        choices: run.steps().iter().map(|step| chosen(&step.values)).collect(),
    }
}

/// No way is best everywhere, so all are tried on each system, with more work in each round.
pub fn of_cases(
    systems: &[System],
    (property, query): (&Property, &Query),
    options: &Options,
    budget: &dyn Budget,
) -> Result<Evidence, Unproved> {
    let mut attempts = VecDeque::new();
    for system in systems {
        let ways: &[Way] = match (property.quantifier, system.has_choices() || query.last.is_none()) {
            (Quantifier::Eventually, _) => &[Way::Unrolling, Way::Layers],
            (_, true) => &[Way::Invariant, Way::Induction(1), Way::Unrolling, Way::Layers],
            (_, false) => &[Way::Unrolling, Way::Invariant, Way::Induction(1), Way::Layers],
        };
        attempts.extend(ways.iter().map(|way| (system, *way, FIRST_ALLOWANCE)));
    }
    let (mut reason, mut effort_left) = (Unproved::NotFound, options.effort);
    while let Some((system, way, allowance)) = attempts.pop_front() {
        let options = Options { effort: allowance.min(effort_left), ..*options };
        match (attempt(system, way, (property, query), &options, budget), way) {
            (Ok(evidence), _) => return Ok(evidence),
            (Err(Unproved::Limit(limit)), _) if limit.is_final() => return Err(limit.into()),
            (Err(Unproved::Limit(Limit::Effort)), _) if allowance < effort_left => {
                effort_left -= allowance;
                attempts.push_back((system, way, allowance.saturating_mul(GROWTH)))
            }
            (Err(Unproved::Limit(Limit::Effort)), _) => return Err(Limit::Effort.into()),
            (Err(Unproved::NotFound), Way::Induction(depth)) if depth < MOST_DEPTH => {
                attempts.push_front((system, Way::Induction(depth + 1), allowance))
            }
            (Err(Unproved::NotFound), _) => {}
            (Err(failure), _) => reason = failure,
        }
    }
    Err(reason)
}

fn attempt(
    system: &System,
    way: Way,
    (property, query): (&Property, &Query),
    options: &Options,
    budget: &dyn Budget,
) -> Result<Evidence, Unproved> {
    let atlas = match way {
        Way::Unrolling => Atlas::default(),
        Way::Induction(_) => Atlas::of_everything(),
        Way::Invariant | Way::Layers => {
            let found = enclosures(&Task::new(system, vec![query]), way == Way::Layers, options, budget)?;
            Atlas::new(system, &found.ok_or(Unproved::NotFound)?)
        }
    };
    let (check, model) = (system.check, system.model());
    let followed = |variable: &Variable| system.slice.variables.contains(*variable);
    let constraints = model.musts.iter().chain(&check.inputs).enumerate();
    let frame = Frame {
        states: carried(model).filter(followed).map(|state| model.name_of(state).to_owned()).collect(),
        constraints: constraints
            .filter(|(_, line)| system.slice.constraints.contains(&line.condition))
            .map(|(at, _)| at)
            .collect(),
        depth: if let Way::Induction(depth) = way { depth } else { 1 },
        sets: atlas.sets(model),
    };
    let claim = Claim::new(check, property, &frame).map_err(|_| Unproved::NotFound)?;
    let mut guide = Guide::new(check, atlas, (frame.depth, way == Way::Invariant), options.effort, budget);
    let walks = walk_all(&claim, &mut guide)?;
    Ok(renumbered(frame, walks))
}

/// The moves from INIT, at 0, and from each set that is entered, at one past its position.
type Walks = Vec<Option<Vec<Move>>>;

/// A box may hold states that no run reaches and that lead to a bad step. It is then given up, and what entered it
/// is followed again without it.
fn walk_all(claim: &Claim, guide: &mut Guide) -> Result<Walks, Unproved> {
    // The origins that are due, in ascending order.
    let (mut walks, mut due) = (Walks::new(), vec![0usize]);
    let add = |due: &mut Vec<usize>, origin| {
        if let Err(at) = due.binary_search(&origin) {
            due.insert(at, origin);
        }
    };
    while let Some(origin) = due.pop() {
        let mut moves = Vec::new();
        let outcome = walk(claim, origin.checked_sub(1), &mut |need, facts| {
            guide.next(need, facts).inspect(|next| moves.push(next.clone()))
        });
        match (outcome.map_err(|flaw| guide.failure(flaw)), origin.checked_sub(1)) {
            (Ok(()), _) => {
                for next in entered(&moves) {
                    if next != origin && walks.get(next).is_none_or(Option::is_none) {
                        add(&mut due, next);
                    }
                }
                walks.resize(walks.len().max(origin + 1), None);
                walks[origin] = Some(moves);
            }
            (Err(Unproved::NotFound), Some(set)) if guide.atlas.give_up(set) => {
                for (other, moves) in walks.iter_mut().enumerate() {
                    if moves.take_if(|moves| entered(moves).any(|next| next == origin)).is_some() {
                        add(&mut due, other);
                    }
                }
            }
            (Err(failure), _) => return Err(failure),
        }
    }
    Ok(walks)
}

fn entered(moves: &[Move]) -> impl Iterator<Item = usize> {
    moves.iter().filter_map(|next| if let Move::Enter(set) = next { Some(set + 1) } else { None })
}

/// The proof with only the sets that are entered on the way from INIT, in their order.
fn renumbered(frame: Frame, mut walks: Walks) -> Evidence {
    let (mut used, mut due) = (vec![None; walks.len()], vec![0]);
    while let Some(origin) = due.pop() {
        if let Some(moves) = walks[origin].take() {
            due.extend(entered(&moves));
            used[origin] = Some(moves);
        }
    }
    let kept: Vec<usize> = (0..used.len() - 1).filter(|set| used[set + 1].is_some()).collect();
    let mut moves: Vec<Vec<Move>> = used.into_iter().flatten().collect();
    for next in moves.iter_mut().flatten() {
        if let Move::Enter(set) = next {
            *set = kept.partition_point(|other| other < set);
        }
    }
    let sets = kept.iter().map(|set| frame.sets[*set].clone()).collect();
    Evidence::Cases { frame: Frame { sets, ..frame }, moves }
}
