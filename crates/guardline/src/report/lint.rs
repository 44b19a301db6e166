//! What can be said of a system without a check.

use serde::{Deserialize, Serialize};

use crate::{ByName, Diagnostic, Unknown, Value, Verdict};

/// The sanity warnings that take a solver.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LintReport {
    /// Warnings and notes in the order of the source, and then a note on each kind of question left open.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether every question was answered.
    pub finished: bool,
}

/// Whether each state and input within the declared bounds has at most one next state and output.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WellPosedness {
    /// The answer.
    pub verdict: Verdict,
    /// Where it is violated, two steps from the same states and inputs. Otherwise there are none.
    pub outcomes: Vec<Outcome>,
    /// Present exactly when the verdict is unknown.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unknown: Option<Unknown>,
    /// The answer in words, unless it holds.
    pub diagnostic: Option<Diagnostic>,
}

/// One step of a system.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The states before the step.
    pub states: ByName<Value>,
    /// The inputs.
    pub inputs: ByName<Value>,
    /// The auxiliaries, free and defined.
    pub auxiliaries: ByName<Value>,
    /// The outputs.
    pub outputs: ByName<Value>,
    /// The states after the step.
    pub next: ByName<Value>,
}
