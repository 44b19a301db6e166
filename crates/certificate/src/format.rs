//! What a proof holds. Numbers are exact, as decimals or `p/q`.

use guardline_model::Rational;
use guardline_model::number::parse_number;
use serde::{Deserialize, Serialize};

use crate::Flaw;
use crate::named::Named;

/// Moves answer the checker's questions in the order in which it asks them, so that order is part of the format.
pub const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Proof {
    pub check: String,
    pub property: String,
    pub fingerprint: String,
    pub evidence: Evidence,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Evidence {
    /// For `POSSIBLY`: the [`carried`](crate::carried) values at step 0, and the [`choices`](crate::choices) at
    /// each step. Booleans are 0 or 1.
    Run { start: Vec<String>, choices: Vec<Vec<String>> },
    /// The moves from INIT, and then those from each set.
    Cases { frame: Frame, moves: Vec<Vec<Move>> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Frame {
    /// The states that are followed. The others may take any value at each step.
    pub states: Vec<String>,
    /// The MUST items and then the INPUTS lines that runs are known to meet, by position.
    pub constraints: Vec<usize>,
    /// The steps from a set that are taken not to be bad, since they were judged on the way in.
    pub depth: usize,
    pub sets: Vec<Set>,
}

/// The states in a box. What it does not name is free.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Set {
    pub steps: Range,
    pub bools: Named<bool>,
    pub reals: Named<Range>,
}

/// Closed ends, where there are any.
pub type Range = [Option<String>; 2];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Move {
    /// Follow both answers to the open comparison.
    Split,
    /// The open comparison has this answer, since the other, as one more fact, gives a contradiction.
    Known(bool, Weights),
    /// The facts give a contradiction.
    Empty(Weights),
    /// Take a step.
    Step,
    /// The states that are in this set are left to it.
    Enter(usize),
    /// Where these values of the choices are allowed, the run is not blocked.
    Choose(Vec<Combination>),
}

/// Facts by position, each with a positive factor.
pub type Weights = Vec<(usize, String)>;

/// A constant, and unknowns by position, each with a factor.
pub type Combination = (String, Vec<(usize, String)>);

pub(crate) fn number(text: &str) -> Result<Rational, Flaw> {
    parse_number(text).map_err(|_| Flaw::Malformed)
}
