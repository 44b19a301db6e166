//! What may be typed at the cursor.

mod automaton;

use std::collections::HashSet;

use guardline_syntax::tree::{Declaration, Kind, Section};
use guardline_syntax::{AUTOMATON_FUNCTIONS, Class, FUNCTIONS, Span, Token, TokenKind};
use serde::{Deserialize, Serialize};

use super::Range;
use super::context::Context;
use super::document::{Document, touches};
use super::glossary::{self, DECLARING, Entry};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Completions {
    /// The part of the word that is before the cursor. A choice replaces it.
    pub range: Range,
    /// All that fits the place, likeliest first. The editor filters them by what has been typed.
    pub options: Vec<Completion>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Completion {
    pub label: String,
    /// For its icon or colour.
    pub class: Class,
    /// A few words to show beside it, such as "real state".
    pub detail: String,
    /// What to insert in place of the label, for CodeMirror's `snippetCompletion`: `${name}` is a field, and a tab
    /// is one indent.
    pub snippet: Option<String>,
}

/// The choices at `position`. There are none in a comment or a number, or where a new name is being given.
pub fn complete(text: &str, position: usize) -> Option<Completions> {
    let document = Document::new(text);
    let cursor = document.offset(position);
    let start = match document.reading.tokens.iter().find(|t| t.span.start < cursor && cursor <= t.span.end) {
        Some(Token { kind: TokenKind::Name | TokenKind::Keyword, span }) => span.start,
        Some(Token { kind: TokenKind::Symbol(_), .. }) | None => cursor,
        Some(_) => return None,
    };
    let context = Context::at(&document, start);
    let options = Chooser { document: &document, context, cursor }.options();
    let range = document.range(Span { start, end: cursor, ..Span::default() });
    (!options.is_empty()).then_some(Completions { range, options })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    Real,
    Bool,
    Either,
}

const CONSTANTS: &[Kind] = &[Kind::Parameter];
const STARTING: &[Kind] = &[Kind::State, Kind::Parameter];
const READABLE: &[Kind] = &[Kind::State, Kind::Input, Kind::Aux, Kind::Parameter];
const PLACED: &[Kind] = &[Kind::Location, Kind::State, Kind::Parameter];
const ALL: &[Kind] = &[Kind::Location, Kind::State, Kind::Input, Kind::Aux, Kind::Output, Kind::Parameter];

struct Chooser<'a> {
    document: &'a Document<'a>,
    context: Context<'a>,
    cursor: u32,
}

impl Chooser<'_> {
    fn options(&self) -> Vec<Completion> {
        let (block, context) = (self.context.block(), &self.context);
        let declares = matches!(block, "STATE" | "INPUT" | "PARAMETER" | "AUX")
            || (block == "OUTPUT" && context.is_within("INTERFACE"));
        match Section::ALL.into_iter().find(|section| section.keyword() == block) {
            _ if declares => self.in_declaration(),
            Some(section) => self.in_item(section),
            None if block == "LOCATION" => self.in_location(),
            None if matches!(block, "FLOW" | "RESET") => self.in_equation(block == "FLOW"),
            None if context.item.is_empty() => {
                let has_system =
                    self.document.reading.tree.system.as_ref().is_some_and(|s| !touches(s.span, self.cursor));
                let mut options = self.starting(block);
                options.retain(|option| !(has_system && matches!(&*option.label, "SYSTEM" | "AUTOMATON")));
                options
            }
            None if matches!(block, "CHECK" | "CONTROL") => self.in_line(),
            None => Vec::new(),
        }
    }

    fn in_declaration(&self) -> Vec<Completion> {
        let context = &self.context;
        let in_value = context.last_of(&["[", "]"]) == Some("[") || context.last_of(&["=", ","]) == Some("=");
        match context.item.first() {
            None if self.document.is_automaton() && context.block() != "PARAMETER" => vec![self.word("REAL")],
            None => self.starting(DECLARING),
            Some(_) if !in_value || context.after_operand => Vec::new(),
            Some(&"BOOL") => self.operands(CONSTANTS, Type::Bool),
            Some(_) => self.operands(CONSTANTS, Type::Real),
        }
    }

    fn in_item(&self, section: Section) -> Vec<Completion> {
        let context = &self.context;
        let branch = context.last_of(&["IF", "THEN", "ELSE", "}"]);
        let wanted = match (section, context.item.last().copied(), branch) {
            (Section::Must, None, _) => Type::Either,
            (_, None, _) => return self.targets(section),
            (Section::Da, Some("="), _) => {
                let bare = self.word("IF");
                return vec![Completion {
                    snippet: bare.snippet.as_ref().map(|s| format!("{{{s}}}")),
                    ..bare
                }];
            }
            (Section::Da, Some("{"), _) => return vec![self.word("IF")],
            (_, _, Some("IF")) if context.after_operand => return vec![self.word("THEN")],
            (_, _, Some("THEN")) if context.after_operand => return vec![self.word("ELSE")],
            _ if context.after_operand || branch == Some("}") => return Vec::new(),
            _ if context.in_cast() => Type::Bool,
            (Section::Logic | Section::Automata, ..) | (_, _, Some("IF")) => Type::Bool,
            (Section::Must, ..) => Type::Either,
            (Section::Output, ..) => match self.document.declaration(context.item[0]) {
                Some(output) if output.is_bool => Type::Bool,
                _ => Type::Real,
            },
            _ => Type::Real,
        };
        self.operands(if context.last_of(&["[", "]"]) == Some("[") { CONSTANTS } else { READABLE }, wanted)
    }

    /// The names that this section can define, and that no other item does.
    fn targets(&self, section: Section) -> Vec<Completion> {
        let targets = self.document.items().iter().filter_map(|item| item.target.as_ref());
        let defined: HashSet<&str> = targets
            .filter(|target| !touches(target.span, self.cursor))
            .map(|target| target.text.as_str())
            .collect();
        let is_open =
            |declared: &&Declaration| section.defines(declared) && !defined.contains(&*declared.name.text);
        self.document.declarations().iter().filter(is_open).map(name).collect()
    }

    fn in_line(&self) -> Vec<Completion> {
        let context = &self.context;
        let names_parameter = context.last_of(&["=", "[", "SET", "VARY"]) == Some(context.item[0]);
        match context.item[0] {
            "SET" | "HORIZON" | "PATHS" if context.after_operand => Vec::new(),
            "SET" | "VARY" if names_parameter && !context.after_operand => {
                self.names(CONSTANTS, Type::Either)
            }
            "NEVER" | "ALWAYS" | "EVENTUALLY" | "POSSIBLY" | "ACTL" if !context.item.contains(&":") => {
                Vec::new()
            }
            "ACTL" if context.after_operand && context.last_of(&["A", "U"]) == Some("A") => {
                ["U", "IN"].map(|text| self.word(text)).into()
            }
            _ if context.after_operand => vec![self.word("IN")],
            "SET" => self.operands(CONSTANTS, Type::Either),
            "VARY" => self.operands(CONSTANTS, Type::Real),
            "HORIZON" if context.block() == "CHECK" => {
                self.undeclared("FOREVER").chain(self.names(CONSTANTS, Type::Real)).collect()
            }
            "HORIZON" | "PATHS" => self.names(CONSTANTS, Type::Real),
            "INIT" | "TARGET" => self.operands(PLACED, Type::Either),
            "INPUTS" if self.document.is_automaton() => {
                self.operands(&[Kind::Input, Kind::Parameter], Type::Real)
            }
            "ACTL" => {
                let operators = ["AF", "AG", "AX", "A"].map(|text| self.word(text));
                operators.into_iter().chain(self.operands(PLACED, Type::Either)).collect()
            }
            _ => {
                let clock = if self.document.is_automaton() { "TIME" } else { "STEP" };
                self.operands(ALL, Type::Either).into_iter().chain(self.undeclared(clock)).collect()
            }
        }
    }

    fn operands(&self, kinds: &[Kind], wanted: Type) -> Vec<Completion> {
        let mut options = self.names(kinds, wanted);
        if wanted != Type::Bool {
            let added = if self.document.is_automaton() { &AUTOMATON_FUNCTIONS[..] } else { &[] };
            options.extend(
                self.undeclared("pi").chain(FUNCTIONS.iter().chain(added).map(|text| self.word(text))),
            );
        }
        if wanted != Type::Real {
            options.extend(["TRUE", "FALSE"].map(|text| self.word(text)));
        }
        options
    }

    fn names(&self, kinds: &[Kind], wanted: Type) -> Vec<Completion> {
        let fits =
            |declared: &&Declaration| wanted == Type::Either || declared.is_bool == (wanted == Type::Bool);
        let of_kind = |kind: &Kind| {
            let kind = *kind;
            self.document.declarations().iter().filter(move |declared| declared.kind == kind)
        };
        kinds.iter().flat_map(of_kind).filter(fits).map(name).collect()
    }

    /// A word of the language, unless the model has taken it for a name.
    fn undeclared(&self, text: &'static str) -> impl Iterator<Item = Completion> + use<> {
        self.document.declaration(text).is_none().then(|| self.word(text)).into_iter()
    }

    fn starting(&self, block: &str) -> Vec<Completion> {
        let entries = glossary::entries(self.document.is_automaton());
        entries.filter(|entry| entry.within == block).map(from_entry).collect()
    }

    fn word(&self, word: &'static str) -> Completion {
        let bare = Entry { within: "", word, meaning: "", snippet: "" };
        from_entry(
            glossary::entries(self.document.is_automaton()).find(|entry| entry.word == word).unwrap_or(bare),
        )
    }
}

fn from_entry(Entry { word, meaning, snippet, .. }: Entry) -> Completion {
    Completion {
        label: word.to_owned(),
        class: if word == "pi" { Class::Parameter } else { Class::of_keyword(word) },
        detail: meaning.to_owned(),
        snippet: (!snippet.is_empty()).then(|| snippet.to_owned()),
    }
}

fn name(Declaration { kind, is_bool, name, .. }: &Declaration) -> Completion {
    Completion {
        label: name.text.clone(),
        class: (*kind).into(),
        detail: kind.describe(*is_bool),
        snippet: None,
    }
}
