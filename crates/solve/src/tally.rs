//! The number of linear programs that the dense and the exact simplex have solved, for the benchmark.

use std::sync::atomic::{AtomicU64, Ordering};

static SOLVED: AtomicU64 = AtomicU64::new(0);

/// The total of this process, but for solvers that are still alive.
pub fn solved() -> u64 {
    SOLVED.load(Ordering::Relaxed)
}

/// One solver's count. It joins the total at the end, so that threads do not contend for that.
#[derive(Default)]
pub(crate) struct Tally(pub u64);

impl Drop for Tally {
    fn drop(&mut self) {
        SOLVED.fetch_add(self.0, Ordering::Relaxed);
    }
}
