//! A `SYSTEM` with its parameters given values.

use std::ops::Index;

use guardline_syntax::Span;

use crate::{Affine, Comparison, Logic, Rational};

/// A discrete-time hybrid system. Variables of each type stand in order of declaration, hidden ones last.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub name: String,
    pub span: Span,
    pub parameters: Vec<Parameter>,
    pub reals: Vec<RealVar>,
    pub bools: Vec<BoolVar>,
    /// Every defined auxiliary and output, each stage after those that it reads.
    pub order: Vec<Stage>,
    pub musts: Vec<Constraint>,
}

impl Model {
    pub fn real_ids(&self) -> impl Iterator<Item = RealId> + use<> {
        (0..self.reals.len()).map(RealId)
    }

    pub fn bool_ids(&self) -> impl Iterator<Item = BoolId> + use<> {
        (0..self.bools.len()).map(BoolId)
    }

    pub fn reals_with(&self, role: Role) -> impl Iterator<Item = RealId> + '_ {
        self.real_ids().filter(move |id| self[*id].role == role)
    }

    pub fn bools_with(&self, role: Role) -> impl Iterator<Item = BoolId> + '_ {
        self.bool_ids().filter(move |id| self[*id].role == role)
    }

    /// The variables with one role, real ones first, as HYSDEL orders its vectors.
    pub fn variables_with(&self, role: Role) -> impl Iterator<Item = Variable> + '_ {
        self.reals_with(role).map(Variable::Real).chain(self.bools_with(role).map(Variable::Bool))
    }

    pub fn name_of(&self, variable: Variable) -> &str {
        match variable {
            Variable::Real(id) => &self[id].name,
            Variable::Bool(id) => &self[id].name,
        }
    }

    pub fn role_of(&self, variable: Variable) -> Role {
        match variable {
            Variable::Real(id) => self[id].role,
            Variable::Bool(id) => self[id].role,
        }
    }

    /// Calls `visit` for each variable that the definition of `variable`, or a state's update, mentions.
    pub fn for_each_operand(&self, variable: Variable, visit: &mut impl FnMut(Variable)) {
        match variable {
            Variable::Real(id) => match &self[id].definition {
                None => {}
                Some(RealDefinition::Linear(value)) => value.variables().map(Variable::Real).for_each(visit),
                Some(RealDefinition::Switch { condition, then, otherwise, .. }) => {
                    condition.for_each_variable(visit);
                    then.variables().chain(otherwise.variables()).map(Variable::Real).for_each(visit);
                }
            },
            Variable::Bool(id) => match &self[id].definition {
                None => {}
                Some(BoolDefinition::Threshold { comparison, .. }) => {
                    comparison.expression.variables().map(Variable::Real).for_each(visit);
                }
                Some(BoolDefinition::Logic(logic)) => logic.for_each_variable(visit),
            },
        }
    }
}

/// An index into [`Model::reals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RealId(pub usize);

/// An index into [`Model::bools`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BoolId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Variable {
    Real(RealId),
    Bool(BoolId),
}

impl Index<RealId> for Model {
    type Output = RealVar;

    fn index(&self, id: RealId) -> &RealVar {
        &self.reals[id.0]
    }
}

impl Index<BoolId> for Model {
    type Output = BoolVar;

    fn index(&self, id: BoolId) -> &BoolVar {
        &self.bools[id.0]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// Its definition is its next value. One that the source does not update is defined as 0 or false.
    State,
    Input,
    /// An auxiliary with no definition: a run chooses it, like an input.
    Free,
    Auxiliary,
    /// One that the source does not define is defined as 0 or false.
    Output,
    /// A hidden real for `(REAL condition)`, defined as a switch between 1 and 0.
    Cast,
    /// A parameter under `VARY`: a real that is constant along a run, within its bounds.
    Varied,
    /// `STEP`. The model of a check has exactly one; a bare system has none.
    Step,
}

#[derive(Clone, Debug)]
pub struct RealVar {
    pub name: String,
    pub role: Role,
    /// Where it is declared.
    pub span: Span,
    /// As declared. On a defined auxiliary they are only a hint.
    pub bounds: Option<Bounds>,
    /// Present exactly for states, auxiliaries, outputs and casts.
    pub definition: Option<RealDefinition>,
    /// The item that defines it, where the source has one.
    pub item: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct BoolVar {
    pub name: String,
    pub role: Role,
    /// Where it is declared.
    pub span: Span,
    /// Present exactly for states, auxiliaries and outputs.
    pub definition: Option<BoolDefinition>,
    /// The item that defines it, where the source has one.
    pub item: Option<Span>,
}

#[derive(Clone, Debug)]
pub enum RealDefinition {
    /// A LINEAR, CONTINUOUS or OUTPUT item.
    Linear(Affine),
    /// A DA item, with the hints written after its two branches.
    Switch { condition: Logic, then: Affine, otherwise: Affine, hints: Box<[Option<Hint>; 2]> },
}

#[derive(Clone, Debug)]
pub enum BoolDefinition {
    /// An AD item. `epsilon`, the hint's or `MLD_epsilon`, belongs to the MLD form only.
    Threshold { comparison: Comparison, epsilon: Rational, hint: Option<Box<Hint>> },
    /// A LOGIC, AUTOMATA or OUTPUT item.
    Logic(Logic),
}

/// Hand-written bounds on an item's expression. They never change the meaning.
#[derive(Clone, Debug)]
pub struct Hint {
    pub bounds: Bounds,
    pub span: Span,
}

/// A closed range, with `low <= high`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub low: Rational,
    pub high: Rational,
}

impl Bounds {
    pub fn contains(&self, value: &Rational) -> bool {
        self.low <= *value && *value <= self.high
    }
}

/// One step of the evaluation order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stage {
    Single(Variable),
    /// Definitions that read each other. A run may take any of their solutions.
    Loop(Vec<Variable>),
}

/// A MUST item or an INPUTS line.
#[derive(Clone, Debug)]
pub struct Constraint {
    pub condition: Logic,
    pub span: Span,
}

/// A parameter with the value in force. A Boolean one is 0 or 1. Varied ones are variables instead.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: String,
    pub span: Span,
    pub value: Rational,
    pub is_bool: bool,
    /// Whether the value comes from `SET` or from the caller, rather than from the declaration.
    pub overridden: bool,
}
