//! The values of parameters: from the caller, from `SET` and `VARY`, or as declared.

use std::collections::BTreeSet;

use guardline_syntax::tree::{self, Expr, LineKind, Name, Range};
use guardline_syntax::{Diagnostic, Span, did_you_mean};

use super::Override;
use super::arithmetic::{Cause, Value};
use super::checks::noun;
use super::instance::{Context, Instance, real_variable};
use super::names::{EPSILON, Meaning, is_predefined};
use super::order::components;
use crate::number::from_f64;
use crate::{Affine, Bounds, Logic, Parameter, Rational, RealVar, Role};

#[derive(Clone)]
pub(super) enum Binding {
    Known(Value),
    /// It rests on these symbolic parameters, which have no value.
    Unset(BTreeSet<usize>),
    Faulty,
}

/// Where a parameter's value comes from.
#[derive(Clone, Copy)]
enum Origin<'a> {
    Declaration,
    Set(&'a Expr),
    Vary(&'a Range),
    Caller(&'a Rational),
}

pub(super) fn default_epsilon() -> Rational {
    Rational::ONE / Rational::from(1_000_000)
}

impl Instance<'_> {
    pub fn bind_parameters(&mut self, overrides: &[Override], check: Option<&tree::Check>) {
        let origins = self.origins(overrides, check);
        let reads: Vec<Vec<usize>> =
            (0..origins.len()).map(|index| self.reads(index, origins[index])).collect();
        self.bindings = vec![Binding::Faulty; origins.len()];
        for group in components(&reads) {
            let index = group[0];
            if group.len() > 1 || reads[index].contains(&index) {
                self.refuse_cycle(&group, &origins);
                continue;
            }
            let value = self.evaluate(index, origins[index]);
            let unset = std::mem::take(&mut self.unset);
            let absent = if unset.is_empty() { Binding::Faulty } else { Binding::Unset(unset) };
            self.bindings[index] = value.map_or(absent, Binding::Known);
        }
        for ((slot, binding), origin) in self.scope.parameters.iter().zip(&self.bindings).zip(origins) {
            if let (Some(span), Binding::Known(Value { affine, cause: None })) = (slot.declared, binding) {
                let (name, value) = (slot.name.to_owned(), affine.constant.clone());
                let overridden = !matches!(origin, Origin::Declaration);
                self.model.parameters.push(Parameter {
                    name,
                    span,
                    value,
                    is_bool: slot.is_bool,
                    overridden,
                });
            }
        }
    }

    fn origins<'o>(&mut self, overrides: &'o [Override], check: Option<&'o tree::Check>) -> Vec<Origin<'o>> {
        let mut origins = vec![Origin::Declaration; self.scope.parameters.len()];
        for line in check.iter().flat_map(|check| &check.lines) {
            let (name, origin) = match &line.kind {
                LineKind::Set(name, value) => (name, Origin::Set(value)),
                LineKind::Vary(name, range) => (name, Origin::Vary(range)),
                _ => continue,
            };
            let Some(index) = self.settable(name) else { continue };
            if !matches!(std::mem::replace(&mut origins[index], origin), Origin::Declaration) {
                let fault = format!("is set twice in this {}", check.map_or("", noun));
                self.reject::<()>(name.span, &fault, "keep one SET or VARY for it");
            }
        }
        for given in overrides {
            if let Some(Meaning::Parameter(index)) = self.scope.meaning(&given.name) {
                origins[index] = Origin::Caller(&given.value);
            }
        }
        origins
    }

    fn settable(&mut self, name: &Name) -> Option<usize> {
        let hint = match self.scope.meaning(&name.text) {
            Some(Meaning::Parameter(index)) => return Some(index),
            Some(_) => "it is a variable; INIT constrains the first state, and INPUTS the inputs".to_owned(),
            None if self.scope.tree.unread.contains(&name.text) => return None,
            None => did_you_mean(&name.text, self.scope.parameter_names())
                .unwrap_or_else(|| "declare it in the system's PARAMETER section".to_owned()),
        };
        self.reject(name.span, "is not a parameter", hint)
    }

    /// The parameters that the value of this one reads.
    fn reads(&mut self, index: usize, origin: Origin) -> Vec<usize> {
        let scope = self.scope;
        let expressions = match origin {
            Origin::Declaration => scope.parameters[index].value.into_iter().collect(),
            Origin::Set(value) => vec![value],
            Origin::Vary(range) => vec![&range.low, &range.high],
            Origin::Caller(_) => Vec::new(),
        };
        let mut reads = Vec::new();
        for expr in expressions {
            expr.for_each_name(&mut |name, span| {
                let Some(Meaning::Parameter(read)) = scope.meaning(name) else { return };
                if read > index && matches!(origin, Origin::Declaration) && !is_predefined(name) {
                    self.reject::<()>(span, "is used above its declaration", "declare it first");
                } else {
                    reads.push(read);
                }
            });
        }
        reads
    }

    fn refuse_cycle(&mut self, group: &[usize], origins: &[Origin]) {
        let set = group.iter().find_map(|index| match origins[*index] {
            Origin::Set(value) => Some((*index, value.span)),
            Origin::Vary(range) => Some((*index, range.span)),
            _ => None,
        });
        let (index, span) = set.unwrap_or((group[0], self.declared_at(group[0])));
        let message = format!("the value of `{}` depends on itself", self.scope.parameters[index].name);
        self.fail::<()>(
            span,
            message,
            "write it with numbers, or with parameters that do not follow from it",
        );
    }

    fn declared_at(&self, index: usize) -> Span {
        self.scope.parameters[index].declared.unwrap_or(self.model.span)
    }

    fn evaluate(&mut self, index: usize, origin: Origin) -> Option<Value> {
        let slot = &self.scope.parameters[index];
        let expr = match (origin, slot.value) {
            (Origin::Caller(value), _) => return Some(Value::constant(value.clone())),
            (Origin::Vary(range), _) => return self.vary(index, range),
            (Origin::Set(expr), _) | (Origin::Declaration, Some(expr)) => expr,
            _ if slot.declared.is_some() => {
                self.unset.insert(index);
                return None;
            }
            _ if slot.name == EPSILON => return Some(Value::constant(default_epsilon())),
            _ => return from_f64(std::f64::consts::PI).map(Value::constant),
        };
        self.context = Context::Constant("the value of a parameter");
        if !slot.is_bool {
            return self.real(expr);
        }
        let truth = match &expr.kind {
            tree::ExprKind::Number(digit) if digit == "0" || digit == "1" => digit == "1",
            _ => self.logic(expr)? == Logic::Constant(true),
        };
        Some(Value::constant(Rational::from(u8::from(truth))))
    }

    fn vary(&mut self, index: usize, range: &Range) -> Option<Value> {
        let slot = &self.scope.parameters[index];
        if slot.is_bool {
            let hint = "write one check that SETs it to TRUE, and one for FALSE";
            return self.fail(
                range.span,
                format!("`{}` is a Boolean, and cannot be varied", slot.name),
                hint,
            );
        }
        let [low, high] = [&range.low, &range.high].map(|end| self.constant(end, "the range of a VARY"));
        let (low, high) = (low?, high?);
        if low > high {
            return self.reject(range.span, "is an empty range", "the low end comes first");
        }
        let variable = real_variable(slot.name, Role::Varied, self.declared_at(index));
        let id = self.add_real(RealVar { bounds: Some(Bounds { low, high }), ..variable });
        self.varied.insert(id, range.span);
        Some(Value { affine: Affine::variable(id), cause: Some(Cause::Varied(id)) })
    }

    pub fn parameter(&mut self, index: usize) -> Option<Value> {
        match &self.bindings[index] {
            Binding::Known(value) => return Some(value.clone()),
            // Naming the first few is enough, and keeps a long chain of them from taking quadratic time.
            Binding::Unset(roots) => self.unset.extend(roots.iter().take(super::MAX_ERRORS)),
            Binding::Faulty => {}
        }
        None
    }

    pub fn unset_errors(&self) -> Vec<Diagnostic> {
        let error = |index: &usize| {
            let name = self.scope.parameters[*index].name;
            let hint = format!("declare it with one, as in `{name} = 1`, or pass `--set {name}=1`");
            Diagnostic::error(self.declared_at(*index), format!("the parameter `{name}` has no value"))
                .with_hint(hint)
        };
        self.unset.iter().map(error).collect()
    }
}
