//! A field as a linear differential inclusion.

use super::{Fault, Field, Region};
use crate::interval::{Arithmetic, Interval, error_bound, point};
use crate::space::{Terms, sparse};

/// In its region, `x' = A (x - origin) + B (u - middle of u) + r` for some `r` in `rest`.
#[derive(Clone)]
pub struct Linearised {
    pub origin: Vec<f64>,
    /// `A`, row by row.
    pub states: Vec<f64>,
    /// The columns of `B`, each times the radius of its input.
    pub inputs: Vec<Vec<f64>>,
    pub rest: Vec<Interval>,
    /// Encloses the rates in the region.
    pub rates: Vec<Interval>,
}

impl Field {
    pub fn linearise(&self, region: &Region) -> Result<Linearised, Fault> {
        let n = self.rates.len();
        let radii = || region.deviations[n..].iter().map(|deviation| deviation.magnitude());
        let mut linear = Linearised {
            origin: region.origin[..n].to_vec(),
            states: Vec::with_capacity(n * n),
            inputs: radii().map(|_| Vec::with_capacity(n)).collect(),
            rest: Vec::with_capacity(n),
            rates: Vec::with_capacity(n),
        };
        for coordinate in 0..n {
            let form = self.form(coordinate, region)?;
            let mut rest = form.rest;
            for ((column, radius), slope) in linear.inputs.iter_mut().zip(radii()).zip(&form.slopes[n..]) {
                column.push(slope * radius);
                if *slope != 0.0 {
                    rest = rest.widened(error_bound((slope * radius).abs(), 1));
                }
            }
            linear.states.extend_from_slice(&form.slopes[..n]);
            linear.rest.push(rest);
            linear.rates.push(form.range);
        }
        Ok(linear)
    }
}

impl Linearised {
    /// Encloses the rate of `terms · x` on a set inside `sides`, where `range` encloses a linear function on it.
    pub fn rate_along(
        &self,
        terms: &Terms,
        sides: &[Interval],
        range: &mut dyn FnMut(&Terms) -> Interval,
    ) -> Interval {
        let n = self.origin.len();
        let (mut slopes, mut magnitude) = (vec![0.0; n], 0.0);
        for (row, factor) in terms {
            for (j, entry) in self.states[row * n..][..n].iter().enumerate().filter(|(_, a)| **a != 0.0) {
                slopes[j] += factor * entry;
                magnitude += (factor * entry).abs() * (sides[j].magnitude() + self.origin[j].abs());
            }
        }
        let slopes = sparse(&slopes);
        let sum =
            |of: &dyn Fn(usize) -> Interval| Interval::of_sum(0.0, terms.iter().map(|(i, a)| (*a, of(*i))));
        let at_origin = Interval::of_sum(0.0, slopes.iter().map(|(j, a)| (*a, point(self.origin[*j]))));
        let mut rate = range(&slopes).minus(at_origin).plus(sum(&|i| self.rest[i]));
        for column in &self.inputs {
            rate = rate.widened(sum(&|i| point(column[i])).magnitude());
        }
        let (rate, plain) = (rate.widened(error_bound(magnitude, terms.len() + 2)), sum(&|i| self.rates[i]));
        if rate.intersection(plain).is_empty() { plain } else { rate.intersection(plain) }
    }
}
