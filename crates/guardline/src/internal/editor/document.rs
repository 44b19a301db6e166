//! A text with its tokens and tree, and the conversion of an editor's positions.

use guardline_syntax::tree::{Declaration, Item, Location};
use guardline_syntax::{Reading, Span, Token, TokenKind, read};

use super::Range;

pub struct Document<'a> {
    pub text: &'a str,
    pub reading: Reading,
}

impl<'a> Document<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, reading: read(text) }
    }

    pub fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// A token as the parser compares it: a symbol in its plain spelling.
    pub fn word(&self, token: &Token) -> &'a str {
        if let TokenKind::Symbol(symbol) = token.kind { symbol } else { self.slice(token.span) }
    }

    /// The byte at an editor's position.
    pub fn offset(&self, position: usize) -> u32 {
        let mut units = 0;
        let reached = self.text.char_indices().find(|(_, character)| {
            units += character.len_utf16();
            units > position
        });
        reached.map_or(self.text.len(), |(at, _)| at) as u32
    }

    pub fn position(&self, offset: u32) -> usize {
        self.text[..offset as usize].encode_utf16().count()
    }

    pub fn range(&self, span: Span) -> Range {
        Range { from: self.position(span.start), to: self.position(span.end) }
    }

    /// The index of the name or keyword that touches `offset`.
    pub fn word_at(&self, offset: u32) -> Option<usize> {
        let is_word = |token: &Token| matches!(token.kind, TokenKind::Name | TokenKind::Keyword);
        self.reading.tokens.iter().position(|token| is_word(token) && touches(token.span, offset))
    }

    pub fn declarations(&self) -> &[Declaration] {
        self.reading.tree.system.as_ref().map_or(&[], |system| &system.declarations)
    }

    pub fn items(&self) -> &[Item] {
        self.reading.tree.system.as_ref().map_or(&[], |system| &system.items)
    }

    pub fn locations(&self) -> &[Location] {
        self.reading.tree.system.as_ref().map_or(&[], |system| &system.locations)
    }

    pub fn is_automaton(&self) -> bool {
        self.reading.tree.is_automaton()
    }

    pub fn declaration(&self, name: &str) -> Option<&Declaration> {
        self.declarations().iter().find(|declaration| declaration.name.text == name)
    }

    /// The item that defines `name`.
    pub fn item(&self, name: &str) -> Option<&Item> {
        self.items().iter().find(|item| item.target.as_ref().is_some_and(|target| target.text == name))
    }

    /// Whether a line ends between two offsets.
    pub fn breaks_between(&self, start: u32, end: u32) -> bool {
        self.text[start as usize..end as usize].contains(['\n', '\r'])
    }
}

pub fn touches(span: Span, offset: u32) -> bool {
    (span.start..=span.end).contains(&offset)
}
