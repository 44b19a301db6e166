//! Cells: the pieces that reach sets are made of.

mod lineage;
mod root;

use std::sync::Arc;

use guardline_model::Rational;
use guardline_model::number::size_in_bits;
use guardline_sets::{Interval, Polytope, Solver};
use guardline_solve::dense::{add_scaled, dot};
use guardline_solve::rounding::error_bound;
use smallvec::{SmallVec, smallvec};

pub use lineage::{Edge, ExactCell, Link};
pub use root::{Root, roots, rounded_polytope};

use crate::Mode;
use crate::linear::{Cut, Linear, nearest};
use crate::system::System;
use crate::tree::Region;

/// Errors carried as intervals wrap, and under a rotation they grow exponentially. So this often, if one has
/// grown past [`LARGE_ERROR`] of the terms of its value, each becomes a coordinate of its own, which moves exactly.
const ERROR_CHECK_STEPS: usize = 8;
const LARGE_ERROR: f64 = 1e-11;
/// A run that has no choices is followed exactly until its numbers are this long, since it may be chaotic.
const MOST_BITS_OF_RUN: usize = 4096;
/// A polytope whose rows are each at most the first out of place, and that holds a cube of the second half-width,
/// has a point of the true set.
pub const SHARP: f64 = 1e-9;
const ROOM: f64 = 1e-7;

/// A mode, and the image of a polytope under an affine map to the carried reals.
///
/// The polytope lies in the cube from -1 to 1. Its coordinates stand for the start and for the inputs so
/// far, this step's last. It encloses the true polytope, and the map is right to within its stated errors.
/// Cells come by the million, so a small one keeps its parts inline.
#[derive(Clone, Debug)]
pub struct Cell {
    pub step: usize,
    pub mode: Mode,
    pub polytope: Arc<Polytope>,
    /// Encloses every slot.
    pub extent: SmallVec<[Interval; 4]>,
    /// The slots whose one value is known exactly, such as timers.
    pub pinned: Pins,
    pub lineage: Lineage,
    offsets: SmallVec<[Offset; 4]>,
    /// The linear part of the map, a row for each carried real.
    coefficients: SmallVec<[f64; 12]>,
}

/// Slots with their exact values.
pub type Pins = SmallVec<[(usize, Rational); 1]>;

#[derive(Clone, Debug)]
pub enum Lineage {
    /// The cell is exactly what one switching sequence reaches.
    Exact(Arc<Link>),
    /// The cell comes from a box. Its true states arrived through one of these regions.
    Boxed(Arc<[Arc<Region>]>),
}

/// What an affine function of a cell's coordinates has besides its coefficients.
#[derive(Clone, Copy, Debug, Default)]
pub struct Offset {
    pub constant: f64,
    /// The true function differs by at most this, anywhere in the cube.
    pub error: f64,
    /// The sum of the sizes of the terms.
    pub magnitude: f64,
}

/// The part of a cell that is in one region.
#[derive(Clone, Debug)]
pub struct Piece {
    pub polytope: Arc<Polytope>,
    /// The guardlines that cross the cell, and the side taken. The region's other thresholds hold all over it.
    pub cuts: Vec<Cut>,
    /// Whether rounding may have moved one of those cuts by more than [`SHARP`] of the cube.
    pub is_blurred: bool,
}

impl Cell {
    /// The cell of all states in a finite box, but for those that are pinned.
    pub fn from_box(
        system: &System,
        step: usize,
        mode: Mode,
        sides: &[Interval],
        pinned: Pins,
        arrivals: Arc<[Arc<Region>]>,
    ) -> Self {
        let free: Vec<usize> =
            (0..system.carried.len()).filter(|slot| pinned.iter().all(|(at, _)| at != slot)).collect();
        let polytope = Polytope::cube(free.len() + system.inputs.len());
        let mut cell = Self::blank(system, step, mode, Arc::new(polytope), pinned, Lineage::Boxed(arrivals));
        for (coordinate, &slot) in free.iter().enumerate() {
            let (side, constant) = (sides[slot], sides[slot].middle());
            let radius = (side.high - constant).max(constant - side.low).next_up();
            cell.row_mut(slot)[coordinate] = radius;
            cell.offsets[slot] = Offset { constant, error: 0.0, magnitude: constant.abs() + radius };
        }
        cell.finished(system).within(sides.iter().copied().enumerate())
    }

    /// Where `piece` of this cell goes in one step through `region`.
    pub fn successor(&self, system: &System, piece: Piece, region: &Arc<Region>) -> Cell {
        let is_short_run = self.pinned.len() == system.carried.len()
            && self.pinned.iter().all(|(_, value)| size_in_bits(value) <= MOST_BITS_OF_RUN)
            && !system.has_choices();
        let kept = region.updates.iter().enumerate().filter(|(_, update)| update.is_sum || is_short_run);
        let pinned =
            kept.filter_map(|(slot, update)| Some((slot, update.pinned_value(&self.pinned)?))).collect();
        let (old, step) = (self.polytope.dimension(), self.step + 1);
        let absorbs = step % ERROR_CHECK_STEPS == 0 && region.updates.iter().any(|form| self.blurs(form));
        let lineage = match &self.lineage {
            Lineage::Exact(link) => {
                let edge =
                    Edge { region: region.clone(), cuts: piece.cuts, first_input: self.first_input(system) };
                Lineage::Exact(Link::after(link, edge, piece.is_blurred || absorbs))
            }
            Lineage::Boxed(_) => Lineage::Boxed(Arc::new([region.clone()])),
        };
        let extra = system.inputs.len() + if absorbs { system.carried.len() } else { 0 };
        let polytope = if extra == 0 { piece.polytope } else { Arc::new(piece.polytope.extended(extra)) };
        let mut next = Self::blank(system, step, region.mode.clone(), polytope, pinned, lineage);
        for (slot, update) in region.updates.iter().enumerate() {
            let row = next.row_mut(slot);
            let mut offset = self.compose(update, &mut row[..old]);
            if absorbs {
                row[old + slot] = std::mem::take(&mut offset.error);
            }
            offset.magnitude = offset.constant.abs() + row.iter().map(|a| a.abs()).sum::<f64>();
            next.offsets[slot] = offset;
        }
        let updates = region.updates.iter().enumerate();
        next.finished(system)
            .within(updates.filter_map(|(slot, update)| Some((slot, self.extent[update.copies?]))))
    }

    /// Writes `form` in terms of the cell's coordinates into `row`.
    pub fn compose(&self, form: &Linear, row: &mut [f64]) -> Offset {
        let slots = self.extent.len();
        let mut sum = Offset { constant: form.constant, error: 0.0, magnitude: form.constant.abs() };
        row.fill(0.0);
        for &(slot, weight) in &form.terms {
            if let Some(offset) = self.offsets.get(slot) {
                add_scaled(row, weight, self.row(slot));
                sum.constant += weight * offset.constant;
                sum.error += weight.abs() * offset.error;
                sum.magnitude += weight.abs() * offset.magnitude;
            } else {
                row[row.len() + slot - slots] += weight;
                sum.magnitude += weight.abs();
            }
        }
        sum.error += error_bound(sum.magnitude + sum.error, form.terms.len() + 2);
        sum
    }

    /// The coefficients and the offset of one carried real.
    pub fn map(&self, slot: usize) -> (&[f64], Offset) {
        (self.row(slot), self.offsets[slot])
    }

    /// Encloses one carried real tightly. It is empty only if the cell is.
    pub fn range(&self, solver: &mut Solver, slot: usize) -> Interval {
        if self.polytope.is_box() {
            return self.extent[slot];
        }
        let (row, offset) = self.map(slot);
        let range = solver.range(&self.polytope, row);
        if range.is_empty() {
            return Interval::EMPTY;
        }
        Interval::of_sum(offset.constant, [(1.0, range)].into_iter())
            .widened(offset.error)
            .intersection(self.extent[slot])
    }

    /// The same map over a smaller polytope.
    pub fn restricted(&self, system: &System, polytope: Arc<Polytope>) -> Cell {
        Cell { polytope, ..self.clone() }.finished(system).within(self.extent.iter().copied().enumerate())
    }

    /// The coordinate of this step's first input.
    pub fn first_input(&self, system: &System) -> usize {
        self.polytope.dimension() - system.inputs.len()
    }

    /// The switching sequence behind the cell, unless it comes from a box.
    pub fn link(&self) -> Option<&Arc<Link>> {
        match &self.lineage {
            Lineage::Exact(link) => Some(link),
            Lineage::Boxed(_) => None,
        }
    }

    /// The regions that the cell's states arrived through: none at step 0.
    pub fn arrivals(&self) -> &[Arc<Region>] {
        match &self.lineage {
            Lineage::Exact(link) => link.last_edge().map_or(&[], |edge| std::slice::from_ref(&edge.region)),
            Lineage::Boxed(regions) => regions,
        }
    }

    /// The part where a carried real may be at most `level`, or at least it where `above`.
    pub fn cut(&self, polytope: &Polytope, slot: usize, level: f64, above: bool) -> Option<Polytope> {
        let (row, offset) = self.map(slot);
        let error = offset.error + error_bound(offset.constant.abs() + level.abs(), 1);
        let (offset, mut row) = (Offset { constant: offset.constant - level, error, ..offset }, row.to_vec());
        (if above { offset.negate(&mut row) } else { offset }).cut(polytope, &row)
    }

    /// Whether [`Cell::cut`] with the same arguments may take anything off the cell.
    pub fn needs_cut(&self, solver: &mut Solver, slot: usize, level: f64, above: bool) -> bool {
        let ((row, offset), sign) = (self.map(slot), if above { -1.0 } else { 1.0 });
        let furthest = if above { self.extent[slot].low } else { self.extent[slot].high };
        if sign * furthest <= sign * level {
            return false;
        }
        let (outward, cutoff): (Vec<f64>, _) =
            (row.iter().map(|a| sign * a).collect(), sign * (level - offset.constant));
        self.polytope.known_points().any(|point| dot(&outward, point) > cutoff)
            || solver.support(&self.polytope, &outward, cutoff).bound > cutoff
    }

    pub fn whole(&self) -> Piece {
        Piece { polytope: self.polytope.clone(), cuts: Vec::new(), is_blurred: false }
    }

    /// Whether it is plain that `piece` has a true state. A polytope only encloses those, and may be all that is
    /// left of the far side of a guardline that they touch.
    pub fn is_clearly_inhabited(&self, piece: &Piece, solver: &mut Solver) -> bool {
        self.link().is_some_and(|link| !link.is_blurred)
            && !piece.is_blurred
            && solver.has_room(&piece.polytope, ROOM)
    }

    /// Roughly the memory that it holds, its last link included.
    pub fn bytes(&self) -> usize {
        500 + self.polytope.bytes()
            + 8 * self.coefficients.len()
            + 40 * self.extent.len()
            + 64 * self.pinned.len()
    }

    fn blurs(&self, form: &Linear) -> bool {
        let sum = self.compose(form, &mut vec![0.0; self.polytope.dimension()]);
        sum.error > LARGE_ERROR * sum.magnitude + 1e-200
    }

    fn blank(
        system: &System,
        step: usize,
        mode: Mode,
        polytope: Arc<Polytope>,
        pinned: Pins,
        lineage: Lineage,
    ) -> Self {
        let slots = system.carried.len();
        let (offsets, coefficients) =
            (smallvec![Offset::default(); slots], smallvec![0.0; slots * polytope.dimension()]);
        Self { step, mode, polytope, extent: SmallVec::new(), pinned, lineage, offsets, coefficients }
    }

    /// Sets the map of each pinned slot from its exact value, and works out the extent.
    fn finished(mut self, system: &System) -> Self {
        for at in 0..self.pinned.len() {
            let (slot, constant) = (self.pinned[at].0, nearest(&self.pinned[at].1));
            self.row_mut(slot).fill(0.0);
            self.offsets[slot] =
                Offset { constant, error: error_bound(constant.abs(), 0), magnitude: constant.abs() };
        }
        let carried = self.offsets.iter().enumerate();
        let carried = carried
            .map(|(slot, offset)| self.polytope.range(self.row(slot), offset.constant).widened(offset.error));
        self.extent = carried.chain(system.inputs.iter().map(|_| Interval::UNIT)).collect();
        self
    }

    /// Narrows the extent to ranges that the true states are known to be in. Without this, rounding would widen
    /// a value that is only held from step to step, and boxes around it would never stop growing.
    fn within(mut self, known: impl Iterator<Item = (usize, Interval)>) -> Self {
        for (slot, range) in known {
            let both = self.extent[slot].intersection(range);
            self.extent[slot] = if both.is_empty() { self.extent[slot] } else { both };
        }
        self
    }

    fn row(&self, slot: usize) -> &[f64] {
        let dimension = self.polytope.dimension();
        &self.coefficients[slot * dimension..][..dimension]
    }

    fn row_mut(&mut self, slot: usize) -> &mut [f64] {
        let dimension = self.polytope.dimension();
        &mut self.coefficients[slot * dimension..][..dimension]
    }
}

impl Offset {
    /// The part of `polytope` where the function with these coefficients may be at most zero.
    pub fn cut(&self, polytope: &Polytope, coefficients: &[f64]) -> Option<Polytope> {
        polytope.cut(coefficients, (self.error - self.constant).next_up())
    }

    /// The offset of the negated function, whose coefficients are negated in place.
    pub fn negate(self, coefficients: &mut [f64]) -> Self {
        coefficients.iter_mut().for_each(|a| *a = -*a);
        Self { constant: -self.constant, ..self }
    }
}
