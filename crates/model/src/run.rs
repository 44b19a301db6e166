//! The simulator: the one definition of what a run is.

use guardline_syntax::Span;

use crate::{Constraint, Model, Rational, RealId, Role, Valuation, Variable};

/// A run of a model, in exact arithmetic. Only the simulator can build one.
#[derive(Clone, Debug)]
pub struct Run {
    steps: Vec<RunStep>,
}

/// One entry of a run: a state, the inputs offered to it, and all that follows from them.
#[derive(Clone, Debug)]
pub struct RunStep {
    pub values: Valuation,
    /// Why the inputs are not allowed here. Whatever depends on them then has no meaning.
    pub refusal: Option<Block>,
    /// A state that is outside its declared bounds.
    pub escaped: Option<RealId>,
}

impl RunStep {
    /// Why no step follows from this state with these inputs.
    pub fn block(&self) -> Option<Block> {
        self.escaped.map(Block::Bounds).or(self.refusal)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Block {
    /// A state, an input or a free auxiliary is outside its declared bounds.
    Bounds(RealId),
    /// The MUST item at this place fails.
    Must(Span),
    /// The INPUTS line at this place fails.
    Inputs(Span),
    /// The values given to the loop that this variable is in do not solve it.
    Loop(Variable),
}

impl Run {
    /// Simulates steps 0 to `last` from the states and varied parameters in `start`, or until blocked.
    ///
    /// At each step `choose` gets the step's number and its values, with the state filled in, and sets the
    /// inputs, the free auxiliaries and the members of loops. It returns false to end the run before that step.
    pub fn simulate(
        model: &Model,
        inputs: &[Constraint],
        start: &Valuation,
        last: usize,
        mut choose: impl FnMut(usize, &mut Valuation) -> bool,
    ) -> Run {
        let mut steps: Vec<RunStep> = Vec::new();
        for number in 0..=last {
            let mut values =
                steps.last().map_or_else(|| start.clone(), |step| successor(model, &step.values));
            for id in model.reals_with(Role::Step) {
                values[id] = Rational::from(number);
            }
            if !choose(number, &mut values) {
                break;
            }
            let step = RunStep::judge(model, inputs, values);
            let blocked = step.block().is_some();
            steps.push(step);
            if blocked {
                break;
            }
        }
        Run { steps }
    }

    pub fn steps(&self) -> &[RunStep] {
        &self.steps
    }
}

impl RunStep {
    /// Evaluates one step from the states, inputs, free auxiliaries and loop members in `values`.
    pub fn judge(model: &Model, inputs: &[Constraint], mut values: Valuation) -> RunStep {
        let unsolved = values.complete(model);
        let outside = |role| {
            model
                .reals_with(role)
                .find(|id| model[*id].bounds.as_ref().is_some_and(|b| !b.contains(&values[*id])))
        };
        let failed =
            |all: &[Constraint]| all.iter().find(|c| !values.satisfies(&c.condition)).map(|c| c.span);
        let refusal = (outside(Role::Input).or_else(|| outside(Role::Free)).map(Block::Bounds))
            .or(unsolved.map(Block::Loop))
            .or_else(|| failed(&model.musts).map(Block::Must))
            .or_else(|| failed(inputs).map(Block::Inputs));
        let escaped = outside(Role::State);
        RunStep { values, refusal, escaped }
    }
}

/// The values with each state replaced by its update.
pub fn successor(model: &Model, values: &Valuation) -> Valuation {
    let mut next = values.clone();
    for id in model.reals_with(Role::State) {
        next[id] = values.defined_real(model, id);
    }
    for id in model.bools_with(Role::State) {
        next[id] = values.defined_bool(model, id);
    }
    next
}
