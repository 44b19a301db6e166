//! The text in the editor, and where it came from. Every edit is saved as a draft at once, which is why
//! opening something else can never lose one.

use guardline::Source;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use super::examples::{EXAMPLES, Example};
use super::glue::{self, Drafts, Editor, callback};
use crate::protocol::{from_js, to_js};

pub const EXAMPLE_PREFIX: &str = "example:";
pub const DRAFT_PREFIX: &str = "draft:";
pub const LINK_KEY: &str = "link";
pub const LINK_TITLE: &str = "Shared model";

#[derive(Clone, Copy)]
pub struct Document {
    text: StoredValue<String>,
    /// Parameter values by name, which win over those in the text. A link can carry some.
    pub set: RwSignal<Vec<(String, String)>>,
    /// Changes whenever the text or `set` does. A result is current only if it carries this revision.
    pub revision: RwSignal<Revision>,
    /// The picker's entry for the text: an example, a draft or a link.
    pub key: RwSignal<String>,
    pub draft_entries: RwSignal<Vec<DraftEntry>>,
    /// Whether the browser refused to store the last edit.
    pub unsaved: RwSignal<bool>,
    pub editor: StoredValue<Editor, LocalStorage>,
    title: StoredValue<String>,
    drafts: StoredValue<Drafts, LocalStorage>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Revision {
    /// How many texts have been opened.
    pub opened: u32,
    /// How many edits this one has had.
    pub edits: u32,
}

#[derive(Clone, PartialEq, Eq, Deserialize)]
pub struct DraftEntry {
    pub id: String,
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
        let document = Self {
            text: StoredValue::default(),
            set: RwSignal::default(),
            revision: RwSignal::default(),
            key: RwSignal::default(),
            draft_entries: RwSignal::default(),
            unsaved: RwSignal::default(),
            editor: StoredValue::new_local(Editor::new(callback(on_edit))),
            title: StoredValue::default(),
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

    /// Calls `listener` whenever another text is opened.
    pub fn on_open(self, listener: impl Fn() + 'static) {
        let opened = Memo::new(move |_| self.revision.get().opened);
        Effect::watch(move || opened.track(), move |(), _, _| listener(), false);
    }

    pub fn clear_set(self) {
        self.set.set(Vec::new());
        self.edited(self.text.get_value());
    }

    /// Opens what the user had open last time, or else the first example.
    pub fn resume(self) {
        let key = self.drafts.read_value().last_open();
        self.open(&key.unwrap_or_default());
    }

    /// Opens an entry of the picker. One that is gone gives way to the first example.
    pub fn open(self, key: &str) {
        let draft = key.strip_prefix(DRAFT_PREFIX).map(|id| self.drafts.read_value().open(id));
        if let Some(draft) = draft.and_then(from_js) {
            self.show(draft);
            self.remember(key.to_owned());
        } else {
            let named = |example: &&Example| key.strip_prefix(EXAMPLE_PREFIX) == Some(example.name);
            let example = EXAMPLES.iter().find(named).unwrap_or(&EXAMPLES[0]);
            self.drafts.read_value().close();
            self.show(Draft { title: example.title.into(), source: example.source.into(), set: Vec::new() });
            self.remember(format!("{EXAMPLE_PREFIX}{}", example.name));
        }
    }

    /// Several files become one text, which means the same.
    pub fn open_linked(self, source: &Source) {
        let texts: Vec<&str> = source.files.iter().map(|file| file.text.as_str()).collect();
        let set = source.set.iter().map(|(name, value)| (name.to_owned(), value.clone())).collect();
        self.drafts.read_value().close();
        self.show(Draft { title: LINK_TITLE.into(), source: texts.join("\n"), set });
        self.key.set(LINK_KEY.to_owned());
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
        if self.draft_entries.with_untracked(|listed| *listed != entries) {
            self.draft_entries.set(entries);
        }
    }

    fn show(self, draft: Draft) {
        self.title.set_value(draft.title);
        self.text.set_value(self.editor.read_value().open(&draft.source));
        self.set.set(draft.set);
        self.revision.update(|revision| *revision = Revision { opened: revision.opened + 1, edits: 0 });
    }

    fn edited(self, text: String) {
        let drafts = self.drafts.read_value();
        self.text.set_value(text.clone());
        let id = drafts.save(to_js(&Draft {
            title: self.title.get_value(),
            source: text,
            set: self.set.get_untracked(),
        }));
        self.unsaved.set(!drafts.is_stored(&id));
        self.revision.update(|revision| revision.edits += 1);
        self.list_drafts();
        self.remember(format!("{DRAFT_PREFIX}{id}"));
    }

    /// Makes `key` what a reload opens. A link left in the address bar would win over it.
    fn remember(self, key: String) {
        glue::set_fragment("");
        self.drafts.read_value().set_last_open(&key);
        self.key.set(key);
    }
}
