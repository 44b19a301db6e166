//! Algorithm 4.1 of Bemporad, Torrisi and Morari: cells are outer-approximated by boxes, so that their number
//! and their complexity stay bounded.
//!
//! The pieces that arrive in one mode and one part of a [`Partition`] share a box. [`Stepwise`] keeps the
//! steps apart, and tests the switching sequences that reach the goal. [`Fixpoint`] lets each box grow until
//! nothing new arrives, which proves all steps at once. When the boxes reach the goal and no run does, both
//! split the boxes on the way there and start again.

mod fixpoint;
mod layers;
mod partition;
mod paths;
mod stepwise;

use std::sync::Arc;

use guardline_sets::{Hyperbox, Interval, Solver};

pub use fixpoint::{Fixpoint, Invariant};
pub use layers::Layers;
pub use partition::Partition;
pub use stepwise::Stepwise;

use crate::cell::{Cell, Pins};
use crate::system::System;
use crate::tree::Region;
use crate::{Limit, Mode};

/// Pieces with the same key share a box.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    mode: Mode,
    part: usize,
    pinned: Pins,
}

/// A box with all that tells it from others.
pub struct Enclosure {
    /// The first and the last step that it is for, where they matter.
    pub steps: [Option<usize>; 2],
    pub mode: Mode,
    pub sides: Hyperbox,
    pub pinned: Pins,
}

impl Key {
    fn enclosure(&self, steps: [Option<usize>; 2], sides: &Hyperbox) -> Enclosure {
        Enclosure { steps, mode: self.mode.clone(), sides: sides.clone(), pinned: self.pinned.clone() }
    }
}

/// The box around some pieces.
struct Hull {
    sides: Hyperbox,
    arrivals: Vec<Arc<Region>>,
}

impl Hull {
    fn empty(system: &System) -> Self {
        Self { sides: Hyperbox(vec![Interval::EMPTY; system.carried.len()]), arrivals: Vec::new() }
    }

    /// Takes in a piece, which must not be from step 0, and tells whether that changed anything.
    fn include(&mut self, piece: &Cell, solver: &mut Solver) -> bool {
        solver.forget();
        let mut changed = false;
        for (slot, side) in
            self.sides.iter_mut().enumerate().filter(|(slot, side)| !side.encloses(piece.extent[*slot]))
        {
            let range = piece.range(solver, slot);
            if range.is_empty() {
                return changed;
            }
            changed |= !side.encloses(range);
            *side = side.hull(range);
        }
        for region in piece.arrivals() {
            if let Err(at) = self.arrivals.binary_search_by_key(&Arc::as_ptr(region), Arc::as_ptr) {
                self.arrivals.insert(at, region.clone());
                changed = true;
            }
        }
        changed
    }

    /// `None` if all its pieces turned out to be empty.
    fn cell(&self, system: &System, step: usize, key: &Key) -> Result<Option<Cell>, Limit> {
        if self.arrivals.is_empty() {
            return Ok(None);
        }
        if !self.sides.iter().all(|side| side.width().is_finite()) {
            return Err(Limit::Overflow);
        }
        let (mode, pinned) = (key.mode.clone(), key.pinned.clone());
        Ok(Some(Cell::from_box(system, step, mode, &self.sides, pinned, self.arrivals.as_slice().into())))
    }
}
