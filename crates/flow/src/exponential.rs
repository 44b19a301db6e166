//! The matrix exponential over one step, with bounds on everything that its series leaves out.
//!
//! The bounds are matrices and not norms, so a model's units do not matter.

use crate::interval::error_bound;

const MOST_TERMS: usize = 60;
/// The series ends once what is left is this small.
const TAIL: f64 = 1e-17;

/// For `x' = A x + r(t)` over a step `h`. Each is a square matrix, row by row.
pub struct Exponential {
    /// Close to `exp(A h)`.
    pub flow: Vec<f64>,
    /// Close to the integral of `exp(A t)`: the effect of a constant `r`.
    pub integral: Vec<f64>,
    /// Bounds the error of `flow`, and of `integral / h`, with that of multiplying a vector by either.
    /// The entries of `A` may have been rounded once.
    pub error: Vec<f64>,
    /// Bounds `|exp(A t)|` throughout the step.
    pub growth: Vec<f64>,
    /// Bounds the integral of `|exp(A t)|`: the effect of any `r(t)`.
    pub effect: Vec<f64>,
    /// Bounds the integral of the distance of `exp(A t)` from its mean: how much a varying `r` can differ in
    /// effect from its own mean. Twice this bounds `effect - h I`.
    pub variation: Vec<f64>,
}

impl Exponential {
    /// There is none if the step is far too long.
    pub fn new(a: &[f64], n: usize, h: f64) -> Option<Self> {
        let step: Vec<f64> = a.iter().map(|entry| entry * h).collect();
        let size: Vec<f64> = step.iter().map(|entry| entry.abs()).collect();
        let identity: Vec<f64> = (0..n * n).map(|at| f64::from(at % (n + 1) == 0)).collect();
        let scaled: Vec<f64> = identity.iter().map(|entry| entry * h).collect();
        let mut sum = Self {
            flow: identity.clone(),
            integral: scaled.clone(),
            error: vec![0.0; n * n],
            growth: identity.clone(),
            effect: scaled,
            variation: vec![0.0; n * n],
        };
        let (mut term, mut bound, mut scratch) = (identity.clone(), identity, vec![0.0; n * n]);
        for k in 1..=MOST_TERMS {
            next_term(&step, &mut term, &mut scratch, n, k);
            next_term(&size, &mut bound, &mut scratch, n, k);
            // The integral of the distance of `t^k` from its mean is at most this part of the integral of `t^k`.
            let (weight, unevenness) = (h / (k + 1) as f64, (k as f64 / 2.0).min(2.0));
            for at in 0..n * n {
                sum.flow[at] += term[at];
                sum.integral[at] += term[at] * weight;
                sum.growth[at] += bound[at];
                sum.effect[at] += bound[at] * weight;
                sum.variation[at] += bound[at] * weight * unevenness;
            }
            let growth = norm(&sum.growth, n);
            if !growth.is_finite() {
                return None;
            }
            if norm(&bound, n) * growth <= TAIL {
                sum.add_errors(&bound, n, h, k, growth);
                return Some(sum);
            }
        }
        None
    }

    /// The later terms add up to at most `last` times `exp(|A| h)`, whose norm is under twice `growth`.
    fn add_errors(&mut self, last: &[f64], n: usize, h: f64, terms: usize, growth: f64) {
        for (at, error) in self.error.iter_mut().enumerate() {
            let tail = 2.0 * growth * last[at - at % n..][..n].iter().sum::<f64>();
            *error = error_bound(self.growth[at], (terms + 1) * (n + 4)) + tail;
            self.growth[at] += *error;
            self.effect[at] += h * *error;
            self.variation[at] += 2.0 * h * *error;
        }
    }
}

fn next_term(matrix: &[f64], term: &mut Vec<f64>, scratch: &mut Vec<f64>, n: usize, k: usize) {
    scratch.fill(0.0);
    for (row, sum) in matrix.chunks_exact(n).zip(scratch.chunks_exact_mut(n)) {
        for (entry, other) in row.iter().zip(term.chunks_exact(n)).filter(|(entry, _)| **entry != 0.0) {
            let factor = entry / k as f64;
            sum.iter_mut().zip(other).for_each(|(sum, value)| *sum += factor * value);
        }
    }
    std::mem::swap(term, scratch);
}

/// The largest sum of a row, or NaN if there is a NaN.
fn norm(matrix: &[f64], n: usize) -> f64 {
    let sums = matrix.chunks_exact(n).map(|row| row.iter().sum::<f64>());
    sums.fold(0.0, |most, sum| if sum > most || sum.is_nan() { sum } else { most })
}

/// The product of a square matrix and a vector.
pub fn apply(matrix: &[f64], vector: &[f64]) -> Vec<f64> {
    matrix.chunks_exact(vector.len()).map(|row| guardline_solve::dense::dot(row, vector)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rotation_is_enclosed_whatever_its_units() {
        for unit in [1.0, 1e9] {
            let found = Exponential::new(&[0.0, unit, -1.0 / unit, 0.0], 2, 0.7).unwrap();
            let (sin, cos) = 0.7f64.sin_cos();
            for (at, exact) in [cos, sin * unit, -sin / unit, cos].into_iter().enumerate() {
                assert!((found.flow[at] - exact).abs() <= found.error[at]);
                assert!(found.error[at] < 1e-7 * exact.abs());
            }
        }
    }

    #[test]
    fn a_step_that_is_far_too_long_is_refused() {
        assert!(Exponential::new(&[-1e3], 1, 1.0).is_none());
        assert!(Exponential::new(&[f64::NAN], 1, 1.0).is_none());
    }
}
