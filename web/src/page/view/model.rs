//! What the system is made of, in parts. Each is worked out only while it is in view.

mod locations;
mod matrices;
mod modes;
mod regions;
mod variables;

use guardline::Type;

use super::controls::menu;
use crate::page::Page;
use crate::page::prelude::*;
use crate::page::view_state::Choice;

/// What links call it, its title, whether it is only for automata or only for the rest, and its view, which is told
/// whether it is open.
type Part = (&'static str, &'static str, Option<bool>, fn(Page, Signal<bool>) -> AnyView);

static PARTS: [Part; 5] = [
    ("automaton", "Automaton", Some(true), locations::view),
    ("variables", "Variables", None, variables::view),
    ("modes", "Modes", Some(false), modes::view),
    ("pwa", "PWA regions", Some(false), regions::view),
    ("mld", "MLD matrices", Some(false), matrices::view),
];

pub fn view(page: Page) -> AnyView {
    let choice = page.document.view.choice("model");
    let is_offered =
        move |at: usize| PARTS[at].2.is_none_or(|is_timed| is_timed == page.verification.is_timed());
    let open = Memo::new(move |_| {
        let mut offered = (0..PARTS.len()).filter(|at| is_offered(*at));
        offered.clone().find(|at| Some(PARTS[*at].0) == choice.get().as_deref()).or(offered.next())
    });
    let part = |(at, &(key, title, _, view)): (usize, &Part)| {
        let is_chosen = move || open.get() == Some(at);
        let is_open = Memo::new(move |_| is_chosen() && page.selection.tab.get().as_deref() == Some("model"));
        let button = view! { <button hidden=move || !is_offered(at) aria-pressed=move || is_chosen().to_string() on:click=move |_| choice.set(key)>{title}</button> }.into_any();
        let panel = view! { <div class=format!("parts {key}") hidden=move || !is_chosen()>{view(page, is_open.into())}</div> }.into_any();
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

/// Which modes are drawn and offered. Most values of the Boolean states are often no mode that was meant.
#[derive(Clone, Copy)]
struct Scope {
    page: Page,
    choice: Choice,
}

impl Scope {
    const ALL: &str = "all";

    fn new(page: Page) -> Self {
        Self { page, choice: page.document.view.choice("model.modes") }
    }

    /// The check whose `INIT` the modes follow from.
    fn check(self) -> Option<String> {
        let (_, name) = self.page.selection.check.get()?;
        (self.choice.get().as_deref() != Some(Self::ALL)).then_some(name)
    }

    fn menu(self, label: &'static str) -> AnyView {
        let entries = move || {
            let (_, name) = self.page.selection.check.get().unwrap_or_default();
            vec![
                (String::new(), format!("those that follow from INIT of {name}")),
                (Self::ALL.to_owned(), "all".to_owned()),
            ]
        };
        let is_moot = move || {
            let compiled = self.page.verification.compiled.read();
            let mut states = compiled.iter().flat_map(|compiled| &compiled.outline.states);
            self.page.selection.check.read().is_none() || states.all(|state| state.r#type != Type::Bool)
        };
        let current = move || self.choice.get().unwrap_or_default();
        view! { <div class="axes" hidden=is_moot>"Modes" {menu(label, entries, current, move |key| self.choice.set(&key))}</div> }
            .into_any()
    }
}
