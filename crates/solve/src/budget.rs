//! The one object through which a caller limits and watches long work.

/// A deadline, cancellation and progress, all owned by the caller, so that the engine reads no clock.
pub trait Budget: Sync {
    /// Whether to go on. It may read a clock, so hot loops ask only now and then.
    fn check(&self) -> Result<(), Stop>;

    fn report(&self, _progress: Progress) {}
}

/// Why the caller wants the work ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Timeout,
    Cancelled,
}

/// How far an exploration has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    pub step: usize,
    /// The last step, where there is one.
    pub horizon: Option<usize>,
    /// The number of sets held for this step.
    pub sets: usize,
}

/// A budget that never runs out.
pub struct Unlimited;

impl Budget for Unlimited {
    fn check(&self) -> Result<(), Stop> {
        Ok(())
    }
}
