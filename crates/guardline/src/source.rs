//! What a user hands in.

use serde::{Deserialize, Serialize};

use crate::encoding::Encoding;
use crate::text::Text;
use crate::{BadInput, ByName};

/// Files that are read as one source, and values for some of its parameters.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Source {
    /// The files, in the order in which they are read.
    pub files: Vec<File>,
    /// Parameter values as typed, such as `390.5`, `1/3` or `TRUE`. They win over `SET` and pin a `VARY`.
    #[serde(default)]
    pub set: ByName<String>,
}

impl Source {
    /// A source with no files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file.
    pub fn with_file(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.files.push(File::new(name, text));
        self
    }

    /// Gives a parameter a value, in place of any that it was given before.
    pub fn with_parameter(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.set.insert(name, value.into());
        self
    }
}

/// A text, with the name that diagnostics call it by.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct File {
    /// Any name. It is never opened.
    pub name: String,
    /// The contents.
    pub text: String,
}

impl File {
    /// A file with this name and text.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    /// A file as it was saved: in UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
    pub fn from_bytes(name: impl Into<String>, bytes: &[u8]) -> Self {
        Self::new(name, Encoding::of(bytes).decode(bytes))
    }

    /// The text in the standard layout, with its comments and its line ends. It fails on a syntax error.
    ///
    /// ```
    /// let file = guardline::File::new("checks.hys", "CHECK c{HORIZON 2*5;}");
    /// assert_eq!(file.formatted()?, "CHECK c {\n  HORIZON 2 * 5;\n}\n");
    /// # Ok::<(), guardline::BadInput>(())
    /// ```
    pub fn formatted(&self) -> Result<String, BadInput> {
        guardline_syntax::format(&self.text)
            .map_err(|errors| Text::new(std::slice::from_ref(self)).bad_input(&errors))
    }
}
