//! Finding each move that the checker asks for.

use guardline_certificate::{Facts, Flaw, Move, Need, Step, carried};
use guardline_model::number::size_in_bits;
use guardline_model::{Affine, Check, Comparison};
use guardline_solve::Budget;

use super::Unproved;
use super::atlas::Atlas;
use super::choices::allowed_choices;
use super::relaxation::Relaxation;
use crate::Limit;

/// A state that an invariant has not taken in after this many steps is given up.
const MOST_STEPS_OUTSIDE: usize = 8;
/// Roughly the text of the longest proof. Several must fit in a file that can be read back.
const MOST_BYTES: usize = 40 << 20;
const WORK_OF_MOVE: u64 = 20_000;
const WORK_OF_BIT: u64 = 30;

pub struct Guide<'a> {
    pub atlas: Atlas,
    check: &'a Check,
    budget: &'a dyn Budget,
    depth: usize,
    is_invariant: bool,
    work_left: u64,
    bytes: usize,
    failure: Option<Unproved>,
}

impl<'a> Guide<'a> {
    pub fn new(
        check: &'a Check,
        atlas: Atlas,
        (depth, is_invariant): (usize, bool),
        work_left: u64,
        budget: &'a dyn Budget,
    ) -> Self {
        Self { atlas, check, budget, depth, is_invariant, work_left, bytes: 0, failure: None }
    }

    pub fn next(&mut self, need: Need, facts: &Facts) -> Result<Move, Flaw> {
        self.find(need, facts).map_err(|failure| {
            self.failure = Some(failure);
            Flaw::Stopped
        })
    }

    /// Why a walk ended with this flaw.
    pub fn failure(&mut self, flaw: Flaw) -> Unproved {
        self.failure.take().unwrap_or(if flaw == Flaw::TooLarge {
            Unproved::TooLong
        } else {
            Unproved::NotFound
        })
    }

    fn find(&mut self, need: Need, facts: &Facts) -> Result<Move, Unproved> {
        self.budget.check()?;
        let mut relaxation = Relaxation::new(facts, self.budget);
        let (found, bits) = match need {
            Need::Answer(question) => (answer(&mut relaxation, question)?, bits(&question.expression)),
            Need::Contradiction => (emptiness(&mut relaxation)?, 0),
            Need::Choices(step) => match relaxation.point()? {
                None => (emptiness(&mut relaxation)?, 0),
                Some(point) => (Move::Choose(allowed_choices(self.check, step, &point, self.budget)?), 0),
            },
            Need::Way(step, age) => {
                let values = carried(&self.check.model).filter_map(|variable| step.value(variable).ok());
                (self.way(step, age, &mut relaxation)?, values.map(|value| bits(&value)).sum())
            }
        };
        // Long numbers cost more than their length: they are multiplied, and reduced to lowest terms.
        let work = WORK_OF_MOVE + WORK_OF_BIT * bits * (1 + bits / 50_000) + relaxation.work;
        self.work_left = self.work_left.checked_sub(work).ok_or(Limit::Effort)?;
        self.bytes += match &found {
            Move::Known(_, weights) | Move::Empty(weights) => {
                20 + weights.iter().map(|(_, factor)| 9 + factor.len()).sum::<usize>()
            }
            _ => 12,
        };
        if self.bytes > MOST_BYTES { Err(Unproved::TooLong) } else { Ok(found) }
    }

    fn way(&self, step: &Step, age: usize, relaxation: &mut Relaxation) -> Result<Move, Unproved> {
        if age < self.depth {
            return Ok(Move::Step);
        }
        match self.atlas.way(step, relaxation)? {
            None => emptiness(relaxation),
            Some(Move::Step) if self.is_invariant && age > MOST_STEPS_OUTSIDE => Err(Unproved::NotFound),
            Some(found) => Ok(found),
        }
    }
}

fn answer(relaxation: &mut Relaxation, question: &Comparison) -> Result<Move, Unproved> {
    for (answer, other) in [(true, !question.clone()), (false, question.clone())] {
        if let Some(weights) = relaxation.refutation(&other)? {
            return Ok(Move::Known(answer, weights));
        }
    }
    Ok(Move::Split)
}

fn emptiness(relaxation: &mut Relaxation) -> Result<Move, Unproved> {
    relaxation.exact_refutation(None)?.map(Move::Empty).ok_or(Unproved::NotFound)
}

fn bits(expression: &Affine) -> u64 {
    let numbers = expression.terms().iter().map(|(_, factor)| factor).chain([&expression.constant]);
    numbers.map(|number| 64 + size_in_bits(number) as u64).sum()
}
