//! The standard layout. Only the white space between tokens changes, and typeset signs become ASCII.
//!
//! Each item and each closing brace gets a line. The author's blank lines, and line breaks inside an item, are kept.
//! A RESET stays inside the line of its transition, unless the author has ended a line after its `{`.

mod lines;
mod wrap;

use crate::{Diagnostic, read};
use lines::{Line, Piece};

const INDENT: usize = 2;
/// The further indent of the later lines of an item.
const HANG: usize = 4;
/// Code beyond this column is wrapped. Comments never are.
const WIDTH: usize = 120;
/// The comments that end neighbouring lines are aligned, but not with a line that is longer than this.
const WIDEST_ALIGNED: usize = 72;

/// The text in the standard layout, or its syntax errors.
pub fn format(text: &str) -> Result<String, Vec<Diagnostic>> {
    let mut reading = read(text);
    if !reading.errors.is_empty() {
        reading.errors.truncate(100);
        return Err(reading.errors);
    }
    let lines: Vec<Line> = lines::split(text, &reading.tokens).into_iter().flat_map(wrap::wrap).collect();
    let mut laid = String::new();
    for run in lines.chunk_by(|a, b| a.has_remark() && b.has_remark() && a.hang == b.hang && !b.after_blank) {
        let column = run.iter().map(Line::code_width).filter(|width| *width <= WIDEST_ALIGNED).max();
        run.iter().for_each(|line| write(line, column.unwrap_or(0), &mut laid));
    }
    // A lone CR is a line end that few editors still show.
    let first_end = text.find('\n').map(|at| &text[..at]);
    Ok(if first_end.is_some_and(|line| line.ends_with('\r')) { laid.replace('\n', "\r\n") } else { laid })
}

/// `column` is where the longest code ends, among the lines whose comments are aligned.
fn write(line: &Line, column: usize, laid: &mut String) {
    if line.after_blank {
        laid.push('\n');
    }
    let mut at = 0;
    for (index, piece) in line.pieces.iter().enumerate() {
        let gap = match index {
            0 => line.indent,
            _ if index == line.code().len() => column.saturating_sub(at) + 2,
            _ => usize::from(piece.spaced),
        };
        laid.extend(std::iter::repeat_n(' ', gap));
        at = write_piece(piece, at + gap, laid);
    }
    laid.push('\n');
}

/// Returns the column after it. The later lines of a comment move with its first.
fn write_piece(piece: &Piece, column: usize, laid: &mut String) -> usize {
    let mut end = column;
    for (index, part) in piece.text.split('\n').enumerate() {
        if index > 0 {
            laid.push('\n');
            laid.extend(std::iter::repeat_n(' ', if part.is_empty() { 0 } else { column }));
        }
        laid.push_str(part);
        end = column + part.chars().count();
    }
    end
}
