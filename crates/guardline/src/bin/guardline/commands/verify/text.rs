//! Verdicts for a reader.

use anstyle::{AnsiColor, Style};
use guardline::internal::{Until, box_in_words, invariant_in_words, ranges_in_words};
use guardline::{CheckReport, Invariant, Origins, PropertyReport, Region, Trace, Unknown, Verdict};

use crate::table;

const BOLD: Style = Style::new().bold();
const CAUTION: Style = AnsiColor::Yellow.on_default().bold();
/// A list of boxes or polygons is cut off after this many.
const MOST_LISTED: usize = 8;

pub fn heading(name: &str) -> String {
    format!("{BOLD}check {name}{BOLD:#}")
}

pub fn verdict(PropertyReport { property, verdict, summary, trace, .. }: &PropertyReport) -> String {
    let colour = match verdict {
        Verdict::Holds => AnsiColor::Green.on_default().bold(),
        Verdict::Violated => AnsiColor::Red.on_default().bold(),
        Verdict::Unknown => CAUTION,
    };
    format!(
        "  {} ({} {}): {}{}",
        property.name,
        property.kind,
        property.condition,
        summary.replacen(&verdict.to_string(), &format!("{colour}{verdict}{colour:#}"), 1),
        trace.as_ref().map(details).unwrap_or_default()
    )
}

/// What is known only once all the verdicts of a check are: its invariants, and whether runs are cut short.
pub fn ending(report: &CheckReport) -> String {
    let mut text = String::new();
    for PropertyReport { property, warning, invariant, .. } in &report.properties {
        if let Some(invariant) = invariant {
            text += &format!(
                "  the invariant that proves {}: {}\n",
                property.name,
                describe_invariant(invariant)
            );
        }
        if let Some(warning) = warning {
            text += &format!("  {CAUTION}warning{CAUTION:#} on {}: {warning}\n", property.name);
        }
    }
    let shown = |run| report.properties.iter().any(|property| property.trace.as_ref() == Some(run));
    if let Some(run @ Trace { block: Some(block), .. }) = &report.blocked
        && !shown(run)
    {
        text += &format!("  a run is blocked at {}: {block}{}\n", Until::end_of(run), details(run));
    }
    text
}

/// A section for the ranges or the regions of a check, and one for its origins, where it has them.
pub fn explanations(report: &CheckReport) -> impl Iterator<Item = String> {
    let section = |title: &str, describe: fn(&PropertyReport) -> Option<String>| {
        let line =
            |found: &PropertyReport| Some(format!("  {}: {}\n", found.property.name, describe(found)?));
        let lines: String = report.properties.iter().filter_map(line).collect();
        (!lines.is_empty()).then(|| format!("{}\n{lines}", heading(&format!("{}, {title}", report.name))))
    };
    let by_parameter = section("by parameter", |found| match (&found.ranges, &found.region) {
        (Some(ranges), _) => ranges.iter().next().map(|(name, ranges)| {
            ranges_in_words(name, ranges) + &unfinished(ranges.limit.as_ref(), "some values are undecided")
        }),
        (_, region) => region.as_ref().map(describe_region),
    });
    by_parameter.into_iter().chain(section("origins", |found| {
        let is_timed = found.trace.as_ref().is_some_and(|run| run.steps[0].time.is_some());
        found.origins.as_ref().map(|origins| describe_origins(origins, is_timed))
    }))
}

pub fn tally(holds: usize, violated: usize, unknown: usize) -> String {
    let counts =
        [(holds, if holds == 1 { "holds" } else { "hold" }), (violated, "violated"), (unknown, "unknown")];
    let parts: Vec<String> = counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, word)| format!("{count} {word}"))
        .collect();
    if parts.is_empty() { "no properties".to_owned() } else { parts.join(", ") }
}

fn details(trace: &Trace) -> String {
    let mut text = format!("\n{}", table::run(trace, 4));
    if trace.exact.is_some() {
        text += "\n    this run replays only in exact fractions, which --json gives";
    }
    text
}

fn describe_invariant(invariant: &Invariant) -> String {
    let boxes = invariant.boxes.iter().map(|sides| box_in_words(sides.iter(), 6).join(", "));
    match invariant.boxes.len() {
        0 | 1 => invariant_in_words(invariant),
        _ => format!("{}, in one of these boxes{}", invariant_in_words(invariant), list(boxes)),
    }
}

fn describe_region(Region { parameters: [x, y], verdict, polygons, unknown, .. }: &Region) -> String {
    let corner = |[x, y]: &[f64; 2]| format!("({}, {})", table::number(*x), table::number(*y));
    let corners = polygons.iter().map(|polygon| polygon.iter().map(corner).collect::<Vec<_>>().join(" "));
    let other = if *verdict == Verdict::Holds { Verdict::Violated } else { Verdict::Holds };
    let elsewhere = if unknown.is_some() { Verdict::Unknown } else { other };
    let text = match polygons.len() {
        0 => format!("{elsewhere} for all {x} and {y}"),
        _ => {
            format!("{verdict} for ({x}, {y}) in the polygons with these corners, and {elsewhere} elsewhere")
        }
    };
    text + &list(corners) + &unfinished(unknown.as_ref(), "the region may be larger")
}

fn describe_origins(Origins { variables, polytopes, unknown, .. }: &Origins, is_timed: bool) -> String {
    let pieces = polytopes.iter().map(|piece| {
        let sides = box_in_words(variables.iter().map(String::as_str).zip(&piece.outer), 6).join(", ");
        let share = if piece.inner.as_ref() == Some(&piece.outer) { "all" } else { "part" };
        if is_timed {
            format!("from {sides}")
        } else {
            format!("at step {}, from {share} of {sides}", piece.step)
        }
    });
    let count = match polytopes.len() {
        0 if unknown.is_some() => "none found".to_owned(),
        0 => "none".to_owned(),
        1 => "1 polytope".to_owned(),
        count => format!("{count} polytopes"),
    };
    count + &list(pieces) + &unfinished(unknown.as_ref(), "there may be more")
}

fn list(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = items.len().saturating_sub(MOST_LISTED);
    let rest = (more > 0).then(|| format!("and {more} more, which --json gives"));
    items.take(MOST_LISTED).chain(rest).map(|item| format!("\n    {item}")).collect()
}

fn unfinished(unknown: Option<&Unknown>, consequence: &str) -> String {
    unknown.map_or_else(String::new, |why| format!("\n    {consequence}: {}; {}", why.limit, why.advice))
}
