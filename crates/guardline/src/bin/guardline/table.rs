//! Tables for a terminal.

pub use guardline::internal::listing::number;
use guardline::{Trace, TraceStep};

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

/// A run, with a row for each step. In continuous time those are its events: transitions, new inputs and its end.
pub fn run(trace: &Trace, indent: usize) -> String {
    let (names, steps) = (trace.names(), &trace.steps);
    let heads = if steps[0].time.is_some() { &["time", "location"][..] } else { &["step"] };
    let mut rows = vec![heads.iter().chain(&names).map(|name| name.to_string()).collect::<Vec<_>>()];
    for (at, step) in steps.iter().enumerate() {
        let mut row = match step.time.zip(step.location.clone()) {
            Some(_) if !is_event(steps, at) => continue,
            Some((time, location)) => vec![number(time), location],
            None => vec![step.step.to_string()],
        };
        row.extend(names.iter().map(|name| step.get(name).map_or_else(String::new, |v| number(v.as_f64()))));
        rows.push(row);
    }
    if rows.len() <= MOST_STEPS + 1 {
        return aligned(&rows, indent);
    }
    let left_out = rows.splice(11..rows.len() - 20, [vec!["...".to_owned()]]).count();
    format!("{}\n{:indent$}{left_out} steps are left out; --json gives them all", aligned(&rows, indent), "")
}

fn is_event(steps: &[TraceStep], at: usize) -> bool {
    let (Some(before), Some(after)) = (steps[..at].last(), steps.get(at + 1)) else { return true };
    let step = &steps[at];
    before.time == step.time || after.time == step.time || before.inputs != step.inputs
}
