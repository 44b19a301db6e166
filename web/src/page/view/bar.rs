//! The bar at the top.

use guardline_guide::{EXAMPLES, LESSONS};

use super::{drawer, share};
use crate::page::document::{DRAFT_PREFIX, Document, EXAMPLE_PREFIX, LESSON_PREFIX, OTHER_KEY};
use crate::page::prelude::*;
use crate::page::{Page, assistance, files, glue, links};

pub fn full(page: Page) -> AnyView {
    let appearance = page.appearance;
    view! {
        <header class="bar">
            <button class="skip" on:click=|_| glue::focus(".results")>"Skip to the results"</button>
            {name()}
            <div class="documents">{picker(page.document)} {file_menu(page)}</div>
            <nav class="panels" aria-label="Guides">{drawer::buttons(page)}</nav>
            <p class="privacy">"Nothing you type leaves this browser."</p>
            <div class="settings">
                <button
                    class="quiet icon large-type"
                    aria-label="Large type"
                    title="Large type"
                    aria-pressed=move || appearance.get().large.to_string()
                    on:click=|_| glue::toggle_large_type()
                ></button>
                <button
                    class="quiet icon theme"
                    aria-label="Dark theme"
                    title="Light or dark"
                    aria-pressed=move || appearance.get().dark.to_string()
                    on:click=|_| glue::toggle_theme()
                ></button>
                {share::button(page)}
            </div>
        </header>
    }
    .into_any()
}

/// The link follows the visitor's edits, since an embedded page saves none.
pub fn embedded(page: Page) -> AnyView {
    let fragment = links::fragment(page, Signal::stored(true));
    let address = move || Some(glue::site_address() + &fragment.get()?.ok()?);
    view! {
        <header class="bar slim">
            {name()}
            <a href=address target="_blank" rel="noopener">"Open in full"</a>
        </header>
    }
    .into_any()
}

fn name() -> AnyView {
    view! { <h1><img src="icon.svg" alt="" /> "Guardline"</h1> }.into_any()
}

fn file_menu(page: Page) -> AnyView {
    let document = page.document;
    let delete = move |_| {
        if window().confirm_with_message("Delete this draft for good?") == Ok(true) {
            document.delete_draft();
        }
    };
    view! {
        <details class="menu">
            <summary>"File"</summary>
            <div>
                <button on:click=move |_| files::start_new(page)>"New model"</button>
                <button aria-keyshortcuts="Control+O" on:click=|_| glue::choose_files()>"Open…"</button>
                <button aria-keyshortcuts="Control+S" on:click=move |_| files::download_source(page)>
                    "Download the source"
                </button>
                <button hidden=move || page.verification.is_timed() on:click=move |_| assistance::download_plain(page)>
                    "Download as plain HYSDEL"
                </button>
                <button disabled=move || !document.key.read().starts_with(DRAFT_PREFIX) on:click=delete>
                    "Delete draft"
                </button>
            </div>
        </details>
    }
    .into_any()
}

fn picker(document: Document) -> AnyView {
    let entry = move |key: String, label: String| {
        let value = key.clone();
        view! { <option value=value prop:selected=move || *document.key.read() == key>{label}</option> }
            .into_any()
    };
    let examples = EXAMPLES
        .iter()
        .map(|example| entry(format!("{EXAMPLE_PREFIX}{}", example.name), example.title.into()));
    let lessons = LESSONS
        .iter()
        .map(|lesson| entry(format!("{LESSON_PREFIX}{}", lesson.name), lesson.document_title()));
    let drafts = move || {
        let entries = document.draft_entries.get().into_iter();
        entries.map(|draft| entry(format!("{DRAFT_PREFIX}{}", draft.id), draft.label)).collect_view()
    };
    view! {
        <select
            aria-label="Open an example or a draft"
            on:focus=move |_| document.list_drafts()
            on:change=move |event| document.open(&event_target_value(&event))
        >
            {move || (*document.key.read() == OTHER_KEY).then(|| entry(OTHER_KEY.into(), document.title.get()))}
            <optgroup label="Examples">{examples.collect_view()}</optgroup>
            <optgroup label="Lessons">{lessons.collect_view()}</optgroup>
            <optgroup label="Your drafts" hidden=move || document.draft_entries.read().is_empty()>{drafts}</optgroup>
        </select>
    }
    .into_any()
}
