//! What is known about the unknowns on one branch: inequalities, and the box that they give at a glance.

use guardline_model::number::size_in_bits;
use guardline_model::{Affine, Comparison, Rational, RealId};

use crate::format::number;
use crate::{Flaw, Weights};

#[derive(Default)]
pub struct Facts {
    list: Vec<Fact>,
    /// The lower and the upper end of each unknown.
    ends: Vec<[Option<End>; 2]>,
    /// Each end that was replaced, by unknown and side.
    replaced: Vec<(usize, usize, Option<End>)>,
    bytes: usize,
}

pub struct Fact {
    pub comparison: Comparison,
    /// Whether it follows from those before it.
    pub is_implied: bool,
}

#[derive(Clone)]
pub struct End {
    pub value: Rational,
    /// Whether the value itself is left out.
    pub is_open: bool,
}

/// The lengths of the three lists, and their size.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark([usize; 4]);

impl Facts {
    pub fn list(&self) -> &[Fact] {
        &self.list
    }

    pub fn ends(&self) -> &[[Option<End>; 2]] {
        &self.ends
    }

    /// Roughly the memory that they take.
    pub fn bytes(&self) -> usize {
        self.bytes + size_of_val(&self.ends[..])
    }

    /// The greatest lower bound of `expression` over the box, if it has one.
    pub fn least(&self, expression: &Affine) -> Option<End> {
        let mut sum = End { value: expression.constant.clone(), is_open: false };
        for (unknown, factor) in expression.terms() {
            let end = self.ends[unknown.0][usize::from(*factor < Rational::ZERO)].as_ref()?;
            sum.value += factor * &end.value;
            sum.is_open |= end.is_open;
        }
        Some(sum)
    }

    /// Whether no point of the box meets `comparison`.
    pub fn excludes(&self, comparison: &Comparison) -> bool {
        self.least(&comparison.expression).is_some_and(|End { value, is_open }| {
            value > Rational::ZERO || (value.is_zero() && (is_open || comparison.strict))
        })
    }

    /// Passes if a positive combination of the facts, with `extra` as the last, is false all over the box.
    pub fn refute(&self, extra: Option<&Comparison>, weights: &Weights) -> Result<(), Flaw> {
        let mut sum = Comparison { expression: Affine::default(), strict: false };
        for (at, factor) in weights {
            let row = self.list.get(*at).map(|fact| &fact.comparison);
            let row = row.or(extra.filter(|_| *at == self.list.len())).ok_or(Flaw::Malformed)?;
            let factor = number(factor)?;
            if factor <= Rational::ZERO {
                return Err(Flaw::Malformed);
            }
            sum.expression.add_scaled(&factor, &row.expression);
            sum.strict |= row.strict;
        }
        if self.excludes(&sum) { Ok(()) } else { Err(Flaw::NoContradiction) }
    }

    /// A new unknown between these closed ends.
    pub(crate) fn unknown(&mut self, ends: [Option<&Rational>; 2]) -> Affine {
        self.ends.push(ends.map(|end| end.map(|value| End { value: value.clone(), is_open: false })));
        Affine::variable(RealId(self.ends.len() - 1))
    }

    /// The box must not already show that `fact` is true, so that an end that it gives is a tighter one.
    pub(crate) fn add(&mut self, fact: Fact) {
        let Comparison { expression, strict } = &fact.comparison;
        if let [(RealId(unknown), factor)] = expression.terms() {
            let side = usize::from(*factor > Rational::ZERO);
            let end = End { value: -&expression.constant / factor, is_open: *strict };
            self.replaced.push((*unknown, side, self.ends[*unknown][side].replace(end)));
        }
        let numbers = expression.terms().iter().map(|(_, factor)| factor).chain([&expression.constant]);
        self.bytes += numbers.map(|number| 64 + size_in_bits(number) / 8).sum::<usize>();
        self.list.push(fact);
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark([self.list.len(), self.ends.len(), self.replaced.len(), self.bytes])
    }

    /// Forgets all that was added since `mark`.
    pub(crate) fn rewind(&mut self, Mark([facts, unknowns, replaced, bytes]): Mark) {
        for (unknown, side, end) in self.replaced.drain(replaced..).rev() {
            self.ends[unknown][side] = end;
        }
        self.list.truncate(facts);
        self.ends.truncate(unknowns);
        self.bytes = bytes;
    }
}
