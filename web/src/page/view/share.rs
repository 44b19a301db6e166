//! The Share button and its dialog: a link, and the HTML that embeds the page.

use leptos::html::Dialog;

use crate::page::glue::{self, callback};
use crate::page::prelude::*;
use crate::page::{Page, links};

/// Some mail and chat programs cut a longer link.
const SAFE_LENGTH: usize = 8000;

pub fn button(page: Page) -> AnyView {
    let dialog = NodeRef::<Dialog>::new();
    let is_open = RwSignal::new(false);
    let outcome = links::fragment(page, is_open.into());
    let fragment = Memo::new(move |_| outcome.get()?.ok());
    let link = Memo::new(move |_| Some(glue::site_address() + &fragment.get()?));
    let remark = move || match outcome.get() {
        Some(Err(reason)) => Some(reason),
        Some(Ok(fragment)) if fragment.len() > SAFE_LENGTH => Some(
            "This link is long, and some mail and chat programs will cut it. A file is safer.".to_owned(),
        ),
        _ => None,
    };
    let open = move |_| is_open.set(dialog.get().is_some_and(|dialog| dialog.show_modal().is_ok()));
    view! {
        <button class="primary" on:click=open>"Share"</button>
        <dialog class="share" aria-label="Share" node_ref=dialog on:close=move |_| is_open.set(false)>
            <div class="heading">
                <h2>"Share"</h2>
                <button
                    class="quiet icon close"
                    aria-label="Close"
                    on:click=move |_| dialog.get().iter().for_each(|dialog| dialog.close())
                ></button>
            </div>
            <div class="text">
                <h3>"A link"</h3>
                <p class="muted">"The source, the sliders and the view are inside the link. Nothing is uploaded."</p>
                {copyable("Link to this source", "Copy link", link, true)}
                <p class="alarming" aria-live="polite">{remark}</p>
                <h3>"In a slide or a course page"</h3>
                {embedding(fragment)}
            </div>
        </dialog>
    }
    .into_any()
}

fn embedding(fragment: Memo<Option<String>>) -> AnyView {
    let (theme, has_source) = (RwSignal::new("auto".to_owned()), RwSignal::new(true));
    let snippet = Memo::new(move |_| {
        let site = glue::site_address().replace('&', "&amp;");
        let parts = if has_source.get() { "all" } else { "results" };
        let address = format!("{site}?embed={parts}&amp;theme={}{}", theme.get(), fragment.get()?);
        Some(format!(r#"<iframe title="Guardline" width="100%" height="600" src="{address}"></iframe>"#))
    });
    view! {
        <div class="row">
            <label>
                "Theme"
                <select on:change=move |event| theme.set(event_target_value(&event))>
                    <option value="auto">"The reader's"</option>
                    <option value="light">"Light"</option>
                    <option value="dark">"Dark"</option>
                </select>
            </label>
            <label>
                <input type="checkbox" checked on:change=move |event| has_source.set(event_target_checked(&event)) />
                "Show the source"
            </label>
        </div>
        {copyable("HTML to embed", "Copy HTML", snippet, false)}
    }
    .into_any()
}

fn copyable(label: &'static str, action: &'static str, text: Memo<Option<String>>, is_main: bool) -> AnyView {
    let attempt = RwSignal::new(None::<(String, bool)>);
    let copy = move |_| {
        if let Some(text) = text.get() {
            glue::copy_text(&text.clone(), callback(move |copied| attempt.set(Some((text.clone(), copied)))));
        }
    };
    let result = move || {
        let (_, copied) = attempt.get().filter(|(tried, _)| text.read().as_ref() == Some(tried))?;
        Some(if copied {
            "Copied."
        } else {
            "The browser would not copy it. Select it and copy it yourself."
        })
    };
    view! {
        <div class="row">
            <input
                readonly
                aria-label=label
                placeholder="Making the link…"
                prop:value=move || text.get().unwrap_or_default()
                on:focus:target=|event| event.target().select()
            />
            <button class:primary=is_main autofocus=is_main on:click=copy>{action}</button>
        </div>
        <p class="muted result" aria-live="polite">{result}</p>
    }
    .into_any()
}
