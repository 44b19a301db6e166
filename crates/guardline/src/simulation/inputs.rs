//! The table of inputs: CSV with a column for each input, by name, and a row for each step.

use std::ops::Range;

use csv::{ReaderBuilder, StringRecord, Trim};
use guardline_model::{Model, Role, Variable};

use super::given::Given;
use crate::tracer::inputs_of;
use crate::{Diagnostic, File, Place, names};

/// The inputs of each step.
pub fn read(model: &Model, file: &File) -> Result<Vec<Vec<Given>>, Diagnostic> {
    let mut reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .trim(Trim::All)
        .from_reader(file.text.as_bytes());
    let records: Vec<StringRecord> =
        reader.records().collect::<Result<_, _>>().expect("any text is flexible CSV");
    let rows: Vec<Row> =
        records.iter().map(|cells| Row { file, cells }).filter(|row| !row.is_blank()).collect();
    let Some((header, mut rows)) = rows.split_first() else {
        return Err(Diagnostic::error("the table of inputs is empty")
            .at(Place::within(file, 0..0))
            .with_hint("its first row names the inputs, and each further row gives one step"));
    };
    let columns = header.columns(model)?;
    // A printed run ends with a state that has no inputs.
    if let Some((last, others)) = rows.split_last()
        && !columns.is_empty()
        && columns.iter().all(|(column, _)| last.cells.get(*column) == Some(""))
    {
        rows = others;
    }
    rows.iter().map(|row| row.inputs(model, &columns, header.cells.len())).collect()
}

pub fn too_short(file: &File, rows: usize, steps: usize) -> Diagnostic {
    let end = file.text.trim_end().len();
    Diagnostic::error(format!("the inputs end before step {rows}, but the run is to reach step {steps}"))
        .at(Place::within(file, end..end))
        .with_hint("add a row for each step, or ask for fewer steps")
}

struct Row<'a> {
    file: &'a File,
    cells: &'a StringRecord,
}

impl Row<'_> {
    fn is_blank(&self) -> bool {
        self.cells.iter().all(str::is_empty)
    }

    /// The column of each input. Columns of the other variables are passed over, so a printed run reads back.
    fn columns(&self, model: &Model) -> Result<Vec<(usize, Variable)>, Diagnostic> {
        let input_names = || inputs_of(model).map(|input| model.name_of(input));
        let printed = || model.variables_with(Role::State).chain(model.variables_with(Role::Output));
        let is_known = |name: &str| {
            ["step", ""]
                .into_iter()
                .chain(input_names())
                .chain(printed().map(|v| model.name_of(v)))
                .any(|n| n == name)
        };
        if let Some((column, name)) = self.cells.iter().enumerate().find(|(_, name)| !is_known(name)) {
            return Err(names::unknown("input", name, input_names()).at(self.place(column)));
        }
        let column_of = |input| {
            let name = model.name_of(input);
            let found: Vec<usize> =
                (0..self.cells.len()).filter(|column| &self.cells[*column] == name).collect();
            match found[..] {
                [column] => Ok((column, input)),
                // A printed run numbers its steps first, also where an input has that column's name.
                [0, column] if name == "step" => Ok((column, input)),
                [] => Err(Diagnostic::error(format!("there is no column for `{name}`"))
                    .at(self.place(0))
                    .with_hint(format!("the first row has to name {}", names::list(input_names())))),
                [_, again, ..] => {
                    Err(Diagnostic::error(format!("`{name}` has two columns")).at(self.place(again)))
                }
            }
        };
        inputs_of(model).map(column_of).collect()
    }

    fn inputs(
        &self,
        model: &Model,
        columns: &[(usize, Variable)],
        width: usize,
    ) -> Result<Vec<Given>, Diagnostic> {
        if let Some(extra) = (width..self.cells.len()).find(|column| !self.cells[*column].is_empty()) {
            return Err(Diagnostic::error("this row has more cells than the first")
                .at(self.place(extra))
                .with_hint("commas separate cells; write decimals with a point"));
        }
        let input = |&(column, input): &(usize, Variable)| {
            Given::parse(model, input, self.cells.get(column).unwrap_or(""))
                .map_err(|e| e.at(self.place(column)))
        };
        columns.iter().map(input).collect()
    }

    /// Where a cell stands, or the end of the row for one that is missing.
    fn place(&self, column: usize) -> Place {
        let text = &self.file.text;
        let position = self.cells.position().map_or(0, |position| position.byte() as usize);
        let start = text.len() - text[position..].trim_start_matches(['\u{feff}', '\r', '\n']).len();
        let cell = cell_range(&text[start..], column);
        Place::within(self.file, start + cell.start..start + cell.end)
    }
}

/// The bytes of one cell in the first row of `text`, which the CSV reader does not tell.
fn cell_range(text: &str, column: usize) -> Range<usize> {
    let (mut start, mut current, mut quoted) = (0, 0, false);
    for (at, character) in text.char_indices().chain([(text.len(), '\n')]) {
        match character {
            '"' => quoted = !quoted,
            ',' | '\r' | '\n' if !quoted && current == column => {
                return at - text[start..at].trim_start().len()..at;
            }
            ',' if !quoted => (start, current) = (at + 1, current + 1),
            '\r' | '\n' if !quoted => return at..at,
            _ => {}
        }
    }
    start..text.len()
}
