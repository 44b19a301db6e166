//! One copy of the system under one set of parameter values, while it is being built.

use std::collections::BTreeSet;

use guardline_syntax::tree::{self, Declaration, Expr, ExprKind, Kind};
use guardline_syntax::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::names::{Meaning, Scope};
use super::parameters::Binding;
use super::{MAX_ERRORS, Override};
use crate::automaton::Location;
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
    /// `STEP` or `TIME`, once the conditions of a check are being read.
    pub clock: Option<RealId>,
    pub locations: Vec<Location>,
    pub context: Context,
}

/// Where an expression stands, which decides what it may read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    /// No variable may stand here. The text names the place, as in "declared bounds".
    Constant(&'static str),
    /// An item of the system, and the auxiliary that it defines.
    Item(Option<Variable>),
    Flow,
    /// A part of a location that reads only states and parameters, as in "a guard".
    Location(&'static str),
    Init,
    Target,
    Condition,
    Formula,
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
        let (diagnostics, bindings, unset, casts, varied, locations) = Default::default();
        let context = Context::Item(None);
        let mut instance = Self {
            scope,
            model,
            diagnostics,
            bindings,
            unset,
            casts,
            varied,
            clock: None,
            locations,
            context,
        };
        instance.bind_parameters(overrides, check);
        for item in &scope.system.items {
            instance.item(item);
        }
        for (index, declaration) in scope.reals.iter().enumerate() {
            let role = instance.model.reals[index].role;
            instance.model.reals[index].bounds =
                declaration.bounds.as_ref().and_then(|b| instance.bounds(b, role));
        }
        instance.locations =
            scope.system.locations.iter().map(|written| instance.location(written)).collect();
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
        if meaning.is_none() && !self.scope.tree.unread.contains(name) && !self.is_flooded() {
            self.diagnostics.push(self.scope.undeclared(
                name,
                span,
                self.clock.is_some() && !self.is_constant(),
            ));
        }
        meaning
    }

    /// Whether a further error would be dropped.
    pub fn is_flooded(&self) -> bool {
        self.diagnostics.len() > MAX_ERRORS && self.has_errors()
    }

    /// The clock, if `name` stands for it.
    pub fn clock_named(&self, name: &str) -> Option<RealId> {
        self.clock.filter(|_| name == self.scope.clock() && self.scope.meaning(name).is_none())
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
            Context::Flow | Context::Location(_) if matches!(variable, Variable::Bool(_)) => {
                if self.scope.declaration(variable).kind != Kind::Location {
                    // The parser has refused its declaration.
                    return None;
                }
                let hint =
                    "inside a location, it is known which one is active; write what applies to this one";
                ("is a location, which only a CHECK or a CONTROL can read".to_owned(), hint)
            }
            Context::Location(place) if role == Role::Input => (
                format!("is an input, and cannot stand in {place}"),
                "an input acts only through flows; for a jump at an uncertain moment, write a MAY",
            ),
            Context::Target if role != Role::State => {
                ("is not a state".to_owned(), "TARGET reads only locations, states and parameters")
            }
            Context::Formula if role == Role::Input => (
                "is an input, and cannot stand in an ACTL formula".to_owned(),
                "a formula is judged where a run enters a location; NEVER and ALWAYS can read inputs",
            ),
            Context::Init if role != Role::State => (
                "is not a state".to_owned(),
                "INIT reads only states and parameters; INPUTS constrains inputs",
            ),
            _ => return Some(()),
        };
        self.fail(span, format!("`{}` {fault}", self.model.name_of(variable)), hint)
    }

    pub fn is_constant(&self) -> bool {
        matches!(self.context, Context::Constant(_))
    }

    /// Whether comparisons may stand inside logic here.
    pub fn takes_conditions(&self) -> bool {
        !matches!(self.context, Context::Constant(_) | Context::Item(_))
    }

    /// Whether a hint may send the reader to the sections of HYSDEL.
    pub fn in_hysdel(&self) -> bool {
        !self.scope.system.is_automaton && !self.takes_conditions()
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
        Kind::State | Kind::Location => Role::State,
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
