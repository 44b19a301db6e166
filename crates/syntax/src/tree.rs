//! The syntax tree. What could not be read is left out, or stands as [`ExprKind::Error`].

mod expression;

use std::collections::HashSet;

use crate::Span;
pub use expression::{Arrow, Expr, ExprKind, Operand, Relation, Temporal};

#[derive(Clone, Debug, Default)]
pub struct Tree {
    /// The `SYSTEM` or the `AUTOMATON`.
    pub system: Option<System>,
    pub checks: Vec<Check>,
    pub controls: Vec<Check>,
    /// Names in text that recovery passed over. Any of them may have been declared there.
    pub unread: HashSet<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// Declarations and items stand in source order.
#[derive(Clone, Debug, Default)]
pub struct System {
    pub name: Name,
    pub span: Span,
    /// An automaton has locations and no items, and a HYSDEL system the reverse.
    pub is_automaton: bool,
    /// The name of each location is among them, as a Boolean.
    pub declarations: Vec<Declaration>,
    pub items: Vec<Item>,
    pub locations: Vec<Location>,
}

#[derive(Clone, Debug, Default)]
pub struct Location {
    pub name: Name,
    pub span: Span,
    pub flows: Vec<Equation>,
    pub invariants: Vec<Expr>,
    pub transitions: Vec<Transition>,
}

/// `state' = value;` in a FLOW, or `state = value;` in a RESET.
#[derive(Clone, Debug)]
pub struct Equation {
    pub state: Name,
    pub value: Expr,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Transition {
    pub span: Span,
    /// `WHEN`, rather than `MAY`.
    pub is_urgent: bool,
    pub guard: Option<Expr>,
    pub target: Name,
    pub resets: Vec<Equation>,
    pub cost: Option<Expr>,
}

/// One declared name.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub kind: Kind,
    pub is_bool: bool,
    pub name: Name,
    pub bounds: Option<Range>,
    pub value: Option<Expr>,
}

/// The section that declares a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    State,
    Input,
    Output,
    Parameter,
    Aux,
    Location,
}

impl Kind {
    /// As in "real state".
    pub fn describe(self, is_bool: bool) -> String {
        let noun = match self {
            Kind::State => "state",
            Kind::Input => "input",
            Kind::Output => "output",
            Kind::Parameter => "parameter",
            Kind::Aux => "auxiliary",
            Kind::Location => return "location".to_owned(),
        };
        format!("{} {noun}", if is_bool { "Boolean" } else { "real" })
    }
}

/// `[low, high]`.
#[derive(Clone, Debug)]
pub struct Range {
    pub low: Expr,
    pub high: Expr,
    pub span: Span,
}

/// One item of the implementation, with its semicolon.
#[derive(Clone, Debug)]
pub struct Item {
    pub section: Section,
    pub span: Span,
    /// Absent exactly in MUST.
    pub target: Option<Name>,
    /// The right side: in DA, the THEN branch.
    pub value: Branch,
    /// Present exactly in DA.
    pub condition: Option<Expr>,
    pub otherwise: Option<Branch>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Ad,
    Da,
    Logic,
    Linear,
    Continuous,
    Automata,
    Output,
    Must,
}

impl Section {
    pub const ALL: [Section; 8] = {
        use Section::*;
        [Ad, Da, Logic, Linear, Continuous, Automata, Output, Must]
    };

    /// Whether an item of this section can define the name.
    pub fn defines(self, declaration: &Declaration) -> bool {
        match self {
            Section::Ad | Section::Logic => declaration.kind == Kind::Aux && declaration.is_bool,
            Section::Da | Section::Linear => declaration.kind == Kind::Aux && !declaration.is_bool,
            Section::Continuous => declaration.kind == Kind::State && !declaration.is_bool,
            Section::Automata => declaration.kind == Kind::State && declaration.is_bool,
            Section::Output => declaration.kind == Kind::Output,
            Section::Must => false,
        }
    }

    pub fn keyword(self) -> &'static str {
        match self {
            Section::Ad => "AD",
            Section::Da => "DA",
            Section::Logic => "LOGIC",
            Section::Linear => "LINEAR",
            Section::Continuous => "CONTINUOUS",
            Section::Automata => "AUTOMATA",
            Section::Output => "OUTPUT",
            Section::Must => "MUST",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub expr: Expr,
    pub hint: Option<Box<Hint>>,
}

/// `[min, max, epsilon]`, or the older `[max, min, epsilon]`.
#[derive(Clone, Debug)]
pub struct Hint {
    pub range: Range,
    pub epsilon: Expr,
}

/// A `CHECK` or a `CONTROL`.
#[derive(Clone, Debug)]
pub struct Check {
    pub is_control: bool,
    pub name: Name,
    pub span: Span,
    pub lines: Vec<Line>,
    /// False where a line could not be read, so that nothing is reported as missing.
    pub complete: bool,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub kind: LineKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum LineKind {
    Set(Name, Expr),
    Vary(Name, Range),
    Init(Expr),
    Inputs(Expr),
    /// `FOREVER` is a name here.
    Horizon(Expr),
    Property(Quantifier, Name, Expr),
    Actl(Name, Expr),
    Target(Expr),
    Paths(Expr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Never,
    Always,
    Eventually,
    Possibly,
}

impl Tree {
    pub fn is_automaton(&self) -> bool {
        self.system.as_ref().is_some_and(|system| system.is_automaton)
    }

    /// The checks, and then the `CONTROL` blocks.
    pub fn blocks(&self) -> impl Iterator<Item = &Check> {
        self.checks.iter().chain(&self.controls)
    }

    /// Every outermost expression of the system and of the blocks.
    pub fn expressions(&self) -> Vec<&Expr> {
        let mut all = Vec::new();
        for declaration in self.system.iter().flat_map(|system| &system.declarations) {
            all.extend(declaration.bounds.iter().flat_map(|range| [&range.low, &range.high]));
            all.extend(&declaration.value);
        }
        for item in self.system.iter().flat_map(|system| &system.items) {
            all.extend(&item.condition);
            for branch in std::iter::once(&item.value).chain(&item.otherwise) {
                all.push(&branch.expr);
                all.extend(branch.hint.iter().flat_map(|h| [&h.range.low, &h.range.high, &h.epsilon]));
            }
        }
        for location in self.system.iter().flat_map(|system| &system.locations) {
            all.extend(location.flows.iter().map(|flow| &flow.value).chain(&location.invariants));
            for Transition { guard, resets, cost, .. } in &location.transitions {
                all.extend(resets.iter().map(|reset| &reset.value).chain(guard).chain(cost));
            }
        }
        for line in self.blocks().flat_map(|check| &check.lines) {
            match &line.kind {
                LineKind::Vary(_, range) => all.extend([&range.low, &range.high]),
                LineKind::Set(_, expr) | LineKind::Property(_, _, expr) => all.push(expr),
                LineKind::Init(expr) | LineKind::Inputs(expr) | LineKind::Horizon(expr) => all.push(expr),
                LineKind::Actl(_, expr) | LineKind::Target(expr) | LineKind::Paths(expr) => all.push(expr),
            }
        }
        all
    }
}
