//! `guardline reach`

mod text;

use std::path::{Path, PathBuf};

use clap::Args;
use guardline::internal::chart::pipes_svg;
use guardline::internal::{Scene, Theme, graph_dot, graph_scene, parallel, reach_scene, svg, validate_axes};
use guardline::{BadInput, Budget, Checks, Diagnostic, Document, Graph, Reach};

use super::{CheckOptions, Outcome, ReportOptions, SourceOptions, Status};
use crate::console::Console;
use crate::files;
use crate::timer::Timer;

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
    /// Two real states for their plane, or one to see it over time; an automaton takes three too [default: all, over time]
    #[arg(long, value_name = "X,Y", value_delimiter = ',', requires = "plot")]
    axes: Vec<String>,
    /// Write the graph of sets of the first chosen check, as .svg, .dot or .json
    #[arg(long, value_name = "OUT")]
    graph: Option<PathBuf>,
    #[command(flatten)]
    report: ReportOptions,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    let timer = Timer::start(arguments.report.timeout);
    let drawings = || arguments.plot.iter().chain(&arguments.graph);
    let streams = drawings().filter(|path| files::is_stream(path)).count();
    if streams + usize::from(arguments.report.json) > 1 {
        return Err(
            Diagnostic::error("only one of --json, --plot and --graph can have standard output").into()
        );
    }
    let graph_writer = arguments.graph.as_deref().map(graph_writer).transpose()?;
    let mut checks = arguments.checks.prepare(arguments.source.compile(console)?, &timer)?;
    let axes: Vec<&str> = arguments.axes.iter().map(|axis| axis.trim()).collect();
    if arguments.plot.is_some() {
        validate_axes(&checks[0], &axes)?;
    }
    if drawings().next().is_some() && checks.len() > 1 {
        let what = if arguments.plot.is_some() { "plot" } else { "graph" };
        let note = Diagnostic::note(format!("the {what} shows check `{}`", checks[0].name()));
        console.remark(&[note.with_hint("choose another with --check")]);
    }
    checks.truncate(if streams > 0 { 1 } else { checks.len() });

    let mut complete = true;
    if let Some((path, writer)) = arguments.graph.as_ref().zip(graph_writer) {
        let graph = checks[0].graph(&timer);
        if let Some(unknown) = &graph.unknown {
            let warning = Diagnostic::warning(format!("the graph ends early: {}", unknown.limit));
            console.remark(&[warning.with_hint(&unknown.advice)]);
            complete = false;
        }
        console.write(path, &writer(&graph))?;
    }
    let options = arguments.checks.options(&arguments.report);
    let found = parallel::map(&checks, options.threads, |check| {
        let reach = timer.watch(check.name(), || check.reach(&options, &timer));
        let is_drawn = arguments.plot.is_some() && check.name() == checks[0].name();
        (reach.report(), is_drawn.then(|| plot(&reach, &axes, &Timer::start(arguments.report.timeout))))
    });
    let (reports, plots): (Vec<_>, Vec<_>) = found.into_iter().unzip();
    if let Some((path, plot)) = arguments.plot.as_ref().zip(plots.into_iter().flatten().next()) {
        match plot? {
            Some(svg) => console.write(path, &svg)?,
            None => {
                let warning = Diagnostic::warning("the plot is not written: its drawing was cut short");
                console.remark(&[warning.with_hint("allow more time, or choose fewer states with --axes")]);
                complete = false;
            }
        }
    }
    complete &= reports.iter().all(|report| report.unknown.is_none());
    if arguments.report.json {
        console.print_json(Checks::new(reports));
    } else if streams == 0 {
        reports.iter().for_each(|report| console.print(text::describe(report)));
    }
    Ok(if complete { Status::Success } else { Status::Unknown })
}

/// `None` if the timer ends it. That is one of its own, so that sets which used up their time are still drawn.
fn plot(reach: &Reach, axes: &[&str], timer: &Timer) -> Result<Option<String>, BadInput> {
    let svg = pipes_svg(reach, axes, PLOT_WIDTH, timer)
        .unwrap_or_else(|| Ok(drawing(&reach_scene(reach, axes, timer)?)))?;
    Ok(timer.stop().is_none().then_some(svg))
}

fn drawing(scene: &Scene) -> String {
    let width = PLOT_WIDTH.max(scene.least_width());
    svg(scene, (width, scene.natural_height(width)), Theme::Light)
}

fn graph_writer(path: &Path) -> Result<fn(&Graph) -> String, BadInput> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    match extension.as_str() {
        "svg" => Ok(|graph| drawing(&graph_scene(graph))),
        "json" => Ok(|graph| serde_json::json!(Document::new(graph)).to_string() + "\n"),
        "dot" | "gv" | "" => Ok(graph_dot),
        _ => Err(Diagnostic::error(format!("a graph cannot be written as {}", path.display()))
            .with_hint("end the name in .svg, .dot or .json")
            .into()),
    }
}
