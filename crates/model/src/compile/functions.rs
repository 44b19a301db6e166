//! Powers and functions of constants. What cannot be exact is the double that `libm` gives, taken exactly.

use dashu_base::UnsignedAbs;
use guardline_syntax::tree::{Expr, Name};
use guardline_syntax::{FUNCTIONS, Span, did_you_mean};

use super::arithmetic::{MAX_BITS, Value};
use super::instance::Instance;
use crate::Rational;
use crate::number::{format_number, from_f64, size_in_bits, to_f64};

#[rustfmt::skip]
const HYSDEL3_FUNCTIONS: [&str; 13] = [
    "sum", "all", "any", "abs", "tan", "log2", "log10", "norm_1", "norm_inf", "transpose", "round", "ceil", "floor",
];

impl Instance<'_> {
    pub fn call(&mut self, name: &Name, arguments: &[Expr], span: Span) -> Option<Value> {
        let function = match name.text.as_str() {
            "exp" => libm::exp,
            "log" => libm::log,
            "sqrt" => libm::sqrt,
            "sin" => libm::sin,
            "cos" => libm::cos,
            _ => return self.refuse_function(name),
        };
        let [argument] = arguments else {
            return self.reject(
                name.span,
                "takes one argument",
                "decimals are written with a point, as in `0.5`",
            );
        };
        let value = self.real(argument)?;
        if value.cause.is_some() {
            return self.curve(value, argument.span, "a function");
        }
        let value = value.affine.constant;
        let domain = match name.text.as_str() {
            "log" if value <= Rational::ZERO => "a number above 0",
            "sqrt" if value < Rational::ZERO => "a number that is not negative",
            _ => return self.finite(function(to_f64(&value)), span).map(Value::constant),
        };
        let hint = format!("`{}` needs {domain}, and gets {}", name.text, format_number(&value));
        self.reject(span, "is not defined", hint)
    }

    pub fn refuse_function<T>(&mut self, name: &Name) -> Option<T> {
        let text = name.text.as_str();
        let hint = match text {
            _ if self.scope.meaning(text).is_some() => {
                format!(
                    "`{text}` alone is its present value, and a product needs its `*`; indexing is HYSDEL 3"
                )
            }
            "abs" => "write `d = x >= 0;` in AD, and `z = {IF d THEN x ELSE -x};` in DA".to_owned(),
            "min" => "write `d = a <= b;` in AD, and `z = {IF d THEN a ELSE b};` in DA".to_owned(),
            "max" => "write `d = a >= b;` in AD, and `z = {IF d THEN a ELSE b};` in DA".to_owned(),
            "if" | "If" => "a choice is an item of its own in DA: `z = {IF d THEN a ELSE b};`".to_owned(),
            "pow" | "power" => "write `a^b`".to_owned(),
            "tan" => "write `sin(a) / cos(a)`".to_owned(),
            "ln" => "`log` is the natural logarithm".to_owned(),
            "not" | "NOT" => "write `~` for not".to_owned(),
            _ => did_you_mean(text, FUNCTIONS)
                .filter(|_| !HYSDEL3_FUNCTIONS.contains(&text))
                .unwrap_or_else(|| format!("the functions are {}", FUNCTIONS.join(", "))),
        };
        let dialect = HYSDEL3_FUNCTIONS.contains(&text) && self.scope.meaning(text).is_none();
        let fault = if dialect { "is HYSDEL 3, and Guardline reads HYSDEL 2" } else { "is not a function" };
        self.reject(name.span, fault, hint)
    }

    /// `negated` tells that a minus stands before the base, with no brackets between.
    pub fn power(&mut self, pair: &[Expr; 2], span: Span, negated: bool) -> Option<Value> {
        let [base, exponent] = pair.each_ref().map(|operand| {
            let value = self.real(operand)?;
            self.curve(value, operand.span, "a power")
        });
        match (base?, exponent?) {
            (curved, _) | (_, curved) if curved.cause.is_some() => Some(curved),
            (base, exponent) => {
                self.raise(base.affine.constant, exponent.affine.constant, span, negated).map(Value::constant)
            }
        }
    }

    fn raise(&mut self, base: Rational, exponent: Rational, span: Span, negated: bool) -> Option<Rational> {
        if base.is_zero() && exponent < Rational::ZERO {
            return self.reject(span, "divides by zero", "its base is 0, and its exponent is negative");
        }
        if !exponent.denominator().is_one() {
            if base < Rational::ZERO {
                let sign =
                    if negated { "; `-a^b` is `-(a^b)`, so write `(-a)^b` to negate the base" } else { "" };
                return self.reject(
                    span,
                    "is not defined",
                    format!("a negative base needs a whole exponent{sign}"),
                );
            }
            return self.finite(libm::pow(to_f64(&base), to_f64(&exponent)), span);
        }
        let value = self.whole_power(&base, &exponent, span)?;
        // HYSDEL raises the negated base, and gives a number only where that is positive.
        let in_system = self.scope.system.span.file == span.file
            && self.scope.system.span.to(span) == self.scope.system.span;
        if negated && in_system && base < Rational::ZERO && value > Rational::ZERO {
            let message = format!("`{}` negates the power, where HYSDEL 2 negates the base", self.text(span));
            self.warn(span, message, "the sign differs; write `-(a^b)` or `(-a)^b`");
        }
        Some(value)
    }

    fn whole_power(&mut self, base: &Rational, exponent: &Rational, span: Span) -> Option<Rational> {
        let count = usize::try_from(exponent.numerator().unsigned_abs()).ok();
        // Each factor adds at least this many bits, so the size is known before the work is done.
        let growth = size_in_bits(base).saturating_sub(2);
        let Some(count) = count.filter(|count| count.saturating_mul(growth) <= MAX_BITS) else {
            let rounded = self.finite(libm::pow(to_f64(base), to_f64(exponent)), span)?;
            self.warn_of_rounding(span);
            return Some(rounded);
        };
        let power = Rational::from_parts(base.numerator().pow(count), base.denominator().pow(count));
        let value = if *exponent < Rational::ZERO { Rational::ONE / power } else { power };
        self.fit(value, span)
    }

    fn finite(&mut self, value: f64, span: Span) -> Option<Rational> {
        from_f64(value)
            .or_else(|| self.reject(span, "is out of range", "numbers lie within the range of a double"))
    }
}
