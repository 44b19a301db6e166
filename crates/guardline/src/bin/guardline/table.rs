//! Tables for a terminal.

use guardline::Trace;
pub use guardline::internal::listing::number;

/// A longer table of steps shows only its two ends.
const MOST_STEPS: usize = 50;

/// The rows with their columns aligned to the right, each behind `indent` spaces.
pub fn aligned(rows: &[Vec<String>], indent: usize) -> String {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|c| c.chars().count()).max();
    let widths: Vec<usize> = (0..columns).map(|column| width(column).unwrap_or(0)).collect();
    let line = |row: &Vec<String>| {
        let cells: Vec<String> =
            row.iter().zip(&widths).map(|(cell, width)| format!("{cell:>width$}")).collect();
        format!("{:indent$}{}", "", cells.join("  ")).trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// A run, with a row for each step.
pub fn run(trace: &Trace, indent: usize) -> String {
    let names = trace.names();
    let mut rows = vec![["step"].iter().chain(&names).map(|name| name.to_string()).collect::<Vec<_>>()];
    rows.extend(trace.steps.iter().map(|step| {
        let cells = names.iter().map(|name| step.get(name).map_or_else(String::new, |v| number(v.as_f64())));
        [step.step.to_string()].into_iter().chain(cells).collect()
    }));
    if trace.steps.len() <= MOST_STEPS {
        return aligned(&rows, indent);
    }
    let left_out = rows.splice(11..rows.len() - 20, [vec!["...".to_owned()]]).count();
    format!("{}\n{:indent$}{left_out} steps are left out; --json gives them all", aligned(&rows, indent), "")
}
