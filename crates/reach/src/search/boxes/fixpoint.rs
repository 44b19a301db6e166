//! Boxes that grow until every step from one of them ends inside them: an inductive invariant.

use guardline_model::{BoolId, Rational, RealId};
use guardline_sets::{Hyperbox, Interval};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Enclosure, Hull, Key, Partition};
use crate::cell::{Cell, roots};
use crate::problem::settling_step;
use crate::query::Aim;
use crate::search::{Pursuit, Searcher};
use crate::tree::Tree;
use crate::walker::Walker;
use crate::{Limit, Mode, Options};

/// A box that only creeps toward its limit would never be done, so after growing this often it is given
/// some slack each time: at first this part of its width, and less with each refinement.
const GROWTHS_WITHOUT_SLACK: u32 = 4;
const FIRST_SLACK: f64 = 1.0 / 1024.0;
/// A horizon is short if it is at most this many times the rounds that boxes take to reach the goal.
const SHORT_HORIZON: usize = 30;
const NODE_BYTES: usize = 600;

/// Every state that a run reaches is in the initial set or in one of these boxes.
#[derive(Clone, Debug)]
pub struct Invariant {
    /// The variables that it speaks of. The others do not matter to the property.
    pub reals: Vec<RealId>,
    pub switches: Vec<BoolId>,
    pub boxes: Vec<(Mode, Hyperbox)>,
}

pub struct Fixpoint<'a> {
    walker: Walker<'a>,
    steps: &'a Tree,
    pursuit: usize,
    most_nodes: usize,
    roots: Vec<Cell>,
    partition: Partition,
    slack: f64,
    graph: Graph,
    last_turn: u64,
    /// Whether its boxes have reached the goal, and the horizon is near enough for other methods.
    is_discouraged: bool,
    exhausted: bool,
}

#[derive(Default)]
struct Graph {
    /// After this many rounds the boxes hold every state reached in as many steps.
    rounds: usize,
    nodes: Vec<Node>,
    positions: FxHashMap<Key, usize>,
    /// The nodes that have changed since their successors were last taken in.
    changed: Vec<usize>,
}

struct Node {
    key: Key,
    hull: Hull,
    parents: FxHashSet<usize>,
    growths: u32,
    is_changed: bool,
}

impl<'a> Fixpoint<'a> {
    pub fn new(
        walker: Walker<'a>,
        steps: &'a Tree,
        pursuit: usize,
        options: &Options,
    ) -> Result<Self, Limit> {
        let (roots, most_nodes) = (roots(walker.system)?, options.memory / 4 / NODE_BYTES);
        let (partition, graph) = Default::default();
        Ok(Self {
            walker,
            steps,
            pursuit,
            most_nodes,
            roots,
            partition,
            slack: FIRST_SLACK,
            graph,
            last_turn: 0,
            is_discouraged: false,
            exhausted: false,
        })
    }

    /// Goes on alone until the boxes are complete, whatever the horizon.
    pub fn enclosures(mut self, mut pursuit: Pursuit, effort: u64) -> Result<Option<Vec<Enclosure>>, Limit> {
        while !self.round(&mut pursuit)? {
            self.walker.spend(1000)?;
            if self.exhausted || self.walker.work() > effort {
                return if self.exhausted { Ok(None) } else { Err(Limit::Effort) };
            }
        }
        let system = self.walker.system;
        let settled = settling_step(system, pursuit.query);
        let enclosure = |node: &Node| {
            let step = node.key.pinned.iter().find(|(slot, _)| Some(*slot) == system.step_slot());
            let step = step.and_then(|(_, step)| usize::try_from(step.numerator()).ok());
            node.key.enclosure([step, step.filter(|_| step != settled)], &node.hull.sides)
        };
        Ok(Some(
            self.graph.nodes.iter().filter(|node| !node.hull.arrivals.is_empty()).map(enclosure).collect(),
        ))
    }

    /// Returns whether the boxes are complete.
    fn round(&mut self, pursuit: &mut Pursuit) -> Result<bool, Limit> {
        let cells = self.changed_cells()?;
        let mut hits = Vec::new();
        for (node, cell) in cells.iter().filter(|_| self.graph.rounds > 0 || pursuit.cleared() == 0) {
            // Once one box enters the goal they are refined anyway, and the costlier test is not worth it.
            let goal = pursuit.goal_at(0);
            if !self.walker.split(cell, goal)?.is_empty()
                && (!hits.is_empty() || self.walker.may_enter(cell, goal)?)
            {
                hits.push(*node);
            }
        }
        if !hits.is_empty() {
            let is_short = pursuit.query.last.is_some_and(|last| last <= SHORT_HORIZON * self.graph.rounds);
            self.is_discouraged = is_short && !matches!(pursuit.query.aim, Aim::Block);
            self.exhausted = !self.refine(hits.into_iter().flatten().collect());
            return Ok(false);
        }
        pursuit.clear_through(self.graph.rounds);
        let settled = settling_step(self.walker.system, pursuit.query).zip(self.walker.system.step_slot());
        for (node, cell) in &cells {
            self.take_in(*node, cell, settled)?;
            if self.graph.nodes.len() > self.most_nodes {
                self.graph = Graph::default();
                return if self.partition.coarsen() { Ok(false) } else { Err(Limit::Sets) };
            }
        }
        self.graph.rounds += 1;
        if self.graph.changed.is_empty() {
            pursuit.clear(Some(self.invariant()));
        }
        Ok(self.graph.changed.is_empty())
    }

    /// The sets whose successors are due, each with its node. The initial cells have none.
    fn changed_cells(&mut self) -> Result<Vec<(Option<usize>, Cell)>, Limit> {
        if self.graph.rounds == 0 {
            return Ok(self.roots.iter().map(|root| (None, root.clone())).collect());
        }
        let mut cells = Vec::new();
        for at in std::mem::take(&mut self.graph.changed) {
            let node = &mut self.graph.nodes[at];
            node.is_changed = false;
            cells.extend(
                node.hull
                    .cell(self.walker.system, self.graph.rounds, &node.key)?
                    .map(|cell| (Some(at), cell)),
            );
        }
        Ok(cells)
    }

    /// `settled` is a step beyond which the value of `STEP` makes no difference, and its slot.
    fn take_in(
        &mut self,
        parent: Option<usize>,
        cell: &Cell,
        settled: Option<(usize, usize)>,
    ) -> Result<(), Limit> {
        let system = self.walker.system;
        let mut bytes = 0;
        for successor in self.walker.successors(cell, self.steps)? {
            self.partition.scatter(system, successor, |mut key, piece| {
                if let Some((last, slot)) = settled {
                    let counters = key.pinned.iter_mut().filter(|(at, _)| *at == slot);
                    counters.for_each(|(_, step)| *step = std::mem::take(step).min(Rational::from(last)));
                }
                let at = *self.graph.positions.entry(key).or_insert_with_key(|key| {
                    let hull = Hull::empty(system);
                    self.graph.nodes.push(Node {
                        key: key.clone(),
                        hull,
                        parents: FxHashSet::default(),
                        growths: 0,
                        is_changed: false,
                    });
                    self.graph.nodes.len() - 1
                });
                let node = &mut self.graph.nodes[at];
                node.parents.extend(parent);
                if node.include(&piece, &mut self.walker, self.slack)
                    && !std::mem::replace(&mut node.is_changed, true)
                {
                    node.growths += 1;
                    self.graph.changed.push(at);
                }
                bytes += piece.bytes() as u64;
            });
        }
        self.walker.spend(bytes / 2)
    }

    /// Splits the boxes that lead to `hits`, and starts again. Returns whether that can make a difference.
    fn refine(&mut self, mut pending: Vec<usize>) -> bool {
        let Graph { nodes, rounds, .. } = std::mem::take(&mut self.graph);
        let mut on_the_way = vec![false; nodes.len()];
        while let Some(at) = pending.pop() {
            if !std::mem::replace(&mut on_the_way[at], true) {
                pending.extend(&nodes[at].parents);
            }
        }
        self.slack *= 0.6;
        let boxes = nodes.iter().zip(on_the_way).filter(|(_, on_the_way)| *on_the_way);
        rounds > 0 && self.partition.refine(boxes.map(|(node, _)| (&node.key, &node.hull.sides[..])))
    }

    /// An invariant that is complete serves every other goal that it stays clear of.
    fn share(&mut self, pursuits: &mut [Pursuit]) -> Result<(), Limit> {
        let system = self.walker.system;
        let mut cells = self.roots.clone();
        for node in &self.graph.nodes {
            cells.extend(node.hull.cell(system, self.graph.rounds, &node.key)?);
        }
        let own = settling_step(system, pursuits[self.pursuit].query);
        // The boxes tell no steps apart beyond the last that matters to this searcher's own query.
        let tells_enough =
            |query| own.is_none_or(|own| settling_step(system, query).is_some_and(|last| last <= own));
        for pursuit in pursuits {
            let mut is_clear =
                pursuit.is_open() && pursuit.query.last_goal.is_none() && tells_enough(pursuit.query);
            for cell in &cells {
                is_clear = is_clear && self.walker.split(cell, pursuit.goal_at(0))?.is_empty();
            }
            if is_clear {
                pursuit.clear(Some(self.invariant()));
            }
        }
        Ok(())
    }

    fn invariant(&self) -> Invariant {
        let system = self.walker.system;
        let shown = |slot: &usize| Some(*slot) != system.step_slot();
        let slots = || (0..system.carried.len()).filter(shown);
        let nodes = self.graph.nodes.iter().filter(|node| !node.hull.arrivals.is_empty());
        let boxes = nodes.map(|node| {
            (node.key.mode.clone(), Hyperbox(slots().map(|slot| node.hull.sides[slot]).collect()))
        });
        Invariant {
            reals: slots().map(|slot| system.carried[slot]).collect(),
            switches: system.switches.clone(),
            boxes: boxes.collect(),
        }
    }
}

impl Node {
    fn include(&mut self, piece: &Cell, walker: &mut Walker, slack: f64) -> bool {
        let before = (self.growths >= GROWTHS_WITHOUT_SLACK).then(|| self.hull.sides.clone());
        let changed = self.hull.include(piece, &mut walker.solver);
        let sides = self.hull.sides.iter_mut().zip(before.iter().flat_map(|sides| sides.iter()));
        // Slack on a value that is only held would be passed round the modes, and grow each time.
        let is_held =
            |slot: usize| piece.arrivals().iter().all(|region| region.updates[slot].copies.is_some());
        for (_, (side, before)) in sides.enumerate().filter(|(slot, _)| !is_held(*slot)) {
            let margin = slack * (side.width() + 1e-6 * side.magnitude());
            let (low, high) = (side.low - margin, side.high + margin);
            *side = Interval::new(
                if side.low < before.low { low } else { side.low },
                if side.high > before.high { high } else { side.high },
            );
        }
        changed
    }
}

impl Searcher for Fixpoint<'_> {
    fn advance(&mut self, pursuits: &mut [Pursuit]) -> Result<(), Limit> {
        let before = self.walker.work();
        if self.round(&mut pursuits[self.pursuit])? {
            self.share(pursuits)?;
        }
        self.walker.spend(1000)?;
        self.last_turn = self.walker.work() - before;
        Ok(())
    }

    fn work(&mut self) -> u64 {
        self.walker.work() + self.last_turn
    }

    fn is_of_use(&self, pursuits: &[Pursuit]) -> bool {
        pursuits[self.pursuit].is_open() && !pursuits[self.pursuit].has_witness() && !self.exhausted
    }

    fn handicap(&self, is_open_ended: bool) -> u64 {
        (if is_open_ended { 1 } else { 24 }) * if self.is_discouraged { 12 } else { 1 }
    }

    fn position(&self) -> Option<(usize, usize)> {
        Some((self.graph.rounds, self.graph.nodes.len()))
    }
}
