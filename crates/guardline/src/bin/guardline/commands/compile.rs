//! `guardline compile`

mod automaton;
mod export;
mod inspection;

use clap::Args;
use guardline::internal;
use guardline::{BadInput, Declaration, Diagnostic, MldReport, Program, Severity, Type, Unknown};
use serde_json::json;

use super::{Outcome, ReportOptions, SourceOptions, Status};
use crate::console::Console;
use crate::timer::Timer;
use inspection::Inspection;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    source: SourceOptions,
    #[command(flatten)]
    export: export::Options,
    #[command(flatten)]
    report: ReportOptions,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    let timer = Timer::start(arguments.report.timeout);
    let program = arguments.source.compile(console)?;
    if let Some(survey) = internal::survey(&program) {
        return automaton::run(&program, &survey, arguments, &timer, console);
    }
    let inspection = Inspection::run(&program, arguments.report.timeout, console);
    if arguments.export.are_given() {
        return export::run(&arguments.export, &program, &timer, arguments.report.json, console);
    }
    survey(&program, &inspection, &timer, arguments.report.json, console)
}

/// Every problem that can be found without verifying, and the sizes.
fn survey(
    program: &Program,
    inspection: &Inspection,
    timer: &Timer,
    json: bool,
    console: &mut Console,
) -> Outcome {
    let outline = program.outline();
    if !outline.checks.is_empty() {
        program.checks(timer)?;
    }
    let mld = match program.mld(timer) {
        Ok(Ok(mld)) => Ok(mld),
        Ok(Err(unknown)) => Err(vec![unfinished(&unknown)]),
        Err(refusal) => Err(as_notes(refusal)),
    };
    console.remark(mld.as_ref().map_or_else(|why| why, |mld| &mld.diagnostics));
    let sizes = mld.ok().map(|MldReport { d, z, e5, .. }| (d.len(), z.len(), e5.len()));
    if json {
        let mut report = json!(outline);
        report["mld"] = json!(sizes.map(|(d, z, rows)| json!({ "d": d, "z": z, "rows": rows })));
        report["well_posedness"] = json!(inspection.well_posedness);
        report["warnings_finished"] = json!(inspection.warnings_finished);
        console.print_json(report);
        return Ok(Status::Success);
    }
    console.print(format!("system {}", outline.system));
    for (title, variables) in
        [("states", &outline.states), ("inputs", &outline.inputs), ("outputs", &outline.outputs)]
    {
        console.print(format!("  {title:9}{}", counts(variables)));
    }
    console.print(format!("  checks   {}", listed(outline.checks.iter().map(|check| &check.name))));
    console.print(format!("  steps    {}", inspection.summary()));
    if let Some((d, z, rows)) = sizes {
        console.print(format!("  MLD form {d} Boolean and {z} real auxiliaries, {rows} inequalities"));
    }
    Ok(Status::Success)
}

/// A system with no MLD form can still be verified, so that is an error only where the form is asked for.
fn as_notes(BadInput { mut diagnostics, .. }: BadInput) -> Vec<Diagnostic> {
    diagnostics.retain(|diagnostic| diagnostic.severity == Severity::Error);
    for diagnostic in &mut diagnostics {
        diagnostic.severity = Severity::Note;
        diagnostic.message.insert_str(0, "there is no MLD form: ");
    }
    diagnostics
}

fn unfinished(unknown: &Unknown) -> Diagnostic {
    Diagnostic::warning(format!("the form was not built: {}", unknown.limit)).with_hint(&unknown.advice)
}

fn listed<'a>(names: impl Iterator<Item = &'a String>) -> String {
    let names: Vec<&str> = names.map(String::as_str).collect();
    if names.is_empty() { "none".to_owned() } else { names.join(", ") }
}

fn counts(variables: &[Declaration]) -> String {
    let reals = variables.iter().filter(|variable| variable.r#type == Type::Real).count();
    format!("{reals} real, {} Boolean", variables.len() - reals)
}
