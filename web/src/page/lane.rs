//! A worker that does one kind of job, the latest one only.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use super::glue::{self, callback};
use super::prelude::*;
use crate::protocol::{Outcome, Request, pack, unpack};

#[derive(Clone, Copy)]
pub struct Lane(StoredValue<Option<glue::Lane>, LocalStorage>);

/// Why a job ended early. The next job gets a new worker.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Failure {
    Crashed,
    Silent,
    Unavailable,
}

impl Lane {
    /// A lane does nothing until `listen` is called, whose handlers may hold the lane themselves.
    pub fn new() -> Self {
        Self(StoredValue::new_local(None))
    }

    /// `on_reply` is also told whether the reply is to the latest request, which only `follow` can make false.
    pub fn listen<Reply: DeserializeOwned>(
        self,
        on_reply: impl Fn(Reply, bool) + 'static,
        on_failure: impl Fn(Failure) + 'static,
    ) {
        self.0.set_value(Some(glue::Lane::new(replies(on_reply), failures(Box::new(on_failure)))));
    }

    /// Replaces the running job at once.
    pub fn run(self, request: &Request) {
        self.stop();
        self.follow(request);
    }

    /// Gives the running job a moment to finish first, so that a stream of requests yields answers.
    pub fn follow(self, request: &Request) {
        if let Some(lane) = &*self.0.read_value() {
            lane.follow(pack(request));
        }
    }

    /// Lets the running job finish, however long it takes.
    pub fn queue(self, request: &Request) {
        if let Some(lane) = &*self.0.read_value() {
            lane.queue(pack(request));
        }
    }

    /// Stops, and gives up the worker with all that it keeps.
    pub fn close(self) {
        if let Some(lane) = &*self.0.read_value() {
            lane.close();
        }
    }

    pub fn stop(self) {
        if let Some(lane) = &*self.0.read_value() {
            lane.stop();
        }
    }
}

/// Has one request answered by a worker of its own. A failure becomes a sentence, as a refusal is.
pub fn ask<T: DeserializeOwned>(request: &Request, done: impl Fn(Outcome<T>) + Clone + 'static) {
    let failed = done.clone();
    let on_failure = move |failure: Failure| failed(Err(failure.message().to_owned()));
    glue::ask(pack(request), replies(move |outcome, _| done(outcome)), failures(Box::new(on_failure)));
}

fn replies<Reply: DeserializeOwned>(on_reply: impl Fn(Reply, bool) + 'static) -> JsValue {
    let on_reply = move |reply: Vec<u8>, is_latest| on_reply(unpack(&reply), is_latest);
    Closure::<dyn Fn(Vec<u8>, bool)>::new(on_reply).into_js_value()
}

fn failures(on_failure: Box<dyn Fn(Failure)>) -> JsValue {
    callback(on_failure)
}

impl Failure {
    pub fn message(self) -> &'static str {
        match self {
            Self::Crashed => "The engine crashed and was reset. Your text is safe.",
            Self::Silent => "The engine stopped answering and was reset. Your text is safe.",
            Self::Unavailable => "The engine could not be loaded. Check your connection and try again.",
        }
    }
}
