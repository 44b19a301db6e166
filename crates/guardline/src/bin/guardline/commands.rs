//! The commands, and the options that several of them take.

pub mod certify;
pub mod compile;
pub mod completions;
pub mod example;
pub mod fmt;
pub mod link;
pub mod reach;
pub mod simulate;
pub mod synthesize;
pub mod verify;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::thread::available_parallelism;
use std::time::Duration;

use clap::{Args, ValueEnum};
use guardline::{BadInput, Check, Method, Options, Program, Semantics, Source};

use crate::console::Console;
use crate::timer::Timer;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Success = 0,
    Violated = 1,
    BadInput = 2,
    Unknown = 3,
}

pub type Outcome = Result<Status, BadInput>;

#[derive(Args)]
pub struct SourceOptions {
    /// Files that are read as one source; - is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Give a parameter a value; it wins over SET and pins a VARY
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment, value_delimiter = ',')]
    set: Vec<(String, String)>,
}

impl SourceOptions {
    fn read(&self, console: &mut Console) -> Result<Source, BadInput> {
        let mut source = Source::new();
        source.files = self.files.iter().map(|path| console.read(path)).collect::<Result<_, _>>()?;
        source.set = self.set.iter().cloned().collect();
        Ok(source)
    }

    /// Compiles the source and shows its warnings.
    fn compile(&self, console: &mut Console) -> Result<Program, BadInput> {
        let program = Program::compile(&self.read(console)?)?;
        console.remark(program.warnings());
        Ok(program)
    }
}

#[derive(Args)]
pub struct ReportOptions {
    /// Print one JSON document and nothing else
    #[arg(long)]
    json: bool,
    /// Stop after this long, keeping what has been found
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    timeout: Option<Duration>,
}

#[derive(Args)]
pub struct CheckOptions {
    /// Only this check; may be repeated
    #[arg(long = "check", value_name = "NAME")]
    names: Vec<String>,
    /// Force one method
    #[arg(long, value_enum, default_value = "auto", ignore_case = true)]
    method: MethodName,
    /// What the thresholds of the model mean
    #[arg(long, value_enum, default_value = "exact", ignore_case = true)]
    semantics: SemanticsName,
    /// For an automaton: start with steps this many times shorter, for tighter pipes [default: 1]
    #[arg(long, value_name = "FACTOR", value_parser = precision, allow_negative_numbers = true)]
    precision: Option<f64>,
    /// The results do not depend on it [default: all cores]
    #[arg(long, value_name = "N", alias = "jobs", short = 'j')]
    threads: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    /// All three by turns, until one has the answer
    #[value(alias = "automatic")]
    Auto,
    /// Corners and seeded samples, which can find a run but prove nothing
    #[value(alias = "simulate")]
    Simulation,
    /// Boxes around what crosses a guardline, refined where they mislead
    Boxes,
    /// Exact reach sets
    #[value(alias = "exact")]
    Cells,
}

#[derive(Clone, Copy, ValueEnum)]
enum SemanticsName {
    /// a <= b is false exactly when a > b
    Exact,
    /// As in the MLD form: a run that falls into an epsilon gap is blocked
    Mld,
}

impl From<SemanticsName> for Semantics {
    fn from(name: SemanticsName) -> Self {
        match name {
            SemanticsName::Exact => Semantics::Exact,
            SemanticsName::Mld => Semantics::Mld,
        }
    }
}

impl CheckOptions {
    fn options(&self, report: &ReportOptions) -> Options {
        let mut options = Options::default();
        options.method = match self.method {
            MethodName::Auto => Method::Auto,
            MethodName::Simulation => Method::Simulation,
            MethodName::Boxes => Method::Boxes,
            MethodName::Cells => Method::Cells,
        };
        options.threads = self.threads.or_else(|| available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        options.precision = self.precision;
        options.unlimited_work = report.timeout.is_some();
        options
    }

    /// All the chosen checks are prepared before any runs, so bad input never follows a verdict.
    fn prepare(&self, program: Program, timer: &Timer) -> Result<Vec<Check>, BadInput> {
        let program = program.with_semantics(self.semantics.into());
        if self.names.is_empty() {
            return program.checks(timer);
        }
        let distinct = self.names.iter().enumerate().filter(|(at, name)| !self.names[..*at].contains(name));
        distinct.map(|(_, name)| program.check(name, timer)).collect()
    }
}

fn assignment(text: &str) -> Result<(String, String), String> {
    match text.split_once('=').map(|(name, value)| (name.trim(), value.trim())) {
        Some((name, value)) if !name.is_empty() && !value.is_empty() => {
            Ok((name.to_owned(), value.to_owned()))
        }
        None if text.starts_with(|c: char| c.is_ascii_digit()) => {
            Err("a comma separates one NAME=VALUE from the next; write decimals with a point".to_owned())
        }
        _ => Err("expected NAME=VALUE, such as x=0.5".to_owned()),
    }
}

fn precision(text: &str) -> Result<f64, String> {
    let (least, most) = Options::PRECISIONS.into_inner();
    let known = text.parse().ok().filter(|precision| Options::PRECISIONS.contains(precision));
    known.ok_or_else(|| {
        format!("expected a number from {least} to {most}; 1 is the default, and more is finer")
    })
}

fn seconds(text: &str) -> Result<Duration, String> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err("expected a number of seconds, such as 10 or 0.5".to_owned()),
    }
}
