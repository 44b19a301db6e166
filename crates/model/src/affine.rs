//! Affine expressions with exact coefficients.

use std::ops::{Add, Neg, Sub};

use crate::{Rational, RealId};

/// A sum of multiples of real variables, plus a constant.
///
/// The terms are sorted by variable and none is zero, so equal expressions compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Affine {
    terms: Vec<(RealId, Rational)>,
    pub constant: Rational,
}

impl Affine {
    pub fn constant(constant: Rational) -> Self {
        Self { terms: Vec::new(), constant }
    }

    pub fn variable(id: RealId) -> Self {
        Self { terms: vec![(id, Rational::ONE)], constant: Rational::ZERO }
    }

    pub fn terms(&self) -> &[(RealId, Rational)] {
        &self.terms
    }

    pub fn variables(&self) -> impl Iterator<Item = RealId> + '_ {
        self.terms.iter().map(|(id, _)| *id)
    }

    pub fn coefficient(&self, id: RealId) -> Option<&Rational> {
        self.position(id).ok().map(|at| &self.terms[at].1)
    }

    pub fn as_constant(&self) -> Option<&Rational> {
        self.terms.is_empty().then_some(&self.constant)
    }

    pub fn add_term(&mut self, id: RealId, coefficient: Rational) {
        match self.position(id) {
            Ok(at) => {
                self.terms[at].1 += coefficient;
                if self.terms[at].1.is_zero() {
                    self.terms.remove(at);
                }
            }
            Err(_) if coefficient.is_zero() => {}
            Err(at) => self.terms.insert(at, (id, coefficient)),
        }
    }

    /// Adds `factor * other`.
    pub fn add_scaled(&mut self, factor: &Rational, other: &Affine) {
        for (id, coefficient) in &other.terms {
            self.add_term(*id, factor * coefficient);
        }
        if !other.constant.is_zero() {
            self.constant += factor * &other.constant;
        }
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        let mut product = Self::default();
        product.add_scaled(factor, self);
        product
    }

    /// The expression with each variable that `replacement` knows replaced.
    pub fn substitute<'a>(&self, replacement: impl Fn(RealId) -> Option<&'a Affine>) -> Self {
        let mut result = Self::constant(self.constant.clone());
        for (id, coefficient) in &self.terms {
            match replacement(*id) {
                Some(value) => result.add_scaled(coefficient, value),
                None => result.add_term(*id, coefficient.clone()),
            }
        }
        result
    }

    fn position(&self, id: RealId) -> Result<usize, usize> {
        self.terms.binary_search_by_key(&id, |(id, _)| *id)
    }
}

impl Add<&Affine> for Affine {
    type Output = Affine;

    fn add(mut self, other: &Affine) -> Affine {
        self.add_scaled(&Rational::ONE, other);
        self
    }
}

impl Sub<&Affine> for Affine {
    type Output = Affine;

    fn sub(mut self, other: &Affine) -> Affine {
        self.add_scaled(&Rational::NEG_ONE, other);
        self
    }
}

impl Neg for Affine {
    type Output = Affine;

    fn neg(self) -> Affine {
        Affine { terms: self.terms.into_iter().map(|(id, c)| (id, -c)).collect(), constant: -self.constant }
    }
}
