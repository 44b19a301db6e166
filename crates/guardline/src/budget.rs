//! How a caller limits and watches long work.

use std::time::Duration;

use guardline_solve as engine;
use serde::{Deserialize, Serialize};

/// A deadline, cancellation and progress. The library reads no clock, so all three are the caller's.
///
/// Work that is stopped keeps what it has found, and the rest is [`Verdict::Unknown`](crate::Verdict).
pub trait Budget: Sync {
    /// Why to stop, if it is time to. It is asked often.
    fn stop(&self) -> Option<Stop> {
        None
    }

    /// Told how far the work has come.
    fn progress(&self, _progress: Progress) {}

    /// The time since any fixed moment. Reports take their `seconds` from it.
    fn elapsed(&self) -> Duration {
        Duration::ZERO
    }
}

/// A budget that never runs out.
#[derive(Clone, Copy, Debug, Default)]
pub struct Unlimited;

impl Budget for Unlimited {}

/// Why the caller wants the work ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The time is up.
    Timeout,
    /// The answer is no longer wanted.
    Cancelled,
}

/// How far the work on one check or simulation has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Progress {
    /// The step being worked on.
    pub step: usize,
    /// The last step, where there is one.
    pub horizon: Option<usize>,
    /// The number of sets held for this step.
    pub sets: usize,
}

/// The caller's budget, as the engine sees it.
pub(crate) struct EngineBudget<'a>(pub &'a dyn Budget);

impl engine::Budget for EngineBudget<'_> {
    fn check(&self) -> Result<(), engine::Stop> {
        match self.0.stop() {
            None => Ok(()),
            Some(Stop::Timeout) => Err(engine::Stop::Timeout),
            Some(Stop::Cancelled) => Err(engine::Stop::Cancelled),
        }
    }

    fn report(&self, progress: engine::Progress) {
        self.0.progress(Progress { step: progress.step, horizon: progress.horizon, sets: progress.sets });
    }
}
