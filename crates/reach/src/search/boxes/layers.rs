//! The graph of sets, with one layer for each step.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use guardline_sets::Hyperbox;
use rustc_hash::FxHashMap;

use super::{Hull, Key, Partition};
use crate::cell::Cell;
use crate::tree::{Region, Tree};
use crate::walker::Walker;
use crate::{Limit, Mode};

/// While a layer has no more pieces than this, one that crosses no guardline stays a cell of its own.
const FEW_PIECES: usize = 48;
/// A cell gains coordinates with each step's inputs, and is boxed when it has gained this many.
const MOST_ADDED_COORDINATES: usize = 40;

pub struct Layers {
    /// The nodes of the last layer, in the same order.
    pub cells: Vec<Cell>,
    pub nodes: Vec<Vec<Node>>,
    bytes: usize,
}

pub struct Node {
    pub mode: Mode,
    /// Encloses every slot.
    pub extent: Hyperbox,
    /// The key of a node that is a box.
    pub key: Option<Key>,
    /// The nodes of the layer before that lead here, each through a region.
    pub arcs: Vec<(usize, Arc<Region>)>,
}

/// A piece on its way to the next layer, and the node that it comes from.
type Arrival = (usize, Cell);

impl Layers {
    pub fn new(cells: Vec<Cell>) -> Self {
        let nodes = vec![cells.iter().map(|cell| Node::new(cell, None, &[])).collect()];
        Self { cells, nodes, bytes: 0 }
    }

    /// Adds a layer, or fails with [`Limit::Sets`] once the graph takes more than `memory`.
    pub fn advance(
        &mut self,
        walker: &mut Walker,
        steps: &Tree,
        partition: &Partition,
        memory: usize,
    ) -> Result<(), Limit> {
        let system = walker.system;
        let (mut pieces, mut passing_bytes) = (Vec::new(), 0);
        for (from, cell) in self.cells.iter().enumerate() {
            for successor in walker.successors(cell, steps)? {
                partition.scatter(system, successor, |key, piece| {
                    passing_bytes += piece.bytes();
                    pieces.push((key, (from, piece)));
                });
            }
            if self.bytes + passing_bytes > memory {
                return Err(Limit::Sets);
            }
        }
        walker.spend(passing_bytes as u64 / 2)?;

        let (mut cells, mut nodes) = (Vec::new(), Vec::new());
        for (key, group) in self.grouped(pieces) {
            let step = group[0].1.step;
            let (cell, key) = match &group[..] {
                [(_, alone)] if alone.polytope.dimension() <= alone.extent.len() + MOST_ADDED_COORDINATES => {
                    (Some(alone.clone()), None)
                }
                _ => {
                    let mut hull = Hull::empty(system);
                    group.iter().for_each(|(_, piece)| _ = hull.include(piece, &mut walker.solver));
                    (hull.cell(system, step, &key)?, Some(key))
                }
            };
            if let Some(cell) = cell {
                self.bytes += 200 + 16 * (cell.extent.len() + group.len());
                nodes.push(Node::new(&cell, key, &group));
                cells.push(cell);
            }
            walker.spend(0)?;
        }
        self.cells = cells;
        self.nodes.push(nodes);
        Ok(())
    }

    /// Whether a piece came through the same region as the cell that it comes from.
    fn stays(&self, (from, piece): &Arrival) -> bool {
        matches!((self.cells[*from].arrivals(), piece.arrivals()), ([before], [now]) if Arc::ptr_eq(before, now))
    }

    /// The pieces that share each node of the next layer.
    fn grouped(&self, pieces: Vec<(Key, Arrival)>) -> Vec<(Key, Vec<Arrival>)> {
        let few = pieces.len() <= FEW_PIECES;
        let mut groups: Vec<(Key, Vec<Arrival>)> = Vec::new();
        let mut positions: FxHashMap<Key, usize> = FxHashMap::default();
        for (key, arrival) in pieces {
            if few && self.stays(&arrival) {
                groups.push((key, vec![arrival]));
                continue;
            }
            match positions.entry(key) {
                Entry::Occupied(entry) => groups[*entry.get()].1.push(arrival),
                Entry::Vacant(entry) => {
                    groups.push((entry.key().clone(), vec![arrival]));
                    entry.insert(groups.len() - 1);
                }
            }
        }
        groups
    }
}

impl Node {
    fn new(cell: &Cell, key: Option<Key>, pieces: &[Arrival]) -> Self {
        let arcs = pieces
            .iter()
            .flat_map(|(from, piece)| piece.arrivals().iter().map(|region| (*from, region.clone())));
        Self { mode: cell.mode.clone(), extent: Hyperbox(cell.extent.to_vec()), key, arcs: arcs.collect() }
    }
}
