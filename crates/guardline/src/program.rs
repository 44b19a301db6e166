//! A compiled source.

use crate::{BadInput, Budget, Check, Diagnostic, Outline, Source};

/// A source that compiles: one system and its checks.
pub struct Program {
    outline: Outline,
    warnings: Vec<Diagnostic>,
}

impl Program {
    /// Parses and checks the source. It solves nothing, so it is quick enough for every keystroke.
    pub fn compile(_source: &Source) -> Result<Self, BadInput> {
        Err(Diagnostic::error("this build has no compiler").into())
    }

    /// The warnings and notes.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// What the source declares.
    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    /// Prepares the check of this name. It fails if `INIT` is empty or leaves a variable unbounded.
    pub fn check(&self, _name: &str, _budget: &dyn Budget) -> Result<Check, BadInput> {
        Err(Diagnostic::error("this build has no engine").into())
    }
}
