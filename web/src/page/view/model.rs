//! What the system is made of, in four parts. Each is worked out only while it is in view.

mod matrices;
mod modes;
mod regions;
mod variables;

use leptos::prelude::*;

use crate::page::Page;

/// What links call it, its title, and its view, which is told whether it is open.
type Part = (&'static str, &'static str, fn(Page, Signal<bool>) -> AnyView);

static PARTS: [Part; 4] = [
    ("variables", "Variables", variables::view),
    ("modes", "Modes", modes::view),
    ("pwa", "PWA regions", regions::view),
    ("mld", "MLD matrices", matrices::view),
];

pub fn view(page: Page) -> AnyView {
    let choice = page.document.view.choice("model");
    let open = Memo::new(move |_| {
        PARTS.iter().position(|part| Some(part.0) == choice.get().as_deref()).unwrap_or(0)
    });
    let part = |(at, &(key, title, view)): (usize, &Part)| {
        let is_chosen = move || open.get() == at;
        let is_open = Memo::new(move |_| is_chosen() && page.selection.tab.get().as_deref() == Some("model"));
        let button = view! { <button aria-pressed=move || is_chosen().to_string() on:click=move |_| choice.set(key)>{title}</button> };
        let panel = view! { <div class=format!("parts {key}") hidden=move || !is_chosen()>{view(page, is_open.into())}</div> };
        (button.into_any(), panel.into_any())
    };
    let (buttons, panels): (Vec<_>, Vec<_>) = PARTS.iter().enumerate().map(part).unzip();
    view! {
        <div class="view inspection">
            <div class="segments" role="group" aria-label="Views of the model">{buttons}</div>
            {panels}
        </div>
    }
    .into_any()
}
