//! One validated step of a flow.
//!
//! A nonlinear field is first enclosed, on a region that no run leaves during the step, by a linear one with a
//! bounded disturbance. From there on every field is linear, and the matrix exponential maps the zonotope.

use guardline_sets::Hyperbox;
use guardline_solve::dense::dot;

use crate::exponential::{Exponential, apply};
use crate::field::{Fault, Linearised, Region};
use crate::interval::{Arithmetic, Interval, ZERO, error_bound, point};
use crate::piece::Piece;
use crate::plant::{Place, Plant};
use crate::zonotope::Zonotope;

const PICARD_ROUNDS: usize = 5;
/// Errors are at least this, which keeps later products clear of the slow subnormal numbers.
const LEAST_ERROR: f64 = 1e-200;

/// A run that starts at a point of the start, and has not ended, is at each moment of the step within `curvature`
/// of the chord to the point of `end` that has the same factors and errors.
pub struct Step {
    pub duration: f64,
    pub field: Linearised,
    pub end: Zonotope,
    pub curvature: Vec<f64>,
    /// Holds all the chords. The factor after those of the start runs along them.
    pub swept: Zonotope,
    /// What `swept` adds because the chords are not parallel.
    pub twist: Vec<f64>,
}

pub enum Refusal {
    TooLong,
    Fault(Fault),
}

pub struct Stepper<'a> {
    plant: &'a Plant<'a>,
    place: &'a Place,
    /// The matrix and the duration of the last step, which an affine flow repeats.
    last: Option<(Vec<f64>, f64, Exponential)>,
}

impl<'a> Stepper<'a> {
    pub fn new(plant: &'a Plant<'a>, place: &'a Place) -> Self {
        Self { plant, place, last: None }
    }

    /// The field on the set itself.
    pub fn at_rest(&self, start: &Piece) -> Result<Linearised, Fault> {
        let (field, still) = (&self.place.dynamics.field, vec![ZERO; start.bounds.len()]);
        let region = Region::new(&start.bounds, &self.place.inputs);
        self.linearise(&if field.is_affine { region } else { region.shaped(&start.zonotope, &still) })
    }

    pub fn step(&mut self, start: &Piece, at_rest: &Linearised, h: f64) -> Result<Step, Refusal> {
        let n = start.bounds.len();
        let field = if self.place.dynamics.field.is_affine {
            Linearised { rates: self.by_motion(&|_| Interval::EVERYTHING, ZERO), ..at_rest.clone() }
        } else {
            self.along_step(start, at_rest, h)?
        };
        if !self.last.as_ref().is_some_and(|(states, duration, _)| *duration == h && *states == field.states)
        {
            self.plant.meter.charge(1000 + 12 * n * n * n);
            self.last = Exponential::new(&field.states, n, h).map(|found| (field.states.clone(), h, found));
        }
        let Some((.., exponential)) = &self.last else { return Err(Refusal::TooLong) };
        self.plant.meter.charge(5000 + (n + 12) * start.zonotope.generators.len());

        let mut push = vec![0.0; n];
        field
            .inputs
            .iter()
            .for_each(|column| push.iter_mut().zip(column).for_each(|(sum, b)| *sum += b.abs()));
        let end = self.end(&start.zonotope, &field, exponential, &push, h);
        let curvature = self.curvature(start, &field, exponential, &push, h);
        let (swept, twist) = self.sweep(&start.zonotope, &end, &curvature);
        if swept.centre.iter().chain(&swept.generators).any(|entry| !entry.is_finite()) {
            return Err(Refusal::TooLong);
        }
        Ok(Step { duration: h, field, end, curvature, swept, twist })
    }

    fn linearise(&self, region: &Region) -> Result<Linearised, Fault> {
        let field = &self.place.dynamics.field;
        self.plant.meter.charge(500 + field.size * if field.is_affine { 200 } else { 400 });
        field.linearise(region)
    }

    /// One value for each coordinate: `constant` for those that do not move.
    fn by_motion<T: Copy>(&self, moving: &dyn Fn(usize) -> T, constant: T) -> Vec<T> {
        let field = &self.place.dynamics.field;
        (0..self.plant.space().dimension())
            .map(|i| if field.moves(i) { moving(i) } else { constant })
            .collect()
    }

    /// Picard's argument: if the rates within some displacement of the start can only give a strictly smaller one,
    /// then no run gets that far.
    fn along_step(&self, start: &Piece, at_rest: &Linearised, h: f64) -> Result<Linearised, Refusal> {
        let travel = |rates: &[Interval], i: usize| rates[i].scaled(h).hull(ZERO);
        let inflated = |side: Interval| side.widened(0.1 * side.width() + LEAST_ERROR);
        let mut displacement = self.by_motion(&|i| inflated(travel(&at_rest.rates, i)), ZERO);
        for _ in 0..PICARD_ROUNDS {
            let mut sides =
                Hyperbox(start.bounds.iter().zip(&displacement).map(|(x, d)| x.plus(*d)).collect());
            if !sides.iter().all(|side| side.is_finite())
                || !self.plant.planes.confine(&mut sides, &self.place.confines)
            {
                break;
            }
            let region = Region::new(&sides, &self.place.inputs).shaped(&start.zonotope, &displacement);
            let field = self.linearise(&region).map_err(Refusal::Fault)?;
            let fits = |i: usize| {
                let needed = travel(&field.rates, i);
                displacement[i].low < needed.low && needed.high < displacement[i].high
            };
            if !self.by_motion(&fits, true).contains(&false) {
                return Ok(field);
            }
            let wider = |i: usize| if fits(i) { displacement[i] } else { inflated(travel(&field.rates, i)) };
            displacement = self.by_motion(&|i| displacement[i].hull(wider(i)), ZERO);
        }
        Err(Refusal::TooLong)
    }

    /// `push` bounds the inputs' part in each rate.
    fn end(
        &self,
        start: &Zonotope,
        field: &Linearised,
        found: &Exponential,
        push: &[f64],
        h: f64,
    ) -> Zonotope {
        let n = start.dimension();
        let offset: Vec<f64> = start.centre.iter().zip(&field.origin).map(|(c, origin)| c - origin).collect();
        let drive: Vec<f64> = field.rest.iter().map(|rest| rest.centre()).collect();
        let (moved, driven) = (apply(&found.flow, &offset), apply(&found.integral, &drive));
        let moves = self.by_motion(&|_| true, false);
        let centre =
            |i: usize| if moves[i] { field.origin[i] + (moved[i] + driven[i]) } else { start.centre[i] };

        let mut generators = Vec::with_capacity(start.generators.len() + n * (n + field.inputs.len()));
        for generator in start.each() {
            generators.extend(found.flow.chunks_exact(n).map(|row| dot(row, generator)));
        }
        for column in field.inputs.iter().filter(|column| column.iter().any(|b| *b != 0.0)) {
            generators.extend(apply(&found.integral, column));
        }
        let (factors, rows) = (start.factors.clone(), start.rows.clone());
        let mut end = Zonotope { centre: (0..n).map(centre).collect(), generators, factors, rows };

        let radii = start.radii(0);
        let sizes: Vec<f64> =
            (0..n).map(|i| offset[i].abs() + radii[i] + h * (drive[i].abs() + push[i])).collect();
        let spread: Vec<f64> = field.rest.iter().map(|rest| rest.radius()).collect();
        let parts =
            [apply(&found.error, &sizes), apply(&found.effect, &spread), apply(&found.variation, push)];
        let operations = n + start.each().len() + field.inputs.len() + 6;
        let error = |i: usize| {
            let sum = parts[0][i] + parts[1][i] + parts[2][i];
            sum + error_bound(sum, operations) + error_bound(end.centre[i].abs(), 0) + LEAST_ERROR
        };
        let errors = self.by_motion(&error, 0.0);
        end.add_box(&errors);
        end
    }

    /// A curve is within `h² / 8` times its acceleration of its chord. An input adds how unevenly it can act.
    fn curvature(
        &self,
        start: &Piece,
        field: &Linearised,
        found: &Exponential,
        push: &[f64],
        h: f64,
    ) -> Vec<f64> {
        let n = start.bounds.len();
        let times = |vector: &[Interval]| -> Vec<Interval> {
            let row = |row: &[f64]| Interval::of_sum(0.0, row.iter().copied().zip(vector.iter().copied()));
            field.states.chunks_exact(n).map(row).collect()
        };
        let offset: Vec<Interval> =
            start.bounds.iter().zip(&field.origin).map(|(x, o)| x.minus(point(*o))).collect();
        let mut speed = times(&offset);
        speed.iter_mut().zip(&field.rest).for_each(|(speed, rest)| *speed = speed.plus(point(rest.centre())));
        let at_start: Vec<f64> = times(&speed).iter().map(|side| side.magnitude().max(LEAST_ERROR)).collect();
        let (acceleration, uneven) = (apply(&found.growth, &at_start), apply(&found.variation, push));
        self.by_motion(&|i| (h * h / 8.0 * acceleration[i] + 4.0 * uneven[i]) * (1.0 + 1e-9), 0.0)
    }

    fn sweep(&self, start: &Zonotope, end: &Zonotope, curvature: &[f64]) -> (Zonotope, Vec<f64>) {
        let (n, factors) = (start.dimension(), start.factors.len());
        let mean = |a: f64, b: f64| if a == b { a } else { a / 2.0 + b / 2.0 };
        let mut chord: Vec<f64> = (0..n).map(|i| (end.centre[i] - start.centre[i]) / 2.0).collect();
        let (mut generators, mut twist) =
            (Vec::with_capacity(end.generators.len() + n * (n + 1)), vec![0.0; n]);
        let nothing = vec![0.0; n];
        for (j, (after, before)) in
            end.each().zip(start.each().chain(std::iter::repeat(&nothing[..]))).enumerate()
        {
            let (middle, radius) =
                start.factors.get(j).map_or((0.0, 1.0), |range| (range.centre(), range.radius()));
            generators.extend(before.iter().zip(after).map(|(a, b)| mean(*a, *b)));
            for i in 0..n {
                let change = (after[i] - before[i]) / 2.0;
                chord[i] += change * middle;
                twist[i] += change.abs() * radius;
            }
        }
        generators.splice(factors * n..factors * n, chord);
        let mut swept = Zonotope {
            centre: (0..n).map(|i| mean(start.centre[i], end.centre[i])).collect(),
            generators,
            factors: Hyperbox([&start.factors[..], &[Interval::UNIT]].concat()),
            rows: start.rows.clone(),
        };
        let (before, after, count) = (start.radii(0), end.radii(0), end.each().len());
        let error = |i: usize| {
            let size = before[i] + after[i] + (end.centre[i] - start.centre[i]).abs() + curvature[i];
            twist[i] + curvature[i] + error_bound(size, count + 3) + error_bound(swept.centre[i].abs(), 0)
        };
        let errors = self.by_motion(&error, 0.0);
        swept.add_box(&errors);
        (swept, twist)
    }
}
