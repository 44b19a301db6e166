//! Guardline crossing detection: splitting a cell among the regions of a tree.
//!
//! A side of a guardline is dropped only when it is proved empty: by interval bounds, by multipliers checked
//! with outward rounding, or in exact arithmetic. A doubtful side is kept, which only costs time.

use std::sync::Arc;

use guardline_sets::{Polytope, Solver};
use guardline_solve::Budget;
use guardline_solve::dense::dot;
use smallvec::SmallVec;

use crate::Limit;
use crate::arrival::Arrivals;
use crate::cell::{Cell, Lineage, Link, Offset, Piece, SHARP};
use crate::linear::Guardline;
use crate::system::System;
use crate::tree::{Fork, ForkKind, Node, Region, Tree};

/// A set that passes a guardline by less than this part of the guardline's range over the cube, beyond what
/// rounding explains, may only be touching it.
const TOUCH_TOLERANCE: f64 = 1e-11;
/// A search keeps a doubtful side where settling it would take more bits than this, over all rows. The
/// side is settled later only if it reaches a goal.
const MOST_BITS_IN_SEARCH: usize = 4000;
/// Up to this dimension the smallest box after a cut saves more linear programs than it takes.
const TIGHTENED_DIMENSION: usize = 4;
/// Work, in the simplex's units, of the things that the simplex does not count.
const WORK_OF_NODE: u64 = 40;
const WORK_OF_PIECE: u64 = 500;
/// The work between two looks at the budget.
const WORK_BETWEEN_CHECKS: u64 = 200_000;

/// The workspace of one thread.
pub struct Walker<'a> {
    pub system: &'a System<'a>,
    pub budget: &'a dyn Budget,
    pub solver: Solver,
    arrivals: &'a Arrivals,
    /// The coefficients of the guardline last composed.
    row: Vec<f64>,
    work: u64,
    next_check: u64,
    /// Whether the regions of arrival are asked about every side, and not only about a doubtful one.
    is_inductive: bool,
}

pub type Parts = SmallVec<[(Piece, Arc<Region>); 1]>;

impl<'a> Walker<'a> {
    pub fn new(system: &'a System<'a>, arrivals: &'a Arrivals, budget: &'a dyn Budget) -> Self {
        let (solver, row) = Default::default();
        Self { system, budget, solver, arrivals, row, work: 0, next_check: 0, is_inductive: false }
    }

    /// The parts of `cell` in the goal of `tree`.
    pub fn split(&mut self, cell: &Cell, tree: &Tree) -> Result<Parts, Limit> {
        self.solver.forget();
        self.descend(cell, tree, cell.whole())
    }

    /// Whether some state of a box may be the first of its run in the goal of `tree`. A box can overlap the
    /// goal widely though no step leads into it from outside, as where runs approach a limit for ever.
    pub fn may_enter(&mut self, cell: &Cell, tree: &Tree) -> Result<bool, Limit> {
        self.is_inductive = true;
        let parts = self.split(cell, tree);
        self.is_inductive = false;
        Ok(!parts?.is_empty())
    }

    /// The parts of `cell` that take a step of `tree`: those inside the declared bounds.
    pub fn steps(&mut self, cell: &Cell, tree: &Tree) -> Result<Parts, Limit> {
        self.solver.forget();
        let mut piece = cell.whole();
        for bound in &self.system.bounds {
            let inside = match self.value(cell, &piece, bound)? {
                Some(inside) => inside.then_some(piece),
                None => self.side(cell, &piece, bound, true),
            };
            let Some(inside) = inside else { return Ok(Parts::new()) };
            piece = inside;
        }
        self.descend(cell, tree, piece)
    }

    pub fn successors<'c>(
        &mut self,
        cell: &'c Cell,
        tree: &Tree,
    ) -> Result<impl Iterator<Item = Cell> + use<'a, 'c>, Limit> {
        let system = self.system;
        Ok(self
            .steps(cell, tree)?
            .into_iter()
            .map(move |(piece, region)| cell.successor(system, piece, &region)))
    }

    /// The work done so far, in units that do not depend on the machine: about a nanosecond each.
    pub fn work(&mut self) -> u64 {
        self.work += self.solver.take_work();
        self.work
    }

    /// Counts work done elsewhere, and now and then asks the budget whether to go on.
    pub fn spend(&mut self, work: u64) -> Result<(), Limit> {
        self.work += work;
        if self.work() >= self.next_check {
            self.next_check = self.work + WORK_BETWEEN_CHECKS;
            self.budget.check()?;
        }
        Ok(())
    }

    fn descend(&mut self, cell: &Cell, tree: &Tree, piece: Piece) -> Result<Parts, Limit> {
        let (mut parts, mut pending) = (Parts::new(), Vec::new());
        let mut current = Some((tree.root(self.system), piece));
        while let Some((node, piece)) = current.take().or_else(|| pending.pop()) {
            self.work += WORK_OF_NODE;
            match node {
                Node::Outside => {}
                Node::Failed(limit) => return Err(*limit),
                Node::Region(region) => {
                    self.spend(WORK_OF_PIECE + piece.polytope.bytes() as u64 / 4)?;
                    parts.push((piece, region.clone()));
                }
                Node::Open { decisions, forks } => {
                    let (fork, value) = self.choose(cell, &piece, forks)?;
                    if !fork.has_child(value.unwrap_or(true)) {
                        self.budget.check()?;
                    }
                    let system = self.system;
                    let child = |side| tree.child(system, decisions, fork, side);
                    if let Some(side) = value {
                        current = Some((child(side), piece));
                        continue;
                    }
                    self.spend(WORK_OF_PIECE)?;
                    for side in
                        [true, false].into_iter().filter(|side| !matches!(child(*side), Node::Outside))
                    {
                        let part = match &fork.kind {
                            ForkKind::Guardline(guardline) => self.side(cell, &piece, guardline, side),
                            _ => Some(piece.clone()),
                        };
                        pending.extend(part.map(|part| (child(side), part)));
                    }
                }
            }
        }
        Ok(parts)
    }

    /// A fork with one value all over the piece, by the cheapest test that finds one, since its answer may
    /// make the others irrelevant. Failing that, a fork to branch on.
    fn choose<'t>(
        &mut self,
        cell: &Cell,
        piece: &Piece,
        forks: &'t [Fork],
    ) -> Result<(&'t Fork, Option<bool>), Limit> {
        for fork in forks {
            let value = match &fork.kind {
                ForkKind::Switch(at) => Some(cell.mode.values()[*at]),
                ForkKind::Guardline(guardline) => value_from_extent(cell, guardline),
                ForkKind::Choice => None,
            };
            if value.is_some() {
                return Ok((fork, value));
            }
        }
        if let Some(choice) = forks.iter().find(|fork| matches!(fork.kind, ForkKind::Choice)) {
            return Ok((choice, None));
        }
        for fork in forks {
            if let ForkKind::Guardline(guardline) = &fork.kind
                && let Some(value) = self.value_from_polytope(cell, piece, guardline)?
            {
                return Ok((fork, Some(value)));
            }
        }
        Ok((&forks[0], None))
    }

    /// The value of `guardline` all over the piece, unless both sides may have points.
    fn value(
        &mut self,
        cell: &Cell,
        piece: &Piece,
        guardline: &Arc<Guardline>,
    ) -> Result<Option<bool>, Limit> {
        match value_from_extent(cell, guardline) {
            None => self.value_from_polytope(cell, piece, guardline),
            known => Ok(known),
        }
    }

    fn value_from_polytope(
        &mut self,
        cell: &Cell,
        piece: &Piece,
        guardline: &Arc<Guardline>,
    ) -> Result<Option<bool>, Limit> {
        let mut offset = self.compose(cell, guardline);
        let range = piece.polytope.range(&self.row, offset.constant).widened(offset.error);
        if let Some(value) = Guardline::value_over(range) {
            return Ok(Some(value));
        }
        let mut doubtful = Vec::new();
        for side in [false, true] {
            match self.passes_zero(&piece.polytope, offset) {
                Some(false) => return Ok(Some(!side)),
                Some(true) if !self.is_inductive => {}
                _ => doubtful.push(side),
            }
            offset = offset.negate(&mut self.row);
        }
        for side in doubtful {
            if self.is_empty_exactly(cell, piece, guardline, side)? {
                return Ok(Some(!side));
            }
        }
        Ok(None)
    }

    /// Whether the function in `row` is clearly positive somewhere, or is proved negative everywhere.
    fn passes_zero(&mut self, polytope: &Arc<Polytope>, offset: Offset) -> Option<bool> {
        let range: f64 = self.row.iter().map(|a| a.abs()).sum();
        let clear = 8.0 * offset.error + TOUCH_TOLERANCE * range - offset.constant;
        if polytope.known_points().any(|point| dot(&self.row, point) > clear) {
            return Some(true);
        }
        let cutoff = (-offset.constant - offset.error).next_down();
        let support = self.solver.support(polytope, &self.row, cutoff);
        if support.bound < cutoff {
            return Some(false);
        }
        support.value.is_some_and(|value| value > clear).then_some(true)
    }

    fn is_empty_exactly(
        &mut self,
        cell: &Cell,
        piece: &Piece,
        guardline: &Arc<Guardline>,
        side: bool,
    ) -> Result<bool, Limit> {
        let mut ruled_out = !cell.arrivals().is_empty();
        for region in cell.arrivals() {
            ruled_out =
                ruled_out && self.arrivals.rule_out(self.system, region, guardline, side, self.budget)?;
        }
        let entries = (1 + piece.polytope.rows().count()) * piece.polytope.dimension();
        let is_worth_it = |link: &&Arc<Link>| {
            let is_one_run = link.root.coordinates.is_empty() && self.system.inputs.is_empty();
            self.system.settles_all_doubts || is_one_run || link.bits * entries <= MOST_BITS_IN_SEARCH
        };
        let Some(link) = cell.link().filter(|link| !ruled_out && is_worth_it(link)) else {
            return Ok(ruled_out);
        };
        let cuts = [&piece.cuts[..], &[(guardline.clone(), side)]].concat();
        let exact = link.exact(self.budget)?.cut(&cuts, cell.first_input(self.system));
        self.spend(exact.work())?;
        Ok(exact.point(piece.polytope.dimension(), self.budget)?.is_none())
    }

    /// The part of the piece where `guardline` may have the value `side`.
    fn side(&mut self, cell: &Cell, piece: &Piece, guardline: &Arc<Guardline>, side: bool) -> Option<Piece> {
        let offset = self.compose(cell, guardline);
        let offset = if side { offset } else { offset.negate(&mut self.row) };
        let mut polytope = offset.cut(&piece.polytope, &self.row)?;
        if polytope.dimension() <= TIGHTENED_DIMENSION {
            polytope = self.solver.tightened(polytope)?;
        }
        let cuts = match cell.lineage {
            Lineage::Exact(_) => [&piece.cuts[..], &[(guardline.clone(), side)]].concat(),
            Lineage::Boxed(_) => Vec::new(),
        };
        let is_sharp = offset.error < SHARP * self.row.iter().map(|a| a.abs()).sum::<f64>();
        Some(Piece { polytope: Arc::new(polytope), cuts, is_blurred: piece.is_blurred || !is_sharp })
    }

    fn compose(&mut self, cell: &Cell, guardline: &Guardline) -> Offset {
        self.row.resize(cell.polytope.dimension(), 0.0);
        self.work += (self.row.len() * (guardline.form.terms.len() + 2)) as u64;
        cell.compose(&guardline.form, &mut self.row)
    }
}

fn value_from_extent(cell: &Cell, guardline: &Guardline) -> Option<bool> {
    Guardline::value_over(guardline.form.range(&cell.extent))
        .or_else(|| Some(guardline.threshold.comparison.accepts(&guardline.form.pinned_value(&cell.pinned)?)))
}
