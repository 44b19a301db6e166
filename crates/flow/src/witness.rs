//! The search for a run that answers a question with no: corners first, then the starts that a proof has doubts
//! about, and changes to the best run so far.

mod confirm;
mod score;
mod trial;

use fastrand::Rng;
use guardline_model::number::to_f64;
use guardline_model::{Bounds, Rational};

use crate::Unknown;
use crate::interval::Interval;
use crate::piece::Piece;
use crate::plant::Plant;
use crate::proof::Aim;
use crate::question::{Query, Question};
use crate::simulate::{End, Moment, Run};
use crate::starts::Start;
pub use confirm::decimal;
use score::{Judge, Score};
use trial::{Choices, FIRST_INPUT_GENE, FIRST_STAY_GENE, Trial, gene_count};

/// The first runs, which also measure how far each coordinate ranges: at most so many, in about so much work.
const FIRST: (usize, u64) = (17, 15_000_000);
/// The work for a first try at confirming a run. Each later try has half as much again.
const CONFIRMATION: u64 = 300_000_000;

pub struct Search<'a> {
    query: &'a Query<'a>,
    /// Of the opposite query, with a clock that runs and no horizon.
    plant: &'a Plant<'a>,
    aim: &'a Aim,
    starts: &'a [Start],
    random: Rng,
    pub scale: Vec<f64>,
    best: Option<(Trial<'a>, Score)>,
    is_new: bool,
    is_waiting: bool,
    allowance: u64,
    /// Why a run has no future that can be judged, if one has none.
    pub failure: Option<Unknown>,
}

impl<'a> Search<'a> {
    pub fn new(query: &'a Query<'a>, plant: &'a Plant<'a>, aim: &'a Aim, starts: &'a [Start]) -> Self {
        let (random, scale, allowance) = (Rng::with_seed(1999), Vec::new(), CONFIRMATION);
        let mut search = Self {
            query,
            plant,
            aim,
            starts,
            random,
            scale,
            best: None,
            is_new: false,
            is_waiting: false,
            allowance,
            failure: None,
        };
        let (limit, mut trials) = (plant.meter.spent() + FIRST.1, Vec::new());
        while trials.len() < 3 || trials.len() < FIRST.0 && plant.meter.spent() < limit {
            let choices = search.corner(trials.len());
            trials.push(search.run(choices));
        }
        let mut ranges = vec![Interval::EMPTY; plant.space().dimension()];
        // A run that escapes would make every other look like a point.
        for trial in &trials {
            let moments = &trial.runner.moments;
            for moment in
                &moments[..if trial.end == End::Escape { moments.len().div_ceil(20) } else { moments.len() }]
            {
                ranges
                    .iter_mut()
                    .zip(&moment.point)
                    .for_each(|(range, x)| *range = range.hull(Interval::new(*x, *x)));
            }
        }
        let size = |range: &Interval| {
            if range.width() > 1e-9 * range.magnitude() {
                range.width()
            } else {
                1e-3 * range.magnitude().max(1e-3)
            }
        };
        search.scale = ranges.iter().map(|range| size(range).min(1e150)).collect();
        trials.into_iter().for_each(|trial| search.consider(trial));
        search
    }

    /// The middle of a start, then its lowest and its highest corner, then others. Inputs are held at their ends.
    fn corner(&mut self, number: usize) -> Choices {
        let mut choices = self.drawn();
        (choices.start, choices.genes[0], choices.genes[1]) = (number % self.starts.len(), 0.0, 0.5);
        if let Some(when) = [0.5, 0.0, 1.0].get(number) {
            choices.genes[FIRST_STAY_GENE..FIRST_INPUT_GENE]
                .chunks_exact_mut(2)
                .for_each(|stay| (stay[0], stay[1]) = (stay[0].max(0.2), *when));
        }
        if number == 3 {
            choices.genes[FIRST_STAY_GENE..FIRST_INPUT_GENE].fill(0.0);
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

    fn drawn(&mut self) -> Choices {
        let space = self.plant.space();
        Choices {
            start: self.random.usize(..self.starts.len()),
            parts: (1..space.dimension()).map(|_| self.gene()).collect(),
            genes: (0..gene_count(space.inputs.len())).map(|_| self.gene()).collect(),
        }
    }

    fn changed(&mut self, mut choices: Choices) -> Choices {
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
    fn inside(&mut self, mut choices: Choices, location: usize, patch: &Piece) -> Choices {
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

    fn run(&self, choices: Choices) -> Trial<'a> {
        Trial::new(self.plant, self.query, &self.starts[choices.start], choices)
    }

    fn judge(&self) -> Judge<'_> {
        Judge { query: self.query, plant: self.plant, aim: self.aim, scale: &self.scale }
    }

    fn consider(&mut self, trial: Trial<'a>) {
        let score = self.judge().score(&trial);
        let has_arrived =
            matches!(self.query.question, Question::Arrive(..)) && self.judge().first_met(&trial).is_some();
        if self.failure.is_none() && !has_arrived && !matches!(trial.end, End::TooLong | End::Stopped(_)) {
            self.failure = trial.runner.finish(trial.end.clone()).failure(self.query.automaton);
        }
        // A run that could not be confirmed makes way for any other that seems as bad.
        let is_better = |(_, best): &(Trial, Score)| {
            score.value < best.value || score.shown_by.is_some() && !self.is_new && score.value <= best.value
        };
        if self.best.as_ref().is_none_or(is_better) {
            (self.best, self.is_new) = (Some((trial, score)), true);
        }
    }

    /// Tries more runs for about this much work, some of them from the suspected patches.
    pub fn explore(&mut self, work: u64, suspected: &[(usize, &Piece)]) {
        let limit = self.plant.meter.spent() + work;
        while self.plant.meter.spent() < limit && self.plant.meter.check().is_ok() {
            let fresh = self.drawn();
            let best = self.best.as_ref().map_or_else(|| fresh.clone(), |(trial, _)| trial.choices.clone());
            let choices = match (self.random.u8(..4), self.random.choice(suspected)) {
                (0, Some((location, patch))) => {
                    let others = if self.random.bool() { fresh } else { best };
                    self.inside(others, *location, patch)
                }
                (0 | 1, _) => fresh,
                _ => self.changed(best),
            };
            self.consider(self.run(choices));
        }
    }

    /// The best run, as far as it needs to be shown, if it seems to answer the question with no.
    pub fn candidate(&self) -> Option<Run> {
        let (trial, score) = self.best.as_ref()?;
        let (mut run, count) = (trial.runner.finish(trial.end.clone()), score.shown_by? + 1);
        if count < run.samples.len()
            || !matches!(run.end, End::Blocked { .. })
            || matches!(self.query.question, Question::Avoid(..))
        {
            run.samples.truncate(count);
            run.end = End::Reached;
        }
        Some(run)
    }

    /// How many transitions the best run takes.
    pub fn transitions(&self) -> usize {
        let moments = self.best.iter().flat_map(|(trial, _)| &trial.runner.moments);
        moments.filter(|moment| moment.taken.is_some()).count()
    }

    /// Leaves the present candidate unconfirmed until a proof has had its first round.
    pub fn wait_for_proof(&mut self) {
        self.is_waiting = true;
    }

    /// For a check with no horizon: a time by which a run has shown a dozen transitions, or has all but settled.
    pub fn telling_time(&self) -> f64 {
        let Some((trial, _)) = &self.best else { return 1.0 };
        let (moments, clock) = (&trial.runner.moments, self.scale.len() - 1);
        let last = &moments[moments.len() - 1];
        let is_moving = |moment: &&Moment| {
            (0..clock).any(|i| (moment.point[i] - last.point[i]).abs() > self.scale[i] / 100.0)
        };
        let settled = moments.iter().rfind(is_moving).unwrap_or(last).point[clock];
        let time = moments
            .iter()
            .filter(|moment| moment.is_entry)
            .nth(12)
            .map_or(1.25 * settled, |entry| entry.point[clock]);
        format!("{time:.1e}").parse().ok().filter(|time| *time > 0.0).unwrap_or(1.0)
    }

    /// The candidate, if it is new and pipes confirm it.
    pub fn confirmed(&mut self) -> Option<Run> {
        let is_ready = !std::mem::take(&mut self.is_waiting);
        let run = self.candidate().filter(|_| is_ready && std::mem::take(&mut self.is_new))?;
        let point = &self.best.as_ref()?.0.point;
        let is_confirmed = self.holds_between(point, point);
        self.allowance += self.allowance / 2;
        is_confirmed.then_some(run)
    }

    /// Whether the best run's choices answer the question with no for every value of one coordinate within bounds.
    pub fn is_confirmed_across(&self, coordinate: usize, bounds: &Bounds) -> bool {
        let Some((trial, _)) = &self.best else { return false };
        let seems_so = |part: f64| {
            let mut choices = trial.choices.clone();
            choices.parts[coordinate] = part;
            self.judge().score(&self.run(choices)).shown_by.is_some()
        };
        let [mut low, mut high] = [trial.point.clone(), trial.point.clone()];
        (low[coordinate], high[coordinate]) = (bounds.low.clone(), bounds.high.clone());
        [0.0, 0.5, 1.0].into_iter().all(seems_so) && self.holds_between(&low, &high)
    }

    fn holds_between(&self, low: &[Rational], high: &[Rational]) -> bool {
        let Some((trial, Score { shown_by: Some(last), .. })) = &self.best else { return false };
        let Some(start) = self.starts[trial.choices.start].between(low, high) else { return false };
        let (moments, is_point) = (&trial.runner.moments[..=*last], low == high);
        let confirm = || confirm::confirm(self.query, self.plant, moments, &start, &self.scale, is_point);
        self.plant.meter.within(self.allowance, confirm).is_ok()
    }
}
