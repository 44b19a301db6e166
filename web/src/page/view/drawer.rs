//! The drawer beside the panes, for what is read while working. It stays open when another text is opened.

use super::{afresh, gallery, help, lessons, manual};
use crate::page::prelude::*;
use crate::page::{Page, glue};

struct Panel {
    title: &'static str,
    /// Called each time that the panel is opened.
    view: fn(Page) -> AnyView,
}

static PANELS: &[Panel] = &[
    Panel { title: lessons::TITLE, view: lessons::view },
    Panel { title: gallery::TITLE, view: gallery::view },
    Panel { title: manual::TITLE, view: manual::view },
    Panel { title: "Help", view: help::view },
];

/// The title of the panel that a link such as `#/manual` names.
pub fn panel_named(name: &str) -> Option<&'static str> {
    PANELS.iter().map(|panel| panel.title).find(|title| title.eq_ignore_ascii_case(name))
}

pub fn show(page: Page, title: &'static str) {
    page.drawer.set(Some(title));
    glue::focus(".drawer");
}

/// Closes the drawer if it hides what the user has just opened from it.
pub fn make_way(page: Page) {
    if glue::is_drawer_over() {
        leave(page);
    }
}

/// Closes the drawer for the source. The focus stays out of the editor, which would bring up a phone's keyboard.
pub fn leave(page: Page) {
    page.drawer.set(None);
    glue::focus(".source");
}

/// Takes a click on a link from the browser, unless it asks for a new tab or window.
pub fn takes_click(event: &web_sys::MouseEvent) -> bool {
    let is_plain = !(event.ctrl_key() || event.meta_key() || event.shift_key());
    if is_plain {
        event.prevent_default();
    }
    is_plain
}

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
        }.into_any()
    };
    PANELS.iter().map(button).collect_view().into_any()
}

pub fn panel(page: Page) -> AnyView {
    let open = Memo::new(move |_| PANELS.iter().position(|panel| page.drawer.get() == Some(panel.title)));
    // A panel must not inherit how far the last one was scrolled.
    afresh(open, Box::new(move |open| open.map(|at| frame(page, &PANELS[at])).into_any()))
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
