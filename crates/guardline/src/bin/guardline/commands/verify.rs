//! `guardline verify`

use anstyle::{AnsiColor, Style};
use clap::Args;
use guardline::{Budget, Check, CheckReport, Checks, Options, PropertyReport, Trace, Verdict};

use super::{CheckOptions, Outcome, ReportOptions, SourceOptions, Status};
use crate::console::Console;
use crate::table;
use crate::timer::Timer;

const BOLD: Style = Style::new().bold();
const CAUTION: Style = AnsiColor::Yellow.on_default().bold();

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    source: SourceOptions,
    #[command(flatten)]
    checks: CheckOptions,
    #[command(flatten)]
    report: ReportOptions,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    let timer = Timer::start(arguments.report.timeout);
    let checks = arguments.checks.prepare(&arguments.source.compile(console)?, &timer)?;
    let mut reports = Vec::new();
    for check in &checks {
        reports.push(timer.watch(check.name(), || match arguments.report.json {
            true => check.verify(&Options::default(), &timer, |_| {}),
            false => verify_aloud(check, &timer, console),
        }));
    }
    let count = |verdict| reports.iter().flat_map(|r| &r.properties).filter(|p| p.verdict == verdict).count();
    let [holds, violated, unknown] = [Verdict::Holds, Verdict::Violated, Verdict::Unknown].map(count);
    if arguments.report.json {
        console.print_json(Checks::new(reports));
    } else {
        console.print(format!(
            "{} in {:.3} s",
            tally(holds, violated, unknown),
            timer.elapsed().as_secs_f64()
        ));
    }
    Ok(match (violated, unknown) {
        (0, 0) => Status::Success,
        (0, _) => Status::Unknown,
        _ => Status::Violated,
    })
}

/// Prints each verdict as it is found, so that an interrupted run has still told what it knew.
fn verify_aloud(check: &Check, timer: &Timer, console: &mut Console) -> CheckReport {
    console.print(format!("{BOLD}check {}{BOLD:#}", check.name()));
    let report = check.verify(&Options::default(), timer, |property| {
        timer.clear_bar();
        console.print(describe(property));
    });
    timer.clear_bar();
    for PropertyReport { property, warning, .. } in &report.properties {
        if let Some(warning) = warning {
            console.print(format!("  {CAUTION}warning{CAUTION:#} on {}: {warning}", property.name));
        }
    }
    let shown = |run| report.properties.iter().any(|property| property.trace.as_ref() == Some(run));
    if let Some(run @ Trace { block: Some(block), .. }) = &report.blocked
        && !shown(run)
    {
        console.print(format!("  a run is blocked at step {}: {block}{}", run.steps.len() - 1, details(run)));
    }
    console.print("");
    report
}

fn describe(PropertyReport { property, verdict, summary, trace, .. }: &PropertyReport) -> String {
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

fn details(trace: &Trace) -> String {
    let mut text = format!("\n{}", table::run(trace, 4));
    if trace.exact.is_some() {
        text += "\n    this run replays only in exact fractions, which --json gives";
    }
    text
}

fn tally(holds: usize, violated: usize, unknown: usize) -> String {
    let counts =
        [(holds, if holds == 1 { "holds" } else { "hold" }), (violated, "violated"), (unknown, "unknown")];
    let parts: Vec<String> = counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, word)| format!("{count} {word}"))
        .collect();
    if parts.is_empty() { "no properties".to_owned() } else { parts.join(", ") }
}
