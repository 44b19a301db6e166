//! Expressions. Loosest first: `|`, arrows, `&`, `~`, comparisons, `+ -`, `* /`, signs, `^`.

use super::{Parsed, Parser, Reported};
use crate::lexer::plain;
use crate::tree::{Arrow, Expr, ExprKind, Operand, Relation};
use crate::{Diagnostic, FUNCTIONS, Span, TokenKind};

/// Brackets and signs inside each other. Each level costs a dozen frames of a stack that is 1 MB in wasm.
const MAX_DEPTH: usize = 100;
/// The height of a tree, to which each arrow or `^` of a chain adds one.
const MAX_HEIGHT: usize = 300;

type Rule<'a> = fn(&mut Parser<'a>) -> Parsed<Expr>;

impl<'a> Parser<'a> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.nested(Self::disjunction)
    }

    pub(super) fn nested(&mut self, rule: Rule<'a>) -> Parsed<Expr> {
        if self.depth > MAX_DEPTH {
            return Err(self.too_deep(self.previous().span));
        }
        self.depth += 1;
        let expr = rule(self);
        self.depth -= 1;
        expr
    }

    fn too_deep(&mut self, span: Span) -> Reported {
        self.fail(span, "this expression is nested too deeply", "give parts of it names of their own")
    }

    pub(super) fn node(&mut self, start: Span, kind: ExprKind) -> Parsed<Expr> {
        let expr = Expr::new(kind, self.since(start));
        if expr.height > MAX_HEIGHT { Err(self.too_deep(self.previous().span)) } else { Ok(expr) }
    }

    fn disjunction(&mut self) -> Parsed<Expr> {
        let expr = self.chain("|", Self::arrows, ExprKind::Or)?;
        if let ExprKind::Or(operands) = &expr.kind
            && let Some(arrow) = operands.iter().find(|operand| matches!(operand.kind, ExprKind::Arrow(..)))
        {
            let hint = format!(
                "it reads as if `({})` had brackets; write the ones you mean",
                self.sources.excerpt(arrow.span)
            );
            let warning = Diagnostic::warning(expr.span, "`|` binds more loosely than an arrow in HYSDEL");
            self.diagnostics.push(warning.with_hint(hint));
        }
        Ok(expr)
    }

    fn chain(&mut self, symbol: &str, rule: Rule<'a>, join: fn(Vec<Expr>) -> ExprKind) -> Parsed<Expr> {
        let first = rule(self)?;
        if !self.at(symbol) {
            return Ok(first);
        }
        let mut operands = vec![first];
        while self.eat(symbol) {
            operands.push(rule(self)?);
        }
        self.node(operands[0].span, join(operands))
    }

    fn arrows(&mut self) -> Parsed<Expr> {
        let mut left = self.chain("&", Self::negation, ExprKind::And)?;
        loop {
            let arrow = match self.word().text {
                "->" => Arrow::Implies,
                "<-" => Arrow::ImpliedBy,
                "<->" => Arrow::Iff,
                _ => return Ok(left),
            };
            self.bump();
            let right = self.chain("&", Self::negation, ExprKind::And)?;
            left = self.node(left.span, ExprKind::Arrow(arrow, Box::new([left, right])))?;
        }
    }

    pub(super) fn negation(&mut self) -> Parsed<Expr> {
        let start = self.word().span;
        if let Some(formula) = self.temporal() {
            return formula;
        }
        if !self.eat("~") {
            let left = self.sum()?;
            return self.comparison(left);
        }
        let operand = self.nested(Self::negation)?;
        self.node(start, ExprKind::Not(Box::new(operand)))
    }

    fn comparison(&mut self, left: Expr) -> Parsed<Expr> {
        let start = left.span;
        if self.peek(1).text == "[" && self.eat_keyword("IN") {
            let range = self.range()?;
            return self.node(start, ExprKind::In(Box::new(left), Box::new(range)));
        }
        let relation = if self.at("<-")
            && self.is_numeric(&left)
            && self.sources.slice(self.word().span).chars().count() == 2
        {
            let minus = &mut self.words[self.at];
            (minus.kind, minus.text) = (TokenKind::Symbol("-"), "-");
            minus.span.start +=
                self.sources.slice(minus.span).chars().next().map_or(0, char::len_utf8) as u32;
            self.split_arrows.push(minus.span.end);
            Relation::Below
        } else {
            let Some(relation) = self.relation() else { return Ok(left) };
            let word = self.bump();
            if word.text == "=" && self.takes_conditions {
                self.fail(word.span, "`=` does not compare", "write `==`");
            }
            relation
        };
        let right = self.sum()?;
        if self.relation().is_some() {
            let hint = if self.takes_conditions {
                "write `x IN [low, high]`, or join two comparisons with `&`"
            } else {
                "write one comparison in each item"
            };
            return Err(self.fail(self.word().span, "comparisons cannot be chained", hint));
        }
        self.node(start, ExprKind::Compare(relation, Box::new([left, right])))
    }

    fn relation(&self) -> Option<Relation> {
        Some(match self.word().text {
            "<=" => Relation::AtMost,
            ">=" => Relation::AtLeast,
            "<" => Relation::Below,
            ">" => Relation::Above,
            "==" | "=" => Relation::Equal,
            "!=" => Relation::Unequal,
            _ => return None,
        })
    }

    fn is_numeric(&self, expr: &Expr) -> bool {
        use ExprKind::*;
        match &expr.without_brackets().kind {
            Name(name) => self.reals.contains(name.as_str()),
            kind => {
                matches!(kind, Number(_) | Call(..) | Cast(_) | Negate(_) | Power(_) | Sum(_) | Product(_))
            }
        }
    }

    fn sum(&mut self) -> Parsed<Expr> {
        self.operands(["+", "-"], Self::product, ExprKind::Sum)
    }

    fn product(&mut self) -> Parsed<Expr> {
        self.operands(["*", "/"], |parser| parser.signed(Self::power), ExprKind::Product)
    }

    fn operands(
        &mut self,
        symbols: [&str; 2],
        rule: Rule<'a>,
        join: fn(Vec<Operand>) -> ExprKind,
    ) -> Parsed<Expr> {
        let expr = rule(self)?;
        if !symbols.contains(&self.word().text) {
            return Ok(expr);
        }
        let mut operands = vec![Operand { inverse: false, expr }];
        while symbols.contains(&self.word().text) {
            let inverse = self.bump().text == symbols[1];
            operands.push(Operand { inverse, expr: rule(self)? });
        }
        self.node(operands[0].expr.span, join(operands))
    }

    fn signed(&mut self, rule: Rule<'a>) -> Parsed<Expr> {
        let start = self.word().span;
        let mut negative = false;
        while self.at("-") || self.at("+") {
            negative ^= self.bump().text == "-";
        }
        let operand = rule(self)?;
        if negative {
            self.node(start, ExprKind::Negate(Box::new(operand)))
        } else {
            Ok(Expr { span: self.since(start), ..operand })
        }
    }

    fn power(&mut self) -> Parsed<Expr> {
        let mut base = self.atom()?;
        let mut count = 0;
        while self.eat("^") {
            let exponent = self.signed(Self::atom)?;
            base = self.node(base.span, ExprKind::Power(Box::new([base, exponent])))?;
            count += 1;
        }
        if count > 1 {
            let warning = Diagnostic::warning(base.span, "`^` groups to the left in HYSDEL");
            self.diagnostics.push(warning.with_hint("`a^b^c` is `(a^b)^c`; write the brackets you mean"));
        }
        Ok(base)
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let word = self.word();
        // A bracket on the next line more likely starts a MUST item after a missing semicolon.
        let called = word.is_name() && self.peek(1).text == "(" && !self.line_ends_after(word.span);
        let kind = match word.text {
            "(" => return self.bracketed(),
            _ if called || FUNCTIONS.contains(&word.text) => return self.call(),
            "[" if !self.takes_conditions && self.previous().text == "=" && self.at_matrix() => {
                return Err(self.refuse_hysdel3("matrices are", "give each element a name of its own"));
            }
            "TRUE" | "FALSE" => ExprKind::Truth(word.text == "TRUE"),
            _ if word.is_number() => ExprKind::Number(word.text.chars().map(plain).collect()),
            _ if word.is_name() => ExprKind::Name(word.text.to_owned()),
            _ => return Err(self.unexpected("an expression")),
        };
        self.bump();
        self.node(word.span, kind)
    }

    /// Whether the `[` at hand holds a list, and is not just a bracket of the wrong shape.
    fn at_matrix(&self) -> bool {
        let inside = self.words[self.at..].iter().zip(&self.words[self.at + 1..]);
        inside.take_while(|(_, next)| !matches!(next.text, "]" | "}")).any(|(word, next)| {
            matches!(next.text, "," | ";") || ((word.is_number() || word.is_name()) && next.is_number())
        })
    }

    fn line_ends_after(&self, span: Span) -> bool {
        self.sources.slice(span.to(self.peek(1).span)).contains(['\n', '\r'])
    }

    fn bracketed(&mut self) -> Parsed<Expr> {
        let start = self.bump().span;
        let cast = self.eat("REAL")
            || (self.peek(1).is_name() && self.peek(2).text == ")" && self.eat_keyword("REAL"));
        if cast && self.at(")") {
            let hint = "the brackets enclose both words: `(REAL b)`";
            return Err(self.fail(start.to(self.word().span), "this cast has no operand", hint));
        }
        let inner = Box::new(self.expression()?);
        if self.in_formula {
            self.refuse_bare_until()?;
        }
        self.expect(")")?;
        self.node(start, if cast { ExprKind::Cast(inner) } else { ExprKind::Brackets(inner) })
    }

    fn call(&mut self) -> Parsed<Expr> {
        let name = self.bump().to_name();
        self.expect("(")?;
        let arguments = self.separated()?;
        self.expect(")")?;
        self.node(name.span, ExprKind::Call(name, arguments))
    }
}
