//! The user's own run, as links keep it. Changing any other run makes a copy of it the user's own.

use guardline::internal::views::{Experiment, Typed};

use super::Runner;
use crate::page::Page;
use crate::page::selection::SIMULATION;
use crate::page::view::controls::Assignments;
use crate::page::view_state::Choice;

/// Stands between the values of one input at successive steps.
const NEXT: &str = "|";

#[derive(Clone, Copy)]
pub struct Changes {
    chosen_run: Choice,
    start: Assignments,
    inputs: Assignments,
    steps: Choice,
}

impl Changes {
    pub fn new(page: Page) -> Self {
        let [start, inputs, steps] =
            ["run.start", "run.inputs", "run.steps"].map(|key| page.document.view.choice(key));
        Self {
            chosen_run: page.selection.chosen_run,
            start: Assignments(start),
            inputs: Assignments(inputs),
            steps,
        }
    }

    pub fn are_shown(self) -> bool {
        self.chosen_run.get().as_deref() == Some(SIMULATION)
    }

    pub fn experiment(self) -> Experiment {
        let schedule =
            |(name, values): (String, String)| (name, values.split(NEXT).map(str::to_owned).collect());
        Experiment {
            start: self.start.get(),
            inputs: self.inputs.get().into_iter().map(schedule).collect(),
            steps: self.steps.get().and_then(|steps| steps.trim().parse().ok()),
        }
    }

    pub fn set_entries(self, input: &str, entries: Vec<String>) {
        let entries: Vec<String> = entries.iter().map(|entry| entry.replace(NEXT, "?")).collect();
        self.inputs.set(vec![(input.to_owned(), entries.join(NEXT))]);
    }

    pub fn forget(self) {
        [self.start.0, self.inputs.0, self.steps].into_iter().for_each(Choice::clear);
    }
}

impl Runner {
    pub(super) fn set_start(self, values: Typed) {
        self.make_own();
        self.changes.start.set(values);
    }

    pub(super) fn set_length(self, steps: &str) {
        self.make_own();
        self.changes.steps.set(steps);
    }

    /// Gives an input a value at the present step, or with none holds the one that it has there to the end.
    pub(super) fn set_input(self, name: &str, value: Option<&str>) {
        if self.page.verification.is_timed() {
            return self.set_signal(name, value);
        }
        self.make_own();
        let shown = self.run.with(|run| run.study.experiment.inputs.clone()).unwrap_or_default();
        let mut known = self.changes.experiment().inputs.into_iter().chain(shown);
        let Some((name, mut values)) = known.find(|(known, _)| known == name) else { return };
        let (step, held) = (self.step.get_untracked(), values.last().cloned().unwrap_or_default());
        values.resize(if value.is_some() { values.len().max(step + 2) } else { step + 1 }, held);
        if let Some(value) = value {
            values[step] = value.replace(NEXT, "?");
        }
        self.changes.inputs.set(vec![in_short((name, values))]);
    }

    /// The inputs of a simulation are defaults until they are changed, and so are not copied.
    pub(super) fn make_own(self) {
        if self.changes.are_shown() {
            return;
        }
        let Some((Experiment { start, inputs, .. }, is_found)) =
            self.run.with(|run| (run.study.experiment.clone(), run.is_found))
        else {
            return;
        };
        self.go_to(self.step.get_untracked());
        self.changes.forget();
        self.changes.start.replace(start);
        self.changes.inputs.replace(inputs.into_iter().filter(|_| is_found).map(in_short).collect());
        self.changes.chosen_run.set(SIMULATION);
    }
}

/// The last value is held, so it need not be repeated.
fn in_short((name, mut values): (String, Vec<String>)) -> (String, String) {
    while matches!(&values[..], [.., before, last] if before == last) {
        values.pop();
    }
    (name, values.join(NEXT))
}
