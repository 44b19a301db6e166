//! Whether a table writes one half as `0.5` or as `0,5`, and whether `1,500` could be a thousand and a half.

use super::header::Header;
use super::sheet::Row;
use crate::{Diagnostic, literal, names};

/// A cell that is a number with one mark in it.
struct Marked<'a> {
    row: &'a Row<'a>,
    column: usize,
    mark: char,
}

/// Fails where the value of an input could be read in two ways, and warns where only the layout leaves a doubt.
pub fn check(header: &Header, rows: &[Row]) -> Result<Option<Diagnostic>, Diagnostic> {
    let cells = rows.iter().flat_map(|row| (0..row.width()).map(move |column| (row, column)));
    let marked: Vec<Marked> = cells.filter_map(|(row, column)| Marked::new(row, column)).collect();
    let is_input = |cell: &&Marked| {
        header.inputs.iter().any(|(column, _)| *column == cell.column) || header.clock == Some(cell.column)
    };
    let is_shown = |mark| marked.iter().any(|cell| cell.mark == mark && !cell.may_be_thousands());
    let (points, commas) = (is_shown('.'), is_shown(','));
    // Spreadsheets separate with `;` where they write a decimal comma.
    let semicolons = header.row.separator == b';' && header.row.has_separator();
    let is_decimal = |mark| match (points, commas) {
        (false, false) => semicolons == (mark == ','),
        _ if mark == ',' => !points,
        _ => !commas,
    };
    let doubtful = |cell: &&Marked| cell.may_be_thousands() && !is_decimal(cell.mark);
    if let Some(cell) = marked.iter().filter(is_input).find(doubtful) {
        return Err(cell.ambiguity());
    }
    let lone = marked.iter().find(|cell| cell.mark == ',').filter(|_| !header.row.has_separator());
    let remark = |cell: &Marked| {
        let text = cell.text();
        Diagnostic::warning(format!("{} is read as {}", names::quoted(text), text.replace(',', ".")))
            .at(cell.row.place(cell.column))
            .with_hint("the table names one column, so its commas are taken for decimal ones")
    };
    Ok(lone.map(remark))
}

/// The cell with a point for its decimal comma. What is no number stays as it is, for the error to quote.
pub fn with_point(cell: &str) -> String {
    Some(cell.replace(',', ".")).filter(|text| literal::real(text).is_ok()).unwrap_or(cell.to_owned())
}

impl<'a> Marked<'a> {
    fn new(row: &'a Row<'a>, column: usize) -> Option<Self> {
        let cell = row.cell(column);
        let mark = cell.chars().find(|c| matches!(c, '.' | ','))?;
        literal::real(&cell.replace(',', ".")).is_ok().then_some(Self { row, column, mark })
    }

    fn text(&self) -> &str {
        self.row.cell(self.column)
    }

    fn may_be_thousands(&self) -> bool {
        let digits = self.text().trim_start_matches(|c: char| !c.is_ascii_digit() && c != self.mark);
        let (whole, rest) = digits.split_once(self.mark).unwrap_or_default();
        let is_group = rest.len() == 3 && rest.bytes().all(|byte| byte.is_ascii_digit());
        is_group && (1..=3).contains(&whole.len()) && !whole.starts_with('0')
    }

    fn ambiguity(&self) -> Diagnostic {
        let text = self.text();
        let whole = text.replace(self.mark, "");
        Diagnostic::error(format!(
            "{} is ambiguous: its `{}` may separate thousands",
            names::quoted(text),
            self.mark
        ))
        .at(self.row.place(self.column))
        .with_hint(format!("write `{whole}`, or `{text}0` for the decimal"))
    }
}
