//! Induction over some number of steps, in exact arithmetic.
//!
//! If no state whatever can take `depth` steps outside the goal and then enter it, a run that has stayed out
//! for that long stays out for ever. This needs no bounded set and no rounding, so it decides states that grow
//! without end, and limits that runs approach but never meet.

use std::sync::Arc;

use guardline_model::symbolic::halfspaces;
use guardline_model::{Affine, Comparison, Rational, RealId, Role};
use guardline_solve::exact::find_point;

use super::{Pursuit, Searcher};
use crate::cell::{Edge, ExactCell};
use crate::problem::{columns, inside_cube};
use crate::query::Query;
use crate::tree::{ForkKind, Node, Region, Tree};
use crate::walker::Walker;
use crate::{Limit, Mode};

const MOST_DEPTH: usize = 10;
/// The trees grow where it goes, and must leave room for the other methods.
const MOST_VISITS: usize = 40_000;
/// Exact arithmetic is cheap with no more states and inputs than this.
const FEW_SLOTS: usize = 4;
const WORK_OF_VISIT: u64 = 3000;

pub struct Induction<'a> {
    walker: Walker<'a>,
    /// The steps outside the goal.
    steps: Tree,
    pursuit: usize,
    last: Option<usize>,
    depth: usize,
    pending: Vec<Branch>,
    visits: usize,
}

/// Some states, part of the way through a step. The first coordinates are the carried reals at the start, and
/// are not confined to a cube; the inputs of each step follow.
#[derive(Clone)]
struct Branch {
    taken: usize,
    /// At the start any mode will do.
    mode: Option<Mode>,
    /// The answers given in this step's tree, always to the first fork.
    answers: Vec<bool>,
    cell: ExactCell,
    /// Whether rows have been added since it was last found to have a point.
    is_untested: bool,
}

impl<'a> Induction<'a> {
    pub fn new(walker: Walker<'a>, query: &Query, pursuit: usize) -> Self {
        let steps = Tree::of_steps(walker.system, query.unreached());
        let mut induction =
            Self { walker, steps, pursuit, last: query.last, depth: 0, pending: Vec::new(), visits: 0 };
        induction.deepen();
        induction
    }

    fn deepen(&mut self) {
        self.depth += 1;
        let system = self.walker.system;
        let values: Vec<Affine> =
            (0..system.carried.len()).map(|slot| Affine::variable(RealId(slot))).collect();
        let constant = |value: usize| Affine::constant(Rational::from(value));
        let mut rows = self.parameter_rows(&values);
        if let Some(step) = system.step_slot().map(|slot| &values[slot]) {
            rows.push(Comparison::at_most(constant(0), step));
            rows.extend(
                self.last.map(|last| Comparison::at_most(constant(self.depth) + step, &constant(last))),
            );
        }
        let cell = ExactCell { values, rows: rows.into_iter().map(Arc::new).collect() };
        self.pending = vec![self.branch(0, None, cell)];
    }

    /// What all starts say about the varied parameters alone, which stays true along a run.
    fn parameter_rows(&self, values: &[Affine]) -> Vec<Comparison> {
        let system = self.walker.system;
        let slot = |id: RealId| system.carried.iter().position(|other| *other == id);
        let is_parameter = |id: RealId| system.model()[id].role == Role::Varied && slot(id).is_some();
        let starts = &system.domain.starts;
        let rows = starts.iter().take(1).flat_map(|start| &start.region.rows);
        rows.filter(|row| row.expression.variables().all(is_parameter))
            .filter(|row| starts.iter().all(|start| start.region.rows.contains(row)))
            .map(|row| Comparison {
                expression: row.expression.substitute(|id| Some(&values[slot(id)?])),
                ..*row
            })
            .collect()
    }

    /// The beginning of a step: its inputs are in their box, and unless it is the last its state is in bounds.
    fn branch(&self, taken: usize, mode: Option<Mode>, mut cell: ExactCell) -> Branch {
        let (system, first_input) = (self.walker.system, self.first_input(taken));
        if taken < self.depth {
            let inside: Vec<_> = system.bounds.iter().map(|bound| (bound.clone(), true)).collect();
            cell = cell.cut(&inside, first_input);
        }
        cell.rows.extend(inside_cube((first_input..self.first_input(taken + 1)).map(RealId)).map(Arc::new));
        Branch { taken, mode, answers: Vec::new(), cell, is_untested: true }
    }

    fn first_input(&self, taken: usize) -> usize {
        self.walker.system.carried.len() + taken * self.walker.system.inputs.len()
    }

    fn has_point(&mut self, cell: &ExactCell) -> Result<bool, Limit> {
        self.walker.spend(cell.work())?;
        let rows: Vec<Comparison> = cell.rows.iter().map(|row| (**row).clone()).collect();
        let columns = columns(&[], &rows);
        Ok(find_point(columns.len(), &halfspaces(&rows, &columns), self.walker.budget)?.is_some())
    }

    /// Goes one fork further. Returns whether the branch has entered the goal.
    fn visit(&mut self, branch: Branch, goal: &Tree) -> Result<bool, Limit> {
        let (system, tree) = (self.walker.system, if branch.taken < self.depth { &self.steps } else { goal });
        let node = branch.answers.iter().fold(tree.root(system), |node, answer| match node {
            Node::Open { decisions, forks } => tree.child(system, decisions, &forks[0], *answer),
            leaf => leaf,
        });
        let (kind, region): (_, Option<Arc<Region>>) = match node {
            Node::Outside => return Ok(false),
            Node::Failed(limit) => return Err(*limit),
            Node::Region(region) => (None, Some(region.clone())),
            Node::Open { forks, .. } => (Some(forks[0].kind.clone()), None),
        };
        if branch.is_untested && !self.has_point(&branch.cell)? {
            return Ok(false);
        }
        match region {
            Some(_) if branch.taken == self.depth => return Ok(true),
            Some(region) => {
                let edge = Edge { region, cuts: Vec::new(), first_input: self.first_input(branch.taken) };
                let next =
                    self.branch(branch.taken + 1, Some(edge.region.mode.clone()), branch.cell.after(&edge));
                self.pending.push(next);
            }
            None => [false, true].into_iter().for_each(|answer| self.fork(&branch, kind.as_ref(), answer)),
        }
        Ok(false)
    }

    fn fork(&mut self, branch: &Branch, kind: Option<&ForkKind>, answer: bool) {
        let (cell, is_untested) = match (kind, &branch.mode) {
            (Some(ForkKind::Switch(at)), Some(mode)) if mode.values()[*at] != answer => return,
            (Some(ForkKind::Guardline(guardline)), _) => {
                (branch.cell.cut(&[(guardline.clone(), answer)], self.first_input(branch.taken)), true)
            }
            _ => (branch.cell.clone(), false),
        };
        let answers = [&branch.answers[..], &[answer]].concat();
        self.pending.push(Branch { answers, cell, is_untested, mode: branch.mode.clone(), ..*branch });
    }
}

impl Searcher for Induction<'_> {
    fn advance(&mut self, pursuits: &mut [Pursuit]) -> Result<(), Limit> {
        let pursuit = &mut pursuits[self.pursuit];
        self.visits += 1;
        self.walker.spend(WORK_OF_VISIT)?;
        let Some(branch) = self.pending.pop() else { return Ok(()) };
        match self.visit(branch, pursuit.goal_at(0)) {
            Ok(true) => self.deepen(),
            Ok(false) if self.pending.is_empty() => pursuit.suffices(self.depth),
            Ok(false) => {}
            Err(limit) if limit.is_final() => return Err(limit),
            // What stops it may lie where no run goes, so it is no reason to give for the query.
            Err(_) => self.pending.clear(),
        }
        Ok(())
    }

    fn work(&mut self) -> u64 {
        self.walker.work()
    }

    fn is_of_use(&self, pursuits: &[Pursuit]) -> bool {
        let pursuit = &pursuits[self.pursuit];
        let has_room = self.depth <= MOST_DEPTH && self.visits < MOST_VISITS && !self.pending.is_empty();
        has_room && pursuit.is_open() && !pursuit.has_witness()
    }

    fn handicap(&self, is_open_ended: bool) -> u64 {
        let is_small = self.first_input(1) <= FEW_SLOTS;
        if is_open_ended && (is_small || self.last.is_none()) { 8 } else { 48 }
    }

    fn position(&self) -> Option<(usize, usize)> {
        None
    }
}
