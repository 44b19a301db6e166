//! A `CHECK` block to a [`Check`].

use guardline_syntax::tree::{self, Expr, ExprKind, LineKind, Name};
use guardline_syntax::{Diagnostic, closest};

use super::Override;
use super::conditions::all;
use super::instance::{Context, Instance, real_variable};
use super::names::Scope;
use crate::{Check, Constraint, Horizon, Property, Role};

/// The same on every platform, and far beyond what can be explored step by step.
const MAX_HORIZON: u32 = 1_000_000_000;

pub(super) fn compile<'a>(
    scope: &'a Scope<'a>,
    overrides: &[Override],
    block: &'a tree::Check,
    earlier: &[tree::Check],
) -> (Option<Check>, Vec<Diagnostic>) {
    let mut instance = Instance::new(scope, overrides, Some(block));
    instance.refuse_repeat(&block.name, "check", earlier.iter().map(|check| &check.name));
    let check = instance.check(block);
    (check, instance.diagnostics)
}

impl Instance<'_> {
    fn check(&mut self, block: &tree::Check) -> Option<Check> {
        let Name { text: name, span } = block.name.clone();
        let horizon = self.horizon(block);
        self.step = Some(self.add_real(real_variable("STEP", Role::Step, span)));
        let init = self.constraints(block, Context::Init);
        let inputs = self.constraints(block, Context::Condition);
        let properties = self.properties(block);
        for index in std::mem::take(&mut self.unset) {
            let parameter = self.scope.parameters[index].name;
            let hint = format!("add `SET {parameter} = ...;` or `VARY {parameter} IN [low, high];`");
            self.fail::<()>(
                span,
                format!("the parameter `{parameter}` has no value in check `{name}`"),
                hint,
            );
        }
        let (horizon, init, inputs, properties) = (horizon?, init?, inputs?, properties?);
        if self.has_errors() {
            return None;
        }
        self.order();
        let init = Constraint {
            span: init.first().map_or(span, |line| line.span),
            condition: all(init.into_iter().map(|line| line.condition).collect()),
        };
        Some(Check { name, span, model: std::mem::take(&mut self.model), init, inputs, horizon, properties })
    }

    /// The INIT lines, or in any other context the INPUTS lines.
    fn constraints(&mut self, block: &tree::Check, context: Context) -> Option<Vec<Constraint>> {
        self.context = context;
        let mut constraints = Vec::new();
        for line in &block.lines {
            if let (LineKind::Init(expr), Context::Init) | (LineKind::Inputs(expr), Context::Condition) =
                (&line.kind, context)
            {
                constraints.push(self.logic(expr).map(|condition| Constraint { condition, span: line.span }));
            }
        }
        constraints.into_iter().collect()
    }

    fn properties(&mut self, block: &tree::Check) -> Option<Vec<Property>> {
        self.context = Context::Condition;
        let mut names = Vec::new();
        let mut properties = Vec::new();
        for line in &block.lines {
            let LineKind::Property(quantifier, name, expr) = &line.kind else { continue };
            self.refuse_repeat(name, "property", names.iter().copied());
            names.push(name);
            properties.push(self.logic(expr).map(|condition| Property {
                name: name.text.clone(),
                span: line.span,
                quantifier: *quantifier,
                condition,
            }));
        }
        properties.into_iter().collect()
    }

    fn refuse_repeat<'n>(&mut self, name: &Name, what: &str, mut earlier: impl Iterator<Item = &'n Name>) {
        if let Some(first) = earlier.find(|other| other.text == name.text && !name.text.is_empty()) {
            let hint = format!("the first is {}; rename one", self.scope.place(first.span, name.span));
            self.fail::<()>(name.span, format!("there is already a {what} named `{}`", name.text), hint);
        }
    }

    fn horizon(&mut self, block: &tree::Check) -> Option<Horizon> {
        let mut lines = block.lines.iter().filter_map(|line| match &line.kind {
            LineKind::Horizon(expr) => Some((expr, line.span)),
            _ => None,
        });
        match (lines.next(), lines.next()) {
            (Some((expr, _)), None) => self.steps(expr),
            (_, Some((_, second))) => self.fail(second, "this check already has a HORIZON", "keep one"),
            (None, _) if block.complete => {
                let hint = "add `HORIZON 30;` for steps 0 to 30, or `HORIZON FOREVER;`";
                self.fail(block.name.span, "this check has no HORIZON", hint)
            }
            (None, _) => None,
        }
    }

    fn steps(&mut self, expr: &Expr) -> Option<Horizon> {
        if let ExprKind::Name(name) = &expr.kind
            && self.scope.meaning(name).is_none()
            && closest(name, ["FOREVER", "inf", "infinity"]).is_some()
        {
            return match name.as_str() {
                "FOREVER" => Some(Horizon::Forever),
                _ => self.reject(expr.span, "is not a keyword", "did you mean `FOREVER`?"),
            };
        }
        let value = self.constant(expr, "a HORIZON")?;
        match u32::try_from(value.numerator()) {
            Ok(steps) if value.denominator().is_one() && steps <= MAX_HORIZON => {
                Some(Horizon::Steps(steps as usize))
            }
            _ => {
                let hint = format!("a HORIZON is a whole number from 0 to {MAX_HORIZON}, or `FOREVER`");
                self.reject(expr.span, "is not a number of steps", hint)
            }
        }
    }
}
