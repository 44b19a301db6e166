//! What an editor asks about the text in it. Each function takes the whole text, however broken, and keeps no state.
//!
//! Every position counts UTF-16 code units, as CodeMirror does, and one past the end counts as the end. Every
//! result serializes.
//!
//! | Function | For | Needs |
//! |---|---|---|
//! | [`highlight`] | colours | the parser; it is `guardline_syntax::highlight` |
//! | [`complete`] | completion of names, keywords and snippets | the parser |
//! | [`definition`] | go to definition | the parser |
//! | [`File::formatted`](crate::File::formatted) | format | the parser |
//! | [`hover()`] | tooltips | the checker and its exact arithmetic |
//! | [`plain_hysdel`] | downloading the model alone | the checker and its exact arithmetic |
//! | [`starter_check`] | a first `CHECK` | the exact LP solver, so it belongs in a worker |

mod completion;
mod context;
mod document;
mod glossary;
mod hover;
mod plain;
mod starter;

use serde::{Deserialize, Serialize};

pub use completion::{Completion, Completions, complete};
pub use guardline_syntax::{Class, Highlight, highlight};
pub use hover::{Hover, definition, hover};
pub use plain::{Plain, plain_hysdel};
pub use starter::{Insertion, starter_check};

/// Whether the text is that of an `AUTOMATON`, even a broken one.
pub fn is_automaton(text: &str) -> bool {
    guardline_syntax::read(text).tree.is_automaton()
}

/// A stretch of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Range {
    pub from: usize,
    pub to: usize,
}
