//! The exact content of a form, and its rounding to matrices.

use guardline_model::{Affine, Comparison, Model, Rational, RealId, Role};
use guardline_syntax::Diagnostic;
use nalgebra::{DMatrix, DVector};
use rustc_hash::FxHashMap;

/// Where `rows` hold, the next state is `next` and the outputs are `outputs`.
///
/// A `RealId` here is a position in the stacked vector: `[x; u; d; z]` in an MLD form, `[x; u]` in a region.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Equations {
    pub next: Vec<Affine>,
    pub outputs: Vec<Affine>,
    pub rows: Vec<Comparison>,
}

/// Some expressions in doubles: a block of coefficients for each part of the stacked vector, and the constants.
pub(crate) type Blocks<const N: usize> = ([DMatrix<f64>; N], DVector<f64>);

impl Equations {
    /// Renumbers the variables by their positions in `slots`, which must take in all of them.
    pub(crate) fn stacked(mut self, slots: &[RealId]) -> Self {
        let positions: FxHashMap<RealId, Affine> =
            slots.iter().enumerate().map(|(at, slot)| (*slot, Affine::variable(RealId(at)))).collect();
        self.substitute(|slot| positions.get(&slot));
        self
    }

    pub(crate) fn substitute<'a>(&mut self, replacement: impl Fn(RealId) -> Option<&'a Affine>) {
        let rows = self.rows.iter_mut().map(|row| &mut row.expression);
        for expression in self.next.iter_mut().chain(&mut self.outputs).chain(rows) {
            *expression = expression.substitute(&replacement);
        }
    }

    /// The next state and then the outputs.
    pub(crate) fn results(&self) -> impl Iterator<Item = &Affine> {
        self.next.iter().chain(&self.outputs)
    }

    /// The blocks of `next`, `outputs` and `rows`, each number the nearest double.
    pub(crate) fn rounded<const N: usize>(
        &self,
        model: &Model,
        widths: [usize; N],
    ) -> Result<[Blocks<N>; 3], Diagnostic> {
        let rows = self.rows.iter().map(|row| &row.expression).collect();
        let all = [self.next.iter().collect(), self.outputs.iter().collect(), rows]
            .map(|part| blocks(part, widths));
        let finite = |(matrices, constants): &Blocks<N>| {
            matrices.iter().flatten().chain(constants).all(|n| n.is_finite())
        };
        if all.iter().all(finite) {
            return Ok(all);
        }
        Err(Diagnostic::error(model.span, "a coefficient of this form is too large for a double")
            .with_hint("choose units that bring the model's constants and bounds nearer to 1"))
    }
}

/// A form describes a bare system: its vectors have no place for `STEP` or a varied parameter.
pub(crate) fn require_bare(model: &Model) -> Result<(), Diagnostic> {
    model.reals_with(Role::Varied).next().map_or(Ok(()), |id| {
        Err(Diagnostic::error(
            model[id].span,
            format!("`{}` is varied, and a form needs one value", model[id].name),
        ))
    })
}

/// The negated numbers, with no negative zeros for an export to print.
pub(crate) fn negate(number: f64) -> f64 {
    0.0 - number
}

fn blocks<const N: usize>(expressions: Vec<&Affine>, widths: [usize; N]) -> Blocks<N> {
    let nearest = |number: &Rational| number.to_f64().value();
    let mut end = 0;
    let matrices = widths.map(|width| {
        let start = end;
        end += width;
        DMatrix::from_fn(expressions.len(), width, |row, column| {
            expressions[row].coefficient(RealId(start + column)).map_or(0.0, nearest)
        })
    });
    (matrices, DVector::from_fn(expressions.len(), |row, _| nearest(&expressions[row].constant)))
}
