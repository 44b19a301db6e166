//! The views of the results, behind their tabs. Hidden ones stay alive, and so keep their pictures.

use super::{control, exports, model, proof, reach, run, stale};
use crate::page::Page;
use crate::page::prelude::*;

struct Tab {
    /// What links call it.
    key: &'static str,
    title: &'static str,
    view: fn(Page) -> AnyView,
    /// Whether it shows the selected check rather than the system.
    is_of_check: bool,
}

static TABS: &[Tab] = &[
    Tab { key: "reach", title: "Reach", view: reach::view, is_of_check: true },
    Tab { key: "run", title: "Run", view: run::view, is_of_check: true },
    Tab { key: control::TAB, title: "Control", view: control::view, is_of_check: false },
    Tab { key: "model", title: "Model", view: model::view, is_of_check: false },
    Tab { key: "export", title: "Export", view: exports::view, is_of_check: false },
    Tab { key: "proof", title: "Proof", view: proof::view, is_of_check: false },
];

/// The key of the chosen tab, or else of the first that has something to show.
pub fn open_key(page: Page) -> &'static str {
    let (chosen, has_controls) = (page.selection.tab.get(), control::is_offered(page));
    match TABS.iter().find(|tab| Some(tab.key) == chosen.as_deref()) {
        Some(tab) if has_controls || tab.key != control::TAB => tab.key,
        _ if has_controls && page.selection.check.read().is_none() => control::TAB,
        _ => TABS[0].key,
    }
}

pub fn area(page: Page) -> AnyView {
    let open = Memo::new(move |_| TABS.iter().position(|tab| tab.key == open_key(page)).unwrap_or(0));
    let (buttons, panels): (Vec<_>, Vec<_>) = (TABS.iter().enumerate())
        .map(|(position, tab)| parts(page, tab, Signal::derive(move || open.get() == position)))
        .unzip();
    let subject = move || {
        let (_, name) = page.selection.check.get().filter(|_| TABS[open.get()].is_of_check)?;
        Some(view! { <p class="muted">"of check " <code>{name}</code></p> }.into_any())
    };
    view! {
        <div class="views card" hidden=move || page.verification.compiled.read().is_none() data-stale=stale(page)>
            <div class="tabs">
                <div role="tablist" aria-label="Views">{buttons}</div>
                {subject}
            </div>
            {panels}
        </div>
    }
    .into_any()
}

fn parts(page: Page, tab: &'static Tab, is_open: Signal<bool>) -> (AnyView, AnyView) {
    let (tab_id, panel_id) = (format!("tab-{}", tab.key), format!("panel-{}", tab.key));
    let button = view! {
        <button
            role="tab"
            hidden=move || tab.key == control::TAB && !control::is_offered(page)
            id=tab_id.clone()
            aria-controls=panel_id.clone()
            aria-selected=move || is_open.get().to_string()
            tabindex=move || if is_open.get() { "0" } else { "-1" }
            on:click=move |_| page.selection.tab.set(tab.key)
        >
            {tab.title}
        </button>
    }
    .into_any();
    let panel = view! {
        <div role="tabpanel" id=panel_id aria-labelledby=tab_id hidden=move || !is_open.get()>{(tab.view)(page)}</div>
    }.into_any();
    (button.into_any(), panel.into_any())
}
