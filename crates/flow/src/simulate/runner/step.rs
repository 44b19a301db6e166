//! One step of a run: as long as its error allows, and no further than the first plane that it crosses.

use super::{Runner, noise, sign};
use crate::planes::{ABOVE, ON, Sign};
use crate::simulate::End;
use crate::simulate::integrator::{Stride, stride, turning_points};
use crate::space::{Linear, along};

/// The error allowed in one step, as a part of the largest value that a coordinate has had.
const TOLERANCE: f64 = 1e-10;
/// This many steps in a row, each a millionth of the time so far, show a run that slides along a discontinuity.
const MOST_CHATTER: usize = 3000;

impl Runner<'_> {
    pub(super) fn advance(&mut self, rates: &[f64], sides: &[Sign], until: f64) -> Result<(), End> {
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

/// Whether a run that set off from `start` on this side of a plane is no longer on it.
fn has_left(linear: &Linear, side: Sign, start: &[f64], point: &[f64]) -> bool {
    let (before, value, noise) = (linear.value(start), linear.value(point), noise(linear, point));
    if side == ON {
        return (value - before).abs() > 100.0 * noise;
    }
    let way = if side == ABOVE { 1.0 } else { -1.0 };
    if way * before > noise { way * value <= 0.0 } else { way * value < (way * before).min(0.0) - noise }
}
