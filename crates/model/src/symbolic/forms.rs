//! Affine forms and thresholds, each built once, so that exact arithmetic is not repeated from region to region.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Partial;
use crate::{Affine, BoolId, Comparison, Rational, RealId};

/// An affine expression of the base variables. Equal forms from one [`Forms`] have the same `id`.
#[derive(Debug)]
pub struct Form {
    pub id: usize,
    pub affine: Affine,
}

/// A comparison over the base variables whose expression is not constant.
#[derive(Debug)]
pub struct Threshold {
    pub id: usize,
    pub comparison: Comparison,
    /// Thresholds with parallel guardlines share a direction: the expression scaled to lead with 1.
    direction: usize,
    /// Where the guardline cuts that direction, and whether the guardline itself counts as below.
    level: (Rational, bool),
    true_below: bool,
}

impl Threshold {
    /// The comparison that is true where the threshold has this value.
    pub fn side(&self, value: bool) -> Comparison {
        if value { self.comparison.clone() } else { !self.comparison.clone() }
    }

    /// The value that follows for this threshold from a parallel one's.
    pub(super) fn implied_by(&self, other: &Threshold, value: bool) -> Option<bool> {
        let below = value == other.true_below;
        let follows = self.direction == other.direction
            && if below { other.level <= self.level } else { other.level >= self.level };
        follows.then_some(below == self.true_below)
    }
}

/// Where an expression stands in the model.
#[derive(Clone, Copy)]
pub(super) enum Place {
    /// In the definition of this real, first or after `ELSE`.
    Real(RealId, bool),
    Bool(BoolId),
    Elsewhere,
}

/// The forms and thresholds met so far in one model.
#[derive(Default)]
pub struct Forms {
    variables: Vec<Arc<Form>>,
    by_value: FxHashMap<Affine, Arc<Form>>,
    /// By the number of the expression, and then the id of each operand.
    substitutions: FxHashMap<Vec<usize>, Arc<Form>>,
    key: Vec<usize>,
    thresholds: FxHashMap<(usize, bool), Arc<Threshold>>,
    directions: FxHashMap<Affine, usize>,
}

impl Forms {
    pub(super) fn intern(&mut self, affine: Affine) -> Arc<Form> {
        let id = self.by_value.len();
        let entry = self.by_value.entry(affine);
        entry.or_insert_with_key(|affine| Arc::new(Form { id, affine: affine.clone() })).clone()
    }

    pub(super) fn variable(&mut self, id: RealId) -> Arc<Form> {
        while self.variables.len() <= id.0 {
            let form = self.intern(Affine::variable(RealId(self.variables.len())));
            self.variables.push(form);
        }
        self.variables[id.0].clone()
    }

    /// `expression` with each variable replaced by its form in `reals`, where those are all known. No other
    /// expression has its `number`.
    pub(super) fn substitute(
        &mut self,
        (number, expression): (usize, &Affine),
        reals: &[Partial<Arc<Form>>],
    ) -> Option<Arc<Form>> {
        let operand = |id: RealId| if let Partial::Known(form) = &reals[id.0] { Some(form) } else { None };
        self.key.clear();
        self.key.push(number);
        for (id, _) in expression.terms() {
            self.key.push(operand(*id)?.id);
        }
        if let Some(form) = self.substitutions.get(&self.key) {
            return Some(form.clone());
        }
        let form = self.intern(expression.substitute(|id| Some(&operand(id)?.affine)));
        self.substitutions.insert(self.key.clone(), form.clone());
        Some(form)
    }

    /// A number for [`Forms::substitute`]. Hashing an expression is slow, so those that define a variable go by
    /// their place in the model instead.
    pub(super) fn number(&mut self, expression: &Affine, place: Place) -> usize {
        match place {
            Place::Real(id, is_first) => 4 * id.0 + usize::from(is_first),
            Place::Bool(id) => 4 * id.0 + 2,
            Place::Elsewhere => {
                let known = self.by_value.get(expression).map(|form| form.id);
                4 * known.unwrap_or_else(|| self.intern(expression.clone()).id) + 3
            }
        }
    }

    /// The threshold `form <= 0`, or `form < 0` where `strict`, for a form that is not constant.
    pub(super) fn threshold(&mut self, form: &Form, strict: bool) -> Arc<Threshold> {
        let id = self.thresholds.len();
        let directions = &mut self.directions;
        let entry = self.thresholds.entry((form.id, strict)).or_insert_with(|| {
            let lead = &form.affine.terms()[0].1;
            let mut scaled = form.affine.scaled(&(Rational::ONE / lead));
            let cut = -std::mem::take(&mut scaled.constant);
            let true_below = *lead > Rational::ZERO;
            let fresh = directions.len();
            Arc::new(Threshold {
                id,
                comparison: Comparison { expression: form.affine.clone(), strict },
                direction: *directions.entry(scaled).or_insert(fresh),
                level: (cut, true_below != strict),
                true_below,
            })
        });
        entry.clone()
    }
}
