//! The mixed logical dynamical form, by Table 1 of Bemporad, Torrisi and Morari (2001).

mod big_m;
mod circuit;
mod feasibility;
mod loops;
mod origin;
mod program;
mod translate;

use guardline_model::{Comparison, Model, RealId};
use guardline_solve::Budget;
use guardline_syntax::Diagnostic;
use nalgebra::{DMatrix, DVector};

use crate::equations::{negate, require_bare};
use crate::signal::{interface, interface_slots};
use crate::{Equations, FormError, Signal};
pub(crate) use feasibility::{Feasibility, Proposal};
pub use origin::{Origin, Purpose, Section};

/// ```text
/// x+ = A x + B1 u + B2 d + B3 z + B5
/// y  = C x + D1 u + D2 d + D3 z + D5
/// E2 d + E3 z <= E1 u + E4 x + E5
/// ```
///
/// For x and u within their declared bounds, which make no rows, the solutions are the model's steps, less
/// those in which a threshold's expression falls in its epsilon gap.
#[derive(Clone, Debug)]
pub struct Mld {
    pub states: Vec<Signal>,
    pub inputs: Vec<Signal>,
    pub outputs: Vec<Signal>,
    pub d: Vec<Signal>,
    pub z: Vec<Signal>,
    pub a: DMatrix<f64>,
    pub b1: DMatrix<f64>,
    pub b2: DMatrix<f64>,
    pub b3: DMatrix<f64>,
    pub b5: DVector<f64>,
    pub c: DMatrix<f64>,
    pub d1: DMatrix<f64>,
    pub d2: DMatrix<f64>,
    pub d3: DMatrix<f64>,
    pub d5: DVector<f64>,
    pub e1: DMatrix<f64>,
    pub e2: DMatrix<f64>,
    pub e3: DMatrix<f64>,
    pub e4: DMatrix<f64>,
    pub e5: DVector<f64>,
    /// One for each inequality. They stand in the order of the source.
    pub origins: Vec<Origin>,
    pub exact: Equations,
    /// A note for each hand-written bound used because none could be computed. The form holds only within them.
    pub assumptions: Vec<Diagnostic>,
}

impl Mld {
    pub fn new(model: &Model, budget: &dyn Budget) -> Result<Self, FormError> {
        require_bare(model)?;
        let translate::Translation { mut program, next, outputs, assumptions, .. } =
            translate::translate(model, budget)?;
        program.rows.sort_by_key(|row| row.origin.span);
        let (d_slots, d): (Vec<RealId>, Vec<Signal>) = program.auxiliaries(true).unzip();
        let (z_slots, z): (Vec<RealId>, Vec<Signal>) = program.auxiliaries(false).unzip();
        let (rows, origins) = program
            .rows
            .into_iter()
            .map(|row| (Comparison { expression: row.expression, strict: false }, row.origin))
            .unzip();
        let exact =
            Equations { next, outputs, rows }.stacked(&[interface_slots(model), d_slots, z_slots].concat());
        let [states, inputs, outputs] = interface(model);
        let [([a, b1, b2, b3], b5), ([c, d1, d2, d3], d5), ([e4, e1, e2, e3], e5)] =
            exact.rounded(model, [states.len(), inputs.len(), d.len(), z.len()])?;
        let (e1, e4, e5) = (e1.map(negate), e4.map(negate), e5.map(negate));
        Ok(Self {
            states,
            inputs,
            outputs,
            d,
            z,
            a,
            b1,
            b2,
            b3,
            b5,
            c,
            d1,
            d2,
            d3,
            d5,
            e1,
            e2,
            e3,
            e4,
            e5,
            origins,
            exact,
            assumptions,
        })
    }
}
