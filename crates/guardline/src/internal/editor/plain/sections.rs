//! HYSDEL wants each parameter above its uses, one AUX before the items, and no empty section of declarations.

use guardline_syntax::tree::Kind;
use guardline_syntax::{Span, TokenKind};

use super::{splice, whole};
use crate::internal::editor::document::Document;

/// A half of the system, or a section.
struct Block<'a> {
    keyword: &'a str,
    /// From the keyword to the `}`.
    span: Span,
    /// Between the braces.
    body: Span,
    has_items: bool,
}

/// The text with its sections in order, and with each pair of `complements` tied together.
pub fn arrange(document: &Document, complements: &[[String; 2]]) -> String {
    let blocks = blocks(document);
    let find = |keyword| blocks.iter().find(|block| block.keyword == keyword);
    let (Some(interface), Some(implementation)) = (find("INTERFACE"), find("IMPLEMENTATION")) else {
        return document.text.to_owned();
    };
    let inside = |half: &Block| {
        let body = half.body;
        blocks.iter().filter(move |block| body.range().contains(&(block.span.start as usize)))
    };
    let is_aux = |block: &&Block| block.keyword == "AUX";
    let moves_parameters = uses_later_parameter(document);
    let moves_aux = !complements.is_empty() || inside(implementation).skip(1).any(|block| is_aux(&block));

    let mut edits = Vec::new();
    for (half, keyword, moves) in
        [(interface, "PARAMETER", moves_parameters), (implementation, "AUX", moves_aux)]
    {
        let mut gathered = String::new();
        for block in inside(half).filter(|block| keyword == "PARAMETER" || is_aux(block)) {
            if !block.has_items {
                edits.push((block.span, document.slice(block.body).to_owned()));
            } else if moves && block.keyword == keyword {
                gathered += document.slice(block.body).trim_end();
                edits.push((block.span, String::new()));
            }
        }
        if keyword == "AUX" {
            gathered.extend(complements.iter().map(|[_, complement]| format!("\nBOOL {complement};")));
        }
        if !gathered.is_empty() {
            edits.push((Span { end: half.body.start, ..half.body }, format!("\n{keyword} {{{gathered}\n}}")));
        }
    }
    if !complements.is_empty() {
        let items: String =
            complements.iter().map(|[name, complement]| format!("{name} = ~{complement};")).collect();
        let end = Span { start: implementation.body.end, ..implementation.body };
        edits.push((end, format!("LOGIC {{{items}}}")));
    }
    if edits.is_empty() {
        return document.text.to_owned();
    }
    let text = splice(document, whole(document), edits);
    guardline_syntax::format(&text).unwrap_or(text)
}

/// In the order of their closing braces.
fn blocks<'a>(document: &Document<'a>) -> Vec<Block<'a>> {
    let code: Vec<_> =
        document.reading.tokens.iter().filter(|token| token.kind != TokenKind::Comment).collect();
    let (mut open, mut blocks) = (Vec::new(), Vec::new());
    for (index, token) in code.iter().enumerate() {
        if token.kind == TokenKind::Symbol("{") {
            open.push(index);
        } else if token.kind == TokenKind::Symbol("}")
            && let Some(brace) = open.pop()
            && code[brace - 1].kind == TokenKind::Keyword
        {
            let (heading, body) = (
                code[brace - 1].span,
                Span { start: code[brace].span.end, end: token.span.start, ..token.span },
            );
            blocks.push(Block {
                keyword: document.slice(heading),
                span: heading.to(token.span),
                body,
                has_items: index > brace + 1,
            });
        }
    }
    blocks
}

fn uses_later_parameter(document: &Document) -> bool {
    let mut found = false;
    for range in document.declarations().iter().filter_map(|declaration| declaration.bounds.as_ref()) {
        for end in [&range.low, &range.high] {
            end.for_each_name(&mut |name, used| {
                found |= document
                    .declaration(name)
                    .is_some_and(|d| d.kind == Kind::Parameter && d.name.span > used);
            });
        }
    }
    found
}
