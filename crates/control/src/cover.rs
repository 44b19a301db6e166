//! The predecessors of a goal through one leg, as a few polytopes grown around seeds.

use fastrand::Rng;
use guardline_solve::rounding::Interval;
use guardline_solve::{Budget, Stop};

use crate::approach::{Approach, Goal, approaches};
use crate::carve::Carver;
use crate::hazards::{danger, hazards};
use crate::leg::Leg;
use crate::motion::{Matrix, apply};
use crate::region::{Point, Region, best, between, difference, length, pick};

/// The polytopes grown for the runs from `INIT`, and then for the rest of the domain.
const MOST_PIECES: [usize; 2] = [10, 8];
/// The seeds that may be tried for each of those.
const MOST_SEEDS: [usize; 2] = [1200, 600];
/// A seed whose own run arrives, but that a disturbance or a margin fails, costs this many times more.
const NEAR_MISS: usize = 4;
/// The points of the domain that stand for its volume.
const SAMPLES: usize = 2000;
/// The seeds tried along one run, before the search closes in on the best.
const SEEDS_ON_A_RUN: usize = 16;
/// How often it closes in, as a rule and at most.
const USUAL_ROUNDS: usize = 4;
const MOST_ROUNDS: usize = 18;
/// The seeds tried in a descent toward a safe set that no sample has hit.
const DESCENT: usize = 300;

/// The question: from which points of a domain does a jump, and then the flow of a leg, surely reach a goal?
pub struct Stage<'a> {
    pub leg: &'a Leg,
    pub entry: &'a Matrix,
    pub domain: Region,
    /// The smallest box around the domain.
    pub bounds: Vec<Interval>,
    /// Sets to keep clear of before the jump.
    pub shunned: Vec<&'a Region>,
    /// Whether the answer is a control guard, which pipes must confirm from every point.
    pub is_guard: bool,
    pub margin: f64,
    regions: &'a [Region],
    pub goals: Vec<Goal>,
}

/// A polytope of predecessors.
#[derive(Clone)]
pub struct Piece {
    /// Its rows beyond those of the domain.
    pub cuts: Region,
    /// The polytope of the goal that it leads to.
    pub goal: usize,
    /// Whether runs from `INIT` are known to depend on it.
    pub is_needed: bool,
}

#[derive(Default)]
pub struct Cover {
    pub pieces: Vec<Piece>,
    /// Points spread evenly over the domain.
    pub samples: Vec<Point>,
    /// Of the seeds that failed, the one that came closest, and by how much it missed.
    pub closest: Option<(f64, Point)>,
}

/// The part of a run that lies in the domain, as segments. One point of it should be covered.
pub type Trail = Vec<[Point; 2]>;

impl<'a> Stage<'a> {
    /// There is none for an empty domain.
    pub fn new(
        leg: &'a Leg,
        entry: &'a Matrix,
        domain: Region,
        regions: &'a [Region],
        margin: f64,
    ) -> Option<Self> {
        let n = entry.len();
        let bounds = domain.program(n).bounds()?;
        let goals = regions.iter().map(|region| Goal::new(leg, region, n, margin)).collect();
        let domain = domain.reduced();
        Some(Self {
            leg,
            entry,
            domain,
            bounds,
            shunned: Vec::new(),
            is_guard: false,
            margin,
            regions,
            goals,
        })
    }

    /// Covers the trails where it can, and then as much of the domain.
    pub fn cover(&self, trails: &[Trail], random: &mut Rng, budget: &dyn Budget) -> Result<Cover, Stop> {
        let samples = self.domain.samples(self.entry.len(), SAMPLES, random);
        let cover = Cover { samples, ..Cover::default() };
        let mut sower = Sower { stage: self, cover, random, budget, seeds_left: MOST_SEEDS[0] };
        for trail in trails.iter().filter(|trail| !trail.is_empty()) {
            let is_met =
                |piece: &Piece| trail.iter().any(|[a, b]| piece.cuts.chord(a, b, self.margin).is_some());
            if sower.can_go_on(MOST_PIECES[0]) && !sower.cover.pieces.iter().any(is_met) {
                sower.follow(trail)?;
            }
        }
        sower.fill()?;
        Ok(sower.cover)
    }

    /// The approaches that are safe from a seed, or else how badly it fails: by over 1 if even its own run misses.
    fn assess(&self, seed: &[f64]) -> Result<Vec<Approach>, f64> {
        let stay = self.leg.travel(&apply(self.entry, seed), &mut |_| {});
        let mut found = approaches(self.leg, &stay, self.regions);
        if found.is_empty() {
            let at_the_end =
                || self.regions.iter().map(|goal| goal.excess(stay.last())).fold(f64::MAX, f64::min);
            let miss = if self.leg.own.is_some() { at_the_end() } else { stay.nearest(self.regions).0 };
            return Err(2.0 + miss.max(0.0));
        }
        let mut least = 1.0;
        found.retain(|approach| {
            let danger = danger(self, approach, seed);
            least = f64::min(least, danger / (1.0 + danger));
            danger == 0.0
        });
        if found.is_empty() { Err(least) } else { Ok(found) }
    }
}

struct Sower<'a> {
    stage: &'a Stage<'a>,
    cover: Cover,
    random: &'a mut Rng,
    budget: &'a dyn Budget,
    seeds_left: usize,
}

impl Sower<'_> {
    fn can_go_on(&self, most_pieces: usize) -> bool {
        self.seeds_left > 0 && self.cover.pieces.len() < most_pieces
    }

    /// How badly a seed fails, or zero.
    fn miss(&mut self, seed: &[f64]) -> Result<f64, Stop> {
        self.budget.check()?;
        let miss = self.stage.assess(seed).err().unwrap_or(0.0);
        self.seeds_left = self.seeds_left.saturating_sub(if miss <= 1.0 { NEAR_MISS } else { 1 });
        if miss > 0.0 && self.cover.closest.as_ref().is_none_or(|(least, _)| miss < *least) {
            self.cover.closest = Some((miss, seed.to_vec()));
        }
        Ok(miss)
    }

    fn grow(&mut self, seed: &[f64], heading: Option<&[f64]>) {
        let (stage, samples) = (self.stage, &self.cover.samples);
        let toward = &samples[..samples.len().min(8 + 4 * seed.len())];
        let carvers = stage.assess(seed).unwrap_or_default().into_iter().map(|approach| {
            let carver = Carver::new(stage, seed, hazards(stage, &approach, seed), toward);
            // A crossing stretches along the flow, further than the first rays may show.
            (carver.room() * if approach.crossing.is_some() { 1.0 } else { 0.9 }, (carver, approach.goal))
        });
        match best(carvers).and_then(|(_, (carver, goal))| {
            Some(Piece { cuts: carver.carve(heading, self.random)?, goal, is_needed: false })
        }) {
            Some(piece) => self.cover.pieces.push(piece),
            None => self.seeds_left /= 2,
        }
    }

    /// Grows a polytope from the middle of the first safe stretch of a trail.
    fn follow(&mut self, trail: &Trail) -> Result<(), Stop> {
        let segment = |part: f64| ((part * trail.len() as f64) as usize).min(trail.len() - 1);
        let point = |part: f64| {
            let at = segment(part);
            between(&trail[at][0], &trail[at][1], part * trail.len() as f64 - at as f64)
        };
        let is_point = trail.len() == 1 && length(&difference(&trail[0][0], &trail[0][1])) < 1e-7;
        let (mut range, mut count) = ([0.0, 1.0], if is_point { 1 } else { SEEDS_ON_A_RUN });
        let mut safe = None;
        for round in 0..if is_point { 1 } else { MOST_ROUNDS } {
            let step = (range[1] - range[0]) / count as f64;
            let part = |at: f64| range[0] + step * (at + 0.5);
            let misses: Vec<f64> =
                (0..count).map(|at| self.miss(&point(part(at as f64)))).collect::<Result<_, _>>()?;
            let (_, first) =
                best(misses.iter().enumerate().map(|(at, miss)| (-miss, at))).unwrap_or_default();
            let stretch = misses[first..].iter().take_while(|miss| **miss == 0.0).count();
            if stretch > 0 {
                safe = Some(part((first + stretch / 2) as f64));
            }
            // A run that misses by less than the seeds are apart may be closing in on a thin goal.
            let is_closing_in = (2.0..2.0 + 4.0 * step).contains(&misses[first]);
            if stretch > 2 || round >= USUAL_ROUNDS && !is_closing_in {
                break;
            }
            let last = first + stretch.max(1);
            (range, count) = ([part(first as f64 - 1.0).max(0.0), part(last as f64).min(1.0)], 7);
        }
        if let Some(part) = safe {
            let [from, to] = &trail[segment(part)];
            self.grow(&point(part), Some(&difference(to, from)));
        }
        Ok(())
    }

    /// Grows polytopes from the samples that are not in or close to one yet.
    fn fill(&mut self) -> Result<(), Stop> {
        let most = self.cover.pieces.len() + MOST_PIECES[1];
        self.seeds_left = MOST_SEEDS[1];
        let mut vicinities: Vec<Region> = Vec::new();
        for at in 0..self.cover.samples.len() {
            vicinities.extend(self.cover.pieces[vicinities.len()..].iter().map(|piece| self.vicinity(piece)));
            let seed = self.cover.samples[at].clone();
            let is_new = self.can_go_on(most) && !vicinities.iter().any(|near| near.holds(&seed, 0.0));
            if is_new && self.miss(&seed)? == 0.0 {
                self.grow(&seed, None);
            }
        }
        if self.cover.pieces.is_empty() && self.cover.samples.len() > 1 { self.descend() } else { Ok(()) }
    }

    /// What a polytope leaves just outside its cuts is a sliver, not worth another.
    fn vicinity(&self, piece: &Piece) -> Region {
        let mut program = self.stage.domain.and(&piece.cuts).program(self.stage.entry.len());
        Region(piece.cuts.0.iter().map(|row| row.tightened(-0.06 * program.width(&row.normal))).collect())
    }

    /// Moves the closest seed toward random samples, by long and short steps, as long as that brings it closer.
    fn descend(&mut self) -> Result<(), Stop> {
        for step in 0..DESCENT {
            let Some((_, from)) = &self.cover.closest else { break };
            let toward = &self.cover.samples[pick(self.random, self.cover.samples.len())];
            let seed = between(from, toward, 0.5f64.powi(1 + step as i32 % 8));
            if self.miss(&seed)? == 0.0 {
                self.grow(&seed, None);
                break;
            }
        }
        Ok(())
    }
}
