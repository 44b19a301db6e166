//! The approximating automaton of a property after each refinement, to be looked at.

use guardline_model::{Model, RealId};
use guardline_sets::Hyperbox;
use guardline_solve::Budget;

use super::{Analysis, Options};
use crate::decision::{decide, with_search};
use crate::proof::{Doubt, Proof};
use crate::space::Space;
use crate::unknown::Meter;

/// Later rounds replace the last of this many.
const MOST_ROUNDS: usize = 16;

#[derive(Clone, Debug)]
pub struct Approximation {
    /// How many refinements came before it.
    pub round: usize,
    /// In breadth-first order.
    pub patches: Vec<PatchOutline>,
}

#[derive(Clone, Debug)]
pub struct PatchOutline {
    pub location: usize,
    /// Of the states, the varied parameters, and the clock last. A clock that nothing reads stands at 0.
    pub bounds: Hyperbox,
    pub is_start: bool,
    /// Positions in [`Approximation::patches`].
    pub successors: Vec<usize>,
    pub standing: Standing,
}

impl PatchOutline {
    /// Its bounds, each with its variable.
    pub fn ranges(&self, model: &Model) -> Vec<(RealId, [f64; 2])> {
        let sides = self.bounds.iter().map(|side| [side.low, side.high]);
        Space::of(model).coordinates.into_iter().zip(sides).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// Nothing in its own pipe is in the way of the proof.
    Clear,
    /// It is in the way of the proof, so a patch on a path to it is refined next.
    Suspect,
    /// Its flow could not be enclosed.
    Indeterminate,
    /// Its pipe has not been needed.
    Unmapped,
}

impl Analysis {
    /// Verifies the property again, and keeps each round. Where a run is confirmed at once, there is one round.
    pub fn approximations(
        &self,
        property: usize,
        options: &Options,
        budget: &dyn Budget,
    ) -> Vec<Approximation> {
        let (meter, mut rounds) = (Meter::new(budget, options.effort), Vec::<Approximation>::new());
        let (query, Ok(starts)) = (self.query(property, options, &meter), &self.starts) else {
            return rounds;
        };
        let mut watch = |proof: &Proof| {
            let round = rounds.last().map_or(0, |last| last.round + 1);
            rounds.truncate(MOST_ROUNDS - 1);
            rounds.push(Approximation { round, patches: outline(proof) });
        };
        // Whatever ends the proof, the rounds so far are what there is to show.
        let _ = with_search(&query, starts, |search| {
            search.wait_for_proof();
            decide(&query, starts, search, &mut watch)
        });
        rounds
    }
}

fn outline(proof: &Proof) -> Vec<PatchOutline> {
    let patch = |(at, index): (usize, &usize)| {
        let mut successors = Vec::new();
        for (to, _) in &proof.graph.arcs[at] {
            successors.extend((!successors.contains(to)).then_some(*to));
        }
        let (patch, is_mapped) = (&proof.quotient.patches[*index], proof.quotient.pipe(*index).is_some());
        PatchOutline {
            location: patch.place,
            bounds: patch.entry.bounds.clone(),
            is_start: at < proof.graph.starts,
            successors,
            standing: if is_mapped { Standing::Clear } else { Standing::Unmapped },
        }
    };
    let mut patches: Vec<PatchOutline> = proof.graph.patches.iter().enumerate().map(patch).collect();
    for suspect in &proof.suspects {
        let has_failed = matches!(suspect.doubt, Doubt::Failure(_));
        patches[suspect.at].standing = if has_failed { Standing::Indeterminate } else { Standing::Suspect };
    }
    patches
}
