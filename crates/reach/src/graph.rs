//! The graph of Algorithm 4.1, as a result to look at.
//!
//! A node is a set from which the evolution is followed until it crosses a guardline. The sets are outer
//! approximations, so the paths of the graph take in every switching sequence, and may take in more.

use guardline_model::{Logic, RealId};
use guardline_sets::Hyperbox;
use guardline_solve::Budget;

use crate::arrival::Arrivals;
use crate::cell::roots;
use crate::query::horizon;
use crate::search::{Layers, Partition};
use crate::system::System;
use crate::tree::{Goal, Tree};
use crate::walker::Walker;
use crate::{Limit, Mode, Options};

/// A larger graph is of no use to a reader.
const MOST_NODES: usize = 1000;
const MOST_STEPS_OF_FOREVER: usize = 1000;

#[derive(Clone, Debug, Default)]
pub struct Graph {
    /// The variables of each node's box.
    pub reals: Vec<RealId>,
    /// Those of step 0 are the initial set.
    pub nodes: Vec<GraphNode>,
    pub arcs: Vec<GraphArc>,
    /// Why the graph ends early.
    pub limit: Option<Limit>,
}

#[derive(Clone, Debug)]
pub struct GraphNode {
    /// The step at which it is first entered.
    pub step: usize,
    pub mode: Mode,
    pub bounds: Hyperbox,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GraphArc {
    pub from: usize,
    pub to: ArcEnd,
    /// The steps that it takes. Into a target, the fewest.
    pub steps: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArcEnd {
    Node(usize),
    /// The states that the property at this position speaks of: the bad ones, or those to be reached.
    Target(usize),
}

impl Graph {
    /// `targets` has one goal for each property.
    pub(crate) fn new(system: &System, targets: Vec<Goal>, options: &Options, budget: &dyn Budget) -> Self {
        let shown = system.carried.len() - usize::from(system.step_slot().is_some());
        let mut graph = Self { reals: system.carried[..shown].to_vec(), ..Self::default() };
        graph.limit = graph.explore(system, targets, options, budget).err();
        graph
    }

    fn explore(
        &mut self,
        system: &System,
        targets: Vec<Goal>,
        options: &Options,
        budget: &dyn Budget,
    ) -> Result<(), Limit> {
        let targets: Vec<Tree> = targets.into_iter().map(|goal| Tree::of_goal(system, goal)).collect();
        let (steps, arrivals) = (Tree::of_steps(system, Logic::Constant(true)), Arrivals::new(Goal::NOTHING));
        let mut walker = Walker::new(system, &arrivals, budget);
        let mut layers = Layers::new(roots(system)?);
        // The node whose evolution each cell belongs to, and the nodes that are the whole of their box.
        let (mut owners, mut boxes) = (Vec::new(), Vec::new());
        for step in 0.. {
            owners = self.place(&mut layers, &owners, &mut boxes, system.step_slot().is_none());
            let mut goes_on = vec![true; owners.len()];
            for (at, cell) in layers.cells.iter().enumerate() {
                for (property, target) in targets.iter().enumerate() {
                    let parts = walker.split(cell, target)?;
                    let (from, to) = (owners[at], ArcEnd::Target(property));
                    if !parts.is_empty() && !self.arcs.iter().any(|arc| arc.from == from && arc.to == to) {
                        self.arcs.push(GraphArc { from, to, steps: step - self.nodes[from].step });
                    }
                    // As in the paper, a set that lies wholly in a target is followed no further.
                    goes_on[at] &= !matches!(&parts[..], [(piece, _)] if std::sync::Arc::ptr_eq(&piece.polytope, &cell.polytope));
                }
            }
            layers.retain(&goes_on);
            owners =
                owners.into_iter().zip(goes_on).filter_map(|(owner, kept)| kept.then_some(owner)).collect();
            if owners.is_empty() || Some(step) == horizon(system.check) {
                break;
            }
            if self.nodes.len() > MOST_NODES || step >= horizon(system.check).unwrap_or(MOST_STEPS_OF_FOREVER)
            {
                return Err(Limit::Sets);
            }
            layers.advance(&mut walker, &steps, &Partition::default(), options.memory)?;
        }
        Ok(())
    }

    /// Finds the node of each cell of the last layer, and drops the boxes that an earlier one contains.
    fn place(
        &mut self,
        layers: &mut Layers,
        owners_before: &[usize],
        boxes: &mut Vec<usize>,
        is_timeless: bool,
    ) -> Vec<usize> {
        let step = layers.nodes.len() - 1;
        let (mut owners, mut kept) = (Vec::new(), Vec::new());
        for node in &layers.nodes[step] {
            let bounds = Hyperbox(node.extent[..self.reals.len()].to_vec());
            let contains =
                |at: &&usize| self.nodes[**at].mode == node.mode && self.nodes[**at].bounds.encloses(&bounds);
            let container = boxes.iter().find(contains).copied().filter(|_| is_timeless);
            kept.push(container.is_none());
            if let ([(from, _)], true, None) = (&node.arcs[..], node.stays, container) {
                owners.push(owners_before[*from]);
                continue;
            }
            let to = container.unwrap_or_else(|| {
                boxes.extend(node.key.as_ref().map(|_| self.nodes.len()));
                owners.push(self.nodes.len());
                self.nodes.push(GraphNode { step, mode: node.mode.clone(), bounds });
                self.nodes.len() - 1
            });
            let first_new = self.arcs.len();
            for from in node.arcs.iter().map(|(from, _)| owners_before[*from]) {
                let arc = GraphArc { from, to: ArcEnd::Node(to), steps: step - self.nodes[from].step };
                let earlier = if container.is_some() { 0 } else { first_new };
                if !self.arcs[earlier..].contains(&arc) {
                    self.arcs.push(arc);
                }
            }
        }
        layers.retain(&kept);
        owners
    }
}
