//! One location of a path, and single runs through it.

use guardline_model::Affine;
use guardline_model::automaton::{Transition, Trigger};
use guardline_solve::dense::dot;

use crate::frame::Frame;
use crate::motion::{Matrix, Motion};
use crate::region::{Chord, Point, ROUNDING, Region, Row, between, length};
use crate::{Path, Problem};

pub struct Leg {
    pub motion: Motion,
    pub invariant: Region,
    /// The guard of each `WHEN`, with the index of its transition.
    pub whens: Vec<(usize, Region)>,
    /// The path's own `WHEN`, as the index of its transition. Otherwise the leg ends in a `MAY` or at the target.
    pub own: Option<usize>,
    /// The jump that ends the leg. The last leg has none, and this is empty.
    pub reset: Matrix,
    /// The rows that a run must not cross: the invariant's, and the opposites of other guards with one row.
    pub walls: Vec<Wall>,
}

pub struct Wall {
    pub row: Row,
    pub is_invariant: bool,
    /// Whether the flow ever points out through it.
    pub is_exposed: bool,
}

/// A run through one location, as straight steps between the times of the grid. The last may be cut short.
pub struct Stay {
    dimension: usize,
    points: Vec<f64>,
    pub times: Vec<f64>,
    pub end: End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    /// By the transition with this index.
    When(usize),
    /// At this row of the invariant.
    Blocked(usize),
    Horizon,
}

impl Leg {
    pub fn new(problem: &Problem, frame: &Frame, path: &Path, leg: usize) -> Self {
        let location = &problem.locations()[path.locations[leg]];
        let whens = location.transitions.iter().enumerate().filter(|(_, exit)| exit.trigger == Trigger::When);
        let exit = path.exit(problem, leg);
        let mut leg = Self {
            motion: Motion::new(problem, frame, location),
            invariant: frame.region(&problem.cell(&location.invariant)),
            whens: whens.map(|(index, exit)| (index, frame.region(&problem.cell(&exit.guard)))).collect(),
            own: exit.filter(|exit| exit.trigger == Trigger::When).map(|_| path.transitions[leg]),
            reset: exit.map(|exit| reset(problem, frame, exit)).unwrap_or_default(),
            walls: Vec::new(),
        };
        leg.walls = leg.find_walls(problem.dimension());
        leg
    }

    /// The guards of the `WHEN`s that lead off the path.
    pub fn strays(&self) -> impl Iterator<Item = &Region> {
        self.whens.iter().filter(|(index, _)| Some(*index) != self.own).map(|(_, guard)| guard)
    }

    pub fn own_guard(&self) -> Option<&Region> {
        self.whens.iter().find(|(index, _)| Some(*index) == self.own).map(|(_, guard)| guard)
    }

    /// Runs until something forces an end. `disturb` may change the inputs before each step.
    pub fn travel(&self, start: &[f64], disturb: &mut dyn FnMut(&mut [f64])) -> Stay {
        let n = start.len();
        let mut stay = Stay { dimension: n, points: start.to_vec(), times: vec![0.0], end: End::Horizon };
        let mut inputs = vec![0.0; self.motion.inputs()];
        for (step, span) in self.motion.times.windows(2).enumerate() {
            disturb(&mut inputs);
            self.motion.advance(step, &mut stay.points, &inputs);
            stay.times.push(span[1]);
            let (from, to) = (stay.point(step), stay.point(step + 1));
            if let Some((part, end)) = self.first_event(from, to) {
                let last = between(from, to, part);
                stay.points[(step + 1) * n..].copy_from_slice(&last);
                stay.times[step + 1] = span[0] + part * (span[1] - span[0]);
                return Stay { end, ..stay };
            }
        }
        stay
    }

    fn first_event(&self, from: &[f64], to: &[f64]) -> Option<(f64, End)> {
        let mut first: Option<(f64, End)> = None;
        for (index, row) in self.invariant.0.iter().enumerate() {
            let [here, there] = [row.excess(from), row.excess(to)];
            let part = match [here, there].map(|excess| excess <= 10.0 * ROUNDING) {
                [false, _] => return Some((0.0, End::Blocked(index))),
                [_, false] => (here / (here - there)).max(0.0),
                _ => continue,
            };
            first = first.filter(|(earlier, _)| *earlier <= part).or(Some((part, End::Blocked(index))));
        }
        for (index, guard) in &self.whens {
            let Some(Chord { ends: [part, _], .. }) = guard.chord(from, to, 0.0) else { continue };
            // A WHEN that is due as the invariant ends is taken. Of two that are due, the worse one is.
            let loses_ties = |end: End| matches!(end, End::When(other) if Some(other) != self.own);
            let stands =
                |(earlier, end): &(f64, End)| *earlier < part + if loses_ties(*end) { 1e-5 } else { -1e-5 };
            first = first.filter(stands).or(Some((part, End::When(*index))));
        }
        first
    }

    fn find_walls(&self, dimension: usize) -> Vec<Wall> {
        let strays =
            self.strays().filter(|guard| guard.0.len() == 1).map(|guard| (guard.0[0].opposite(), false));
        let wall = |(row, is_invariant): (Row, bool)| {
            let (factors, constant) = self.motion.outflow(&row);
            let face = self.invariant.and(&Region(vec![row.clone(), row.opposite()]));
            let fastest =
                face.program(dimension).furthest(&factors).map(|point| dot(&factors, point) + constant);
            let is_still = fastest.is_some_and(|rate| rate <= ROUNDING * length(&factors));
            Wall { is_exposed: !(is_invariant && is_still), row, is_invariant }
        };
        self.invariant.0.iter().map(|row| (row.clone(), true)).chain(strays).map(wall).collect()
    }
}

fn reset(problem: &Problem, frame: &Frame, exit: &Transition) -> Matrix {
    let row = |(state, id)| {
        let kept = Affine::variable(id);
        let value = exit.resets.iter().find(|(other, _)| *other == id).map_or(&kept, |(_, value)| value);
        let mut row = frame.expression(problem, value, state);
        row[problem.dimension()] -= frame.centre[state] / frame.radius[state];
        row
    };
    problem.states.iter().copied().enumerate().map(row).collect()
}

/// A place along a stay is counted in steps, and need not be whole.
impl Stay {
    pub fn steps(&self) -> usize {
        self.times.len() - 1
    }

    pub fn point(&self, step: usize) -> &[f64] {
        &self.points[step * self.dimension..][..self.dimension]
    }

    pub fn last(&self) -> &[f64] {
        self.point(self.steps())
    }

    pub fn point_at(&self, place: f64) -> Point {
        let step = self.step_of(place);
        between(self.point(step), self.point(step + 1), place - step as f64)
    }

    pub fn time_at(&self, place: f64) -> f64 {
        let step = self.step_of(place);
        between(&self.times[step..=step], &self.times[step + 1..], place - step as f64)[0]
    }

    /// The place at a time, or the end if the stay is over by then.
    pub fn place_at(&self, time: f64) -> f64 {
        match self.times.iter().position(|later| *later > time) {
            None => self.steps() as f64,
            Some(0) => 0.0,
            Some(next) => next as f64 - (self.times[next] - time) / (self.times[next] - self.times[next - 1]),
        }
    }

    pub fn step_of(&self, place: f64) -> usize {
        (place as usize).min(self.steps() - 1)
    }

    /// The stretches that are at least `depth` inside a region, in order, with their ends as places.
    pub fn passages(&self, region: &Region, depth: f64) -> Vec<Chord> {
        let mut passages: Vec<Chord> = Vec::new();
        for step in 0..self.steps() {
            let Some(chord) = region.chord(self.point(step), self.point(step + 1), depth) else { continue };
            let ends = [chord.ends[0], chord.ends[0].max(chord.ends[1])].map(|part| step as f64 + part);
            match passages.last_mut() {
                Some(last) if last.ends[1] >= ends[0] => {
                    (last.ends[1], last.rows[1]) = (ends[1], chord.rows[1])
                }
                _ => passages.push(Chord { ends, ..chord }),
            }
        }
        passages
    }

    /// From where the run first meets a union of regions to where it first leaves it.
    pub fn first_passage(&self, regions: &[Region]) -> Option<[f64; 2]> {
        let all: Vec<Chord> = regions.iter().flat_map(|region| self.passages(region, 0.0)).collect();
        let from = all.iter().map(|passage| passage.ends[0]).reduce(f64::min)?;
        let mut to = from;
        while let Some(next) = all.iter().find(|next| next.ends[0] <= to + 1e-6 && next.ends[1] > to) {
            to = next.ends[1];
        }
        Some([from, to])
    }

    /// The step at which the run is nearest to a union of regions, or deepest in it, and its excess there.
    pub fn nearest(&self, regions: &[Region]) -> (f64, usize) {
        let mut nearest = (f64::INFINITY, 0);
        for step in 0..=self.steps() {
            for region in regions {
                if region.0.iter().all(|row| row.excess(self.point(step)) < nearest.0) {
                    nearest = (region.excess(self.point(step)), step);
                }
            }
        }
        nearest
    }
}
