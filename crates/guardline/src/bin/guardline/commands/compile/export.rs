//! `guardline compile` with `--to`, `--format` or `-o`

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use guardline::internal::listing;
use guardline::{Diagnostic, ExportOptions, Program, Unknown};
use serde::Serialize;
use serde_json::json;

use super::unfinished;
use crate::commands::{Outcome, Status};
use crate::console::Console;
use crate::files;
use crate::timer::Timer;

#[derive(Args)]
pub struct Options {
    /// The form to export [default: mld, or pwa for --format mpt]
    #[arg(long, value_enum, ignore_case = true)]
    to: Option<Form>,
    /// How to write it [default: by OUT's extension, or json with -o or --json, or else text]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// The check to export as smtlib, mps or lp, if there are several
    #[arg(long, value_name = "NAME")]
    check: Option<String>,
    /// Only this property of the check; mps and lp hold one
    #[arg(long, value_name = "NAME")]
    property: Option<String>,
    /// Write the export to this file
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Form {
    /// Mixed logical dynamical
    Mld,
    /// Piecewise affine
    Pwa,
}

/// Each extension is among its format's names, which is how a file's name picks one.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// Either form, as equations to read
    #[value(alias = "txt")]
    Text,
    /// Either form, as matrices
    Json,
    /// A MATLAB or Octave script: HYSDEL's struct S, or with --to pwa MPT's sysStruct
    #[value(aliases = ["m", "octave"])]
    Matlab,
    /// The PWA form as MPT's sysStruct
    #[value(aliases = ["sysstruct", "sys-struct", "mpt2"])]
    Mpt,
    /// Either form, as a document
    #[value(alias = "tex")]
    Latex,
    /// A check with its exact meaning, for z3 and other SMT solvers
    #[value(aliases = ["smt2", "smt", "smt-lib", "smtlib2", "smt-lib2"])]
    Smtlib,
    /// One property on the MLD form, for a MILP solver
    Mps,
    /// The same in CPLEX's LP format
    Lp,
}

impl Options {
    /// Whether any of them is given.
    pub fn are_given(&self) -> bool {
        self.to.is_some() || self.format.is_some() || self.output.is_some() || self.names_check()
    }

    fn names_check(&self) -> bool {
        self.check.is_some() || self.property.is_some()
    }

    fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !files::is_stream(path))
    }

    fn format(&self, json: bool, console: &mut Console) -> Result<Format, Diagnostic> {
        let extension = self.file().and_then(Path::extension).map(|extension| extension.to_string_lossy());
        let inferred = extension.as_ref().and_then(|extension| Format::from_str(extension, true).ok());
        let format = match self.format.or(inferred) {
            None | Some(Format::Text) if self.names_check() => {
                return Err(Diagnostic::error("--check and --property need a format that holds a check")
                    .with_hint("add --format smtlib, mps or lp"));
            }
            Some(format) => format,
            None if json || self.output.is_some() => {
                let note = |extension| {
                    Diagnostic::note(format!("no format has the extension `.{extension}`, so this is JSON"))
                        .with_hint("choose another with --format")
                };
                console.remark(extension.map(note).as_slice());
                Format::Json
            }
            None => Format::Text,
        };
        if json && format != Format::Json && self.file().is_none() {
            let error = Diagnostic::error("--json and this --format both need standard output");
            return Err(error.with_hint("write the export to a file with -o"));
        }
        Ok(format)
    }

    /// Writes the file or prints the text, and prints `report` in its place under `--json`.
    fn deliver(&self, text: &str, report: Option<impl Serialize>, console: &mut Console) -> Outcome {
        match self.file() {
            Some(path) => console.write(path, &format!("{}\n", text.trim_end()))?,
            None if report.is_none() => console.print(text.trim_end()),
            None => {}
        }
        report.into_iter().for_each(|report| console.print_json(report));
        Ok(Status::Success)
    }
}

pub fn run(
    options: &Options,
    program: &Program,
    timer: &Timer,
    json: bool,
    console: &mut Console,
) -> Outcome {
    let format = match (options.format(json, console)?, options.to) {
        (Format::Text, _) => return list(options, program, timer, json, console),
        (Format::Json, _) => guardline::Format::Json,
        (Format::Mpt, _) | (Format::Matlab, Some(Form::Pwa)) => guardline::Format::Mpt,
        (Format::Matlab, _) => guardline::Format::Matlab,
        (Format::Latex, _) => guardline::Format::Latex,
        (Format::Smtlib, _) => guardline::Format::SmtLib,
        (Format::Mps, _) => guardline::Format::Mps,
        (Format::Lp, _) => guardline::Format::Lp,
    };
    let mut choice = ExportOptions::default();
    choice.form =
        options.to.map(|form| if form == Form::Mld { guardline::Form::Mld } else { guardline::Form::Pwa });
    (choice.check, choice.property) = (options.check.clone(), options.property.clone());
    let export = match program.export(format, &choice, timer)? {
        Ok(export) => export,
        Err(unknown) => return stopped(&unknown, json, console),
    };
    console.remark(&export.diagnostics);
    let report = json.then(|| match format {
        guardline::Format::Json => serde_json::from_str(&export.text).expect("the export is JSON"),
        _ => json!({ "output": options.file().map(Path::to_string_lossy) }),
    });
    options.deliver(&export.text, report, console)
}

fn list(options: &Options, program: &Program, timer: &Timer, json: bool, console: &mut Console) -> Outcome {
    let listed = match options.to {
        Some(Form::Pwa) => program.pwa(timer)?.map(|pwa| (listing::pwa(&pwa), json.then(|| json!(pwa)))),
        _ => program.mld(timer)?.map(|mld| {
            console.remark(&mld.diagnostics);
            (listing::mld(&mld), json.then(|| json!(mld)))
        }),
    };
    match listed {
        Ok((text, report)) => options.deliver(&text, report, console),
        Err(unknown) => stopped(&unknown, json, console),
    }
}

fn stopped(unknown: &Unknown, json: bool, console: &mut Console) -> Outcome {
    console.remark(&[unfinished(unknown)]);
    if json {
        console.print_json(json!({ "unknown": unknown }));
    }
    Ok(Status::Unknown)
}
