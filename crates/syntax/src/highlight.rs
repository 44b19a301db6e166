//! Colours for an editor, from the same parser that reports the errors.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use crate::lexer::AUTOMATON_KEYWORDS;
use crate::tree::Kind;
use crate::{AUTOMATON_FUNCTIONS, CHECK_KEYWORDS, FUNCTIONS, Reading, Token, TokenKind, read};

/// One token. Offsets count UTF-16 code units, as JavaScript does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Highlight {
    pub from: usize,
    pub to: usize,
    pub class: Class,
}

/// It serializes as its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Class {
    Keyword,
    /// `REAL` or `BOOL`.
    Type,
    Function,
    /// A number, `TRUE` or `FALSE`.
    Literal,
    Comment,
    Operator,
    Punctuation,
    /// The name of a system, a block or a property.
    Label,
    /// A state, or a location.
    State,
    Input,
    Output,
    Parameter,
    Auxiliary,
    /// A name that this text does not declare.
    Undeclared,
    /// Text that means nothing in the language.
    Invalid,
}

impl Class {
    pub fn of_keyword(word: &str) -> Self {
        match word {
            "REAL" | "BOOL" => Class::Type,
            "TRUE" | "FALSE" => Class::Literal,
            _ if FUNCTIONS.contains(&word) || AUTOMATON_FUNCTIONS.contains(&word) => Class::Function,
            _ => Class::Keyword,
        }
    }
}

impl From<Kind> for Class {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::State | Kind::Location => Class::State,
            Kind::Input => Class::Input,
            Kind::Output => Class::Output,
            Kind::Parameter => Class::Parameter,
            Kind::Aux => Class::Auxiliary,
        }
    }
}

/// Every token of `text`, in order. It takes any text, and time in proportion to its length.
pub fn highlight(text: &str) -> Vec<Highlight> {
    let reading = read(text);
    let (mut byte, mut unit) = (0, 0);
    let mut advance = |to: u32| {
        unit += text[byte..to as usize].encode_utf16().count();
        byte = to as usize;
        unit
    };
    let pairs = reading.tokens.iter().zip(classes(text, &reading));
    pairs
        .map(|(token, class)| Highlight {
            from: advance(token.span.start),
            to: advance(token.span.end),
            class,
        })
        .collect()
}

/// The class of each token of `reading`.
pub fn classes(text: &str, reading: &Reading) -> Vec<Class> {
    let mut names = HashMap::from([("pi", Class::Parameter), ("MLD_epsilon", Class::Parameter)]);
    names.extend(CHECK_KEYWORDS.map(|word| (word, Class::Keyword)));
    // Checks by themselves may be those of either kind of model.
    let may_be_timed = reading.tree.system.is_none() || reading.tree.is_automaton();
    if may_be_timed {
        names.extend(AUTOMATON_KEYWORDS.map(|word| (word, Class::Keyword)));
    }
    if reading.tree.is_automaton() {
        names.extend(["STEP", "MLD_epsilon"].map(|word| (word, Class::Undeclared)));
    }
    // Of two declarations the first counts, and any of them wins over the words above.
    let declarations = reading.tree.system.iter().flat_map(|system| &system.declarations).rev();
    names.extend(declarations.map(|declared| (declared.name.text.as_str(), declared.kind.into())));
    let mut introducer = "";
    let class = |(index, token): (usize, &Token)| {
        let word = &text[token.span.range()];
        let is_before =
            |symbol| reading.tokens.get(index + 1).is_some_and(|next| next.kind == TokenKind::Symbol(symbol));
        let names_block = matches!(introducer, "SYSTEM" | "AUTOMATON" | "CHECK" | "CONTROL");
        let names_property =
            matches!(introducer, "NEVER" | "ALWAYS" | "EVENTUALLY" | "POSSIBLY" | "ACTL") && is_before(":");
        if token.kind != TokenKind::Comment {
            introducer = if token.kind == TokenKind::Keyword { word } else { "" };
        }
        match token.kind {
            TokenKind::Name if names_block || names_property => Class::Label,
            TokenKind::Name if may_be_timed && is_before("(") && AUTOMATON_FUNCTIONS.contains(&word) => {
                Class::Function
            }
            TokenKind::Name => names.get(word).copied().unwrap_or(Class::Undeclared),
            TokenKind::Keyword => Class::of_keyword(word),
            TokenKind::Number => Class::Literal,
            TokenKind::Symbol("(" | ")" | "[" | "]" | "{" | "}" | "," | ";" | ":") => Class::Punctuation,
            TokenKind::Symbol(_) => Class::Operator,
            TokenKind::Comment => Class::Comment,
            TokenKind::Unknown => Class::Invalid,
        }
    };
    reading.tokens.iter().enumerate().map(class).collect()
}
