//! One simulated run, with every choice read from a list of numbers between 0 and 1.

use guardline_model::Rational;
use guardline_model::number::{parse_f64, to_f64};

use crate::interval::Interval;
use crate::plant::Plant;
use crate::question::{Query, Question};
use crate::simulate::{End, Halt, LEAST_SAMPLES, Runner};
use crate::starts::Start;

/// The inputs take this many values in turn, at most.
const MOST_SLICES: usize = 32;
/// The choices of this many stays are their own, and later stays use them again.
const STAYS: usize = 12;
const MOST_STEPS: usize = 20_000;
/// With no horizon on the whole run, it is followed for this many steps and transitions.
const UNBOUNDED: (usize, usize) = (6000, 250);

#[derive(Clone)]
pub struct Choices {
    /// Which of the starts.
    pub start: usize,
    /// How far along each side of the start's box.
    pub parts: Vec<f64>,
    /// How many slices the inputs have, how long a run with no horizon is, then for each stay which transition and
    /// when, then the inputs of each slice.
    pub genes: Vec<f64>,
}

pub const FIRST_STAY_GENE: usize = 2;
pub const FIRST_INPUT_GENE: usize = FIRST_STAY_GENE + 2 * STAYS;

pub fn gene_count(inputs: usize) -> usize {
    FIRST_INPUT_GENE + MOST_SLICES * inputs
}

pub struct Trial<'a> {
    pub choices: Choices,
    pub point: Vec<Rational>,
    pub runner: Runner<'a>,
    pub end: End,
}

impl<'a> Trial<'a> {
    pub fn new(plant: &'a Plant<'a>, query: &Query, start: &Start, choices: Choices) -> Self {
        let (genes, point) = (&choices.genes, start.point(&choices.parts, plant.meter.budget));
        plant.meter.charge(10_000 * point.len());
        let span = query.end.or(query.stay).map_or(libm::pow(10.0, (6.0 * genes[1]).round() - 1.0), to_f64);
        let can_switch = query.stay.is_none() && !matches!(query.question, Question::Formula(..));
        let slices = if can_switch { 1 << (5.0 * genes[0]).round() as usize } else { 1 };
        let declared = plant.space().inputs.iter().flat_map(|id| &plant.automaton.model[*id].bounds);
        let bounds: Vec<Interval> =
            declared.map(|b| Interval::new(to_f64(&b.low), to_f64(&b.high))).collect();
        let inputs = |slice: usize| -> Vec<f64> {
            bounds
                .iter()
                .zip(&genes[FIRST_INPUT_GENE + slice * bounds.len()..])
                .map(|(range, gene)| level(*range, *gene))
                .collect()
        };
        let first = point.iter().map(to_f64).chain([0.0]).chain(inputs(0)).collect();
        let (steps, jumps) = if query.end.is_some() { (MOST_STEPS, MOST_STEPS) } else { UNBOUNDED };
        let mut course = Course {
            runner: Runner::new(plant, start.location, first, span / LEAST_SAMPLES, steps),
            slices: (0..if bounds.is_empty() { 1 } else { slices })
                .map(|k| (span * k as f64 / slices as f64, inputs(k)))
                .collect(),
        };
        let mut end = End::TooLong;
        for stay in 0..jumps {
            let until = if query.stay.is_some() { course.runner.time() + span } else { span };
            let gene = |offset: usize| genes[FIRST_STAY_GENE + 2 * (stay % STAYS) + offset];
            if let Err(found) = course.stay(until, gene(0), gene(1)) {
                end = found;
                break;
            }
        }
        Self { choices, point, runner: course.runner, end }
    }
}

/// The ends of an input's range are likeliest to matter.
fn level(range: Interval, gene: f64) -> f64 {
    let part = ((gene - 0.5) * 400.0).round().clamp(-50.0, 50.0) / 100.0 + 0.5;
    let short = parse_f64(&crate::brief(range.low + range.width() * part)).unwrap_or(range.low);
    short.max(range.low).min(range.high)
}

struct Course<'a> {
    runner: Runner<'a>,
    /// From when each value of the inputs holds.
    slices: Vec<(f64, Vec<f64>)>,
}

impl Course<'_> {
    fn flow(&mut self, until: f64) -> Halt {
        loop {
            let next = self.slices.partition_point(|(from, _)| *from <= self.runner.time());
            self.runner.set_inputs(&self.slices[next - 1].1);
            match self.runner.flow(self.slices.get(next).map_or(until, |(from, _)| from.min(until))) {
                Halt::Ended(End::Reached) if self.runner.time() < until => {}
                halt => return halt,
            }
        }
    }

    /// Follows a stay to its end, and then perhaps goes back to take a `MAY` that was open on the way.
    fn stay(&mut self, until: f64, which: f64, when: f64) -> Result<(), End> {
        let (entry, steps) = (self.runner.moments.len() - 1, self.runner.steps_left);
        let halt = self.flow(until);
        let pick = |count: usize, gene: f64| ((gene * count as f64) as usize).min(count - 1);
        let moments = &self.runner.moments;
        let open_at = |at: usize| self.runner.open(&moments[at]);
        let is_stuck = matches!(halt, Halt::Ended(End::Blocked { on_entry: true, .. } | End::Stopped(_)));
        let mut is_offered = vec![false; self.runner.place().jumps.len()];
        (entry..moments.len()).flat_map(open_at).for_each(|jump| is_offered[jump] = true);
        let offered: Vec<usize> = (0..is_offered.len()).filter(|jump| is_offered[*jump]).collect();
        if offered.is_empty() || which < 0.2 || is_stuck {
            let forced = open_at(moments.len() - 1).next();
            return match halt {
                Halt::Due(due) => self.runner.jump(due[pick(due.len(), when)], due.len() > 1),
                Halt::Ended(end @ End::Blocked { on_entry: false, .. }) => {
                    self.runner.jump(forced.ok_or(end)?, true)
                }
                Halt::Ended(end) => Err(end),
            };
        }
        let jump = offered[pick(offered.len(), (which - 0.2) / 0.8)];
        let window: Vec<usize> =
            (entry..moments.len()).filter(|at| open_at(*at).any(|open| open == jump)).collect();
        let position = ((when - 0.15) / 0.7).clamp(0.0, 1.0) * (window.len() - 1) as f64;
        let at = window[position as usize];
        let clock = |at: usize| moments[at].point[moments[at].point.len() - self.slices[0].1.len() - 1];
        let later =
            window.contains(&(at + 1)).then(|| clock(at) + position.fract() * (clock(at + 1) - clock(at)));
        self.runner.moments.truncate(at + 1);
        self.runner.steps_left = steps.saturating_sub(at + 1 - entry);
        if let Some(time) = later {
            self.flow(time);
        }
        self.runner.jump(jump, true)
    }
}
