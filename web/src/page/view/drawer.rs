//! The drawer beside the panes, for what is read while working. It stays open when another text is opened.

use leptos::prelude::*;

use super::help;
use crate::page::{Page, glue};

struct Panel {
    title: &'static str,
    /// Called each time that the panel is opened.
    view: fn(Page) -> AnyView,
}

static PANELS: &[Panel] = &[Panel { title: "Help", view: help::view }];

/// A button for each panel.
pub fn buttons(page: Page) -> AnyView {
    let button = move |panel: &'static Panel| {
        let is_open = move || page.drawer.get() == Some(panel.title);
        let toggle = move |_| {
            page.drawer.set((!is_open()).then_some(panel.title));
            glue::focus(".drawer");
        };
        view! {
            <button class="quiet" data-panel=panel.title aria-expanded=move || is_open().to_string() on:click=toggle>
                {panel.title}
            </button>
        }
    };
    PANELS.iter().map(button).collect_view().into_any()
}

pub fn panel(page: Page) -> AnyView {
    let open = Memo::new(move |_| PANELS.iter().position(|panel| page.drawer.get() == Some(panel.title)));
    (move || open.get().map(|position| untrack(|| frame(page, &PANELS[position])))).into_any()
}

fn frame(page: Page, panel: &'static Panel) -> AnyView {
    let close = move || {
        page.drawer.set(None);
        glue::focus(&format!("[data-panel='{}']", panel.title));
    };
    view! {
        <section
            class="drawer"
            aria-label=panel.title
            tabindex="-1"
            on:keydown=move |event| if event.key() == "Escape" { close() }
        >
            <div class="heading">
                <h2>{panel.title}</h2>
                <button class="quiet icon close" aria-label="Close" on:click=move |_| close()></button>
            </div>
            <div class="text" tabindex="0">{(panel.view)(page)}</div>
        </section>
    }
    .into_any()
}
