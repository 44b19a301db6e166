//! What each name stands for. This is the same in every instance of the system.

use guardline_syntax::tree::{Declaration, Expr, Kind, System};
use guardline_syntax::{Diagnostic, Sources, Span, Tree, did_you_mean};
use rustc_hash::FxHashMap;

use crate::{BoolId, RealId, Variable};

pub(super) const EPSILON: &str = "MLD_epsilon";

pub(super) struct Scope<'a> {
    pub sources: &'a Sources,
    pub tree: &'a Tree,
    pub system: &'a System,
    pub reals: Vec<&'a Declaration>,
    pub bools: Vec<&'a Declaration>,
    /// The declared ones, then `pi` and `MLD_epsilon` unless those names are taken.
    pub parameters: Vec<Slot<'a>>,
    meanings: FxHashMap<&'a str, Meaning>,
}

/// A parameter, before it has a value.
pub(super) struct Slot<'a> {
    pub name: &'a str,
    pub is_bool: bool,
    /// Absent for a predefined one.
    pub declared: Option<Span>,
    pub value: Option<&'a Expr>,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Variable(Variable),
    Parameter(usize),
}

pub(super) fn is_predefined(name: &str) -> bool {
    name == "pi" || name == EPSILON
}

impl<'a> Scope<'a> {
    pub fn new(
        sources: &'a Sources,
        tree: &'a Tree,
        system: &'a System,
        errors: &mut Vec<Diagnostic>,
    ) -> Self {
        let (reals, bools, parameters, meanings) = Default::default();
        let mut scope = Self { sources, tree, system, reals, bools, parameters, meanings };
        for declaration in &system.declarations {
            let name = &declaration.name;
            match scope.meaning(&name.text) {
                None => scope.declare(declaration),
                Some(first) => {
                    let place = scope.declared_at(first).map(|span| scope.place(span, name.span));
                    let hint =
                        format!("it is already {}, {}", scope.describe(first), place.unwrap_or_default());
                    errors.push(
                        Diagnostic::error(name.span, format!("`{}` is declared twice", name.text))
                            .with_hint(hint),
                    );
                }
            }
        }
        for name in ["pi", EPSILON] {
            if scope.meaning(name).is_none() && !(system.is_automaton && name == EPSILON) {
                scope.add_parameter(Slot { name, is_bool: false, declared: None, value: None });
            }
        }
        scope
    }

    fn declare(&mut self, declaration: &'a Declaration) {
        let Declaration { name, is_bool, value, .. } = declaration;
        if declaration.kind == Kind::Parameter {
            let (declared, value) = (Some(name.span), value.as_ref());
            return self.add_parameter(Slot { name: &name.text, is_bool: *is_bool, declared, value });
        }
        let variable = if *is_bool {
            self.bools.push(declaration);
            Variable::Bool(BoolId(self.bools.len() - 1))
        } else {
            self.reals.push(declaration);
            Variable::Real(RealId(self.reals.len() - 1))
        };
        self.meanings.insert(&name.text, Meaning::Variable(variable));
    }

    fn add_parameter(&mut self, slot: Slot<'a>) {
        self.meanings.insert(slot.name, Meaning::Parameter(self.parameters.len()));
        self.parameters.push(slot);
    }

    pub fn meaning(&self, name: &str) -> Option<Meaning> {
        self.meanings.get(name).copied()
    }

    pub fn declaration(&self, variable: Variable) -> &'a Declaration {
        match variable {
            Variable::Real(id) => self.reals[id.0],
            Variable::Bool(id) => self.bools[id.0],
        }
    }

    fn declared_at(&self, meaning: Meaning) -> Option<Span> {
        match meaning {
            Meaning::Variable(variable) => Some(self.declaration(variable).name.span),
            Meaning::Parameter(index) => self.parameters[index].declared,
        }
    }

    /// What the conditions of a check call the time.
    pub fn clock(&self) -> &'static str {
        if self.system.is_automaton { "TIME" } else { "STEP" }
    }

    pub fn parameter_names(&self) -> impl Iterator<Item = &'a str> {
        self.parameters.iter().map(|slot| slot.name)
    }

    /// As in "`x` is a real state".
    pub fn describe(&self, meaning: Meaning) -> String {
        let (kind, is_bool) = match meaning {
            Meaning::Variable(variable) => {
                (self.declaration(variable).kind, self.declaration(variable).is_bool)
            }
            Meaning::Parameter(index) => (Kind::Parameter, self.parameters[index].is_bool),
        };
        format!("a {}", kind.describe(is_bool))
    }

    /// As in "on line 3", for a reader who is looking at `from`.
    pub fn place(&self, span: Span, from: Span) -> String {
        let line = self.sources.locate(span).line;
        if span.file == from.file {
            format!("on line {line}")
        } else {
            format!("on line {line} of {}", self.sources.name(span.file))
        }
    }

    pub fn undeclared(&self, name: &str, span: Span, in_check: bool) -> Diagnostic {
        let declared = self.system.declarations.iter().map(|declaration| declaration.name.text.as_str());
        let predefined = ["pi", EPSILON].into_iter().filter(|name| self.meaning(name).is_some());
        let known =
            declared.chain(["TRUE", "FALSE"]).chain(predefined).chain(in_check.then_some(self.clock()));
        let is_automaton = self.system.is_automaton;
        let sections =
            if is_automaton { "STATE, INPUT or PARAMETER" } else { "STATE, INPUT, OUTPUT, PARAMETER or AUX" };
        let hint = match name {
            "STEP" | "t" if is_automaton && in_check => "an AUTOMATON runs in continuous time: write `TIME`".into(),
            "STEP" | "TIME" | "t" if is_automaton => {
                "`TIME` exists only in the conditions of a check; elsewhere, a clock is a state with `t' = 1;`".into()
            }
            "TIME" if in_check => "a SYSTEM moves in steps: write `STEP`".into(),
            "STEP" => {
                "`STEP` exists only in the conditions of a check; a model counts steps with a state".into()
            }
            "e" if did_you_mean(name, known.clone()).is_none() => "write `exp(a)` for a power of e".into(),
            "Inf" | "inf" => "there is no infinite number; leave the bounds out".into(),
            _ => did_you_mean(name, known)
                .unwrap_or_else(|| format!("declare it in {sections}")),
        };
        Diagnostic::error(span, format!("`{name}` is not declared")).with_hint(hint)
    }
}
