//! `guardline simulate`

use std::path::PathBuf;

use clap::Args;
use guardline::{Diagnostic, Simulation};

use super::{Outcome, ReportOptions, SourceOptions, Status, assignment};
use crate::console::Console;
use crate::timer::Timer;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    source: SourceOptions,
    /// The value of every state at step 0, such as x=0.5,y=1/3,b=0
    #[arg(long, value_name = "NAME=VALUE,...", value_parser = assignment, value_delimiter = ',')]
    init: Vec<(String, String)>,
    /// A table with a column for each input, by name, and a row for each step
    #[arg(long, value_name = "FILE.csv")]
    inputs: Option<PathBuf>,
    /// How many steps to take [default: one for each row of inputs, or else 20]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    steps: Option<usize>,
    #[command(flatten)]
    report: ReportOptions,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    let timer = Timer::start(arguments.report.timeout);
    let program = arguments.source.compile(console)?;
    let mut simulation = Simulation::default();
    for (name, value) in &arguments.init {
        if simulation.init.get(name).is_some() {
            return Err(Diagnostic::error(format!("--init gives `{name}` twice")).into());
        }
        simulation.init.insert(name, value.clone());
    }
    simulation.inputs = arguments.inputs.as_ref().map(|path| console.read(path)).transpose()?;
    simulation.steps = arguments.steps;

    let report = timer.watch("simulating", || program.simulate(&simulation, &timer))?;
    console.remark(&report.diagnostics);
    if arguments.report.json {
        console.print_json(&report);
    } else {
        console.print(report.trace.to_csv().trim_end());
    }
    Ok(if report.unknown.is_some() { Status::Unknown } else { Status::Success })
}
