//! Runs.

use std::fmt;

use guardline_model::number::{format_f64, parse_f64};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Serialize, Serializer};

use crate::{ByName, Diagnostic, Place, Unknown};

/// The result of a simulation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SimulationReport {
    /// The run, which has one entry more than it has steps.
    pub trace: Trace,
    /// Why the run ends before the last step that was asked for, if it is blocked.
    pub blocked: Option<String>,
    /// Present when a limit ended the run.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unknown: Option<Unknown>,
    /// Warnings and notes about this run.
    #[serde(default)]
    pub diagnostics: Vec<Diagnostic>,
}

/// A run. That of a system is computed exactly, and each of its reals is then rounded to the nearest double.
/// That of an automaton is integrated in doubles.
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
    /// The earlier step whose state the last one has again, if the run goes round for ever.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repeats_from: Option<usize>,
    /// The same run in fractions, where doubles would not replay it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact: Option<Box<Trace<ExactValue>>>,
}

impl<V: fmt::Display> Trace<V> {
    /// A table with a row for each step, which a simulation accepts as its inputs.
    pub fn to_csv(&self) -> String {
        // Names are identifiers and values are numbers, so no cell needs quotes or can be a formula.
        let names = self.names();
        let is_timed = self.steps.first().is_some_and(|first| first.time.is_some());
        let mut text =
            [&[if is_timed { "time,location" } else { "step" }], &names[..]].concat().join(",") + "\n";
        for step in &self.steps {
            let cells = names.iter().map(|name| step.get(name).map(V::to_string).unwrap_or_default());
            let when = match step.time.zip(step.location.as_ref()) {
                Some((time, location)) => format!("{},{location}", format_f64(time)),
                None => step.step.to_string(),
            };
            text += &[when].into_iter().chain(cells).collect::<Vec<_>>().join(",");
            text.push('\n');
        }
        text
    }

    /// The names of the states, then of the inputs, then of the outputs.
    pub fn names(&self) -> Vec<&str> {
        self.steps.iter().take(1).flat_map(TraceStep::iter).map(|(name, _)| name).collect()
    }
}

/// One entry of a run.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[non_exhaustive]
pub struct TraceStep<V = Value> {
    /// Its number. In continuous time it is 0, and is left out of JSON.
    #[serde(default)]
    pub step: usize,
    /// Present in continuous time. A transition gives two entries with the same time.
    pub time: Option<f64>,
    /// Present in continuous time.
    pub location: Option<String>,
    /// Every state.
    pub states: ByName<V>,
    /// The inputs and free auxiliaries. Empty at the last step of a simulation that gives none for it.
    /// In continuous time they hold until the next entry.
    pub inputs: ByName<V>,
    /// The outputs, less those that depend on inputs that are missing or not allowed.
    pub outputs: ByName<V>,
}

impl<V: Serialize> Serialize for TraceStep<V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = super::begin_step(serializer, self.step, (&self.time, &self.location), 3)?;
        fields.serialize_field("states", &self.states)?;
        fields.serialize_field("inputs", &self.inputs)?;
        fields.serialize_field("outputs", &self.outputs)?;
        fields.end()
    }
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
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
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
            value = parse_f64(&format!("{value:.*e}", digits.saturating_sub(1))).unwrap_or(value);
        }
        f.write_str(&format_f64(value))
    }
}

/// The value of a variable, with no rounding.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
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
