//! Tokens to a tree, by recursive descent. An item that cannot be read costs one error and is passed over.

mod automaton;
mod check;
mod cursor;
mod declaration;
mod expression;
mod formula;
mod item;
mod lessons;
mod recovery;
mod system;

use std::collections::HashSet;

use crate::tree::System;
use crate::{Diagnostic, FileId, Sources, Span, Token, TokenKind, Tree, lex};
use cursor::Word;

/// A thousand times a large model. Tokens and tree take some hundred times the memory of their text.
const LARGEST_MEGABYTES: usize = 4;

#[derive(Clone, Debug)]
pub struct Parse {
    pub tree: Tree,
    /// Sorted by place.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads all the files as one source. It always yields a tree.
pub fn parse(sources: &Sources) -> Parse {
    if let Some(error) =
        sources.files().find_map(|file| lessons::not_text(sources, file)).or_else(|| too_large(sources))
    {
        return Parse { tree: Tree::default(), diagnostics: vec![error] };
    }
    let mut parser = Parser::new(sources);
    parser.source();
    parser.require_system();
    if let Some(dialect) = parser.hysdel3 {
        // Whatever else went wrong follows from reading one language as another.
        return Parse { tree: Tree::default(), diagnostics: vec![dialect] };
    }
    parser.diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    Parse { tree: parser.tree, diagnostics: parser.diagnostics }
}

/// One text by itself, for the tools that colour or rewrite it. It may hold checks alone.
#[derive(Clone, Debug)]
pub struct Reading {
    /// As the parser took them, with the comments: the words of a check are keywords where they act as such, and
    /// `x<-1` has a `<` and a `-`.
    pub tokens: Vec<Token>,
    pub tree: Tree,
    /// Sorted by place.
    pub errors: Vec<Diagnostic>,
}

pub fn read(text: &str) -> Reading {
    let sources = Sources::single("", text);
    if let Some(error) = too_large(&sources) {
        return Reading { tokens: Vec::new(), tree: Tree::default(), errors: vec![error] };
    }
    let mut parser = Parser::new(&sources);
    parser.source();
    let mut tokens = Vec::new();
    for Token { kind, span } in lex(FileId(0), text) {
        if parser.split_arrows.binary_search(&span.end).is_ok() {
            let middle =
                span.start + text[span.start as usize..].chars().next().map_or(0, char::len_utf8) as u32;
            tokens.push(Token { kind: TokenKind::Symbol("<"), span: Span { end: middle, ..span } });
            tokens.push(Token { kind: TokenKind::Symbol("-"), span: Span { start: middle, ..span } });
        } else if parser.primes.binary_search(&span).is_ok() {
            tokens.push(Token { kind: TokenKind::Symbol("'"), span });
        } else {
            let is_keyword = parser.keywords.binary_search(&span).is_ok();
            tokens.push(Token { kind: if is_keyword { TokenKind::Keyword } else { kind }, span });
        }
    }
    let mut errors = match lessons::not_text(&sources, FileId(0)).or(parser.hysdel3) {
        Some(error) => vec![error],
        None => parser.diagnostics.into_iter().filter(Diagnostic::is_error).collect(),
    };
    errors.sort_by_key(|error| error.span);
    Reading { tokens, tree: parser.tree, errors }
}

fn too_large(sources: &Sources) -> Option<Diagnostic> {
    let mut bytes = 0;
    let file = sources.files().find(|file| {
        bytes += sources.text(*file).len();
        bytes > LARGEST_MEGABYTES << 20
    })?;
    let message = format!("a source can have at most {LARGEST_MEGABYTES} MB of text");
    Some(Diagnostic::error(Span { file, start: 0, end: 0 }, message))
}

/// The error has been recorded.
struct Reported;

type Parsed<T> = Result<T, Reported>;

/// The block at hand, as far as it decides where recovery can carry on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    /// Anywhere outside an automaton.
    Source,
    Automaton,
    /// A FLOW or a RESET.
    Equations,
}

struct Parser<'a> {
    sources: &'a Sources,
    /// The tokens that are not comments, and then an empty one for the end.
    words: Vec<Word<'a>>,
    at: usize,
    tree: Tree,
    diagnostics: Vec<Diagnostic>,
    hysdel3: Option<Diagnostic>,
    /// Names that stand for numbers. After one of them, `<-` is `<` and a minus.
    reals: HashSet<&'a str>,
    /// Boolean names and locations.
    booleans: HashSet<&'a str>,
    /// The names that were taken as keywords, in order.
    keywords: Vec<Span>,
    /// Where each `<-` ends that was taken as two signs, in order.
    split_arrows: Vec<u32>,
    /// The signs that were taken as the prime of a flow, in order.
    primes: Vec<Span>,
    depth: usize,
    /// Whether an AUTOMATON stands anywhere in the source.
    has_automaton: bool,
    within: Within,
    /// In a check or a location, where comparisons stand inside logic.
    takes_conditions: bool,
    in_formula: bool,
    /// Set by a fault in the braces. Further ones are most likely its echoes, and go unreported.
    unbalanced: bool,
}

impl Parser<'_> {
    fn source(&mut self) {
        while !self.at_end() {
            if self.at_block("SYSTEM") {
                self.system();
            } else if self.at_block("CHECK") {
                self.block("CHECK");
            } else if self.at_block("AUTOMATON") {
                self.automaton();
            } else if self.at_block("CONTROL") {
                self.block("CONTROL");
            } else {
                self.stray_text();
            }
        }
    }

    /// Takes what began at `start` as the model of the source, unless there is one.
    fn keep(&mut self, mut system: System, start: Span) {
        system.span = self.since(start);
        let (message, hint) = match self
            .tree
            .system
            .as_ref()
            .map(|first| [first.is_automaton, system.is_automaton])
        {
            None => return self.tree.system = Some(system),
            Some([false, false]) => {
                ("this is a second SYSTEM", "a source holds one SYSTEM, and any number of checks")
            }
            Some([true, true]) => (
                "this is a second AUTOMATON",
                "a source holds one; write their product, with a location for each pair",
            ),
            Some(_) => (
                "a source cannot hold both a SYSTEM and an AUTOMATON",
                "a SYSTEM moves in steps and an AUTOMATON in continuous time; give each a source of its own",
            ),
        };
        self.fail(start, message, hint);
        if self.has_automaton {
            self.tree.unread.extend(system.declarations.into_iter().map(|declaration| declaration.name.text));
        }
    }

    fn require_system(&mut self) {
        if self.tree.system.is_none() && !self.diagnostics.iter().any(Diagnostic::is_error) {
            let hint = "a model is `SYSTEM name { INTERFACE { ... } IMPLEMENTATION { ... } }`, or in continuous \
                        time `AUTOMATON name { ... }`; a file of checks is read together with the file of its model";
            self.fail(self.words[0].span, "there is no SYSTEM", hint);
        }
    }

    fn stray_text(&mut self) {
        let word = self.word();
        if word.text == "}" || (self.tree.system.is_some() && (self.at_section() || self.at_location())) {
            let message = format!("`{}` stands outside every block", word.text);
            self.misplaced(word.span, message, "there may be one `}` too many above");
        } else if !self.unbalanced {
            let expected = match self.tree.system {
                Some(System { is_automaton: true, .. }) => "`CHECK` or `CONTROL`",
                Some(_) => "`SYSTEM` or `CHECK`",
                None => "`SYSTEM`, `AUTOMATON` or `CHECK`",
            };
            self.unexpected_among(expected, &["SYSTEM", "CHECK", "AUTOMATON", "CONTROL"]);
        }
        self.skip_to_top_level();
    }

    /// Whether a block with this keyword, in any case, starts here.
    fn at_block(&self, keyword: &str) -> bool {
        let opens = self.peek(1).text == "{" || (self.peek(1).is_name() && self.peek(2).text == "{");
        (keyword == "SYSTEM" && self.at(keyword))
            || (self.word().text.eq_ignore_ascii_case(keyword) && (opens || self.after_block(keyword)))
    }

    /// A keyword that follows a block needs no well-formed header to be known for one.
    fn after_block(&self, keyword: &str) -> bool {
        self.at(keyword) && self.previous().text == "}" && self.peek(1).text != ";"
    }

    fn at_top_level(&self) -> bool {
        if self.at_location_name() {
            return false;
        }
        self.at_end() || ["SYSTEM", "CHECK"].iter().any(|keyword| self.at_block(keyword)) || {
            ["AUTOMATON", "CONTROL"].iter().any(|keyword| self.at_block(keyword) && self.peek(1).is_name())
        }
    }

    /// A location may be called `check` or `state`, and then looks like the start of a block.
    fn at_location_name(&self) -> bool {
        self.has_automaton && self.word().is_name() && matches!(self.previous().text, "LOCATION" | "GOTO")
    }

    fn skip_to_top_level(&mut self) {
        self.skip();
        while !self.at_top_level() {
            self.skip();
        }
    }
}
