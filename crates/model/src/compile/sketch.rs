//! As much of a system as can be worked out in spite of its errors, for an editor.

use guardline_syntax::tree::{self, Expr};
use guardline_syntax::{Sources, Tree};

use super::Override;
use super::instance::Instance;
use super::names::Scope;
use crate::{Model, Rational};

pub struct Sketch<'a>(Instance<'a>);

impl Sketch<'_> {
    /// Shows `look` the system under `overrides` and the settings of `check`, if the tree has a system.
    pub fn with<T>(
        (sources, tree): (&Sources, &Tree),
        overrides: &[Override],
        check: Option<&tree::Check>,
        look: impl FnOnce(&mut Sketch) -> T,
    ) -> Option<T> {
        let scope = Scope::new(sources, tree, tree.system.as_ref()?, &mut Vec::new());
        Some(look(&mut Sketch(Instance::new(&scope, overrides, check))))
    }

    /// It lacks what has an error, and its evaluation order, so it must not be run.
    pub fn model(&self) -> &Model {
        &self.0.model
    }

    /// The value of a real expression of the tree, if it is a constant.
    pub fn constant(&mut self, expr: &Expr) -> Option<Rational> {
        self.0.constant(expr, "a constant")
    }
}
