//! The editor, and the list of problems under it.

use leptos::html::Div;
use leptos::prelude::*;

use super::prose;
use crate::page::Page;
use crate::protocol::Problem;

pub fn pane(page: Page) -> AnyView {
    let parent = NodeRef::<Div>::new();
    parent.on_load(move |parent| page.document.editor.read_value().mount(&parent));
    let problems =
        move || page.verification.problems.get().into_iter().map(|found| problem(page, found)).collect_view();
    view! {
        <section class="source" aria-label="Source">
            <div class="editor" node_ref=parent></div>
            <ul class="problems" aria-label="Problems">{problems}</ul>
        </section>
    }
    .into_any()
}

fn problem(page: Page, problem: Problem) -> AnyView {
    let Problem { severity, message, hint, line, from, to } = problem;
    let select = move |_| page.document.editor.read_value().select(from, to);
    view! {
        <li data-severity=severity.to_string()>
            {line.map(|line| view! { <button class="plain link" on:click=select>{format!("Line {line}")}</button> })}
            <strong>{format!("{severity}: ")}</strong>
            {prose(&message)}
            {hint.map(|hint| view! { <p class="muted">"Hint: " {prose(&hint)}</p> })}
        </li>
    }
    .into_any()
}
