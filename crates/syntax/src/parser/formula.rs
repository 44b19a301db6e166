//! The temporal operators of an ACTL line. Each is a name too, and is told apart by what follows it.

use super::cursor::Word;
use super::{Parsed, Parser, Reported};
use crate::tree::{Expr, ExprKind, Temporal};
use crate::{FUNCTIONS, TokenKind};

impl Parser<'_> {
    pub(super) fn formula(&mut self) -> Parsed<Expr> {
        self.in_formula = true;
        let formula = self.expression();
        self.in_formula = false;
        let formula = formula?;
        self.refuse_bare_until()?;
        Ok(formula)
    }

    /// The temporal formula that starts here, if one does.
    pub(super) fn temporal(&mut self) -> Option<Parsed<Expr>> {
        let operator = match self.word().text {
            _ if !self.in_formula => return None,
            "A" if self.peek(1).text == "[" => return Some(self.until()),
            "E" if self.peek(1).text == "[" => return Some(Err(self.refuse_operator())),
            _ if !self.before_operand() => return None,
            "AX" => Temporal::Next,
            "AF" => Temporal::Finally,
            "AG" => Temporal::Globally,
            "EX" | "EF" | "EG" | "E" | "A" | "X" | "F" | "G" => return Some(Err(self.refuse_operator())),
            _ => return None,
        };
        let word = self.word();
        self.take_as(word.text);
        let operand = self.nested(Self::negation);
        Some(operand.and_then(|operand| self.node(word.span, ExprKind::Temporal(operator, vec![operand]))))
    }

    /// Whether what follows the word at hand is an operand, rather than what follows a variable.
    fn before_operand(&self) -> bool {
        let word = self.word().text;
        // Where both readings are good grammar, a variable wins, and a single letter is taken for one.
        let is_operator = word.len() == 2 && !self.reals.contains(word) && !self.booleans.contains(word);
        match (self.peek(1).text, self.peek(2).text) {
            ("-" | "+", _) | ("U", "U" | "-" | "+") => is_operator,
            ("IN", next) => next != "[",
            ("U", "IN") => self.peek(3).text == "[",
            ("U", _) => !starts_operand(self.peek(2)),
            _ => starts_operand(self.peek(1)),
        }
    }

    fn until(&mut self) -> Parsed<Expr> {
        let start = self.word().span;
        self.take_as("A");
        self.bump();
        let before = self.expression()?;
        self.expect("U")?;
        let goal = self.expression()?;
        self.refuse_bare_until()?;
        self.expect("]")?;
        self.node(start, ExprKind::Temporal(Temporal::Until, vec![before, goal]))
    }

    pub(super) fn refuse_bare_until(&mut self) -> Parsed<()> {
        if !self.at("U") {
            return Ok(());
        }
        let message = "`U` is outside ACTL without its `A[...]`: it does not say which runs it speaks of";
        Err(self.fail(self.word().span, message, "write `A[p U q]`"))
    }

    fn refuse_operator(&mut self) -> Reported {
        let word = self.word();
        let (why, hint) = match word.text {
            "A" => {
                ("it needs an operator joined to it", "write `AX p`, `AF p`, `AG p` or `A[p U q]`".to_owned())
            }
            "X" | "F" | "G" => (
                "it is LTL, and does not say which runs it speaks of",
                format!("write `A{} p` for every run", word.text),
            ),
            existential => {
                let hint = match existential {
                    "EX" => "check `AX ~p`: a run that violates it is the one you ask for",
                    "EG" => "check `AF ~p`: a run that violates it is the one you ask for",
                    _ => "write `POSSIBLY name: p;` to ask whether some run reaches `p`",
                };
                ("it speaks of some run, and an enclosure proves only what every run does", hint.to_owned())
            }
        };
        self.fail(word.span, format!("`{}` is outside ACTL: {why}", word.text), hint)
    }
}

fn starts_operand(word: Word) -> bool {
    matches!(word.kind, TokenKind::Name | TokenKind::Number)
        || matches!(word.text, "(" | "~" | "TRUE" | "FALSE")
        || FUNCTIONS.contains(&word.text)
}
