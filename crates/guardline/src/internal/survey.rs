//! What can be said of an automaton without analysing it.

use guardline_model::automaton::{Location, TermKind, Trigger};
use serde::Serialize;

use crate::{Outline, Program};

/// The names and sizes of an automaton.
#[derive(Clone, Debug, Serialize)]
pub struct Survey {
    /// What it declares.
    #[serde(flatten)]
    pub outline: Outline,
    /// How many `WHEN` transitions it has.
    pub when: usize,
    /// How many `MAY` transitions it has.
    pub may: usize,
    /// The locations with a flow that is not affine.
    pub nonlinear: Vec<String>,
}

/// Present where the program is an automaton.
pub fn survey(program: &Program) -> Option<Survey> {
    let automaton = program.blocks()?.any_automaton().ok()?;
    let transitions = || automaton.locations.iter().flat_map(|location| &location.transitions);
    let count = |trigger| transitions().filter(|transition| transition.trigger == trigger).count();
    let is_nonlinear = |location: &&Location| {
        location.flows.iter().any(|flow| !matches!(flow.rate.kind, TermKind::Affine(_)))
    };
    Some(Survey {
        outline: program.outline().clone(),
        when: count(Trigger::When),
        may: count(Trigger::May),
        nonlinear: automaton.locations.iter().filter(is_nonlinear).map(|found| found.name.clone()).collect(),
    })
}
