//! Why there is no answer, and the count of work that ends a search.

use std::cell::Cell;
use std::fmt;

use guardline_solve::{Budget, Stop};
use guardline_syntax::Span;

/// The budget is asked once in this much work.
const WORK_BETWEEN_CHECKS: u64 = 200_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unknown {
    pub reason: String,
    pub advice: &'static str,
    /// The expression at fault, if one is.
    pub span: Option<Span>,
    /// Whether the caller ended the work.
    pub is_stop: bool,
    /// Whether a greater effort could give an answer.
    pub lacks_work: bool,
}

impl Unknown {
    pub(crate) fn new(reason: impl Into<String>, advice: &'static str) -> Self {
        Self { reason: reason.into(), advice, span: None, is_stop: false, lacks_work: false }
    }

    pub(crate) fn cases() -> Self {
        Self::new(
            "a condition has too many cases",
            "write it as fewer convex pieces, or as several properties",
        )
    }

    /// For an automaton with more of something than pipes can hold, or can be stopped on.
    pub(crate) fn too_large(what: &str) -> Self {
        Self::new(format!("the automaton has too many {what}"), "check a part of it at a time")
    }

    pub(crate) fn memory() -> Self {
        Self::new("the flow pipes do not fit in memory", "try a shorter HORIZON or a smaller INIT")
    }

    fn limit(reason: &str) -> Self {
        Self::new(reason, "allow more time, or try a shorter HORIZON or a smaller INIT")
    }
}

impl fmt::Display for Unknown {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.reason)
    }
}

impl From<Stop> for Unknown {
    fn from(stop: Stop) -> Self {
        let unknown = match stop {
            Stop::Timeout => Self::limit("the time limit was reached"),
            Stop::Cancelled => Self::new("the check was stopped", "run the check again"),
        };
        Self { is_stop: true, ..unknown }
    }
}

/// Counts work in units of about a nanosecond that do not depend on the machine, so that verdicts do not either.
pub struct Meter<'a> {
    pub budget: &'a dyn Budget,
    spent: Cell<u64>,
    limit: Cell<u64>,
    next_check: Cell<u64>,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &'a dyn Budget, limit: u64) -> Self {
        Self { budget, spent: Cell::new(0), limit: Cell::new(limit), next_check: Cell::new(0) }
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub fn charge(&self, work: usize) {
        self.spent.set(self.spent.get().saturating_add(work as u64));
    }

    pub fn check(&self) -> Result<(), Unknown> {
        if self.spent() >= self.next_check.get() {
            self.budget.check()?;
            self.next_check.set(self.spent() + WORK_BETWEEN_CHECKS);
        }
        if self.spent() > self.limit.get() {
            return Err(Unknown { lacks_work: true, ..Unknown::limit("the work limit was reached") });
        }
        Ok(())
    }

    /// Does some work with at most `allowance` of what is left.
    pub fn within<T>(&self, allowance: u64, work: impl FnOnce() -> T) -> T {
        let outer = self.limit.replace(self.limit.get().min(self.spent().saturating_add(allowance)));
        let result = work();
        self.limit.set(outer);
        result
    }
}
