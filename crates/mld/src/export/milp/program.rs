//! The columns and rows of a mixed-integer program while it is being built.

use guardline_model::number::to_f64;
use guardline_model::{Affine, Bounds, Check, Rational, RealId};
use guardline_syntax::{Diagnostic, Span};

use super::Milp;
use crate::export::interval::{UNIT, range};

/// Solvers take a number from here up as infinite, or refuse it.
const LARGEST: f64 = 1e15;
/// Readers take names of up to 255 characters. This leaves room for a coefficient on the same line.
const LONGEST_NAME: usize = 160;

/// A `RealId` in its expressions is the number of a column.
pub(super) struct Program {
    columns: Vec<(String, Option<Bounds>, bool)>,
    /// Each is at most 0, or where marked equal to 0.
    rows: Vec<(Affine, bool)>,
    /// The margin by which a strict comparison holds.
    pub epsilon: Rational,
    pub assumptions: Vec<Diagnostic>,
    /// The check's name, which errors point at.
    span: Span,
}

pub(in crate::export) struct Column {
    pub name: String,
    pub bounds: Option<[f64; 2]>,
    pub is_integer: bool,
}

/// The sum of the terms is at most `bound`, or equal to it. There is at least one term.
pub(in crate::export) struct Row {
    pub terms: Vec<(usize, f64)>,
    pub bound: f64,
    pub is_equality: bool,
}

impl Program {
    pub fn new(check: &Check) -> Self {
        let declared = check.model.parameters.iter().find(|parameter| parameter.name == "MLD_epsilon");
        // With no margin, a strict comparison would be a weak one.
        let epsilon =
            declared.map(|parameter| parameter.value.clone()).filter(|value| *value > Rational::ZERO);
        let epsilon = epsilon.unwrap_or_else(|| Rational::ONE / Rational::from(1_000_000));
        Self { columns: Vec::new(), rows: Vec::new(), epsilon, assumptions: Vec::new(), span: check.span }
    }

    pub fn add_column(&mut self, mut name: String, bounds: Option<Bounds>, is_integer: bool) -> Affine {
        let number = self.columns.len();
        if name.len() > LONGEST_NAME {
            name = format!("{}.{number}", name.chars().take(LONGEST_NAME).collect::<String>());
        }
        self.columns.push((name, bounds, is_integer));
        Affine::variable(RealId(number))
    }

    pub fn add_binary(&mut self, name: String) -> Affine {
        self.add_column(name, Some(UNIT), true)
    }

    /// A binary that stands for one case of a condition.
    pub fn add_case(&mut self) -> Affine {
        self.add_binary(format!("case{}", self.columns.len()))
    }

    pub fn is_integer(&self, column: RealId) -> bool {
        self.columns[column.0].2
    }

    /// Adds `expression <= 0`.
    pub fn add_row(&mut self, expression: Affine) {
        if expression.as_constant().is_none_or(|value| *value > Rational::ZERO) {
            self.rows.push((expression, false));
        }
    }

    /// Adds `expression = 0`.
    pub fn add_equality(&mut self, expression: Affine) {
        if expression != Affine::default() {
            self.rows.push((expression, true));
        }
    }

    /// Adds that `expression <= 0` where `binary` is 1.
    pub fn imply(&mut self, binary: &Affine, expression: Affine) -> Result<(), Diagnostic> {
        match binary.as_constant() {
            Some(value) if value.is_zero() => {}
            Some(_) => self.add_row(expression),
            None => {
                let big_m = self.range(&expression)?.high;
                if big_m > Rational::ZERO {
                    self.add_row(expression - &(Affine::constant(Rational::ONE) - binary).scaled(&big_m));
                }
            }
        }
        Ok(())
    }

    /// Adds that two vectors are equal where `binary` is 1.
    pub fn tie(&mut self, binary: &Affine, left: &[Affine], right: &[Affine]) -> Result<(), Diagnostic> {
        for difference in left.iter().zip(right).map(|(left, right)| left.clone() - right) {
            self.imply(binary, difference.clone())?;
            self.imply(binary, -difference)?;
        }
        Ok(())
    }

    pub fn range(&self, expression: &Affine) -> Result<Bounds, Diagnostic> {
        range(expression, |id| self.columns[id.0].1.clone()).ok_or_else(|| {
            let free = expression.variables().map(|id| &self.columns[id.0]).find(|column| column.1.is_none());
            let name = free.and_then(|(name, ..)| name.split_once('_')).map_or("", |(_, name)| name);
            super::bounds::needed(name, self.span)
        })
    }

    /// Rounds each number to the nearest double.
    pub fn finish(mut self, name: String, header: Vec<String>) -> Result<Milp, Diagnostic> {
        let column = |(name, bounds, is_integer): (String, Option<Bounds>, bool)| Column {
            name,
            bounds: bounds.map(|bounds| [to_f64(&bounds.low), to_f64(&bounds.high)]),
            is_integer,
        };
        let row = |(expression, is_equality): &(Affine, bool)| {
            let terms: Vec<_> =
                expression.terms().iter().map(|(id, factor)| (id.0, to_f64(factor))).collect();
            let terms = if terms.is_empty() { vec![(0, 0.0)] } else { terms };
            Row { terms, bound: to_f64(&-&expression.constant), is_equality: *is_equality }
        };
        let columns: Vec<Column> = self.columns.into_iter().map(column).collect();
        let rows: Vec<Row> = self.rows.iter().map(row).collect();
        let in_rows =
            rows.iter().flat_map(|row| row.terms.iter().map(|(_, factor)| *factor).chain([row.bound]));
        if in_rows
            .chain(columns.iter().filter_map(|column| column.bounds).flatten())
            .any(|n| n.abs() >= LARGEST)
        {
            let message =
                format!("this check needs a number above {LARGEST:e}, which MILP solvers cannot take");
            return Err(Diagnostic::error(self.span, message)
                .with_hint("declare narrower bounds or choose other units, or export it as SMT-LIB"));
        }
        self.assumptions.sort_by_key(|note| note.span);
        self.assumptions.dedup();
        Ok(Milp { name, header, columns, rows, assumptions: self.assumptions })
    }
}
