//! Guardline, natively and in Chromium, side by side with HiGHS, z3 and npm's `highs` on the exported checks.
//!
//! Each runner is a program that times itself on one thread, and prints `OUTCOME SECONDS WORK [BYTES]`.

mod cases;
mod tables;

use std::collections::HashMap;
use std::io::read_to_string;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;

use anyhow::{Context, Result, bail, ensure};
use wait4::Wait4;

use crate::process::{Run, announce, build_program};
use crate::{peers, system};
use cases::Case;

/// By the name of the case. A runner that ran out of time on a smaller case of the series has no entry.
type Results = HashMap<(String, Runner), Timing>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Runner {
    Native,
    Chromium,
    Highs,
    Z3,
    NpmHighs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    /// There is a run that violates the property.
    Run,
    NoRun,
    /// No answer, within the time or another limit.
    Timeout,
}

#[derive(Clone, Copy, Debug)]
struct Timing {
    outcome: Outcome,
    seconds: f64,
    work: u64,
    bytes: u64,
}

struct Race {
    folder: PathBuf,
    stopwatch: PathBuf,
    python: PathBuf,
    chromium: PathBuf,
}

/// Races the cases that have `part` in their name.
pub fn run(folder: &Path, part: &str) -> Result<()> {
    let (chromium, python) = (system::chromium()?, peers::python()?);
    let (guardline, stopwatch) =
        (build_program("guardline", true)?, build_program("guardline-stopwatch", true)?);
    let mut series = cases::all()?;
    series.iter_mut().for_each(|cases| cases.retain(|case| case.name.contains(part)));
    let race = Race { folder: folder.to_owned(), stopwatch, python, chromium };
    announce("Exporting the properties");
    series.iter().flatten().try_for_each(|case| race.export(&guardline, case))?;

    announce("Racing");
    let results = Mutex::new(Results::new());
    let run_series = |(runner, cases): (Runner, &Vec<Case>)| -> Result<()> {
        for case in cases {
            let timing = race.time(runner, case)?;
            eprintln!("{}, {runner:?}: {timing:?}", case.name);
            results.lock().expect("no lane panics").insert((case.name.clone(), runner), timing);
            if timing.outcome == Outcome::Timeout {
                break;
            }
        }
        Ok(())
    };
    let jobs = |runners: &'static [Runner]| {
        series.iter().flat_map(move |cases| runners.iter().map(move |runner| (*runner, cases)))
    };
    // The browser has threads of its own, so it runs alone. The peers take long, and get a core each.
    jobs(&[Runner::Native, Runner::Chromium]).try_for_each(run_series)?;
    let waiting = Mutex::new(jobs(&[Runner::Highs, Runner::Z3, Runner::NpmHighs]));
    let lane = || std::iter::from_fn(|| waiting.lock().ok()?.next()).try_for_each(run_series);
    let cores = std::thread::available_parallelism()?.get();
    std::thread::scope(|scope| {
        let lanes: Vec<_> = (0..cores).map(|_| scope.spawn(lane)).collect();
        lanes.into_iter().try_for_each(|lane| lane.join().expect("no lane panics"))
    })?;
    tables::print(&Vec::from_iter(series.iter().flatten()), &results.into_inner()?)
}

impl Race {
    fn file(&self, case: &Case, horizon: usize, extension: &str) -> PathBuf {
        let name = case.name.replace(|letter: char| !letter.is_alphanumeric(), "_");
        self.folder.join(format!("{name}_{horizon}.{extension}"))
    }

    fn export(&self, guardline: &Path, case: &Case) -> Result<()> {
        let first = if case.may_grow() { 0 } else { case.horizon };
        let files = (first..=case.horizon).map(|horizon| (horizon, "mps")).chain([(case.horizon, "smt2")]);
        for (horizon, extension) in files {
            let (source, export) = (self.file(case, horizon, "hys"), self.file(case, horizon, extension));
            std::fs::write(&source, case.source(horizon))?;
            let answer = Command::new(guardline).arg("compile").arg(&source).arg("-o").arg(export).answer();
            answer.with_context(|| format!("{} cannot be exported", source.display()))?;
        }
        Ok(())
    }

    fn time(&self, runner: Runner, case: &Case) -> Result<Timing> {
        let source = self.file(case, case.horizon, "hys");
        match runner {
            Runner::Native => measure(Command::new(&self.stopwatch).arg(case.limit.to_string()).arg(source)),
            Runner::Chromium => measure(
                Command::new("node")
                    .arg("tests/browser/stopwatch.js")
                    .arg(source)
                    .env("GUARDLINE_CHROMIUM", &self.chromium),
            ),
            _ if !case.may_grow() => self.solve(runner, case, false, case.limit),
            _ => {
                let growing = self.solve(runner, case, true, case.limit)?;
                let whole = self.solve(runner, case, false, growing.seconds.min(case.limit))?;
                let is_better = whole.outcome != Outcome::Timeout && whole.seconds < growing.seconds;
                Ok(if is_better { whole } else { growing })
            }
        }
    }

    fn solve(&self, peer: Runner, case: &Case, is_growing: bool, limit: f64) -> Result<Timing> {
        let mut command =
            Command::new(if peer == Runner::NpmHighs { Path::new("node") } else { &self.python });
        match peer {
            Runner::NpmHighs => command.arg("tests/peers/stopwatch.js"),
            Runner::Z3 => command.args(["-B", "tests/peers/stopwatch.py", "z3"]),
            _ => command.args(["-B", "tests/peers/stopwatch.py", "highs"]),
        };
        command.arg(limit.to_string()).arg(if is_growing { "growing" } else { "whole" });
        let first = if is_growing && peer != Runner::Z3 { 0 } else { case.horizon };
        let extension = if peer == Runner::Z3 { "smt2" } else { "mps" };
        let timing = measure(command.args((first..=case.horizon).map(|at| self.file(case, at, extension))))?;
        // A solver that overruns its limit gains nothing by it.
        Ok(Timing { seconds: timing.seconds.min(limit), ..timing })
    }
}

fn measure(command: &mut Command) -> Result<Timing> {
    let mut child = command.stdout(Stdio::piped()).spawn()?;
    let line = read_to_string(child.stdout.take().context("the output is not piped")?)?;
    let used = child.wait4()?;
    ensure!(used.status.success(), "{command:?} failed");
    let words: Vec<&str> = line.split_whitespace().collect();
    let (outcome, seconds, work, bytes) = match words[..] {
        [outcome, seconds, work] => (outcome, seconds, work, used.rusage.maxrss),
        [outcome, seconds, work, bytes] => (outcome, seconds, work, bytes.parse()?),
        _ => bail!("{command:?} printed `{line}`"),
    };
    let outcome = match outcome {
        "run" => Outcome::Run,
        "none" => Outcome::NoRun,
        "timeout" => Outcome::Timeout,
        _ => bail!("{command:?} printed `{line}`"),
    };
    Ok(Timing { outcome, seconds: seconds.parse()?, work: work.parse()?, bytes })
}
