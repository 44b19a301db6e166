//! Keeps a long simulation quick. An exact state gains digits at every step, so its cost has no bound.

use dashu_base::BitTest;
use guardline_model::number::to_f64;
use guardline_model::{Model, Rational, Role, Valuation};

use crate::Diagnostic;

/// A run is exact until a numerator has this many bits: 300 steps, where each adds a double's 53.
const EXACT_BITS: usize = 16_384;
/// After that, long states are rounded to this many significant bits. Short ones, such as timers, stay exact.
const ROUNDED_BITS: usize = 256;

#[derive(Default)]
pub struct Precision {
    first_rounded: Option<usize>,
}

impl Precision {
    /// Rounds the states that have grown too long. It fails on one that no double can show.
    pub fn limit(&mut self, model: &Model, step: usize, values: &mut Valuation) -> Result<(), String> {
        for id in model.reals_with(Role::State) {
            if !to_f64(&values[id]).is_finite() {
                return Err(format!("`{}` grows past the range of floating point", model[id].name));
            }
            let most = if self.first_rounded.is_some() { 2 * ROUNDED_BITS } else { EXACT_BITS };
            if values[id].numerator().bit_len() > most {
                self.first_rounded.get_or_insert(step);
                values[id] = rounded(&values[id]);
            }
        }
        Ok(())
    }

    /// Present if the run is not exact.
    pub fn note(&self) -> Option<Diagnostic> {
        let step = self.first_rounded?;
        Some(Diagnostic::note(format!("from step {step} on, states are rounded to {ROUNDED_BITS} bits")))
    }
}

fn rounded(value: &Rational) -> Rational {
    let shift = (value.denominator().bit_len() + ROUNDED_BITS).saturating_sub(value.numerator().bit_len());
    let scale = Rational::from(Rational::ONE.numerator() << shift);
    Rational::from((value * &scale).round()) / scale
}
