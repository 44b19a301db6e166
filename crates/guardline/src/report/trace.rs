//! Runs.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{ByName, Place};

/// A run. It was computed exactly, and each of its reals is then rounded to the nearest double.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trace<V = Value> {
    /// The parameters that are varied, or set by the check or the caller.
    pub parameters: ByName<V>,
    /// From step 0.
    pub steps: Vec<TraceStep<V>>,
    /// Why the run cannot go on from its last step, if that is why it ends.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub block: Option<Block>,
    /// The same run in fractions, where doubles would not replay it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact: Option<Box<Trace<ExactValue>>>,
}

/// One entry of a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TraceStep<V = Value> {
    /// Its number.
    pub step: usize,
    /// Every state.
    pub states: ByName<V>,
    /// The inputs and free auxiliaries. Empty at the last step of a simulation that gives none for it.
    pub inputs: ByName<V>,
    /// The outputs, less those that depend on inputs that are missing or not allowed.
    pub outputs: ByName<V>,
}

impl<V> TraceStep<V> {
    /// The state, input or output of this name.
    pub fn get(&self, name: &str) -> Option<&V> {
        self.states.get(name).or_else(|| self.inputs.get(name)).or_else(|| self.outputs.get(name))
    }

    /// The states, then the inputs, then the outputs.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &V)> {
        self.states.iter().chain(self.inputs.iter()).chain(self.outputs.iter())
    }
}

/// Why a run can take no further step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Block {
    /// The cause, such as "`T` = 481 is outside its bounds [280, 480]".
    pub reason: String,
    /// The declaration or the constraint that is not met.
    pub place: Place,
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} ({})", self.reason, self.place)
    }
}

/// The value of a variable. It displays in full, and with a precision as that many significant digits.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// A Boolean.
    Bool(bool),
    /// A real.
    Real(f64),
}

impl Value {
    /// The value as a number, with Booleans as 0 and 1.
    pub fn as_f64(self) -> f64 {
        match self {
            Value::Bool(value) => f64::from(value),
            Value::Real(value) => value,
        }
    }
}

/// Booleans display as 0 and 1.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut value = self.as_f64();
        if let Some(digits) = f.precision() {
            value = format!("{value:.*e}", digits.saturating_sub(1)).parse().unwrap_or(value);
        }
        match value.abs() {
            0.0 => f.write_str("0"),
            1e-5..1e15 => write!(f, "{value}"),
            _ => write!(f, "{value:e}"),
        }
    }
}

/// The value of a variable, with no rounding.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum ExactValue {
    /// A Boolean.
    Bool(bool),
    /// A real, as `p/q`.
    Real(String),
}

/// Booleans display as 0 and 1.
impl fmt::Display for ExactValue {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            ExactValue::Bool(value) => Value::Bool(*value).fmt(f),
            ExactValue::Real(fraction) => f.pad(fraction),
        }
    }
}
