//! Where a run starts and which inputs it gets, both for the user to change.

use guardline::internal::parse_f64;
use guardline::internal::views::MOST_STEPS;
use guardline::{Declaration, Type, Value};

use super::{Runner, timed};
use crate::page::prelude::*;
use crate::page::view::controls::{axes, field, picture};
use crate::page::view::figure::{Frame, downloads};
use crate::page::view::prose;
use crate::page::view_state::Choice;

/// How many intervals an input's slider has.
const NOTCHES: f64 = 40.0;

pub fn start(runner: Runner, frame: Frame, choices: [Choice; 2]) -> AnyView {
    let Runner { page, run, changes, last_step, .. } = runner;
    let variables = run.part(|run| run.study.starts.clone());
    let variable = move |variable: &Declaration| {
        let (read, written) = (variable.name.clone(), variable.name.clone());
        let value = move || {
            let value =
                run.with(|run| run.study.experiment.start.iter().find(|entry| entry.0 == read).cloned());
            value.flatten().unwrap_or_default().1
        };
        field("Start of", variable, value, move |value| runner.set_start(vec![(written.clone(), value)]))
    };
    let is_inside = run.part(|run| Some(run.study.starts_inside));
    let has_init = move || {
        let compiled = page.verification.compiled.read();
        compiled.as_ref().is_some_and(|it| !it.outline.checks.is_empty() || !it.outline.controls.is_empty())
    };
    let standing = move || match (is_inside.get(), has_init()) {
        (None, _) => "",
        (Some(true), true) => "This start is in `INIT`.",
        (Some(true), false) => "With no `CHECK`, any start within the bounds will do.",
        (Some(false), true) => "This start is outside `INIT`, so the verdicts say nothing of this run.",
        (Some(false), false) => "This start is outside the declared bounds.",
    };
    view! {
        {chart(runner, frame, choices)}
        <div class="fields">{move || variables.read().iter().map(variable).collect_view()}</div>
        {timed::fields(runner)}
        <p class="standing" class:alarming=move || is_inside.get() == Some(false)>{move || prose(standing())}</p>
        <div class="fields" hidden=move || run.with(|run| run.is_found) != Some(false)>
            <label class="field" hidden=move || page.verification.is_timed()>
                "steps"
                <input
                    type="number"
                    min="0"
                    max=MOST_STEPS
                    prop:value=move || changes.experiment().steps.filter(|_| changes.are_shown()).unwrap_or(last_step.get()).min(MOST_STEPS)
                    on:change=move |event| runner.set_length(&event_target_value(&event))
                />
            </label>
            <button class="plain link" hidden=move || !changes.are_shown() on:click=move |_| changes.forget()>"Start afresh"</button>
        </div>
    }
    .into_any()
}

fn chart(runner: Runner, frame: Frame, choices: [Choice; 2]) -> AnyView {
    let Runner { page, run, .. } = runner;
    let svg = run.part(|run| run.start.as_ref().map(|start| start.svg.clone()).unwrap_or_default());
    let reals = run.part(|run| run.study.start_chart.iter().flat_map(|start| start.reals.clone()).collect());
    let note = run.part(|run| run.study.start_chart.as_ref().map(|start| start.note.clone()));
    let shown = run.part(|run| {
        let chart = run.study.start_chart.as_ref().map(|start| &start.chart);
        chart
            .map(|chart| [chart.x.name.clone(), chart.y.clone().unwrap_or_default().name])
            .unwrap_or_default()
    });
    let click = move |share: [f64; 2]| {
        let Some(window) = run.with(|run| Some(run.start.as_ref()?.window)).flatten() else { return };
        let names = shown.get_untracked().into_iter().enumerate().filter(|(_, name)| !name.is_empty());
        runner.set_start(
            names
                .map(|(at, name)| {
                    (name, Value::Real(window.round_value(at, share[at], parse_f64)).to_string())
                })
                .collect(),
        );
    };
    let is_empty = move || svg.read().is_empty();
    view! {
        <figure class="start">
            <figcaption>
                <b>"Start"</b>
                <span class="muted" hidden=is_empty>"click to move it"</span>
                {move || (!is_empty()).then(|| downloads(page, "initial set", move || svg.get_untracked()))}
            </figcaption>
            <div node_ref=frame.measured()></div>
            <div hidden=is_empty>
                {axes(["Horizontal axis of the initial set", "Vertical axis of the initial set"], choices, reals, shown)}
                {picture("The initial set, with the start marked. The fields below set it too.", svg, move || run.is_busy(), click)}
                <p class="muted note">{move || note.get()}</p>
            </div>
        </figure>
    }
    .into_any()
}

pub fn inputs(runner: Runner) -> AnyView {
    let inputs = runner.run.part(|run| run.study.inputs.clone());
    view! {
        <div class="run-inputs" hidden=move || inputs.read().is_empty()>
            <p><b>{move || format!("Inputs at {}", runner.moment(runner.step.get()))}</b></p>
            {move || inputs.get().into_iter().map(|variable| input(runner, variable)).collect_view()}
        </div>
    }
    .into_any()
}

fn input(runner: Runner, variable: Declaration) -> AnyView {
    let Runner { run, step, .. } = runner;
    let name = StoredValue::new(variable.name.clone());
    let text = move || {
        let text = run.with(|run| {
            if let Some(sample) = run.study.trace.steps.get(step.get()).filter(|sample| sample.time.is_some())
            {
                return Some(sample.get(&name.read_value())?.to_string());
            }
            let (_, values) =
                run.study.experiment.inputs.iter().find(|entry| entry.0 == *name.read_value())?;
            values.get(step.get()).cloned()
        });
        text.flatten().unwrap_or_default()
    };
    let number = move || {
        run.with(|run| Some(run.study.trace.steps.get(step.get())?.get(&name.read_value())?.as_f64()))
    };
    let set = move |value: String| runner.set_input(&name.get_value(), Some(&value));
    let slider = variable.bounds.filter(|_| variable.r#type == Type::Real).map(|[low, high]| {
        view! {
            <input
                type="range"
                aria-label=format!("Slider of input {}", variable.name)
                min=low
                max=high
                step=format!("{:.12}", Value::Real((high - low) / NOTCHES))
                prop:value=move || number().flatten().unwrap_or(low)
                on:input=move |event| set(event_target_value(&event))
            />
        }
        .into_any()
    });
    view! {
        <div class="fields">
            {field("Input", &variable, text, set)}
            {slider}
            <button
                class="plain link"
                aria-label=format!("Hold {} from this step on", variable.name)
                title="Keep this value at all later steps"
                on:click=move |_| runner.set_input(&name.get_value(), None)
            >
                "Hold"
            </button>
        </div>
    }
    .into_any()
}
