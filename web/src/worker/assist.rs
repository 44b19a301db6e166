//! What the editor needs of the checker and the solvers.

use std::time::Duration;

use guardline::internal::editor::{self, Hover, Plain};
use guardline::{Budget, Diagnostic, File, Program, Source};

use super::deadline::Deadline;
use super::verify::problem;
use crate::protocol::{Outcome, Revision, Sanity};

/// For each of the sanity warnings, the test of well-posedness and the start of a first check.
const LIMIT: Duration = Duration::from_secs(2);

pub fn hover(source: &Source, position: usize) -> Outcome<Option<Hover>> {
    Ok(editor::hover(text(source), position, &source.set))
}

pub fn plain(text: String) -> Outcome<Plain> {
    editor::plain_hysdel(&File::new("", text)).map_err(|bad| {
        let cause = bad.diagnostics.first().map_or("the model has an error", |first| &first.message);
        format!("Nothing was downloaded: {cause}.")
    })
}

pub fn sanity(source: &Source, revision: Revision) -> Sanity {
    let found = findings(source).unwrap_or_default();
    let problems = found.iter().map(|found| problem(text(source), found)).collect();
    Sanity { revision, problems, starter: editor::starter_check(text(source), &budget()) }
}

/// There are none while the text has an error, or a parameter has its values from the checks alone.
fn findings(source: &Source) -> Option<Vec<Diagnostic>> {
    let program = Program::compile(source).ok()?;
    let mut found = program.lint(&budget()).ok()?.diagnostics;
    found.extend(program.well_posedness(&budget()).ok()?.diagnostic);
    Some(found)
}

fn budget() -> impl Budget {
    Deadline::new(LIMIT, |_| {})
}

fn text(source: &Source) -> &str {
    source.files.first().map_or("", |file| &file.text)
}
