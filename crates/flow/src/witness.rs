//! The search for a run that answers a question with no: corners first, then the starts that a proof has doubts
//! about, and changes to the best run so far.

mod confirm;
mod draw;
mod score;
mod trial;

use fastrand::Rng;
use guardline_model::number::parse_f64;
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
use trial::{Choices, Trial};

/// The first runs, which also measure how far each coordinate ranges: at most so many, in about so much work.
const FIRST: (usize, u64) = (17, 15_000_000);
/// The work for a first try at confirming a run. Each later try has half as much again.
const CONFIRMATION: u64 = 300_000_000;
/// The simulator can be wrong about a failure, and pipes can enclose a sliding motion that it cannot follow.
const HOPE_IN_FAILURE: u64 = 40_000_000;
const HOPE_IN_SLIDING: u64 = 300_000_000;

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
    /// The work that a proof is still worth, given that.
    pub hope: u64,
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
            hope: u64::MAX,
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
            if self.failure.is_some() {
                self.hope = if trial.end == End::Sliding { HOPE_IN_SLIDING } else { HOPE_IN_FAILURE };
            }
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
            let number = self.random.usize(FIRST.0..4 * FIRST.0);
            let fresh = if self.random.bool() { self.drawn() } else { self.corner(number) };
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
        parse_f64(&format!("{time:.1e}")).filter(|time| *time > 0.0).unwrap_or(1.0)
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

    /// Whether the choices of one run answer the question with no for every value of a coordinate within bounds.
    /// They are those of the best run, or of a corner.
    pub fn is_confirmed_across(&mut self, coordinate: usize, bounds: &Bounds) -> bool {
        let mut tried = Vec::from_iter(self.best.as_ref().map(|(trial, _)| trial.choices.clone()));
        tried.extend((0..FIRST.0).map(|number| self.corner(number)));
        let mut parts = [0.0, 1.0, 0.5];
        'choices: for mut choices in tried {
            let mut shown = None;
            for at in 0..parts.len() {
                choices.parts[coordinate] = parts[at];
                let trial = self.run(choices.clone());
                let score = self.judge().score(&trial);
                if score.shown_by.is_none() {
                    // The value that one run gets away with is the likeliest for the next.
                    parts.swap(0, at);
                    continue 'choices;
                }
                shown = Some((trial, score));
            }
            let Some((trial, _)) = &shown else { continue };
            let [mut low, mut high] = [trial.point.clone(), trial.point.clone()];
            (low[coordinate], high[coordinate]) = (bounds.low.clone(), bounds.high.clone());
            self.best = shown;
            return self.holds_between(&low, &high);
        }
        false
    }

    fn holds_between(&self, low: &[Rational], high: &[Rational]) -> bool {
        let Some((trial, Score { shown_by: Some(last), .. })) = &self.best else { return false };
        let Some(start) = self.starts[trial.choices.start].between(low, high) else { return false };
        let (moments, is_point) = (&trial.runner.moments[..=*last], low == high);
        let confirm = || confirm::confirm(self.query, self.plant, moments, &start, &self.scale, is_point);
        self.plant.meter.within(self.allowance, confirm).is_ok()
    }
}
