//! The messages between the page and a worker. Both come from one build, so the format has no version.

use guardline::internal::Theme;
use guardline::{CheckReport, Outline, Progress, PropertyReport, Severity, Source, Trace};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Request {
    /// Answered by a series of [`VerifyReply`].
    Verify(Source),
    /// Answered by a [`Picture`].
    DrawReach(Box<ReachRequest>),
    /// Answered by a [`Picture`].
    DrawRun { trace: Box<Trace>, look: Look },
    /// Answered by a [`LinkReply`].
    MakeLink { source: Source, base: String },
    /// Answered by a [`LinkReply`].
    OpenLink { fragment: String },
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ReachRequest {
    pub source: Source,
    pub check: String,
    /// The axes of each figure: one state over time, or two for their plane.
    pub figures: Vec<Vec<String>>,
    /// A run to draw over the sets, with its name in the legend.
    pub run: Option<(String, Trace)>,
    pub look: Look,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Look {
    /// Of one figure, in CSS pixels.
    pub width: u32,
    pub theme: Theme,
}

/// Checks are numbered as in the outline.
#[derive(Serialize, Deserialize)]
pub enum VerifyReply {
    /// All that has been found so far.
    Problems(Vec<Problem>),
    Compiled(Box<Outline>),
    Progress {
        check: usize,
        progress: Option<Progress>,
    },
    Verdict {
        check: usize,
        report: Box<PropertyReport>,
    },
    Checked {
        check: usize,
        report: Box<CheckReport>,
    },
    /// The check has an error, which is among the problems.
    Rejected {
        check: usize,
    },
    Finished {
        seconds: f64,
    },
}

/// A diagnostic, placed as the editor counts: in UTF-16 code units.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    pub severity: Severity,
    pub message: String,
    pub hint: Option<String>,
    pub line: Option<usize>,
    pub from: usize,
    pub to: usize,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Picture {
    /// SVG text, in which the plot crate has escaped every name.
    pub figures: Vec<String>,
    /// What the reader has to know to read them rightly, or why there are none.
    pub note: String,
}

#[derive(Serialize, Deserialize)]
pub enum LinkReply {
    Made(String),
    Opened(Source),
    Refused(String),
}

pub fn to_js(value: &impl Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(value).expect("plain data serialises")
}

pub fn from_js<T: DeserializeOwned>(value: JsValue) -> T {
    serde_wasm_bindgen::from_value(value).expect("both sides are built from the same types")
}
