//! Guesses at what was meant, for the habits that people bring from other languages and from paper.

use super::{Parser, Within};
use crate::{Diagnostic, FileId, Sources, Span, TokenKind};

/// The one error for a document that was saved in the format of another program.
pub(super) fn not_text(sources: &Sources, file: FileId) -> Option<Diagnostic> {
    let text = sources.text(file);
    let what = match text {
        _ if text.starts_with("{\\rtf") => "rich text (RTF)",
        _ if text.starts_with("%PDF-") => "a PDF",
        _ if text.starts_with("PK\u{3}\u{4}") => "a zip archive, such as a Word document",
        _ => return None,
    };
    let error = Diagnostic::error(Span { file, start: 0, end: 1 }, format!("this file is {what}"));
    Some(error.with_hint("save the model as plain text"))
}

impl Parser<'_> {
    /// The HYSDEL way to write what the token at hand suggests.
    pub(super) fn lesson(&self, expected: &str) -> Option<String> {
        let lesson = self
            .lesson_on_automaton(expected)
            .or_else(|| self.lesson_on_place(expected))
            .or_else(|| self.lesson_on_word(expected));
        lesson.or_else(|| self.lesson_on_pair(expected)).map(str::to_owned)
    }

    pub(super) fn at_worded_operator(&self) -> bool {
        let word = self.word().text;
        ["and", "or", "xor"].iter().any(|operator| operator.eq_ignore_ascii_case(word))
            && !self.reals.contains(word)
    }

    fn lesson_on_automaton(&self, expected: &str) -> Option<&'static str> {
        let (before, word) = (self.previous().text, self.word().text.to_ascii_lowercase());
        Some(match (expected, word.as_str()) {
            _ if !self.has_automaton => return None,
            _ if self.at_prime(0) => "only the left side of a flow has a `'`; write the rate itself here",
            (_, "mode" | "state" | "loc") if expected.starts_with("a section") => {
                "a mode is written `LOCATION name { ... }`"
            }
            _ if expected.starts_with("a line of a location") => TRANSITION,
            ("`GOTO`", ",") => "join conditions with `&`",
            ("`GOTO`", ";" | "then" | "to" | "go" | "reset" | "cost" | ":" | "{") => TRANSITION,
            ("`;`", "{" | "do") if self.within == Within::Automaton => TRANSITION,
            ("`;`", ",") if self.within == Within::Equations => "each equation ends in `;`",
            ("`{` after FLOW" | "`{` after RESET", _) => "its equations stand in braces, even a single one",
            ("`U`", _) => "until is written `A[p U q]`",
            ("an expression", "{" | ":" | "=") if before == "INVARIANT" => {
                "the condition follows the keyword directly, as in `INVARIANT x >= 0 & y <= 1;`"
            }
            ("an expression", "[" | "<" | "<>") if self.in_formula => {
                "always is `AG p`, eventually is `AF p`, and until is `A[p U q]`"
            }
            ("an expression", "|") => "an absolute value is `abs(x)`",
            ("an expression", "if" | "{") | (_, "?") => {
                "a choice is two locations, or in a flow a factor `step(e)`: 1 where `e >= 0`, else 0"
            }
            _ if matches!(before, "AX" | "AF" | "AG") && !self.reals.contains(before) => {
                "a temporal operator stands only in an ACTL line: `ACTL name: AF p;`"
            }
            _ if ["ax", "af", "ag", "agaf", "afag"].contains(&before.to_ascii_lowercase().as_str()) => {
                "the temporal operators are `AX`, `AF` and `AG`, in capitals and with spaces between them"
            }
            _ => return None,
        })
    }

    fn lesson_on_place(&self, expected: &str) -> Option<&'static str> {
        let word = self.word();
        Some(match (expected, word.text) {
            ("a name", _) if word.kind == TokenKind::Keyword => "this word is reserved; choose another",
            ("a name", ";") if self.previous().text == "," => "remove the last comma",
            ("`=`", "'" | "\u{2019}" | "+") if !self.takes_conditions => {
                "the name alone on the left stands for the next value: `x = 0.9 * x;`"
            }
            ("`=`", "==" | ":") => "a single `=` gives a name its value",
            ("`=`", "<=" | ">=" | "<" | ">") if !self.takes_conditions => {
                "an item starts with the name that it defines, as in `d = x <= 0;`; a constraint belongs in MUST"
            }
            ("`IN`" | "`[`", _) => "a range is written `x IN [low, high]`",
            ("`]`", _) if word.is_number() || word.is_name() || word.text == ":" => {
                "a comma separates the entries: `[low, high]`"
            }
            ("`)`", ";" | "}" | "THEN" | "ELSE") => "a `(` before this is not closed",
            ("`;`", ")") => "no `(` is open here",
            ("`(`", _) => "a function needs its brackets, as in `sqrt(2)`",
            ("`}`", ";") => "the semicolon goes after the brace: `z = {IF d THEN a ELSE b};`",
            ("`THEN`", _) if !self.at_worded_operator() && !self.follows_not() => {
                "a DA item is `z = {IF d THEN a ELSE b};`"
            }
            ("`REAL` or `BOOL`", _) => {
                "each declaration starts with its type; a whole number is a `REAL` too"
            }
            ("an expression", "=" | ":" | "{") if self.takes_conditions && self.follows_line_keyword() => {
                "the value follows the keyword directly, as in `HORIZON 30;` or `INIT x == 0;`"
            }
            _ => return None,
        })
    }

    fn lesson_on_word(&self, expected: &str) -> Option<&'static str> {
        Some(match self.word().text.to_ascii_lowercase().as_str() {
            "and" => "write `&` for and",
            "or" => "write `|` for or",
            "xor" => "write `~(a <-> b)` for exclusive or",
            "=>" => "write `>=` to compare, or `->` for implies",
            "=<" => "write `<=`",
            "<>" => "write `!=`",
            "**" => "write `^` for a power",
            "elseif" | "elsif" | "elif" => {
                "a DA item has two branches; give each further choice an auxiliary of its own"
            }
            "[" | "in" | "∈" if self.takes_conditions => "a range is written `x IN [low, high]`",
            "in" | "∈" if self.peek(1).text == "[" => "bounds follow the name directly: `REAL x [0, 1];`",
            "[" | "]" => "square brackets hold only bounds; group with `(` and `)`",
            "|" if expected == "an expression" && self.reals.contains(self.peek(1).text) => {
                "an absolute value is a choice: `d = x >= 0;` in AD, and `z = {IF d THEN x ELSE -x};` in DA"
            }
            "if" | "{" if expected == "an expression" => CHOICE,
            "?" => CHOICE,
            "real" if expected == "an expression" => "the brackets of a cast enclose both words: `(REAL b)`",
            _ => return None,
        })
    }

    fn lesson_on_pair(&self, expected: &str) -> Option<&'static str> {
        let (before, word) = (self.previous(), self.word());
        let starts_operand = word.is_name() || word.text == "(";
        Some(match (before.text, word.text) {
            _ if self.at == 0 => return None,
            _ if self.follows_not() => "write `~` for not",
            ("<" | ">" | "=", "=") | ("-" | "<-", ">") => {
                "the signs of one operator have no space between them"
            }
            (_, ".") if before.is_name() => "names have no dots; modules with dotted names are HYSDEL 3",
            ("*", "/") => NESTED,
            (_, "*") if self.peek(1).text == "/" => NESTED,
            _ if expected.starts_with("`{`") => {
                return word.is_name().then_some("a name is one word, and a `{` opens a block");
            }
            _ if expected == "`,` or `;`" => "a name is one word, and commas separate names",
            _ if word.text.eq_ignore_ascii_case("then") || word.text.eq_ignore_ascii_case("else") => {
                return None;
            }
            _ if before.is_number() && word.is_name() && !self.reals.contains(word.text) => {
                "a number takes no unit, and a product needs its `*`, as in `2 * x`"
            }
            _ if (before.is_number() || before.text == ")" || before.is_name()) && starts_operand => {
                "a product needs its `*`, as in `2 * x`"
            }
            _ => return None,
        })
    }

    fn follows_not(&self) -> bool {
        self.previous().text.eq_ignore_ascii_case("not")
    }

    fn follows_line_keyword(&self) -> bool {
        matches!(self.previous().text, "HORIZON" | "INIT" | "INPUTS" | "TARGET" | "PATHS")
    }
}

const CHOICE: &str = "a choice is an item of its own in DA: `z = {IF d THEN a ELSE b};`";
const TRANSITION: &str =
    "a transition is `WHEN guard GOTO location RESET { x = 0; };`, or the same with `MAY`";
const NESTED: &str = "comments do not nest: the first `*/` ends one";
