//! Text to rows of cells that know their places.

use std::ops::Range;

use csv::{ReaderBuilder, StringRecord};

use crate::{File, Place};

pub struct Row<'a> {
    file: &'a File,
    cells: StringRecord,
    pub separator: u8,
}

/// The rows that are neither blank nor a `# comment`, nor a fence of Markdown.
pub fn rows(file: &File, separator: u8) -> impl Iterator<Item = Row<'_>> {
    let mut builder = ReaderBuilder::new();
    let reader =
        builder.has_headers(false).flexible(true).delimiter(separator).from_reader(file.text.as_bytes());
    let row =
        move |cells: csv::Result<_>| Row { file, cells: cells.expect("any text is flexible CSV"), separator };
    reader
        .into_records()
        .map(row)
        .filter(|row| row.width() > 0 && !["# ", "```"].iter().any(|mark| row.cell(0).starts_with(mark)))
}

impl Row<'_> {
    /// A cell without the blanks and quotes around it. One that is missing is empty.
    pub fn cell(&self, column: usize) -> &str {
        let is_padding = |c: char| c.is_whitespace() || matches!(c, '"' | '\u{feff}' | '\u{200b}' | '\u{1a}');
        self.cells.get(column).unwrap_or("").trim_matches(is_padding)
    }

    /// The number of cells, up to the last that is not empty.
    pub fn width(&self) -> usize {
        (0..self.cells.len()).rfind(|column| !self.cell(*column).is_empty()).map_or(0, |last| last + 1)
    }

    pub fn has_separator(&self) -> bool {
        self.cells.len() > 1
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|column| self.cell(column))
    }

    /// Whether a cell has swallowed the rest of the file, as a quote that is never closed does.
    pub fn has_open_quote(&self) -> bool {
        let last = self.cells.len() - 1;
        self.cell(last).contains(['\n', '\r']) && self.file.text[self.start()..].matches('"').count() % 2 == 1
    }

    /// Whether a row with nothing in it comes just before this one.
    pub fn follows_blank(&self) -> bool {
        let above = &self.file.text[..self.start()];
        let gap = &above[above.trim_end_matches(|c: char| c.is_whitespace() || c == '"').len()..];
        gap.replace("\r\n", "\n").matches(['\r', '\n']).count() > 1
    }

    /// Where a cell stands, or the end of the row for one that is missing.
    pub fn place(&self, column: usize) -> Place {
        let start = self.start();
        let cell = cell_range(&self.file.text[start..], char::from(self.separator), column);
        Place::within(self.file, start + cell.start..start + cell.end)
    }

    fn start(&self) -> usize {
        let text = &self.file.text;
        let position = self.cells.position().map_or(0, |position| position.byte() as usize);
        text.len() - text[position..].trim_start_matches(['\u{feff}', '\r', '\n']).len()
    }
}

/// The bytes of one cell in the first row of `text`, which the CSV reader does not tell.
fn cell_range(text: &str, separator: char, column: usize) -> Range<usize> {
    let (mut start, mut current, mut quoted) = (0, 0, false);
    for (at, character) in text.char_indices().chain([(text.len(), '\n')]) {
        let ends_row = matches!(character, '\r' | '\n');
        quoted ^= character == '"';
        if quoted || !(ends_row || character == separator) {
            continue;
        } else if current == column {
            return at - text[start..at].trim_start().len()..at;
        } else if ends_row {
            return at..at;
        }
        (start, current) = (at + 1, current + 1);
    }
    start..text.len()
}
