//! Files from the user's disk, and to it.

use guardline::File;
use guardline::internal::editor::is_automaton;

use super::Page;
use super::glue::{self, callback};
use super::lane::ask;
use crate::protocol::{Decoded, Outcome, Request};

/// For a `SYSTEM`, and for an `AUTOMATON`.
const EXTENSIONS: [&str; 2] = [".hys", ".ha"];

/// Opens the files that the user chooses or drops.
pub fn watch(page: Page) {
    let open = move |files: Decoded| {
        let model = files.iter().find(|file| stem_of(&file.name).is_some()).or(files.first());
        page.document.open_draft(model.map_or("Untitled", |file| &file.name), &files);
    };
    let decoded = move |outcome: Outcome<Decoded>| page.trouble.set(outcome.map(open).err());
    glue::watch_files(
        callback(move |uploads| ask(&Request::Decode(uploads), decoded)),
        callback(move |reason| page.trouble.set(Some(reason))),
    );
}

pub fn start_new(page: Page) {
    page.document.open_draft("Untitled", &[File::new("", include_str!("new.hys"))]);
}

/// A name for a download, without its extension: that of the file that was opened, or else of the system.
pub fn stem(page: Page) -> String {
    let opened = stem_of(&page.document.title.get_untracked()).map(str::to_owned);
    let system = || Some(page.verification.compiled.read_untracked().as_ref()?.outline.system.clone());
    opened.or_else(system).unwrap_or_else(|| "model".to_owned())
}

pub fn download_source(page: Page) {
    let text = page.document.text();
    glue::download(
        &(stem(page) + EXTENSIONS[usize::from(is_automaton(&text))]),
        "text/plain",
        text.as_bytes(),
    );
}

fn stem_of(name: &str) -> Option<&str> {
    EXTENSIONS.iter().find_map(|extension| name.strip_suffix(extension))
}
