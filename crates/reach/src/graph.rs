//! The graph of Algorithm 4.1, as a result to look at.
//!
//! A node is a box around the states that enter one region at one step. Their evolution is followed until it
//! has left that region, and a box that an earlier node contains is not followed again. Boxes are outer
//! approximations, so the paths of the graph take in every switching sequence, and may take in more.

use std::sync::Arc;

use guardline_model::{Logic, RealId};
use guardline_sets::{Hyperbox, Interval};
use guardline_solve::Budget;

use crate::arrival::Arrivals;
use crate::cell::{Cell, Pins, roots};
use crate::query::horizon;
use crate::system::System;
use crate::tree::{Goal, Region, Tree};
use crate::walker::Walker;
use crate::{Limit, Mode};

/// A larger graph is of no use to a reader.
const MOST_NODES: usize = 1000;
const MOST_STEPS_OF_FOREVER: usize = 1000;
/// A set gains coordinates with each step's inputs, and is boxed when it has this many.
const MOST_COORDINATES: usize = 40;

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

/// A mode and its dynamics. Regions that agree on them count as one.
#[derive(Clone, PartialEq, Eq)]
struct Dynamics {
    mode: Mode,
    next_mode: Mode,
    forms: Vec<usize>,
}

/// Some states in one region, and the node that they evolved from. The initial set has none.
struct Arrival {
    from: Option<usize>,
    dynamics: Dynamics,
    cell: Cell,
}

/// What a later box must share with a node to be contained in it.
struct Entry {
    dynamics: Dynamics,
    pinned: Pins,
}

struct Exploration<'a> {
    graph: &'a mut Graph,
    walker: Walker<'a>,
    steps: &'a Tree,
    targets: Vec<Tree>,
    /// One for each node.
    entries: Vec<Entry>,
}

impl Graph {
    /// `targets` has one goal for each property.
    pub(crate) fn new(system: &System, targets: Vec<Goal>, budget: &dyn Budget) -> Self {
        let shown = system.carried.len() - usize::from(system.step_slot().is_some());
        let mut graph = Self { reals: system.carried[..shown].to_vec(), ..Self::default() };
        let (steps, arrivals) = (Tree::of_steps(system, Logic::Constant(true)), Arrivals::new(Goal::NOTHING));
        let exploration = Exploration {
            graph: &mut graph,
            walker: Walker::new(system, &arrivals, budget),
            steps: &steps,
            targets: targets.into_iter().map(|goal| Tree::of_goal(system, goal)).collect(),
            entries: Vec::new(),
        };
        graph.limit = exploration.run().err();
        graph
    }
}

impl Exploration<'_> {
    fn run(mut self) -> Result<(), Limit> {
        let system = self.walker.system;
        let mut arrivals = Vec::new();
        for root in roots(system)? {
            arrivals.extend(self.locate(None, &root)?);
        }
        for step in 0.. {
            let mut successors = Vec::new();
            for (node, cell) in self.gather(arrivals, step)? {
                if step == 0 {
                    self.meet_targets(node, &cell)?;
                }
                if Some(step) != horizon(system.check) {
                    successors.extend(self.evolve(node, &cell)?);
                }
            }
            if successors.is_empty() {
                break;
            }
            if self.graph.nodes.len() > MOST_NODES {
                return Err(Limit::Sets);
            }
            if step >= horizon(system.check).unwrap_or(MOST_STEPS_OF_FOREVER) {
                return Err(Limit::Effort);
            }
            arrivals = successors;
        }
        Ok(())
    }

    /// Where the states of `cell` in the region of `node` go in one step.
    fn evolve(&mut self, node: usize, cell: &Cell) -> Result<Vec<Arrival>, Limit> {
        let mut arrivals = Vec::new();
        for (piece, region) in self.walker.steps(cell, self.steps)? {
            if Dynamics::new(cell, &region) == self.entries[node].dynamics {
                let next = cell.successor(self.walker.system, piece, &region);
                if !self.meet_targets(node, &next)? {
                    arrivals.extend(self.locate(Some(node), &next)?);
                }
            }
        }
        Ok(arrivals)
    }

    fn locate(&mut self, from: Option<usize>, cell: &Cell) -> Result<Vec<Arrival>, Limit> {
        let parts = self.walker.steps(cell, self.steps)?.into_iter();
        let system = self.walker.system;
        Ok(parts
            .map(|(piece, region)| Arrival {
                from,
                dynamics: Dynamics::new(cell, &region),
                cell: cell.restricted(system, piece.polytope),
            })
            .collect())
    }

    /// Adds an arc to each target that `cell` meets. As in the paper, a set that lies wholly in a target is
    /// followed no further; this tells whether it does, where there is no other target to look for.
    fn meet_targets(&mut self, from: usize, cell: &Cell) -> Result<bool, Limit> {
        let mut is_inside = !self.targets.is_empty();
        for (property, target) in self.targets.iter().enumerate() {
            let (parts, to) = (self.walker.split(cell, target)?, ArcEnd::Target(property));
            let Graph { nodes, arcs, .. } = &mut *self.graph;
            if !parts.is_empty() && !arcs.iter().any(|arc| arc.from == from && arc.to == to) {
                arcs.push(GraphArc { from, to, steps: cell.step - nodes[from].step });
            }
            is_inside &= matches!(&parts[..], [(piece, _)] if Arc::ptr_eq(&piece.polytope, &cell.polytope));
        }
        Ok(is_inside)
    }

    /// The sets to follow from this step on, each with its node: what stays in the region of a node, and a
    /// new node for what enters each region.
    fn gather(&mut self, arrivals: Vec<Arrival>, step: usize) -> Result<Vec<(usize, Cell)>, Limit> {
        let mut groups: Vec<(Option<usize>, Vec<Arrival>)> = Vec::new();
        for arrival in arrivals {
            let stays_in = arrival.from.filter(|node| self.entries[*node].dynamics == arrival.dynamics);
            match groups
                .iter_mut()
                .find(|(node, group)| *node == stays_in && group[0].dynamics == arrival.dynamics)
            {
                Some((_, group)) => group.push(arrival),
                None => groups.push((stays_in, vec![arrival])),
            }
        }
        let mut live = Vec::new();
        for (stays_in, group) in groups {
            let Some((bounds, entry)) = self.enclose(&group)? else { continue };
            let container = self.container(&bounds, &entry);
            let boxed = |entry: &Entry| {
                let (mode, pinned) = (entry.dynamics.mode.clone(), entry.pinned.clone());
                Cell::from_box(self.walker.system, step, mode, &bounds, pinned, Arc::new([]))
            };
            match (container, stays_in, &group[..]) {
                (Some(node), ..) => self.connect(&group, node, step),
                (None, Some(node), [alone]) if alone.cell.polytope.dimension() < MOST_COORDINATES => {
                    live.push((node, alone.cell.clone()))
                }
                (None, Some(node), _) => live.push((node, boxed(&entry))),
                (None, None, _) => {
                    let node = self.entries.len();
                    match step {
                        0 => live.extend(group.iter().map(|start| (node, start.cell.clone()))),
                        _ => live.push((node, boxed(&entry))),
                    }
                    let bounds = Hyperbox(bounds[..self.graph.reals.len()].to_vec());
                    self.graph.nodes.push(GraphNode { step, mode: entry.dynamics.mode.clone(), bounds });
                    self.entries.push(entry);
                    self.connect(&group, node, step);
                }
            }
        }
        Ok(live)
    }

    /// The box around a group, unless all its pieces turn out to be empty.
    fn enclose(&mut self, group: &[Arrival]) -> Result<Option<(Hyperbox, Entry)>, Limit> {
        let slots = self.walker.system.carried.len();
        let mut bounds = Hyperbox(vec![Interval::EMPTY; slots]);
        for Arrival { cell, .. } in group {
            self.walker.solver.forget();
            let sides: Vec<Interval> =
                (0..slots).map(|slot| cell.range(&mut self.walker.solver, slot)).collect();
            if sides.iter().all(|side| !side.is_empty()) {
                bounds.include(&sides);
            }
        }
        if bounds.iter().any(|side| side.is_empty()) {
            return Ok(None);
        }
        if !bounds.iter().all(|side| side.width().is_finite()) {
            return Err(Limit::Overflow);
        }
        let mut pinned = group[0].cell.pinned.clone();
        pinned.retain(|pin| group.iter().all(|arrival| arrival.cell.pinned.contains(pin)));
        Ok(Some((bounds, Entry { dynamics: group[0].dynamics.clone(), pinned })))
    }

    /// An earlier node whose evolution takes in that of this box. Where `STEP` matters it is pinned, so then
    /// there is none. The initial set is followed as it is and not as a box, so it takes in no other.
    fn container(&self, bounds: &Hyperbox, entry: &Entry) -> Option<usize> {
        self.entries.iter().zip(&self.graph.nodes).position(|(known, node)| {
            node.step > 0
                && known.dynamics == entry.dynamics
                && known.pinned.iter().all(|pin| entry.pinned.contains(pin))
                && node.bounds.encloses(bounds)
        })
    }

    fn connect(&mut self, group: &[Arrival], to: usize, step: usize) {
        for from in group.iter().filter_map(|arrival| arrival.from) {
            let arc = GraphArc { from, to: ArcEnd::Node(to), steps: step - self.graph.nodes[from].step };
            if !self.graph.arcs.contains(&arc) {
                self.graph.arcs.push(arc);
            }
        }
    }
}

impl Dynamics {
    fn new(cell: &Cell, region: &Region) -> Self {
        let forms = region.forms.iter().map(|form| form.id).collect();
        Self { mode: cell.mode.clone(), next_mode: region.mode.clone(), forms }
    }
}
