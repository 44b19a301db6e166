//! `guardline verify`

mod text;

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use clap::Args;
use guardline::internal::{Findings, parallel};
use guardline::{Budget, Check, CheckReport, Checks, Diagnostic, Options, Verdict};

use super::{CheckOptions, Outcome, ReportOptions, SourceOptions, Status, certify};
use crate::console::Console;
use crate::files;
use crate::timer::Timer;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    source: SourceOptions,
    #[command(flatten)]
    checks: CheckOptions,
    /// Also report the starts from which each property is violated
    #[arg(long)]
    origins: bool,
    /// Write the proof of each property that holds, for `guardline certify`
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    report: ReportOptions,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    if arguments.certificate.as_deref().is_some_and(files::is_stream) {
        return Err(Diagnostic::error(
            "the certificate needs a file, since the report goes to standard output",
        )
        .into());
    }
    let timer = Timer::start(arguments.report.timeout);
    let checks = arguments.checks.prepare(arguments.source.compile(console)?, &timer)?;
    let mut options = arguments.checks.options(&arguments.report);
    options.origins = arguments.origins;
    let json = arguments.report.json;

    // Every verdict comes before any range, so that a time limit spent on ranges costs no verdict.
    let findings = decide(&checks, &options, &timer, (!json).then_some(console));
    let reports = parallel::map(&findings, options.threads, |findings| {
        let mut findings = findings.lock().unwrap_or_else(PoisonError::into_inner);
        timer.watch(&findings.report.name.clone(), || findings.explain(&options, &timer));
        findings.report.clone()
    });

    let [holds, violated, unknown] =
        [Verdict::Holds, Verdict::Violated, Verdict::Unknown].map(|verdict| count(&reports, verdict));
    if !json {
        reports.iter().flat_map(text::explanations).for_each(|section| console.print(section));
    }
    let is_certified = match &arguments.certificate {
        Some(path) => certify::write(path, (&checks, &reports), (&options, &timer), console)?,
        None => true,
    };
    if json {
        console.print_json(Checks::new(reports));
    } else {
        console.print(format!(
            "{} in {:.3} s",
            text::tally(holds, violated, unknown),
            timer.elapsed().as_secs_f64()
        ));
    }
    Ok(match (violated, unknown) {
        (0, 0) if is_certified => Status::Success,
        (0, _) => Status::Unknown,
        _ => Status::Violated,
    })
}

fn count(reports: &[CheckReport], verdict: Verdict) -> usize {
    reports.iter().flat_map(|report| &report.properties).filter(|found| found.verdict == verdict).count()
}

/// Each verdict is printed as soon as it is found and the checks before its own are done, so that an
/// interrupted run has still told what it knew.
fn decide(
    checks: &[Check],
    options: &Options,
    timer: &Timer,
    console: Option<&mut Console>,
) -> Vec<Mutex<Findings>> {
    let queue = console.map(|console| Mutex::new(Queue::new(console, checks.len())));
    let say = |at: usize, text: &dyn Fn() -> String, is_last: bool| {
        if let Some(queue) = &queue {
            timer.clear_bar();
            queue.lock().unwrap_or_else(PoisonError::into_inner).push(at, text(), is_last);
        }
    };
    parallel::map(&Vec::from_iter(checks.iter().enumerate()), options.threads, |&(at, check)| {
        say(at, &|| text::heading(check.name()), false);
        let findings = timer.watch(check.name(), || {
            Findings::new(check, options, timer, |property| say(at, &|| text::verdict(property), false))
        });
        say(at, &|| text::ending(&findings.report), true);
        Mutex::new(findings)
    })
}

/// Keeps the output of checks that run side by side in their order.
struct Queue<'a> {
    console: &'a mut Console,
    /// For each check, the lines held back, and whether it is done.
    waiting: Vec<(Vec<String>, bool)>,
}

impl<'a> Queue<'a> {
    fn new(console: &'a mut Console, checks: usize) -> Self {
        Self { console, waiting: vec![Default::default(); checks] }
    }

    fn push(&mut self, check: usize, text: String, is_last: bool) {
        self.waiting[check].0.push(text);
        self.waiting[check].1 = is_last;
        for (lines, is_done) in &mut self.waiting {
            lines.drain(..).for_each(|line| self.console.print(line));
            if !*is_done {
                break;
            }
        }
    }
}
