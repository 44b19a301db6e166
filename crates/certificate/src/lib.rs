//! Checks the proof of a discrete-time `holds` in exact rationals. It solves nothing and searches for nothing.
//!
//! Internal to Guardline: only the `guardline` crate has a stable interface.
//!
//! A property is a [`Claim`] that no run has a *bad* step. The checker follows all runs at once from INIT, with
//! each variable an affine function of some unknowns (`step`) that meet some inequalities (`facts`). Wherever it
//! cannot go on by itself, the proof makes a [`Move`], which the checker confirms (`walk`). A branch may end by
//! entering one of the proof's sets, and each set is followed in the same way.
//!
//! That is enough. If there were bad runs, take the one that is shortest from INIT or from a set. Following it, the
//! checker either meets its bad step, and rejects the proof, or enters a set, from which the rest is shorter still.

mod claim;
mod facts;
mod fingerprint;
mod format;
mod named;
mod replay;
mod step;
mod walk;

use std::fmt;

use guardline_model::{Check, Property, Quantifier};

pub use claim::{Claim, carried, choices};
pub use facts::{End, Fact, Facts};
pub use fingerprint::fingerprint;
pub use format::{Combination, Evidence, Frame, Move, Proof, Range, Set, VERSION, Weights};
pub use step::Step;
pub use walk::{Need, walk};

/// Why a proof is not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    OtherModel,
    /// It names, counts or writes something that cannot be.
    Malformed,
    /// The moves end too soon or too late, or one does not fit its place.
    OutOfStep,
    NoContradiction,
    /// A set is entered where that would be circular.
    Circular,
    NotARun,
    TooLarge,
    Stopped,
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Flaw::OtherModel => "it was written for another model, check or parameter value",
            Flaw::Malformed => "it has a name, a position or a number that cannot be right",
            Flaw::OutOfStep => "its moves do not cover the cases of the model",
            Flaw::NoContradiction => "a case that it rules out is not shown to be empty",
            Flaw::Circular => "its argument is circular",
            Flaw::NotARun => "its run is not one of the model that meets the condition",
            Flaw::TooLarge => "checking it takes too much memory",
            Flaw::Stopped => "checking it was stopped",
        })
    }
}

/// Accepts `proof` only if `property` of `check` holds. `stop` is asked at every move.
pub fn certify(
    check: &Check,
    property: &Property,
    proof: &Proof,
    stop: &dyn Fn() -> bool,
) -> Result<(), Flaw> {
    if proof.fingerprint != fingerprint(check, property) {
        return Err(Flaw::OtherModel);
    }
    match (&proof.evidence, property.quantifier == Quantifier::Possibly) {
        (Evidence::Run { start, choices }, true) => replay::replay(check, property, start, choices, stop),
        (Evidence::Cases { frame, moves }, false) if moves.len() == frame.sets.len() + 1 => {
            let claim = Claim::new(check, property, frame)?;
            moves.iter().enumerate().try_for_each(|(origin, moves)| {
                let mut moves = moves.iter().cloned();
                let outcome = walk(&claim, origin.checked_sub(1), &mut |_, _| {
                    if stop() { Err(Flaw::Stopped) } else { moves.next().ok_or(Flaw::OutOfStep) }
                });
                outcome.and(moves.next().map_or(Ok(()), |_| Err(Flaw::OutOfStep)))
            })
        }
        _ => Err(Flaw::Malformed),
    }
}
