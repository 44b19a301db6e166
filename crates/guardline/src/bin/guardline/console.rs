//! The standard streams: reports to standard output, and diagnostics to standard error.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anstream::AutoStream;
use guardline::{BadInput, Diagnostic, Document, File};
use serde::Serialize;

use crate::commands::{Outcome, Status};
use crate::{files, snippet};

pub struct Console {
    json: bool,
    /// Everything that has been read, for quoting in diagnostics.
    files: Vec<(PathBuf, File)>,
    /// The warnings and notes shown so far, which a JSON report repeats.
    remarks: Vec<Diagnostic>,
    failure: Option<io::Error>,
}

impl Console {
    pub fn new(json: bool) -> Self {
        Self { json, files: Vec::new(), remarks: Vec::new(), failure: None }
    }

    /// Reads a file, or standard input for `-`.
    pub fn read(&mut self, path: &Path) -> Result<File, BadInput> {
        self.read_with_bytes(path).map(|(file, _)| file)
    }

    pub fn read_with_bytes(&mut self, path: &Path) -> Result<(File, Vec<u8>), BadInput> {
        if self.files.iter().any(|(known, _)| known == path) {
            let name = if files::is_stream(path) { Path::new("standard input") } else { path };
            return Err(Diagnostic::error(format!("{} is given twice", name.display())).into());
        }
        let (file, bytes) = files::read(path)?;
        self.files.push((path.to_owned(), file.clone()));
        Ok((file, bytes))
    }

    /// Writes a file, or standard output for `-`.
    pub fn write(&mut self, path: &Path, text: &str) -> Result<(), BadInput> {
        if files::is_stream(path) {
            self.print(text.trim_end());
            return Ok(());
        }
        if self.files.iter().any(|(known, _)| files::are_same(known, path)) {
            let error = Diagnostic::error(format!("{} is one of the files being read", path.display()));
            return Err(error.with_hint("choose another name for the output").into());
        }
        Ok(files::write(path, text.as_bytes())?)
    }

    /// Prints a line. Its colours are dropped unless a terminal wants them.
    pub fn print(&mut self, line: impl Display) {
        if self.failure.is_none() {
            let text = format!("{line}\n");
            self.failure = AutoStream::auto(io::stdout().lock()).write_all(text.as_bytes()).err();
        }
    }

    /// Prints the user's own text, of which nothing may be dropped.
    pub fn print_bytes(&mut self, bytes: &[u8]) {
        if self.failure.is_none() {
            self.failure = io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()).err();
        }
    }

    /// Prints the JSON document for a report, with every diagnostic shown so far.
    pub fn print_json(&mut self, report: impl Serialize) {
        let mut document = serde_json::to_value(Document::new(report)).expect("every key is a string");
        document["diagnostics"] = serde_json::json!(self.remarks);
        self.print(document);
    }

    /// Shows diagnostics on standard error.
    pub fn remark(&mut self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            let named = |file: &&File| diagnostic.place.as_ref().is_some_and(|place| place.file == file.name);
            let file = self.files.iter().map(|(_, file)| file).find(named);
            let text = snippet::render(diagnostic, file) + "\n\n";
            // With standard error gone there is nowhere left to complain.
            let _ = AutoStream::auto(io::stderr().lock()).write_all(text.as_bytes());
        }
        self.remarks.extend_from_slice(diagnostics);
    }

    /// Reports bad input, if that is how the command ended, and gives the exit status.
    pub fn finish(mut self, outcome: Outcome) -> Status {
        let status = outcome.unwrap_or_else(|bad| {
            self.remark(&bad.diagnostics);
            if self.json {
                // The errors come first: a script may read no further than the first diagnostic.
                self.remarks.sort_by_key(|diagnostic| diagnostic.severity != guardline::Severity::Error);
                self.print_json(bad);
            }
            Status::BadInput
        });
        // A reader that has seen enough, as `head` soon has, does not change the verdict.
        match self.failure.take().filter(|failure| failure.kind() != ErrorKind::BrokenPipe) {
            None => status,
            Some(failure) => {
                self.remark(&[Diagnostic::error(format!(
                    "cannot write the report: {}",
                    files::cause(&failure)
                ))]);
                Status::BadInput
            }
        }
    }
}
