//! A matrix in pieces that each fit on a page.

use std::ops::Range;

use nalgebra::DMatrix;

use super::text::{number, width};

/// The room on a line, in digits, for a piece's columns and the names of its rows.
const LINE: usize = 80;
/// The space between two columns, in digits.
const GAP: usize = 2;
const MOST_ROWS: usize = 25;

/// The pieces of a matrix, with its rows and columns named. A vector has no `columns`.
pub(super) fn matrix(name: &str, entries: &DMatrix<f64>, rows: &[String], columns: &[String]) -> String {
    let (height, count) = entries.shape();
    if entries.is_empty() {
        return String::new();
    }
    if entries.iter().all(|entry| *entry == 0.0) {
        return format!("\\piece{{{name} = 0_{{{height} \\times {count}}}}}\n");
    }
    let cells = entries.map(number);
    let mut text = String::new();
    for top in (0..height).step_by(MOST_ROWS) {
        let band = top..height.min(top + MOST_ROWS);
        let widths = (0..count).map(|column| {
            let texts = band.clone().map(|row| &cells[(row, column)]).chain(columns.get(column));
            GAP + texts.map(|text| width(text)).max().unwrap_or(0)
        });
        let room = LINE.saturating_sub(rows[band.clone()].iter().map(|row| width(row)).max().unwrap_or(0));
        for strip in strips(widths, room) {
            let is_whole = band.len() == height && strip.len() == count;
            let part = format!("[{}{{:}}{},\\,{}{{:}}{}]", top + 1, band.end, strip.start + 1, strip.end);
            let title = format!("{name}{}", if is_whole { "" } else { &part });
            let array = if band.clone().all(|row| strip.clone().all(|column| entries[(row, column)] == 0.0)) {
                "0".to_owned()
            } else {
                array(&cells, (band.clone(), rows), (strip, columns))
            };
            text += &format!("\\piece{{{title} = {array}}}\n");
        }
    }
    text
}

/// Runs of columns that are no wider than `room`, unless one column is.
fn strips(widths: impl Iterator<Item = usize>, room: usize) -> Vec<Range<usize>> {
    let (mut strips, mut used): (Vec<Range<usize>>, _) = (Vec::new(), 0);
    for (column, width) in widths.enumerate() {
        used += width;
        match strips.last_mut() {
            Some(strip) if used <= room => strip.end += 1,
            _ => {
                strips.push(column..column + 1);
                used = width;
            }
        }
    }
    strips
}

type Axis<'a> = (Range<usize>, &'a [String]);

fn array(cells: &DMatrix<String>, (band, rows): Axis, (strip, columns): Axis) -> String {
    let mut text = format!("\\begin{{array}}{{r|{}}}\n", "r".repeat(strip.len()));
    if let Some(names) = columns.get(strip.clone()) {
        text += &format!("  & {} \\\\ \\hline\n", names.join(" & "));
    }
    for row in band {
        let entries: Vec<&str> = strip.clone().map(|column| cells[(row, column)].as_str()).collect();
        text += &format!("  {} & {} \\\\\n", rows[row], entries.join(" & "));
    }
    text + "\\end{array}"
}
