//! The sets along one path, and a run whose start, disturbance and switching moments are the user's.

use guardline::internal::control::{Choice as RunChoice, Moment, View};
use guardline::internal::parse_f64;

use super::{Subject, TAB};
use crate::page::inquiry::Inquiry;
use crate::page::prelude::*;
use crate::page::view::controls::{Assignments, axes, menu, picture, refusal};
use crate::page::view::figure::{Frame, downloads};
use crate::page::view::tabs;
use crate::page::view_state::Choice;
use crate::protocol::inspection::{ControlPath, ControlQuestion, Question};

/// More switches than this keep to the middle of their guards.
const MOST_SLIDERS: usize = 32;
const DISTURBANCES: [(&str, &str); 4] =
    [("0", "in the middle"), ("1", "at its lowest"), ("2", "at its highest"), ("5", "jumping about")];

pub fn view(subject: Subject) -> AnyView {
    let page = subject.page;
    let [x, y, start, disturbance, moments] =
        ["control.x", "control.y", "control.start", "control.disturbance", "control.moments"]
            .map(|key| page.document.view.choice(key));
    let (moments, frame) = (Assignments(moments), Frame::new());
    let number = |choice: Choice| choice.get().and_then(|number| number.parse().ok()).unwrap_or(0);
    let drawn = Inquiry::<View>::new(page, move || {
        let (control, findings) = (subject.control(), page.verification.controls.read());
        let finding = findings.get(control).filter(|_| tabs::open_key(page) == TAB)?;
        let path = ControlPath { control, route: finding.paths.get(subject.path(finding))?.route.clone() };
        let choice = RunChoice {
            axes: [x.get(), y.get()],
            start: number(start),
            disturbance: number(disturbance),
            moments: (0..MOST_SLIDERS).map(|at| chosen(moments, at)).collect(),
        };
        Some(Question::Control(Box::new(ControlQuestion { path, choice }), frame.look(page)?))
    });
    let (svg, outcome) = (drawn.part(|view| view.svg.clone()), drawn.part(|view| view.outcome.clone()));
    let targets = drawn
        .part(|view| Vec::from_iter(view.moments.iter().take(MOST_SLIDERS).map(|moment| moment.to.clone())));
    let sliders = move || {
        targets.get().iter().enumerate().map(|(at, to)| slider(drawn, moments, at, to)).collect_view()
    };
    let starts = move || {
        let entry = |(at, start): (usize, &String)| (at.to_string(), start.clone());
        drawn.with(|view| view.starts.iter().enumerate().map(entry).collect()).unwrap_or_default()
    };
    let disturbances =
        || DISTURBANCES.iter().map(|(key, label)| ((*key).to_owned(), (*label).to_owned())).collect();
    let badge = move || match drawn.with(|view| view.arrives) {
        Some(true) => view! { <span class="badge holds">{"arrives"}</span> }.into_any(),
        Some(false) => view! { <span class="badge violated">{"fails"}</span> }.into_any(),
        None => ().into_any(),
    };
    let labels = ["Horizontal axis of the path", "Vertical axis of the path"];
    view! {
        {refusal(drawn)}
        <div class="parts" hidden=move || drawn.refusal().is_some()>
            <figure>
                <figcaption>
                    {axes(labels, [x, y], drawn.part(|view| view.offered.clone()), drawn.part(|view| view.axes.clone()))}
                    {downloads(page, "control", move || svg.get_untracked())}
                </figcaption>
                <div node_ref=frame.measured()>
                    {picture("The backward sets, guards and runs along the path", svg, move || drawn.is_busy(), |_| {})}
                </div>
            </figure>
            {sliders}
            <div class="property outcome" aria-live="polite">{badge} <p>{move || outcome.get()}</p></div>
            <div class="fields">
                <span class="axes">
                    "Start" {menu("Start of the run", starts, move || start.get().unwrap_or_default(), move |key| start.set(&key))}
                </span>
                <span class="axes" hidden=move || drawn.with(|view| view.has_inputs) != Some(true)>
                    "Disturbance"
                    {menu("Disturbance", disturbances, move || disturbance.get().unwrap_or_default(), move |key| disturbance.set(&key))}
                </span>
                <button class="plain link" hidden=move || moments.0.get().is_none() on:click=move |_| moments.0.clear()>
                    "Switch inside the guard"
                </button>
            </div>
            <p class="muted note">
                "From a backward set, the rest of the path succeeds under every disturbance; it may leave out some states that do. "
                "Sets are projected on the two axes, and thin lines are runs from other starts."
            </p>
        </div>
    }
    .into_any()
}

fn chosen(moments: Assignments, at: usize) -> Option<f64> {
    parse_f64(&moments.get().iter().find(|(key, _)| *key == at.to_string())?.1)
}

/// The stretch in which the run is inside the guard is marked on the track.
fn slider(drawn: Inquiry<View>, moments: Assignments, at: usize, to: &str) -> AnyView {
    let read = move |read: fn(&Moment) -> String| {
        move || drawn.with(|view| view.moments.get(at).map(read)).flatten().unwrap_or_default()
    };
    let (words, part) = (read(|moment| moment.words.clone()), read(|moment| moment.part.to_string()));
    view! {
        <div class="moment">
            <b>"Switch to " <code>{to.to_owned()}</code></b>
            <div class="track">
                <span
                    style=("--from", read(|moment| moment.guarded.map_or(0.0, |ends| ends[0]).to_string()))
                    style=("--to", read(|moment| moment.guarded.map_or(-1.0, |ends| ends[1]).to_string()))
                ></span>
                <input
                    type="range"
                    max="1"
                    step="0.005"
                    aria-label=format!("Moment of switch {} to {to}", at + 1)
                    aria-valuetext=words
                    prop:value=move || chosen(moments, at).map_or_else(part, |part| part.to_string())
                    on:input=move |event| moments.set(vec![(at.to_string(), event_target_value(&event))])
                />
            </div>
            <p class="muted">{words}</p>
        </div>
    }
    .into_any()
}
