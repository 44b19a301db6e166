//! The notices under the bar.

use crate::page::Page;
use crate::page::glue::{self, callback};
use crate::page::prelude::*;

const UNSAVED: &str = "Your edits cannot be saved: this browser's storage is full or switched off. \
                       Download the source, or use Share to keep it in a link.";

pub fn list(page: Page) -> AnyView {
    let unsaved = Memo::new(move |_| page.document.unsaved.get());
    let has_release = RwSignal::new(false);
    glue::watch_releases(callback(move |()| has_release.set(!glue::is_embedded())));
    let trouble = move |reason: String| {
        view! {
            <div class="notice" role="alert">
                <p>{reason}</p>
                <button on:click=move |_| page.trouble.set(None)>"Close"</button>
            </div>
        }
        .into_any()
    };
    let release = move || {
        view! {
            <div class="notice calm" role="alert">
                <p>"A new release of Guardline is ready. Your drafts stay as they are."</p>
                <button on:click=|_| glue::take_release()>"Reload"</button>
                <button on:click=move |_| has_release.set(false)>"Later"</button>
            </div>
        }
        .into_any()
    };
    view! {
        {move || unsaved.get().then(|| view! { <div class="notice" role="alert"><p>{UNSAVED}</p></div> }.into_any())}
        {move || page.trouble.get().map(trouble)}
        {move || has_release.get().then(release)}
    }
    .into_any()
}
