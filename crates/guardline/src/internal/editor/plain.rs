//! The model alone, as the HYSDEL 2 compiler reads it. Each pass rewrites the text, and the next reads it anew.

mod items;
mod sections;

use guardline_syntax::{Span, Token, TokenKind};
use serde::{Deserialize, Serialize};

use super::document::{Document, touches};
use crate::text::Text;
use crate::{BadInput, Diagnostic, File};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Plain {
    pub text: String,
    /// A sentence for each thing that the HYSDEL compiler will refuse or read otherwise, and that has no rewriting.
    pub caveats: Vec<String>,
}

/// The `SYSTEM` of `file` without its checks, and with what only Guardline accepts rewritten to mean the same.
///
/// The layout is kept, unless sections had to be moved or added. It fails on a syntax error outside the checks.
pub fn plain_hysdel(file: &File) -> Result<Plain, BadInput> {
    let document = Document::new(&file.text);
    if document.is_automaton() {
        let error = Diagnostic::error("an AUTOMATON runs in continuous time, which HYSDEL cannot describe");
        return Err(error.with_hint("sample the flows, and write them as a SYSTEM").into());
    }
    let mut errors = document.reading.errors.clone();
    errors.retain(|error| !in_check(&document, error.span.start));
    if !errors.is_empty() {
        errors.truncate(100);
        return Err(Text::new(std::slice::from_ref(file)).bad_input(&errors));
    }
    if document.reading.tree.system.is_none() {
        return Err(Diagnostic::error("there is no SYSTEM").into());
    }
    let text = respell(&document);
    let rewritten = items::rewrite(&Document::new(&text));
    let text = sections::arrange(&Document::new(&rewritten.text), &rewritten.complements);
    Ok(Plain { text, caveats: rewritten.caveats })
}

fn in_check(document: &Document, offset: u32) -> bool {
    [&document.reading.tree.checks, &document.reading.tree.controls].into_iter().any(|blocks| {
        let next = blocks.partition_point(|block| block.span.end <= offset);
        blocks.get(next).is_some_and(|block| touches(block.span, offset))
    })
}

/// The system and the comments around it, in HYSDEL's own tokens and blanks.
fn respell(document: &Document) -> String {
    let (mut text, mut after_operand) = (String::new(), false);
    let tokens = &document.reading.tokens;
    for (index, token) in tokens.iter().enumerate().filter(|(index, _)| !is_about_check(document, *index)) {
        let gap = Span {
            start: tokens[..index].last().map_or(0, |t| t.span.end),
            end: token.span.start,
            ..token.span
        };
        text.extend(
            line_feeds(document.slice(gap)).chars().map(|c| if matches!(c, '\n' | '\t') { c } else { ' ' }),
        );
        match token.kind {
            TokenKind::Comment => text += &block_comment(document, token),
            TokenKind::Number => text += &token.spelling(document.text).to_ascii_lowercase(),
            TokenKind::Symbol("+") if !after_operand => {
                text.extend(text.ends_with(char::is_alphabetic).then_some(' '));
            }
            _ => text += &token.spelling(document.text),
        }
        after_operand = token.ends_operand() || (after_operand && token.kind == TokenKind::Comment);
    }
    text.trim().to_owned() + "\n"
}

/// Whether a token is in a check, or is one of the comments that lead up to a check or follow the last.
fn is_about_check(document: &Document, index: usize) -> bool {
    let tokens = &document.reading.tokens;
    let is_code = |token: &&Token| token.kind != TokenKind::Comment;
    let near = tokens[index..].iter().find(is_code).or_else(|| tokens[..index].iter().rfind(is_code));
    near.is_some_and(|token| in_check(document, token.span.start))
}

fn block_comment(document: &Document, token: &Token) -> String {
    let body = line_feeds(token.comment_body(document.text)).replace("*/", "* /");
    if document.slice(token.span).starts_with("//") {
        format!("/* {} */", body.trim())
    } else {
        format!("/*{body}*/")
    }
}

/// HYSDEL 2.0.6 refuses a carriage return.
fn line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The text of `span` with some of its stretches replaced. They do not overlap.
fn splice(document: &Document, span: Span, mut edits: Vec<(Span, String)>) -> String {
    edits.sort_by_key(|(span, _)| *span);
    let (mut text, mut start) = (String::new(), span.start);
    for (replaced, replacement) in edits {
        text += document.slice(Span { start, end: replaced.start, ..span });
        text += &replacement;
        start = replaced.end;
    }
    text + document.slice(Span { start, ..span })
}

fn whole(document: &Document) -> Span {
    Span { end: document.text.len() as u32, ..Span::default() }
}
