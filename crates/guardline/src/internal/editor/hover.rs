//! What the word under the pointer stands for, and where it is defined.

use guardline_model::number::format_number;
use guardline_model::{Model, Override, Sketch};
use guardline_syntax::tree::Declaration;
use guardline_syntax::{Class, Sources, Span, Token, TokenKind, classes};
use serde::{Deserialize, Serialize};

use super::document::{Document, touches};
use super::{Range, glossary};
use crate::ByName;
use crate::program::read_override;

/// Every string is plain text, some of it the user's own, and must not be shown as markup.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hover {
    /// The word.
    pub range: Range,
    pub name: String,
    pub class: Class,
    /// As in "real state". For a word of the language, what it means.
    pub kind: String,
    /// As in `[0, 0.5]`, with parameters worked out where they can be. A varied parameter has its range here.
    pub bounds: Option<String>,
    /// A parameter's value.
    pub value: Option<String>,
    /// The item that defines it, or the declaration of a parameter that is no plain number, as written. In an
    /// automaton, a line for each flow of a state, or for each part of a location.
    pub definition: Option<String>,
    /// The comment beside or above its declaration, or else its item.
    pub comment: Option<String>,
}

/// Describes the declared name or the keyword at `position`.
///
/// `set` is [`Source::set`](crate::Source::set). Inside a check, values are those under its `SET` and `VARY`.
pub fn hover(text: &str, position: usize, set: &ByName<String>) -> Option<Hover> {
    let document = Document::new(text);
    let (span, class) = classed_word(&document, position)?;
    let name = document.slice(span);
    let (range, kind) = (document.range(span), glossary::meaning(name, document.is_automaton()).to_owned());
    let mut hover = Hover {
        range,
        name: name.to_owned(),
        class,
        kind,
        bounds: None,
        value: None,
        definition: None,
        comment: None,
    };
    let Some(declared) = declaration(&document, span, class) else {
        return Some(hover)
            .filter(|hover| !matches!(class, Class::Label | Class::Undeclared) && !hover.kind.is_empty());
    };
    let tree = &document.reading.tree;
    let overrides: Vec<Override> = set.iter().filter_map(|pair| read_override(pair).ok()).collect();
    let check = tree.blocks().find(|check| touches(check.span, span.start));
    let numbers = |sketch: &mut Sketch| (bounds(sketch.model(), name), value(sketch.model(), name));
    (hover.bounds, hover.value) =
        Sketch::with((&Sources::single("", text), tree), &overrides, check, numbers)?;
    hover.bounds = hover.bounds.or_else(|| Some(document.slice(declared.bounds.as_ref()?.span).to_owned()));
    hover.kind = declared.kind.describe(declared.is_bool);

    let item = document.item(name).map(|item| item.span);
    let formula =
        declared.value.as_ref().filter(|value| Some(document.slice(value.span)) != hover.value.as_deref());
    let formula = formula.map(|value| declared.name.span.to(value.span));
    hover.definition =
        item.or(formula).map(|span| document.slice(span).to_owned()).or_else(|| dynamics(&document, name));
    hover.comment = comment(&document, declared.name.span).or_else(|| comment(&document, item?));
    Some(hover)
}

/// Where the name at `position` is defined: at its item, or at its declaration if it has none or is there already.
pub fn definition(text: &str, position: usize) -> Option<Range> {
    let document = Document::new(text);
    let (span, class) = classed_word(&document, position)?;
    let declared = &declaration(&document, span, class)?.name;
    let target = document.item(&declared.text).and_then(|item| item.target.as_ref());
    Some(document.range(target.filter(|target| target.span != span).unwrap_or(declared).span))
}

fn classed_word(document: &Document, position: usize) -> Option<(Span, Class)> {
    let index = document.word_at(document.offset(position))?;
    Some((document.reading.tokens[index].span, classes(document.text, &document.reading)[index]))
}

/// A label or a keyword may be spelt as a declared name is.
fn declaration<'a>(document: &'a Document, span: Span, class: Class) -> Option<&'a Declaration> {
    document.declaration(document.slice(span)).filter(|declared| class == declared.kind.into())
}

/// What the locations say of a state, or all that a location says.
fn dynamics(document: &Document, name: &str) -> Option<String> {
    let mut lines = Vec::new();
    for location in document.locations() {
        if location.name.text == name {
            lines.extend(location.flows.iter().map(|flow| document.slice(flow.span).to_owned()));
            lines.extend(
                location.invariants.iter().map(|line| format!("INVARIANT {};", document.slice(line.span))),
            );
            lines.extend(
                location.transitions.iter().map(|transition| document.slice(transition.span).to_owned()),
            );
        }
        let flows = location.flows.iter().filter(|flow| flow.state.text == name);
        lines.extend(flows.map(|flow| format!("{}: {}", location.name.text, document.slice(flow.span))));
    }
    (!lines.is_empty()).then(|| lines.join("\n"))
}

fn bounds(model: &Model, name: &str) -> Option<String> {
    let bounds = model.reals.iter().find(|real| real.name == name)?.bounds.as_ref()?;
    Some(format!("[{}, {}]", format_number(&bounds.low), format_number(&bounds.high)))
}

fn value(model: &Model, name: &str) -> Option<String> {
    let parameter = model.parameters.iter().find(|parameter| parameter.name == name)?;
    Some(match (parameter.is_bool, parameter.value.is_zero()) {
        (true, true) => "FALSE".to_owned(),
        (true, false) => "TRUE".to_owned(),
        (false, _) => format_number(&parameter.value),
    })
}

/// The comment that follows `span` on its line, or else the comments on the lines just above its item.
fn comment(document: &Document, span: Span) -> Option<String> {
    let tokens = &document.reading.tokens;
    let first = tokens.partition_point(|token| token.span.start < span.start);
    let is_comment = |token: &&Token| token.kind == TokenKind::Comment;
    let ends_item = |token: &Token| document.word(token) == ";";
    let end = first + tokens[first..].iter().position(ends_item).unwrap_or(tokens.len() - first);
    let beside = tokens[first..].iter().take(end - first + 2).find(is_comment);
    if let Some(beside) =
        beside.filter(|found| !document.breaks_between(span.end.min(found.span.start), found.span.start))
    {
        return prose(document, std::slice::from_ref(beside));
    }
    let opens = |token: &Token| {
        token.kind == TokenKind::Keyword && matches!(document.word(token), "REAL" | "BOOL" | "LOCATION")
    };
    let start = tokens[..first].iter().rposition(|t| opens(t) || matches!(document.word(t), ";" | "{"))?;
    let start = if opens(&tokens[start]) { start } else { first };
    let gap =
        |index: usize| &document.text[tokens[index - 1].span.end as usize..tokens[index].span.start as usize];
    let is_above = |index: &usize| {
        is_comment(&&tokens[*index])
            && gap(*index).contains('\n')
            && gap(index + 1).matches('\n').count() <= 1
    };
    prose(document, &tokens[start - (1..start).rev().take_while(is_above).count()..start])
}

/// The words of some comments as one line, without the stars that decorate them.
fn prose(document: &Document, comments: &[Token]) -> Option<String> {
    let lines = comments.iter().flat_map(|comment| comment.comment_body(document.text).lines());
    let words: Vec<&str> = lines.flat_map(|line| line.trim().trim_matches('*').split_whitespace()).collect();
    (!words.is_empty()).then(|| words.join(" "))
}
