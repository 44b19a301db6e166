//! A share of a budget, counted in checks, so that one hard question leaves time for the others.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use guardline_solve::{Budget, Stop};

use super::Unfinished;

pub(crate) struct Allowance<'a> {
    budget: &'a dyn Budget,
    left: AtomicUsize,
}

impl<'a> Allowance<'a> {
    pub fn new(budget: &'a dyn Budget, checks: usize) -> Self {
        Self { budget, left: AtomicUsize::new(checks) }
    }

    /// Why work under this allowance was stopped.
    pub fn cause(&self) -> Unfinished {
        self.budget.check().map_or_else(Unfinished::Stopped, |()| Unfinished::TooManyCases)
    }
}

impl Budget for Allowance<'_> {
    fn check(&self) -> Result<(), Stop> {
        self.left.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)).map_err(|_| Stop::Timeout)?;
        self.budget.check()
    }
}
