//! The table of inputs: CSV with a column for each input, by name, and a row for each step.

mod decimals;
mod header;
pub mod schedule;
mod sheet;

use guardline_model::Model;

use super::given::Given;
use crate::{Diagnostic, File, Place, literal, names};
use header::{Header, STEP};
use sheet::Row;

#[derive(Default)]
pub struct Table {
    /// The inputs of each step.
    pub rows: Vec<Vec<Given>>,
    /// What was passed over or assumed.
    pub remarks: Vec<Diagnostic>,
}

pub fn read(model: &Model, file: &File) -> Result<Table, Diagnostic> {
    let (header, mut rows) = Header::find(model, file, STEP)?;
    let mut remarks = header.ignored.clone();
    // A printed run ends with a state that has no inputs.
    rows.pop_if(|last| {
        !header.inputs.is_empty() && header.inputs.iter().all(|(column, _)| last.cell(*column).is_empty())
    });
    rows.drain(..usize::from(rows.first().is_some_and(is_units)));
    remarks.extend(missing_rows(&header, &rows));
    rows.iter().try_for_each(|row| header.admit(row))?;
    if let Some(column) = header.clock {
        remarks.extend(check_numbering(&rows, column)?);
    }
    remarks.extend(decimals::check(&header, &rows)?);
    let step = |row: &Row| -> Result<Vec<Given>, Diagnostic> {
        let input = |&(column, input)| {
            let given = Given::parse(model, input, &decimals::with_point(row.cell(column)));
            given.map_err(|error| error.at(row.place(column)))
        };
        header.inputs.iter().map(input).collect()
    };
    Ok(Table { rows: rows.iter().map(step).collect::<Result<_, _>>()?, remarks })
}

pub fn too_short(file: &File, rows: usize, steps: usize) -> Diagnostic {
    let end = file.text.trim_end().len();
    Diagnostic::error(format!("the inputs end before step {rows}, but the run is to reach step {steps}"))
        .at(Place::within(file, end..end))
        .with_hint("add a row for each step, or ask for fewer steps")
}

/// A row such as `[s], (m)` under the names.
fn is_units(row: &Row) -> bool {
    let is_unit = |cell: &str| {
        let inside = cell.strip_prefix(['[', '(']).and_then(|rest| rest.strip_suffix([']', ')']));
        inside.is_some_and(|unit| !unit.starts_with(|c: char| c.is_ascii_digit() || c == '.'))
    };
    row.cells().all(|cell| cell.is_empty() || is_unit(cell))
}

fn missing_rows(header: &Header, rows: &[Row]) -> Option<Diagnostic> {
    if rows.is_empty() {
        return Some(Diagnostic::warning("the table has no row of values").at(header.row.place(0)));
    }
    // In a table of one column, a cell that was left empty looks just the same.
    let row = rows.iter().find(|row| !header.row.has_separator() && row.follows_blank())?;
    let warning = Diagnostic::warning("the blank row above this one is passed over").at(row.place(0));
    Some(warning.with_hint("if it stands for a step, give it a value"))
}

/// Rows are taken in order, so a table that was sorted, or lists only the changes, would give another run.
fn check_numbering(rows: &[Row], column: usize) -> Result<Option<Diagnostic>, Diagnostic> {
    let number = |row: &Row| {
        let value = literal::real(&row.cell(column).replace(',', ".")).ok()?;
        u32::try_from(value.numerator()).ok().filter(|_| value.denominator().is_one()).map(u64::from)
    };
    let first = rows.first().and_then(number).filter(|first| *first <= 1).unwrap_or(0);
    if let Some((row, expected)) = rows.iter().zip(first..).find(|(row, step)| number(row) != Some(*step)) {
        let found = names::quoted(row.cell(column));
        return Err(Diagnostic::error(format!("expected step {expected}, found {found}"))
            .at(row.place(column))
            .with_hint("each step needs one row, in order"));
    }
    let shifted =
        || Diagnostic::warning("steps count from 0, so this row is step 0").at(rows[0].place(column));
    Ok((first == 1).then(shifted))
}
