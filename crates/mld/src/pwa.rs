//! The piecewise affine form: the regions of one step, each with its own dynamics.

mod implicit;
mod merge;
mod piece;

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use guardline_model::symbolic::{Decisions, Forms, Partial, Step, declared_bounds, explore};
use guardline_model::{Affine, Comparison, Logic, Model, Rational, Role, Stage, Variable};
use guardline_solve::Budget;
use guardline_syntax::Diagnostic;
use nalgebra::{DMatrix, DVector};

use crate::equations::{negate, require_bare};
use crate::search::literal;
use crate::signal::{interface, interface_slots, slot};
use crate::{Equations, FormError, Signal};
use piece::Piece;

/// A model that splits into more regions than this, before any are merged, is refused.
pub const MAX_REGIONS: usize = 10_000;

/// The regions are non-empty and disjoint. Together they are the states and inputs, within their declared
/// bounds, from which the model can take a step. Booleans count as 0 or 1.
#[derive(Clone, Debug)]
pub struct Pwa {
    pub states: Vec<Signal>,
    pub inputs: Vec<Signal>,
    pub outputs: Vec<Signal>,
    pub regions: Vec<Region>,
}

/// Where `Hx x + Hu u <= K`, with `<` on the strict rows: `x+ = A x + B u + f` and `y = C x + D u + g`.
/// No row follows from the others.
#[derive(Clone, Debug)]
pub struct Region {
    pub hx: DMatrix<f64>,
    pub hu: DMatrix<f64>,
    pub k: DVector<f64>,
    pub strict: Vec<bool>,
    pub a: DMatrix<f64>,
    pub b: DMatrix<f64>,
    pub f: DVector<f64>,
    pub c: DMatrix<f64>,
    pub d: DMatrix<f64>,
    pub g: DVector<f64>,
    pub exact: Equations,
}

impl Pwa {
    pub fn new(model: &Model, budget: &dyn Budget) -> Result<Self, FormError> {
        require_bare(model)?;
        let mut pieces = pieces(model, &[Role::State, Role::Output], budget)?;
        let has_loop = model.order.iter().any(|stage| matches!(stage, Stage::Loop(_)));
        if has_loop || model.variables_with(Role::Free).next().is_some() {
            pieces = implicit::resolve(model, pieces, budget)?;
        }
        for piece in &mut pieces {
            piece.drop_redundant(budget)?;
        }
        let [states, inputs, outputs] = interface(model);
        let regions = merge::merge(pieces, budget)?.into_iter();
        let regions = regions
            .map(|piece| Region::new(model, piece, [states.len(), inputs.len()]))
            .collect::<Result<_, _>>()?;
        Ok(Self { states, inputs, outputs, regions })
    }
}

impl Region {
    fn new(
        model: &Model,
        Piece { mode, mut equations }: Piece,
        widths: [usize; 2],
    ) -> Result<Self, Diagnostic> {
        equations.rows.extend(mode.into_iter().map(|(id, value)| {
            let column = Affine::variable(slot(model, Variable::Bool(id)));
            let expression = if value { Affine::constant(Rational::ONE) - &column } else { column };
            Comparison { expression, strict: false }
        }));
        let exact = equations.stacked(&interface_slots(model));
        let [([a, b], f), ([c, d], g), ([hx, hu], k)] = exact.rounded(model, widths)?;
        let strict = exact.rows.iter().map(|row| row.strict).collect();
        Ok(Self { hx, hu, k: k.map(negate), strict, a, b, f, c, d, g, exact })
    }
}

/// The condition on the states and inputs under which the model can take a step.
pub(crate) fn domain(model: &Model, budget: &dyn Budget) -> Result<Logic, FormError> {
    let case = |mut piece: Piece| {
        implicit::project(model, &mut piece, budget)?;
        let mode = piece.mode.into_iter().map(|(id, value)| literal(id, value));
        Ok(Logic::And(mode.chain(piece.equations.rows.into_iter().map(Logic::Compare)).collect()))
    };
    pieces(model, &[], budget)?.into_iter().map(case).collect::<Result<_, _>>().map(Logic::Or)
}

/// One piece for each way through a step. They are disjoint only as sets that include the free auxiliaries
/// and the members of loops. They hold the results of the roles that are `wanted`.
fn pieces(model: &Model, wanted: &[Role], budget: &dyn Budget) -> Result<Vec<Piece>, FormError> {
    let mut pieces = Vec::new();
    let too_many = explore(
        model,
        &mut Forms::default(),
        (Decisions::default(), declared_bounds(model, &[Role::State, Role::Input, Role::Free])),
        budget,
        |step| {
            let allowed = step.allowed(&[]);
            let mut part = |role| {
                if wanted.contains(&role) { results(model, step, role) } else { Partial::Known(Vec::new()) }
            };
            allowed.then(|| part(Role::State).zip(part(Role::Output)))
        },
        |region, (next, outputs)| {
            let choices = region.decisions.choices.into_iter();
            let mut mode = BTreeMap::new();
            mode.extend(choices.filter(|(id, _)| matches!(model[*id].role, Role::State | Role::Input)));
            pieces.push(Piece { mode, equations: Equations { next, outputs, rows: region.rows } });
            if pieces.len() > MAX_REGIONS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        },
    )?;
    if too_many { Err(too_many_regions(model).into()) } else { Ok(pieces) }
}

fn results(model: &Model, step: &mut Step, role: Role) -> Partial<Vec<Affine>> {
    Partial::collect(model.variables_with(role).map(|variable| match variable {
        Variable::Real(id) => step.defined_real(id).map(|form| form.affine.clone()),
        Variable::Bool(id) => step.defined_bool(id).map(|value| Affine::constant(u8::from(value).into())),
    }))
}

fn too_many_regions(model: &Model) -> Diagnostic {
    Diagnostic::error(
        model.span,
        format!("the PWA form of `{}` has more than {MAX_REGIONS} regions", model.name),
    )
    .with_hint("each independent switch doubles them; the MLD form grows only with the model's length")
}
