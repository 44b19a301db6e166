//! The command line's budget: the clock, the time limit, Ctrl-C and the progress bar.

use std::io::{self, IsTerminal};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use guardline::{Budget, Progress, Stop};
use indicatif::{ProgressBar, ProgressStyle};

use crate::interrupt;

/// Work that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);

pub struct Timer {
    start: Instant,
    limit: Option<Duration>,
    on_terminal: bool,
    task: Mutex<Task>,
}

#[derive(Default)]
struct Task {
    /// The work going on, oldest first. The bar shows the oldest.
    watched: Vec<(ThreadId, String)>,
    bar: Option<ProgressBar>,
}

impl Timer {
    pub fn start(limit: Option<Duration>) -> Self {
        Self { start: Instant::now(), limit, on_terminal: io::stderr().is_terminal(), task: Mutex::default() }
    }

    /// Does some work, with a bar of this name if it takes long.
    pub fn watch<T>(&self, name: &str, work: impl FnOnce() -> T) -> T {
        let thread = thread::current().id();
        self.task().watched.push((thread, name.to_owned()));
        let result = work();
        self.task().watched.retain(|(other, _)| *other != thread);
        self.clear_bar();
        result
    }

    /// Makes room for other output. The bar comes back with the next progress.
    pub fn clear_bar(&self) {
        if let Some(bar) = self.task().bar.take() {
            bar.finish_and_clear();
        }
    }

    fn task(&self) -> MutexGuard<'_, Task> {
        self.task.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Budget for Timer {
    fn stop(&self) -> Option<Stop> {
        let is_late = self.limit.is_some_and(|limit| self.elapsed() >= limit);
        interrupt::is_pressed().then_some(Stop::Cancelled).or(is_late.then_some(Stop::Timeout))
    }

    fn progress(&self, progress: Progress) {
        if !self.on_terminal || self.elapsed() < PATIENCE {
            return;
        }
        let Task { watched, bar } = &mut *self.task();
        let Some((_, name)) = watched.first().filter(|(thread, _)| *thread == thread::current().id()) else {
            return;
        };
        let bar = bar.get_or_insert_with(|| new_bar(name, progress.horizon));
        bar.set_position(progress.step as u64);
        bar.set_message(if progress.sets > 1 { format!(", {} sets", progress.sets) } else { String::new() });
    }

    fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }
}

fn new_bar(name: &str, horizon: Option<usize>) -> ProgressBar {
    let template = match horizon {
        Some(_) => "{spinner} {prefix} [{bar:24}] step {pos} of {len}{msg}",
        None => "{spinner} {prefix} step {pos}{msg}",
    };
    let style =
        ProgressStyle::with_template(template).expect("the templates are valid").progress_chars("=> ");
    let bar = ProgressBar::new(horizon.unwrap_or(0) as u64).with_style(style).with_prefix(name.to_owned());
    bar.enable_steady_tick(Duration::from_millis(120));
    bar
}
