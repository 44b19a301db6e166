//! The columns and inequalities of an MLD form while it is being built.

use std::ops::Not;

use guardline_model::{Affine, Model, Rational, RealId, Role, Variable};

use super::{Origin, Purpose};
use crate::Signal;

/// Columns are numbered by [`crate::signal::slot`], and the added ones follow.
#[derive(Clone)]
pub(super) struct Program {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

#[derive(Clone)]
pub(super) struct Column {
    pub is_binary: bool,
    /// Present for an entry of d or z.
    signal: Option<Signal>,
    /// Upper bounds on the column's negation and on the column, where known.
    pub limits: Limits,
    /// The rows that constrain it, given the columns before it.
    pub rows: Vec<usize>,
}

/// Upper bounds on `-value` and on `value`, so that one rule serves both ends.
pub(super) type Limits = [Option<Rational>; 2];

/// `expression <= 0`.
#[derive(Clone)]
pub(super) struct Row {
    pub expression: Affine,
    pub origin: Origin,
}

/// A column that is 0 or 1, or its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Literal {
    pub slot: RealId,
    pub negated: bool,
}

const UNIT: Limits = [Some(Rational::ZERO), Some(Rational::ONE)];

impl Program {
    pub fn new(model: &Model) -> Self {
        let variables = model.real_ids().map(Variable::Real).chain(model.bool_ids().map(Variable::Bool));
        let column = |variable| {
            let role = model.role_of(variable);
            let limits = match variable {
                Variable::Bool(_) => UNIT,
                Variable::Real(id) => match &model[id].bounds {
                    Some(bounds) if role != Role::Auxiliary => {
                        [Some(-&bounds.low), Some(bounds.high.clone())]
                    }
                    _ => [None, None],
                },
            };
            let signal =
                matches!(role, Role::Auxiliary | Role::Free).then(|| Signal::declared(model, variable));
            Column { is_binary: matches!(variable, Variable::Bool(_)), signal, limits, rows: Vec::new() }
        };
        Self { columns: variables.map(column).collect(), rows: Vec::new() }
    }

    /// Adds an entry of d or z that will be 0 or 1. No declared name starts with an underscore.
    pub fn add_indicator(&mut self, is_bool: bool, origin: Origin) -> Literal {
        let slot = RealId(self.columns.len());
        let added =
            self.columns.iter().rev().map_while(|c| c.signal.as_ref().filter(|s| s.variable.is_none()));
        let name = format!(
            "_{}{}",
            if is_bool { 'd' } else { 'z' },
            added.filter(|s| s.is_bool == is_bool).count() + 1
        );
        let signal = Signal { name, is_bool, bounds: None, variable: None };
        self.columns.push(Column {
            is_binary: is_bool,
            signal: Some(signal),
            limits: UNIT,
            rows: Vec::new(),
        });
        let literal = Literal { slot, negated: false };
        // Clauses only push a real to at least 1 or to at most 0.
        for side in [literal, !literal].into_iter().filter(|_| !is_bool) {
            self.add_row(-side.value(), origin.serving(Purpose::Bound), &[slot]);
        }
        literal
    }

    /// Adds `expression <= 0`, as a constraint on each of `owners`.
    pub fn add_row(&mut self, expression: Affine, origin: Origin, owners: &[RealId]) {
        if expression.as_constant().is_some_and(|value| *value <= Rational::ZERO) {
            return;
        }
        for owner in owners {
            self.columns[owner.0].rows.push(self.rows.len());
        }
        self.rows.push(Row { expression, origin });
    }

    /// Adds `owner = value`.
    pub fn add_equality(&mut self, owner: RealId, value: &Affine, origin: Origin) {
        let (difference, origin) = (Affine::variable(owner) - value, origin.serving(Purpose::Equality));
        self.add_row(difference.clone(), origin, &[owner]);
        self.add_row(-difference, origin, &[owner]);
    }

    /// Adds that at least one of the literals is true.
    pub fn add_clause(&mut self, clause: &[Literal], origin: Origin, owners: &[RealId]) {
        let shortfall =
            clause.iter().fold(Affine::constant(Rational::ONE), |rest, literal| rest - &literal.value());
        self.add_row(shortfall, origin.serving(Purpose::Clause), owners);
    }

    /// The entries of d, or of z, with their computed bounds rounded outward.
    pub fn auxiliaries(&self, is_bool: bool) -> impl Iterator<Item = (RealId, Signal)> {
        self.columns.iter().enumerate().filter_map(move |(at, column)| {
            let signal = column.signal.clone().filter(|signal| signal.is_bool == is_bool)?;
            let [low, high] = column.limits.each_ref().map(|limit| limit.as_ref().and_then(double_above));
            Some((
                RealId(at),
                Signal { bounds: low.zip(high).map(|(low, high)| [0.0 - low, high]), ..signal },
            ))
        })
    }
}

impl Literal {
    pub fn value(self) -> Affine {
        let column = Affine::variable(self.slot);
        if self.negated { Affine::constant(Rational::ONE) - &column } else { column }
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self { negated: !self.negated, ..self }
    }
}

fn double_above(number: &Rational) -> Option<f64> {
    let nearest = number.to_f64().value();
    let above = if Rational::try_from(nearest).ok()? < *number { nearest.next_up() } else { nearest };
    above.is_finite().then_some(above)
}
