//! The page. Its state is a few bundles of signals, each with one job, and `view` shows them.

mod assistance;
mod certificates;
mod course;
mod document;
mod files;
mod glue;
mod inquiry;
mod lane;
mod links;
mod prelude;
mod query;
mod selection;
mod verification;
mod view;
mod view_state;

use serde::Deserialize;
use wasm_bindgen::prelude::*;

use course::Course;
use document::Document;
use glue::callback;
use prelude::*;
use selection::Selection;
use verification::Verification;

/// The page's state, as each part of the screen gets it.
#[derive(Clone, Copy)]
struct Page {
    document: Document,
    verification: Verification,
    selection: Selection,
    course: Course,
    appearance: RwSignal<Appearance>,
    /// Why something that the user asked for did not happen. It stands under the bar until it is closed.
    trouble: RwSignal<Option<String>>,
    /// The title of the panel that is open in the drawer.
    drawer: RwSignal<Option<&'static str>>,
}

#[derive(Clone, Copy, Default, Deserialize)]
struct Appearance {
    dark: bool,
    large: bool,
}

#[wasm_bindgen(js_name = showPage)]
pub fn show() {
    guardline_guide::read_files_with(glue::public_file);
    leptos::mount::mount_to_body(|| view::app(Page::new()));
}

impl Page {
    fn new() -> Self {
        let document = Document::new();
        let verification = Verification::new(document);
        let page = Self {
            document,
            verification,
            selection: Selection::new(document.view, verification),
            course: Course::new(document, verification),
            appearance: RwSignal::default(),
            trouble: RwSignal::default(),
            drawer: RwSignal::default(),
        };
        glue::watch_appearance(callback(move |appearance| page.appearance.set(appearance)));
        assistance::connect(page);
        files::watch(page);
        links::watch(page);
        page
    }
}
