//! The `CHECK` and `CONTROL` blocks of an automaton.

use guardline_syntax::Span;
use guardline_syntax::tree::{self, Expr, LineKind, Name};

use super::checks::{Pick, joined};
use super::instance::{Context, Instance};
use super::locations::add_rows;
use crate::automaton::{Claim, Control, TimedCheck, TimedProperty};
use crate::{Comparison, Constraint, Rational, Role};

const DEFAULT_PATHS: usize = 10;
/// Each path costs a backward analysis, and the list of them is kept in memory.
const MAX_PATHS: usize = 1000;

impl Instance<'_> {
    pub fn timed_check(&mut self, block: &tree::Check) -> Option<TimedCheck> {
        let Name { text: name, span } = block.name.clone();
        let hint = "add `HORIZON 10;` for the times from 0 to 10, or `HORIZON FOREVER;`";
        let horizon = self.horizon(block, hint).and_then(|expr| self.duration(expr));
        self.add_clock(span);
        let init = self.constraints(block, Context::Init);
        for line in self.constraints(block, Context::Condition).iter().flatten() {
            self.narrow_inputs(line);
        }
        let properties = self.timed_properties(block);
        self.conclude(block)?;
        let (init, horizon, properties) = (joined(init?, span), horizon?, properties?);
        Some(TimedCheck { name, span, automaton: self.take_automaton(), init, horizon, properties })
    }

    pub fn control(&mut self, block: &tree::Check) -> Option<Control> {
        let Name { text: name, span } = block.name.clone();
        let hint = "add the longest stay in one location, as in `HORIZON 10;`";
        let horizon = self.horizon(block, hint).and_then(|expr| self.longest_stay(expr));
        let (init, target) =
            (self.constraints(block, Context::Init), self.constraints(block, Context::Target));
        if block.complete && target.as_ref().is_some_and(Vec::is_empty) {
            let hint = "say where every run must arrive, as in `TARGET parked & x IN [9, 10];`";
            self.fail::<()>(span, "this CONTROL has no TARGET", hint);
        }
        let paths = self.paths(block);
        self.conclude(block)?;
        let (init, target, horizon, paths) = (joined(init?, span), joined(target?, span), horizon?, paths?);
        Some(Control { name, span, automaton: self.take_automaton(), init, target, horizon, paths })
    }

    /// The inner `None` is `FOREVER`.
    fn duration(&mut self, expr: &Expr) -> Option<Option<Rational>> {
        if self.is_forever(expr)? {
            return Some(None);
        }
        let time = self.constant(expr, "a HORIZON")?;
        if time < Rational::ZERO {
            return self.reject(expr.span, "is a negative time", "runs start at time 0");
        }
        Some(Some(time))
    }

    fn longest_stay(&mut self, expr: &Expr) -> Option<Rational> {
        self.duration(expr)?.filter(|time| !time.is_zero()).or_else(|| {
            let hint = "it is the longest stay in one location: a finite time above 0";
            self.reject(expr.span, "cannot be the HORIZON of a CONTROL", hint)
        })
    }

    fn paths(&mut self, block: &tree::Check) -> Option<usize> {
        let pick: Pick = |kind| if let LineKind::Paths(expr) = kind { Some(expr) } else { None };
        let Some(expr) = self.only_line(block, "PATHS", pick)? else { return Some(DEFAULT_PATHS) };
        let count = self.constant(expr, "PATHS")?;
        let whole = usize::try_from(count.numerator()).ok().filter(|_| count.denominator().is_one());
        whole.filter(|count| (1..=MAX_PATHS).contains(count)).or_else(|| {
            let hint = format!("PATHS is a whole number from 1 to {MAX_PATHS}");
            self.reject(expr.span, "is not a number of paths", hint)
        })
    }

    /// Folds an INPUTS line into the bounds of the inputs.
    fn narrow_inputs(&mut self, line: &Constraint) -> Option<()> {
        let mut rows = Vec::new();
        if !add_rows(&line.condition, true, &mut rows) {
            return self.refuse_inputs(line.span);
        }
        rows.iter().try_for_each(|row| self.narrow_input(row, line.span))
    }

    fn narrow_input(&mut self, row: &Comparison, span: Span) -> Option<()> {
        let (id, factor) = match row.expression.terms() {
            [] => return self.fail(span, "this INPUTS line is never true", "no run could start"),
            [(id, factor)] if self.model[*id].role == Role::Input => (*id, factor),
            _ => return self.refuse_inputs(span),
        };
        if row.strict {
            return self.fail(span, "the bounds of an input include their ends", "write `<=` or `>=`");
        }
        let end = self.fit(-&row.expression.constant / factor, span)?;
        let bounds = self.model.reals[id.0].bounds.as_mut()?;
        if *factor > Rational::ZERO {
            bounds.high = end.min(bounds.high.clone());
        } else {
            bounds.low = end.max(bounds.low.clone());
        }
        if bounds.low <= bounds.high {
            return Some(());
        }
        let message = format!("this leaves the input `{}` no value", self.model[id].name);
        self.fail(span, message, "INPUTS narrows the declared bounds, and cannot widen them")
    }

    fn refuse_inputs(&mut self, span: Span) -> Option<()> {
        let hint =
            "write `INPUTS u IN [0, 1] & w <= 2;`; an input that follows the state belongs in the flow";
        self.fail(span, "in continuous time, INPUTS gives constant bounds to single inputs", hint)
    }

    fn timed_properties(&mut self, block: &tree::Check) -> Option<Vec<TimedProperty>> {
        let mut names = Vec::new();
        let mut properties = Vec::new();
        for line in &block.lines {
            let (name, claim) = match &line.kind {
                LineKind::Property(quantifier, name, expr) => {
                    self.context = Context::Condition;
                    (name, self.logic(expr).map(|condition| Claim::Instants(*quantifier, condition)))
                }
                LineKind::Actl(name, expr) => {
                    self.context = Context::Formula;
                    (name, self.formula(expr).map(Claim::Actl))
                }
                _ => continue,
            };
            self.refuse_repeat(name, "property", &mut names.iter().copied());
            names.push(name);
            properties.push(claim.map(|claim| TimedProperty {
                name: name.text.clone(),
                span: line.span,
                claim,
            }));
        }
        properties.into_iter().collect()
    }
}
