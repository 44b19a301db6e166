//! How finely boxes are kept apart: a tree of axis-parallel splits for each mode.

use std::collections::BTreeMap;
use std::sync::Arc;

use guardline_sets::{Hyperbox, Interval};
use rustc_hash::FxHashMap;

use super::Key;
use crate::Mode;
use crate::cell::Cell;
use crate::system::System;

/// A box narrower than this part of its distance from zero is as good as a point.
const NARROWEST: f64 = 1e-9;

#[derive(Clone, Default)]
pub struct Partition {
    /// In each tree, part 0 is the whole space. A part with no split is a leaf.
    splits: FxHashMap<Mode, Vec<Option<Split>>>,
    pins: Pins,
}

#[derive(Clone, Copy)]
struct Split {
    slot: usize,
    level: f64,
    /// The part below the level. The next is the one above it.
    below: usize,
}

/// Whether pieces with different exact values, of a timer say, are kept apart. Those of `STEP` always are.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Pins {
    #[default]
    NotYet,
    Apart,
    TooMany,
}

impl Partition {
    /// Cuts `cell` along the splits of its mode, and hands over each piece with its key.
    pub fn scatter(&self, system: &System, cell: Cell, mut receive: impl FnMut(Key, Cell)) {
        let splits = self.splits.get(&cell.mode).map_or(&[][..], Vec::as_slice);
        let (mut current, mut pending) = (Some((0, cell)), Vec::new());
        while let Some((part, cell)) = current.take().or_else(|| pending.pop()) {
            match splits.get(part).copied().flatten() {
                None => {
                    let kept = |slot: usize| self.pins == Pins::Apart || Some(slot) == system.step_slot();
                    let pinned = cell.pinned.iter().filter(|(slot, _)| kept(*slot)).cloned().collect();
                    receive(Key { mode: cell.mode.clone(), part, pinned }, cell);
                }
                Some(Split { slot, level, below }) if cell.extent[slot].high <= level => {
                    current = Some((below, cell))
                }
                Some(Split { slot, level, below }) if cell.extent[slot].low >= level => {
                    current = Some((below + 1, cell))
                }
                Some(Split { slot, level, below }) => {
                    pending.extend([false, true].into_iter().filter_map(|above| {
                        let polytope = Arc::new(cell.cut(&cell.polytope, slot, level, above)?);
                        Some((below + usize::from(above), cell.restricted(system, polytope)))
                    }))
                }
            }
        }
    }

    /// Splits the part of each of these boxes through the middle of what it holds, across the side that is
    /// longest compared with all the boxes together. Returns whether anything is finer for it.
    pub fn refine<'b>(&mut self, boxes: impl Iterator<Item = (&'b Key, &'b [Interval])>) -> bool {
        let mut parts: BTreeMap<(&Mode, usize), Hyperbox> = BTreeMap::new();
        let mut whole: Option<Hyperbox> = None;
        for (key, sides) in boxes {
            parts.entry((&key.mode, key.part)).or_insert_with(|| Hyperbox(sides.to_vec())).include(sides);
            whole.get_or_insert_with(|| Hyperbox(sides.to_vec())).include(sides);
        }
        let (mut finer, whole) = (self.pins == Pins::NotYet, whole.unwrap_or_default());
        if finer {
            self.pins = Pins::Apart;
        }
        for ((mode, part), sides) in parts {
            let wide =
                (0..sides.len()).filter(|slot| sides[*slot].width() > NARROWEST * whole[*slot].magnitude());
            let share = |slot: &usize| sides[*slot].width() / whole[*slot].width();
            if let Some(slot) = wide.max_by(|a, b| share(a).total_cmp(&share(b))) {
                let splits = self.splits.entry(mode.clone()).or_insert_with(|| vec![None]);
                splits[part] = Some(Split { slot, level: sides[slot].middle(), below: splits.len() });
                splits.extend([None, None]);
                finer = true;
            }
        }
        finer
    }

    /// Stops keeping exact values apart, for when there are too many. Returns whether it had been.
    pub fn coarsen(&mut self) -> bool {
        std::mem::replace(&mut self.pins, Pins::TooMany) == Pins::Apart
    }
}
