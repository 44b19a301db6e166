//! The choices that the search tries.

use guardline_model::Bounds;
use guardline_model::number::to_f64;

use super::Search;
use super::trial::{Choices, FIRST_INPUT_GENE, FIRST_STAY_GENE, gene_count};
use crate::interval::Interval;
use crate::piece::Piece;
use crate::starts::Start;

impl Search<'_> {
    /// The middle of a start, then its lowest and its highest corner, then others. Inputs are held at their ends.
    pub(super) fn corner(&mut self, number: usize) -> Choices {
        let mut choices = self.drawn();
        (choices.start, choices.genes[0], choices.genes[1]) = (number % self.starts.len(), 0.0, 0.5);
        let stays = choices.genes[FIRST_STAY_GENE..FIRST_INPUT_GENE].chunks_exact_mut(2);
        // Each `MAY` is taken halfway, at once, at the last moment or never, all in the same way.
        for stay in stays.filter(|_| number < 4 || !number.is_multiple_of(3)) {
            let when = if number == 0 { 0.5 } else { f64::from(number.is_multiple_of(2)) };
            (stay[0], stay[1]) = (if number == 3 { 0.0 } else { stay[0].max(0.2) }, when);
        }
        let free = self.starts[choices.start].ranges.iter().map(|range| range.low != range.high);
        let inputs = choices.genes[FIRST_INPUT_GENE..].iter_mut().take(self.plant.space().inputs.len());
        let parts = choices.parts.iter_mut().zip(free).filter(|(_, is_free)| *is_free).map(|(part, _)| part);
        for (at, gene) in parts.chain(inputs).enumerate() {
            *gene = match number {
                0 => 0.5,
                1 | 2 => f64::from(number == 2),
                3..9 if at < 3 => f64::from((number - 2) >> at & 1 == 1),
                _ => f64::from(self.random.bool()),
            };
        }
        choices
    }

    fn gene(&mut self) -> f64 {
        (f64::from(self.random.i32(-40..=140)) / 100.0).clamp(0.0, 1.0)
    }

    pub(super) fn drawn(&mut self) -> Choices {
        let space = self.plant.space();
        Choices {
            start: self.random.usize(..self.starts.len()),
            parts: (1..space.dimension()).map(|_| self.gene()).collect(),
            genes: (0..gene_count(space.inputs.len())).map(|_| self.gene()).collect(),
        }
    }

    pub(super) fn changed(&mut self, mut choices: Choices) -> Choices {
        let (rate, reach) = (self.random.f64().powi(2).max(0.05), libm::pow(10.0, -3.0 * self.random.f64()));
        for (at, gene) in choices.genes.iter_mut().chain(&mut choices.parts).enumerate() {
            if self.random.f64() < rate && (at >= FIRST_STAY_GENE || self.random.f64() < 0.2) {
                let nudged = (*gene + reach * (2.0 * self.random.f64() - 1.0)).clamp(0.0, 1.0);
                *gene = if self.random.f64() < 0.3 { self.gene() } else { (nudged * 1e4).round() / 1e4 };
            }
        }
        choices
    }

    /// A corner or the middle of a patch.
    pub(super) fn inside(&mut self, mut choices: Choices, location: usize, patch: &Piece) -> Choices {
        let holds = |start: &Start| {
            let meets = |(range, side): (&Bounds, &Interval)| {
                to_f64(&range.low) <= side.high && side.low <= to_f64(&range.high)
            };
            start.location == location && start.ranges.iter().zip(patch.bounds.iter()).all(meets)
        };
        choices.start = self.starts.iter().position(holds).unwrap_or(0);
        for ((part, range), side) in
            choices.parts.iter_mut().zip(&self.starts[choices.start].ranges).zip(patch.bounds.iter())
        {
            let (low, high) = (to_f64(&range.low), to_f64(&range.high));
            let value = side.low + side.width() * f64::from(self.random.u8(0..=2)) / 2.0;
            *part = if high > low { ((value - low) / (high - low)).clamp(0.0, 1.0) } else { 0.0 };
        }
        choices
    }
}
