//! The sanity warnings and the well-posedness test, each with a share of the time.

use std::time::Duration;

use guardline::{Diagnostic, Program, Verdict, WellPosedness};

use crate::console::Console;
use crate::timer::Timer;

/// What each gets where no time limit is given. Nobody asked for them, so they must not hold up an export.
const DEFAULT_SHARE: Duration = Duration::from_secs(2);

pub struct Inspection {
    pub well_posedness: Option<WellPosedness>,
    pub warnings_finished: bool,
}

impl Inspection {
    /// Shows what they find. A third of `timeout` is left for the form.
    pub fn run(program: &Program, timeout: Option<Duration>, console: &mut Console) -> Self {
        let share = || Timer::start(Some(timeout.map_or(DEFAULT_SHARE, |limit| limit / 3)));
        let (Ok(lints), Ok(posedness)) = (program.lint(&share()), program.well_posedness(&share())) else {
            let note = Diagnostic::note("the sanity warnings need a value for every parameter");
            console.remark(&[note.with_hint("give them with --set NAME=VALUE")]);
            return Self { well_posedness: None, warnings_finished: false };
        };
        console.remark(posedness.diagnostic.as_slice());
        console.remark(&lints.diagnostics);
        Self { well_posedness: Some(posedness), warnings_finished: lints.finished }
    }

    pub fn summary(&self) -> &'static str {
        match self.well_posedness.as_ref().map(|posedness| posedness.verdict) {
            Some(Verdict::Holds) => "well posed: no state and input has two outcomes",
            Some(Verdict::Violated) => "not well posed: some state and input has two outcomes",
            Some(Verdict::Unknown) | None => "not known to be well posed",
        }
    }
}
