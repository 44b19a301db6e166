//! Saying what went wrong, and finding the place to carry on from.

use super::{Parsed, Parser, Reported, Within};
use crate::{Diagnostic, Span, TokenKind, did_you_mean};

impl Parser<'_> {
    pub(super) fn fail(
        &mut self,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Reported {
        self.report(Diagnostic::error(span, message).with_hint(hint))
    }

    fn report(&mut self, error: Diagnostic) -> Reported {
        if !self.diagnostics.last().is_some_and(|last| last.is_error() && last.span == error.span) {
            self.diagnostics.push(error);
        }
        Reported
    }

    /// Reports a fault in the braces, unless there has been one.
    pub(super) fn misplaced(&mut self, span: Span, message: String, hint: &str) {
        if !std::mem::replace(&mut self.unbalanced, true) {
            self.fail(span, message, hint);
        }
    }

    pub(super) fn refuse_hysdel3(&mut self, what: &str, hint: &str) -> Reported {
        if self.has_automaton {
            return self.fail(self.word().span, format!("{what} not part of the language"), hint);
        }
        let error =
            Diagnostic::error(self.word().span, format!("{what} HYSDEL 3, and Guardline reads HYSDEL 2"));
        self.hysdel3.get_or_insert(error.with_hint(hint));
        Reported
    }

    pub(super) fn unexpected(&mut self, expected: &str) -> Reported {
        self.unexpected_among(expected, &[])
    }

    /// Reports the token at hand, which may be a misspelling of one of `keywords`.
    pub(super) fn unexpected_among(&mut self, expected: &str, keywords: &[&str]) -> Reported {
        let word = self.word();
        if self.at_end() {
            let message = format!("expected {expected}, found the end of the file");
            self.misplaced(word.span, message, "the text may have been cut short");
            return Reported;
        }
        if self.at_decimal_comma(self.at) {
            return self.decimal_comma(self.at);
        }
        if matches!(word.text, ".*" | "./" | ".^") {
            return self.refuse_hysdel3("element-wise operators are", "leave out the dot");
        }
        let found = match word.text.chars().next() {
            Some(c) if word.kind == TokenKind::Unknown && !c.is_ascii_graphic() => {
                format!("the character U+{:04X}", u32::from(c))
            }
            _ => format!("`{}`", self.sources.excerpt(word.span)),
        };
        let hint = did_you_mean(word.text, keywords.iter().copied()).or_else(|| self.lesson(expected));
        self.report(Diagnostic {
            hint,
            ..Diagnostic::error(word.span, format!("expected {expected}, found {found}"))
        })
    }

    /// Whether the token at `index` is a comma that touches digits on both sides.
    pub(super) fn at_decimal_comma(&self, index: usize) -> bool {
        let Some([whole, comma, fraction]) = self.words.get(index.saturating_sub(1)..index + 2) else {
            return false;
        };
        let digits = whole.is_number() && fraction.is_number() && !whole.text.contains('.');
        comma.text == "," && digits && whole.span.end + 1 == fraction.span.start
    }

    pub(super) fn decimal_comma(&mut self, index: usize) -> Reported {
        let (whole, fraction) = (self.words[index - 1], self.words[index + 1]);
        let message = format!("`{},{}` has a decimal comma", whole.text, fraction.text);
        self.fail(whole.span.to(fraction.span), message, format!("write `{}.{}`", whole.text, fraction.text))
    }

    /// Ends an item. Where the next one plainly starts, a missing semicolon costs nothing but its error.
    pub(super) fn semicolon(&mut self) -> Parsed<()> {
        if self.eat(";") {
            return Ok(());
        }
        let word = self.word();
        let could_start = matches!(word.kind, TokenKind::Name | TokenKind::Keyword | TokenKind::Number)
            || matches!(word.text, "~" | "(");
        let starts = matches!(word.text, "}" | "REAL" | "BOOL")
            || (word.is_name() && self.peek(1).text == "=")
            || (self.takes_conditions && self.at_check_line())
            || self.at_location_line()
            || (self.within == Within::Equations && word.is_name() && self.at_prime(1));
        if starts || (could_start && self.on_new_line() && !self.at_worded_operator()) {
            let last = self.previous().span;
            self.fail(
                last,
                format!("missing `;` after `{}`", self.sources.excerpt(last)),
                "every item ends in `;`",
            );
            return Ok(());
        }
        Err(self.unexpected("`;`"))
    }

    /// Reads the items of a block whose `{` has been taken, and its `}`. Returns whether all could be read.
    pub(super) fn items(&mut self, owner: &str, mut item: impl FnMut(&mut Self) -> Parsed<()>) -> bool {
        let mut complete = true;
        while !self.at("}") && !self.at_boundary() {
            let start = self.at;
            if self.at(";") {
                let span = self.bump().span;
                self.fail(span, "this `;` ends nothing", "remove it");
            } else if item(self).is_err() {
                complete = false;
                self.skip_item(start);
            }
        }
        self.close(owner);
        complete
    }

    pub(super) fn close(&mut self, owner: &str) {
        if !self.eat("}") {
            let hint = match self.within {
                _ if matches!(owner, "CHECK" | "CONTROL") || !self.at("CHECK") => "add a `}` after this",
                Within::Source => "add a `}` after this; a CHECK stands after the last `}` of the SYSTEM",
                _ => "add a `}` after this; a CHECK stands after the last `}` of the AUTOMATON",
            };
            self.misplaced(self.previous().span, format!("{owner} is not closed"), hint);
        } else if self.at(";") && owner != "RESET" {
            let span = self.bump().span;
            self.fail(span, format!("no `;` follows the `}}` of {owner}"), "remove it");
        }
    }

    pub(super) fn at_boundary(&self) -> bool {
        let in_automaton = match self.within {
            Within::Source => false,
            Within::Automaton => self.at_location(),
            Within::Equations => self.at_location() || self.at_location_line(),
        };
        in_automaton || (self.at_section() && !self.at_location_name()) || self.at_top_level()
    }

    /// Passes over the rest of the item that began at token `start`.
    fn skip_item(&mut self, start: usize) {
        let count = |text| self.words[start..self.at].iter().filter(|word| word.text == text).count();
        let mut open = count("{").saturating_sub(count("}"));
        if self.within != Within::Source {
            return self.skip_automaton_line(start, open);
        }
        while self.at == start || !self.at_boundary() {
            match self.word().text {
                "{" => open += 1,
                "}" if open == 0 && self.peek(1).text != ";" => return,
                "}" => open = open.saturating_sub(1),
                ";" if open == 0 || !self.continues_switch() => return self.skip(),
                _ => {}
            }
            self.skip();
        }
    }

    /// Whether the `;` at hand stands inside the braces of an IF, rather than after ones left open.
    fn continues_switch(&self) -> bool {
        let closes = self.peek(1).text == "}";
        self.peek(1).text == "ELSE" || (closes && (self.peek(2).text == ";" || self.peek(2).is_name()))
    }

    pub(super) fn skip(&mut self) {
        let word = self.bump();
        if word.is_name() {
            self.tree.unread.insert(word.text.to_owned());
        }
    }
}
