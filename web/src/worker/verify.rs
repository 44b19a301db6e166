//! Compiles a source and runs its checks, replying as each answer is found.

use std::time::Duration;

use guardline::internal::views::page_hint;
use guardline::internal::{Findings, sliders};
use guardline::{BadInput, Budget, Diagnostic, Options, Program, Source};

use super::deadline::{Deadline, clock};
use super::{options, reply};
use crate::protocol::{Compiled, Problem, Revision, VerifyReply};

const LIMIT_PER_CHECK: Duration = Duration::from_secs(20);
/// More than anyone reads. A pasted file of the wrong kind can have thousands.
const MOST_PROBLEMS: usize = 100;

pub fn verify(source: &Source, revision: Revision, precision: u8) {
    let start = clock();
    if let Some(sliders) = sliders(&source.files) {
        reply(&VerifyReply::Sliders(sliders));
    }
    match Program::compile(source) {
        Ok(program) => verify_checks(source, revision, precision, &program),
        Err(bad) => report_problems(source, &bad.diagnostics),
    }
    reply(&VerifyReply::Finished { seconds: (clock() - start).as_secs_f64() });
}

fn verify_checks(source: &Source, revision: Revision, precision: u8, program: &Program) {
    let options = &options(precision);
    let mut diagnostics = program.warnings().to_vec();
    report_problems(source, &diagnostics);
    let compiled =
        Compiled { revision, source: source.clone(), precision, outline: program.outline().clone() };
    reply(&VerifyReply::Compiled(Box::new(compiled)));
    let mut decided = Vec::new();
    for (check, outline) in program.outline().checks.iter().enumerate() {
        match decide(program, check, &outline.name, options) {
            Ok(findings) => decided.push((check, findings)),
            Err(mut bad) => {
                bad.diagnostics.retain(|found| !diagnostics.contains(found));
                diagnostics.append(&mut bad.diagnostics);
                report_problems(source, &diagnostics);
                reply(&VerifyReply::Rejected { check });
            }
        }
    }
    if let Err(mut bad) = super::control::synthesize(program) {
        diagnostics.append(&mut bad.diagnostics);
        report_problems(source, &diagnostics);
    }
    // Ranges can take far longer than verdicts, so no verdict waits for them.
    for (check, mut findings) in decided {
        findings.explain(options, &deadline(check));
        reply(&VerifyReply::Checked { check, report: Box::new(findings.report) });
    }
}

fn decide(program: &Program, check: usize, name: &str, options: &Options) -> Result<Findings, BadInput> {
    let deadline = deadline(check);
    let findings = Findings::new(&program.check(name, &deadline)?, options, &deadline, |report| {
        reply(&VerifyReply::Verdict { check, report: Box::new(report.clone()) });
    });
    reply(&VerifyReply::Checked { check, report: Box::new(findings.report.clone()) });
    Ok(findings)
}

/// Also tells the page that work on the check begins.
fn deadline(check: usize) -> impl Budget {
    let pulse = move |progress| reply(&VerifyReply::Progress { check, progress });
    pulse(None);
    Deadline::new(LIMIT_PER_CHECK, pulse)
}

fn report_problems(source: &Source, diagnostics: &[Diagnostic]) {
    let text = source.files.first().map_or("", |file| &file.text);
    let mut shown: Vec<&Diagnostic> = diagnostics.iter().collect();
    shown.sort_by_key(|diagnostic| diagnostic.severity != guardline::Severity::Error);
    shown.truncate(MOST_PROBLEMS);
    reply(&VerifyReply::Problems(shown.into_iter().map(|diagnostic| problem(text, diagnostic)).collect()));
}

pub fn problem(text: &str, diagnostic: &Diagnostic) -> Problem {
    let bytes = diagnostic.place.as_ref().map_or([0, 0], |place| place.bytes);
    let [from, to] = bytes.map(|byte| text.get(..byte).unwrap_or(text).encode_utf16().count());
    Problem {
        severity: diagnostic.severity,
        message: diagnostic.message.clone(),
        hint: page_hint(diagnostic),
        line: diagnostic.place.as_ref().map(|place| place.line),
        from,
        to,
    }
}
