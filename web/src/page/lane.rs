//! A worker that does one kind of job, the latest one only.

use leptos::prelude::*;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::glue::{self, callback};
use crate::protocol::{Request, to_js};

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

    pub fn listen<Reply: DeserializeOwned>(
        self,
        on_reply: impl Fn(Reply) + 'static,
        on_failure: impl Fn(Failure) + 'static,
    ) {
        self.0.set_value(Some(glue::Lane::new(callback(on_reply), callback(on_failure))));
    }

    pub fn run(self, request: &Request) {
        if let Some(lane) = &*self.0.read_value() {
            lane.run(to_js(request));
        }
    }

    pub fn stop(self) {
        if let Some(lane) = &*self.0.read_value() {
            lane.stop();
        }
    }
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
