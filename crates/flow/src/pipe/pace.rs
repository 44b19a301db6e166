//! The choice of step size. Nothing here bears on soundness.

use super::stepper::Step;
use crate::field::Linearised;
use crate::interval::{Arithmetic, Interval, point};
use crate::piece::Piece;

/// Where a thin set crosses a plane, steps shrink until they use no more than this part of the tolerance.
const STRAIN_AT_CROSSINGS: f64 = 1.0 / 200.0;

pub struct Pace {
    /// Roughly the angle that a run may turn through in one step.
    coarseness: f64,
    /// The size against which each coordinate's errors are measured, before the pipe's own travel.
    scale: Vec<f64>,
    visited: Vec<Interval>,
    /// The sum of what linearising has added to each coordinate.
    drift: Vec<f64>,
    pub duration: f64,
}

impl Pace {
    pub fn new(coarseness: f64, scale: &[f64], entry: &Piece) -> Self {
        let side = |(scale, side): (&f64, &Interval)| {
            scale.max(side.width()).max(1e-9 * side.magnitude()).max(1e-30)
        };
        Self {
            coarseness,
            scale: scale.iter().zip(entry.bounds.iter()).map(side).collect(),
            visited: entry.zonotope.centre.iter().map(|centre| point(*centre)).collect(),
            drift: vec![0.0; scale.len()],
            duration: 0.0,
        }
    }

    pub fn scale(&self, coordinate: usize) -> f64 {
        self.scale[coordinate].max(self.visited[coordinate].width())
    }

    pub fn start(&mut self, at_rest: &Linearised) {
        let times = at_rest.rates.iter().enumerate().map(|(i, rate)| self.scale(i) / rate.magnitude());
        self.duration = (self.coarseness * times.fold(f64::INFINITY, f64::min) / 4.0).clamp(1e-12, 1e3);
    }

    /// The largest part of its tolerance that any error of the step uses. It grows as the square of the duration.
    pub fn strain(&self, step: &Step, at_rest: &Linearised) -> f64 {
        let q = self.coarseness;
        let strain = |i: usize| {
            let scale = self.scale[i].max(self.visited[i].hull(point(step.end.centre[i])).width());
            // The part of the remainder that comes from the size of the set is not the step's to mend.
            let remainder = step.field.rest[i].radius() - 1.5 * at_rest.rest[i].radius();
            let nonlinear = (step.duration * remainder).max(0.0) / (0.02 * q * q * q * scale);
            let twist = step.twist[i] / (0.1 * q * scale);
            (step.curvature[i] / (q * q / 8.0 * scale))
                .max(twist * twist)
                .max(libm::cbrt(nonlinear * nonlinear))
        };
        (0..self.scale.len()).map(strain).fold(0.0, f64::max)
    }

    /// Whether a step with this strain will do. Either way the duration is set for the next attempt.
    pub fn accepts(&mut self, strain: f64, is_crossing: bool) -> bool {
        let is_good = strain <= if is_crossing { STRAIN_AT_CROSSINGS } else { 1.0 };
        if !is_good {
            self.duration *= if strain > 1.0 { (0.8 / strain.sqrt()).max(0.1) } else { 0.5 };
        } else if strain < 0.4 && !is_crossing {
            self.duration *= (0.8 / strain.sqrt()).min(if strain < 1e-6 { 4.0 } else { 2.0 });
        }
        is_good
    }

    pub fn record(&mut self, step: &Step) {
        for (i, visited) in self.visited.iter_mut().enumerate() {
            *visited = visited.hull(point(step.end.centre[i]));
            self.drift[i] += step.duration * step.field.rest[i].radius();
        }
    }

    /// A disturbance can spread a set far beyond the simulated runs. Under an affine flow that spread is real.
    pub fn widen(&mut self, bounds: &[Interval]) {
        self.scale.iter_mut().zip(bounds).for_each(|(scale, side)| *scale = scale.max(side.width()));
    }

    /// How much linearising has blurred the set, as a part of the scale. Errors that have died away do not count.
    pub fn blur(&self, piece: &Piece) -> f64 {
        let errors = piece.zonotope.radii(piece.zonotope.factors.len());
        let blur = |(i, error): (usize, &f64)| error.min(3.0 * self.drift[i]) / self.scale(i);
        errors.iter().enumerate().map(blur).fold(0.0, f64::max)
    }
}
