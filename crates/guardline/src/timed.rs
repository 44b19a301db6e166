//! Automata in continuous time: from what the engine finds to the reports.

pub mod findings;
pub mod graph;
pub mod pipes;
mod sentence;
pub mod simulation;
pub mod trace;

use guardline_flow as engine;
use guardline_model::automaton::{Automaton, Control, TimedCheck, instances};

use crate::text::Text;
use crate::{BadInput, Unknown};

/// What a source with an `AUTOMATON` compiles to.
pub struct Blocks {
    /// The error is for symbolic parameters that only the blocks give values to.
    pub automaton: Result<Automaton, BadInput>,
    pub checks: Vec<TimedCheck>,
    pub controls: Vec<Control>,
}

impl Blocks {
    /// The automaton as it stands, or else as the first block has it.
    pub fn any_automaton(&self) -> Result<&Automaton, BadInput> {
        let of_block = instances(None, &self.checks, &self.controls).next();
        self.automaton.as_ref().or_else(|unset| of_block.ok_or_else(|| unset.clone()))
    }
}

pub fn unknown_report(text: &Text, unknown: &engine::Unknown) -> Unknown {
    let place = unknown.span.map(|span| format!(" ({})", text.place(span)));
    Unknown::new(unknown.reason.clone() + &place.unwrap_or_default(), None, unknown.advice)
}
