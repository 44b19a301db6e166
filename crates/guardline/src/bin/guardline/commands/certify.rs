//! `guardline certify`, and the writing of certificates for `verify`.

use std::path::{Path, PathBuf};

use clap::Args;
use guardline::{
    Acceptance, BadInput, Budget, Certificate, Certification, Check, CheckReport, Diagnostic, Options,
    Verdict,
};
use serde_json::json;

use super::{Outcome, ReportOptions, SemanticsName, SourceOptions, Status};
use crate::console::Console;
use crate::timer::Timer;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    source: SourceOptions,
    /// The file that `verify --certificate` wrote
    #[arg(long, value_name = "FILE")]
    certificate: PathBuf,
    /// What the thresholds of the model mean
    #[arg(long, value_enum, default_value = "exact", ignore_case = true)]
    semantics: SemanticsName,
    #[command(flatten)]
    report: ReportOptions,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    let timer = Timer::start(arguments.report.timeout);
    let program = arguments.source.compile(console)?.with_semantics(arguments.semantics.into());
    let found = Certificate::from_json(&console.read(&arguments.certificate)?.text)?.check(&program, &timer);
    let [accepted, rejected, unchecked] = [Acceptance::Accepted, Acceptance::Rejected, Acceptance::Unchecked]
        .map(|outcome| found.iter().filter(|one| one.outcome == outcome).count());
    if accepted + rejected + unchecked == 0 {
        console.remark(&[Diagnostic::warning("the certificate has no proofs")]);
    }
    if rejected > 0 {
        let note = Diagnostic::note("a rejected proof does not show that its property is violated");
        console.remark(&[note.with_hint("give the same files, `--set` and `--semantics` as to `verify`")]);
    }
    if arguments.report.json {
        console.print_json(json!({ "proofs": found }));
    } else {
        found.iter().for_each(|one| console.print(sentence(one)));
        let seconds = timer.elapsed().as_secs_f64();
        console.print(format!("{accepted} accepted, {rejected} rejected in {seconds:.3} s"));
    }
    Ok(match (rejected, unchecked, accepted) {
        (1.., _, _) => Status::Violated,
        (0, 0, 1..) => Status::Success,
        _ => Status::Unknown,
    })
}

fn sentence(Certification { check, property, outcome, reason, .. }: &Certification) -> String {
    let outcome = match outcome {
        Acceptance::Accepted => "accepted: it holds".to_owned(),
        Acceptance::Rejected => format!("rejected: {}", reason.as_deref().unwrap_or_default()),
        Acceptance::Absent => "no proof in this certificate".to_owned(),
        _ => "not checked: the work was stopped first".to_owned(),
    };
    // The names come from the certificate, and may hold anything.
    format!("{}.{}: {outcome}", check.escape_debug(), property.escape_debug())
}

/// Writes the proof of each property that holds. Returns whether there is one for all of them.
pub fn write(
    path: &Path,
    (checks, reports): (&[Check], &[CheckReport]),
    (options, timer): (&Options, &Timer),
    console: &mut Console,
) -> Result<bool, BadInput> {
    let (mut certificate, mut proofs, mut due) = (Certificate::new(), 0, 0);
    for (check, report) in checks.iter().zip(reports) {
        for found in report.properties.iter().filter(|found| found.verdict == Verdict::Holds) {
            let name = format!("{}.{}", report.name, found.property.name);
            due += 1;
            match timer.watch(&name, || certificate.add(check, &found.property.name, options, timer)) {
                Ok(()) => proofs += 1,
                Err(why) => {
                    let message =
                        format!("`{name}` holds, but the certificate has no proof of it: {}", why.limit);
                    console.remark(&[Diagnostic::warning(message).with_hint(why.advice)]);
                }
            }
        }
    }
    console.write(path, &certificate.to_json())?;
    let plural = if proofs == 1 { "" } else { "s" };
    console.remark(&[Diagnostic::note(format!("wrote {proofs} proof{plural} to {}", path.display()))]);
    Ok(proofs == due)
}
