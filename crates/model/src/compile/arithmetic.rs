//! Real expressions to affine ones, in exact arithmetic.

use guardline_syntax::Span;
use guardline_syntax::tree::{Expr, ExprKind, Operand};

use super::instance::{Context, Instance, real_variable};
use super::names::Meaning;
use super::varied::Curve;
use crate::number::{from_f64, overflows, parse_number, size_in_bits, to_f64};
use crate::{Affine, Bounds, Logic, Rational, RealDefinition, RealId, RealVar, Role, Variable};

/// The largest exact constant. A double takes about 100 bits, so hundreds can be multiplied together.
pub(super) const MAX_BITS: usize = 1 << 16;

const SWITCH: &str =
    "in a flow, `step(e)` is 1 where `e >= 0`, else 0; elsewhere, tell the cases apart with `&` and `|`";

#[derive(Clone)]
pub(super) struct Value {
    pub affine: Affine,
    /// Why it is not a constant. This goes by shape, so that no change of a value makes a model non-affine.
    pub cause: Option<Cause>,
}

/// The later cause is the stronger.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cause {
    Varied(RealId),
    /// The affine part of such a value means nothing.
    Curved(Curve),
    Variable,
}

impl Value {
    pub fn constant(value: Rational) -> Self {
        Self { affine: Affine::constant(value), cause: None }
    }

    fn variable(id: RealId) -> Self {
        Self { affine: Affine::variable(id), cause: Some(Cause::Variable) }
    }
}

impl Instance<'_> {
    pub fn affine(&mut self, expr: &Expr) -> Option<Affine> {
        let value = self.real(expr)?;
        self.straight(value.cause).map(|()| value.affine)
    }

    /// The value of an expression in a `place` that takes neither variables nor varied parameters.
    pub fn constant(&mut self, expr: &Expr, place: &'static str) -> Option<Rational> {
        let value = self.without_variables(expr, place)?;
        self.fixed(value, expr.span, place)
    }

    pub fn without_variables(&mut self, expr: &Expr, place: &'static str) -> Option<Value> {
        let outer = std::mem::replace(&mut self.context, Context::Constant(place));
        let value = self.real(expr);
        self.context = outer;
        value
    }

    /// The constant that `value` must be, since it stands in `place`.
    pub fn fixed(&mut self, value: Value, span: Span, place: &str) -> Option<Rational> {
        match value.cause {
            None => Some(value.affine.constant),
            Some(Cause::Varied(id) | Cause::Curved(Curve { id, .. })) => {
                self.refuse_varied(id, span, &format!("stands in {place}"))
            }
            Some(Cause::Variable) => {
                let hint = self.curve_hint();
                let outside = if self.scope.system.is_automaton { " outside a flow" } else { "" };
                self.reject(span, &format!("is not a constant, and cannot stand in {place}{outside}"), hint)
            }
        }
    }

    /// For an expression that is not affine in the variables.
    pub fn curve_hint(&self) -> &'static str {
        if self.scope.system.is_automaton {
            "only a flow may be nonlinear; give the expression a state of its own, with its derivative as the flow"
        } else {
            "HYSDEL dynamics are affine; approximate the curve by pieces, with AD and DA items"
        }
    }

    pub fn real(&mut self, expr: &Expr) -> Option<Value> {
        match &expr.kind {
            ExprKind::Error => None,
            ExprKind::Number(text) => self.literal(text, expr.span),
            ExprKind::Name(name) => self.real_name(name, expr.span),
            ExprKind::Brackets(inner) => self.real(inner),
            ExprKind::Call(name, arguments) => self.call(name, arguments, expr.span),
            ExprKind::Cast(condition) => self.cast(condition, expr.span),
            ExprKind::Negate(operand) => self.negate(operand, expr.span),
            ExprKind::Power(pair) => self.power(pair, expr.span, false),
            ExprKind::Sum(terms) => self.sum(terms, expr.span),
            ExprKind::Product(factors) => self.product(factors),
            _ => self.refuse_condition(expr),
        }
    }

    fn refuse_condition(&mut self, expr: &Expr) -> Option<Value> {
        let hint = if matches!(expr.kind, ExprKind::Compare(..) | ExprKind::In(..)) && self.in_hysdel() {
            "name the comparison in AD, as in `d = x <= 0;`; then `(REAL d)` is 1 or 0".to_owned()
        } else if self.scope.system.is_automaton {
            SWITCH.to_owned()
        } else {
            format!("`(REAL {})` is 1 or 0", self.text(expr.span))
        };
        self.reject(expr.span, "is true or false, but a number is needed here", hint)
    }

    fn literal(&mut self, text: &str, span: Span) -> Option<Value> {
        match parse_number(text) {
            Ok(value) => self.fit(value, span).map(Value::constant),
            Err(error) => self.reject(span, &error.to_string(), "numbers lie within the range of a double"),
        }
    }

    fn real_name(&mut self, name: &str, span: Span) -> Option<Value> {
        if let Some(clock) = self.clock_named(name) {
            return self.admit(Variable::Real(clock), span).map(|()| Value::variable(clock));
        }
        match self.lookup(name, span)? {
            Meaning::Parameter(index) => self.parameter(index),
            Meaning::Variable(variable @ Variable::Real(id)) => {
                self.admit(variable, span).map(|()| Value::variable(id))
            }
            Meaning::Variable(location) if self.scope.system.is_automaton => {
                self.admit(location, span)?;
                let hint = format!("a location is a condition by itself: `{name}` or `~{name}`");
                self.reject(span, "is true or false, but a number is needed here", hint)
            }
            Meaning::Variable(Variable::Bool(_)) => {
                let hint = if self.takes_conditions() {
                    format!(
                        "a Boolean is a condition by itself: `{name}` or `~{name}`; `(REAL {name})` is 1 or 0"
                    )
                } else {
                    format!(
                        "`(REAL {name})` is 1 or 0; to switch a term, write `z = {{IF {name} THEN x}};` in DA"
                    )
                };
                self.reject(span, "is a Boolean, but a number is needed here", hint)
            }
        }
    }

    /// Equal conditions share one hidden real.
    fn cast(&mut self, operand: &Expr, span: Span) -> Option<Value> {
        let condition = self.logic(operand)?;
        if let Logic::Constant(truth) = condition {
            return Some(Value::constant(Rational::from(u8::from(truth))));
        }
        if self.scope.system.is_automaton {
            return self.reject(
                span,
                "casts a condition that is not constant, which an AUTOMATON cannot do",
                SWITCH,
            );
        }
        if let Some(id) = self.casts.get(&condition) {
            return Some(Value::variable(*id));
        }
        let definition = RealDefinition::Switch {
            condition: condition.clone(),
            then: Affine::constant(Rational::ONE),
            otherwise: Affine::default(),
            hints: Box::default(),
        };
        let id = self.add_real(RealVar {
            bounds: Some(Bounds { low: Rational::ZERO, high: Rational::ONE }),
            definition: Some(definition),
            item: Some(span),
            ..real_variable(&self.text(span), Role::Cast, span)
        });
        self.casts.insert(condition, id);
        Some(Value::variable(id))
    }

    fn negate(&mut self, operand: &Expr, span: Span) -> Option<Value> {
        let value = match &operand.kind {
            ExprKind::Power(pair) => self.power(pair, span, true)?,
            _ => self.real(operand)?,
        };
        Some(Value { affine: -value.affine, ..value })
    }

    /// Every operand is read, whatever became of the ones before it, so that each fault is reported.
    fn sum(&mut self, terms: &[Operand], span: Span) -> Option<Value> {
        let mut total = Some(Value::constant(Rational::ZERO));
        for term in terms {
            total = self.real(&term.expr).zip(total).and_then(|(value, mut total)| {
                if total.cause.max(value.cause) == Some(Cause::Variable) {
                    self.straight(total.cause.min(value.cause))?;
                }
                let sign = if term.inverse { Rational::NEG_ONE } else { Rational::ONE };
                total.affine.add_scaled(&sign, &value.affine);
                let affine = self.fit_terms(total.affine, value.affine.variables(), span)?;
                Some(Value { cause: total.cause.max(value.cause), affine })
            });
        }
        total
    }

    /// A constant that is small enough to compute with, exactly and in doubles. One that is too long is rounded.
    pub fn fit(&mut self, number: Rational, span: Span) -> Option<Rational> {
        if overflows(&number) {
            return self.reject(span, "is out of range", "numbers lie within the range of a double");
        }
        if size_in_bits(&number) <= MAX_BITS {
            return Some(number);
        }
        self.warn_of_rounding(span);
        from_f64(to_f64(&number))
    }

    pub fn warn_of_rounding(&mut self, span: Span) {
        let message = format!("`{}` has too many digits to keep exactly", self.text(span));
        self.warn(span, message, "it is rounded to a double, and verdicts are about the rounded value");
    }

    /// Fits the constant of `affine`, and the coefficients of `changed`.
    pub fn fit_terms(
        &mut self,
        mut affine: Affine,
        changed: impl Iterator<Item = RealId>,
        span: Span,
    ) -> Option<Affine> {
        affine.constant = self.fit(affine.constant, span)?;
        for id in changed {
            let Some(exact) = affine.coefficient(id).cloned() else { continue };
            let fitted = self.fit(exact.clone(), span)?;
            if fitted != exact {
                affine.add_term(id, fitted - exact);
            }
        }
        Some(affine)
    }
}
