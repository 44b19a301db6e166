//! `CHECK` and `CONTROL` blocks.

use super::{Parsed, Parser};
use crate::closest;
use crate::tree::{Check, Line, LineKind, Name, Quantifier};

/// The last is for an automaton only.
const CHECK_LINES: [&str; 10] =
    ["SET", "VARY", "INIT", "INPUTS", "HORIZON", "NEVER", "ALWAYS", "EVENTUALLY", "POSSIBLY", "ACTL"];
const CONTROL_LINES: [&str; 5] = ["SET", "INIT", "TARGET", "HORIZON", "PATHS"];

impl Parser<'_> {
    pub(super) fn block(&mut self, keyword: &str) {
        let (start, is_control) = (self.word().span, keyword == "CONTROL");
        self.take_as(keyword);
        let name = self.header(keyword);
        let mut lines = Vec::new();
        self.takes_conditions = true;
        let complete = self.items(keyword, |parser| parser.line(is_control, &mut lines));
        self.takes_conditions = false;
        let block = Check { is_control, name, span: self.since(start), lines, complete };
        if is_control { &mut self.tree.controls } else { &mut self.tree.checks }.push(block);
    }

    pub(super) fn at_check_line(&self) -> bool {
        CHECK_LINES.contains(&self.word().text) || CONTROL_LINES.contains(&self.word().text)
    }

    fn line_keyword(&mut self, is_control: bool) -> Parsed<&'static str> {
        let word = self.word();
        let (owner, known) = match is_control {
            true => ("CONTROL", &CONTROL_LINES[..]),
            false if self.has_automaton || word.text == "ACTL" => ("check", &CHECK_LINES[..]),
            false => ("check", &CHECK_LINES[..CHECK_LINES.len() - 1]),
        };
        if self.at_check_line() && !known.contains(&word.text) {
            let hint = match word.text {
                "VARY" => "a controller is found for one value: SET it, or make it an INPUT with bounds",
                "INPUTS" => "a controller must cope with the declared bounds; SET a parameter in them",
                _ if is_control => "it belongs in a CHECK; a CONTROL has a TARGET",
                _ => "it belongs in a CONTROL block",
            };
            return Err(self.fail(word.span, format!("{} cannot stand in a {owner}", word.text), hint));
        }
        closest(word.text, known.iter().copied())
            .ok_or_else(|| self.unexpected(&format!("a line of a {owner} ({})", known.join(", "))))
    }

    fn line(&mut self, is_control: bool, lines: &mut Vec<Line>) -> Parsed<()> {
        let start = self.word().span;
        let keyword = self.line_keyword(is_control)?;
        self.take_as(keyword);
        let mut kinds = vec![self.line_body(keyword)?];
        while matches!(keyword, "SET" | "VARY") && !self.at_decimal_comma(self.at) && self.eat(",") {
            kinds.push(self.line_body(keyword)?);
        }
        self.end_of_line()?;
        lines.extend(kinds.into_iter().map(|kind| Line { kind, span: self.since(start) }));
        Ok(())
    }

    /// The semicolon after a condition.
    pub(super) fn end_of_line(&mut self) -> Parsed<()> {
        if self.at(",") && !self.at_decimal_comma(self.at) {
            return Err(self.fail(self.word().span, "expected `;`, found `,`", "join conditions with `&`"));
        }
        self.semicolon()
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
            "TARGET" => self.expression().map(LineKind::Target),
            "PATHS" => self.expression().map(LineKind::Paths),
            "ACTL" => Ok(LineKind::Actl(self.label(keyword)?, self.formula()?)),
            "NEVER" => self.property(keyword, Quantifier::Never),
            "ALWAYS" => self.property(keyword, Quantifier::Always),
            "EVENTUALLY" => self.property(keyword, Quantifier::Eventually),
            _ => self.property(keyword, Quantifier::Possibly),
        }
    }

    fn property(&mut self, keyword: &str, quantifier: Quantifier) -> Parsed<LineKind> {
        Ok(LineKind::Property(quantifier, self.label(keyword)?, self.expression()?))
    }

    fn label(&mut self, keyword: &str) -> Parsed<Name> {
        if self.peek(1).text != ":" {
            let hint = format!("write `{keyword} name: condition;`");
            return Err(self.fail(self.word().span, "a property starts with its name and a colon", hint));
        }
        let name = self.name()?;
        self.bump();
        Ok(name)
    }
}
