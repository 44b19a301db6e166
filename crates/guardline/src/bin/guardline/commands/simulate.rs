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
    /// The value of every state at step 0, such as x=0.5,y=1/3,b=0; for an automaton, also its location's name
    #[arg(long, value_name = "NAME=VALUE,...", value_parser = initial, value_delimiter = ',')]
    init: Vec<(String, Option<String>)>,
    /// A table with a column for each input, by name, and a row for each step, or for each `time`
    #[arg(long, value_name = "FILE.csv")]
    inputs: Option<PathBuf>,
    /// How many steps to take [default: one for each row of inputs, or else 20]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    steps: Option<usize>,
    /// For an automaton: when the run ends [default: the last row of inputs, the first HORIZON, or 10]
    #[arg(long, value_name = "TIME", aliases = ["time", "horizon", "duration"], allow_negative_numbers = true)]
    until: Option<f64>,
    /// For an automaton: take a MAY to this location at this time; may be repeated
    #[arg(long = "switch", value_name = "LOCATION@TIME", value_parser = switch, value_delimiter = ',')]
    switches: Vec<(f64, String)>,
    #[command(flatten)]
    report: ReportOptions,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    let timer = Timer::start(arguments.report.timeout);
    let program = arguments.source.compile(console)?;
    let mut simulation = Simulation::default();
    for (name, value) in &arguments.init {
        let is_location = program.outline().locations.contains(name);
        let Some(value) = value.clone().or(is_location.then(|| "1".to_owned())) else {
            let locations = &program.outline().locations;
            let or = locations
                .first()
                .map_or_else(String::new, |first| format!(", or a location, such as {first}"));
            let error = Diagnostic::error(format!("--init gives `{name}` no value"));
            return Err(error.with_hint(format!("expected NAME=VALUE, such as x=0.5{or}")).into());
        };
        if simulation.init.get(name).is_some() {
            return Err(Diagnostic::error(format!("--init gives `{name}` twice")).into());
        }
        simulation.init.insert(name, value);
    }
    simulation.inputs = arguments.inputs.as_ref().map(|path| console.read(path)).transpose()?;
    simulation.steps = arguments.steps;
    simulation.until = arguments.until;
    simulation.switches.clone_from(&arguments.switches);

    let report = timer.watch("simulating", || program.simulate(&simulation, &timer))?;
    console.remark(&report.diagnostics);
    if arguments.report.json {
        console.print_json(&report);
    } else {
        console.print(report.trace.to_csv().trim_end());
    }
    Ok(if report.unknown.is_some() { Status::Unknown } else { Status::Success })
}

/// A name alone may be that of a location.
fn initial(text: &str) -> Result<(String, Option<String>), String> {
    let name = text.trim();
    let is_word = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_word && name.starts_with(|c: char| !c.is_ascii_digit()) {
        return Ok((name.to_owned(), None));
    }
    assignment(text).map(|(name, value)| (name, Some(value)))
}

fn switch(text: &str) -> Result<(f64, String), String> {
    let parts = text.split_once(['@', '=']);
    let read =
        parts.and_then(|(location, time)| Some((time.trim().parse().ok()?, location.trim().to_owned())));
    read.ok_or_else(|| "expected LOCATION@TIME, such as braking@2.5".to_owned())
}
