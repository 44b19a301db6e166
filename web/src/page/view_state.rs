//! What the user is looking at, as the keys and values that a link carries. Opening a text starts afresh.
//!
//! Links last for ever, so a key keeps its meaning. A value may come from anyone's link: whoever reads one
//! falls back on a default if it makes no sense.

use super::prelude::*;

#[derive(Clone, Copy)]
pub struct ViewState(RwSignal<Vec<(String, String)>>);

/// The value of one key.
#[derive(Clone, Copy)]
pub struct Choice {
    state: ViewState,
    key: &'static str,
    value: Memo<Option<String>>,
}

impl ViewState {
    pub fn new() -> Self {
        Self(RwSignal::default())
    }

    pub fn choice(self, key: &'static str) -> Choice {
        let value = Memo::new(move |_| {
            self.0.read().iter().find(|entry| entry.0 == key).map(|entry| entry.1.clone())
        });
        Choice { state: self, key, value }
    }

    pub fn entries(self) -> Vec<(String, String)> {
        self.0.get()
    }

    pub fn replace(self, entries: Vec<(String, String)>) {
        self.0.set(entries);
    }
}

impl Choice {
    pub fn get(self) -> Option<String> {
        self.value.get()
    }

    pub fn set(self, value: &str) {
        self.clear();
        self.state.0.write().push((self.key.to_owned(), value.to_owned()));
    }

    pub fn clear(self) {
        self.state.0.write().retain(|entry| entry.0 != self.key);
    }
}
