//! A `CHECK` block to a [`Check`], and the lines that the blocks of an automaton share with it.

use guardline_syntax::tree::{self, Expr, ExprKind, LineKind, Name};
use guardline_syntax::{Span, closest};

use super::conditions::all;
use super::instance::{Context, Instance, real_variable};
use crate::{Check, Constraint, Horizon, Property, Role};

/// The same on every platform, and far beyond what can be explored step by step.
const MAX_HORIZON: u32 = 1_000_000_000;

/// The expression of a line of one kind.
pub(super) type Pick = fn(&LineKind) -> Option<&Expr>;

pub(super) fn noun(block: &tree::Check) -> &'static str {
    if block.is_control { "CONTROL" } else { "check" }
}

/// All the lines as one, which spans the first, or else `block`.
pub(super) fn joined(lines: Vec<Constraint>, block: Span) -> Constraint {
    let span = lines.first().map_or(block, |line| line.span);
    Constraint { span, condition: all(lines.into_iter().map(|line| line.condition).collect()) }
}

impl Instance<'_> {
    pub fn check(&mut self, block: &tree::Check) -> Option<Check> {
        let Name { text: name, span } = block.name.clone();
        let hint = "add `HORIZON 30;` for steps 0 to 30, or `HORIZON FOREVER;`";
        let horizon = self.horizon(block, hint).and_then(|expr| self.steps(expr));
        self.add_clock(span);
        let init = self.constraints(block, Context::Init);
        let inputs = self.constraints(block, Context::Condition);
        let properties = self.properties(block);
        self.conclude(block)?;
        let (horizon, init, inputs, properties) = (horizon?, joined(init?, span), inputs?, properties?);
        self.order();
        self.refuse_excess();
        self.conclude(block)?;
        Some(Check { name, span, model: std::mem::take(&mut self.model), init, inputs, horizon, properties })
    }

    pub fn refuse_control(&mut self, block: &tree::Check) {
        let hint = "it chooses when to take MAY transitions, and a SYSTEM has none; \
                    `POSSIBLY` in a CHECK finds inputs that reach a target";
        self.fail::<()>(block.name.span, "a CONTROL needs an AUTOMATON", hint);
    }

    pub fn add_clock(&mut self, span: Span) {
        self.clock = Some(self.add_real(real_variable(self.scope.clock(), Role::Step, span)));
    }

    /// Passes if the block, now read, has no error and every parameter that it needs.
    pub fn conclude(&mut self, block: &tree::Check) -> Option<()> {
        for index in std::mem::take(&mut self.unset) {
            let parameter = self.scope.parameters[index].name;
            let mut hint = format!("add `SET {parameter} = ...;`");
            if !block.is_control {
                hint += &format!(" or `VARY {parameter} IN [low, high];`");
            }
            let message =
                format!("the parameter `{parameter}` has no value in {} `{}`", noun(block), block.name.text);
            self.fail::<()>(block.name.span, message, hint);
        }
        (!self.has_errors()).then_some(())
    }

    /// The INIT lines, the TARGET lines, or as plain conditions the INPUTS lines.
    pub fn constraints(&mut self, block: &tree::Check, context: Context) -> Option<Vec<Constraint>> {
        self.context = context;
        let mut constraints = Vec::new();
        for line in &block.lines {
            if let (LineKind::Init(expr), Context::Init)
            | (LineKind::Target(expr), Context::Target)
            | (LineKind::Inputs(expr), Context::Condition) = (&line.kind, context)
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
            if let LineKind::Actl(name, _) = &line.kind {
                let hint = "it is judged on the entries into locations, and a SYSTEM has none; \
                            write `ALWAYS` for `AG`, and `EVENTUALLY` for `AF`";
                self.fail::<()>(name.span, "an ACTL property needs an AUTOMATON", hint);
            }
            let LineKind::Property(quantifier, name, expr) = &line.kind else { continue };
            self.refuse_repeat(name, "property", &mut names.iter().copied());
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

    pub fn refuse_repeat(&mut self, name: &Name, what: &str, mut earlier: &mut dyn Iterator<Item = &Name>) {
        if let Some(first) = (&mut earlier).find(|other| other.text == name.text && !name.text.is_empty()) {
            let hint = format!("the first is {}; rename one", self.scope.place(first.span, name.span));
            self.fail::<()>(name.span, format!("there is already a {what} named `{}`", name.text), hint);
        }
    }

    /// The expression of a line that may stand once. The inner `None` tells that there is no such line.
    pub fn only_line<'b>(
        &mut self,
        block: &'b tree::Check,
        what: &str,
        pick: Pick,
    ) -> Option<Option<&'b Expr>> {
        let mut lines = block.lines.iter().filter_map(|line| Some((pick(&line.kind)?, line.span)));
        match (lines.next(), lines.next()) {
            (_, Some((_, second))) => {
                self.fail(second, format!("this {} already has a {what}", noun(block)), "keep one")
            }
            (first, None) => Some(first.map(|(expr, _)| expr)),
        }
    }

    /// The `hint` is for a block that has none.
    pub fn horizon<'b>(&mut self, block: &'b tree::Check, hint: &str) -> Option<&'b Expr> {
        let pick: Pick = |kind| if let LineKind::Horizon(expr) = kind { Some(expr) } else { None };
        match self.only_line(block, "HORIZON", pick)? {
            None if block.complete => {
                self.fail(block.name.span, format!("this {} has no HORIZON", noun(block)), hint)
            }
            found => found,
        }
    }

    pub fn is_forever(&mut self, expr: &Expr) -> Option<bool> {
        match &expr.kind {
            ExprKind::Name(name) if self.scope.meaning(name).is_some() => Some(false),
            ExprKind::Name(name) if name == "FOREVER" => Some(true),
            ExprKind::Name(name) if closest(name, ["FOREVER", "inf", "infinity"]).is_some() => {
                self.reject(expr.span, "is not a keyword", "did you mean `FOREVER`?")
            }
            _ => Some(false),
        }
    }

    fn steps(&mut self, expr: &Expr) -> Option<Horizon> {
        if self.is_forever(expr)? {
            return Some(Horizon::Forever);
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
