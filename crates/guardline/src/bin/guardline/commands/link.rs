//! `guardline link`

use std::path::Path;

use clap::Args;
use guardline::{Diagnostic, Link, Program, Severity};

use super::{Outcome, SourceOptions, Status};
use crate::console::Console;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    source: SourceOptions,
    /// Where the playground is served
    #[arg(long, value_name = "URL", default_value = "http://localhost:8080/")]
    base: String,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    let mut source = arguments.source.read(console)?;
    // A model that does not compile is worth sharing too, when asking for help.
    if let Err(bad) = Program::compile(&source)
        && let Some(mut first) = bad.diagnostics.into_iter().find(|d| d.severity == Severity::Error)
    {
        first.severity = Severity::Warning;
        first.message = format!("the link opens with an error: {}", first.message);
        console.remark(&[first]);
    }
    // The reader has no use for the names of the sender's folders.
    for file in &mut source.files {
        if let Some(name) = Path::new(&file.name).file_name() {
            file.name = name.to_string_lossy().into_owned();
        }
    }
    let url =
        Link::new(source).to_url(&arguments.base).map_err(|error| Diagnostic::error(error.to_string()))?;
    console.print(url);
    Ok(Status::Success)
}
