//! The right side of a flow to a [`Term`], with whatever is affine folded exactly.

use guardline_syntax::Span;
use guardline_syntax::tree::{Expr, ExprKind, Name, Operand};

use super::functions::Callee;
use super::instance::Instance;
use crate::automaton::{Function, Term, TermKind};
use crate::{Affine, Rational};

/// A sum while it is being collected.
#[derive(Default)]
struct Sum {
    affine: Affine,
    curved: Vec<(Rational, Term)>,
}

impl Instance<'_> {
    pub fn term(&mut self, expr: &Expr) -> Option<Term> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Brackets(inner) => self.term(inner),
            ExprKind::Negate(operand) => {
                let operand = self.term(operand)?;
                self.scaled(operand, &Rational::NEG_ONE, span)
            }
            ExprKind::Sum(operands) => self.term_sum(operands, span),
            ExprKind::Product(operands) => self.term_product(operands, span),
            ExprKind::Power(pair) => {
                let (base, exponent) = (self.term(&pair[0]), self.term(&pair[1]));
                self.term_power(base?, exponent?, span)
            }
            ExprKind::Call(name, arguments) => self.term_call(name, arguments, span),
            _ => self.affine(expr).map(|affine| Term { kind: TermKind::Affine(affine), span }),
        }
    }

    /// Every operand is read, whatever became of the ones before it, so that each fault is reported.
    fn terms(&mut self, operands: &mut dyn Iterator<Item = &Expr>) -> Option<Vec<Term>> {
        let terms: Vec<Option<Term>> = operands.map(|operand| self.term(operand)).collect();
        terms.into_iter().collect()
    }

    fn term_sum(&mut self, operands: &[Operand], span: Span) -> Option<Term> {
        let mut sum = Sum::default();
        for (term, operand) in self.terms(&mut operands.iter().map(|o| &o.expr))?.into_iter().zip(operands) {
            let sign = if operand.inverse { Rational::NEG_ONE } else { Rational::ONE };
            self.add(&mut sum, &sign, term, span)?;
        }
        Some(sum.into_term(span))
    }

    fn scaled(&mut self, term: Term, factor: &Rational, span: Span) -> Option<Term> {
        let mut sum = Sum::default();
        self.add(&mut sum, factor, term, span)?;
        Some(sum.into_term(span))
    }

    fn add(&mut self, sum: &mut Sum, factor: &Rational, term: Term, span: Span) -> Option<()> {
        match term.kind {
            _ if factor.is_zero() => {}
            TermKind::Affine(affine) => {
                sum.affine.add_scaled(factor, &affine);
                sum.affine = self.fit_terms(std::mem::take(&mut sum.affine), affine.variables(), span)?;
            }
            TermKind::Sum(parts) => {
                for (inner, part) in parts {
                    let factor = self.fit(inner * factor, span)?;
                    self.add(sum, &factor, part, span)?;
                }
            }
            _ => sum.curved.push((factor.clone(), term)),
        }
        Some(())
    }

    fn term_product(&mut self, operands: &[Operand], span: Span) -> Option<Term> {
        let (mut scale, mut factors) = (Rational::ONE, Vec::new());
        for (term, operand) in self.terms(&mut operands.iter().map(|o| &o.expr))?.into_iter().zip(operands) {
            match (constant(&term), operand.inverse) {
                (Some(value), false) => scale = self.fit(scale * value, span)?,
                (Some(value), true) => {
                    let reciprocal = self.inverse(value, operand.expr.span)?;
                    scale = self.fit(scale * reciprocal, span)?;
                }
                (None, false) => factors.push(term),
                (None, true) => {
                    let kind = TermKind::Power(Box::new(term), Rational::NEG_ONE);
                    factors.push(Term { kind, span: operand.expr.span });
                }
            }
        }
        let product = match factors.len() {
            0 | 1 => factors.pop().unwrap_or(number(Rational::ONE, span)),
            _ => Term { kind: TermKind::Product(factors), span },
        };
        self.scaled(product, &scale, span)
    }

    fn term_power(&mut self, base: Term, exponent: Term, span: Span) -> Option<Term> {
        let logarithm = match (constant(&base), constant(&exponent)) {
            (Some(base), Some(exponent)) => {
                return self
                    .raise(base.clone(), exponent.clone(), span, false)
                    .map(|power| number(power, span));
            }
            (None, Some(exponent)) if exponent.is_zero() => return Some(number(Rational::ONE, span)),
            (None, Some(exponent)) if exponent.is_one() => return Some(base),
            (None, Some(exponent)) => {
                return Some(Term { kind: TermKind::Power(Box::new(base), exponent.clone()), span });
            }
            (Some(base), None) if *base <= Rational::ZERO => {
                return self.reject(span, "is not defined", "an exponent that varies needs a base above 0");
            }
            (_, None) => self.apply(Function::Log, base, span)?,
        };
        let product = match constant(&logarithm) {
            Some(factor) => self.scaled(exponent, factor, span)?,
            None => Term { kind: TermKind::Product(vec![exponent, logarithm]), span },
        };
        self.apply(Function::Exp, product, span)
    }

    fn term_call(&mut self, name: &Name, arguments: &[Expr], span: Span) -> Option<Term> {
        let callee = self.callee(name, arguments.len())?;
        let mut arguments = self.terms(&mut arguments.iter())?;
        match callee {
            Callee::Unary(function) => self.apply(function, arguments.pop()?, span),
            Callee::Extreme { greatest } => {
                let constants = arguments.iter().filter_map(constant).cloned();
                let folded = if greatest { constants.max() } else { constants.min() };
                arguments.retain(|argument| constant(argument).is_none());
                arguments.extend(folded.map(|value| number(value, span)));
                extreme(arguments, greatest, span)
            }
        }
    }

    fn apply(&mut self, function: Function, argument: Term, span: Span) -> Option<Term> {
        match constant(&argument) {
            Some(value) => self.fold(function, value, span).map(|value| number(value, span)),
            None => Some(Term { kind: TermKind::Call(function, Box::new(argument)), span }),
        }
    }
}

impl Sum {
    fn into_term(mut self, span: Span) -> Term {
        if self.curved.is_empty() || self.affine != Affine::default() {
            self.curved.push((Rational::ONE, Term { kind: TermKind::Affine(self.affine), span }));
        }
        match &self.curved[..] {
            [(factor, _)] if factor.is_one() => self.curved.swap_remove(0).1,
            _ => Term { kind: TermKind::Sum(self.curved), span },
        }
    }
}

/// A balanced tree of pairs, so that a long list does not make a deep term.
fn extreme(mut terms: Vec<Term>, greatest: bool, span: Span) -> Option<Term> {
    if terms.len() < 2 {
        return terms.pop();
    }
    let later = terms.split_off(terms.len() / 2);
    let pair = Box::new([extreme(terms, greatest, span)?, extreme(later, greatest, span)?]);
    Some(Term { kind: if greatest { TermKind::Max(pair) } else { TermKind::Min(pair) }, span })
}

fn number(value: Rational, span: Span) -> Term {
    Term { kind: TermKind::Affine(Affine::constant(value)), span }
}

fn constant(term: &Term) -> Option<&Rational> {
    if let TermKind::Affine(affine) = &term.kind { affine.as_constant() } else { None }
}
