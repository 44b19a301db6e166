//! What the exports of a check share: its horizon, and what its conditions read.

use std::collections::BTreeSet;

use guardline_model::{
    Check, Constraint, Horizon, Logic, Model, Property, Quantifier, Role, Stage, Variable,
};
use guardline_syntax::{Diagnostic, Sources};

/// The most variables, over all steps, that a file may have. It then takes some hundreds of megabytes.
const MOST_VARIABLES: usize = 1_000_000;

/// A check that can be written out step by step.
pub struct Unrolling<'a> {
    pub(super) check: &'a Check,
    pub(super) sources: &'a Sources,
    pub(super) horizon: usize,
    /// What a run chooses at each step: inputs, free auxiliaries and the members of loops.
    pub(super) choices: BTreeSet<Variable>,
}

impl<'a> Unrolling<'a> {
    pub fn new(check: &'a Check, sources: &'a Sources) -> Result<Self, Diagnostic> {
        let (model, name) = (&check.model, &check.name);
        let Horizon::Steps(horizon) = check.horizon else {
            let message = format!("`{name}` has HORIZON FOREVER, which cannot be unrolled");
            let hint = "give it a number of steps, as in `HORIZON 30;`, or decide it with `guardline verify`";
            return Err(Diagnostic::error(check.span, message).with_hint(hint));
        };
        let size = (model.reals.len() + model.bools.len()) * check.properties.len().max(1);
        let longest = (MOST_VARIABLES / size.max(1)).saturating_sub(1);
        if horizon > longest {
            let message = format!("`{name}` is too large to unroll to step {horizon}");
            return Err(Diagnostic::error(check.span, message)
                .with_hint(format!("its HORIZON can be at most {longest} in an export")));
        }
        let inputs = model.variables_with(Role::Input).chain(model.variables_with(Role::Free));
        let mut choices = BTreeSet::new();
        choices.extend(inputs.chain(loop_members(model)));
        Ok(Self { check, sources, horizon, choices })
    }

    /// Such a condition is judged only with inputs that are allowed.
    pub(super) fn reads_choices(&self, condition: &Logic) -> bool {
        !cone(&self.check.model, mentions([condition])).is_disjoint(&self.choices)
    }

    /// The MUST items and the INPUTS lines.
    pub(super) fn constraints(&self) -> impl Iterator<Item = &'a Constraint> + use<'a> {
        self.check.model.musts.iter().chain(&self.check.inputs)
    }

    /// The constraints that read a choice, and those on the state alone.
    pub(super) fn split_constraints(&self) -> (Vec<&'a Logic>, Vec<&'a Logic>) {
        self.constraints().map(|item| &item.condition).partition(|logic| self.reads_choices(logic))
    }

    /// The property as it is written.
    pub(super) fn claim(&self, property: &Property) -> String {
        let (check, text) = (&self.check.name, self.sources.quote(property.span, 0));
        format!("Check {check}, steps 0 to {}: {text}", self.horizon)
    }
}

/// The verdict where the run that is looked for exists, and where it does not.
pub(super) fn verdicts(property: &Property) -> [&'static str; 2] {
    if property.quantifier == Quantifier::Possibly { ["holds", "violated"] } else { ["violated", "holds"] }
}

/// What the run that is looked for meets at its last step, or for `EVENTUALLY` at every step.
pub(super) fn sought(property: &Property) -> Logic {
    match property.quantifier {
        Quantifier::Never | Quantifier::Possibly => property.condition.clone(),
        _ => !property.condition.clone(),
    }
}

pub(super) fn mentions<'a>(conditions: impl IntoIterator<Item = &'a Logic>) -> Vec<Variable> {
    let mut variables = Vec::new();
    conditions.into_iter().for_each(|logic| logic.for_each_variable(&mut |found| variables.push(found)));
    variables
}

/// `roots` and all that their values are computed from within one step.
pub(super) fn cone(model: &Model, mut roots: Vec<Variable>) -> BTreeSet<Variable> {
    let mut seen = BTreeSet::new();
    while let Some(next) = roots.pop() {
        if model.role_of(next) == Role::State {
            seen.insert(next);
        } else if seen.insert(next) {
            model.for_each_operand(next, &mut |operand| roots.push(operand));
        }
    }
    seen
}

pub(super) fn loop_members(model: &Model) -> Vec<Variable> {
    let members = |stage: &Stage| if let Stage::Loop(members) = stage { members.clone() } else { Vec::new() };
    model.order.iter().flat_map(members).collect()
}
