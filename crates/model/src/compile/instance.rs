//! One copy of the system under one set of parameter values, while it is being built.

use std::collections::BTreeSet;

use guardline_syntax::tree::{self, Declaration, Expr, ExprKind, Kind};
use guardline_syntax::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::names::{Meaning, Scope};
use super::parameters::Binding;
use super::{MAX_ERRORS, Override};
use crate::{
    Affine, BoolDefinition, BoolVar, Bounds, Logic, Model, RealDefinition, RealId, RealVar, Role, Variable,
};

pub(super) struct Instance<'a> {
    pub scope: &'a Scope<'a>,
    pub model: Model,
    pub diagnostics: Vec<Diagnostic>,
    /// One for each of the scope's parameters.
    pub bindings: Vec<Binding>,
    /// The symbolic parameters that something has needed.
    pub unset: BTreeSet<usize>,
    pub casts: FxHashMap<Logic, RealId>,
    /// The range of each `VARY`.
    pub varied: FxHashMap<RealId, Span>,
    pub step: Option<RealId>,
    pub context: Context,
}

/// Where an expression stands, which decides what it may read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    /// No variable may stand here. The text names the place, as in "declared bounds".
    Constant(&'static str),
    /// An item of the system, and the auxiliary that it defines.
    Item(Option<Variable>),
    Init,
    Condition,
}

impl<'a> Instance<'a> {
    /// The system under `overrides` and the settings of `check`, lacking only its evaluation order.
    pub fn new(scope: &'a Scope<'a>, overrides: &[Override], check: Option<&'a tree::Check>) -> Self {
        let name = &scope.system.name;
        let model = Model {
            name: name.text.clone(),
            span: name.span,
            reals: scope.reals.iter().map(|d| real_variable(&d.name.text, role(d), d.name.span)).collect(),
            bools: scope.bools.iter().map(|declaration| bool_variable(declaration)).collect(),
            ..Model::default()
        };
        let (diagnostics, bindings, unset, casts, varied) = Default::default();
        let context = Context::Item(None);
        let mut instance =
            Self { scope, model, diagnostics, bindings, unset, casts, varied, step: None, context };
        instance.bind_parameters(overrides, check);
        for item in &scope.system.items {
            instance.item(item);
        }
        for (index, declaration) in scope.reals.iter().enumerate() {
            let role = instance.model.reals[index].role;
            instance.model.reals[index].bounds =
                declaration.bounds.as_ref().and_then(|b| instance.bounds(b, role));
        }
        instance
    }

    fn bounds(&mut self, range: &tree::Range, role: Role) -> Option<Bounds> {
        let [low, high] = [&range.low, &range.high].map(|end| match role {
            Role::Auxiliary => self.hint_entry(end),
            _ => self.constant(end, "declared bounds"),
        });
        let (low, high) = (low?, high?);
        if low <= high {
            return Some(Bounds { low, high });
        }
        self.warn(range.span, "these bounds are reversed", "they are read as `[low, high]`; swap them");
        Some(Bounds { low: high, high: low })
    }

    pub fn add_real(&mut self, variable: RealVar) -> RealId {
        self.model.reals.push(variable);
        RealId(self.model.reals.len() - 1)
    }

    pub fn lookup(&mut self, name: &str, span: Span) -> Option<Meaning> {
        let meaning = self.scope.meaning(name);
        // A name in unread text comes with a syntax error, so either way an error is on record.
        let flooded = || self.diagnostics.len() > MAX_ERRORS && self.has_errors();
        if meaning.is_none() && !self.scope.tree.unread.contains(name) && !flooded() {
            self.diagnostics.push(self.scope.undeclared(name, span, self.in_check()));
        }
        meaning
    }

    /// The variable that `expr` is nothing but the name of.
    pub fn variable(&self, expr: &Expr) -> Option<Variable> {
        let ExprKind::Name(name) = &expr.kind else { return None };
        let Meaning::Variable(variable) = self.scope.meaning(name)? else { return None };
        Some(variable)
    }

    /// Passes if `variable` may be read in the present context.
    pub fn admit(&mut self, variable: Variable, span: Span) -> Option<()> {
        let role = self.model.role_of(variable);
        let (fault, hint) = match self.context {
            Context::Constant(place) => {
                (format!("is a variable, and cannot stand in {place}"), "use numbers and parameters")
            }
            Context::Item(Some(target)) if target == variable => (
                "is defined by itself".to_owned(),
                "an auxiliary has no memory; a value that is kept is a state",
            ),
            Context::Item(_) if role == Role::Output => (
                "is an output, which only a check can read".to_owned(),
                "define an auxiliary with its value, and use that for both",
            ),
            Context::Init if role != Role::State => (
                "is not a state".to_owned(),
                "INIT reads only states and parameters; INPUTS constrains inputs",
            ),
            _ => return Some(()),
        };
        self.fail(span, format!("`{}` {fault}", self.model.name_of(variable)), hint)
    }

    pub fn in_check(&self) -> bool {
        matches!(self.context, Context::Init | Context::Condition)
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    pub fn fail<T>(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) -> Option<T> {
        self.diagnostics.push(Diagnostic::error(span, message).with_hint(hint));
        None
    }

    /// An error that opens by quoting the text at `span`.
    pub fn reject<T>(&mut self, span: Span, fault: &str, hint: impl Into<String>) -> Option<T> {
        self.fail(span, format!("`{}` {fault}", self.text(span)), hint)
    }

    pub fn warn(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.diagnostics.push(Diagnostic::warning(span, message).with_hint(hint));
    }

    pub fn text(&self, span: Span) -> String {
        self.scope.sources.excerpt(span)
    }
}

/// The role of a variable before any item is read: an auxiliary is free until one defines it.
fn role(declaration: &Declaration) -> Role {
    match declaration.kind {
        Kind::State => Role::State,
        Kind::Input => Role::Input,
        Kind::Output => Role::Output,
        Kind::Aux | Kind::Parameter => Role::Free,
    }
}

pub(super) fn real_variable(name: &str, role: Role, span: Span) -> RealVar {
    let definition =
        matches!(role, Role::State | Role::Output).then(|| RealDefinition::Linear(Affine::default()));
    RealVar { name: name.to_owned(), role, span, bounds: None, definition, item: None }
}

fn bool_variable(declaration: &Declaration) -> BoolVar {
    let role = role(declaration);
    let definition =
        matches!(role, Role::State | Role::Output).then_some(BoolDefinition::Logic(Logic::Constant(false)));
    BoolVar { name: declaration.name.text.clone(), role, span: declaration.name.span, definition, item: None }
}
