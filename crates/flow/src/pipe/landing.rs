//! From the slices of a pipe that take a transition to one set in the next location.
//!
//! The set is an affine function of the pipe's factors, plus a box that linear programs prove to hold the rest. So
//! a crossing costs an error of second order, and it is still known where each run came from.

use guardline_sets::Hyperbox;

use crate::interval::{Arithmetic, Interval, error_bound, point};
use crate::piece::{Piece, Probe};
use crate::planes::{ANY, Signs};
use crate::plant::{Jump, Plant};
use crate::space::along;
use crate::zonotope::Zonotope;

/// Past this many factors for each coordinate, the older ones are merged.
const FACTORS_EACH: usize = 3;
/// With room for this many generators, only those that are all but parallel are merged.
const AMPLE: usize = 1000;

/// The states that enter a place.
#[derive(Clone)]
pub struct Arrival {
    pub place: usize,
    pub piece: Piece,
    /// The factors from this one on are new. The others are there because of the patch before.
    pub fresh: usize,
    /// Whether a run may get here in no time.
    pub is_instant: bool,
    /// The transition, and the plane on which it was taken. Arrivals that share them are alike enough to merge.
    pub gate: (usize, Option<usize>),
}

/// The departures through one transition in consecutive segments.
pub struct Landing {
    pub jump: usize,
    pub face: Option<usize>,
    pub slices: Vec<Slice>,
    /// The number of the step that gave the last slice.
    pub last_step: usize,
}

pub struct Slice {
    /// Its last factor runs from the start of the step to its end.
    pub piece: Piece,
    pub start: f64,
    pub duration: f64,
}

struct Live<'a> {
    slice: &'a Slice,
    probe: Probe<'a>,
    /// The values of the last factor that have runs.
    moments: Interval,
}

impl Live<'_> {
    fn times(&self) -> Interval {
        self.moments.plus(point(1.0)).scaled(self.slice.duration / 2.0).plus(point(self.slice.start))
    }

    fn chord(&self) -> &[f64] {
        self.probe.zonotope.generator(self.probe.zonotope.factors.len() - 1)
    }

    fn middle_at(&self, moment: f64, i: usize) -> f64 {
        self.probe.zonotope.centre[i] + moment * self.chord()[i]
    }
}

impl Landing {
    /// `entry` is where the pipe began. Where `is_only`, no factor is worth trying to rule out.
    pub fn arrive(&self, plant: &Plant, jump: &Jump, entry: &Zonotope, is_only: bool) -> Option<Arrival> {
        let count = entry.factors.len();
        let mut live: Vec<Live> = Vec::new();
        for slice in &self.slices {
            let Some(mut probe) = slice.piece.probe(plant, &slice.piece.signs) else { continue };
            let moments = probe.factor(count);
            live.extend((!moments.is_empty()).then_some(Live { slice, probe, moments }));
        }
        let window = live.first()?.times().hull(live.last()?.times());
        let mut range =
            |j: usize| live.iter_mut().fold(Interval::EMPTY, |all, one| all.hull(one.probe.factor(j)));
        let factors =
            if is_only { entry.factors.clone() } else { Hyperbox((0..count).map(&mut range).collect()) };
        if factors.iter().any(|range| range.is_empty()) {
            return None;
        }

        let mut fit =
            Zonotope { centre: Vec::new(), generators: Vec::new(), factors, rows: entry.rows.clone() };
        let drift = self.fit(plant, &mut fit, &live, window);
        let (residual, progress) = residuals(&fit.generators, &drift, &mut live, window)?;
        fit.centre = residual.iter().map(|side| side.centre()).collect();
        fit.generators.extend(drift);
        fit.factors.0.push(progress);
        let mut radii = fit.recentre();
        radii
            .iter_mut()
            .zip(&residual)
            .for_each(|(radius, side)| *radius = point(*radius).plus(point(side.radius())).high);
        fit.factors.0.pop();
        fit.add_box(&radii);

        let (mut bounds, mut signs) = (live[0].slice.piece.bounds.clone(), live[0].slice.piece.signs.clone());
        for piece in live.iter().map(|one| &one.slice.piece) {
            bounds.include(&piece.bounds);
            signs.iter_mut().zip(&piece.signs).for_each(|(all, one)| *all |= one);
        }
        cross(plant, jump, fit, bounds, &signs, window.low <= 0.0)
            .map(|arrival| Arrival { gate: (jump.number, self.face), ..arrival })
    }

    /// Chooses the generators of the factors, and returns one that follows the flow through the window of time.
    /// Any choice is sound.
    fn fit(&self, plant: &Plant, fit: &mut Zonotope, live: &[Live], window: Interval) -> Vec<f64> {
        let middle = live.iter().find(|one| one.times().high >= window.middle()).unwrap_or(&live[0]);
        let (chord, count) = (middle.chord(), fit.factors.len());
        let generators = || middle.probe.zonotope.each().take(count);
        fit.generators = generators().flatten().copied().collect();
        if let Some(terms) = self.face.map(|plane| &plant.planes.all[plane].linear.terms) {
            // Each generator slides along the flow into the face, unless the flow grazes the face.
            let slides: Vec<f64> = generators().map(|g| along(terms, g) / along(terms, chord)).collect();
            let reach: f64 =
                slides.iter().zip(fit.factors.iter()).map(|(s, range)| s.abs() * range.width()).sum();
            if reach * middle.slice.duration <= 4.0 * (window.width() + middle.slice.duration) {
                for (generator, slide) in fit.generators.chunks_exact_mut(chord.len()).zip(slides) {
                    generator.iter_mut().zip(chord).for_each(|(entry, flow)| *entry -= slide * flow);
                }
                return vec![0.0; chord.len()];
            }
        }
        let (first, last) = (&live[0], &live[live.len() - 1]);
        let half = |i| (last.middle_at(last.moments.high, i) - first.middle_at(first.moments.low, i)) / 2.0;
        (0..chord.len()).map(half).collect()
    }
}

/// Encloses the state less the fitted generators times the factors, and less `drift` times the progress through
/// the window. Also returns the range of that progress.
fn residuals(
    fit: &[f64],
    drift: &[f64],
    live: &mut [Live],
    window: Interval,
) -> Option<(Vec<Interval>, Interval)> {
    let n = drift.len();
    let (mut residual, mut progress) = (vec![Interval::EMPTY; n], Interval::EMPTY);
    for one in live {
        let Slice { start, duration, .. } = one.slice;
        let half = (window.width() / 2.0).max(duration * 1e-3);
        let (offset, rate) = ((start + duration / 2.0 - window.middle()) / half, duration / 2.0 / half);
        progress = progress.hull(one.moments.scaled(rate).plus(point(offset)));
        let zonotope = one.probe.zonotope;
        for (i, side) in residual.iter_mut().enumerate() {
            let fitted =
                fit.chunks_exact(n).map(|g| g[i]).chain([drift[i] * rate]).chain(std::iter::repeat(0.0));
            let left: Vec<f64> = zonotope.each().zip(fitted).map(|(g, fitted)| g[i] - fitted).collect();
            let size = left.iter().map(|a| a.abs()).sum::<f64>() + (drift[i] * rate).abs();
            let range = one.probe.weighted(left);
            if !range.is_empty() {
                let range = if size == 0.0 { range } else { range.widened(error_bound(size, 2)) };
                *side =
                    side.hull(range.plus(point(zonotope.centre[i])).minus(point(offset).scaled(drift[i])));
            }
        }
    }
    residual.iter().all(|side| !side.is_empty()).then_some((residual, progress))
}

/// Takes a transition from a set that has only factors.
pub fn leave_at_once(
    plant: &Plant,
    jump: &Jump,
    piece: &Piece,
    signs: &Signs,
    is_instant: bool,
) -> Option<Arrival> {
    let mut zonotope = piece.zonotope.clone();
    let rounding = zonotope.recentre();
    zonotope.add_box(&rounding);
    cross(plant, jump, zonotope, piece.bounds.clone(), signs, is_instant)
}

/// Applies the resets. The factors must run from -1 to 1.
fn cross(
    plant: &Plant,
    jump: &Jump,
    mut zonotope: Zonotope,
    mut before: Hyperbox,
    signs: &Signs,
    is_instant: bool,
) -> Option<Arrival> {
    plant.planes.clip_all(&mut before, signs).then_some(())?;
    let mut bounds = before.clone();
    jump.resets.iter().for_each(|(i, value)| bounds[*i] = value.range(&before));
    let rounding = zonotope.assign(&jump.resets);
    zonotope.add_box(&rounding);

    let (n, mut fresh) = (zonotope.dimension(), zonotope.factors.len());
    if fresh > FACTORS_EACH * n {
        let newer = zonotope.generators.split_off(fresh * n);
        zonotope.rows.clear();
        let radii = zonotope.absorb(0, (FACTORS_EACH - 1) * n);
        fresh = zonotope.each().len();
        zonotope.factors.0.truncate(fresh);
        zonotope.generators.extend(newer);
        zonotope.add_box(&radii);
    }
    zonotope.reduce(AMPLE);
    zonotope.promote_errors();

    let (place, mut after) = (&plant.places[jump.target], vec![ANY; signs.len()]);
    for (plane, _) in &place.dynamics.followed {
        let moved = jump.moved.iter().find(|(other, _)| other == plane);
        after[*plane] = moved.map_or(signs[*plane], |(_, source)| source.sign(signs));
    }
    let mut piece = Piece::new(zonotope, bounds, after, usize::MAX);
    // A set that has overflowed is kept, so that the pipe from it is seen to fail.
    let is_sound = piece.zonotope.hull().iter().all(|side| side.is_finite());
    (!is_sound || piece.settle(plant, place)).then_some(Arrival {
        place: jump.target,
        piece,
        fresh,
        is_instant,
        gate: (jump.number, None),
    })
}
