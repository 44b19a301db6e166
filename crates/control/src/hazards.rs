//! The starts from which an approach can fail, as a list of convex sets.
//!
//! At one time, the starts that some disturbance takes past a row form a half-space: the row pulled back through the
//! flow, and moved by the disturbance's support. A hazard is a few of these at once, such as "crosses the section in
//! this step, and is beyond that side of the goal". A start outside every hazard arrives under every disturbance.

use guardline_solve::dense::{add_scaled, dot};
use guardline_solve::rounding::Interval;

use crate::approach::{Approach, Crossing, Limit};
use crate::cover::Stage;
use crate::motion::Track;
use crate::region::{ROUNDING, Region, Row, best, length, scaled};

/// Runs may cross the section up to this many steps after the seed's own run.
const MOST_LATER: usize = 200;
/// A run may start on a wall, so a wall's margin grows from nothing over this many steps.
const RAMP_STEPS: usize = 64;
/// A hazard that a polytope enters by less than this part of its margin is left alone.
const GRAZE: f64 = 0.3;

/// The starts that are outside all of its rows, and so a start is safe from it if it is inside any one.
pub struct Hazard {
    pub rows: Vec<Row>,
    /// For each row, how far a polytope may reach past it unpunished.
    pub leeway: Vec<f64>,
    /// Hazards that differ only in their time share this.
    pub family: usize,
    /// A lower bound on the distance from the seed.
    pub distance: f64,
}

/// A track's value at a step, times a sign, comes within a margin of being positive.
#[derive(Clone, Copy)]
struct Event<'a> {
    track: &'a Track,
    step: usize,
    sign: f64,
    margin: f64,
}

impl<'a> Event<'a> {
    fn outside(track: &'a Track, step: usize, margin: f64) -> Self {
        Self { track, step, sign: 1.0, margin }
    }

    fn inside(track: &'a Track, step: usize, margin: f64) -> Self {
        Self { track, step, sign: -1.0, margin }
    }

    /// Under the worst disturbance, the event happens where `sign * factors . start + constant` is positive.
    fn form(&self) -> (&'a [f64], f64) {
        let (factors, constant, spread) = self.track.at(self.step);
        (factors, self.sign * constant + spread + self.margin - ROUNDING)
    }

    fn excess(&self, start: &[f64]) -> f64 {
        let (factors, constant) = self.form();
        self.sign * dot(factors, start) + constant
    }

    fn range(&self, bounds: &[Interval]) -> Interval {
        let (factors, constant) = self.form();
        Interval::of_sum(
            constant,
            factors.iter().map(|factor| self.sign * factor).zip(bounds.iter().copied()),
        )
    }
}

/// How deep the seed is in the worst hazard. It is safe if this is zero.
pub fn danger(stage: &Stage, approach: &Approach, seed: &[f64]) -> f64 {
    let mut worst = 0.0;
    Lister::list(stage, approach, seed, &mut |events| {
        let excesses = events.iter().map(|event| event.excess(seed));
        if !events.is_empty() && excesses.clone().all(|excess| excess > worst || excess.is_nan()) {
            worst = excesses.fold(f64::MAX, f64::min);
        }
    });
    worst
}

/// The hazards that meet the box around the stage's domain, nearest first.
pub fn hazards(stage: &Stage, approach: &Approach, seed: &[f64]) -> Vec<Hazard> {
    let (mut hazards, mut family) = (Vec::new(), 0);
    Lister::list(stage, approach, seed, &mut |events| {
        if events.is_empty() {
            family += 1;
        } else if events.iter().all(|event| event.range(&stage.bounds).high > 0.0) {
            let mut hazard = Hazard { rows: Vec::new(), leeway: Vec::new(), family, distance: 0.0 };
            for event in events.iter().filter(|event| event.range(&stage.bounds).low <= 0.0) {
                let (factors, constant) = event.form();
                let row = Row::new(scaled(factors, event.sign), -constant);
                hazard.distance = hazard.distance.max(-row.excess(seed));
                hazard.leeway.push(GRAZE * event.margin / length(factors).max(ROUNDING) + 10.0 * ROUNDING);
                hazard.rows.push(row);
            }
            hazards.push(hazard);
        }
    });
    hazards.sort_unstable_by(|a, b| a.distance.total_cmp(&b.distance));
    hazards
}

/// The steps between which runs cross the section.
struct Window<'a> {
    crossing: &'a Crossing,
    track: Track,
    first: usize,
    last: usize,
}

struct Lister<'a> {
    stage: &'a Stage<'a>,
    approach: &'a Approach,
    seed: &'a [f64],
    /// Told the events of each hazard, and none between two families.
    sink: &'a mut dyn FnMut(&[Event]),
}

impl<'a> Lister<'a> {
    fn list(stage: &'a Stage, approach: &'a Approach, seed: &'a [f64], sink: &'a mut dyn FnMut(&[Event])) {
        let mut lister = Self { stage, approach, seed, sink };
        lister.before_the_jump();
        match &approach.crossing {
            Some(crossing) => lister.across(&lister.window(crossing)),
            None => lister.at_one_time(),
        }
    }

    fn emit(&mut self, events: &[Event]) {
        (self.sink)(events);
    }

    /// Starts a family.
    fn track(&mut self, row: &Row, last: usize) -> Track {
        self.emit(&[]);
        self.stage.leg.motion.track(row, self.stage.entry, last)
    }

    fn ramp(&self, step: usize) -> f64 {
        (step as f64 / self.approach.step.clamp(1, RAMP_STEPS) as f64).min(1.0)
    }

    /// An invariant holds on entry, but a run that enters on the guard of a `WHEN` takes it.
    fn margin(&self, limit: &Limit, step: usize) -> f64 {
        match limit.wall.map(|wall| self.stage.leg.walls[wall].is_invariant) {
            Some(true) => limit.margin * self.ramp(step),
            Some(false) => limit.margin * self.ramp(step).max(0.1),
            None if step == 0 && !self.stage.is_guard => 0.0,
            None => limit.margin,
        }
    }

    /// A `WHEN` must not be due where the controller may still wait.
    fn before_the_jump(&mut self) {
        let stage = self.stage;
        let unmoved = crate::motion::identity(self.seed.len(), self.seed.len() + 1);
        for guard in &stage.shunned {
            let tracks: Vec<Track> =
                guard.0.iter().map(|row| stage.leg.motion.track(row, &unmoved, 0)).collect();
            self.emit(&[]);
            self.emit(&Vec::from_iter(tracks.iter().map(|track| Event::inside(track, 0, stage.margin))));
        }
    }

    fn at_one_time(&mut self) {
        let (stage, last) = (self.stage, self.approach.step);
        // A run that enters in the goal has arrived, unless a second WHEN competes with the path's own.
        let is_exposed = last > 0 || stage.leg.own.is_some();
        for limit in stage.goals[self.approach.goal].limits.iter().filter(|l| is_exposed || l.wall.is_none())
        {
            let track = self.track(&limit.row, last);
            for step in if limit.wall.is_some() { 0 } else { last }..=last {
                self.emit(&[Event::outside(&track, step, self.margin(limit, step))]);
            }
        }
        for guard in stage.leg.strays().filter(|guard| is_exposed && guard.0.len() > 1) {
            self.avoid(guard, last, None);
        }
    }

    fn window(&self, crossing: &'a Crossing) -> Window<'a> {
        let (motion, step) = (&self.stage.leg.motion, self.approach.step);
        let limit = (step + MOST_LATER).min(motion.times.len() - 1);
        let track = motion.track(&crossing.section, self.stage.entry, limit);
        let value = |step: usize| track.value(step, self.seed);
        // A run that has been past the section before is awaited from where it is furthest short of it.
        let first = (0..step).rfind(|step| value(*step) <= 1e-6).map_or(0, |past| {
            best((past..step).map(|step| (value(step), step))).map_or(past, |(_, step)| step)
        });
        let late = |step| Event::outside(&track, step, self.stage.margin / 4.0);
        let beyond = (step..=limit).take_while(|later| *later == step || value(*later) < 0.0);
        let depth = |step| -late(step).excess(self.seed) / length(track.at(step).0).max(ROUNDING);
        let last = (beyond.clone().find(|step| late(*step).range(&self.stage.bounds).high <= 0.0))
            .or(best(beyond.map(|step| (depth(step), step))).map(|(_, step)| step));
        Window { crossing, first, last: last.unwrap_or(step), track }
    }

    fn across(&mut self, window: &Window) {
        let stage = self.stage;
        self.emit(&[]);
        self.emit(&[Event::outside(&window.track, window.last, stage.margin / 4.0)]);
        if window.first > 0 {
            self.emit(&[]);
            self.emit(&[Event::inside(&window.track, window.first, stage.margin / 4.0)]);
            stage.leg.own_guard().inspect(|guard| self.avoid(guard, window.first, None));
        }
        for limit in &stage.goals[self.approach.goal].limits {
            self.keep(limit, window);
        }
        for guard in stage.leg.strays().filter(|guard| guard.0.len() > 1) {
            self.avoid(guard, window.last, Some(window));
        }
    }

    /// A row holds wherever a run crosses the section, and a wall also until then.
    fn keep(&mut self, limit: &Limit, window: &Window) {
        let Crossing { section, heading } = window.crossing;
        // On the section, adding a multiple of its row changes nothing. This multiple makes the sum stand still along
        // the run, so neither the length of a step nor the disturbance's effect on the time costs first-order room.
        let multiple = -dot(&limit.row.normal, heading) / dot(&section.normal, heading);
        let mut level = Row { bound: limit.row.bound + multiple * section.bound, ..limit.row.clone() };
        add_scaled(&mut level.normal, multiple, &section.normal);
        let is_settled = length(&level.normal) < 1e-7 && level.bound > -1e-7;
        let (plain, level) = (self.track(&limit.row, window.last), self.track(&level, window.last));
        let short = |step| Event::outside(&window.track, step, 0.0);
        let past = |step| Event::inside(&window.track, step, 2.0 * ROUNDING);
        if window.first == 0 && limit.wall.is_none() && !(is_settled && multiple < 0.0) {
            let margin = if is_settled { 0.0 } else { self.margin(limit, 0) };
            self.emit(&[past(0), Event::outside(&plain, 0, margin)]);
        }
        for step in 0..=window.last {
            let margin = self.margin(limit, step);
            let beyond = Event::outside(&plain, step, margin);
            if limit.wall.is_some()
                && (step <= window.first && window.first > 0 || is_settled && multiple < 0.0)
            {
                self.emit(&[beyond]);
            } else if limit.wall.is_some() && !is_settled {
                let events = [beyond, short(step), Event::outside(&level, step, margin)];
                self.emit(&events[..if multiple > 0.0 { 3 } else { 2 }]);
            }
            if step > window.first && !is_settled {
                for end in [step - 1, step] {
                    self.emit(&[
                        past(step),
                        short(step - 1),
                        Event::outside(&level, end, self.margin(limit, end)),
                    ]);
                }
            }
        }
    }

    /// No run meets a guard up to step `last`, or before it has crossed the section.
    fn avoid(&mut self, guard: &Region, last: usize, window: Option<&Window>) {
        let tracks: Vec<Track> = guard.0.iter().map(|row| self.track(row, last)).collect();
        let mut events = Vec::new();
        for step in 0..=last {
            let (before, margin) = (step.saturating_sub(1), self.stage.margin * self.ramp(step));
            // Each row is judged at the end of the step where it is more nearly met, so no thin guard slips between.
            let met = |track| {
                let is_entered =
                    Track::value(track, step, self.seed) < Track::value(track, before, self.seed);
                Event::inside(track, if is_entered { step } else { before }, margin + 2.0 * ROUNDING)
            };
            events.clear();
            events.extend(tracks.iter().map(met));
            events.extend(window.filter(|w| before > w.first).map(|w| Event::outside(&w.track, before, 0.0)));
            self.emit(&events);
        }
    }
}
