//! The sets that pipes are made of, and the linear programs that question them.

use std::cell::OnceCell;

use guardline_sets::Hyperbox;
use guardline_solve::dense::{Simplex, Status};

use crate::interval::{Arithmetic, Interval, point};
use crate::planes::{
    ABOVE, ANY, BELOW, Cube, ON, Planes, Sign, Signs, is_possible, is_sure, signs_of, upper_limits,
};
use crate::plant::{Place, Plant};
use crate::space::Terms;
use crate::zonotope::{Row, Zonotope};

/// A search for a point outside a union gives up, and assumes one, after this many cases.
const MOST_CASES: usize = 300;

/// The points of a zonotope that are inside a box and have certain signs.
#[derive(Clone, Debug)]
pub struct Piece {
    pub zonotope: Zonotope,
    pub bounds: Hyperbox,
    pub signs: Signs,
    /// The most errors that its linear programs keep.
    pub detail: usize,
    compact: OnceCell<Zonotope>,
}

impl Piece {
    pub fn new(zonotope: Zonotope, bounds: Hyperbox, signs: Signs, detail: usize) -> Self {
        Self { zonotope, bounds, signs, detail, compact: OnceCell::new() }
    }

    /// `bounds` must be finite.
    pub fn of_box(bounds: Hyperbox, signs: Signs) -> Self {
        Self::new(Zonotope::of_box(&bounds), bounds, signs, usize::MAX)
    }

    /// The same set with few enough errors for a linear program.
    pub fn compact(&self) -> &Zonotope {
        if self.zonotope.errors() <= self.detail.saturating_add(self.zonotope.dimension()) {
            return &self.zonotope;
        }
        self.compact.get_or_init(|| {
            let mut zonotope = self.zonotope.clone();
            zonotope.reduce(self.detail);
            zonotope
        })
    }

    /// Roughly the memory that it takes, with its record.
    pub fn bytes(&self) -> usize {
        let (zonotope, n) = (&self.zonotope, self.bounds.len());
        8 * (zonotope.generators.len() / n * (n + zonotope.rows.len()) + 8 * n) + self.signs.len() + 800
    }

    /// A copy to keep, of the part with these signs.
    pub fn part(&self, signs: Signs) -> Self {
        Self::new(self.compact().clone(), self.bounds.clone(), signs, usize::MAX)
    }

    /// Brings the box, the signs and the factors in line with each other. Returns false if there are no points.
    pub fn settle(&mut self, plant: &Plant, place: &Place) -> bool {
        self.compact.take();
        let hull = self.zonotope.hull();
        self.bounds.iter_mut().zip(hull.iter()).for_each(|(side, other)| *side = side.intersection(*other));
        if self.bounds.iter().any(|side| side.is_empty())
            || !plant.planes.clip_all(&mut self.bounds, &self.signs)
        {
            return false;
        }
        for &(plane, _) in &place.dynamics.followed {
            let (linear, known) = (&plant.planes.all[plane].linear, self.signs[plane]);
            let mut shape = signs_of(linear.range(&hull));
            if shape == ANY && linear.terms.len() > 1 && plane < plant.written {
                shape = signs_of(self.zonotope.range(&linear.terms).plus(linear.constant));
            }
            self.signs[plane] &= shape & signs_of(linear.range(&self.bounds));
            // Where the zonotope reaches past a side that the runs keep to, some of its factors have no run left.
            let is_cut = plane < plant.written && shape & !known & !ON != 0 && known != ON;
            if self.signs[plane] == 0
                || is_cut && !upper_limits(known).all(|side| self.zonotope.cut(linear, side))
            {
                return false;
            }
        }
        true
    }

    /// As [`Self::settle`], with linear programs for the factors.
    pub fn tighten(&mut self, plant: &Plant, place: &Place) -> bool {
        let Some(mut probe) = self.probe(plant, &self.signs) else { return false };
        let factors = Hyperbox((0..self.zonotope.factors.len()).map(|j| probe.factor(j)).collect());
        self.zonotope.factors = factors;
        self.zonotope.factors.iter().all(|range| !range.is_empty()) && self.settle(plant, place)
    }

    /// The part with these signs, as rows over the factors and errors of [`Self::compact`]. There are none if it is
    /// plainly empty.
    pub fn rows(&self, planes: &Planes, signs: &[Sign]) -> Option<Vec<Row>> {
        let mut bounds = self.bounds.clone();
        if !planes.clip_all(&mut bounds, signs) {
            return None;
        }
        let zonotope = self.compact();
        let mut rows = zonotope.rows.clone();
        for (i, (side, hull)) in bounds.iter().zip(zonotope.hull().iter()).enumerate() {
            rows.extend((side.high < hull.high).then(|| zonotope.row(&[(i, 1.0)], point(-side.high), 1.0)));
            rows.extend((side.low > hull.low).then(|| zonotope.row(&[(i, 1.0)], point(-side.low), -1.0)));
        }
        for (plane, sign) in planes.all.iter().zip(signs).filter(|(plane, _)| plane.linear.terms.len() > 1) {
            let linear = &plane.linear;
            let needed = upper_limits(*sign).filter(|side| linear.range(&bounds).scaled(*side).high > 0.0);
            rows.extend(needed.map(|side| zonotope.row(&linear.terms, linear.constant, side)));
        }
        let mut is_empty = false;
        rows.retain_mut(|row| {
            row.coefficients.resize(zonotope.each().len(), 0.0);
            let terms = row.coefficients.iter().enumerate().map(|(j, a)| (*a, zonotope.weight(j)));
            let reach = Interval::of_sum(0.0, terms);
            is_empty |= reach.low > row.bound;
            reach.is_finite() && reach.high > row.bound && reach.magnitude() > 1e-280
        });
        (!is_empty).then_some(rows)
    }

    /// There is none if the part with these signs is proved empty.
    pub fn probe<'a>(&'a self, plant: &'a Plant, signs: &[Sign]) -> Option<Probe<'a>> {
        plant.meter.charge(500 + 20 * signs.len());
        let rows = self.rows(&plant.planes, signs)?;
        let (zonotope, mut simplex) = (self.compact(), Simplex::default());
        simplex.reset(&(0..zonotope.each().len()).map(|j| zonotope.weight(j)).collect::<Vec<_>>());
        rows.iter().for_each(|row| simplex.push_row(&row.coefficients, row.bound));
        plant.meter.charge(2000 + 4 * zonotope.generators.len() * (4 + rows.len()));
        if let Some(last) = rows.last() {
            let inward: Vec<f64> = last.coefficients.iter().map(|a| -a).collect();
            if simplex.maximise(&inward, f64::NEG_INFINITY).status == Status::Empty {
                return None;
            }
        }
        Some(Probe { zonotope, simplex, plant })
    }

    /// Whether some point with these signs may be in none of the cubes.
    pub fn escapes(&self, plant: &Plant, signs: Signs, cubes: &[Cube]) -> bool {
        let mut open = vec![(signs, 0)];
        for _ in 0..MOST_CASES {
            let Some((mut signs, first)) = open.pop() else { return false };
            if cubes[first..].iter().any(|cube| is_sure(cube, &signs)) || self.probe(plant, &signs).is_none()
            {
                continue;
            }
            let Some(next) = (first..cubes.len()).find(|at| is_possible(&cubes[*at], &signs)) else {
                return true;
            };
            for test in &cubes[next] {
                let outside = signs[test.plane] & !test.allowed;
                let sides = if outside == BELOW | ABOVE { [BELOW, ABOVE] } else { [outside, 0] };
                for side in sides.into_iter().filter(|side| *side != 0) {
                    let mut part = signs.clone();
                    part[test.plane] = side;
                    open.push((part, next + 1));
                }
                signs[test.plane] &= test.allowed;
            }
        }
        true
    }
}

/// A part of a piece that is ready for linear programs. Every bound from it is proved.
pub struct Probe<'a> {
    pub zonotope: &'a Zonotope,
    simplex: Simplex,
    plant: &'a Plant<'a>,
}

impl Probe<'_> {
    /// Encloses `terms · x`. The interval is empty if the part turns out to be.
    pub fn range(&mut self, terms: &Terms) -> Interval {
        let (coefficients, offset) = self.zonotope.pull_back(terms);
        let range = self.weighted(coefficients);
        if range.is_empty() { range } else { range.plus(offset) }
    }

    /// The range of the factor at this position.
    pub fn factor(&mut self, index: usize) -> Interval {
        let unit = (0..self.zonotope.each().len()).map(|j| f64::from(j == index)).collect();
        self.weighted(unit).intersection(self.zonotope.weight(index))
    }

    /// Encloses a linear function of the factors and errors.
    pub fn weighted(&mut self, mut coefficients: Vec<f64>) -> Interval {
        if coefficients.iter().all(|a| *a == 0.0) {
            return point(0.0);
        }
        if coefficients.iter().any(|a| !a.is_finite()) {
            return Interval::EVERYTHING;
        }
        let high = self.simplex.maximise(&coefficients, f64::NEG_INFINITY).bound;
        coefficients.iter_mut().for_each(|a| *a = -*a);
        let low = -self.simplex.maximise(&coefficients, f64::NEG_INFINITY).bound;
        self.plant.meter.charge(300 + self.simplex.take_work() as usize);
        if low > high { Interval::EMPTY } else { Interval::new(low, high) }
    }
}
