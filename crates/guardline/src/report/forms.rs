//! A system as matrices. Each matrix is a list of rows, and Booleans count as 0 or 1.

use serde::{Deserialize, Serialize};

use crate::{Declaration, Diagnostic, Place};

type Matrix = Vec<Vec<f64>>;

/// The mixed logical dynamical form:
///
/// ```text
/// x+ = A x + B1 u + B2 d + B3 z + B5
/// y  = C x + D1 u + D2 d + D3 z + D5
/// E2 d + E3 z <= E1 u + E4 x + E5
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
#[non_exhaustive]
#[expect(missing_docs, reason = "the equations define the matrices")]
pub struct MldReport {
    /// `x`
    #[serde(rename = "states")]
    pub states: Vec<Declaration>,
    /// `u`
    #[serde(rename = "inputs")]
    pub inputs: Vec<Declaration>,
    /// `y`
    #[serde(rename = "outputs")]
    pub outputs: Vec<Declaration>,
    /// The Boolean auxiliaries.
    #[serde(rename = "d")]
    pub d: Vec<Declaration>,
    /// The real auxiliaries.
    #[serde(rename = "z")]
    pub z: Vec<Declaration>,
    pub a: Matrix,
    pub b1: Matrix,
    pub b2: Matrix,
    pub b3: Matrix,
    pub b5: Vec<f64>,
    pub c: Matrix,
    pub d1: Matrix,
    pub d2: Matrix,
    pub d3: Matrix,
    pub d5: Vec<f64>,
    pub e1: Matrix,
    pub e2: Matrix,
    pub e3: Matrix,
    pub e4: Matrix,
    pub e5: Vec<f64>,
    /// Where each inequality comes from.
    #[serde(rename = "origins", default)]
    pub origins: Vec<RowOrigin>,
    /// What had to be assumed to build it.
    #[serde(rename = "diagnostics", default)]
    pub diagnostics: Vec<Diagnostic>,
}

/// The item behind one inequality of the MLD form.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RowOrigin {
    /// Where the item stands.
    pub place: Place,
    /// What the inequality does for it, as a short phrase.
    pub description: String,
}

/// The piecewise affine form. No point is in two regions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PwaReport {
    /// `x`
    pub states: Vec<Declaration>,
    /// `u`
    pub inputs: Vec<Declaration>,
    /// `y`
    pub outputs: Vec<Declaration>,
    /// The regions that are not empty.
    pub regions: Vec<PwaRegion>,
}

/// Where `Hx x + Hu u <= K`, the next state is `A x + B u + f` and the output is `C x + D u + g`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "PascalCase")]
#[non_exhaustive]
#[expect(missing_docs, reason = "the equations define the matrices")]
pub struct PwaRegion {
    pub hx: Matrix,
    pub hu: Matrix,
    pub k: Vec<f64>,
    /// For each row, whether it has `<` in place of `<=`.
    #[serde(rename = "strict")]
    pub strict: Vec<bool>,
    pub a: Matrix,
    pub b: Matrix,
    #[serde(rename = "f")]
    pub f: Vec<f64>,
    pub c: Matrix,
    pub d: Matrix,
    #[serde(rename = "g")]
    pub g: Vec<f64>,
}
