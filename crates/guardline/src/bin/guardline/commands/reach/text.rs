//! Bounds for a reader.

use guardline::internal::ROUNDING;
use guardline::{ReachReport, ReachStep};

use crate::table;

/// The time of flow pipes is split into this many equal parts.
const SLICES: usize = 20;

/// The cells that say when, and the bounds of each state.
type Row = (Vec<String>, Vec<[f64; 2]>);

pub fn describe(report: &ReachReport) -> String {
    let quality =
        if report.exact { "tight bounds" } else { "bounds that enclose every run but may be loose" };
    let mut lines = vec![format!("check {}: {quality}", report.name)];
    let is_timed = report.steps.iter().any(|step| step.time.is_some());
    if let Some(first) = report.steps.first() {
        let (heads, rows) = match is_timed {
            true => (&["time", "location"][..], slices(&report.steps)),
            false => {
                (&["step"][..], report.steps.iter().map(|s| (vec![s.step.to_string()], sides(s))).collect())
            }
        };
        let mut cells = vec![heads.iter().copied().chain(first.bounds.names()).map(str::to_owned).collect()];
        let largest =
            |at: usize| rows.iter().flat_map(|(_, sides)| sides[at]).map(f64::abs).fold(0.0, f64::max);
        let largest: Vec<f64> = (0..first.bounds.names().count()).map(largest).collect();
        cells.extend(rows.into_iter().map(|(when, sides)| {
            when.into_iter()
                .chain(sides.iter().zip(&largest).map(|(side, most)| range(*side, *most)))
                .collect()
        }));
        lines.push(table::aligned(&cells, 2));
    }
    if let Some(unknown) = &report.unknown {
        let from =
            if is_timed { "beyond these".to_owned() } else { format!("from step {} on", report.steps.len()) };
        lines.push(format!("  unknown {from}: {}; {}", unknown.limit, unknown.advice));
    }
    lines.join("\n") + "\n"
}

fn sides(step: &ReachStep) -> Vec<[f64; 2]> {
    step.bounds.iter().map(|(_, side)| *side).collect()
}

/// For each part of the time and each location, the box around the segments that meet it.
fn slices(segments: &[ReachStep]) -> Vec<Row> {
    let timed = || segments.iter().filter_map(|step| Some((step.time?, step.location.as_ref()?, step)));
    let end = timed().map(|([_, to], ..)| to).fold(0.0, f64::max);
    let count = if end > 0.0 { SLICES } else { 1 };
    let mut rows: Vec<Row> = Vec::new();
    for slice in 0..count {
        let [start, stop] = [slice, slice + 1].map(|part| end * part as f64 / count as f64);
        let first = rows.len();
        for (_, location, step) in timed().filter(|([from, to], ..)| *from <= stop && start <= *to) {
            let Some((_, hull)) = rows[first..].iter_mut().find(|(when, _)| when[1] == *location) else {
                rows.push((vec![range([start, stop], 0.0), location.clone()], sides(step)));
                continue;
            };
            for (hull, [low, high]) in hull.iter_mut().zip(sides(step)) {
                *hull = [hull[0].min(low), hull[1].max(high)];
            }
        }
    }
    rows
}

/// Only a range that has zero in it can have an end that is rounding around zero.
fn range([low, high]: [f64; 2], largest: f64) -> String {
    let is_rounding = |end: f64| low <= 0.0 && 0.0 <= high && end.abs() < ROUNDING * largest.min(1e6);
    let [low, high] = [low, high].map(|end| table::number(if is_rounding(end) { 0.0 } else { end }));
    if low == high { low } else { format!("[{low}, {high}]") }
}
