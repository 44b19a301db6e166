//! Boolean expressions to [`Logic`], with constants folded away.

use guardline_syntax::Span;
use guardline_syntax::tree::{Arrow, Expr, ExprKind, Range, Relation};

use super::instance::Instance;
use super::names::Meaning;
use crate::{Affine, Comparison, Logic, Rational, Variable};

impl Instance<'_> {
    pub fn logic(&mut self, expr: &Expr) -> Option<Logic> {
        match &expr.kind {
            ExprKind::Error => None,
            ExprKind::Truth(truth) => Some(Logic::Constant(*truth)),
            ExprKind::Name(name) => self.bool_name(name, expr),
            ExprKind::Brackets(inner) => self.logic(inner),
            ExprKind::Not(operand) => self.logic(operand).map(|operand| !operand),
            ExprKind::And(operands) => self.each(operands).map(all),
            ExprKind::Or(operands) => self.each(operands).map(any),
            ExprKind::Arrow(arrow, pair) => {
                let (left, right) = (self.logic(&pair[0]), self.logic(&pair[1]));
                Some(join(*arrow, left?, right?))
            }
            ExprKind::Compare(relation, pair) => {
                self.refuse_equal_truths(*relation, pair)?;
                if self.takes_conditions() {
                    self.compare(*relation, pair)
                } else {
                    self.refuse_comparison(expr)
                }
            }
            ExprKind::In(..) if !self.takes_conditions() => self.refuse_comparison(expr),
            ExprKind::In(value, range) => self.within(value, range),
            ExprKind::Call(name, _) if !self.functions().contains(&name.text.as_str()) => {
                self.refuse_function(name)
            }
            ExprKind::Temporal(..) => self.reject(
                expr.span,
                "is a temporal formula inside arithmetic",
                "join formulas with `&` and `|`",
            ),
            _ => self.refuse_number(expr),
        }
    }

    fn each(&mut self, operands: &[Expr]) -> Option<Vec<Logic>> {
        let lowered: Vec<Option<Logic>> = operands.iter().map(|operand| self.logic(operand)).collect();
        lowered.into_iter().collect()
    }

    fn bool_name(&mut self, name: &str, expr: &Expr) -> Option<Logic> {
        if self.clock_named(name).is_some() {
            return self.refuse_number(expr);
        }
        match self.lookup(name, expr.span)? {
            Meaning::Variable(variable @ Variable::Bool(id)) => {
                self.admit(variable, expr.span).map(|()| Logic::Variable(id))
            }
            Meaning::Parameter(index) if self.scope.parameters[index].is_bool => {
                self.parameter(index).map(|value| Logic::Constant(!value.affine.constant.is_zero()))
            }
            _ => self.refuse_number(expr),
        }
    }

    fn refuse_number(&mut self, expr: &Expr) -> Option<Logic> {
        let text = self.text(expr.span);
        let hint = match expr.kind {
            ExprKind::Number(_) => "write `TRUE` or `FALSE`".to_owned(),
            ExprKind::Power(_) if self.in_hysdel() => {
                "`^` is a power; exclusive or is `~(a <-> b)`".to_owned()
            }
            _ if !self.in_hysdel() => format!("compare it, as in `{text} >= 0`"),
            ExprKind::Name(_) => format!("compare it in AD, as in `d = {text} >= 0;`, and use `d` here"),
            _ => "logic is written with `&`, `|` and `~`; a comparison is an item of AD".to_owned(),
        };
        self.reject(expr.span, "is a number, but a condition is needed here", hint)
    }

    fn refuse_comparison(&mut self, expr: &Expr) -> Option<Logic> {
        let hint = match expr.kind {
            _ if self.is_constant() => "write `TRUE` or `FALSE`".to_owned(),
            ExprKind::Compare(Relation::Equal | Relation::Unequal, _) | ExprKind::In(..) => {
                "name one `<=` and one `>=` in AD, and join them here with `&`".to_owned()
            }
            _ => format!("name it in AD, as in `d = {};`, and use `d` here", self.text(expr.span)),
        };
        self.fail(expr.span, "a comparison cannot stand inside logic", hint)
    }

    pub fn compare(&mut self, relation: Relation, sides: &[Expr; 2]) -> Option<Logic> {
        let (left, right) = (self.affine(&sides[0]), self.affine(&sides[1]));
        let difference = self.difference(left?, &right?, sides[0].span.to(sides[1].span))?;
        let side = |relation| atom(inequality(relation, difference.clone()));
        Some(match relation {
            Relation::Equal => all(vec![side(Relation::AtMost), side(Relation::AtLeast)]),
            Relation::Unequal => any(vec![side(Relation::Below), side(Relation::Above)]),
            _ => side(relation),
        })
    }

    pub fn difference(&mut self, left: Affine, right: &Affine, span: Span) -> Option<Affine> {
        self.fit_terms(left - right, right.variables(), span)
    }

    /// `b == 1` and `b == TRUE` are how other languages test a Boolean.
    fn refuse_equal_truths(&mut self, relation: Relation, sides: &[Expr; 2]) -> Option<()> {
        let boolean = sides.iter().find(|side| matches!(self.variable(side), Some(Variable::Bool(_))));
        let boolean = boolean.map(|side| self.text(side.span));
        let Some(name) = boolean.filter(|_| matches!(relation, Relation::Equal | Relation::Unequal)) else {
            return Some(());
        };
        let hint =
            format!("write `{name}` for true and `~{name}` for false; Booleans are equal where `a <-> b`");
        self.reject(sides[0].span.to(sides[1].span), "compares a Boolean as a number", hint)
    }

    fn within(&mut self, value: &Expr, range: &Range) -> Option<Logic> {
        let [value, low, high] = [value, &range.low, &range.high].map(|expr| self.affine(expr));
        let (value, low, high) = (value?, low?, high?);
        // Taken as false, a reversed range would make a NEVER hold for no reason.
        if (high.clone() - &low).as_constant().is_some_and(|width| *width < Rational::ZERO) {
            return self.reject(range.span, "is an empty range", "the low end comes first");
        }
        let excesses =
            [self.difference(low, &value, range.span)?, self.difference(value, &high, range.span)?];
        Some(all(excesses.map(|excess| atom(inequality(Relation::AtMost, excess))).into()))
    }
}

/// `difference` against 0, for one of the four orderings.
pub(super) fn inequality(relation: Relation, difference: Affine) -> Comparison {
    let upward = matches!(relation, Relation::AtLeast | Relation::Above);
    let strict = matches!(relation, Relation::Below | Relation::Above);
    Comparison { expression: if upward { -difference } else { difference }, strict }
}

fn atom(comparison: Comparison) -> Logic {
    match comparison.expression.as_constant() {
        Some(value) => Logic::Constant(comparison.accepts(value)),
        None => Logic::Compare(comparison),
    }
}

fn join(arrow: Arrow, left: Logic, right: Logic) -> Logic {
    match (arrow, left, right) {
        (Arrow::Implies, premise, conclusion) | (Arrow::ImpliedBy, conclusion, premise) => {
            any(vec![!premise, conclusion])
        }
        (Arrow::Iff, Logic::Constant(truth), other) | (Arrow::Iff, other, Logic::Constant(truth)) => {
            if truth { other } else { !other }
        }
        (Arrow::Iff, left, right) => Logic::Iff(Box::new(left), Box::new(right)),
    }
}

pub(super) fn all(operands: Vec<Logic>) -> Logic {
    flatten(operands, true)
}

pub(super) fn any(operands: Vec<Logic>) -> Logic {
    flatten(operands, false)
}

/// A conjunction where `neutral` is true, else a disjunction, with no constant or list of its own kind inside.
fn flatten(operands: Vec<Logic>, neutral: bool) -> Logic {
    let mut kept = Vec::new();
    for operand in operands {
        match (operand, neutral) {
            (Logic::Constant(truth), _) if truth == neutral => {}
            (Logic::Constant(truth), _) => return Logic::Constant(truth),
            (Logic::And(inner), true) | (Logic::Or(inner), false) => kept.extend(inner),
            (other, _) => kept.push(other),
        }
    }
    match kept.len() {
        0 | 1 => kept.pop().unwrap_or(Logic::Constant(neutral)),
        _ if neutral => Logic::And(kept),
        _ => Logic::Or(kept),
    }
}
