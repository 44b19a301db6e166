//! The plain rule for each switch: a range of one state that every run passes through inside the guard.

use fastrand::Rng;
use guardline_model::Rational;
use guardline_model::number::to_f64;
use guardline_solve::Budget;

use crate::confirm::{Chain, Optional, Slot};
use crate::course::Course;
use crate::decimals::shortest;
use crate::leg::Stay;
use crate::region::{Region, best};
use crate::{Cell, Guard, Path, Problem};

/// Sampled runs give a range. It is narrowed at each end by one of these parts, until pipes confirm it.
const PADDINGS: [f64; 2] = [0.04, 0.25];
/// How many states and polytopes are tried for each guard.
const MOST_CANDIDATES: usize = 2;
/// A state that the `MAY` itself reads is preferred by this factor.
const FAMILIAR: f64 = 1.5;

/// Every run from `INIT` that has kept to the earlier windows takes this state from one end to the other, and is in
/// the guard from when it first reaches the one until it reaches the other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Window {
    /// An index into the states.
    pub state: usize,
    pub low: Rational,
    pub high: Rational,
    pub is_rising: bool,
    /// Whether the flow only ever leads out through the far end, so that no run passes a second time.
    pub is_once: bool,
}

/// Gives a window to each guard in turn, as far as one is proved.
pub fn summarise(problem: &Problem, path: &Path, course: &Course, guards: &mut [Guard], budget: &dyn Budget) {
    let mut random = Rng::with_seed(1);
    let scenarios = course.scenarios(&mut random);
    let mut slots: Vec<(usize, Slot)> = Vec::new();
    for guard in guards {
        let mut stays = Vec::new();
        for (index, scenario) in scenarios.iter().flat_map(|scenario| [scenario; 2]).enumerate() {
            let mut policy = |leg: usize, stay: &Stay| {
                let (_, slot) = slots.iter().find(|(other, _)| *other == leg)?;
                let is_late = if leg == slots[0].0 { index % 2 == 1 } else { random.bool() };
                let end = Region(vec![course.frame.row(if is_late { &slot.closes } else { &slot.opens })]);
                Some(stay.first_passage(&[end]).map_or(stay.steps() as f64, |[from, _]| from))
            };
            stays.extend(
                course.run(scenario, &mut policy).stays.into_iter().nth(guard.leg).map(|(stay, _)| stay),
            );
        }
        let is_proved = |(_, slot): &(Window, Slot)| {
            let mut chain = Chain::from_init(problem, path);
            slots.iter().for_each(|(_, earlier)| chain.switch_in(earlier));
            budget.check().is_ok() && chain.passes(slot, &Optional::new(budget, 2)).is_ok()
        };
        let Some((window, slot)) =
            proposals(problem, path, course, guard, &stays).into_iter().find(is_proved)
        else {
            return;
        };
        let is_once = problem.leads_into(path.locations[guard.leg], &slot.closes);
        guard.window = Some(Window { is_once, ..window });
        slots.push((guard.leg, slot));
    }
}

/// The values of a state, times a sign, that all the sampled runs pass through in one polytope.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    cell: &'a Cell,
    state: usize,
    sign: f64,
    range: [f64; 2],
}

fn proposals(
    problem: &Problem,
    path: &Path,
    course: &Course,
    guard: &Guard,
    stays: &[Stay],
) -> Vec<(Window, Slot)> {
    let read = path.exit(problem, guard.leg).map(|exit| problem.cell(&exit.guard)).unwrap_or_default();
    let mut candidates = Vec::new();
    for cell in &guard.polytopes {
        let region = [course.frame.region(cell)];
        let passages: Option<Vec<[f64; 2]>> = stays.iter().map(|stay| stay.first_passage(&region)).collect();
        let Some(passages) = passages.filter(|all| !all.is_empty()) else { continue };
        for (state, sign) in (0..problem.dimension()).flat_map(|state| [(state, 1.0), (state, -1.0)]) {
            let (mut range, mut time) = ([f64::MIN, f64::MAX], 0.0);
            for (stay, [from, to]) in stays.iter().zip(&passages) {
                let value = |place: f64| sign * stay.point_at(place)[state];
                let before = (0..=*from as usize).map(|step| sign * stay.point(step)[state]);
                range = [before.fold(value(*from), f64::max).max(range[0]), value(*to).min(range[1])];
                time += (stay.time_at(*to) - stay.time_at(*from)) / (value(*to) - value(*from)).max(1e-9);
            }
            let moves = stays.iter().any(|stay| sign * (stay.last()[state] - stay.point(0)[state]) > 1e-6);
            let bonus =
                if read.iter().any(|row| !row.coefficients[state].is_zero()) { FAMILIAR } else { 1.0 };
            // The score is about the time that the controller has.
            let score = bonus * ((range[1] - range[0]).max(0.0) * time + 1e-6);
            candidates.extend(
                (moves && range[1] > range[0] - 1e-7)
                    .then_some((score, Candidate { cell, state, sign, range })),
            );
        }
    }
    let mut proposals = Vec::new();
    for _ in 0..MOST_CANDIDATES {
        let Some((_, at)) = best(candidates.iter().enumerate().map(|(at, (score, _))| (*score, at))) else {
            break;
        };
        let (_, candidate) = candidates.remove(at);
        for padding in PADDINGS {
            let proposal = candidate.propose(problem, course, padding);
            proposals.extend(proposal.filter(|(new, _)| proposals.iter().all(|(old, _)| old != new)));
        }
    }
    proposals
}

impl Candidate<'_> {
    fn propose(&self, problem: &Problem, course: &Course, padding: f64) -> Option<(Window, Slot)> {
        let (centre, radius) = (course.frame.centre[self.state], course.frame.radius[self.state]);
        let [from, to] = self.range.map(|z| centre + radius * self.sign * z);
        let end = |value: f64, inward: f64| {
            let [near, far] = [1.0, 3.0f64.min(0.45 / padding)].map(|times| value + times * padding * inward);
            self.side_at(value, 1e-6 * radius).unwrap_or_else(|| shortest(near, near.min(far), near.max(far)))
        };
        let (opens, closes, is_rising) = (end(from, to - from), end(to, from - to), self.sign > 0.0);
        let slot = Slot {
            opens: problem.side(self.state, !is_rising, &opens),
            closes: problem.side(self.state, !is_rising, &closes),
            within: self.cell.clone(),
        };
        let (low, high) = if is_rising { (opens, closes) } else { (closes, opens) };
        (low <= high).then_some((Window { state: self.state, low, high, is_rising, is_once: false }, slot))
    }

    /// The polytope's own bound on the state, if it has one at this value. Pipes need no room there.
    fn side_at(&self, value: f64, tolerance: f64) -> Option<Rational> {
        let is_side = |row: &&guardline_solve::exact::Halfspace| {
            row.coefficients
                .iter()
                .enumerate()
                .all(|(state, factor)| factor.is_zero() != (state == self.state))
        };
        let mut sides =
            self.cell.iter().filter(is_side).map(|row| &row.bound / &row.coefficients[self.state]);
        sides.find(|side| (to_f64(side) - value).abs() <= tolerance)
    }
}
