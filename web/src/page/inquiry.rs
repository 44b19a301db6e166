//! Keeps a question about the last text that compiled answered.

use serde::de::DeserializeOwned;

use super::Page;
use super::prelude::*;
use super::query::Query;
use crate::protocol::Request;
use crate::protocol::inspection::{Answer, Inspection, Question};

pub struct Inquiry<T: 'static> {
    query: Query<Answer<T>>,
    page: Page,
}

impl<T: DeserializeOwned + Send + Sync> Inquiry<T> {
    /// While `question` gives `None` nothing is asked, and the last answer stays.
    pub fn new(page: Page, question: impl Fn() -> Option<Question> + Send + Sync + 'static) -> Self {
        let query = Query::new(move || request(page, question()?));
        // Another model's answer must not stand in this one's view, even dimmed.
        let opened = Memo::new(move |_| page.document.revision.get().opened);
        on_change(move || opened.track(), move || query.clear());
        Self { query, page }
    }

    pub fn clear(self) {
        self.query.clear();
    }

    pub fn with<R>(self, read: impl FnOnce(&T) -> R) -> Option<R> {
        self.query.answer.read().as_ref()?.outcome.as_ref().ok().map(read)
    }

    /// A part of the answer, which tells its readers only when it differs. With no answer it is the default.
    pub fn part<R>(self, read: impl Fn(&T) -> R + Send + Sync + 'static) -> Memo<R>
    where
        R: Default + PartialEq + Send + Sync + 'static,
    {
        Memo::new(move |_| self.with(&read).unwrap_or_default())
    }

    /// Why there is no answer, where one is not to be waited for.
    pub fn refusal(self) -> Option<String> {
        let failure = self.query.failure.get().map(|failure| failure.message().to_owned());
        failure.or_else(|| self.query.answer.read().as_ref()?.outcome.as_ref().err().cloned())
    }

    pub fn is_busy(self) -> bool {
        !self.query.is_current.get()
    }

    /// Whether the places in the answer are places in the editor's text, under the sliders' values.
    pub fn is_about_present_text(self) -> bool {
        self.query
            .answer
            .read()
            .as_ref()
            .is_some_and(|answer| answer.revision == self.page.document.revision.get())
    }
}

pub fn request(page: Page, question: Question) -> Option<Request> {
    let compiled = page.verification.compiled.read();
    let (source, revision) =
        compiled.as_ref().map(|compiled| (compiled.source.clone(), compiled.revision))?;
    Some(Request::Inspect(Box::new(Inspection { source, revision, question })))
}

impl<T> Clone for Inquiry<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Inquiry<T> {}
