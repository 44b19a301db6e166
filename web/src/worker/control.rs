//! Solves the `CONTROL` blocks, and draws one of their paths.

use std::cell::RefCell;
use std::time::Duration;

use guardline::internal::control::{Finding, Study, View};
use guardline::internal::views::Refusal;
use guardline::{BadInput, Budget, Program, Source};

use super::deadline::Deadline;
use super::reply;
use crate::protocol::inspection::{ControlPath, ControlQuestion};
use crate::protocol::{Look, VerifyReply};

const LIMIT_PER_BLOCK: Duration = Duration::from_secs(20);

thread_local! {
    /// The sets of the last path, so that another moment costs only a run and the drawing.
    static LAST: RefCell<Option<(Source, ControlPath, Study)>> = const { RefCell::new(None) };
}

pub fn synthesize(program: &Program) -> Result<(), BadInput> {
    if program.outline().controls.is_empty() {
        return Ok(());
    }
    for control in program.controls()? {
        let deadline = Deadline::new(LIMIT_PER_BLOCK, |_| reply(&VerifyReply::Controlled(None)));
        reply(&VerifyReply::Controlled(Some(Finding::new(&control, &deadline))));
    }
    Ok(())
}

pub fn draw(
    source: Source,
    question: ControlQuestion,
    look: Look,
    budget: &dyn Budget,
) -> Result<View, Refusal> {
    let ControlQuestion { path, choice } = question;
    let study = match LAST.take().filter(|last| last.0 == source && last.1 == path) {
        Some((.., study)) => study,
        None => Study::new(&Program::compile(&source)?.controls()?[path.control], &path.route, budget)?,
    };
    let view = study.view(&choice, look.width, look.theme);
    LAST.set(Some((source, path, study)));
    Ok(view)
}
