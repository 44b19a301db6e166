//! An `AUTOMATON` with its parameters given values, and its `CHECK` and `CONTROL` blocks.

use guardline_syntax::Span;

use crate::{Affine, Comparison, Constraint, Logic, Model, Quantifier, Rational, RealId};

/// A continuous-time hybrid system.
#[derive(Clone, Debug, Default)]
pub struct Automaton {
    /// The variables, none of them with a definition. The reals are the states and inputs in order of declaration,
    /// then any varied parameters, and in a check `TIME`, with the role of `STEP`. Every input has bounds.
    /// `BoolId(i)` is a state that is true in location `i`, and there are no other Booleans.
    pub model: Model,
    /// Never empty.
    pub locations: Vec<Location>,
}

#[derive(Clone, Debug)]
pub struct Location {
    pub name: String,
    pub span: Span,
    /// At most one for each state. A state with none is constant.
    pub flows: Vec<Flow>,
    /// All must hold. They read states and varied parameters, and include the states' declared bounds.
    pub invariant: Vec<Comparison>,
    pub transitions: Vec<Transition>,
}

/// `state' = rate;`
#[derive(Clone, Debug)]
pub struct Flow {
    pub state: RealId,
    pub rate: Term,
    pub span: Span,
}

/// An expression over states, inputs and varied parameters. Whatever part is affine is folded into one `Affine`.
#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    Affine(Affine),
    /// Each term with its factor, which is never zero.
    Sum(Vec<(Rational, Term)>),
    /// Two or more factors, none of them constant.
    Product(Vec<Term>),
    /// A divisor has the exponent -1. An exponent that is not constant is written with `Exp` and `Log`.
    Power(Box<Term>, Rational),
    Call(Function, Box<Term>),
    Min(Box<[Term; 2]>),
    Max(Box<[Term; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Abs,
    /// 1 where its argument is at least 0, else 0.
    Step,
}

#[derive(Clone, Debug)]
pub struct Transition {
    pub span: Span,
    pub trigger: Trigger,
    /// All must hold. They read states and varied parameters.
    pub guard: Vec<Comparison>,
    /// An index into [`Automaton::locations`].
    pub target: usize,
    /// New values of states, all from the values before the jump. The other states keep theirs.
    pub resets: Vec<(RealId, Affine)>,
    /// Never negative.
    pub cost: Rational,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    /// Taken at the infimum of the times when the guard is true.
    When,
    /// Can be taken whenever the guard is true.
    May,
}

/// A `CHECK` of an automaton. A state may lack declared bounds, since INIT can supply them.
#[derive(Clone, Debug)]
pub struct TimedCheck {
    pub name: String,
    pub span: Span,
    /// The automaton under this check's `SET` and `VARY`, with `TIME` added and INPUTS folded into the bounds.
    pub automaton: Automaton,
    /// All INIT lines joined, spanning the first. It reads locations, states and varied parameters.
    pub init: Constraint,
    /// A time that is not negative, or `None` for `FOREVER`.
    pub horizon: Option<Rational>,
    pub properties: Vec<TimedProperty>,
}

#[derive(Clone, Debug)]
pub struct TimedProperty {
    pub name: String,
    pub span: Span,
    pub claim: Claim,
}

#[derive(Clone, Debug)]
pub enum Claim {
    /// Judged at every instant.
    Instants(Quantifier, Logic),
    /// Judged on the sequence of location entries.
    Actl(Formula),
}

/// A formula of ACTL, with negation pushed into the atoms.
#[derive(Clone, Debug)]
pub enum Formula {
    /// A condition on an entry. It reads no input.
    Atom(Logic),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Next(Box<Formula>),
    Finally(Box<Formula>),
    Globally(Box<Formula>),
    Until(Box<[Formula; 2]>),
}

/// A `CONTROL` block.
#[derive(Clone, Debug)]
pub struct Control {
    pub name: String,
    pub span: Span,
    /// The automaton under this block's `SET`. It has no varied parameter and no `TIME`.
    pub automaton: Automaton,
    /// Like the target, it reads locations and states.
    pub init: Constraint,
    pub target: Constraint,
    /// The longest stay in one location. It is positive.
    pub horizon: Rational,
    /// How many of the cheapest paths to try. At least 1.
    pub paths: usize,
}

/// The automaton as it stands, and then as each block has it. They differ only in their constants.
pub fn instances<'a>(
    bare: Option<&'a Automaton>,
    checks: &'a [TimedCheck],
    controls: &'a [Control],
) -> impl Iterator<Item = &'a Automaton> {
    let checked = checks.iter().map(|check| &check.automaton);
    bare.into_iter().chain(checked).chain(controls.iter().map(|control| &control.automaton))
}
