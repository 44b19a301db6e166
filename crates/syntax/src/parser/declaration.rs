//! `REAL` and `BOOL` declarations, and the bracketed lists of bounds and hints.

use super::{Parsed, Parser};
use crate::closest;
use crate::tree::{Declaration, Expr, ExprKind, Kind, Name, Range};

impl Parser<'_> {
    pub(super) fn declarations(&mut self, kind: Kind, all: &mut Vec<Declaration>) -> Parsed<()> {
        let is_bool = self.declared_type()?;
        loop {
            let name = self.name()?;
            self.require_valid(&name);
            let mut declaration = Declaration { kind, is_bool, name, bounds: None, value: None };
            let rest = self.bounds_and_value(&mut declaration);
            if rest.is_err() && kind == Kind::Parameter {
                declaration.value = Some(Expr::new(ExprKind::Error, declaration.name.span));
            }
            all.push(declaration);
            rest?;
            if self.word().is_name() && !self.on_new_line() && !self.previous().is_number() {
                return Err(self.unexpected("`,` or `;`"));
            }
            if !self.eat(",") {
                return self.semicolon();
            }
        }
    }

    pub(super) fn require_valid(&mut self, name: &Name) {
        if !name.text.is_ascii() || name.text.starts_with('_') {
            let hint = if name.text.contains(|c| ('ﬀ'..='ﬆ').contains(&c)) {
                "it has a ligature from a PDF, such as `ﬂ` for `fl`; type the name again"
            } else {
                "a name is an ASCII letter, then letters, digits and `_`"
            };
            self.fail(name.span, format!("`{}` is not a valid name", name.text), hint);
        }
    }

    /// Takes `REAL` or `BOOL`, and tells whether it was `BOOL`.
    fn declared_type(&mut self) -> Parsed<bool> {
        let word = self.word().text;
        if word == "INDEX" {
            return Err(self.refuse_hysdel3("`INDEX` is", "write each item of the loop out"));
        }
        let meant = match word.to_ascii_uppercase().as_str() {
            "BOOLEAN" => Some("BOOL"),
            "DOUBLE" | "FLOAT" => Some("REAL"),
            _ => closest(word, ["REAL", "BOOL"]),
        };
        let Some(keyword) = meant else { return Err(self.unexpected("`REAL` or `BOOL`")) };
        self.take_as(keyword);
        Ok(keyword == "BOOL")
    }

    fn bounds_and_value(&mut self, declaration: &mut Declaration) -> Parsed<()> {
        // No vector has a size of 0 or less.
        if self.at("(") && matches!(self.peek(1).text, "-" | "0") {
            let hint = format!("write `{} [low, high]`", declaration.name.text);
            return Err(self.fail(self.word().span, "bounds go in square brackets", hint));
        }
        if self.at("(") {
            let hint =
                "declare one name for each element; bounds go in square brackets: `REAL x1 [0, 1], x2;`";
            return Err(self.refuse_hysdel3("vectors and matrices are", hint));
        }
        if self.at("[") {
            let range = self.range()?;
            let refusal = match declaration.kind {
                _ if declaration.is_bool => Some(("a Boolean", "remove them")),
                Kind::Parameter => {
                    Some(("a parameter", "a check gives it a range: `VARY p IN [low, high];`"))
                }
                Kind::Output => {
                    Some(("an output", "bounds on outputs are HYSDEL 3; use a MUST item or a check"))
                }
                _ => None,
            };
            match refusal {
                Some((what, hint)) => drop(self.fail(range.span, format!("{what} takes no bounds"), hint)),
                None => declaration.bounds = Some(range),
            }
        }
        if self.at("=") && declaration.kind != Kind::Parameter {
            let hint = if self.peek(1).text == "[" {
                "bounds follow the name directly: `REAL x [0, 1];`"
            } else if self.has_automaton {
                "a check gives the first state, as in `INIT x == 0;`"
            } else {
                "a check gives the first state, as in `INIT x == 0;`, and items define the rest"
            };
            return Err(self.fail(self.word().span, "only a parameter is declared with a value", hint));
        }
        if self.eat("=") {
            declaration.value = Some(self.expression()?);
        }
        if self.at_decimal_comma(self.at) { Err(self.decimal_comma(self.at)) } else { Ok(()) }
    }

    pub(super) fn range(&mut self) -> Parsed<Range> {
        let start = self.word().span;
        let [low, high] = self.list("a range is `[low, high]`")?;
        Ok(Range { low, high, span: self.since(start) })
    }

    /// Exactly `N` expressions in square brackets.
    pub(super) fn list<const N: usize>(&mut self, form: &str) -> Parsed<[Expr; N]> {
        let (first, start) = (self.at, self.word().span);
        self.expect("[")?;
        let entries = self.separated()?;
        if self.at(";")
            && (entries.len() == 1 || self.at_decimal_comma(self.at - 2))
            && self.peek(2).text == "]"
        {
            let error = self.fail(self.word().span, "a comma separates the entries, not `;`", form);
            self.bump();
            return Err(error);
        }
        if self.at(";") && !self.takes_conditions && (self.peek(1).is_number() || self.peek(1).text == "-") {
            return Err(self.refuse_hysdel3("rows of bounds are", form));
        }
        self.expect("]")?;
        let found = entries.len();
        entries.try_into().map_err(|_| {
            let commas: Vec<usize> = (first..self.at).filter(|at| self.at_decimal_comma(*at)).collect();
            if found > N && found - N == commas.len() {
                return self.decimal_comma(commas[0]);
            }
            self.fail(self.since(start), format!("expected {N} entries, found {found}"), form)
        })
    }

    pub(super) fn separated(&mut self) -> Parsed<Vec<Expr>> {
        let mut entries = vec![self.expression()?];
        while self.eat(",") {
            entries.push(self.expression()?);
        }
        Ok(entries)
    }
}
