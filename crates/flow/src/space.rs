//! The coordinates that the engine works in: the states, the varied parameters and a clock, then the inputs.

use guardline_model::number::to_f64;
use guardline_model::{Affine, Model, RealId, Role};

use crate::interval::{Arithmetic, Interval, enclose, point};

#[derive(Clone, Debug)]
pub struct Space {
    /// The variable of each coordinate. The clock is last.
    pub coordinates: Vec<RealId>,
    pub inputs: Vec<RealId>,
    columns: Vec<usize>,
}

impl Space {
    /// A model without `TIME` gets a clock that none of its expressions reads.
    pub fn of(model: &Model) -> Self {
        let clock = model.reals_with(Role::Step).next().unwrap_or(RealId(model.reals.len()));
        let carried = model.reals_with(Role::State).chain(model.reals_with(Role::Varied));
        let coordinates: Vec<RealId> = carried.chain([clock]).collect();
        let inputs: Vec<RealId> = model.reals_with(Role::Input).collect();
        let mut columns = vec![0; model.reals.len() + 1];
        for (column, id) in coordinates.iter().chain(&inputs).enumerate() {
            columns[id.0] = column;
        }
        Self { coordinates, inputs, columns }
    }

    pub fn dimension(&self) -> usize {
        self.coordinates.len()
    }

    pub fn clock(&self) -> usize {
        self.dimension() - 1
    }

    pub fn time(&self) -> RealId {
        self.coordinates[self.clock()]
    }

    pub fn column(&self, id: RealId) -> usize {
        self.columns[id.0]
    }

    pub fn reads_input(&self, expression: &Affine) -> bool {
        expression.variables().any(|id| self.column(id) >= self.dimension())
    }

    pub fn linear(&self, expression: &Affine) -> Linear {
        let terms = expression.terms().iter();
        Linear {
            terms: terms.clone().map(|(id, factor)| (self.column(*id), to_f64(factor))).collect(),
            factors: terms.map(|(_, factor)| enclose(factor)).collect(),
            constant: enclose(&expression.constant),
            offset: to_f64(&expression.constant),
        }
    }
}

/// Columns with their coefficients, each of which may have been rounded once.
pub type Terms = [(usize, f64)];

/// An affine expression in doubles.
#[derive(Clone, Debug)]
pub struct Linear {
    pub terms: Vec<(usize, f64)>,
    /// Around the exact coefficient of each term.
    factors: Vec<Interval>,
    pub constant: Interval,
    /// The double nearest to the constant.
    pub offset: f64,
}

impl Linear {
    /// Whether each coefficient is within one rounding of the exact one, which the bounds on errors assume.
    pub fn is_faithful(&self) -> bool {
        self.terms.iter().all(|(_, factor)| factor.is_normal())
    }

    pub fn value(&self, at: &[f64]) -> f64 {
        along(&self.terms, at) + self.offset
    }

    pub fn range(&self, sides: &[Interval]) -> Interval {
        self.enclosure(&|column| sides[column])
    }

    pub fn range_at(&self, at: &[f64]) -> Interval {
        self.enclosure(&|column| point(at[column]))
    }

    fn enclosure(&self, side: &dyn Fn(usize) -> Interval) -> Interval {
        let terms = self.terms.iter().zip(&self.factors);
        terms.fold(self.constant, |sum, ((column, _), factor)| sum.plus(side(*column).times(*factor)))
    }
}

pub fn along(terms: &Terms, vector: &[f64]) -> f64 {
    terms.iter().map(|(column, factor)| factor * vector[*column]).sum()
}

/// The entries that are not zero.
pub fn sparse(row: &[f64]) -> Vec<(usize, f64)> {
    row.iter().copied().enumerate().filter(|(_, factor)| *factor != 0.0).collect()
}
