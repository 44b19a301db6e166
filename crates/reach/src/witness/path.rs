//! A switching sequence from a start into a goal.

use std::sync::Arc;

use guardline_solve::{Budget, Stop};

use crate::cell::{Edge, ExactCell, Root};
use crate::system::System;

#[derive(Clone, Debug)]
pub struct Path {
    pub root: Arc<Root>,
    /// The last is not a step, but the region of the goal where the path ends.
    pub edges: Vec<Edge>,
}

impl Path {
    /// All the runs that follow it. This takes every threshold on the way, and so trusts no earlier test.
    pub fn exact(&self, system: &System, budget: &dyn Budget) -> Result<ExactCell, Stop> {
        let mut cell = (*self.root.exact).clone();
        for (at, edge) in self.edges.iter().enumerate() {
            budget.check()?;
            let inside =
                system.bounds.iter().filter(|_| at + 1 < self.edges.len()).map(|bound| (bound.clone(), true));
            cell = cell.after(&Edge {
                cuts: inside.chain(edge.region.sides.iter().cloned()).collect(),
                ..edge.clone()
            });
        }
        Ok(cell)
    }
}
