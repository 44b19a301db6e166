//! The initial set, as bounded convex pieces in exact arithmetic.

use guardline_model::automaton::Automaton;
use guardline_model::symbolic::{declared_bounds, halfspaces};
use guardline_model::{Affine, Bounds, Comparison, Logic, Rational, RealId, Role};
use guardline_sets::Hyperbox;
use guardline_solve::Budget;
use guardline_solve::exact::{Halfspace, Supremum, find_point, maximise};

use crate::Unknown;
use crate::conditions::pieces;
use crate::interval::{ZERO, enclose_bounds};
use crate::piece::Piece;
use crate::planes::{ABOVE, ANY, BELOW, ON, Sign, sign_of};
use crate::plant::Plant;
use crate::space::Space;

/// A step of a pipe is not interrupted, and its work grows with the cube of the number of coordinates.
const MOST_COORDINATES: usize = 300;
const MOST_STARTS: usize = 20_000;

/// Its coordinates are the states and the varied parameters.
#[derive(Clone, Debug)]
pub struct Start {
    pub location: usize,
    rows: Vec<Comparison>,
    columns: Vec<RealId>,
    /// The smallest closed box around it.
    pub ranges: Vec<Bounds>,
    inner: Vec<Rational>,
}

pub enum BadStart {
    Empty,
    Unbounded(RealId),
    Unknown(Unknown),
}

impl<T: Into<Unknown>> From<T> for BadStart {
    fn from(unknown: T) -> Self {
        Self::Unknown(unknown.into())
    }
}

pub fn starts(automaton: &Automaton, init: &Logic, budget: &dyn Budget) -> Result<Vec<Start>, BadStart> {
    let mut columns = Space::of(&automaton.model).coordinates;
    columns.pop();
    if columns.len() > MOST_COORDINATES {
        return Err(Unknown::too_large("states for flow pipes").into());
    }
    let (declared, mut found) = (declared_bounds(&automaton.model, &[Role::State, Role::Varied]), Vec::new());
    for location in 0..automaton.locations.len() {
        for rows in pieces(init, true, location)? {
            found.extend(Start::new(location, [&declared[..], &rows].concat(), &columns, budget)?);
        }
        if found.len() > MOST_STARTS {
            return Err(Unknown::cases().into());
        }
    }
    if found.is_empty() { Err(BadStart::Empty) } else { Ok(found) }
}

impl Start {
    fn new(
        location: usize,
        rows: Vec<Comparison>,
        columns: &[RealId],
        budget: &dyn Budget,
    ) -> Result<Option<Self>, BadStart> {
        let Some(inner) = find_point(columns.len(), &halfspaces(&rows, columns), budget)? else {
            return Ok(None);
        };
        let mut ranges = Vec::new();
        for id in columns {
            // Where a state is tied to no other, its own rows are enough.
            let own: Vec<Comparison> =
                rows.iter().filter(|row| row.expression.coefficient(*id).is_some()).cloned().collect();
            let is_alone = own.iter().all(|row| row.expression.terms().len() == 1);
            let (rows, columns) = if is_alone { (&own, std::slice::from_ref(id)) } else { (&rows, columns) };
            let end = |way: i8| {
                let objective: Vec<Rational> =
                    columns.iter().map(|other| if other == id { way } else { 0 }.into()).collect();
                match maximise(&objective, &halfspaces(rows, columns), budget)? {
                    Supremum::Finite { value, .. } => Ok(value * Rational::from(way)),
                    _ => Err(BadStart::Unbounded(*id)),
                }
            };
            ranges.push(Bounds { low: end(-1)?, high: end(1)? });
        }
        Ok(Some(Self { location, rows, columns: columns.to_vec(), ranges, inner }))
    }

    /// The part where one coordinate is within bounds.
    pub fn part(
        &self,
        coordinate: usize,
        bounds: &Bounds,
        budget: &dyn Budget,
    ) -> Result<Option<Self>, Unknown> {
        let rows = [&self.rows[..], &between(self.columns[coordinate], bounds)].concat();
        Self::new(self.location, rows, &self.columns, budget).map_err(|bad| match bad {
            BadStart::Unknown(unknown) => unknown,
            _ => unreachable!("a part of a bounded set is bounded"),
        })
    }

    /// The box between two of its points that differ in one coordinate at most. Either may be outside.
    pub fn between(&self, low: &[Rational], high: &[Rational]) -> Option<Self> {
        let ranges: Vec<Bounds> =
            low.iter().zip(high).map(|(a, b)| Bounds { low: a.clone(), high: b.clone() }).collect();
        let rows = self.columns.iter().zip(&ranges).flat_map(|(id, bounds)| between(*id, bounds)).collect();
        let is_inside = self.halfspaces().iter().all(|row| row.contains(low) && row.contains(high));
        is_inside.then(|| Self {
            location: self.location,
            rows,
            columns: self.columns.clone(),
            ranges,
            inner: low.to_vec(),
        })
    }

    fn halfspaces(&self) -> Vec<Halfspace> {
        halfspaces(&self.rows, &self.columns)
    }

    /// One of its points, as near as is simple to these parts of the way along each side of its box.
    pub fn point(&self, parts: &[f64], budget: &dyn Budget) -> Vec<Rational> {
        let million = Rational::from(1_000_000);
        let along = |(range, part): (&Bounds, &f64)| {
            &range.low + (&range.high - &range.low) * Rational::from((part * 1e6).round() as i32) / &million
        };
        let (mut point, rows) =
            (self.ranges.iter().zip(parts).map(along).collect::<Vec<_>>(), self.halfspaces());
        if rows.iter().any(|row| !row.contains(&point))
            && self.rows.iter().any(|row| row.expression.terms().len() > 1)
        {
            let way: Vec<Rational> = point.iter().zip(&self.inner).zip(&self.ranges).map(direction).collect();
            if let Ok(Supremum::Finite { point: corner, .. }) = maximise(&way, &rows, budget) {
                point = corner;
            }
        }
        if rows.iter().any(|row| !row.contains(&point)) {
            point
                .iter_mut()
                .zip(&self.inner)
                .for_each(|(value, inner)| *value += (inner - &*value) / Rational::from(10_000));
        }
        if rows.iter().all(|row| row.contains(&point)) { point } else { self.inner.clone() }
    }

    /// The same set, entering a place at time 0.
    pub fn piece(&self, plant: &Plant, place: usize) -> Result<Piece, Unknown> {
        let bounds = Hyperbox(self.ranges.iter().map(enclose_bounds).chain([ZERO]).collect());
        if !bounds.iter().all(|side| side.is_finite()) {
            return Err(Unknown::new("INIT reaches past the range of floating point", "narrow it"));
        }
        let mut piece = Piece::of_box(bounds, vec![ANY; plant.planes.all.len()]);
        for (plane, _) in &plant.places[place].dynamics.followed {
            piece.signs[*plane] = self.signs(&plant.planes.all[*plane].exact, plant.meter.budget)?;
        }
        for row in self.rows.iter().filter(|row| row.expression.terms().len() > 1) {
            piece.zonotope.cut(&plant.space().linear(&row.expression), 1.0);
            piece.zonotope.rows.iter_mut().for_each(|row| row.is_lasting = true);
        }
        Ok(piece)
    }

    fn signs(&self, expression: &Affine, budget: &dyn Budget) -> Result<Sign, Unknown> {
        let (mut low, mut high, mut at_start) = (Rational::ZERO, Rational::ZERO, Affine::default());
        for (id, range) in self.columns.iter().zip(&self.ranges) {
            let Some(factor) = expression.coefficient(*id) else { continue };
            let (a, b) = (factor * &range.low, factor * &range.high);
            (low, high) = if a < b { (low + a, high + b) } else { (low + b, high + a) };
            at_start.add_term(*id, factor.clone());
        }
        at_start.constant = expression.constant.clone();
        let ends = sign_of(&(low + &at_start.constant)) | sign_of(&(high + &at_start.constant));
        let is_box = self.rows.iter().all(|row| row.expression.terms().len() <= 1 && !row.strict);
        if is_box || ends.count_ones() == 1 {
            return Ok(if ends == BELOW | ABOVE { ANY } else { ends });
        }
        let row = |expression: &Affine, strict| Comparison { expression: expression.clone(), strict };
        let (down, up) = (&at_start, &-at_start.clone());
        let mut signs = 0;
        for (sign, rows) in [
            (BELOW, vec![row(down, true)]),
            (ABOVE, vec![row(up, true)]),
            (ON, vec![row(down, false), row(up, false)]),
        ] {
            let rows = halfspaces(&[&self.rows[..], &rows].concat(), &self.columns);
            signs |= find_point(self.columns.len(), &rows, budget)?.map_or(0, |_| sign);
        }
        Ok(signs)
    }
}

fn between(id: RealId, bounds: &Bounds) -> [Comparison; 2] {
    let (value, [low, high]) =
        (Affine::variable(id), [&bounds.low, &bounds.high].map(|end| Affine::constant(end.clone())));
    [Comparison::at_most(low, &value), Comparison::at_most(value, &high)]
}

/// From the inner point toward another, in units of the box.
fn direction(((point, inner), range): ((&Rational, &Rational), &Bounds)) -> Rational {
    let width = &range.high - &range.low;
    if width.is_zero() { width } else { (point - inner) / (&width * &width) }
}
