//! Moves through the steps of a run, and lists what is active at the present one.

use guardline::Value;
use guardline::internal::views::Branch;
use leptos::ev::KeyboardEvent;

use super::Runner;
use crate::page::prelude::*;
use crate::page::view::controls::place_link;

/// The source has the rest lit.
const MOST_LISTED: usize = 40;
/// So many fit on a line.
const FEW: usize = 6;

pub fn bar(runner: Runner) -> AnyView {
    let Runner { step, last_step, .. } = runner;
    let press = move |key: &str| {
        let now = step.get_untracked();
        let target = match key {
            "Home" => 0,
            "ArrowLeft" => now.saturating_sub(1),
            "ArrowRight" => now + 1,
            "End" => usize::MAX,
            _ => return false,
        };
        runner.go_to(target);
        true
    };
    let on_key = move |event: KeyboardEvent| {
        if !event.alt_key() && press(&event.key()) {
            event.prevent_default();
        }
    };
    let button = move |class: &'static str, label: &'static str, key: &'static str| {
        view! { <button class=class aria-label=label title=label on:click=move |_| { press(key); }></button> }
            .into_any()
    };
    let is_timed = move || runner.page.verification.is_timed();
    let number = move |step: usize| {
        runner.time(step).map_or_else(|| step.to_string(), |time| format!("{:.5}", Value::Real(time)))
    };
    view! {
        <div class="run-stepper" role="group" aria-label="Steps of the run" on:keydown=on_key>
            {button("icon quiet to-start", "First step", "Home")}
            {button("icon quiet step-back", "Step back", "ArrowLeft")}
            {button("icon quiet step-on", "Step forward", "ArrowRight")}
            {button("icon quiet to-end", "Last step", "End")}
            <input
                type="range"
                aria-label="Step of the run"
                aria-valuetext=move || runner.moment(step.get())
                max=move || last_step.get()
                prop:value=move || { last_step.track(); step.get() }
                on:input=move |event| runner.go_to(event_target_value(&event).parse().unwrap_or(0))
            />
            <span class:timed=is_timed>{move || if is_timed() { "time " } else { "step " }} <b>{move || number(step.get())}</b> {move || format!(" of {}", number(last_step.get()))}</span>
        </div>
    }
    .into_any()
}

pub fn active_branches(Runner { run, step, .. }: Runner) -> AnyView {
    let active = run.part(move |run| {
        let active = run.study.active.get(step.get())?;
        Some(active.iter().map(|at| run.study.branches[*at].clone()).collect::<Vec<_>>())
    });
    let chip = move |Branch { name, keyword, place }| {
        place_link(run, place, [Some(name), keyword].into_iter().flatten().collect::<Vec<_>>().join(": "))
    };
    let list = move || match active.get() {
        None => "not known".into_any(),
        Some(active) if active.is_empty() => "nothing".into_any(),
        Some(active) => {
            let more =
                (active.len() > MOST_LISTED).then(|| format!("and {} more", active.len() - MOST_LISTED));
            (active.into_iter().take(MOST_LISTED).map(chip).collect_view(), more).into_any()
        }
    };
    // An automaton has one location and one transition active at most.
    let count =
        run.part(|run| run.study.branches.len().min(if run.study.open.is_empty() { usize::MAX } else { 2 }));
    view! { <p class="active muted" class:many=move || { count.get() > FEW } hidden=move || count.get() == 0><span>"Active, and lit in the source:"</span> {list}</p> }
        .into_any()
}

/// The states and outputs at the present step.
pub fn values(runner @ Runner { run, step, .. }: Runner) -> AnyView {
    let values = run.part(move |run| {
        let entry = run.study.trace.steps.get(step.get()).into_iter();
        let values = entry.flat_map(|entry| entry.states.iter().chain(entry.outputs.iter()));
        values.map(|(name, value)| format!("{name} = {value:.6}")).collect::<Vec<_>>()
    });
    let items = move || {
        values
            .get()
            .into_iter()
            .map(|value| view! { <li><code>{value}</code></li> }.into_any())
            .collect_view()
    };
    view! { <div class="now"><p><b>{move || format!("Values at {}", runner.moment(step.get()))}</b></p> <ul>{items}</ul></div> }.into_any()
}
