//! Making links and opening them.

use guardline_guide::{Example, Lesson};
use leptos::prelude::*;

use super::Page;
use super::document::{EXAMPLE_PREFIX, LESSON_PREFIX};
use super::glue::{self, callback};
use super::lane::ask;
use super::query::Query;
use super::view;
use crate::protocol::{Outcome, Request, Revision, Shared};

/// Opens the first text, which is the link in the address bar if there is one, and every later link.
pub fn watch(page: Page) {
    glue::on_fragment_change(callback(move |()| follow_address(page)));
    follow_address(page);
}

/// The fragment of a link to what the page shows now, for as long as it is wanted and once it is made.
pub fn fragment(page: Page, is_wanted: Signal<bool>) -> Memo<Option<Outcome<String>>> {
    let document = page.document;
    let query = Query::<Outcome<String>>::new(move || {
        is_wanted.get().then(|| {
            document.revision.track();
            Request::MakeLink(Shared { source: document.source(), view: document.view.entries() })
        })
    });
    Memo::new(move |_| match query.failure.get() {
        Some(failure) => Some(Err(failure.message().to_owned())),
        None => query.answer.get().filter(|_| query.is_current.get()),
    })
}

fn follow_address(page: Page) {
    let fragment = glue::fragment();
    if fragment.is_empty() || follow_name(page, &fragment) {
        return ensure_text(page);
    }
    ask(&Request::OpenLink { fragment: fragment.clone() }, move |outcome: Outcome<Shared>| {
        // The user may have gone on to something else meanwhile.
        if glue::fragment() == fragment {
            page.trouble.set(outcome.map(|shared| page.document.open_shared(shared)).err());
        }
        ensure_text(page);
    });
}

/// Follows a link that names an example, a lesson or a panel. Returns whether it is such a link.
fn follow_name(page: Page, fragment: &str) -> bool {
    let found = if let Some(name) = fragment.strip_prefix(EXAMPLE_PREFIX) {
        Example::named(name).map(|_| page.document.open(fragment)).ok_or("example")
    } else if let Some(name) = fragment.strip_prefix(LESSON_PREFIX) {
        Lesson::named(name).map(|lesson| page.document.resume_lesson(lesson)).ok_or("lesson")
    } else {
        let panel = view::panel_named(fragment);
        return panel.inspect(|_| page.drawer.set(panel)).is_some();
    };
    page.trouble.set(found.err().map(|kind| format!("Nothing was opened: this link names no {kind} here.")));
    true
}

fn ensure_text(page: Page) {
    if page.document.revision.get_untracked() == Revision::default() {
        page.document.resume();
    }
}
