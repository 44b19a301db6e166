//! What a variable depends on within one step.

use std::collections::BTreeSet;

use guardline_model::{Affine, Logic, Model, Role, Stage, Variable};

/// Some variables, and all that their present values are computed from.
#[derive(Clone)]
pub(crate) struct Cone(BTreeSet<Variable>);

impl Cone {
    pub fn new(model: &Model, roots: impl IntoIterator<Item = Variable>) -> Self {
        let (mut found, mut open) = (BTreeSet::new(), Vec::from_iter(roots));
        while let Some(variable) = open.pop() {
            // A state's definition is its next value.
            if found.insert(variable) && model.role_of(variable) != Role::State {
                model.for_each_operand(variable, &mut |operand| open.push(operand));
            }
        }
        Self(found)
    }

    pub fn of_affine(model: &Model, expression: &Affine) -> Self {
        Self::new(model, expression.variables().map(Variable::Real))
    }

    pub fn of_logic(model: &Model, logic: &Logic) -> Self {
        Self::new(model, mentioned(logic))
    }

    pub fn contains(&self, variable: Variable) -> bool {
        self.0.contains(&variable)
    }

    pub fn meets(&self, other: &Self) -> bool {
        !self.0.is_disjoint(&other.0)
    }

    pub fn joined(mut self, other: &Self) -> Self {
        self.0.extend(&other.0);
        self
    }

    pub fn iter(&self) -> impl Iterator<Item = Variable> + '_ {
        self.0.iter().copied()
    }

    /// The states, inputs and free auxiliaries.
    pub fn sources<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = Variable> + 'a {
        self.iter().filter(|variable| is_source(model, *variable))
    }

    /// The sources and the members of loops: all that it takes to name a step.
    pub fn choices<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = Variable> + 'a {
        let looped = loops(model).flatten().copied().filter(|member| model.role_of(*member) != Role::Cast);
        self.sources(model).chain(looped.filter(|member| self.contains(*member)))
    }

    /// The model with only the definitions in the cone, and the MUST items that need no others. It allows
    /// every step that the model does.
    pub fn slice(&self, model: &Model) -> Model {
        let is_known = |variable| {
            self.contains(variable) || matches!(variable, Variable::Real(_)) && is_source(model, variable)
        };
        restricted(model, is_known)
    }
}

/// The model less each definition and MUST item that mentions a variable which is not `kept`.
pub(crate) fn restricted(model: &Model, kept: impl Fn(Variable) -> bool) -> Model {
    let mut part = model.clone();
    part.order.retain(|stage| kept(members(stage)[0]));
    part.musts.retain(|must| mentioned(&must.condition).into_iter().all(&kept));
    part
}

/// The variables that the states and inputs may leave open: free auxiliaries, loops, and what reads them.
pub(crate) fn implicit(model: &Model) -> BTreeSet<Variable> {
    let mut open = BTreeSet::new();
    open.extend(model.variables_with(Role::Free));
    for stage in &model.order {
        let mut is_open = matches!(stage, Stage::Loop(_));
        model.for_each_operand(members(stage)[0], &mut |operand| is_open |= open.contains(&operand));
        open.extend(members(stage).iter().filter(|_| is_open));
    }
    open
}

/// The members of each loop.
pub(crate) fn loops(model: &Model) -> impl Iterator<Item = &[Variable]> {
    model.order.iter().filter(|stage| matches!(stage, Stage::Loop(_))).map(members)
}

pub(crate) fn members(stage: &Stage) -> &[Variable] {
    match stage {
        Stage::Single(variable) => std::slice::from_ref(variable),
        Stage::Loop(members) => members,
    }
}

pub(crate) fn mentioned(logic: &Logic) -> Vec<Variable> {
    let mut variables = Vec::new();
    logic.for_each_variable(&mut |variable| variables.push(variable));
    variables
}

fn is_source(model: &Model, variable: Variable) -> bool {
    matches!(model.role_of(variable), Role::State | Role::Input | Role::Free)
}
