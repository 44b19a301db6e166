//! The Runge-Kutta pair of Dormand and Prince, of orders five and four.

use crate::field::{Fault, Field};

const STAGES: [&[f64]; 6] = [
    &[1.0 / 5.0],
    &[3.0 / 40.0, 9.0 / 40.0],
    &[44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0],
    &[19372.0 / 6561.0, -25360.0 / 2187.0, 64448.0 / 6561.0, -212.0 / 729.0],
    &[9017.0 / 3168.0, -355.0 / 33.0, 46732.0 / 5247.0, 49.0 / 176.0, -5103.0 / 18656.0],
    &[35.0 / 384.0, 0.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0],
];
/// The difference of the two orders.
const ERROR: [f64; 7] =
    [71.0 / 57600.0, 0.0, -71.0 / 16695.0, 71.0 / 1920.0, -17253.0 / 339200.0, 22.0 / 525.0, -1.0 / 40.0];

pub struct Stride {
    /// The coordinates, then the inputs.
    pub point: Vec<f64>,
    pub rates: Vec<f64>,
    pub errors: Vec<f64>,
}

/// One step from `start`, where the field has these rates.
pub fn stride(field: &Field, start: &[f64], rates: &[f64], h: f64) -> Result<Stride, Fault> {
    let n = rates.len();
    let (mut slopes, mut point) = (vec![0.0; 7 * n], start.to_vec());
    slopes[..n].copy_from_slice(rates);
    // Taking the first slope out of each sum makes a constant rate exact.
    let mix = |weights: &[f64], slopes: &[f64], i: usize| -> f64 {
        weights.iter().enumerate().map(|(k, weight)| weight * (slopes[k * n + i] - rates[i])).sum()
    };
    for (stage, (weights, part)) in STAGES.iter().zip([0.2, 0.3, 0.8, 8.0 / 9.0, 1.0, 1.0]).enumerate() {
        for i in 0..n {
            point[i] = start[i] + h * (part * rates[i] + mix(weights, &slopes, i));
        }
        field.evaluate(&point, &mut slopes[(stage + 1) * n..][..n])?;
    }
    let errors = (0..n).map(|i| (h * mix(&ERROR, &slopes, i)).abs()).collect();
    Ok(Stride { point, rates: slopes.split_off(6 * n), errors })
}

/// Where inside a step the cubic with these end values and slopes turns, as parts of the step, with its value.
pub fn turning_points([v0, d0, v1, d1]: [f64; 4]) -> impl Iterator<Item = (f64, f64)> {
    let (a, b) = (2.0 * (v0 - v1) + d0 + d1, 3.0 * (v1 - v0) - 2.0 * d0 - d1);
    let q = -(b + (b * b - 3.0 * a * d0).sqrt().copysign(b));
    let inside = [q / (3.0 * a), d0 / q].into_iter().filter(|at| *at > 0.0 && *at < 1.0);
    inside.map(move |at| (at, v0 + at * (d0 + at * (b + at * a))))
}
