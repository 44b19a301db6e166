//! Source text to a syntax tree with spans. It knows nothing of what names mean.
//!
//! Internal to Guardline: only the `guardline` crate has a stable interface.

mod diagnostic;
mod format;
mod highlight;
mod lexer;
mod parser;
mod sources;
mod spelling;
pub mod tree;

pub use diagnostic::{Diagnostic, FileId, Severity, Span};
pub use format::format;
pub use highlight::{Class, Highlight, classes, highlight};
pub use lexer::{AUTOMATON_FUNCTIONS, CHECK_KEYWORDS, FUNCTIONS, KEYWORDS, Token, TokenKind, lex, plain};
pub use parser::{Parse, Reading, parse, read};
pub use sources::{Location, Sources};
pub use spelling::{closest, did_you_mean};
pub use tree::Tree;
