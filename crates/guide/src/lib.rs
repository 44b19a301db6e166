//! The examples and lessons. They are compiled into the page, so opening one cannot fail.
//!
//! It knows nothing of the browser, and never calls the engine.

mod examples;
mod lessons;

pub use examples::{EXAMPLES, Example, Shelf};
pub use lessons::{LESSONS, Lesson};
