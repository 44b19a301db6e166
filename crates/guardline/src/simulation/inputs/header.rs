//! Finding the row that names the columns, and with it the separator.

use std::collections::HashSet;

use guardline_model::{Model, Role, Variable};
use guardline_syntax::closest;

use super::sheet::{self, Row};
use crate::tracer::inputs_of;
use crate::{Diagnostic, File, Place, literal, names};

/// The names of the column that says when a row applies.
pub const STEP: &str = "step";
pub const TIME: &str = "time";
/// A printed run of an automaton has this column too.
const LOCATION: &str = "location";
const SEPARATORS: [u8; 4] = *b",;\t|";
/// Titles and notes may stand above the header, but not more rows of them than this.
const MOST_ROWS_ABOVE: usize = 50;
const MOST_LINES: usize = 1_000_000;
const MOST_CELLS: usize = 5_000_000;

pub struct Header<'a> {
    pub row: Row<'a>,
    /// The column of each input.
    pub inputs: Vec<(usize, Variable)>,
    /// The column that numbers the steps, or gives the times.
    pub clock: Option<usize>,
    pub location: Option<usize>,
    /// A warning for each column whose name the model does not know.
    pub ignored: Vec<Diagnostic>,
}

impl<'a> Header<'a> {
    /// The header, and the rows below it.
    pub fn find(model: &Model, file: &'a File, clock: &str) -> Result<(Self, Vec<Row<'a>>), Diagnostic> {
        let whole = |message, hint| Diagnostic::error(message).at(Place::within(file, 0..0)).with_hint(hint);
        // Both are the marks of a workbook: a zip archive, or the older container.
        if file.text.starts_with("PK\u{3}\u{4}") || file.text.starts_with("ÐÏ\u{11}à") {
            return Err(whole("this file is a spreadsheet's workbook", "save the sheet as CSV"));
        }
        let count = |marks: &[u8]| file.text.bytes().filter(|byte| marks.contains(byte)).count();
        let lines = count(b"\n").max(count(b"\r"));
        if lines > MOST_LINES || lines + count(&SEPARATORS) > MOST_CELLS {
            let message = format!("a table can have at most {MOST_LINES} lines and {MOST_CELLS} cells");
            return Err(
                Diagnostic::error(message).with_hint("keep only the rows and columns that the run needs")
            );
        }
        let Some((separator, index)) = likeliest(model, file, clock) else {
            let hint = "its first row names the inputs, and each further row gives one step";
            return Err(whole("the table of inputs is empty", hint));
        };
        let mut above: Vec<Row> = sheet::rows(file, separator).collect();
        let mut below = above.split_off(index);
        let header = Self::read(model, below.remove(0), clock)?;
        let is_data = |row: &&Row| row.width() == header.row.width() && row.cells().all(is_number);
        if let Some(row) = above.iter().find(is_data) {
            let error = Diagnostic::error("this row of numbers stands above the names of the columns");
            return Err(error.at(row.place(0)).with_hint("move the names to the top"));
        }
        Ok((header, below))
    }

    /// Columns of the other variables are passed over in silence, so a printed run reads back.
    fn read(model: &Model, row: Row<'a>, clock: &str) -> Result<Self, Diagnostic> {
        let printed = model.variables_with(Role::State).chain(model.variables_with(Role::Output));
        let known: HashSet<&str> = inputs_of(model).chain(printed).map(|v| model.name_of(v)).collect();
        // Another letter case will do, unless that spelling is another variable's.
        let columns_of = |name: &str| -> Vec<usize> {
            let is_it =
                |cell: &str| cell == name || (cell.eq_ignore_ascii_case(name) && !known.contains(cell));
            (0..row.width()).filter(|column| is_it(row.cell(*column))).collect()
        };
        let own = [clock, if clock == TIME { LOCATION } else { "" }, ""];
        let is_known = |cell: &str| known.iter().chain(&own).any(|name| name.eq_ignore_ascii_case(cell));
        let unknown: Vec<usize> = (0..row.width()).filter(|column| !is_known(row.cell(*column))).collect();
        let mut inputs: Vec<(usize, Variable)> = Vec::new();
        for input in inputs_of(model) {
            let name = model.name_of(input);
            let is_meant = |column: &usize| closest(row.cell(*column), [name]).is_some();
            let column = match columns_of(name)[..] {
                // A free auxiliary is solved for, unless some column looks meant for it.
                [] if model.role_of(input) == Role::Free && !unknown.iter().any(is_meant) => continue,
                [] => return Err(missing(model, &row, name, &unknown)),
                [column] => column,
                // A printed run numbers its steps first, also where an input has that column's name.
                [0, column] if name == clock => column,
                [_, again, ..] => {
                    return Err(Diagnostic::error(format!("`{name}` has two columns")).at(row.place(again)));
                }
            };
            if let Some((_, other)) = inputs.iter().find(|(taken, _)| *taken == column) {
                let message = format!("this column could be `{}` or `{name}`", model.name_of(*other));
                return Err(Diagnostic::error(message)
                    .at(row.place(column))
                    .with_hint("use the model's letter case"));
            }
            inputs.push((column, input));
        }
        let is_printed = clock == TIME && row.cell(0) == TIME && row.cell(1) == LOCATION;
        let own_column =
            |name: &str| columns_of(name).first().copied().filter(|_| is_printed || !known.contains(name));
        let (clock, location) = (own_column(clock), own_column(LOCATION));
        let ignore = |column: &usize| {
            let name = names::quoted(row.cell(*column));
            Diagnostic::warning(format!("the column {name} is no input, and is passed over"))
                .at(row.place(*column))
        };
        let ignored = unknown.iter().take(10).map(ignore).collect();
        Ok(Self { row, inputs, clock, location, ignored })
    }

    /// Passes if the cells of `row` stand under their names.
    pub fn admit(&self, row: &Row) -> Result<(), Diagnostic> {
        if row.has_open_quote() {
            return Err(Diagnostic::error("a quote in this row is never closed").at(row.place(0)));
        }
        let Some(extra) = (self.row.width()..row.width()).find(|column| !row.cell(*column).is_empty()) else {
            return Ok(());
        };
        let error = Diagnostic::error("this row has more cells than there are names").at(row.place(extra));
        Err(error.with_hint(match row.separator {
            b',' => "commas separate cells here; write decimals with a point, or separate cells with `;`",
            _ => "name every column, or remove this cell",
        }))
    }
}

/// The separator and the index of the first row that names the most inputs, or nearly does.
fn likeliest(model: &Model, file: &File, clock: &str) -> Option<(u8, usize)> {
    let inputs = || inputs_of(model).map(|input| model.name_of(input));
    let mut best = None;
    for separator in SEPARATORS {
        for (index, row) in sheet::rows(file, separator).take(MOST_ROWS_ABOVE + 1).enumerate() {
            let named =
                inputs().filter(|name| row.cells().any(|cell| cell.eq_ignore_ascii_case(name))).count();
            let nearly = || inputs().filter(|name| closest(name, row.cells()).is_some()).count();
            let has_clock = row.cells().any(|cell| cell.eq_ignore_ascii_case(clock));
            let likeness = (named, if named > 0 { 0 } else { nearly() }, has_clock);
            // A lone column has no separator, and the commas in its cells are decimal ones.
            let is_lone = separator == b',' && row.width() == 1 && named > 0 && !row.has_separator();
            if !is_lone && best.is_none_or(|(most, _)| likeness > most) {
                best = Some((likeness, (separator, index)));
            }
        }
    }
    best.map(|(_, found)| found)
}

fn missing(model: &Model, row: &Row, name: &str, unknown: &[usize]) -> Diagnostic {
    let inputs = || inputs_of(model).map(|input| model.name_of(input));
    let is_slip = |column: &&usize| closest(row.cell(**column), [name]).is_some();
    if let Some(&column) = unknown.iter().find(is_slip) {
        return names::unknown("input", row.cell(column), inputs()).at(row.place(column));
    }
    let spaced = row.width() == 1 && row.cell(0).split_whitespace().any(|word| word == name);
    let how = if spaced { ", with nothing else in a cell and `,` or `;` between cells" } else { "" };
    Diagnostic::error(format!("there is no column for `{name}`"))
        .at(row.place(0))
        .with_hint(format!("a row above the values has to name {}{how}", names::list(inputs())))
}

fn is_number(cell: &str) -> bool {
    literal::real(&cell.replace(',', ".")).is_ok()
}
