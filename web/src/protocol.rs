//! The messages between the page and a worker. Both come from one build, so the format has no version.

pub mod certificates;
pub mod inspection;
pub mod reach;

use guardline::internal::editor::Insertion;
use guardline::internal::{Slider, Theme};
use guardline::{CheckReport, File, Outline, Progress, PropertyReport, Severity, Source};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Request {
    /// Answered by a series of [`VerifyReply`].
    Verify { source: Source, revision: Revision, precision: u8 },
    /// Answered as its question says.
    Inspect(Box<inspection::Inspection>),
    /// Answered by a series of [`reach::ReachReply`]. A drawing that the page has is not sent again.
    DrawReach { request: Box<reach::ReachRequest>, pace: reach::Pace, has_drawing: bool },
    /// Answered by a list with the SVG text of each.
    DrawRegions { regions: Vec<guardline::Region>, look: Look },
    /// Answered by an [`Outcome`] with the link's fragment, from the `#` on.
    MakeLink(Shared),
    /// Answered by an [`Outcome`] with a [`Shared`].
    OpenLink { fragment: String },
    /// Answered by an [`Outcome`] with a [`Decoded`].
    Decode(Vec<Upload>),
    /// Answered by a [`Sanity`].
    Sanity { source: Source, revision: Revision },
    /// Answered by an [`Outcome`] with a `Hover`, or none.
    Hover { source: Source, position: usize },
    /// Answered by an [`Outcome`] with a `Plain`.
    PlainHysdel(String),
    /// Writes a certificate, and checks it. This and the next are answered by a series of [`certificates::Reply`].
    Prove { source: Source, properties: Vec<certificates::Subject> },
    /// Checks a certificate.
    Certify { source: Source, certificate: Upload },
}

/// An answer, or a sentence for the user that says why there is none.
pub type Outcome<T> = Result<T, String>;

pub type Decoded = Vec<File>;

/// Tells apart the states of the document.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Revision {
    /// How many texts have been opened.
    pub opened: u32,
    /// How many edits this one has had.
    pub edits: u32,
    /// How often a slider or the precision has moved since the last of these.
    pub moves: u32,
}

/// What a link carries.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Shared {
    pub source: Source,
    pub view: Vec<(String, String)>,
}

/// A file from the user's disk.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Upload {
    pub name: String,
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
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
    /// Left out if the text does not parse.
    Sliders(Vec<Slider>),
    Compiled(Box<Compiled>),
    Progress {
        check: usize,
        progress: Option<Progress>,
    },
    Verdict {
        check: usize,
        report: Box<PropertyReport>,
    },
    /// Sent once the check has its verdicts, and again with its ranges once every check has.
    Checked {
        check: usize,
        report: Box<CheckReport>,
    },
    /// The check has an error, which is among the problems.
    Rejected {
        check: usize,
    },
    /// The answer to the next `CONTROL` block, or none as a sign of life.
    Controlled(Option<guardline::internal::control::Finding>),
    Finished {
        seconds: f64,
    },
}

#[derive(Serialize, Deserialize)]
pub struct Compiled {
    pub revision: Revision,
    pub source: Source,
    pub precision: u8,
    pub outline: Outline,
}

/// The sanity warnings and notes of one state of the document.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Sanity {
    pub revision: Revision,
    pub problems: Vec<Problem>,
    /// A first check, if the text has none.
    pub starter: Option<Insertion>,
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

/// A request or a reply, as it travels.
pub fn pack(message: &impl Serialize) -> Vec<u8> {
    guardline_wire::to_bytes(message).expect("plain data serialises")
}

pub fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> T {
    guardline_wire::from_bytes(bytes).expect("both sides are built from the same types")
}
