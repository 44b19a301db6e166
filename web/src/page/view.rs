//! What the page shows. Every part returns an `AnyView`, which keeps types small and compiling quick.

mod bar;
mod control;
mod controls;
mod drawer;
mod exports;
mod figure;
mod gallery;
mod help;
mod lessons;
mod manual;
mod model;
mod notices;
mod parameters;
mod proof;
mod ranges;
mod reach;
mod run;
mod share;
mod source;
mod status;
mod tabs;
mod verdicts;

use leptos::either::Either;

use super::prelude::*;
use super::{Page, glue};
pub(super) use drawer::panel_named;

pub(super) fn app(page: Page) -> AnyView {
    view! {
        <div class="app">
            {if glue::is_embedded() { bar::embedded(page) } else { bar::full(page) }}
            {notices::list(page)}
            <main class="panes">
                <div class="inputs">{lessons::strip(page)} {source::pane(page)} {parameters::panel(page)}</div>
                <section class="results" aria-label="Results" tabindex="-1">
                    {status::line(page)} {verdicts::list(page)} {control::list(page)} {tabs::area(page)}
                </section>
                {drawer::panel(page)}
            </main>
        </div>
    }
    .into_any()
}

fn stale(page: Page) -> impl Fn() -> String + Send + 'static {
    move || page.verification.is_stale().to_string()
}

/// New elements for each key, as `<For>` would give for much more code.
fn afresh(key: Memo<Option<usize>>, content: Box<dyn Fn(Option<usize>) -> AnyView + Send>) -> AnyView {
    let mut is_left = false;
    let view = move || {
        let key = key.get();
        let content = untrack(|| content(key));
        // Leptos reuses the elements of a view only on the same side.
        is_left = !is_left;
        if is_left { Either::Left(content) } else { Either::Right(content) }
    };
    view.into_any()
}

/// A message from the library, with what it puts between backticks set as code.
fn prose(text: &str) -> AnyView {
    let part = |(position, part): (usize, &str)| match (position % 2, part.to_owned()) {
        (0, words) => words.into_any(),
        (_, code) => view! { <code>{code}</code> }.into_any(),
    };
    text.split('`').enumerate().map(part).collect_view().into_any()
}
