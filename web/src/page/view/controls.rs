//! What the run, model and export views are made of.

use guardline::internal::views::Typed;
use guardline::{Declaration, Place, Type};
use leptos::ev::MouseEvent;
use leptos::html::Div;
use serde::de::DeserializeOwned;

use super::prose;
use crate::page::glue::{self, to_js};
use crate::page::inquiry::Inquiry;
use crate::page::prelude::*;
use crate::page::view_state::Choice;

/// A menu of keys with their labels. Where `current` is none of them, the first is shown.
pub fn menu(
    label: &'static str,
    entries: impl Fn() -> Vec<(String, String)> + Send + Sync + 'static,
    current: impl Fn() -> String + Send + Sync + 'static,
    choose: impl Fn(String) + 'static,
) -> AnyView {
    let (entries, current) = (Memo::new(move |_| entries()), Memo::new(move |_| current()));
    let option = move |(key, label): (String, String)| {
        view! { <option value=key.clone() prop:selected=move || *current.read() == key>{label}</option> }
            .into_any()
    };
    let options = move || entries.get().into_iter().map(option).collect_view();
    view! { <select aria-label=label on:change=move |event| choose(event_target_value(&event))>{options}</select> }
        .into_any()
}

pub fn self_named(names: Vec<String>) -> Vec<(String, String)> {
    names.into_iter().map(|name| (name.clone(), name)).collect()
}

/// "y against x", or x alone. Taking the name of the other axis swaps the two.
pub fn axes(
    labels: [&'static str; 2],
    choices: [Choice; 2],
    names: Memo<Vec<String>>,
    shown: Memo<[String; 2]>,
) -> AnyView {
    let axis = move |at: usize| {
        let choose = move |name: String| {
            let shown = shown.get_untracked();
            choices[1 - at].set(if shown[1 - at] == name { &shown[at] } else { &shown[1 - at] });
            choices[at].set(&name);
        };
        menu(labels[at], move || self_named(names.get()), move || shown.read()[at].clone(), choose)
    };
    view! { <span class="axes" hidden=move || { names.read().len() < 2 }>{axis(1)} "against" {axis(0)}</span> }.into_any()
}

/// A field for a real or a box for a Boolean. `role` goes before the name, for a screen reader.
pub fn field(
    role: &'static str,
    variable: &Declaration,
    value: impl Fn() -> String + Send + Sync + 'static,
    set: impl Fn(String) + 'static,
) -> AnyView {
    let label = format!("{role} {}", variable.name);
    let input = if variable.r#type == Type::Bool {
        let set = move |event| set(u8::from(event_target_checked(&event)).to_string());
        view! { <input type="checkbox" aria-label=label prop:checked=move || value() == "1" on:change=set /> }
            .into_any()
    } else {
        let set = move |event| set(event_target_value(&event));
        view! { <input type="text" spellcheck="false" aria-label=label prop:value=value on:change=set /> }
            .into_any()
    };
    view! { <label class="field"><code>{variable.name.clone()}</code> {input}</label> }.into_any()
}

/// Values by name under one key of a link, as `x=1;y=2`.
#[derive(Clone, Copy)]
pub struct Assignments(pub Choice);

impl Assignments {
    pub fn get(self) -> Typed {
        let text = self.0.get().unwrap_or_default();
        let entries = text.split(';').filter_map(|entry| entry.split_once('='));
        entries.map(|(name, value)| (name.to_owned(), value.to_owned())).collect()
    }

    pub fn replace(self, entries: Typed) {
        let entries = entries.iter().map(|(name, value)| format!("{name}={}", value.replace(';', "?")));
        self.0.set(&entries.collect::<Vec<_>>().join(";"));
    }

    pub fn set(self, changes: Typed) {
        let mut entries = untrack(|| self.get());
        entries.retain(|(name, _)| changes.iter().all(|change| change.0 != *name));
        self.replace([entries, changes].concat());
    }
}

/// A picture that tells where it is clicked, as shares of its width and its height.
pub fn picture(
    label: &'static str,
    svg: Memo<String>,
    is_busy: impl Fn() -> bool + Send + 'static,
    on_click: impl Fn([f64; 2]) + 'static,
) -> AnyView {
    let element = NodeRef::<Div>::new();
    let click = move |event: MouseEvent| {
        if let Some(element) = element.get_untracked() {
            let share = |offset: i32, length: i32| f64::from(offset) / f64::from(length.max(1));
            on_click([
                share(event.offset_x(), element.client_width()),
                share(event.offset_y(), element.client_height()),
            ]);
        }
    };
    view! {
        <div
            class="plot pointable"
            role="img"
            aria-label=label
            aria-busy=move || is_busy().to_string()
            node_ref=element
            inner_html=move || svg.get()
            on:click=click
        ></div>
    }
    .into_any()
}

/// A button that goes to a place in the source. It is disabled once the text has changed.
pub fn place_link<T: DeserializeOwned + Send + Sync>(
    inquiry: Inquiry<T>,
    place: Place,
    text: String,
) -> AnyView {
    let is_stale = move || !inquiry.is_about_present_text();
    view! { <button class="plain link" disabled=is_stale on:click=move |_| glue::show_place(to_js(&place))>{text}</button> }
        .into_any()
}

/// Says why an inquiry has no answer.
pub fn refusal<T: DeserializeOwned + Send + Sync>(inquiry: Inquiry<T>) -> AnyView {
    (move || inquiry.refusal().map(|why| view! { <p class="refusal">{prose(&why)}</p> }.into_any()))
        .into_any()
}

pub fn notes(notes: Memo<Vec<String>>) -> AnyView {
    let note = |note: &String| view! { <p class="muted note">{prose(note)}</p> }.into_any();
    (move || notes.read().iter().map(note).collect_view()).into_any()
}
