//! What a source declares.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Place, Value};

/// The names in a source. Variables stand in HYSDEL's order, real ones first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outline {
    /// The system's name.
    pub system: String,
    /// The parameters, with their values outside the checks. Empty if a symbolic one has none there.
    pub parameters: Vec<Parameter>,
    /// The states.
    pub states: Vec<Declaration>,
    /// The inputs, then the auxiliaries that have no definition.
    pub inputs: Vec<Declaration>,
    /// The outputs.
    pub outputs: Vec<Declaration>,
    /// The `CHECK` blocks.
    pub checks: Vec<CheckOutline>,
    /// The names of the locations of an `AUTOMATON`, which has at least one. A `SYSTEM` has none.
    #[serde(default)]
    pub locations: Vec<String>,
    /// The names of the `CONTROL` blocks.
    #[serde(default)]
    pub controls: Vec<String>,
}

/// A parameter.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name.
    pub name: String,
    /// The value in force.
    pub value: Value,
}

/// A variable.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Declaration {
    /// Its name.
    pub name: String,
    /// Its type.
    pub r#type: Type,
    /// Its least and its greatest value, where they are known. A Boolean has 0 and 1.
    pub bounds: Option<[f64; 2]>,
}

/// The type of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Type {
    /// `REAL`
    Real,
    /// `BOOL`
    Bool,
}

/// A `CHECK` block.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CheckOutline {
    /// Its name.
    pub name: String,
    /// Where it stands.
    pub place: Place,
    /// The last step that is judged. Absent for `HORIZON FOREVER`, and in continuous time.
    pub horizon: Option<usize>,
    /// The `HORIZON` in continuous time. Absent for `HORIZON FOREVER`, and in discrete time.
    #[serde(default)]
    pub duration: Option<f64>,
    /// Its properties.
    pub properties: Vec<Property>,
}

/// A claim about the runs of a check.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Property {
    /// Its name.
    pub name: String,
    /// What it claims of its condition.
    pub kind: PropertyKind,
    /// The condition as the source writes it, on one line.
    pub condition: String,
    /// Where it stands.
    pub place: Place,
}

/// What a property claims of its condition. It displays as its keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum PropertyKind {
    /// It is false at every step of every run.
    Never,
    /// It is true at every step of every run.
    Always,
    /// It is true at some step of every run.
    Eventually,
    /// It is true at some step of some run.
    Possibly,
    /// It is a formula of ACTL, and true of the locations that every run enters.
    Actl,
}

impl fmt::Display for PropertyKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            PropertyKind::Never => "NEVER",
            PropertyKind::Always => "ALWAYS",
            PropertyKind::Eventually => "EVENTUALLY",
            PropertyKind::Possibly => "POSSIBLY",
            PropertyKind::Actl => "ACTL",
        })
    }
}
