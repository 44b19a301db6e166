//! A large polytope around a seed that meets no hazard.
//!
//! Each hazard that the polytope still meets is cut off by one row. Any positive combination of the hazard's own rows
//! would do. The one chosen keeps the most of a bundle of rays from the seed to the edge of the safe set.

use fastrand::Rng;
use guardline_solve::dense::{Simplex, Status, add_scaled, dot};
use guardline_solve::rounding::Interval;

use crate::cover::Stage;
use crate::hazards::Hazard;
use crate::region::{Point, Region, Row, best, between, difference, length, pick, scaled, signed};

/// A polytope that needs more cuts is given up.
const MOST_CUTS: usize = 80;
/// Along a curved edge, each further cut goes this much deeper, as a part of the polytope's depth, so that few do.
const OVERCUT: f64 = 0.02;
/// That may take no more than this part of a ray along a run, whose length is the time that the controller has.
const OVERCUT_ALONG: f64 = 0.01;
/// A cut that is moved outward stops this far short of a hazard.
const CLEARANCE: f64 = 1e-5;
/// A row of the hazard itself wins over a combination that keeps this much more.
const PLAIN_BONUS: f64 = 1.004;

pub struct Carver<'a> {
    stage: &'a Stage<'a>,
    seed: &'a [f64],
    hazards: Vec<Hazard>,
    /// From the seed to the edge of the safe set.
    rays: Vec<Point>,
}

impl<'a> Carver<'a> {
    /// The first rays go toward some points of the domain, and away from them.
    pub fn new(stage: &'a Stage<'a>, seed: &'a [f64], hazards: Vec<Hazard>, toward: &[Point]) -> Self {
        let mut carver = Self { stage, seed, hazards, rays: Vec::new() };
        for point in toward {
            for sign in [1.0, -1.0] {
                carver.rays.extend(carver.shoot(&scaled(&difference(point, seed), sign)));
            }
        }
        carver
    }

    /// A measure of the room around the seed.
    pub fn room(&self) -> f64 {
        self.rays.iter().map(|ray| length(ray).sqrt()).sum()
    }

    /// The cuts that make the polytope out of the domain. Where a run from `INIT` passes the seed, its heading
    /// weighs as much as all other directions.
    pub fn carve(mut self, heading: Option<&[f64]>, random: &mut Rng) -> Option<Region> {
        self.spread(random);
        let spread = self.rays.len();
        for sign in [1.0, -1.0] {
            if let Some(ray) = heading.and_then(|heading| self.shoot(&scaled(heading, sign))) {
                self.rays.resize(self.rays.len() + spread.div_ceil(2), ray);
            }
        }
        let mut polytope = self.stage.domain.clone();
        let mut bounds = self.stage.bounds.clone();
        let mut kept = vec![1.0; self.rays.len()];
        let (mut simplex, mut families) = (Simplex::default(), Vec::new());
        for hazard in &self.hazards {
            if !meets(hazard, &polytope, &bounds, &mut simplex) {
                continue;
            }
            let earlier = families.iter().filter(|family| **family == hazard.family).count();
            let cut = self.cut(hazard, &kept).filter(|_| families.len() < MOST_CUTS)?;
            let room = (-cut.excess(self.seed)).max(0.0);
            let rates = Vec::from_iter(self.rays.iter().map(|ray| dot(&cut.normal, ray)));
            let depth = room - rates.iter().zip(&kept).map(|(rate, part)| rate * part).fold(0.0, f64::min);
            let along = rates[spread..].iter().map(|rate| (room - (1.0 - OVERCUT_ALONG) * rate).max(0.0));
            let overcut = along.fold((OVERCUT * earlier.min(5) as f64 * depth).min(room / 2.0), f64::min);
            for (part, rate) in kept.iter_mut().zip(rates).filter(|(_, rate)| *rate > 0.0) {
                *part = ((room - overcut) / rate).min(*part);
            }
            polytope.0.push(cut.tightened(overcut));
            families.push(hazard.family);
            bounds = polytope.program(self.seed.len()).bounds()?;
        }
        let is_cut = |row: &Row| !self.stage.domain.0.iter().any(|side| side.is_same(row));
        let mut cuts = Region(polytope.reduced().0.into_iter().filter(is_cut).collect());
        if self.stage.is_guard {
            self.loosen(&mut cuts);
        }
        Some(cuts)
    }

    /// Drops the cuts that the others make needless, and moves the rest outward until each touches a hazard.
    fn loosen(&self, cuts: &mut Region) {
        let mut simplex = Simplex::default();
        for is_dropping in [true, false] {
            for at in (0..cuts.0.len()).rev() {
                let cut = cuts.0.remove(at);
                let mut gained = self.stage.domain.and(cuts).and(&Region(vec![cut.opposite()]));
                let Some(bounds) = gained.program(self.seed.len()).bounds() else { continue };
                let (inward, fixed, mut moved) = (cut.opposite().normal, gained.0.len(), None);
                for hazard in &self.hazards {
                    if meets(hazard, &gained, &bounds, &mut simplex) {
                        let nearest = -simplex.maximise(&inward, f64::NEG_INFINITY).bound - CLEARANCE;
                        let row = Row {
                            bound: if is_dropping { cut.bound } else { nearest.max(cut.bound) },
                            ..cut.clone()
                        };
                        gained.0.truncate(fixed);
                        gained.0.push(row.clone());
                        if moved.insert(row).bound == cut.bound {
                            break;
                        }
                    }
                }
                moved.into_iter().for_each(|row| cuts.0.insert(at, row));
            }
        }
    }

    /// Sums of rays lean toward the directions in which the safe set is long, so a few rounds take on its shape.
    fn spread(&mut self, random: &mut Rng) {
        let count = 24 + 12 * self.seed.len();
        for round in 0..4 {
            let mut rays = Vec::new();
            for attempt in 0..if self.rays.is_empty() { 0 } else { count } {
                let mut direction = vec![0.0; self.seed.len()];
                for _ in 0..3 {
                    // From a corner of the domain, only positive sums stay inside.
                    let weight = if attempt % 4 == 0 { random.f64() } else { signed(random) };
                    add_scaled(&mut direction, weight, &self.rays[pick(random, self.rays.len())]);
                }
                rays.extend(self.shoot(&direction));
            }
            if round == 3 || rays.len() < count / 2 {
                rays.append(&mut self.rays);
            }
            self.rays = rays;
        }
    }

    fn shoot(&self, direction: &[f64]) -> Option<Point> {
        let size = Some(length(direction)).filter(|size| *size > 1e-8)?;
        let direction = scaled(direction, 1.0 / size);
        let mut reach = self.stage.domain.reach(self.seed, &direction);
        'hazards: for hazard in &self.hazards {
            if hazard.distance >= reach {
                break;
            }
            let [mut from, mut to] = [0.0, reach];
            for row in &hazard.rows {
                let (excess, rate) = (row.excess(self.seed), dot(&row.normal, &direction));
                if rate > 0.0 {
                    from = f64::max(from, -excess / rate);
                } else {
                    to = f64::min(to, excess / rate.abs());
                }
                if from >= to {
                    continue 'hazards;
                }
            }
            reach = from;
        }
        (reach > 1e-7).then(|| scaled(&direction, reach))
    }

    fn cut(&self, hazard: &Hazard, kept: &[f64]) -> Option<Row> {
        let views: Vec<View> = hazard.rows.iter().map(|row| View::new(row, self.seed, &self.rays)).collect();
        let mut choices = Vec::new();
        for (at, first) in views.iter().enumerate().filter(|(_, view)| view.room >= 0.0) {
            choices.push((first.score(first, 0.0, kept) * PLAIN_BONUS, (at, at, 0.0)));
            for (other, second) in
                views.iter().enumerate().filter(|(other, view)| *other > at || view.room < 0.0)
            {
                choices.extend(first.best_mix(second, kept).map(|(score, part)| (score, (at, other, part))));
            }
        }
        let (_, (first, second, part)) = best(choices.into_iter())?;
        let [first, second] = [first, second].map(|at| (&hazard.rows[at], views[at].scale));
        let normal = between(&scaled(&first.0.normal, first.1), &scaled(&second.0.normal, second.1), part);
        Some(Row::new(normal, (1.0 - part) * first.0.bound * first.1 + part * second.0.bound * second.1))
    }
}

fn meets(hazard: &Hazard, polytope: &Region, bounds: &[Interval], simplex: &mut Simplex) -> bool {
    let rows = || hazard.rows.iter().zip(&hazard.leeway);
    let top =
        |row: &Row| Interval::of_sum(-row.bound, row.normal.iter().copied().zip(bounds.iter().copied())).high;
    if rows().any(|(row, leeway)| top(row) < *leeway) {
        return false;
    }
    polytope.load(simplex, bounds);
    rows().for_each(|(row, leeway)| simplex.push_row(&scaled(&row.normal, -1.0), -row.bound - leeway));
    simplex.maximise(&vec![0.0; bounds.len()], f64::NEG_INFINITY).status != Status::Empty
}

/// A row as the rays see it, scaled so that rows weigh alike in a mix.
struct View {
    scale: f64,
    /// How far the seed is inside.
    room: f64,
    rates: Vec<f64>,
}

impl View {
    fn new(row: &Row, seed: &[f64], rays: &[Point]) -> Self {
        let rates: Vec<f64> = rays.iter().map(|ray| dot(&row.normal, ray)).collect();
        let scale = 1.0 / length(&rates).max(1e-9);
        Self { scale, room: -row.excess(seed) * scale, rates: scaled(&rates, scale) }
    }

    /// What a mix with `part` of another row keeps of the rays. Among equals, more room wins.
    fn score(&self, other: &View, part: f64, kept: &[f64]) -> f64 {
        let room = self.room + part * (other.room - self.room);
        let ray = |((own, other), kept): ((&f64, &f64), &f64)| {
            let rate = own + part * (other - own);
            let reach = if rate > room / 2.0 { room / rate } else { 2.0 };
            reach.min(*kept).powi(2) + 0.002 * reach
        };
        self.rates.iter().zip(&other.rates).zip(kept).map(ray).sum()
    }

    /// Searches the mixes that keep the seed, on finer and finer grids.
    fn best_mix(&self, other: &View, kept: &[f64]) -> Option<(f64, f64)> {
        let limit = if other.room < 0.0 { self.room / (self.room - other.room) } else { 1.0 };
        let (mut found, mut span) = ((0.0, limit / 2.0), limit / 2.0);
        for points in [8, 3, 3, 3, 3, 3] {
            let step = span / f64::from(points);
            let parts = (-points..=points).map(|at| (found.1 + step * f64::from(at)).clamp(0.0, limit));
            (found, span) = (best(parts.map(|part| (self.score(other, part, kept), part)))?, step);
        }
        Some(found)
    }
}
