//! Statements and literals that MATLAB and GNU Octave both read.

use std::fmt::Display;

use guardline_model::number::format_f64;
use nalgebra::DMatrix;

use crate::export::comment::{comment, one_line};

/// A script that fills one struct. A user's names appear only in strings and comments, never as code.
pub(in crate::export) struct Script {
    variable: &'static str,
    text: String,
}

impl Script {
    pub fn new(variable: &'static str, header: &[String]) -> Self {
        Self { variable, text: format!("{}\n{variable} = struct();\n", comment("%", header)) }
    }

    pub fn set(&mut self, field: &str, value: impl Display) {
        self.text += &format!("{}.{field} = {value};\n", self.variable);
    }

    pub fn matrix(&mut self, field: &str, matrix: &DMatrix<f64>) {
        if matrix.iter().all(|entry| *entry == 0.0) {
            return self.set(field, format!("zeros({}, {})", matrix.nrows(), matrix.ncols()));
        }
        let rows: Vec<String> = matrix
            .row_iter()
            .map(|row| row.iter().map(|n| number(*n)).collect::<Vec<_>>().join(", "))
            .collect();
        let one_line = rows.join("; ");
        if one_line.len() <= 80 || rows.len() == 1 {
            self.set(field, format!("[{one_line}]"));
        } else {
            self.set(field, format!("[\n  {}\n]", rows.join(";\n  ")));
        }
    }

    /// The lower and the upper ends as two columns, infinite where there are none.
    pub fn bounds(&mut self, fields: [&str; 2], ranges: &[Option<[f64; 2]>]) {
        for (side, field) in fields.into_iter().enumerate() {
            let end = |range: &Option<[f64; 2]>| range.unwrap_or([f64::NEG_INFINITY, f64::INFINITY])[side];
            self.matrix(field, &column(&ranges.iter().map(end).collect::<Vec<_>>()));
        }
    }

    /// Fills the cell array `field` with one struct for each record.
    pub fn records(&mut self, field: &str, records: Vec<Record>) {
        self.gap();
        self.set(field, format!("cell(1, {})", records.len()));
        for (at, record) in records.into_iter().enumerate() {
            self.gap();
            for (name, value) in record {
                self.set(&format!("{field}{{{}}}.{name}", at + 1), value);
            }
        }
    }

    pub fn gap(&mut self) {
        self.text.push('\n');
    }

    pub fn finish(self) -> String {
        self.text
    }
}

/// The fields of one struct, each with its literal.
pub(in crate::export) type Record = Vec<(String, String)>;

pub(in crate::export) fn record<const N: usize>(fields: [(&str, String); N]) -> Record {
    fields.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
}

pub(in crate::export) fn column(entries: &[f64]) -> DMatrix<f64> {
    DMatrix::from_column_slice(entries.len(), 1, entries)
}

pub(in crate::export) fn number(value: f64) -> String {
    match value {
        f64::INFINITY => "Inf".to_owned(),
        f64::NEG_INFINITY => "-Inf".to_owned(),
        _ => format_f64(value),
    }
}

/// Between single quotes, only the quote itself is special.
pub(in crate::export) fn string(text: &str) -> String {
    format!("'{}'", one_line(text).replace('\'', "''"))
}

pub(in crate::export) fn strings<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    format!("{{{}}}", texts.into_iter().map(string).collect::<Vec<_>>().join(", "))
}
