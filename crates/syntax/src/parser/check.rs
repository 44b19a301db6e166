//! `CHECK` blocks.

use super::{Parsed, Parser};
use crate::closest;
use crate::tree::{Check, Line, LineKind, Quantifier};

const LINES: [&str; 9] =
    ["SET", "VARY", "INIT", "INPUTS", "HORIZON", "NEVER", "ALWAYS", "EVENTUALLY", "POSSIBLY"];

impl Parser<'_> {
    pub(super) fn check(&mut self) {
        let start = self.word().span;
        self.take_as("CHECK");
        let name = self.header("CHECK");
        let mut lines = Vec::new();
        self.in_check = true;
        let complete = self.items("CHECK", |parser| parser.line(&mut lines));
        self.in_check = false;
        self.tree.checks.push(Check { name, span: self.since(start), lines, complete });
    }

    pub(super) fn at_check_line(&self) -> bool {
        LINES.contains(&self.word().text)
    }

    fn line(&mut self, lines: &mut Vec<Line>) -> Parsed<()> {
        let start = self.word().span;
        let Some(keyword) = closest(self.word().text, LINES) else {
            return Err(self.unexpected(&format!("a line of a check ({})", LINES.join(", "))));
        };
        self.take_as(keyword);
        let mut kinds = vec![self.line_body(keyword)?];
        while matches!(keyword, "SET" | "VARY") && !self.at_decimal_comma(self.at) && self.eat(",") {
            kinds.push(self.line_body(keyword)?);
        }
        if self.at(",") && !self.at_decimal_comma(self.at) {
            return Err(self.fail(self.word().span, "expected `;`, found `,`", "join conditions with `&`"));
        }
        self.semicolon()?;
        lines.extend(kinds.into_iter().map(|kind| Line { kind, span: self.since(start) }));
        Ok(())
    }

    fn line_body(&mut self, keyword: &str) -> Parsed<LineKind> {
        match keyword {
            "SET" => {
                let name = self.name()?;
                self.expect("=")?;
                Ok(LineKind::Set(name, self.expression()?))
            }
            "VARY" => {
                let name = self.name()?;
                self.expect("IN")?;
                Ok(LineKind::Vary(name, self.range()?))
            }
            "INIT" => self.expression().map(LineKind::Init),
            "INPUTS" => self.expression().map(LineKind::Inputs),
            "HORIZON" => self.expression().map(LineKind::Horizon),
            "NEVER" => self.property(keyword, Quantifier::Never),
            "ALWAYS" => self.property(keyword, Quantifier::Always),
            "EVENTUALLY" => self.property(keyword, Quantifier::Eventually),
            _ => self.property(keyword, Quantifier::Possibly),
        }
    }

    fn property(&mut self, keyword: &str, quantifier: Quantifier) -> Parsed<LineKind> {
        if self.peek(1).text != ":" {
            let hint = format!("write `{keyword} name: condition;`");
            return Err(self.fail(self.word().span, "a property starts with its name and a colon", hint));
        }
        let name = self.name()?;
        self.bump();
        Ok(LineKind::Property(quantifier, name, self.expression()?))
    }
}
