//! Boxes step by step. Each step at which they reach the goal is settled by testing the paths there.

use super::paths::{Outcome, Paths};
use super::{Enclosure, Layers, Partition};
use crate::cell::{Cell, roots};
use crate::search::{Pursuit, Searcher};
use crate::tree::Tree;
use crate::walker::Walker;
use crate::{Limit, Options};

/// Testing paths may take this much work, and this many times that of the graph, before the boxes are refined.
const LEAST_PATIENCE: u64 = 4_000_000;
const PATIENCE: u64 = 2;

pub struct Stepwise<'a> {
    walker: Walker<'a>,
    steps: &'a Tree,
    pursuit: usize,
    memory: usize,
    roots: Vec<Cell>,
    partition: Partition,
    layers: Layers,
    /// The paths into the last layer, while they are being tested.
    paths: Option<Paths>,
    /// The work left for testing paths with this partition.
    patience: u64,
    rounds: u32,
    last_turn: u64,
}

impl<'a> Stepwise<'a> {
    pub fn new(
        walker: Walker<'a>,
        steps: &'a Tree,
        pursuit: usize,
        options: &Options,
    ) -> Result<Self, Limit> {
        let roots = roots(walker.system)?;
        let (layers, partition, memory) =
            (Layers::new(roots.clone()), Partition::default(), options.memory / 4);
        Ok(Self {
            walker,
            steps,
            pursuit,
            memory,
            roots,
            partition,
            layers,
            paths: None,
            patience: LEAST_PATIENCE,
            rounds: 0,
            last_turn: 0,
        })
    }

    /// Goes on alone until every step is cleared, and gives the boxes of all steps in order.
    pub fn enclosures(mut self, mut pursuit: Pursuit, effort: u64) -> Result<Option<Vec<Enclosure>>, Limit> {
        while pursuit.is_open() && !pursuit.has_witness() {
            self.advance(std::slice::from_mut(&mut pursuit))?;
            if self.walker.work() > effort {
                return Err(Limit::Effort);
            }
        }
        let boxes = self.layers.nodes.iter().enumerate().flat_map(|(step, nodes)| {
            nodes
                .iter()
                .filter_map(move |node| Some(node.key.as_ref()?.enclosure([Some(step); 2], &node.extent)))
        });
        Ok((!pursuit.has_witness()).then(|| boxes.collect()))
    }

    fn step(&self) -> usize {
        self.layers.nodes.len() - 1
    }

    fn extend(&mut self, pursuit: &mut Pursuit) -> Result<(), Limit> {
        self.paths = None;
        let before = self.walker.work();
        match self.layers.advance(&mut self.walker, self.steps, &self.partition, self.memory) {
            Err(Limit::Sets) if self.partition.coarsen() => self.restart(),
            outcome => outcome?,
        }
        self.patience += PATIENCE * (self.walker.work() - before);
        if self.layers.cells.is_empty() {
            pursuit.clear(None);
        }
        Ok(())
    }

    fn judge(&mut self, pursuit: &mut Pursuit) -> Result<(), Limit> {
        let mut hits = Vec::new();
        for (node, cell) in self.layers.cells.iter().enumerate() {
            let parts = self.walker.split(cell, pursuit.goal_at(cell.step))?;
            hits.extend(parts.into_iter().map(|(_, region)| (node, region)));
        }
        if hits.is_empty() {
            pursuit.clear_through(self.step());
        } else {
            self.paths = Some(Paths::new(&mut self.walker, &self.layers, &self.roots, &hits)?);
        }
        Ok(())
    }

    fn test(&mut self, mut paths: Paths, pursuit: &mut Pursuit) -> Result<(), Limit> {
        let before = self.walker.work();
        let outcome = paths.advance(&mut self.walker, self.steps, &self.layers, pursuit)?;
        self.walker.spend(100)?;
        self.patience = self.patience.saturating_sub(self.walker.work() - before);
        match outcome {
            Outcome::Found(witness) => pursuit.offer(witness),
            Outcome::Exhausted => pursuit.clear_through(self.step()),
            Outcome::Unfinished if self.patience > 0 => self.paths = Some(paths),
            Outcome::Unfinished => {
                self.partition.refine(paths.boxes(&self.layers, self.walker.system.carried.len()));
                self.restart();
            }
        }
        Ok(())
    }

    /// Patience grows from round to round, so that a long path is tested to its end sooner or later.
    fn restart(&mut self) {
        self.rounds += 1;
        self.patience = LEAST_PATIENCE << (self.rounds / 2).min(30);
        self.layers = Layers::new(self.roots.clone());
    }
}

impl Searcher for Stepwise<'_> {
    fn advance(&mut self, pursuits: &mut [Pursuit]) -> Result<(), Limit> {
        let (pursuit, before) = (&mut pursuits[self.pursuit], self.walker.work());
        match self.paths.take() {
            _ if self.step() < pursuit.cleared() => self.extend(pursuit)?,
            None => self.judge(pursuit)?,
            Some(paths) => self.test(paths, pursuit)?,
        }
        self.last_turn = self.walker.work() - before;
        Ok(())
    }

    fn work(&mut self) -> u64 {
        self.walker.work() + self.last_turn
    }

    fn is_of_use(&self, pursuits: &[Pursuit]) -> bool {
        pursuits[self.pursuit].is_open()
    }

    fn handicap(&self, is_open_ended: bool) -> u64 {
        // The first paths to reach the goal are the likeliest to be runs.
        let is_close = self.paths.is_some() && self.rounds == 0;
        (if is_open_ended { 1 } else { 16 }) * if is_close { 1 } else { 3 }
    }

    fn position(&self) -> Option<(usize, usize)> {
        Some((self.step(), self.layers.cells.len()))
    }
}
