//! `guardline compile`

mod listing;

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use guardline::{BadInput, Declaration, Diagnostic, Document, MldReport, Program, Severity, Type, Unknown};
use serde::Serialize;
use serde_json::json;

use super::{Outcome, ReportOptions, SourceOptions, Status};
use crate::console::Console;
use crate::files;
use crate::timer::Timer;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    source: SourceOptions,
    /// The form to export [default: mld, if --format or -o is given]
    #[arg(long, value_enum)]
    to: Option<Form>,
    /// How to write it [default: json with -o or --json, or else text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write the form to this file
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    report: ReportOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum Form {
    /// Mixed logical dynamical
    Mld,
    /// Piecewise affine
    Pwa,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    let timer = Timer::start(arguments.report.timeout);
    let program = arguments.source.compile(console)?;
    let exports = arguments.format.is_some() || arguments.output.is_some();
    let done = match arguments.to.or(exports.then_some(Form::Mld)) {
        None => return survey(&program, &timer, arguments.report.json, console),
        Some(Form::Mld) => program.mld(&timer)?.map(|mld| {
            console.remark(&mld.diagnostics);
            export(arguments, &mld, listing::mld, console)
        }),
        Some(Form::Pwa) => program.pwa(&timer)?.map(|pwa| export(arguments, &pwa, listing::pwa, console)),
    };
    done.unwrap_or_else(|unknown| {
        console.remark(&[unfinished(&unknown)]);
        if arguments.report.json {
            console.print_json(json!({ "unknown": unknown }));
        }
        Ok(Status::Unknown)
    })
}

fn export<T: Serialize>(
    arguments: &Arguments,
    form: &T,
    list: fn(&T) -> String,
    console: &mut Console,
) -> Outcome {
    let json = arguments.report.json;
    let format = arguments.format.unwrap_or(if json || arguments.output.is_some() {
        Format::Json
    } else {
        Format::Text
    });
    let text = || match format {
        Format::Text => list(form),
        Format::Json => json!(Document::new(form)).to_string(),
    };
    match arguments.output.as_deref().filter(|path| !files::is_stream(path)) {
        Some(path) => console.write(path, &(text() + "\n"))?,
        None if !json => console.print(text()),
        None if format == Format::Json => {}
        None => {
            let error = Diagnostic::error("--json and this --format both need standard output");
            return Err(error.with_hint("write the form to a file with -o").into());
        }
    }
    if json {
        console.print_json(form);
    }
    Ok(Status::Success)
}

/// Every problem that can be found without verifying, and the sizes.
fn survey(program: &Program, timer: &Timer, json: bool, console: &mut Console) -> Outcome {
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
        console.print_json(report);
        return Ok(Status::Success);
    }
    console.print(format!("system {}", outline.system));
    for (title, variables) in
        [("states", &outline.states), ("inputs", &outline.inputs), ("outputs", &outline.outputs)]
    {
        console.print(format!("  {title:9}{}", counts(variables)));
    }
    let checks: Vec<&str> = outline.checks.iter().map(|check| check.name.as_str()).collect();
    console.print(format!(
        "  checks   {}",
        if checks.is_empty() { "none".to_owned() } else { checks.join(", ") }
    ));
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

fn counts(variables: &[Declaration]) -> String {
    let reals = variables.iter().filter(|variable| variable.r#type == Type::Real).count();
    format!("{reals} real, {} Boolean", variables.len() - reals)
}
