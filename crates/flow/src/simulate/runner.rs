//! One run in floating point. It stops on every plane that it crosses, so no guard is too thin to be seen.

use guardline_model::automaton::Trigger;

use super::integrator::{Stride, stride, turning_points};
use super::{End, Run, Sample};
use crate::field::Field;
use crate::planes::{ABOVE, BELOW, ON, Sign, Signs, Test, is_sure};
use crate::plant::{Place, Plant};
use crate::space::{Linear, along};

/// The error allowed in one step, as a part of the largest value that a coordinate has had.
const TOLERANCE: f64 = 1e-10;
/// This many transitions, and one more for each location, in a billionth of the time so far make a run Zeno.
const MOST_STALLS: usize = 50;
/// This many steps in a row, each a millionth of the time so far, show a run that slides along a discontinuity.
const MOST_CHATTER: usize = 3000;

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

    /// One step, which ends early on the first plane that is crossed.
    fn advance(&mut self, rates: &[f64], sides: &[Sign], until: f64) -> Result<(), End> {
        self.plant.meter.check().map_err(End::Stopped)?;
        self.steps_left = self.steps_left.checked_sub(1).ok_or(End::TooLong)?;
        let (place, start, time) = (self.now().place, self.now().point.clone(), self.time());
        let (h, whole) = match self.accurate_stride(rates, until - time) {
            Ok(found) => found,
            Err(end) => return if self.snap() { Ok(()) } else { Err(end) },
        };
        self.chatter = if h < 1e-6 * time.max(self.longest.min(1e3) * 1e-3) { self.chatter + 1 } else { 0 };
        if self.chatter > MOST_CHATTER {
            return Err(End::Sliding);
        }
        let Some((reached, point)) = self.first_crossing(rates, sides, h, &whole) else {
            self.push(place, whole.point, false);
            if h == until - time {
                let clock = self.peaks.len() - 1;
                self.now_mut().point[clock] = until;
            }
            return Ok(());
        };
        // What lies between two planes has a moment of its own.
        if self.now().signs != sides
            && let Some(middle) = self.point_at(&start, rates, reached / 2.0)
        {
            self.push(place, middle, false);
        }
        let crossed: Vec<bool> =
            self.planes().zip(sides).map(|(l, s)| *s != ON && has_left(l, *s, &start, &point)).collect();
        self.push(place, point, false);
        crossed.iter().enumerate().filter(|(_, is_so)| **is_so).for_each(|(plane, _)| self.land_on(plane));
        Ok(())
    }

    fn land_on(&mut self, plane: usize) {
        let linear = &self.plant.planes.all[plane].linear;
        self.now_mut().signs[plane] = ON;
        if let [(axis, _)] = linear.terms[..] {
            self.now_mut().point[axis] = 0.0 - linear.offset;
        }
    }

    /// A tank that empties in finite time is never stepped past empty. Returns whether the run was that near a plane,
    /// or near zero, and has been put on it.
    fn snap(&mut self) -> bool {
        let before = self.now().clone();
        for i in (0..self.peaks.len() - 1)
            .filter(|i| before.point[*i].abs() <= TOLERANCE * self.peaks[*i])
            .collect::<Vec<_>>()
        {
            self.now_mut().point[i] = 0.0;
        }
        for (plane, linear) in self.planes().enumerate() {
            if linear.value(&before.point).abs() <= 1e4 * noise(linear, &self.peaks) {
                self.land_on(plane);
            }
        }
        self.step = self.longest.min(1.0) * 1e-6;
        self.now().point != before.point || self.now().signs != before.signs
    }

    fn point_at(&self, start: &[f64], rates: &[f64], h: f64) -> Option<Vec<f64>> {
        self.plant.meter.charge(400 + 60 * self.field().size);
        stride(self.field(), start, rates, h).ok().map(|stride| stride.point)
    }

    fn accurate_stride(&mut self, rates: &[f64], left: f64) -> Result<(f64, Stride), End> {
        // From rest, a state at the far end of a chain grows as a high power of the time, which no step follows closely.
        let least = 1e-9 * self.peaks[..self.peaks.len() - 1].iter().fold(0.0, |most, peak| peak.max(most));
        let mut end = End::Escape;
        loop {
            let h = self.step.min(self.longest).min(left);
            if h < left && h <= (1e-15 * self.time()).max(1e-100) {
                return Err(end);
            }
            self.plant.meter.charge(1000 + 60 * (self.field().size + self.plant.written));
            match stride(self.field(), &self.now().point, rates, h) {
                Ok(found) => {
                    let share = |i: usize| {
                        // No step is accurate beside a size of zero, if the rate has a kink or a jump there.
                        let soon = found.rates[i].abs().max(rates[i].abs()) * self.longest.min(1.0) * 1e-3;
                        let size = if self.peaks[i] == 0.0 { soon } else { self.peaks[i] };
                        found.errors[i] / (TOLERANCE * size.max(least).max(found.point[i].abs()) + 1e-300)
                    };
                    let is_finite = found.point.iter().chain(&found.rates).all(|value| value.is_finite());
                    let error = if is_finite {
                        (0..rates.len()).map(share).fold(0.0, f64::max)
                    } else {
                        f64::INFINITY
                    };
                    let factor = (0.9 * libm::pow(error, -0.2)).clamp(0.1, 5.0);
                    self.step = if error <= 1.0 && h < self.step {
                        self.step.max(h * factor).min(5.0 * self.longest)
                    } else {
                        h * factor
                    };
                    if error <= 1.0 {
                        return Ok((h, found));
                    }
                }
                Err(fault) => (end, self.step) = (End::Domain(fault), h / 4.0),
            }
        }
    }

    /// The time into the step at which a plane is first crossed, and the point there.
    fn first_crossing(
        &self,
        rates: &[f64],
        sides: &[Sign],
        h: f64,
        whole: &Stride,
    ) -> Option<(f64, Vec<f64>)> {
        let start = &self.now().point;
        let is_past =
            |point: &Vec<f64>| self.planes().zip(sides).any(|(l, side)| has_left(l, *side, start, point));
        let mut found = is_past(&whole.point).then(|| (h, whole.point.clone()));
        // A run can also cross and come back within one step.
        for (linear, side) in self.planes().zip(sides).filter(|(_, side)| **side != ON) {
            let slopes = [rates, &whole.rates].map(|rates| h * along(&linear.terms, rates));
            for (part, value) in
                turning_points([linear.value(start), slopes[0], linear.value(&whole.point), slopes[1]])
            {
                if sign(value, 0.0) != *side && found.as_ref().is_none_or(|(first, _)| part * h < *first) {
                    found = self
                        .point_at(start, rates, part * h)
                        .filter(is_past)
                        .map(|point| (part * h, point))
                        .or(found);
                }
            }
        }
        let (mut early, (mut late, mut point)) = (0.0, found?);
        for _ in 0..120 {
            let middle = f64::midpoint(early, late);
            match self.point_at(start, rates, middle).filter(|_| early < middle && middle < late) {
                Some(there) if is_past(&there) => (late, point) = (middle, there),
                Some(_) => early = middle,
                None => break,
            }
        }
        Some((late, point))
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

/// Whether a run that set off from `start` on this side of a plane is no longer on it.
fn has_left(linear: &Linear, side: Sign, start: &[f64], point: &[f64]) -> bool {
    let (before, value, noise) = (linear.value(start), linear.value(point), noise(linear, point));
    if side == ON {
        return (value - before).abs() > 100.0 * noise;
    }
    let way = if side == ABOVE { 1.0 } else { -1.0 };
    if way * before > noise { way * value <= 0.0 } else { way * value < (way * before).min(0.0) - noise }
}
