//! The flow pipe of one patch: segments that enclose every run from it, for as long as it stays in its location.

mod ending;
mod exits;
mod landing;
mod pace;
mod segment;
mod stepper;
mod trap;

use guardline_sets::Hyperbox;

use crate::Unknown;
use crate::field::Fault;
use crate::piece::Piece;
use crate::planes::{Cube, Sign, restricted};
use crate::plant::Place;
use crate::proof::{Aim, COARSENESS, Task};
use exits::{Departure, Exits};
pub use landing::Arrival;
use landing::{Landing, Slice, leave_at_once};
use pace::Pace;
use segment::Segment;
use stepper::{Refusal, Stepper};

/// A transition that stays open gives a new set for each run of this many segments, which is all but straight.
const SLICES_EACH: usize = 12;

/// What may happen to the runs from a patch.
#[derive(Default)]
pub struct Pipe {
    pub arrivals: Vec<Arrival>,
    /// A run may meet a condition that is to be avoided.
    pub meets: bool,
    pub blocks: bool,
    /// A run may stay for good, and is proved to do nothing else that is not recorded here.
    pub stays: bool,
    /// A run may still be here at the horizon.
    pub outlasts: bool,
    pub is_blurred: bool,
    /// Why the flow could not be enclosed. The patch is then indeterminate.
    pub failure: Option<Failure>,
    /// Kept for a survey only.
    pub segments: Vec<Piece>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Domain(Fault),
    Spread,
    Endless,
    Zeno,
}

/// It ends early once it has met something that defeats the task, and fails if it needs more bytes than `room`.
pub fn follow(
    task: &Task,
    place: usize,
    entry: &Piece,
    coarseness: f64,
    room: usize,
) -> Result<Pipe, Unknown> {
    let mut follower = Follower::new(task, &task.plant.places[place], entry, coarseness, room);
    if let Some(start) = follower.enter(entry) {
        follower.flow(start, None)?;
    }
    Ok(follower.pipe)
}

struct Follower<'a> {
    task: &'a Task<'a>,
    place: &'a Place,
    exits: Exits<'a>,
    stepper: Stepper<'a>,
    pace: Pace,
    coarseness: f64,
    /// How many errors a set keeps, and how many of them its linear programs do.
    detail: (usize, usize),
    pipe: Pipe,
    landings: Vec<Landing>,
    elapsed: f64,
    steps: usize,
    /// The bytes left for the sets that it keeps.
    room: usize,
}

impl<'a> Follower<'a> {
    fn new(task: &'a Task<'a>, place: &'a Place, entry: &Piece, coarseness: f64, room: usize) -> Self {
        let done = if matches!(task.aim, Aim::Arrive) { &place.conditions[0][..] } else { &[] };
        let (n, more) = (task.scale.len() as f64, (COARSENESS / coarseness).sqrt().clamp(1.0, 6.0));
        Self {
            task,
            place,
            exits: Exits { plant: task.plant, place, done },
            stepper: Stepper::new(task.plant, place),
            pace: Pace::new(coarseness, task.scale, entry),
            coarseness,
            detail: (((6.0 * n + 12.0) * more) as usize, ((2.0 * n + 4.0) * more) as usize),
            pipe: Pipe::default(),
            landings: Vec::new(),
            elapsed: 0.0,
            steps: 0,
            room,
        }
    }

    fn avoided(&self) -> impl Iterator<Item = &'a Cube> + use<'a> {
        let is_avoiding = matches!(self.task.aim, Aim::Avoid | Aim::Survey);
        self.place.conditions.iter().flatten().filter(move |_| is_avoiding)
    }

    fn heeds_blocking(&self) -> bool {
        !matches!(self.task.aim, Aim::Avoid | Aim::Survey)
    }

    fn judge(&mut self, piece: &Piece, signs: &[Sign]) {
        let meets =
            |cube: &Cube| restricted(signs, cube).is_some_and(|s| piece.probe(self.task.plant, &s).is_some());
        self.pipe.meets = self.pipe.meets || self.avoided().any(meets);
    }

    fn keep(&mut self, piece: &Piece) {
        if matches!(self.task.aim, Aim::Survey) {
            let kept = piece.part(piece.signs.clone());
            self.room = self.room.saturating_sub(kept.bytes());
            self.task.plant.meter.charge(
                200 * kept.zonotope.generators.len()
                    + piece.zonotope.generators.len() * piece.detail.min(200),
            );
            self.pipe.segments.push(kept);
        }
    }

    /// Judges the instant of entry, and returns the runs that are then inside the invariant.
    fn enter(&mut self, entry: &Piece) -> Option<Piece> {
        let plant = self.task.plant;
        if !entry.zonotope.hull().iter().all(|side| side.is_finite()) {
            self.pipe.failure = Some(Failure::Spread);
            return None;
        }
        self.judge(entry, &entry.signs);
        self.keep(entry);
        self.pipe.blocks = self.heeds_blocking() && self.exits.blocks_entry(entry);
        let signs = restricted(&entry.signs, &self.place.invariant)?;
        let mut inside = Piece::new(entry.zonotope.clone(), entry.bounds.clone(), signs, self.detail.1);
        inside.settle(plant, self.place).then_some(())?;
        for Departure { jump, signs, .. } in self.exits.on_entry(&inside) {
            self.pipe.arrivals.extend(leave_at_once(plant, &self.place.jumps[jump], &inside, &signs, true));
        }
        Some(inside)
    }

    /// Follows the runs until none is left. Given a `home`, it returns whether they all come back into that box.
    fn flow(&mut self, mut piece: Piece, home: Option<(&Hyperbox, usize)>) -> Result<bool, Unknown> {
        let (entry, mut recent) = (piece.zonotope.clone(), piece.bounds.clone());
        let mut is_home = false;
        while !self.task.is_defeated_by(&self.pipe) && self.exits.go_on(&mut piece) {
            self.task.plant.meter.check()?;
            if self.room == 0 {
                return Err(Unknown::memory());
            }
            recent.include(&piece.bounds);
            if let Some((home, most_steps)) = home {
                is_home = self.steps > 0 && home.encloses(&piece.bounds);
                if is_home || self.steps >= most_steps {
                    break;
                }
            } else if self.ends_here(&piece, &mut recent)? {
                break;
            }
            match self.advance(&piece) {
                Ok(Some(next)) => piece = next,
                Ok(None) => break,
                Err(failure) => {
                    self.pipe.failure = Some(failure);
                    break;
                }
            }
        }
        if !self.task.is_defeated_by(&self.pipe) {
            let is_only = self.landings.len() == 1 && !self.pipe.outlasts && self.exits.done.is_empty();
            for landing in std::mem::take(&mut self.landings) {
                self.task.plant.meter.check()?;
                let jump = &self.place.jumps[landing.jump];
                self.pipe.arrivals.extend(landing.arrive(self.task.plant, jump, &entry, is_only));
            }
        }
        Ok(is_home)
    }

    fn advance(&mut self, start: &Piece) -> Result<Option<Piece>, Failure> {
        let mut segment = self.segment(start)?;
        self.exits.raise_walls(&mut segment);
        if !self.task.plant.planes.clip_all(&mut segment.piece.bounds, &segment.piece.signs) {
            return Ok(None);
        }
        self.keep(&segment.piece);
        // A run gets to the face of a strict invariant only to take a `WHEN` there.
        let inside = restricted(&segment.piece.signs, &self.place.invariant);
        inside.iter().for_each(|signs| self.judge(&segment.piece, signs));
        self.pipe.blocks = self.pipe.blocks || self.heeds_blocking() && self.exits.blocks(&segment);
        self.pipe.outlasts = self.pipe.outlasts || self.exits.outlasts(&segment);
        for departure in self.exits.during(&segment) {
            if inside.as_ref() != Some(&segment.piece.signs) {
                self.judge(&segment.piece, &departure.signs);
            }
            self.collect(departure, &segment);
        }
        self.pace.record(&segment.step);
        (self.elapsed, self.steps) = (self.elapsed + segment.step.duration, self.steps + 1);

        let Some(end) = segment.end(&mut self.detail.0) else { return Ok(None) };
        if self.place.dynamics.field.is_affine {
            self.pace.widen(&end.bounds);
            return Ok(Some(end));
        }
        let blur = self.pace.blur(&end);
        self.pipe.is_blurred |= blur > self.task.coarseness / 4.0;
        if blur > 1.0 { Err(Failure::Spread) } else { Ok(Some(end)) }
    }

    /// The next segment, with as long a step as its errors allow.
    fn segment<'s>(&mut self, start: &'s Piece) -> Result<Segment<'s>, Failure>
    where
        'a: 's,
    {
        let at_rest = self.stepper.at_rest(start).map_err(Failure::Domain)?;
        if self.steps == 0 {
            self.pace.start(&at_rest);
        }
        let clock = start.bounds[self.task.plant.space().clock()].low;
        let left = self.task.end.map_or(f64::MAX, |end| (end - clock) * 1.001 + 1e-9 * end.max(1e-3));
        let left =
            left.min(self.task.stay.map_or(f64::MAX, |stay| (stay - self.elapsed) + 1e-9 * stay.max(1e-3)));
        let shortest = 1e-13 * self.elapsed.max(self.pace.duration.min(left));
        let mut failure = Failure::Spread;
        while self.pace.duration > shortest && self.elapsed < 1e300 {
            self.pace.duration = self.pace.duration.min(left);
            match self.stepper.step(start, &at_rest, self.pace.duration) {
                Ok(step) => {
                    let strain = self.pace.strain(&step, &at_rest);
                    let is_last_try = self.pace.duration < 1e3 * shortest;
                    if strain > 1.0 && !is_last_try {
                        self.pace.accepts(strain, false);
                        continue;
                    }
                    let segment = Segment::new(self.task.plant, self.place, start, step);
                    if self.pace.accepts(strain, segment.is_crossing && !is_last_try) {
                        return Ok(segment);
                    }
                }
                Err(refusal) => {
                    failure =
                        if let Refusal::Fault(fault) = refusal { Failure::Domain(fault) } else { failure };
                    self.pace.duration /= 2.0;
                }
            }
        }
        Err(failure)
    }

    fn collect(&mut self, Departure { jump, face, signs }: Departure, segment: &Segment) {
        let slice =
            Slice { piece: segment.piece.part(signs), start: self.elapsed, duration: segment.step.duration };
        self.task.plant.meter.charge(50 * slice.piece.zonotope.generators.len());
        self.room = self.room.saturating_sub(slice.piece.bytes());
        let goes_on = |landing: &&mut Landing| {
            let has_room = face.is_some() || landing.slices.len() < SLICES_EACH;
            (landing.jump, landing.face, landing.last_step + 1) == (jump, face, self.steps) && has_room
        };
        match self.landings.iter_mut().rev().find(goes_on) {
            Some(landing) => {
                landing.slices.push(slice);
                landing.last_step = self.steps;
            }
            None => self.landings.push(Landing { jump, face, slices: vec![slice], last_step: self.steps }),
        }
    }
}
