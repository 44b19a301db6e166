//! What only a run of an automaton has: a time for each sample, a location, and `MAY` transitions to take.

use guardline::internal::parse_f64;
use guardline::internal::views::{LOCATION, SWITCHES, UNTIL, timed_entry};
use guardline::{TraceStep, Value};

use super::Runner;
use crate::page::prelude::*;
use crate::page::view::controls::{menu, self_named};

/// Stands between a time and the count of earlier samples at that time.
const AFTER: char = '+';

/// A sample as links keep it: by its time, since a change to the run moves the samples.
pub fn mark(steps: &[TraceStep], step: usize) -> Option<String> {
    let time = steps.get(step)?.time?;
    Some(format!(
        "{}{AFTER}{}",
        Value::Real(time),
        step - steps.partition_point(|other| other.time < Some(time))
    ))
}

pub fn marked(steps: &[TraceStep], mark: &str) -> Option<usize> {
    let (time, count) = mark.rsplit_once(AFTER)?;
    let time = Some(parse_f64(time)?);
    let last = steps.partition_point(|step| step.time <= time).saturating_sub(1);
    Some(steps.partition_point(|step| step.time < time).saturating_add(count.parse().ok()?).min(last))
}

impl Runner {
    /// Gives an input a value from the present time to its next change, or with none drops its later changes.
    pub(super) fn set_signal(self, name: &str, value: Option<&str>) {
        let Some(now) = untrack(|| self.time(self.step.get())) else { return };
        self.make_own();
        let known = self.changes.experiment().inputs.into_iter().find(|(known, _)| known == name);
        let mut entries = known.unwrap_or_default().1;
        // A switch changes what comes after it, so the later ones no longer apply.
        let ends_here = value.is_none() || name == SWITCHES;
        entries.retain(|entry| {
            timed_entry(entry)
                .is_some_and(|(time, _)| if time == now { value.is_none() } else { time < now || !ends_here })
        });
        entries.extend(value.map(|value| format!("{}:{value}", Value::Real(now))));
        self.changes.set_entries(name, entries);
    }

    fn setting(self, name: &'static str) -> String {
        let value =
            self.run.with(|run| run.study.experiment.start.iter().find(|entry| entry.0 == name).cloned());
        value.flatten().unwrap_or_default().1
    }
}

/// The location in which the run starts, and the time at which it ends.
pub fn fields(runner: Runner) -> AnyView {
    let locations = move || {
        let compiled = runner.page.verification.compiled.read();
        self_named(compiled.as_ref().map(|compiled| compiled.outline.locations.clone()).unwrap_or_default())
    };
    let set = move |name: &str, value| runner.set_start(vec![(name.to_owned(), value)]);
    view! {
        <div class="fields" hidden=move || !runner.page.verification.is_timed()>
            <span class="field">
                "in" {menu("Location of the start", locations, move || runner.setting(LOCATION), move |name| set(LOCATION, name))}
            </span>
            <label class="field" hidden=move || runner.run.with(|run| run.is_found) != Some(false)>
                "until time"
                <input type="text" prop:value=move || runner.setting(UNTIL) on:change=move |event| set(UNTIL, event_target_value(&event)) />
            </label>
        </div>
    }
    .into_any()
}

/// A button for each `MAY` that is open at the present sample.
pub fn switches(runner: Runner) -> AnyView {
    let open = runner.run.part(move |run| {
        let open = run.study.open.get(runner.step.get()).into_iter().flatten();
        open.map(|at| (at.to_string(), format!("Take the {}", run.study.branches[*at].name)))
            .collect::<Vec<_>>()
    });
    let button = move |(branch, label): (String, String)| {
        view! { <button on:click=move |_| runner.set_signal(SWITCHES, Some(&branch))>{label}</button> }
            .into_any()
    };
    view! { <div class="fields" hidden=move || open.read().is_empty()>{move || open.get().into_iter().map(button).collect::<Vec<_>>()}</div> }
        .into_any()
}
