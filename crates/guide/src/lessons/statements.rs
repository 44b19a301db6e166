//! A text as its statements, so that two texts can be compared whatever their layout and comments.

use std::mem::take;

use guardline_syntax::{FileId, Token, TokenKind, lex};

pub struct Statement {
    /// The words before each brace that it stands in, from the outside in.
    blocks: Vec<Vec<String>>,
    /// Without the semicolon.
    pub words: Vec<String>,
    pub written: String,
}

pub fn statements(text: &str) -> Vec<Statement> {
    let (mut found, mut blocks, mut open) = (Vec::new(), Vec::new(), Vec::<Token>::new());
    let words = |tokens: Vec<Token>| tokens.iter().map(|token| token.spelling(text)).collect();
    for token in lex(FileId::default(), text) {
        // The braces of a DA item belong to the item.
        let in_item = open.get(1).is_some_and(|second| second.kind == TokenKind::Symbol("="));
        match token.kind {
            TokenKind::Comment => {}
            TokenKind::Symbol("{") if !in_item => blocks.push(words(take(&mut open))),
            TokenKind::Symbol("}") if !in_item => drop(blocks.pop()),
            TokenKind::Symbol(";") => {
                let written = text[open.first().unwrap_or(&token).span.to(token.span).range()].to_owned();
                found.push(Statement { blocks: blocks.clone(), words: words(take(&mut open)), written });
            }
            _ => open.push(token),
        }
    }
    found
}

impl Statement {
    /// The name of the check or the `CONTROL` block that it stands in.
    pub fn check(&self) -> Option<&str> {
        match self.blocks.first()?.as_slice() {
            [keyword, name] if keyword == "CHECK" || keyword == "CONTROL" => Some(name),
            _ => None,
        }
    }

    /// The name of the property that it states.
    pub fn property(&self) -> Option<&str> {
        match self.words.as_slice() {
            [_, name, colon, ..] if colon == ":" => Some(name),
            _ => None,
        }
    }
}

impl PartialEq for Statement {
    fn eq(&self, other: &Self) -> bool {
        (self.blocks.last(), &self.words) == (other.blocks.last(), &other.words)
    }
}
