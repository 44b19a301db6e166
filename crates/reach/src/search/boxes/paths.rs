//! Testing the switching sequences by which the graph reaches the goal at one step.
//!
//! A pass backward through the graph shrinks each node to the box from which the goal may be reached in time.
//! Exact cells are then followed depth first through those boxes, so sequences share the tests of their prefixes.

use std::sync::Arc;

use guardline_sets::{Hyperbox, Interval};
use guardline_solve::rounding::error_bound;

use super::{Key, Layers};
use crate::cell::Cell;
use crate::linear::Linear;
use crate::search::Pursuit;
use crate::tree::{Region, Tree};
use crate::walker::Walker;
use crate::{Limit, Witness};

/// Each constraint is applied this often, since one may let another cut more.
const CONTRACTIONS: usize = 2;
const WORK_OF_CONSTRAINT: u64 = 60;

pub struct Paths {
    /// For each step and node, a box around its states from which the goal may be reached at the last step.
    useful: Vec<Vec<Option<Hyperbox>>>,
    pending: Vec<Cell>,
}

pub enum Outcome {
    Found(Witness),
    /// No run reaches the goal at this step.
    Exhausted,
    Unfinished,
}

impl Paths {
    /// `hits` are the nodes of the last layer that meet the goal, each with a region of it.
    pub fn new(
        walker: &mut Walker,
        layers: &Layers,
        roots: &[Cell],
        hits: &[(usize, Arc<Region>)],
    ) -> Result<Self, Limit> {
        let mut useful: Vec<Vec<Option<Hyperbox>>> =
            layers.nodes.iter().map(|layer| vec![None; layer.len()]).collect();
        let last = useful.len() - 1;
        let mut constraints = 0;
        let mut mark = |layer: &mut Vec<Option<Hyperbox>>,
                        step: usize,
                        (node, region): &(usize, Arc<Region>),
                        next: &[Interval]| {
            constraints += region.sides.len() + 2 * next.len();
            if let Some(sides) = before(&layers.nodes[step][*node].extent, region, next) {
                layer[*node].get_or_insert_with(|| sides.clone()).include(&sides);
            }
        };
        hits.iter().for_each(|hit| mark(&mut useful[last], last, hit, &[]));
        for step in (0..last).rev() {
            let (earlier, later) = useful.split_at_mut(step + 1);
            for (node, sides) in layers.nodes[step + 1].iter().zip(&later[0]) {
                if let Some(sides) = sides {
                    node.arcs.iter().for_each(|arc| mark(&mut earlier[step], step, arc, sides));
                }
            }
        }
        walker.spend(WORK_OF_CONSTRAINT * (CONTRACTIONS * constraints + last) as u64)?;
        Ok(Self { useful, pending: roots.to_vec() })
    }

    /// Follows one more cell.
    pub fn advance(
        &mut self,
        walker: &mut Walker,
        steps: &Tree,
        layers: &Layers,
        pursuit: &Pursuit,
    ) -> Result<Outcome, Limit> {
        let Some(cell) = self.pending.pop() else { return Ok(Outcome::Exhausted) };
        let Some(cell) = self.narrowed(walker, layers, &cell) else { return Ok(Outcome::Unfinished) };
        if cell.step + 1 < self.useful.len() {
            let mut successors: Vec<(f64, Cell)> = walker
                .successors(&cell, steps)?
                .filter_map(|next| Some((self.promise(layers, &next)?, next)))
                .collect();
            successors.sort_by(|a, b| a.0.total_cmp(&b.0));
            self.pending.extend(successors.into_iter().map(|(_, next)| next));
            return Ok(Outcome::Unfinished);
        }
        for part in walker.split(&cell, pursuit.goal_at(cell.step))? {
            if let Some(witness) = Witness::of_piece(walker, pursuit.query, &cell, &part)? {
                return Ok(Outcome::Found(witness));
            }
        }
        Ok(Outcome::Unfinished)
    }

    /// The boxes of the graph that lie on the way to the goal.
    pub fn boxes<'l>(
        &self,
        layers: &'l Layers,
        slots: usize,
    ) -> impl Iterator<Item = (&'l Key, &'l [Interval])> {
        let nodes = layers.nodes.iter().flatten().zip(self.useful.iter().flatten());
        nodes.filter_map(move |(node, useful)| {
            Some((useful.as_ref().and(node.key.as_ref())?, &node.extent[..slots]))
        })
    }

    /// The box around the useful states that `cell` may have.
    fn useful_part(&self, layers: &Layers, cell: &Cell) -> Option<Hyperbox> {
        let nodes = layers.nodes[cell.step].iter().zip(&self.useful[cell.step]);
        let mut boxes = nodes.filter_map(|(node, sides)| {
            sides.as_ref().filter(|sides| node.mode == cell.mode && sides.meets(&cell.extent))
        });
        let mut hull = boxes.next()?.clone();
        boxes.for_each(|sides| hull.include(sides));
        Some(hull)
    }

    /// The share of the useful box that the cell's extent covers, or `None` if they do not meet.
    fn promise(&self, layers: &Layers, cell: &Cell) -> Option<f64> {
        let useful = self.useful_part(layers, cell)?;
        let sides = useful.iter().zip(cell.extent.iter()).filter(|(useful, _)| useful.width() > 0.0);
        Some(sides.map(|(useful, extent)| useful.intersection(*extent).width() / useful.width()).product())
    }

    /// The part of `cell` in the useful box, or `None` if it is proved to have none.
    fn narrowed(&self, walker: &mut Walker, layers: &Layers, cell: &Cell) -> Option<Cell> {
        let useful = self.useful_part(layers, cell)?;
        let mut polytope = cell.polytope.clone();
        for (slot, side) in useful.iter().enumerate().take(walker.system.carried.len()) {
            for (level, above) in [(side.low, true), (side.high, false)] {
                if cell.needs_cut(&mut walker.solver, slot, level, above) {
                    polytope = Arc::new(cell.cut(&polytope, slot, level, above)?);
                }
            }
        }
        let polytope = walker.solver.inhabited(polytope)?;
        Some(cell.restricted(walker.system, polytope))
    }
}

/// A box around the points of `extent` that are in `region` and that its updates take into `next`.
fn before(extent: &Hyperbox, region: &Region, next: &[Interval]) -> Option<Hyperbox> {
    let mut sides = extent.clone();
    for _ in 0..CONTRACTIONS {
        let guards = region.sides.iter().map(|(guardline, side)| (&guardline.form, 0.0, !*side));
        let updates = region
            .updates
            .iter()
            .zip(next)
            .flat_map(|(form, side)| [(&**form, side.low, true), (&**form, side.high, false)]);
        if !guards.chain(updates).all(|(form, level, above)| contract(&mut sides, form, level, above)) {
            return None;
        }
    }
    Some(sides)
}

/// Shrinks `sides` around its points where `form` is at most `level`, or at least it where `above`.
fn contract(sides: &mut Hyperbox, form: &Linear, level: f64, above: bool) -> bool {
    let sign = if above { -1.0 } else { 1.0 };
    let bound = sign * (level - form.constant) + error_bound(level.abs() + form.constant.abs(), 2);
    sides.contract(form.terms.iter().map(|(slot, coefficient)| (*slot, sign * coefficient)), bound)
}
