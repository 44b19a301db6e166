//! The starts of a path with inputs, found by going back along it and eliminating one step's inputs at a time.

use std::sync::Arc;

use guardline_model::symbolic::halfspaces;
use guardline_model::{Affine, Bounds, Comparison, Logic, RealId};
use guardline_sets::{Hyperbox, Polytope, Solver, eliminate};

use crate::Limit;
use crate::cell::{ExactCell, Root, rounded_polytope};
use crate::linear::Cut;
use crate::problem::{comparisons, inside_cube, unit};
use crate::system::System;
use crate::tree::Region;
use crate::walker::Walker;

/// The most convex parts that the uncovered starts may fall into, and the most paths in a row that may cover
/// none of them.
const MOST_PARTS: usize = 300;
const MOST_IDLE_PATHS: usize = 50;
/// Each input that is eliminated multiplies the rows, and past this one step back takes many seconds.
const MOST_ROWS_BY_INPUTS_SQUARED: usize = 400;

/// For each root met so far, the starts that no origin has yet.
#[derive(Default)]
pub struct Uncovered {
    roots: Vec<(Arc<Root>, Vec<Part>)>,
    idle_paths: usize,
}

/// A convex set of a root's coordinates, and a box around it.
#[derive(Clone)]
struct Part {
    rows: Vec<Arc<Comparison>>,
    bounds: Hyperbox,
}

impl Uncovered {
    pub fn may_meet(&self, root: &Arc<Root>, polytope: &Polytope) -> bool {
        let known = self.roots.iter().find(|(known, _)| Arc::ptr_eq(known, root));
        known.is_none_or(|(_, parts)| parts.iter().any(|part| part.bounds.meets(polytope.bounds())))
    }

    pub fn add_root(&mut self, walker: &Walker, root: &Arc<Root>) -> Result<(), Limit> {
        let whole = Part::new(walker, root.exact.rows.clone(), root.coordinates.len())?;
        self.roots.push((root.clone(), Vec::from_iter(whole)));
        Ok(())
    }

    /// One convex part, as a condition on the states and the varied parameters.
    pub fn next(&self, system: &System) -> Option<(Arc<Root>, Logic)> {
        let (root, part) = self.roots.iter().find_map(|(root, parts)| Some((root, parts.last()?)))?;
        let coordinate = |(id, bounds): &(RealId, Bounds)| unit(bounds, Affine::variable(*id));
        let coordinates: Vec<Affine> = root.coordinates.iter().map(coordinate).collect();
        let rows = part.rows.iter().map(|row| Comparison {
            expression: row.expression.substitute(|at| coordinates.get(at.0)),
            strict: row.strict,
        });
        let mode = system.switches.iter().zip(root.mode.values());
        let mode = mode.map(|(id, on)| if *on { Logic::Variable(*id) } else { !Logic::Variable(*id) });
        let rows = rows.chain(root.start.region.rows.iter().cloned()).map(Logic::Compare);
        Some((root.clone(), Logic::And(mode.chain(rows).collect())))
    }

    pub fn drop_next(&mut self) {
        self.roots.iter_mut().find_map(|(_, parts)| parts.pop());
    }

    /// The starts from which a run can go through `regions`, unless earlier paths have covered them all.
    pub fn take(
        &mut self,
        walker: &mut Walker,
        root: &Arc<Root>,
        regions: &[&Region],
    ) -> Result<Option<Polytope>, Limit> {
        let Some((_, parts)) = self.roots.iter_mut().find(|(known, _)| Arc::ptr_eq(known, root)) else {
            return Ok(None);
        };
        if parts.len() > MOST_PARTS || self.idle_paths > MOST_IDLE_PATHS {
            self.idle_paths = 0;
            return Err(Limit::Sets);
        }
        let (starts, dimension) = (starts(walker, root, regions)?, root.coordinates.len());
        let (mut is_news, mut left) = (false, Vec::new());
        for part in parts.iter() {
            if Part::new(walker, [&part.rows[..], &starts].concat(), dimension)?.is_none() {
                left.push(part.clone());
                continue;
            }
            is_news = true;
            for (at, row) in starts.iter().enumerate() {
                let outside = [&part.rows[..], &starts[..at], &[Arc::new(!(**row).clone())]].concat();
                left.extend(Part::new(walker, outside, dimension)?);
            }
        }
        *parts = left;
        self.idle_paths = if is_news { 0 } else { self.idle_paths + 1 };
        Ok(rounded_polytope(&[&root.exact.rows[..], &starts].concat(), dimension).filter(|_| is_news))
    }
}

impl Part {
    fn new(walker: &Walker, rows: Vec<Arc<Comparison>>, dimension: usize) -> Result<Option<Self>, Limit> {
        let Some(tight) = rounded_polytope(&rows, dimension).and_then(|set| Solver::default().tightened(set))
        else {
            return Ok(None);
        };
        let exact = ExactCell { values: Vec::new(), rows };
        Ok(exact
            .point(dimension, walker.budget)?
            .map(|_| Self { rows: exact.rows, bounds: tight.bounds().clone() }))
    }
}

/// The conditions on the root's coordinates for some inputs to follow the path. Its last region is of the goal.
fn starts(walker: &Walker, root: &Root, regions: &[&Region]) -> Result<Vec<Arc<Comparison>>, Limit> {
    let system = walker.system;
    let slots: Vec<RealId> = (0..system.carried.len() + system.inputs.len()).map(RealId).collect();
    let inside: Vec<Cut> = system.bounds.iter().map(|bound| (bound.clone(), true)).collect();
    let before = |mut rows: Vec<Comparison>, sides: &[Cut]| -> Result<Vec<Comparison>, Limit> {
        rows.extend(sides.iter().map(|(guardline, side)| guardline.side(*side)));
        rows.extend(inside_cube(slots[system.carried.len()..].iter().copied()));
        Ok(comparisons(eliminate(halfspaces(&rows, &slots), system.carried.len(), walker.budget)?, &slots))
    };
    let substituted = |rows: Vec<Comparison>, values: Vec<&Affine>| -> Vec<Comparison> {
        let row = |row: Comparison| Comparison {
            expression: row.expression.substitute(|slot| Some(values[slot.0])),
            ..row
        };
        rows.into_iter().map(row).collect()
    };
    let Some((hit, steps)) = regions.split_last() else { return Err(Limit::Unconfirmed) };
    let mut rows = before(Vec::new(), &hit.sides)?;
    for region in steps.iter().rev() {
        if rows.len() * system.inputs.len().pow(2) > MOST_ROWS_BY_INPUTS_SQUARED {
            return Err(Limit::Sets);
        }
        let updates = region.updates.iter().map(|update| &update.exact).collect();
        rows = before(substituted(rows, updates), &[&region.sides[..], &inside].concat())?;
    }
    Ok(substituted(rows, root.exact.values.iter().collect()).into_iter().map(Arc::new).collect())
}
