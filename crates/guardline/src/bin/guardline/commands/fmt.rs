//! `guardline fmt`

use std::path::{Path, PathBuf};

use clap::Args;
use guardline::internal::Encoding;
use guardline::{BadInput, Diagnostic};
use serde_json::json;

use super::{Outcome, Status};
use crate::console::Console;
use crate::files;

#[derive(Args)]
pub struct Arguments {
    /// Files to rewrite in place; - goes from standard input to standard output
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Write nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// Print one JSON document and nothing else
    #[arg(long)]
    json: bool,
}

struct Formatted<'a> {
    path: &'a Path,
    name: String,
    text: String,
    /// The text in the file's own encoding.
    bytes: Vec<u8>,
    changed: bool,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    let all = format_all(&arguments.files, console)?;
    for file in &all {
        match (arguments.check, files::is_stream(file.path)) {
            (false, false) if file.changed => files::write(file.path, &file.bytes)?,
            (false, true) if !arguments.json => console.print_bytes(&file.bytes),
            (true, _) if file.changed && !arguments.json => console.print(&file.name),
            _ => {}
        }
    }
    if arguments.json {
        let entry =
            |file: &Formatted| json!({ "file": file.name, "changed": file.changed, "text": file.text });
        console.print_json(json!({ "files": all.iter().map(entry).collect::<Vec<_>>() }));
    }
    let fails = arguments.check && all.iter().any(|file| file.changed);
    Ok(if fails { Status::Violated } else { Status::Success })
}

/// Fails with the errors of every file, before any is written.
fn format_all<'a>(paths: &'a [PathBuf], console: &mut Console) -> Result<Vec<Formatted<'a>>, BadInput> {
    let (mut all, mut failure) = (Vec::new(), None::<BadInput>);
    for path in paths {
        match (format(path, console), &mut failure) {
            (Ok(file), _) => all.push(file),
            (Err(bad), Some(earlier)) => earlier.diagnostics.extend(bad.diagnostics),
            (Err(bad), None) => failure = Some(bad),
        }
    }
    failure.map_or(Ok(all), Err)
}

fn format<'a>(path: &'a Path, console: &mut Console) -> Result<Formatted<'a>, BadInput> {
    let (file, saved) = console.read_with_bytes(path)?;
    let (text, encoding) = (file.formatted()?, Encoding::of(&saved));
    if encoding.encode(&file.text) != saved {
        let error = Diagnostic::error(format!("{} has damaged characters, which would be lost", file.name));
        return Err(error.with_hint("open it in an editor, and save it as UTF-8").into());
    }
    Ok(Formatted { path, bytes: encoding.encode(&text), changed: text != file.text, name: file.name, text })
}
