//! Products and quotients, of which at most one factor may vary.

use guardline_syntax::Span;
use guardline_syntax::tree::{Expr, ExprKind, Operand};

use super::arithmetic::{Cause, Value};
use super::instance::Instance;
use super::varied::Curve;
use crate::{Rational, Role, Variable};

impl Instance<'_> {
    pub fn product(&mut self, factors: &[Operand]) -> Option<Value> {
        let whole = factors[0].expr.span.to(factors[factors.len() - 1].expr.span);
        self.refuse_boolean_factor(factors, whole)?;
        let mut scale = Some(Rational::ONE);
        let mut varying: Vec<(Value, &Expr)> = Vec::new();
        for Operand { inverse, expr } in factors {
            let value = self.real(expr);
            match if *inverse { value.and_then(|value| self.reciprocal(value, expr.span)) } else { value } {
                None => scale = None,
                Some(Value { affine, cause: None }) => {
                    scale = scale.and_then(|scale| self.fit(scale * affine.constant, whole));
                }
                Some(value) => varying.push((value, expr)),
            }
        }
        let value = match varying.len() {
            0 | 1 => varying.pop().map_or(Value::constant(Rational::ONE), |(value, _)| value),
            _ => self.nonlinear(&varying, whole)?,
        };
        let affine = self.fit_terms(value.affine.scaled(&scale?), value.affine.variables(), whole)?;
        Some(Value { affine, ..value })
    }

    fn reciprocal(&mut self, value: Value, span: Span) -> Option<Value> {
        if value.cause.is_some() {
            return self.curve(value, span, "a divisor");
        }
        self.inverse(&value.affine.constant, span).map(Value::constant)
    }

    pub fn inverse(&mut self, divisor: &Rational, span: Span) -> Option<Rational> {
        if divisor.is_zero() {
            return self.fail(span, "division by zero", "this divisor is 0");
        }
        Some(Rational::ONE / divisor)
    }

    /// Several factors that vary. It is no fault yet if all are parameters.
    fn nonlinear(&mut self, factors: &[(Value, &Expr)], span: Span) -> Option<Value> {
        let (variables, parameters): (Vec<_>, Vec<_>) =
            factors.iter().partition(|(value, _)| value.cause == Some(Cause::Variable));
        if let [(_, one), (_, other), ..] = variables[..] {
            let hint = self.product_hint(one, other);
            return self.reject(span, "multiplies two variables", hint);
        }
        let (value, expr) = parameters[0];
        let id = value.cause?.varied()?;
        if variables.is_empty() {
            return Some(Curve { id, span, place: "a product of varied values" }.into());
        }
        let verb = if matches!(value.cause, Some(Cause::Curved(curve)) if curve.span == expr.span) {
            "divides"
        } else {
            "multiplies"
        };
        let through = self.carrier(id, expr).map(|name| format!(", through `{name}`")).unwrap_or_default();
        self.refuse_varied(id, span, &format!("{verb} a variable{through}"))
    }

    fn product_hint(&self, one: &Expr, other: &Expr) -> String {
        if self.scope.system.is_automaton {
            return self.curve_hint().to_owned();
        }
        if self.takes_conditions() {
            return "a condition compares affine expressions; tell cases apart with `&` and `|`".to_owned();
        }
        match (&one.kind, &other.kind, one, other) {
            (ExprKind::Cast(condition), _, _, value) | (_, ExprKind::Cast(condition), value, _) => {
                self.switch_hint(condition, value)
            }
            _ => {
                let (one, other) = if self.is_input(other) { (other, one) } else { (one, other) };
                let [u, x] = [one, other].map(|factor| self.text(factor.span));
                if u == x || !matches!(one.kind, ExprKind::Name(_)) {
                    return self.curve_hint().to_owned();
                }
                format!(
                    "HYSDEL dynamics are affine; if `{u}` is on or off, make it a BOOL and write `z = {{IF {u} THEN {x}}};` in DA"
                )
            }
        }
    }

    fn is_input(&self, factor: &Expr) -> bool {
        matches!(self.variable(factor), Some(variable) if self.model.role_of(variable) == Role::Input)
    }

    fn switch_hint(&self, condition: &Expr, value: &Expr) -> String {
        let [condition, value] = [condition, value].map(|part| self.text(part.span));
        format!("write `z = {{IF {condition} THEN {value}}};` in DA, and use `z` here")
    }

    /// `b * x` is how a switch is written on paper, and a cast would only lead to the next error.
    fn refuse_boolean_factor(&mut self, factors: &[Operand], span: Span) -> Option<()> {
        let variable = |factor: &Operand| self.variable(&factor.expr).filter(|_| !factor.inverse);
        let boolean = factors.iter().find(|factor| matches!(variable(factor), Some(Variable::Bool(_))));
        let real = factors.iter().find(|factor| matches!(variable(factor), Some(Variable::Real(_))));
        match boolean.zip(real).filter(|_| self.in_hysdel()) {
            Some((boolean, real)) => {
                let hint = self.switch_hint(&boolean.expr, &real.expr);
                self.reject(span, "multiplies a variable by a Boolean", hint)
            }
            None => Some(()),
        }
    }
}
