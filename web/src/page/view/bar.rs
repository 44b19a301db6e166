//! The bar at the top, and the notices under it.

use leptos::prelude::*;

use super::Page;
use crate::page::document::{DRAFT_PREFIX, Document, EXAMPLE_PREFIX, LINK_KEY, LINK_TITLE};
use crate::page::examples::EXAMPLES;
use crate::page::glue;
use crate::page::sharing::{Shared, Sharing};

pub fn bar(Page { document, sharing, dark, .. }: Page) -> AnyView {
    view! {
        <header class="bar">
            <h1><img src="icon.svg" alt="" width="24" height="24" /> "Guardline"</h1>
            {picker(document)}
            <p class="privacy">"Nothing you type leaves this browser."</p>
            <button on:click=|_| glue::toggle_theme()>
                {move || if dark.get() { "Light" } else { "Dark" }}
            </button>
            <button class="primary" on:click=move |_| sharing.share()>"Share"</button>
        </header>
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
    let drafts = move || {
        let entries = document.draft_entries.get().into_iter();
        entries.map(|draft| entry(format!("{DRAFT_PREFIX}{}", draft.id), draft.label)).collect_view()
    };
    let delete = move |_| {
        if window().confirm_with_message("Delete this draft for good?") == Ok(true) {
            document.delete_draft();
        }
    };
    view! {
        <div class="picker">
            <select
                aria-label="Open an example or a draft"
                on:focus=move |_| document.list_drafts()
                on:change=move |event| document.open(&event_target_value(&event))
            >
                {move || (*document.key.read() == LINK_KEY).then(|| entry(LINK_KEY.into(), LINK_TITLE.into()))}
                <optgroup label="Examples">{examples.collect_view()}</optgroup>
                <optgroup label="Your drafts" hidden=move || document.draft_entries.read().is_empty()>
                    {drafts}
                </optgroup>
            </select>
            <button hidden=move || !document.key.read().starts_with(DRAFT_PREFIX) on:click=delete>
                "Delete draft"
            </button>
        </div>
    }
    .into_any()
}

pub fn notices(Page { document, sharing, .. }: Page) -> AnyView {
    const UNSAVED: &str = "Your edits cannot be saved: this browser's storage is full or switched off. \
                           Use Share to keep them in a link.";
    let unsaved = Memo::new(move |_| document.unsaved.get());
    let trouble = move |reason: String| {
        view! {
            <div class="notice">
                <p role="alert">{reason}</p>
                <button on:click=move |_| sharing.trouble.set(None)>"Close"</button>
            </div>
        }
    };
    let shared = move || sharing.shared.get().filter(|shared| shared.revision == document.revision.get());
    view! {
        {move || unsaved.get().then(|| view! { <div class="notice"><p role="alert">{UNSAVED}</p></div> })}
        {move || sharing.trouble.get().map(trouble)}
        {move || (!document.set.read().is_empty()).then(|| set_values(document))}
        {move || shared().map(|shared| link(sharing, shared))}
    }
    .into_any()
}

fn set_values(document: Document) -> AnyView {
    let values: Vec<String> =
        document.set.read().iter().map(|(name, value)| format!("{name} = {value}")).collect();
    view! {
        <div class="notice calm">
            <p>"The link sets " <code>{values.join(", ")}</code> ", whatever the text says."</p>
            <button on:click=move |_| document.clear_set()>"Use the text's values"</button>
        </div>
    }
    .into_any()
}

fn link(sharing: Sharing, shared: Shared) -> AnyView {
    let lead = if shared.copied { "Link copied." } else { "Copy this link." };
    view! {
        <div class="notice calm share">
            <p aria-live="polite"><strong>{lead}</strong> " The whole source is inside it."</p>
            <input
                readonly
                aria-label="Link to this source"
                prop:value=shared.address
                on:focus:target=|event| event.target().select()
            />
            <button on:click=move |_| sharing.shared.set(None)>"Close"</button>
        </div>
    }
    .into_any()
}
