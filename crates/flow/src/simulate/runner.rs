//! One run in floating point. It stops on every plane that it crosses, so no guard is too thin to be seen.

mod step;

use guardline_model::automaton::Trigger;

use super::integrator::stride;
use super::{End, Run, Sample};
use crate::field::Field;
use crate::planes::{ABOVE, BELOW, ON, Sign, Signs, Test, is_sure};
use crate::plant::{Place, Plant};
use crate::space::{Linear, along};

/// This many transitions, and one more for each location, in a billionth of the time so far make a run Zeno.
const MOST_STALLS: usize = 50;

#[derive(Clone)]
pub struct Moment {
    pub place: usize,
    /// The coordinates, then the inputs that hold from here on.
    pub point: Vec<f64>,
    /// On the planes of the source.
    pub signs: Signs,
    pub is_entry: bool,
    /// The transition taken here, and whether that was a choice.
    pub taken: Option<(usize, bool)>,
}

pub enum Halt {
    /// These `WHEN` transitions are due.
    Due(Vec<usize>),
    Ended(End),
}

pub struct Runner<'a> {
    plant: &'a Plant<'a>,
    /// Never empty.
    pub moments: Vec<Moment>,
    peaks: Vec<f64>,
    step: f64,
    longest: f64,
    pub steps_left: usize,
    /// The time since which transitions have followed each other at once, and their number.
    stall: (f64, usize),
    chatter: usize,
}

impl<'a> Runner<'a> {
    pub fn new(plant: &'a Plant<'a>, place: usize, point: Vec<f64>, longest: f64, steps: usize) -> Self {
        let peaks = point[..plant.space().dimension()].iter().map(|value| value.abs()).collect();
        let (moments, step) = (Vec::new(), longest.min(1.0) / 16.0);
        let mut runner =
            Self { plant, moments, peaks, step, longest, steps_left: steps, stall: (0.0, 0), chatter: 0 };
        runner.push(place, point, true);
        runner
    }

    pub fn now(&self) -> &Moment {
        &self.moments[self.moments.len() - 1]
    }

    fn now_mut(&mut self) -> &mut Moment {
        let last = self.moments.len() - 1;
        &mut self.moments[last]
    }

    pub fn time(&self) -> f64 {
        self.now().point[self.plant.space().clock()]
    }

    pub fn place(&self) -> &'a Place {
        &self.plant.places[self.now().place]
    }

    pub fn set_inputs(&mut self, values: &[f64]) {
        let n = self.peaks.len();
        self.now_mut().point[n..].copy_from_slice(values);
    }

    /// The `MAY` transitions that are open at a moment.
    pub fn open(&self, moment: &'a Moment) -> impl Iterator<Item = usize> + use<'a> {
        let place = &self.plant.places[moment.place];
        // A moment on the face of a strict invariant stands for those just before it.
        let is_inside = |test: &Test| {
            place.invariant.iter().all(|i| i.plane != test.plane || i.allowed & test.allowed != 0)
        };
        let is_open = move |guard: &[Test]| is_sure(guard, &moment.signs) && guard.iter().all(is_inside);
        let jumps = place.jumps.iter().enumerate();
        jumps.filter(move |(_, jump)| jump.trigger == Trigger::May && is_open(&jump.guard)).map(|(at, _)| at)
    }

    pub fn jump(&mut self, index: usize, is_choice: bool) -> Result<(), End> {
        let (jump, time) = (&self.place().jumps[index], self.time());
        self.stall =
            if time - self.stall.0 > 1e-9 * time { (time, 0) } else { (self.stall.0, self.stall.1 + 1) };
        if self.stall.1 > MOST_STALLS + self.plant.places.len() {
            return Err(End::Zeno);
        }
        self.now_mut().taken = Some((index, is_choice));
        let before = self.now().clone();
        let mut point = before.point.clone();
        jump.resets.iter().for_each(|(i, value)| point[*i] = value.value(&before.point));
        self.push(jump.target, point, true);
        for (plane, sign) in self.now_mut().signs.iter_mut().enumerate() {
            if jump.moved.iter().all(|(moved, _)| *moved != plane) {
                *sign = before.signs[plane];
            }
        }
        Ok(())
    }

    /// Flows until a transition is due, the run ends, or the clock reads `until`.
    pub fn flow(&mut self, until: f64) -> Halt {
        let place = self.place();
        let due = |signs: &[Sign]| -> Vec<usize> {
            let is_due = |at: &usize| {
                place.jumps[*at].trigger == Trigger::When && is_sure(&place.jumps[*at].guard, signs)
            };
            (0..place.jumps.len()).filter(is_due).collect()
        };
        let broken =
            |signs: &[Sign]| place.invariant.iter().find(|test| !test.is_sure(signs)).map(|test| test.plane);
        let blocked = |plane: usize, on_entry: bool| {
            Halt::Ended(End::Blocked {
                states: self.plant.planes.all[plane].exact.variables().collect(),
                on_entry,
            })
        };
        if let Some(plane) = broken(&self.now().signs).filter(|_| self.now().is_entry) {
            return blocked(plane, true);
        }
        loop {
            let (now, mut rates) = (self.now(), vec![0.0; self.peaks.len()]);
            let fault = place.dynamics.field.evaluate(&now.point, &mut rates).err();
            let after = if fault.is_some() { now.signs.clone() } else { self.signs_after(&rates) };
            let mut found = due(&now.signs);
            found.extend(due(&after).into_iter().filter(|at| !due(&now.signs).contains(at)));
            if !found.is_empty() {
                return Halt::Due(found);
            }
            let ended = match (fault, broken(&after)) {
                _ if self.time() >= until => Err(End::Reached),
                (Some(fault), _) => Err(End::Domain(fault)),
                (_, Some(plane)) => return blocked(plane, false),
                _ => self.advance(&rates, &after, until),
            };
            if let Err(end) = ended {
                return Halt::Ended(end);
            }
        }
    }

    pub fn finish(&self, end: End) -> Run {
        let clock = self.plant.space().clock();
        let sample = |moment: &Moment| Sample {
            time: moment.point[clock],
            location: self.plant.places[moment.place].location,
            states: moment.point[..clock].to_vec(),
            inputs: moment.point[clock + 1..].to_vec(),
            is_entry: moment.is_entry,
        };
        Run { samples: self.moments.iter().map(sample).collect(), end }
    }

    fn planes(&self) -> impl Iterator<Item = &'a Linear> + use<'a> {
        self.plant.planes.all[..self.plant.written].iter().map(|plane| &plane.linear)
    }

    fn field(&self) -> &'a Field {
        &self.place().dynamics.field
    }

    fn push(&mut self, place: usize, point: Vec<f64>, is_entry: bool) {
        self.peaks.iter_mut().zip(&point).for_each(|(peak, value)| *peak = peak.max(value.abs()));
        let signs = self.planes().map(|linear| sign(linear.value(&point), noise(linear, &point))).collect();
        self.moments.push(Moment { place, point, signs, is_entry, taken: None });
    }

    /// The signs an instant later: on a plane, that of the speed across it, or else that of the speed soon after.
    fn signs_after(&self, rates: &[f64]) -> Signs {
        let (now, mut soon) = (self.now(), Vec::new());
        let across = |linear: &Linear, rates: &[f64]| {
            sign(
                along(&linear.terms, rates),
                1e-13 * linear.terms.iter().map(|(i, a)| (a * rates[*i]).abs()).sum::<f64>(),
            )
        };
        let after = |(linear, now_sign): (&Linear, &Sign)| match (*now_sign, across(linear, rates)) {
            (ON, ON) => {
                if soon.is_empty() {
                    let ahead = stride(self.field(), &now.point, rates, self.step * 1e-3);
                    soon = ahead.map_or_else(|_| rates.to_vec(), |stride| stride.rates);
                }
                across(linear, &soon)
            }
            (ON, moving) => moving,
            (off, _) => off,
        };
        self.planes().zip(&now.signs).map(after).collect()
    }
}

fn sign(value: f64, noise: f64) -> Sign {
    match () {
        () if value > noise => ABOVE,
        () if value < -noise => BELOW,
        () => ON,
    }
}

/// How far rounding can put a point that is on a plane off it.
fn noise(linear: &Linear, point: &[f64]) -> f64 {
    1e-14 * (linear.terms.iter().map(|(i, a)| (a * point[*i]).abs()).sum::<f64>() + linear.offset.abs())
}
