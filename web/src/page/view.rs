//! What the page shows. Every part returns an `AnyView`, which keeps types small and compiling quick.

mod bar;
mod reach;
mod run;
mod source;
mod status;
mod verdicts;

use guardline::internal::Theme;
use leptos::html::Div;
use leptos::prelude::*;

use super::document::Document;
use super::glue::{self, callback};
use super::painter::Painter;
use super::selection::{Selection, Tab};
use super::sharing::Sharing;
use super::verification::Verification;
use crate::protocol::Look;

/// The page's state, as its parts get it.
#[derive(Clone, Copy)]
struct Page {
    document: Document,
    sharing: Sharing,
    verification: Verification,
    selection: Selection,
    dark: RwSignal<bool>,
}

pub fn app() -> AnyView {
    let document = Document::new();
    let verification = Verification::new(document);
    let selection = Selection::new(document, verification);
    let page = Page {
        document,
        sharing: Sharing::new(document),
        verification,
        selection,
        dark: RwSignal::default(),
    };
    glue::watch_theme(callback(move |dark| page.dark.set(dark)));
    view! {
        <div class="app">
            {bar::bar(page)}
            {bar::notices(page)}
            <main class="panes">
                {source::pane(page)}
                <section class="results" aria-label="Results">
                    {status::line(page)} {verdicts::list(page)} {views(page)}
                </section>
            </main>
        </div>
    }
    .into_any()
}

/// The views of the selected check, behind their tabs. Hidden ones stay alive, and so keep their pictures.
fn views(page: Page) -> AnyView {
    let Selection { tab, check, .. } = page.selection;
    let (buttons, panels): (Vec<_>, Vec<_>) =
        [(Tab::Reach, "Reach sets", reach::view(page)), (Tab::Run, "Run", run::view(page))]
            .into_iter()
            .map(|(this, label, panel)| {
                let pressed = move || (tab.get() == this).to_string();
                let button =
                    view! { <button aria-pressed=pressed on:click=move |_| tab.set(this)>{label}</button> };
                (button, view! { <div hidden=move || tab.get() != this>{panel}</div> })
            })
            .unzip();
    view! {
        <div class="views" hidden=move || check.read().is_none() data-stale=stale(page)>
            <div class="tabs">
                {buttons}
                <p class="muted">"of check " <code>{move || check.get().map(|(_, name)| name)}</code></p>
            </div>
            {panels}
        </div>
    }
    .into_any()
}

fn stale(page: Page) -> impl Fn() -> String + Send + 'static {
    move || page.verification.is_stale().to_string()
}

/// The room for one of a painter's figures.
#[derive(Clone, Copy)]
struct Frame {
    element: NodeRef<Div>,
    width: RwSignal<Option<u32>>,
}

impl Frame {
    fn new() -> Self {
        let frame = Self { element: NodeRef::new(), width: RwSignal::default() };
        frame.element.on_load(move |element| {
            // A hidden frame has no width, and keeps the one it had.
            let resized = move |width: u32| {
                frame.width.update(|known| *known = (width > 0).then_some(width).or(*known))
            };
            glue::watch_width(&element, callback(resized));
        });
        frame
    }

    fn look(self, page: Page) -> Option<Look> {
        Some(Look {
            width: self.width.get()?,
            theme: if page.dark.get() { Theme::Dark } else { Theme::Light },
        })
    }

    fn show(self, painter: Painter, position: usize, label: &'static str) -> AnyView {
        view! {
            <div
                class="plot"
                role="img"
                aria-label=label
                aria-busy=move || (!painter.is_current.get()).to_string()
                node_ref=self.element
                inner_html=move || painter.figure(position)
            ></div>
        }
        .into_any()
    }
}

/// A message from the library, with what it puts between backticks set as code.
fn prose(text: &str) -> AnyView {
    let part = |(position, part): (usize, &str)| match (position % 2, part.to_owned()) {
        (0, words) => words.into_any(),
        (_, code) => view! { <code>{code}</code> }.into_any(),
    };
    text.split('`').enumerate().map(part).collect_view().into_any()
}
