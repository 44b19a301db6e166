//! The pickers above the drawing, and the steps, zoom and downloads below it.

use std::time::Duration;

use guardline::internal::chart::Camera;

use super::Reach;
use super::choices::{KINDS, KindOfView};
use super::stage::{Gesture, follow};
use crate::page::prelude::*;
use crate::page::view::figure::downloads;
use crate::protocol::reach::Kind;

/// Playing takes about this long, within the two limits on the time of a step.
const PLAY: Duration = Duration::from_secs(8);
const BEAT: [Duration; 2] = [Duration::from_millis(30), Duration::from_millis(400)];

pub fn kinds(Reach { choices, .. }: Reach) -> AnyView {
    let button = move |kind: &'static KindOfView| {
        let is_chosen = move || (choices.kind().key == kind.key).to_string();
        view! { <button hidden=move || !choices.offers(kind) aria-pressed=is_chosen on:click=move |_| choices.choose_kind(kind)>{kind.title}</button> }.into_any()
    };
    view! { <span class="kinds" role="group" aria-label="Kind of view">{KINDS.iter().map(button).collect_view()}</span> }
        .into_any()
}

pub fn axes(reach: Reach) -> AnyView {
    let Reach { choices, artist, .. } = reach;
    let layout = Memo::new(move |_| (choices.kind().key, artist.caption.read().axes.len()));
    let pickers = move || {
        let (count, kind) = (layout.get().1, untrack(|| choices.kind()));
        let picker = |at: usize| axis(reach, at, kind.axes[at].1);
        match count.min(kind.axes.len()) {
            2 => view! { {picker(1)} "against" {picker(0)} }.into_any(),
            count => (0..count).map(picker).collect_view().into_any(),
        }
    };
    view! { <span class="pickers">{pickers}</span> }.into_any()
}

/// Taking the variable of another axis swaps the two.
fn axis(Reach { choices, artist, .. }: Reach, at: usize, label: &'static str) -> AnyView {
    // The choices come first, as the drawing may lag behind them.
    let shown = move || {
        let caption = artist.caption.read();
        let chosen =
            choices.axes().into_iter().map(|axis| axis.get().filter(|name| caption.offered.contains(name)));
        let pairs = chosen.zip(&caption.axes).filter(|_| !artist.is_of_subject.get());
        let ahead: Vec<String> =
            pairs.map(|(chosen, drawn)| chosen.unwrap_or_else(|| drawn.clone())).collect();
        if ahead.is_empty() { caption.axes.clone() } else { ahead }
    };
    let choose = move |name: String| {
        let mut names = untrack(shown);
        match names.iter().position(|other| *other == name) {
            _ if at >= names.len() => return,
            Some(other) => names.swap(at, other),
            None => names[at] = name,
        }
        untrack(|| choices.axes()).iter().zip(names).for_each(|(axis, name)| axis.set(&name));
        choices.set_camera(Camera { turn: untrack(|| choices.camera()).turn, ..Camera::default() });
    };
    let offered = Memo::new(move |_| artist.caption.read().offered.clone());
    select(label, offered, Signal::derive(move || shown().get(at).cloned()), choose)
}

pub fn property(Reach { choices, .. }: Reach) -> AnyView {
    let shown = Signal::derive(move || choices.marking.read().property.clone());
    let is_idle = move || choices.properties.read().len() < 2 || choices.kind().kind == Kind::Graph;
    let picker = select("Property shown", choices.properties, shown, move |name| choices.property.set(&name));
    view! { <span class="pickers" hidden=is_idle>"for" {picker}</span> }.into_any()
}

fn select(
    label: &'static str,
    names: Memo<Vec<String>>,
    shown: Signal<Option<String>>,
    choose: impl Fn(String) + 'static,
) -> AnyView {
    let option = move |name: String| {
        let label = name.clone();
        view! { <option prop:selected=move || shown.get().as_ref() == Some(&name)>{label}</option> }
            .into_any()
    };
    view! {
        <select aria-label=label on:change=move |event| choose(event_target_value(&event))>
            {move || names.get().into_iter().map(option).collect_view()}
        </select>
    }
    .into_any()
}

pub fn bar(reach: Reach) -> AnyView {
    let Reach { page, choices, artist } = reach;
    let zoom = move |factor| move |_| follow(reach, Gesture::Zoom { factor, at: None });
    let keys = move || match choices.kind().kind {
        Kind::Graph | Kind::Quotient => "",
        Kind::Space => {
            "Drag or press the arrows to turn, with Shift to pan. Pinch, Ctrl+scroll, + and − zoom."
        }
        _ => "Pinch, Ctrl+scroll, + and − zoom. Then drag or press the arrows to pan.",
    };
    let is_empty = Memo::new(move |_| artist.drawing.read().svg.is_empty());
    let has_step = move || choices.chosen_step().is_some() || choices.kind().kind.has_rounds();
    view! {
        <div class="controls" hidden=move || is_empty.get()>
            {steps(reach)}
            <span class="zoom" hidden=move || choices.kind().kind.is_diagram()>
                <button class="quiet icon zoom-out" aria-label="Zoom out" title="Zoom out" on:click=zoom(0.5)></button>
                <button class="quiet icon zoom-in" aria-label="Zoom in" title="Zoom in" on:click=zoom(2.0)></button>
                <button class="quiet icon reset" aria-label="Reset the view" title="Reset the view" on:click=move |_| follow(reach, Gesture::Reset)></button>
            </span>
            {downloads(page, "reach", move || artist.drawing.read_untracked().svg.clone())}
        </div>
        <div class="readout muted" hidden=move || is_empty.get()>
            <p id="reach-keys" hidden=has_step>{keys}</p>
            <p class="step" aria-live=move || if choices.is_playing.get() { "off" } else { "polite" }>
                {move || artist.drawing.read().step.clone()}
            </p>
        </div>
    }
    .into_any()
}

/// The slider's last stop, after the last step, is all steps at once, or the last round.
fn steps(reach: Reach) -> AnyView {
    let Reach { page, choices, artist } = reach;
    let count = Memo::new(move |_| artist.caption.read().steps);
    let step = move || choices.chosen_step().map(|step| step.min(count.get().saturating_sub(1)));
    let go = move |step: usize| match step < count.get_untracked() {
        true => untrack(|| choices.step()).set(&step.to_string()),
        false => {
            untrack(|| choices.step()).clear();
            choices.is_playing.set(false);
        }
    };
    effect(move || {
        let slowest = if choices.kind().kind.has_rounds() { 3 * BEAT[1] } else { BEAT[1] };
        let beat = (PLAY / count.get().max(1) as u32).clamp(BEAT[0], slowest);
        // A step waits for the drawing of the one before, so none is skipped.
        let advance = move || {
            if artist.is_answered.get_untracked() {
                go(untrack(step).map_or(usize::MAX, |step| step + 1));
            }
        };
        if let Some(timer) =
            choices.is_playing.get().then(|| set_interval_with_handle(advance, beat).ok()).flatten()
        {
            on_cleanup(move || timer.clear());
        }
    });
    let toggle = move |_| {
        go(untrack(step).unwrap_or(0));
        choices.is_playing.update(|is_playing| *is_playing = !*is_playing);
    };
    let slide = move |event| {
        choices.is_playing.set(false);
        go(event_target_value(&event).parse().unwrap_or(usize::MAX));
    };
    let words = move || {
        let name = artist.caption.read().stops.get(step().unwrap_or(count.get())).cloned();
        name.or_else(|| Some(format!("step {}", step()?))).unwrap_or_else(|| "all steps".to_owned())
    };
    let labels = move || match (choices.kind().kind.has_rounds(), page.verification.is_timed()) {
        (true, _) => ["Round of refinement", "Play the rounds"],
        (_, true) => ["Time of the pipes", "Play"],
        _ => ["Step of the reach sets", "Play the steps"],
    };
    let slider = slider(move || (count.get(), step().unwrap_or(count.get())));
    let verb = move || if choices.is_playing.get() { "Pause" } else { labels()[1] };
    view! {
        <span class="steps" class:timed=move || page.verification.is_timed() hidden=move || !choices.has_steps() || count.get() == 0>
            <button class="quiet icon play" class:pause=move || choices.is_playing.get() aria-label=verb title=verb on:click=toggle></button>
            <input
                type="range"
                aria-label=move || labels()[0]
                aria-valuetext=words
                min="0"
                node_ref=slider
                on:input=slide
            />
            <span>{words}</span>
        </span>
    }
    .into_any()
}

/// Sets the maximum and then the value, which would be cut down to an older maximum.
fn slider(state: impl Fn() -> (usize, usize) + 'static) -> NodeRef<leptos::html::Input> {
    let slider = NodeRef::<leptos::html::Input>::new();
    effect(move || {
        if let Some(input) = slider.get() {
            let (most, value) = state();
            input.set_max(&most.to_string());
            input.set_value(&value.to_string());
        }
    });
    slider
}
