//! What is worked out exactly, once, before any set is moved: the starts, the inputs and where runs block.

mod blocking;
mod cone;
mod inputs;
mod settling;
mod starts;

use std::ops::ControlFlow;

use guardline_model::symbolic::{Decisions, Forms, Partial, Region, Step, comparison, explore, halfspaces};
use guardline_model::{Affine, Bounds, Check, Comparison, Model, Rational, RealId};
use guardline_solve::exact::{Halfspace, Supremum, maximise};
use guardline_solve::{Budget, Stop};
use guardline_syntax::Diagnostic;

pub use blocking::{enabled, escaped};
pub use cone::{Cone, Slice};
pub use inputs::Inputs;
pub use settling::settling_step;
pub use starts::Start;

use crate::Limit;

/// The most convex pieces that one exact case split may yield.
const MOST_PIECES: usize = 20_000;

/// The bounded sets that a check's runs start in and choose from.
#[derive(Clone, Debug)]
pub struct Domain {
    pub starts: Vec<Start>,
    pub inputs: Inputs,
}

pub enum Failure {
    Invalid(Vec<Diagnostic>),
    Limit(Limit),
}

impl<T: Into<Limit>> From<T> for Failure {
    fn from(limit: T) -> Self {
        Failure::Limit(limit.into())
    }
}

impl Domain {
    pub fn new(check: &Check, budget: &dyn Budget) -> Result<Self, Failure> {
        match (starts::starts(check, budget), Inputs::new(check, budget)) {
            (Ok(starts), Ok(inputs)) => Ok(Self { starts, inputs }),
            (Err(Failure::Invalid(first)), Err(Failure::Invalid(second))) => {
                Err(Failure::Invalid([first, second].concat()))
            }
            (Err(failure), _) | (_, Err(failure)) => Err(failure),
        }
    }
}

/// The disjoint convex pieces of the set where `rows` hold and `ask` says yes.
fn pieces(
    model: &Model,
    rows: Vec<Comparison>,
    budget: &dyn Budget,
    mut ask: impl FnMut(&mut Step) -> Partial<bool>,
) -> Result<Vec<Region>, Limit> {
    let mut found = Vec::new();
    let ask = |step: &mut Step| ask(step).map(|yes| yes.then_some(()));
    let too_many =
        explore(model, &mut Forms::default(), (Decisions::default(), rows), budget, ask, |region, ()| {
            found.push(region);
            if found.len() > MOST_PIECES { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
    if too_many { Err(Limit::Regions) } else { Ok(found) }
}

/// The closure of the values of `id` where `rows` hold, or `None` if they are unbounded or there are none.
fn range(rows: &[Comparison], id: RealId, budget: &dyn Budget) -> Result<Option<Bounds>, Stop> {
    let columns = columns(&[id], rows);
    let rows = halfspaces(rows, &columns);
    let mut objective = vec![Rational::ZERO; columns.len()];
    let mut end = |sign: Rational| {
        objective[0] = sign;
        Ok(match maximise(&objective, &rows, budget)? {
            Supremum::Finite { value, .. } => Some(value),
            Supremum::Empty | Supremum::Unbounded => None,
        })
    };
    Ok(end(Rational::NEG_ONE)?.zip(end(Rational::ONE)?).map(|(low, high)| Bounds { low: -low, high }))
}

/// `first`, then the other variables that `rows` mention.
pub fn columns(first: &[RealId], rows: &[Comparison]) -> Vec<RealId> {
    let mut rest: Vec<RealId> = rows.iter().flat_map(|row| row.expression.variables()).collect();
    rest.sort();
    rest.dedup();
    first.iter().copied().chain(rest.into_iter().filter(|id| !first.contains(id))).collect()
}

/// Halfspaces over the first of `columns`, as comparisons.
pub fn comparisons(rows: Vec<Halfspace>, columns: &[RealId]) -> Vec<Comparison> {
    rows.iter().map(|row| comparison(row, columns)).collect()
}

/// The comparisons that keep each of these between -1 and 1.
pub fn inside_cube(units: impl Iterator<Item = RealId>) -> impl Iterator<Item = Comparison> {
    let ends = units.flat_map(|id| [Affine::variable(id), -Affine::variable(id)]);
    ends.map(|end| Comparison::at_most(end, &Affine::constant(Rational::ONE)))
}

/// The inverse of [`spanning`]: what goes from -1 to 1 as `value` runs through `bounds`, which are not one point.
pub fn unit(Bounds { low, high }: &Bounds, value: Affine) -> Affine {
    (value.scaled(&Rational::from(2)) - &Affine::constant(low + high)).scaled(&(Rational::ONE / (high - low)))
}

/// The expression that runs through `bounds` as `unit` goes from -1 to 1.
pub fn spanning(bounds: &Bounds, unit: RealId) -> Affine {
    let two = Rational::from(2);
    let mut value = Affine::constant((&bounds.low + &bounds.high) / &two);
    value.add_term(unit, (&bounds.high - &bounds.low) / two);
    value
}
