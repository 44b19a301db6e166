//! `guardline synthesize`

use anstyle::{AnsiColor, Style};
use clap::Args;
use guardline::internal::control::{outcome, reasons, title};
use guardline::{Budget, ControlGuard, ControlReport, Controls, PathOutcome};

use super::{Outcome, ReportOptions, SourceOptions, Status};
use crate::console::Console;
use crate::table::number;
use crate::timer::Timer;

pub const EXIT_STATUS: &str =
    "Exit status: 0 each CONTROL has a controller, 2 bad input or usage, 3 for some CONTROL none was found.";

const BOLD: Style = Style::new().bold();
const GOOD: Style = AnsiColor::Green.on_default().bold();
const CAUTION: Style = AnsiColor::Yellow.on_default().bold();

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    source: SourceOptions,
    #[command(flatten)]
    report: ReportOptions,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    let timer = Timer::start(arguments.report.timeout);
    let mut reports = Vec::new();
    for control in arguments.source.compile(console)?.controls()? {
        let report = timer.watch(control.name(), || control.synthesize(&timer));
        if !arguments.report.json {
            console.print(text(&report));
        }
        reports.push(report);
    }
    let (found, all) = (reports.iter().filter(|report| report.found).count(), reports.len());
    if arguments.report.json {
        console.print_json(Controls::new(reports));
    } else {
        let noun = if all == 1 { "controller" } else { "controllers" };
        console.print(format!("{found} of {all} {noun} found in {:.3} s", timer.elapsed().as_secs_f64()));
    }
    Ok(if found == all { Status::Success } else { Status::Unknown })
}

fn text(report: &ControlReport) -> String {
    let mut lines = vec![format!("{BOLD}control {}{BOLD:#}", report.name)];
    for path in &report.paths {
        let (style, more) = match path.outcome {
            PathOutcome::Accepted => (GOOD, ", and confirmed by flow pipes"),
            PathOutcome::Rejected => (Style::new(), ""),
            _ => (CAUTION, ""),
        };
        let (title, cost, outcome) = (title(path, report, " -> "), number(path.cost), outcome(path.outcome));
        lines.push(format!("  {title} (cost {cost}): {style}{outcome}{style:#}{more}"));
        lines.extend(reasons(path, report).iter().map(|reason| format!("    {reason}")));
        lines.extend(path.guards.iter().flat_map(guard));
    }
    let style = if report.found { GOOD } else { CAUTION };
    lines.push(format!("  {style}{}{style:#}\n", report.summary));
    lines.join("\n")
}

fn guard(ControlGuard { from, to, conditions, .. }: &ControlGuard) -> Vec<String> {
    let line = |(at, condition)| format!("    {} {condition}", if at == 0 { " " } else { "|" });
    let heading = format!("    go from {from} to {to} anywhere in this guard, and before the run leaves it:");
    [heading].into_iter().chain(conditions.iter().enumerate().map(line)).collect()
}
