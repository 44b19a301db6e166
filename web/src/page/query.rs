//! Keeps an answer in step with a request, through a worker of its own.

use serde::de::DeserializeOwned;

use super::lane::{Failure, Lane};
use super::prelude::*;
use crate::protocol::Request;

pub struct Query<Reply: 'static> {
    /// The last reply. It stays until the next one, so it may be to an earlier request.
    pub answer: RwSignal<Option<Reply>>,
    /// Why the present request has no answer.
    pub failure: RwSignal<Option<Failure>>,
    /// Whether `answer` or `failure` is for the present request.
    pub is_current: RwSignal<bool>,
}

impl<Reply: DeserializeOwned + Send + Sync> Query<Reply> {
    /// Asks again whenever the signals that `request` reads change it. While it gives `None`, nothing is asked.
    pub fn new(request: impl Fn() -> Option<Request> + Send + Sync + 'static) -> Self {
        let query = Self {
            answer: RwSignal::new(None),
            failure: RwSignal::default(),
            is_current: RwSignal::new(false),
        };
        let lane = Lane::new();
        lane.listen(
            move |reply, is_latest| {
                if is_latest || query.answer.read_untracked().is_some() {
                    query.answer.set(Some(reply));
                    query.is_current.set(is_latest);
                }
            },
            move |failure| {
                query.clear();
                query.failure.set(Some(failure));
                query.is_current.set(true);
            },
        );
        let request = Memo::new(move |_| request());
        effect(move || {
            query.is_current.set(false);
            query.failure.set(None);
            match &*request.read() {
                Some(request) => lane.follow(request),
                None => lane.stop(),
            }
        });
        query
    }

    /// Shows nothing until the latest request is answered.
    pub fn clear(self) {
        self.answer.set(None);
    }
}

impl<Reply> Clone for Query<Reply> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Reply> Copy for Query<Reply> {}
