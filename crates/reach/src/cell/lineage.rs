//! The switching sequence behind a cell, from which the cell can be rebuilt in exact arithmetic.

use std::sync::{Arc, OnceLock};

use guardline_model::number::size_in_bits;
use guardline_model::symbolic::halfspaces;
use guardline_model::{Affine, Comparison, Rational, RealId};
use guardline_solve::exact::{Halfspace, find_point};
use guardline_solve::{Budget, Stop};

use super::Root;
use crate::linear::{Cut, Linear};
use crate::problem::{columns, inside_cube};
use crate::tree::Region;

const WORK_OF_EXACT_TEST: u64 = 20_000;
const WORK_OF_EXACT_WORD: u64 = 50;

/// One step of a switching sequence.
#[derive(Clone, Debug)]
pub struct Edge {
    pub region: Arc<Region>,
    pub cuts: Vec<Cut>,
    /// The coordinate of the step's first input.
    pub first_input: usize,
}

/// A switching sequence, sharing all but its last edge with its parent.
#[derive(Debug)]
pub struct Link {
    pub root: Arc<Root>,
    /// Roughly the length of the numbers in the exact cell.
    pub bits: usize,
    /// Whether the cell's polytope may be far larger than the exact one, or has coordinates for errors.
    pub is_blurred: bool,
    last: Option<(Arc<Link>, Edge)>,
    exact: OnceLock<Arc<ExactCell>>,
}

/// A cell in exact arithmetic. The variable ids in it are coordinates, each of which ranges from -1 to 1.
#[derive(Clone, Debug)]
pub struct ExactCell {
    /// One for each carried real.
    pub values: Vec<Affine>,
    pub rows: Vec<Arc<Comparison>>,
}

impl Link {
    pub fn first(root: Root) -> Arc<Self> {
        Arc::new(Self {
            root: Arc::new(root),
            bits: 0,
            is_blurred: false,
            last: None,
            exact: OnceLock::new(),
        })
    }

    pub fn after(parent: &Arc<Link>, edge: Edge, blurs: bool) -> Arc<Self> {
        Arc::new(Self {
            root: parent.root.clone(),
            bits: parent.bits + edge.region.bits,
            is_blurred: parent.is_blurred || blurs,
            last: Some((parent.clone(), edge)),
            exact: OnceLock::new(),
        })
    }

    /// This link, then each before it.
    pub fn ancestors(&self) -> impl Iterator<Item = &Link> {
        std::iter::successors(Some(self), |link| link.last.as_ref().map(|(parent, _)| &**parent))
    }

    pub fn last_edge(&self) -> Option<&Edge> {
        self.last.as_ref().map(|(_, edge)| edge)
    }

    /// The edges from the root to here.
    pub fn edges(&self) -> Vec<&Edge> {
        let mut edges: Vec<&Edge> = self.ancestors().filter_map(Link::last_edge).collect();
        edges.reverse();
        edges
    }

    /// The exact cell, carried forward from the nearest ancestor that has one.
    pub fn exact(&self, budget: &dyn Budget) -> Result<Arc<ExactCell>, Stop> {
        let mut edges = Vec::new();
        let mut link = self;
        let mut cell = loop {
            match (link.exact.get(), &link.last) {
                (Some(cell), _) => break cell.clone(),
                (None, Some((parent, edge))) => {
                    edges.push(edge);
                    link = parent;
                }
                (None, None) => break self.root.exact.clone(),
            }
        };
        for edge in edges.into_iter().rev() {
            budget.check()?;
            cell = Arc::new(cell.after(edge));
        }
        Ok(self.exact.get_or_init(|| cell).clone())
    }
}

impl Drop for Link {
    /// Unlinks one at a time, since recursion would overflow the stack on a long horizon.
    fn drop(&mut self) {
        let mut last = self.last.take();
        while let Some(mut parent) = last.and_then(|(parent, _)| Arc::into_inner(parent)) {
            last = parent.last.take();
        }
    }
}

impl ExactCell {
    /// `form` in terms of the coordinates.
    pub fn compose(&self, form: &Linear, first_input: usize) -> Affine {
        let mut sum = Affine::constant(form.exact.constant.clone());
        for (slot, weight) in form.exact.terms() {
            match self.values.get(slot.0) {
                Some(value) => sum.add_scaled(weight, value),
                None => sum.add_term(RealId(first_input + slot.0 - self.values.len()), weight.clone()),
            }
        }
        sum
    }

    pub fn after(&self, edge: &Edge) -> Self {
        let values =
            edge.region.updates.iter().map(|update| self.compose(update, edge.first_input)).collect();
        Self { values, rows: self.cut(&edge.cuts, edge.first_input).rows }
    }

    /// The part on the given sides of some guardlines.
    pub fn cut(&self, cuts: &[Cut], first_input: usize) -> Self {
        let mut part = self.clone();
        for (guardline, side) in cuts {
            let expression = self.compose(&guardline.form, first_input);
            let comparison = Comparison { expression, strict: guardline.threshold.comparison.strict };
            part.rows.push(Arc::new(if *side { comparison } else { !comparison }));
        }
        part
    }

    /// The rows and the cube as halfspaces, over the coordinates `first` and then the others that rows read.
    pub fn halfspaces(&self, first: &[RealId]) -> (Vec<RealId>, Vec<Halfspace>) {
        let mut rows: Vec<Comparison> = self.rows.iter().map(|row| (**row).clone()).collect();
        let columns = columns(first, &rows);
        rows.extend(inside_cube(columns.iter().copied()));
        let halfspaces = halfspaces(&rows, &columns);
        (columns, halfspaces)
    }

    /// A guess at the work of building the cell and finding a point, which grows with its numbers' length.
    pub fn work(&self) -> u64 {
        let terms = self.rows.iter().flat_map(|row| row.expression.terms());
        let words = terms.map(|(_, coefficient)| 1 + size_in_bits(coefficient) as u64 / 64);
        let (count, squares) = words.fold((0u64, 0), |(count, sum), words| (count + 1, sum + words * words));
        WORK_OF_EXACT_TEST + WORK_OF_EXACT_WORD * squares * (count.isqrt() + self.rows.len() as u64)
    }

    /// The first `dimension` coordinates of some point, or `None` if the cell is empty.
    pub fn point(&self, dimension: usize, budget: &dyn Budget) -> Result<Option<Vec<Rational>>, Stop> {
        let (columns, rows) = self.halfspaces(&[]);
        Ok(find_point(columns.len(), &rows, budget)?.map(|values| {
            let mut point = vec![Rational::ZERO; dimension];
            columns.into_iter().zip(values).for_each(|(id, value)| point[id.0] = value);
            point
        }))
    }
}
