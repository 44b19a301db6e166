//! The messages of the proof view.

use guardline::Certification;
use serde::{Deserialize, Serialize};

use super::{Outcome, Upload};

/// A property, as its check's name and its own.
pub type Subject = (String, String);

#[derive(Serialize, Deserialize)]
pub enum Reply {
    /// What the worker is doing. It is repeated as a sign of life.
    Working(String),
    /// The certificate so far.
    Written(Upload),
    /// Why a property that holds gets no proof.
    Unproved(Subject, String),
    /// The last reply.
    Checked(Outcome<Vec<Certification>>),
}
