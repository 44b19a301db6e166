//! The examples and lessons. The page has fetched their files before it shows, so opening one cannot fail.
//!
//! It knows nothing of the browser, and never calls the engine.

#[macro_use]
mod files;

mod examples;
mod lessons;

pub use examples::{EXAMPLES, Example, Shelf};
#[cfg(target_arch = "wasm32")]
pub use files::read_files_with;
pub use lessons::{LESSONS, Lesson};
