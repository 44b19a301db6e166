//! The editor, with the list of problems and a row of tools under it.

use guardline::Severity;
use leptos::html::Div;

use super::prose;
use crate::page::Page;
use crate::page::assistance::{self, Advice};
use crate::page::glue::to_js;
use crate::page::prelude::*;
use crate::protocol::Problem;

pub fn pane(page: Page) -> AnyView {
    let parent = NodeRef::<Div>::new();
    on_load(parent, move |parent| page.document.editor.read_value().mount(&parent));
    let advice = Advice::new(page);
    // Sound models often have sanity notes, so these are shown only on request.
    let shows_notes = RwSignal::new(false);
    let shown = Memo::new(move |_| {
        let mut problems = advice.problems.get();
        problems.retain(|problem| problem.severity != Severity::Note || shows_notes.get());
        problems
    });
    // While the places are out of date, the editor moves the old underlines along with the text.
    effect(move || {
        if advice.is_placed.get() || shown.read().is_empty() {
            page.document.editor.read_value().underline("sanity", to_js(&shown.get()));
        }
    });
    let list = move |problems: Vec<Problem>, is_placed: Signal<bool>| {
        problems.into_iter().map(|found| problem(page, found, is_placed)).collect_view()
    };
    view! {
        <section class="source" aria-label="Source" tabindex="-1">
            <div class="editor" node_ref=parent></div>
            <ul class="problems" aria-label="Problems" tabindex="0">
                {move || list(page.verification.problems.get(), Signal::stored(true))}
                {move || list(shown.get(), advice.is_placed.into())}
            </ul>
            {tools(page, advice, shows_notes)}
        </section>
    }
    .into_any()
}

fn tools(page: Page, advice: Advice, shows_notes: RwSignal<bool>) -> AnyView {
    let notes =
        move || advice.problems.read().iter().filter(|found| found.severity == Severity::Note).count();
    let add_starter = move |_| {
        if let Some(check) = advice.starter.get().filter(|_| advice.is_placed.get()) {
            page.document.editor.read_value().insert(check.at, &check.text);
        }
    };
    view! {
        <div class="tools">
            <button
                class="quiet"
                hidden=move || notes() == 0
                aria-expanded=move || shows_notes.get().to_string()
                on:click=move |_| shows_notes.update(|shows| *shows = !*shows)
            >
                {move || if notes() == 1 { "1 note".to_owned() } else { format!("{} notes", notes()) }}
            </button>
            <span></span>
            <button class="primary" hidden=move || advice.starter.read().is_none() disabled=move || !advice.is_placed.get() on:click=add_starter>
                "Add a first check"
            </button>
            <button class="quiet" title="Shift Alt F" on:click=move |_| assistance::format(page)>"Format"</button>
        </div>
    }
    .into_any()
}

fn problem(page: Page, problem: Problem, is_placed: Signal<bool>) -> AnyView {
    let Problem { severity, message, hint, line, from, to } = problem;
    let select = move |_| page.document.editor.read_value().select(from, to);
    let place = |line| {
        let label = format!("Line {line}");
        view! { <button class="plain link" disabled=move || !is_placed.get() on:click=select>{label}</button> }.into_any()
    };
    view! {
        <li data-severity=severity.to_string() class:muted=move || !is_placed.get()>
            {line.map(place)}
            <strong>{format!("{severity}: ")}</strong>
            {prose(&message)}
            {hint.map(|hint| view! { <p class="muted">"Hint: " {prose(&hint)}</p> }.into_any())}
        </li>
    }
    .into_any()
}
