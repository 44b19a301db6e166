//! What keeps a patch from counting toward a proof.

use crate::Unknown;
use crate::pipe::Failure;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// Its pipe has yet to be computed.
    Unmapped,
    Meets,
    Blocks,
    Lingers,
    Outlasts,
    Cycle,
    Formula,
    Blurred,
    Failure(Failure),
}

/// A position in the graph, with its doubt.
#[derive(Clone, Copy, Debug)]
pub struct Suspect {
    pub at: usize,
    pub doubt: Doubt,
}

impl Doubt {
    /// `limit` is what ended the refinement, if anything but its own futility.
    pub fn explain(self, location: &str, limit: Option<Unknown>) -> Unknown {
        const CLOSE: &str =
            "the answer may rest on an exact boundary, so leave the condition a margin, or narrow INIT";
        let (what, advice) = match self {
            Self::Unmapped | Self::Blurred => {
                ("have not all been followed".to_owned(), "try a shorter HORIZON")
            }
            Self::Meets => ("may meet the condition, though none was shown to".to_owned(), CLOSE),
            Self::Blocks => ("may be blocked".to_owned(), CLOSE),
            Self::Lingers => ("may be blocked or stay for good".to_owned(), CLOSE),
            Self::Formula => ("may break the formula, though none was shown to".to_owned(), CLOSE),
            Self::Cycle => {
                ("may come back for ever".to_owned(), "check with a finite HORIZON and `EVENTUALLY`")
            }
            Self::Outlasts => (
                "may still be there at the horizon".to_owned(),
                "try a longer HORIZON, or a margin on a guard that runs come to with no speed left",
            ),
            Self::Failure(Failure::Domain(fault)) => (
                format!("may get to where the flow {}", fault.kind),
                "keep the states from there with an INVARIANT",
            ),
            Self::Failure(Failure::Spread) => {
                ("could not be enclosed".to_owned(), "try a smaller INIT or a shorter HORIZON")
            }
            Self::Failure(Failure::Endless) => {
                ("could not be shown to leave or to settle".to_owned(), "try a finite HORIZON")
            }
            Self::Failure(Failure::Zeno) => (
                "may take infinitely many transitions in a finite time (Zeno)".to_owned(),
                "make each cycle of transitions take some time, or end the HORIZON sooner",
            ),
        };
        let span = if let Self::Failure(Failure::Domain(fault)) = self { Some(fault.span) } else { None };
        match limit {
            Some(limit) if limit.is_stop || matches!(self, Self::Unmapped | Self::Blurred) => limit,
            Some(limit) => {
                Unknown { reason: format!("{limit}, and runs in `{location}` {what}"), advice, span, ..limit }
            }
            None => Unknown { span, ..Unknown::new(format!("runs in `{location}` {what}"), advice) },
        }
    }
}
