//! Real expressions to affine ones, in exact arithmetic.

use guardline_syntax::Span;
use guardline_syntax::tree::{Expr, ExprKind, Operand};

use super::instance::{Context, Instance, real_variable};
use super::names::Meaning;
use crate::number::{overflows, parse_number, size_in_bits};
use crate::{Affine, Bounds, Logic, Rational, RealDefinition, RealId, RealVar, Role, Variable};

/// The largest exact constant. A double takes about 100 bits, so hundreds can be multiplied together.
pub(super) const MAX_BITS: usize = 1 << 16;

#[derive(Clone)]
pub(super) struct Value {
    pub affine: Affine,
    /// Why it is not a constant. This goes by shape, so that no change of a value makes a model non-affine.
    pub cause: Option<Cause>,
}

/// A variable is the stronger cause.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cause {
    Varied(RealId),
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
        self.real(expr).map(|value| value.affine)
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
            Some(Cause::Varied(id)) => self.refuse_varied(id, span, &format!("stands in {place}")),
            Some(Cause::Variable) => {
                let hint =
                    "HYSDEL dynamics are affine; approximate the curve by pieces, with AD and DA items";
                self.reject(span, &format!("is not a constant, and cannot stand in {place}"), hint)
            }
        }
    }

    fn refuse_varied<T>(&mut self, id: RealId, span: Span, fault: &str) -> Option<T> {
        let name = &self.model[id].name;
        let hint = format!(
            "the model must stay affine in a varied parameter; try single values with `SET {name} = ...;`"
        );
        self.fail(span, format!("`{name}` cannot be varied: here it {fault}"), hint)
    }

    pub fn real(&mut self, expr: &Expr) -> Option<Value> {
        match &expr.kind {
            ExprKind::Error => None,
            ExprKind::Number(text) => self.literal(text, expr.span),
            ExprKind::Name(name) => self.real_name(name, expr.span),
            ExprKind::Brackets(inner) => self.real(inner),
            ExprKind::Call(name, arguments) => self.call(name, arguments, expr.span).map(Value::constant),
            ExprKind::Cast(condition) => self.cast(condition, expr.span),
            ExprKind::Negate(operand) => self.negate(operand, expr.span),
            ExprKind::Power(pair) => self.power(pair, expr.span, false).map(Value::constant),
            ExprKind::Sum(terms) => self.sum(terms, expr.span),
            ExprKind::Product(factors) => self.product(factors),
            _ => self.refuse_condition(expr),
        }
    }

    fn refuse_condition(&mut self, expr: &Expr) -> Option<Value> {
        let hint = if matches!(expr.kind, ExprKind::Compare(..) | ExprKind::In(..)) && !self.in_check() {
            "name the comparison in AD, as in `d = x <= 0;`; then `(REAL d)` is 1 or 0".to_owned()
        } else {
            format!("`(REAL {})` is 1 or 0", self.text(expr.span))
        };
        self.reject(expr.span, "is true or false, but a number is needed here", hint)
    }

    fn literal(&mut self, text: &str, span: Span) -> Option<Value> {
        match parse_number(text) {
            Ok(value) => self.limit(&value, span).map(|()| Value::constant(value)),
            Err(error) => self.reject(span, &error.to_string(), "numbers lie within the range of a double"),
        }
    }

    fn real_name(&mut self, name: &str, span: Span) -> Option<Value> {
        if let Some(step) = self.step.filter(|_| name == "STEP" && self.scope.meaning(name).is_none()) {
            return self.admit(Variable::Real(step), span).map(|()| Value::variable(step));
        }
        match self.lookup(name, span)? {
            Meaning::Parameter(index) => self.parameter(index),
            Meaning::Variable(variable @ Variable::Real(id)) => {
                self.admit(variable, span).map(|()| Value::variable(id))
            }
            Meaning::Variable(Variable::Bool(_)) => {
                let hint = if self.in_check() {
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
            ExprKind::Power(pair) => Value::constant(self.power(pair, span, true)?),
            _ => self.real(operand)?,
        };
        Some(Value { affine: -value.affine, ..value })
    }

    /// Every operand is read, whatever became of the ones before it, so that each fault is reported.
    fn sum(&mut self, terms: &[Operand], span: Span) -> Option<Value> {
        let mut total = Some(Value::constant(Rational::ZERO));
        for term in terms {
            total = self.real(&term.expr).zip(total).and_then(|(value, mut total)| {
                let sign = if term.inverse { Rational::NEG_ONE } else { Rational::ONE };
                total.affine.add_scaled(&sign, &value.affine);
                let changed = value.affine.variables().filter_map(|id| total.affine.coefficient(id));
                changed.chain([&total.affine.constant]).try_for_each(|number| self.limit(number, span))?;
                Some(Value { cause: total.cause.max(value.cause), ..total })
            });
        }
        total
    }

    fn product(&mut self, factors: &[Operand]) -> Option<Value> {
        let whole = factors[0].expr.span.to(factors[factors.len() - 1].expr.span);
        let mut scale = Some(Rational::ONE);
        let mut varying: Option<Value> = None;
        for Operand { inverse, expr } in factors {
            let factor = match self.real(expr) {
                None => None,
                Some(value) if *inverse => self.reciprocal(value, expr.span),
                Some(Value { affine, cause: None }) => Some(affine.constant),
                Some(value) => match varying.replace(value.clone()) {
                    None => continue,
                    Some(first) => return self.refuse_product([first.cause, value.cause], whole),
                },
            };
            scale = scale.zip(factor).map(|(scale, factor)| scale * factor);
            scale = scale.filter(|scale| self.limit(scale, whole).is_some());
        }
        let value = varying.unwrap_or(Value::constant(Rational::ONE));
        let affine = value.affine.scaled(&scale?);
        let numbers = affine.terms().iter().map(|(_, coefficient)| coefficient);
        numbers.chain([&affine.constant]).try_for_each(|number| self.limit(number, whole))?;
        Some(Value { affine, ..value })
    }

    fn reciprocal(&mut self, value: Value, span: Span) -> Option<Rational> {
        let divisor = self.fixed(value, span, "a divisor")?;
        if divisor.is_zero() {
            return self.fail(span, "division by zero", format!("`{}` is 0", self.text(span)));
        }
        Some(Rational::ONE / divisor)
    }

    fn refuse_product(&mut self, causes: [Option<Cause>; 2], span: Span) -> Option<Value> {
        match causes {
            [Some(Cause::Varied(id)), Some(Cause::Varied(_))] => {
                self.refuse_varied(id, span, "multiplies a varied value")
            }
            [Some(Cause::Varied(id)), _] | [_, Some(Cause::Varied(id))] => {
                self.refuse_varied(id, span, "multiplies a variable")
            }
            _ if self.in_check() => {
                self.reject(span, "multiplies two variables", "a condition compares affine expressions")
            }
            _ => {
                let hint = "HYSDEL dynamics are affine; if one factor is on or off, write `z = {IF u THEN x};` in DA";
                self.reject(span, "multiplies two variables", hint)
            }
        }
    }

    /// Passes if a constant is small enough to compute with, exactly and in doubles.
    pub fn limit(&mut self, number: &Rational, span: Span) -> Option<()> {
        if size_in_bits(number) > MAX_BITS {
            return self.reject(span, "has too many digits to keep exactly", "write a rounded value instead");
        }
        if overflows(number) {
            return self.reject(span, "is out of range", "numbers lie within the range of a double");
        }
        Some(())
    }
}
