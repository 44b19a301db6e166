//! Moving through the tokens.

use std::collections::HashSet;

use super::{Parsed, Parser, Within};
use crate::lexer::closed_comment;
use crate::tree::Name;
use crate::{Diagnostic, Sources, Span, TokenKind, Tree, lex};

/// A token with its text: for a symbol, the plain spelling.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub span: Span,
}

impl Word<'_> {
    pub fn is_name(self) -> bool {
        self.kind == TokenKind::Name
    }

    pub fn is_number(self) -> bool {
        self.kind == TokenKind::Number
    }

    pub fn to_name(self) -> Name {
        Name { text: self.text.to_owned(), span: self.span }
    }
}

impl<'a> Parser<'a> {
    pub(super) fn new(sources: &'a Sources) -> Self {
        let mut parser = Parser {
            sources,
            words: Vec::new(),
            at: 0,
            tree: Tree::default(),
            diagnostics: Vec::new(),
            hysdel3: None,
            reals: HashSet::new(),
            booleans: HashSet::new(),
            keywords: Vec::new(),
            split_arrows: Vec::new(),
            primes: Vec::new(),
            depth: 0,
            has_automaton: false,
            within: Within::Source,
            takes_conditions: false,
            in_formula: false,
            unbalanced: false,
        };
        let mut open = 0usize;
        for token in sources.files().flat_map(|file| lex(file, sources.text(file))) {
            let text =
                if let TokenKind::Symbol(plain) = token.kind { plain } else { sources.slice(token.span) };
            match text {
                "{" => open += 1,
                "}" => open = open.saturating_sub(1),
                _ => {}
            }
            parser.admit(Word { kind: token.kind, text, span: token.span }, open > 0);
        }
        let span = parser.words.last().map_or(Span::default(), |word| word.span);
        parser.words.push(Word { kind: TokenKind::Unknown, text: "", span });
        parser.has_automaton = parser
            .words
            .windows(3)
            .any(|w| w[0].text.eq_ignore_ascii_case("AUTOMATON") && w[1].is_name() && w[2].text == "{");
        [parser.reals, parser.booleans] = declared_names(&parser.words, parser.has_automaton);
        parser
    }

    fn admit(&mut self, word: Word<'a>, in_block: bool) {
        let opening = |signs| {
            let length: usize = word.text.chars().take(signs).map(char::len_utf8).sum();
            Span { end: word.span.start + length as u32, ..word.span }
        };
        if word.text.starts_with(['%', '#']) {
            let message = format!("`{}` does not start a comment", &word.text[..1]);
            self.fail(opening(1), message, "write `// ...` or `/* ... */`");
        } else if word.kind != TokenKind::Comment {
            self.words.push(word);
        } else if !word.text.starts_with("//") && closed_comment(word.text).is_none() {
            // HYSDEL lets this pass after the last brace, but the comment may have swallowed a check.
            let report = if in_block { Diagnostic::error } else { Diagnostic::warning };
            self.diagnostics
                .push(report(opening(2), "this comment is never closed").with_hint("end it with `*/`"));
            self.unbalanced |= in_block;
        }
    }

    pub(super) fn word(&self) -> Word<'a> {
        self.peek(0)
    }

    pub(super) fn peek(&self, ahead: usize) -> Word<'a> {
        self.words[(self.at + ahead).min(self.words.len() - 1)]
    }

    pub(super) fn previous(&self) -> Word<'a> {
        self.words[self.at.saturating_sub(1)]
    }

    pub(super) fn at(&self, text: &str) -> bool {
        self.word().text == text
    }

    pub(super) fn at_end(&self) -> bool {
        self.at + 1 == self.words.len()
    }

    pub(super) fn on_new_line(&self) -> bool {
        let (before, here) = (self.previous().span, self.word().span);
        let gap = Span { start: before.end, end: here.start, ..here };
        before.file != here.file || self.sources.slice(gap).contains(['\n', '\r'])
    }

    /// From `start` to the last token taken.
    pub(super) fn since(&self, start: Span) -> Span {
        start.to(self.previous().span)
    }

    pub(super) fn bump(&mut self) -> Word<'a> {
        let word = self.word();
        self.at += usize::from(!self.at_end());
        word
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        self.at += usize::from(found);
        found
    }

    /// Takes a keyword where no name can stand, so one in the wrong case is reported and taken too.
    pub(super) fn eat_keyword(&mut self, keyword: &str) -> bool {
        let found = self.word().text.eq_ignore_ascii_case(keyword);
        if found {
            self.take_as(keyword);
        }
        found
    }

    /// Takes the token as `keyword`, with an error if it is spelt otherwise.
    pub(super) fn take_as(&mut self, keyword: &str) {
        let word = self.bump();
        if word.text == keyword && word.is_name() {
            self.keywords.push(word.span);
        } else if word.text != keyword {
            let capitals = word.text.eq_ignore_ascii_case(keyword);
            let why = if capitals { " Keywords are written in capitals" } else { "" };
            let message = format!("`{}` is not a keyword", word.text);
            self.fail(word.span, message, format!("did you mean `{keyword}`?{why}"));
        }
    }

    pub(super) fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat_keyword(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    pub(super) fn name(&mut self) -> Parsed<Name> {
        if self.word().is_name() { Ok(self.bump().to_name()) } else { Err(self.unexpected("a name")) }
    }
}

/// The real and the Boolean names. A check may come before its system, so they are found first.
fn declared_names<'a>(words: &[Word<'a>], has_automaton: bool) -> [HashSet<&'a str>; 2] {
    // Checks that are read without their system cannot know that it leaves these names alone.
    let has_system = has_automaton || words.iter().any(|word| word.text == "SYSTEM");
    let mut reals: HashSet<&str> = ["STEP", "pi", "MLD_epsilon"].into_iter().filter(|_| has_system).collect();
    reals.extend(has_automaton.then_some("TIME"));
    let mut booleans = HashSet::new();
    let mut declaring = "";
    for pair in words.windows(2) {
        match (pair[0].text, pair[1].text) {
            (";" | "{", next) | ("}", next @ "LOCATION") => declaring = next,
            ("REAL" | ",", name) if declaring == "REAL" => drop(reals.insert(name)),
            ("BOOL" | ",", name) if declaring == "BOOL" => drop(booleans.insert(name)),
            ("LOCATION", name) if has_automaton && declaring == "LOCATION" => drop(booleans.insert(name)),
            _ => {}
        }
    }
    for name in &booleans {
        reals.remove(name);
    }
    [reals, booleans]
}
