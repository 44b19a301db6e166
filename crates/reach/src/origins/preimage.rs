//! The starts of a path with inputs, found by going back along it and eliminating one step's inputs at a time.

use std::sync::Arc;

use guardline_model::symbolic::halfspaces;
use guardline_model::{Affine, Comparison, Rational, RealId};
use guardline_sets::{Hyperbox, Polytope, Solver, eliminate};

use crate::Limit;
use crate::cell::{ExactCell, Link, Root, rounded_polytope};
use crate::linear::Cut;
use crate::problem::comparisons;
use crate::tree::Region;
use crate::walker::Walker;

/// The most convex parts that the uncovered starts may fall into, and the most paths gone back along.
const MOST_PARTS: usize = 300;
const MOST_PATHS: usize = 1500;

/// For each root met so far, the starts that no origin has yet.
#[derive(Default)]
pub struct Uncovered {
    roots: Vec<(Arc<Root>, Vec<Part>)>,
    paths: usize,
}

/// A convex set of a root's coordinates, and a box around it.
struct Part {
    rows: Vec<Arc<Comparison>>,
    bounds: Hyperbox,
}

impl Uncovered {
    pub fn may_meet(&self, root: &Arc<Root>, polytope: &Polytope) -> bool {
        let known = self.roots.iter().find(|(known, _)| Arc::ptr_eq(known, root));
        known.is_none_or(|(_, parts)| parts.iter().any(|part| part.bounds.meets(polytope.bounds())))
    }

    /// The starts from which the path of `link` ends in `hit`, unless earlier paths have covered them all.
    pub fn take(
        &mut self,
        walker: &mut Walker,
        link: &Link,
        hit: &Region,
    ) -> Result<Option<Polytope>, Limit> {
        let (root, dimension) = (&link.root, link.root.coordinates.len());
        if !self.roots.iter().any(|(known, _)| Arc::ptr_eq(known, root)) {
            self.roots
                .push((root.clone(), Vec::from_iter(Part::new(walker, root.exact.rows.clone(), dimension)?)));
        }
        let Some((_, parts)) = self.roots.iter_mut().find(|(known, _)| Arc::ptr_eq(known, root)) else {
            return Ok(None);
        };
        self.paths += 1;
        if parts.len() > MOST_PARTS || self.paths > MOST_PATHS {
            return Err(Limit::Sets);
        }
        let starts = starts(walker, link, hit)?;
        let mut is_news = false;
        for part in std::mem::take(parts) {
            if Part::new(walker, [&part.rows[..], &starts].concat(), dimension)?.is_none() {
                parts.push(part);
                continue;
            }
            is_news = true;
            for (at, row) in starts.iter().enumerate() {
                let outside = [&part.rows[..], &starts[..at], &[Arc::new(!(**row).clone())]].concat();
                parts.extend(Part::new(walker, outside, dimension)?);
            }
        }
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

/// The conditions on the root's coordinates for some inputs to follow the path into `hit`.
fn starts(walker: &Walker, link: &Link, hit: &Region) -> Result<Vec<Arc<Comparison>>, Limit> {
    let system = walker.system;
    let slots: Vec<RealId> = (0..system.carried.len() + system.inputs.len()).map(RealId).collect();
    let inside: Vec<Cut> = system.bounds.iter().map(|bound| (bound.clone(), true)).collect();
    let before = |mut rows: Vec<Comparison>, sides: &[Cut]| -> Result<Vec<Comparison>, Limit> {
        rows.extend(sides.iter().map(|(guardline, side)| guardline.side(*side)));
        let ends = slots[system.carried.len()..]
            .iter()
            .flat_map(|input| [Affine::variable(*input), -Affine::variable(*input)]);
        rows.extend(ends.map(|end| Comparison::at_most(end, &Affine::constant(Rational::ONE))));
        Ok(comparisons(eliminate(halfspaces(&rows, &slots), system.carried.len(), walker.budget)?, &slots))
    };
    let substituted = |rows: Vec<Comparison>, values: Vec<&Affine>| -> Vec<Comparison> {
        let row = |row: Comparison| Comparison {
            expression: row.expression.substitute(|slot| Some(values[slot.0])),
            ..row
        };
        rows.into_iter().map(row).collect()
    };
    let mut rows = before(Vec::new(), &hit.sides)?;
    for edge in link.edges().into_iter().rev() {
        let updates = edge.region.updates.iter().map(|update| &update.exact).collect();
        rows = before(substituted(rows, updates), &[&edge.region.sides[..], &inside].concat())?;
    }
    Ok(substituted(rows, link.root.exact.values.iter().collect()).into_iter().map(Arc::new).collect())
}
