//! What a verification finds.

use std::fmt;

use guardline_sets::EliminationError;
use guardline_solve::Stop;

use crate::{Proof, Witness};

#[derive(Clone, Debug)]
pub struct Verification {
    /// One for each property of the check, in order.
    pub verdicts: Vec<Verdict>,
    /// For each property, the invariant or the induction that proves its verdict, where one does.
    pub proofs: Vec<Option<Proof>>,
    pub blocked: Blocking,
}

/// A verdict with no witness is proved for every run. `POSSIBLY` has its witness when it holds, and the
/// other properties have theirs when they are violated.
#[derive(Clone, Debug)]
pub enum Verdict {
    Holds(Option<Witness>),
    Violated(Option<Witness>),
    Unknown(Unknown),
}

/// Whether some run can take no step before the horizon.
#[derive(Clone, Debug)]
pub enum Blocking {
    None,
    Run(Witness),
    Unknown(Unknown),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unknown {
    pub limit: Limit,
    /// No run shows what was looked for at any step up to this one.
    pub proved_to: Option<usize>,
}

/// What ended a search before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Timeout,
    Cancelled,
    /// The work allowed by [`crate::Options::effort`] is spent.
    Effort,
    /// The sets no longer fit in [`crate::Options::memory`].
    Sets,
    /// One step has too many cases.
    Regions,
    /// A loop has infinitely many solutions, and the choice matters.
    Underdetermined,
    /// The sets grew past the range of floating point.
    Overflow,
    /// The sets reach the target, but the simulator did not confirm a run to it.
    Unconfirmed,
    /// Only simulation was allowed, and it found no run.
    Sampled,
}

impl Limit {
    /// What to try next.
    pub fn advice(&self) -> &'static str {
        match self {
            Limit::Timeout | Limit::Effort => "allow more time, or try a shorter HORIZON or a smaller INIT",
            Limit::Cancelled => "run the check again",
            Limit::Sets => "try a shorter HORIZON, a smaller INIT or narrower input bounds",
            Limit::Regions => "fix more Boolean states in INIT, or check a part of the model on its own",
            Limit::Underdetermined => "change the definitions in the loop so that they have one solution",
            Limit::Overflow => "give every real state bounds, or try a shorter HORIZON",
            Limit::Unconfirmed => "give every input and free auxiliary bounds of its own",
            Limit::Sampled => "use another method, since simulation proves nothing",
        }
    }

    /// Whether it ends all work, rather than one method.
    pub(crate) fn is_final(self) -> bool {
        matches!(self, Limit::Timeout | Limit::Cancelled)
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Limit::Timeout => "the time limit was reached",
            Limit::Cancelled => "the check was stopped",
            Limit::Effort => "the work limit was reached",
            Limit::Sets => "the reach sets split into more pieces than fit in memory",
            Limit::Regions => "one step of the model has too many cases",
            Limit::Underdetermined => "an algebraic loop has infinitely many solutions",
            Limit::Overflow => "the reach sets grow past the range of floating point",
            Limit::Unconfirmed => "a run was found that the simulator does not confirm",
            Limit::Sampled => "no sampled run decides it",
        })
    }
}

impl From<Limit> for Unknown {
    fn from(limit: Limit) -> Self {
        Self { limit, proved_to: None }
    }
}

impl From<Stop> for Limit {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Timeout => Limit::Timeout,
            Stop::Cancelled => Limit::Cancelled,
        }
    }
}

impl From<EliminationError> for Limit {
    fn from(error: EliminationError) -> Self {
        match error {
            EliminationError::TooManyRows => Limit::Regions,
            EliminationError::Stopped(stop) => stop.into(),
        }
    }
}
