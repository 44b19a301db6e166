//! An ACTL line to a [`Formula`].

use guardline_syntax::tree::{Arrow, Expr, ExprKind, Temporal};

use super::conditions::{all, any};
use super::instance::Instance;
use crate::automaton::Formula;

impl Instance<'_> {
    pub fn formula(&mut self, expr: &Expr) -> Option<Formula> {
        match &expr.kind {
            _ if !is_temporal(expr) => self.logic(expr).map(Formula::Atom),
            ExprKind::Brackets(inner) => self.formula(inner),
            ExprKind::And(operands) => self.formulas(operands).map(|operands| join(operands, true)),
            ExprKind::Or(operands) => self.formulas(operands).map(|operands| join(operands, false)),
            ExprKind::Temporal(operator, operands) => {
                let mut operands = self.formulas(operands)?;
                let last = operands.pop()?;
                Some(match operator {
                    Temporal::Next => Formula::Next(Box::new(last)),
                    Temporal::Finally => Formula::Finally(Box::new(last)),
                    Temporal::Globally => Formula::Globally(Box::new(last)),
                    Temporal::Until => Formula::Until(Box::new([operands.pop()?, last])),
                })
            }
            ExprKind::Arrow(Arrow::Implies, pair) => self.implication(&pair[0], &pair[1]),
            ExprKind::Arrow(Arrow::ImpliedBy, pair) => self.implication(&pair[1], &pair[0]),
            ExprKind::Arrow(Arrow::Iff, _) => self.reject(
                expr.span,
                "is outside ACTL: `<->` negates each side, and a negated temporal formula speaks of some run",
                "keep the direction `p -> q` in which `p` has no temporal operator",
            ),
            ExprKind::Not(_) => self.reject(
                expr.span,
                "is outside ACTL: a negated temporal formula speaks of some run",
                "negate the condition instead: `AG ~p` says that `p` never holds, and `AF ~p` that it does not last",
            ),
            // A temporal operator inside arithmetic, which reports it.
            _ => self.logic(expr).map(Formula::Atom),
        }
    }

    fn formulas(&mut self, operands: &[Expr]) -> Option<Vec<Formula>> {
        let lowered: Vec<Option<Formula>> = operands.iter().map(|operand| self.formula(operand)).collect();
        lowered.into_iter().collect()
    }

    fn implication(&mut self, premise: &Expr, conclusion: &Expr) -> Option<Formula> {
        if is_temporal(premise) {
            return self.reject(
                premise.span,
                "is outside ACTL as a premise: an arrow negates it, and then it speaks of some run",
                "an operator binds more tightly than an arrow; write the brackets, as in `AG (p -> AF q)`",
            );
        }
        let (premise, conclusion) = (self.logic(premise), self.formula(conclusion));
        Some(join(vec![Formula::Atom(!premise?), conclusion?], false))
    }
}

fn is_temporal(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Temporal(..)) || expr.children().into_iter().any(is_temporal)
}

/// A flat conjunction or disjunction. Its conditions make one atom, which comes first: a set of states can
/// satisfy `p | q` as a whole and neither `p` nor `q`.
fn join(operands: Vec<Formula>, conjunction: bool) -> Formula {
    let mut flat = Vec::new();
    for operand in operands {
        match (operand, conjunction) {
            (Formula::And(inner), true) | (Formula::Or(inner), false) => flat.extend(inner),
            (other, _) => flat.push(other),
        }
    }
    let (mut conditions, mut joined) = (Vec::new(), Vec::new());
    for operand in flat {
        match operand {
            Formula::Atom(condition) => conditions.push(condition),
            temporal => joined.push(temporal),
        }
    }
    if !conditions.is_empty() {
        joined.insert(0, Formula::Atom(if conjunction { all(conditions) } else { any(conditions) }));
    }
    if conjunction { Formula::And(joined) } else { Formula::Or(joined) }
}
