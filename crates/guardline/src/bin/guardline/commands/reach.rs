//! `guardline reach`

use std::path::PathBuf;

use clap::Args;
use guardline::internal::{Theme, reach_scene, svg, validate_axes};
use guardline::{Checks, Diagnostic, Options, ReachReport};

use super::{CheckOptions, Outcome, ReportOptions, SourceOptions, Status};
use crate::console::Console;
use crate::timer::Timer;
use crate::{files, table};

const PLOT_WIDTH: u32 = 800;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    source: SourceOptions,
    #[command(flatten)]
    checks: CheckOptions,
    /// Draw the sets of the first chosen check
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    /// Two real states for their plane, or one to see it over time [default: all, over time]
    #[arg(long, value_name = "X,Y", value_delimiter = ',', requires = "plot")]
    axes: Vec<String>,
    #[command(flatten)]
    report: ReportOptions,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    let timer = Timer::start(arguments.report.timeout);
    let plots_to_stream = arguments.plot.as_deref().is_some_and(files::is_stream);
    if plots_to_stream && arguments.report.json {
        return Err(Diagnostic::error("--json and --plot - both need standard output").into());
    }
    let checks = arguments.checks.prepare(&arguments.source.compile(console)?, &timer)?;
    let axes: Vec<&str> = arguments.axes.iter().map(|axis| axis.trim()).collect();
    if arguments.plot.is_some() {
        validate_axes(&checks[0], &axes)?;
        if checks.len() > 1 {
            let note = Diagnostic::note(format!("the plot shows check `{}`", checks[0].name()));
            console.remark(&[note.with_hint("choose another with --check")]);
        }
    }
    let mut reports = Vec::new();
    for check in checks.iter().take(if plots_to_stream { 1 } else { checks.len() }) {
        let reach = timer.watch(check.name(), || check.reach(&Options::default(), &timer));
        if let Some(path) = arguments.plot.as_ref().filter(|_| reports.is_empty()) {
            let scene = reach_scene(&reach, &axes, None)?;
            console
                .write(path, &svg(&scene, (PLOT_WIDTH, scene.natural_height(PLOT_WIDTH)), Theme::Light))?;
        }
        let report = reach.report();
        if !arguments.report.json && !plots_to_stream {
            console.print(describe(&report));
        }
        reports.push(report);
    }
    let complete = reports.iter().all(|report| report.unknown.is_none());
    if arguments.report.json {
        console.print_json(Checks::new(reports));
    }
    Ok(if complete { Status::Success } else { Status::Unknown })
}

fn describe(report: &ReachReport) -> String {
    let quality =
        if report.exact { "tight bounds" } else { "bounds that enclose every run but may be loose" };
    let mut lines = vec![format!("check {}: {quality}", report.name)];
    if let Some(first) = report.steps.first() {
        let mut rows = vec![["step"].into_iter().chain(first.bounds.names()).map(str::to_owned).collect()];
        rows.extend(report.steps.iter().map(|step| {
            [step.step.to_string()].into_iter().chain(step.bounds.iter().map(|(_, b)| range(*b))).collect()
        }));
        lines.push(table::aligned(&rows, 2));
    }
    if let Some(unknown) = &report.unknown {
        lines.push(format!(
            "  unknown from step {} on: {}; {}",
            report.steps.len(),
            unknown.limit,
            unknown.advice
        ));
    }
    lines.join("\n") + "\n"
}

fn range(bounds: [f64; 2]) -> String {
    let [low, high] = bounds.map(table::number);
    if low == high { low } else { format!("[{low}, {high}]") }
}
