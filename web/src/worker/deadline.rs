//! The engine's budget in a worker.

use std::sync::Mutex;
use std::time::Duration;

use guardline::{Budget, Progress, Stop};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;
}

const PULSE: Duration = Duration::from_millis(100);

/// A time limit that also calls `pulse` at a steady rate, by which the page tells slow work from a hang.
pub struct Deadline<F> {
    start: Duration,
    limit: Duration,
    pulse: F,
    latest: Mutex<Latest>,
}

struct Latest {
    pulse: Duration,
    progress: Option<Progress>,
}

pub fn clock() -> Duration {
    Duration::from_secs_f64(now() / 1000.0)
}

impl<F: Fn(Option<Progress>) + Sync> Deadline<F> {
    pub fn new(limit: Duration, pulse: F) -> Self {
        Self {
            start: clock(),
            limit,
            pulse,
            latest: Mutex::new(Latest { pulse: Duration::ZERO, progress: None }),
        }
    }
}

impl<F: Fn(Option<Progress>) + Sync> Budget for Deadline<F> {
    fn stop(&self) -> Option<Stop> {
        let elapsed = self.elapsed();
        let mut latest = self.latest.lock().expect("a panic ends the worker");
        if elapsed >= latest.pulse + PULSE {
            latest.pulse = elapsed;
            (self.pulse)(latest.progress);
        }
        (elapsed >= self.limit).then_some(Stop::Timeout)
    }

    fn progress(&self, progress: Progress) {
        self.latest.lock().expect("a panic ends the worker").progress = Some(progress);
    }

    fn elapsed(&self) -> Duration {
        clock().saturating_sub(self.start)
    }
}
