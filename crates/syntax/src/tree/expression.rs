//! The expressions of the syntax tree.

use super::{Name, Range};
use crate::Span;

/// Arithmetic or logic: types are told apart once names are known.
///
/// Sums, products, `&` and `|` are flat lists, and the parser limits the height of the rest, so a walk may
/// recurse.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    pub(crate) height: usize,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// Already reported.
    Error,
    /// The literal, in ASCII.
    Number(String),
    Truth(bool),
    Name(String),
    Brackets(Box<Expr>),
    Call(Name, Vec<Expr>),
    Cast(Box<Expr>),
    Negate(Box<Expr>),
    Power(Box<[Expr; 2]>),
    Sum(Vec<Operand>),
    Product(Vec<Operand>),
    Compare(Relation, Box<[Expr; 2]>),
    In(Box<Expr>, Box<Range>),
    Not(Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    Arrow(Arrow, Box<[Expr; 2]>),
    /// Only in an ACTL line. `Until` has two operands, and the others one.
    Temporal(Temporal, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Temporal {
    Next,
    Finally,
    Globally,
    Until,
}

/// A term or a factor.
#[derive(Clone, Debug)]
pub struct Operand {
    /// Whether it is subtracted, or divided by. The first operand never is.
    pub inverse: bool,
    pub expr: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    AtLeast,
    Below,
    Above,
    Equal,
    Unequal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrow {
    Implies,
    ImpliedBy,
    Iff,
}

impl Expr {
    pub(crate) fn new(kind: ExprKind, span: Span) -> Self {
        let mut expr = Self { kind, span, height: 0 };
        expr.height = expr.children().iter().map(|child| child.height + 1).max().unwrap_or(0);
        expr
    }

    pub fn children(&self) -> Vec<&Expr> {
        use ExprKind::*;
        match &self.kind {
            Error | Number(_) | Truth(_) | Name(_) => Vec::new(),
            Brackets(inner) | Cast(inner) | Negate(inner) | Not(inner) => vec![inner],
            Power(pair) | Compare(_, pair) | Arrow(_, pair) => pair.iter().collect(),
            Sum(operands) | Product(operands) => operands.iter().map(|operand| &operand.expr).collect(),
            Call(_, operands) | And(operands) | Or(operands) | Temporal(_, operands) => {
                operands.iter().collect()
            }
            In(value, range) => vec![value, &range.low, &range.high],
        }
    }

    /// Calls `visit` for each mention of a name.
    pub fn for_each_name<'a>(&'a self, visit: &mut impl FnMut(&'a str, Span)) {
        match &self.kind {
            ExprKind::Name(name) => visit(name, self.span),
            _ => self.children().into_iter().for_each(|child| child.for_each_name(visit)),
        }
    }

    pub fn without_brackets(&self) -> &Expr {
        match &self.kind {
            ExprKind::Brackets(inner) => inner.without_brackets(),
            _ => self,
        }
    }
}
