//! The starts from which some run reaches a goal.

mod preimage;

use std::sync::Arc;

use guardline_model::{Affine, Bounds, Comparison, Logic, RealId, Variable};
use guardline_sets::{Approximation, Hyperbox, Interval, Polytope, Solver, projection};
use guardline_solve::Budget;

use crate::cell::{Cell, Root, rounded_polytope};
use crate::first_hits::Collector;
use crate::frontier::Hit;
use crate::linear::nearest;
use crate::problem::unit;
use crate::system::System;
use crate::tree::Region;
use crate::walker::Walker;
use crate::{Limit, Mode, Unknown, Witness};

/// Coordinates are told apart down to this part of their range, in the boxes inside an origin.
const BOX_PRECISION: f64 = 1.0 / 64.0;
const MOST_BOXES: usize = 64;

/// A union of polytopes of starts. They are right to within rounding, and closed.
pub struct Origins {
    /// The real states, the varied parameters, then the Boolean states as 0 or 1.
    pub variables: Vec<Variable>,
    pub pieces: Vec<Origin>,
    /// Where it is set, there may be more starts, whose runs reach the goal after the step that it gives.
    pub incomplete: Option<Unknown>,
}

pub struct Origin {
    root: Arc<Root>,
    /// Over the root's coordinates.
    polytope: Arc<Polytope>,
    /// The step at which runs from here reach the goal.
    pub step: usize,
}

impl Origin {
    /// The starts that follow the path of `witness` with its very inputs: few, but quick to find.
    pub(crate) fn around(
        system: &System,
        witness: &Witness,
        budget: &dyn Budget,
    ) -> Result<Option<Self>, Limit> {
        let Some(path) = &witness.path else { return Ok(None) };
        let dimension = path.root.coordinates.len();
        let inputs = witness.run().steps().iter().flat_map(|step| {
            let coordinate =
                |(id, bounds): &(RealId, Bounds)| unit(bounds, Affine::constant(step.values[*id].clone()));
            system.inputs.iter().map(coordinate)
        });
        let inputs: Vec<Affine> = inputs.collect();
        let fixed = |row: &Arc<Comparison>| {
            let expression = row.expression.substitute(|at| inputs.get(at.0.checked_sub(dimension)?));
            Arc::new(Comparison { expression, strict: row.strict })
        };
        let rows: Vec<_> = path.exact(system, budget)?.rows.iter().map(fixed).collect();
        let polytope = rounded_polytope(&rows, dimension).and_then(|set| Solver::default().tightened(set));
        Ok(polytope.map(|set| Self {
            root: path.root.clone(),
            polytope: Arc::new(set),
            step: witness.last_step(),
        }))
    }

    pub fn mode(&self) -> &Mode {
        &self.root.mode
    }

    /// `H` and `K` such that the piece is `H x <= K`, where `x` is `variables`.
    pub fn halfspaces(&self, variables: &[Variable]) -> (Vec<Vec<f64>>, Vec<f64>) {
        let (mut rows, mut limits) = (Vec::new(), Vec::new());
        for (column, side) in self.sides(variables, self.polytope.bounds()).iter().enumerate() {
            for (sign, limit) in [(1.0, side.high), (-1.0, 0.0 - side.low)] {
                rows.push((0..variables.len()).map(|at| if at == column { sign } else { 0.0 }).collect());
                limits.push(limit);
            }
        }
        for (coefficients, mut limit) in self.polytope.rows() {
            let mut row = vec![0.0; variables.len()];
            for (entry, variable) in row.iter_mut().zip(variables) {
                if let Some((at, middle, radius)) = self.coordinate(*variable) {
                    *entry = coefficients[at] / radius;
                    limit += *entry * middle;
                }
            }
            rows.push(row);
            limits.push(limit);
        }
        (rows, limits)
    }

    /// The smallest box around the piece, and a large box inside it if there is room for one.
    pub fn boxes(&self, variables: &[Variable]) -> (Hyperbox, Option<Hyperbox>) {
        let Approximation { inner, .. } =
            Approximation::new(&mut Solver::default(), &self.polytope, BOX_PRECISION, MOST_BOXES);
        let volume = |sides: &Hyperbox| sides.iter().map(|side| side.width()).product::<f64>();
        let largest = inner.iter().max_by(|a, b| volume(a).total_cmp(&volume(b)));
        (self.sides(variables, self.polytope.bounds()), largest.map(|sides| self.sides(variables, sides)))
    }

    /// Its shadow in the plane of two real states or varied parameters.
    pub fn polygon(&self, x: RealId, y: RealId) -> Vec<[f64; 2]> {
        let axes = [x, y].map(|id| {
            let mut row = vec![0.0; self.polytope.dimension()];
            match self.coordinate(Variable::Real(id)) {
                Some((at, middle, radius)) => {
                    row[at] = radius;
                    (row, middle)
                }
                None => (row, nearest(&self.root.start.region.point[id])),
            }
        });
        let vertices = projection(&mut Solver::default(), &self.polytope, [&axes[0].0, &axes[1].0]);
        vertices.into_iter().map(|[a, b]| [a + axes[0].1, b + axes[1].1]).collect()
    }

    /// A box of coordinates, as a box of `variables`.
    fn sides(&self, variables: &[Variable], coordinates: &[Interval]) -> Hyperbox {
        let mut switches = self.root.mode.values().iter();
        let point = |value: f64| Interval::new(value, value);
        let side = |variable: &Variable| match (variable, self.coordinate(*variable)) {
            (_, Some((at, ..))) => {
                let end = |coordinate: f64| scaled(&self.root.coordinates[at].1, coordinate);
                Interval::new(end(coordinates[at].low), end(coordinates[at].high))
            }
            (Variable::Real(id), None) => point(nearest(&self.root.start.region.point[*id])),
            (Variable::Bool(_), None) => point(f64::from(u8::from(switches.next() == Some(&true)))),
        };
        Hyperbox(variables.iter().map(side).collect())
    }

    /// The position, middle and half-width of the coordinate for a variable that has one.
    fn coordinate(&self, variable: Variable) -> Option<(usize, f64, f64)> {
        let at = self.root.coordinates.iter().position(|(id, _)| Variable::Real(*id) == variable)?;
        let bounds = &self.root.coordinates[at].1;
        Some((at, scaled(bounds, 0.0), nearest(&(&bounds.high - &bounds.low)) / 2.0))
    }
}

/// The value at a coordinate. The ends come out as the nearest doubles to the bounds.
fn scaled(bounds: &Bounds, coordinate: f64) -> f64 {
    nearest(&crate::witness::value_at(bounds, &coordinate.try_into().unwrap_or_default()))
}

/// Gathers the origins of a system with all its states.
pub struct Gathering<'a> {
    pieces: &'a mut Vec<Origin>,
    /// Where runs have choices many paths share a start, so what is not yet covered is tracked exactly.
    uncovered: Option<preimage::Uncovered>,
    has_begun: bool,
}

impl<'a> Gathering<'a> {
    pub fn new(system: &System, pieces: &'a mut Vec<Origin>) -> Self {
        Self { pieces, uncovered: system.has_choices().then(Default::default), has_begun: false }
    }

    pub fn knows_what_is_left(&self) -> bool {
        self.has_begun && self.uncovered.is_some()
    }

    /// Some starts that no origin has yet, as a condition for INIT, and the root that they belong to.
    pub fn next_uncovered(&self, system: &System) -> Option<(Arc<Root>, Logic)> {
        self.uncovered.as_ref()?.next(system)
    }

    /// For when it is proved that no run from those starts reaches the goal.
    pub fn drop_next_uncovered(&mut self) {
        self.uncovered.iter_mut().for_each(preimage::Uncovered::drop_next);
    }

    /// Adds the starts from which a run can go through these regions, the last of which is in the goal.
    /// Returns whether any of them is new.
    pub fn add_path(
        &mut self,
        walker: &mut Walker,
        root: &Arc<Root>,
        regions: &[&Region],
    ) -> Result<bool, Limit> {
        let Some(uncovered) = &mut self.uncovered else { return Ok(false) };
        let Some(polytope) = uncovered.take(walker, root, regions)? else { return Ok(false) };
        self.add(walker, root, polytope, regions.len() - 1);
        Ok(true)
    }

    fn add(&mut self, walker: &mut Walker, root: &Arc<Root>, polytope: Polytope, step: usize) {
        let tight = walker.solver.tightened(polytope);
        self.pieces.extend(tight.map(|tight| Origin { root: root.clone(), polytope: Arc::new(tight), step }));
    }
}

impl Collector for Gathering<'_> {
    const TELLS_STARTS_APART: bool = true;

    fn begin(&mut self, walker: &Walker, roots: &[Cell]) -> Result<(), Limit> {
        let Some(uncovered) = &mut self.uncovered else { return Ok(()) };
        roots.iter().filter_map(Cell::link).try_for_each(|link| uncovered.add_root(walker, &link.root))?;
        self.has_begun = true;
        Ok(())
    }

    fn collect(&mut self, walker: &mut Walker, hits: Vec<Hit>) -> Result<(), Limit> {
        for (cell, part) in hits {
            let Some(link) = cell.link().filter(|_| self.wants(&cell)) else { continue };
            walker.spend(10_000)?;
            if self.uncovered.is_some() {
                let regions = link.edges().into_iter().map(|edge| &*edge.region).chain([&*part.1]);
                self.add_path(walker, &link.root, &regions.collect::<Vec<_>>())?;
                continue;
            }
            let (piece, dimension) = (&part.0, link.root.coordinates.len());
            let polytope = if cell.is_clearly_inhabited(piece, &mut walker.solver) {
                Some(piece.polytope.truncated(dimension))
            } else {
                let exact = link.exact(walker.budget)?.cut(&piece.cuts, cell.first_input(walker.system));
                exact.point(dimension, walker.budget)?.and_then(|_| rounded_polytope(&exact.rows, dimension))
            };
            polytope.into_iter().for_each(|polytope| self.add(walker, &link.root, polytope, cell.step));
        }
        Ok(())
    }

    fn wants(&self, cell: &Cell) -> bool {
        self.uncovered
            .as_ref()
            .zip(cell.link())
            .is_none_or(|(uncovered, link)| uncovered.may_meet(&link.root, &cell.polytope))
    }
}
