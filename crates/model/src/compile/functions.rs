//! Powers and functions of constants. What cannot be exact is the double that `libm` gives, taken exactly.

use dashu_base::UnsignedAbs;
use guardline_syntax::tree::{Expr, Name};
use guardline_syntax::{AUTOMATON_FUNCTIONS, FUNCTIONS, Span, did_you_mean};

use super::arithmetic::{MAX_BITS, Value};
use super::instance::Instance;
use crate::Rational;
use crate::automaton::Function;
use crate::number::{format_number, from_f64, size_in_bits, to_f64};

#[rustfmt::skip]
const HYSDEL3_FUNCTIONS: [&str; 13] = [
    "sum", "all", "any", "abs", "tan", "log2", "log10", "norm_1", "norm_inf", "transpose", "round", "ceil", "floor",
];

#[derive(Clone, Copy)]
pub(super) enum Callee {
    Unary(Function),
    /// `max` or `min`, of two or more arguments.
    Extreme {
        greatest: bool,
    },
}

impl Instance<'_> {
    pub fn functions(&self) -> Vec<&'static str> {
        let added = if self.scope.system.is_automaton { &AUTOMATON_FUNCTIONS[..] } else { &[] };
        [&FUNCTIONS[..], added].concat()
    }

    /// The function of this name, if it takes `count` arguments.
    pub fn callee(&mut self, name: &Name, count: usize) -> Option<Callee> {
        let function = match name.text.as_str() {
            "exp" => Function::Exp,
            "log" => Function::Log,
            "sqrt" => Function::Sqrt,
            "sin" => Function::Sin,
            "cos" => Function::Cos,
            _ if !self.scope.system.is_automaton => return self.refuse_function(name),
            "abs" => Function::Abs,
            "step" => Function::Step,
            "min" | "max" if count > 1 => return Some(Callee::Extreme { greatest: name.text == "max" }),
            "min" | "max" => {
                return self.reject(
                    name.span,
                    "takes two or more arguments",
                    format!("write `{}(a, b)`", name.text),
                );
            }
            _ => return self.refuse_function(name),
        };
        if count > 1 {
            return self.reject(
                name.span,
                "takes one argument",
                "decimals are written with a point, as in `0.5`",
            );
        }
        Some(Callee::Unary(function))
    }

    pub fn call(&mut self, name: &Name, arguments: &[Expr], span: Span) -> Option<Value> {
        let callee = self.callee(name, arguments.len())?;
        let mut constants = Vec::new();
        let mut curved = None;
        for argument in arguments {
            let value = self.real(argument)?;
            match self.curve(value, argument.span, "a function")? {
                Value { affine, cause: None } => constants.push(affine.constant),
                value => curved = Some(value),
            }
        }
        let value = match callee {
            _ if curved.is_some() => return curved,
            Callee::Unary(function) => self.fold(function, constants.first()?, span),
            Callee::Extreme { greatest: true } => constants.into_iter().max(),
            Callee::Extreme { greatest: false } => constants.into_iter().min(),
        };
        value.map(Value::constant)
    }

    pub fn fold(&mut self, function: Function, value: &Rational, span: Span) -> Option<Rational> {
        let negative = *value < Rational::ZERO;
        let double = match function {
            Function::Log if negative || value.is_zero() => Err("`log` needs a number above 0"),
            Function::Sqrt if negative => Err("`sqrt` needs a number that is not negative"),
            Function::Abs => return Some(if negative { -value } else { value.clone() }),
            Function::Step => return Some(Rational::from(u8::from(!negative))),
            Function::Exp => Ok(libm::exp(to_f64(value))),
            Function::Log => Ok(libm::log(to_f64(value))),
            Function::Sqrt => Ok(libm::sqrt(to_f64(value))),
            Function::Sin => Ok(libm::sin(to_f64(value))),
            Function::Cos => Ok(libm::cos(to_f64(value))),
        };
        match double {
            Ok(double) => self.finite(double, span),
            Err(domain) => {
                self.reject(span, "is not defined", format!("{domain}, and gets {}", format_number(value)))
            }
        }
    }

    pub fn refuse_function<T>(&mut self, name: &Name) -> Option<T> {
        let text = name.text.as_str();
        let (is_automaton, functions) = (self.scope.system.is_automaton, self.functions());
        let hint = match text {
            _ if is_automaton && self.scope.meaning(text).is_some() => {
                format!("`{text}` alone is its present value, and a product needs its `*`")
            }
            "AX" | "AF" | "AG" if is_automaton => {
                "a temporal operator stands only in an ACTL line: `ACTL name: AF p;`".to_owned()
            }
            "sign" | "sgn" if is_automaton => "write `2 * step(a) - 1`".to_owned(),
            "if" | "If" | "heaviside" if is_automaton => "`step(e)` is 1 where `e >= 0`, else 0".to_owned(),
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
            _ => did_you_mean(text, functions.iter().copied())
                .filter(|_| !HYSDEL3_FUNCTIONS.contains(&text))
                .unwrap_or_else(|| format!("the functions are {}", functions.join(", "))),
        };
        let dialect =
            !is_automaton && HYSDEL3_FUNCTIONS.contains(&text) && self.scope.meaning(text).is_none();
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

    pub fn raise(
        &mut self,
        base: Rational,
        exponent: Rational,
        span: Span,
        negated: bool,
    ) -> Option<Rational> {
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
        if negated
            && in_system
            && !self.scope.system.is_automaton
            && base < Rational::ZERO
            && value > Rational::ZERO
        {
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
