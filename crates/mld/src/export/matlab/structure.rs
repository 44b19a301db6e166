//! What the tables of `S` say beyond the matrices: which row defines what, in which order, within what range.

use guardline_model::number::to_f64;
use guardline_model::{Affine, Bounds, Comparison, Model, RealId, Role, Variable};
use guardline_syntax::{Sources, Span};
use rustc_hash::FxHashMap;

use crate::export::{interval, spans, stacked};
use crate::{Mld, Origin, Signal};

pub(super) struct Structure<'a> {
    pub model: &'a Model,
    pub sources: &'a Sources,
    pub mld: &'a Mld,
    /// The entries of `[x; u; d; z]`.
    pub columns: Vec<&'a Signal>,
    /// For each inequality, the column that it helps to define.
    pub owners: Vec<Option<usize>>,
    /// For each column, 1 if it is given and otherwise one more than the deepest that it is computed from.
    pub depths: Vec<usize>,
    positions: FxHashMap<Variable, usize>,
    /// Every item, in the order of the source.
    items: Vec<Span>,
}

impl<'a> Structure<'a> {
    pub fn new(model: &'a Model, sources: &'a Sources, mld: &'a Mld) -> Self {
        let columns = stacked(mld);
        let positions: FxHashMap<Variable, usize> =
            columns.iter().enumerate().filter_map(|(at, signal)| Some((signal.variable?, at))).collect();
        let owner = |(row, origin): (&Comparison, &Origin)| {
            let defined = origin.defines.filter(|variable| model.role_of(*variable) == Role::Auxiliary);
            let own = defined.and_then(|variable| positions.get(&variable).copied());
            // An added binary is defined from those added before it.
            let added =
                row.expression.variables().map(|id| id.0).filter(|at| columns[*at].variable.is_none());
            own.filter(|at| row.expression.coefficient(RealId(*at)).is_some()).or(added.max())
        };
        let owners: Vec<Option<usize>> = mld.exact.rows.iter().zip(&mld.origins).map(owner).collect();
        let variables = model.real_ids().map(Variable::Real).chain(model.bool_ids().map(Variable::Bool));
        let defining =
            variables.filter(|v| model.role_of(*v) != Role::Cast).filter_map(|v| spans(model, v).1);
        let mut items: Vec<Span> = defining
            .chain(model.musts.iter().map(|m| m.span))
            .chain(mld.origins.iter().map(|o| o.span))
            .collect();
        items.sort();
        items.dedup();
        let depths = depths(mld, &owners, columns.len());
        Self { model, sources, mld, columns, owners, depths, positions, items }
    }

    /// The number of the item at `span`, from 1.
    pub fn group(&self, span: Span) -> usize {
        self.items.partition_point(|item| *item < span) + 1
    }

    pub fn line(&self, span: Span) -> usize {
        self.sources.locate(span).line
    }

    /// An entry's bounds. Those of a real output follow from its expression.
    pub fn bounds(&self, signal: &Signal) -> Option<[f64; 2]> {
        match self.mld.outputs.iter().position(|output| output == signal) {
            _ if signal.is_bool => Some([0.0, 1.0]),
            Some(at) => self.range(&self.mld.exact.outputs[at], |id| self.column_bounds(id.0)),
            None => signal.bounds,
        }
    }

    /// The range of an expression over the model's own variables.
    pub fn item_range(&self, expression: &Affine) -> Option<[f64; 2]> {
        self.range(expression, |id| match self.model[id].role {
            Role::Cast => Some(interval::UNIT),
            _ => self.column_bounds(*self.positions.get(&Variable::Real(id))?),
        })
    }

    fn column_bounds(&self, at: usize) -> Option<Bounds> {
        interval::of_signal(self.columns[at])
    }

    fn range(&self, expression: &Affine, bounds: impl Fn(RealId) -> Option<Bounds>) -> Option<[f64; 2]> {
        interval::range(expression, bounds).map(|range| [to_f64(&range.low), to_f64(&range.high)])
    }
}

/// The members of a loop get their depths in the order in which they are met.
fn depths(mld: &Mld, owners: &[Option<usize>], count: usize) -> Vec<usize> {
    let mut reads = vec![Vec::new(); count];
    for ((row, origin), owner) in mld.exact.rows.iter().zip(&mld.origins).zip(owners) {
        let Some(owner) = *owner else { continue };
        // A later item may use an added binary that an earlier one has defined, which says nothing of its depth.
        if origin.defines.is_some() || reads[owner].iter().all(|(_, span)| *span == origin.span) {
            reads[owner].extend(row.expression.variables().map(|id| (id.0, origin.span)));
        }
    }
    let (mut depths, mut seen) = (vec![0; count], vec![false; count]);
    let mut pending: Vec<(usize, bool)> = (0..count).rev().map(|column| (column, false)).collect();
    while let Some((column, operands_done)) = pending.pop() {
        if operands_done {
            depths[column] = 1 + reads[column].iter().map(|(read, _)| depths[*read]).max().unwrap_or(0);
        } else if !std::mem::replace(&mut seen[column], true) {
            pending.push((column, true));
            pending.extend(reads[column].iter().map(|(read, _)| (*read, false)));
        }
    }
    depths
}
