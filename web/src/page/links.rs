//! Making links and opening them.

use guardline_guide::{Example, Lesson};

use super::Page;
use super::document::EXAMPLE_PREFIX;
use super::glue::{self, callback};
use super::lane::ask;
use super::prelude::*;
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
    let path = fragment.strip_prefix('/');
    if let Some(path) = path {
        let refusal = || "Nothing was opened: this link names no example, lesson or panel.".to_owned();
        page.trouble.set(follow_path(page, path).is_none().then(refusal));
    }
    if fragment.is_empty() || path.is_some() {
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

/// Opens what a link such as `#/example/tanks` names, if there is such a thing.
fn follow_path(page: Page, path: &str) -> Option<()> {
    match path.split_once('/') {
        Some(("example", name)) => {
            page.document.open(&format!("{EXAMPLE_PREFIX}{}", Example::named(name)?.name))
        }
        Some(("lesson", name)) => page.document.resume_lesson(Lesson::named(name)?),
        _ => page.drawer.set(Some(view::panel_named(path)?)),
    }
    Some(())
}

fn ensure_text(page: Page) {
    if page.document.revision.get_untracked() == Revision::default() {
        page.document.resume();
    }
}
