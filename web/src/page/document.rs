//! The text in the editor, and where it came from. Every edit is saved as a draft at once, which is why
//! opening something else can never lose one.

use guardline::{File, Source};
use guardline_guide::{EXAMPLES, Example, Lesson};
use serde::{Deserialize, Serialize};

use super::glue::{self, Drafts, Editor, callback, from_js, to_js};
use super::prelude::*;
use super::view_state::{Choice, ViewState};
use crate::protocol::{Revision, Shared};

pub const EXAMPLE_PREFIX: &str = "example:";
pub const LESSON_PREFIX: &str = "lesson:";
pub const DRAFT_PREFIX: &str = "draft:";
/// The key of a text that is neither an example nor a draft, such as a link's.
pub const OTHER_KEY: &str = "other";
/// The key of the view under which a link names the lesson that its text belongs to.
const LESSON_CHOICE: &str = "lesson";
/// How many times shorter than usual the first steps of a flow pipe can be.
pub const PRECISIONS: [u8; 4] = [1, 2, 4, 8];

#[derive(Clone, Copy)]
pub struct Document {
    text: StoredValue<String>,
    /// The sliders' values by name, which win over those in the text.
    pub set: RwSignal<Vec<(String, String)>>,
    /// Changes whenever the text, `set` or the precision does. A result is current only if it carries this revision.
    pub revision: RwSignal<Revision>,
    /// The picker's entry for the text.
    pub key: RwSignal<String>,
    pub title: RwSignal<String>,
    pub view: ViewState,
    precision: Choice,
    pub draft_entries: RwSignal<Vec<DraftEntry>>,
    /// Whether the browser refused to store the last edit.
    pub unsaved: RwSignal<bool>,
    pub editor: StoredValue<Editor, LocalStorage>,
    drafts: StoredValue<Drafts, LocalStorage>,
}

#[derive(Clone, PartialEq, Eq, Deserialize)]
pub struct DraftEntry {
    pub id: String,
    pub title: String,
    pub label: String,
}

#[derive(Serialize, Deserialize)]
struct Draft {
    title: String,
    source: String,
    set: Vec<(String, String)>,
}

impl Document {
    pub fn new() -> Self {
        let this = StoredValue::new(None::<Self>);
        let on_edit = move |text| this.get_value().expect("no edit comes before the page").edited(text);
        let view = ViewState::new();
        let document = Self {
            text: StoredValue::default(),
            set: RwSignal::default(),
            revision: RwSignal::default(),
            key: RwSignal::default(),
            draft_entries: RwSignal::default(),
            unsaved: RwSignal::default(),
            editor: StoredValue::new_local(Editor::new(callback(on_edit))),
            title: RwSignal::new("Untitled".to_owned()),
            view,
            precision: view.choice("precision"),
            drafts: StoredValue::new_local(Drafts::new()),
        };
        this.set_value(Some(document));
        document.list_drafts();
        document
    }

    pub fn source(self) -> Source {
        let mut source = Source::new().with_file("model.hys", self.text.get_value());
        source.set = self.set.get_untracked().into_iter().collect();
        source
    }

    pub fn text(self) -> String {
        self.text.get_value()
    }

    pub fn precision(self) -> u8 {
        let chosen = self.precision.get().and_then(|text| text.parse().ok());
        chosen.filter(|precision| PRECISIONS.contains(precision)).unwrap_or(PRECISIONS[0])
    }

    pub fn set_precision(self, precision: &str) {
        self.precision.set(precision);
        self.revision.update(|revision| revision.moves += 1);
    }

    /// Gives a parameter a value, or with `None` leaves it to the text again.
    pub fn set_parameter(self, name: &str, value: Option<String>) {
        let mut set = self.set.get_untracked();
        set.retain(|(known, _)| known != name);
        set.extend(value.map(|value| (name.to_owned(), value)));
        self.set_parameters(set);
    }

    /// A draft keeps its values. Trying some on an example starts no draft.
    pub fn set_parameters(self, mut set: Vec<(String, String)>) {
        set.sort();
        if *self.set.read_untracked() == set {
            return;
        }
        self.set.set(set);
        self.revision.update(|revision| revision.moves += 1);
        if self.key.read_untracked().starts_with(DRAFT_PREFIX) {
            self.save();
        }
    }

    /// Opens what the user had open last time, or else the first example.
    pub fn resume(self) {
        let key = self.drafts.read_value().last_open().filter(|_| !glue::is_embedded());
        self.open(&key.unwrap_or_default());
    }

    /// Opens an entry of the picker. One that is gone gives way to the first example.
    pub fn open(self, key: &str) {
        let draft = key.strip_prefix(DRAFT_PREFIX).map(|id| self.drafts.read_value().open(id));
        if let Some(draft) = draft.and_then(from_js) {
            self.show(draft);
            self.remember(key.to_owned());
        } else if let Some(lesson) = key.strip_prefix(LESSON_PREFIX).and_then(Lesson::named) {
            self.open_text(&lesson.document_title(), lesson.start);
            self.remember(key.to_owned());
        } else {
            let example = key.strip_prefix(EXAMPLE_PREFIX).and_then(Example::named).unwrap_or(&EXAMPLES[0]);
            self.drafts.read_value().close();
            self.show(Draft { title: example.title.into(), source: example.source.into(), set: Vec::new() });
            self.remember(format!("{EXAMPLE_PREFIX}{}", example.name));
        }
    }

    /// Opens the latest draft of a lesson, or else its start.
    pub fn resume_lesson(self, lesson: &Lesson) {
        self.list_drafts();
        let (drafts, title) = (self.draft_entries.get_untracked(), lesson.document_title());
        self.open(&match drafts.iter().find(|draft| draft.title == title) {
            Some(draft) => format!("{DRAFT_PREFIX}{}", draft.id),
            None => format!("{LESSON_PREFIX}{}", lesson.name),
        });
    }

    /// Opens a text that becomes a draft only if it is edited.
    pub fn open_text(self, title: &str, text: &str) {
        self.open_other(Draft { title: title.into(), source: text.into(), set: Vec::new() });
    }

    /// Opens a text as a draft of its own, such as a file's.
    pub fn open_draft(self, title: &str, files: &[File]) {
        self.open_other(Draft { title: title.into(), source: joined(files), set: Vec::new() });
        self.save();
    }

    pub fn open_shared(self, Shared { source, view }: Shared) {
        let set = source.set.iter().map(|(name, value)| (name.to_owned(), value.clone())).collect();
        let lesson =
            view.iter().find(|entry| entry.0 == LESSON_CHOICE).and_then(|entry| Lesson::named(&entry.1));
        let title = lesson.map_or_else(|| "Shared model".to_owned(), Lesson::document_title);
        self.open_other(Draft { title, source: joined(&source.files), set });
        self.view.replace(view);
    }

    pub fn delete_draft(self) {
        if let Some(id) = self.key.get_untracked().strip_prefix(DRAFT_PREFIX) {
            self.drafts.read_value().remove(id);
            self.list_drafts();
            self.open("");
        }
    }

    /// Other tabs add drafts too.
    pub fn list_drafts(self) {
        let entries: Vec<DraftEntry> = from_js(self.drafts.read_value().list());
        if *self.draft_entries.read_untracked() != entries {
            self.draft_entries.set(entries);
        }
    }

    /// The text becomes a draft at its first edit.
    fn open_other(self, draft: Draft) {
        self.drafts.read_value().close();
        self.show(draft);
        self.key.set(OTHER_KEY.to_owned());
    }

    fn show(self, mut draft: Draft) {
        draft.set.sort();
        let lesson = Lesson::of_document(&draft.title);
        self.title.set(draft.title);
        self.text.set_value(self.editor.read_value().open(&draft.source));
        self.set.set(draft.set);
        self.view.replace(Vec::from_iter(lesson.map(|lesson| (LESSON_CHOICE.into(), lesson.name.into()))));
        self.revision
            .update(|revision| *revision = Revision { opened: revision.opened + 1, edits: 0, moves: 0 });
    }

    fn edited(self, text: String) {
        self.text.set_value(text);
        self.revision
            .update(|revision| *revision = Revision { edits: revision.edits + 1, moves: 0, ..*revision });
        self.save();
    }

    /// An embedded page stores nothing: each visit to a slide starts from what its author chose.
    fn save(self) {
        if glue::is_embedded() {
            return;
        }
        let draft =
            Draft { title: self.title.get_untracked(), source: self.text(), set: self.set.get_untracked() };
        let id = self.drafts.read_value().save(to_js(&draft));
        self.unsaved.set(!self.drafts.read_value().is_stored(&id));
        let key = format!("{DRAFT_PREFIX}{id}");
        if *self.key.read_untracked() != key {
            self.list_drafts();
        }
        self.remember(key);
    }

    /// Makes `key` what a reload opens. A link left in the address bar would win over it.
    fn remember(self, key: String) {
        if !glue::is_embedded() {
            glue::set_fragment("");
            self.drafts.read_value().set_last_open(&key);
        }
        self.key.set(key);
    }
}

/// Several files become one text, which means the same.
fn joined(files: &[File]) -> String {
    files.iter().map(|file| file.text.as_str()).collect::<Vec<_>>().join("\n")
}
