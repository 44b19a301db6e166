//! The ways in which runs near one start can reach the goal of a leg.

use guardline_solve::dense::dot;

use crate::leg::{End, Leg, Stay};
use crate::region::{Point, ROUNDING, Region, Row, best, difference, length};

/// A margin takes at most this part of the width of the goal.
const THIN_MARGIN: f64 = 0.04;
/// The polytopes of a goal that are tried from one start.
const MOST_GOALS: usize = 3;

/// One polytope of a leg's goal.
pub struct Goal {
    /// The rows to be met on arrival, but for those that cannot fail. The leg's walls are among them.
    pub limits: Vec<Limit>,
}

pub struct Limit {
    pub row: Row,
    /// The room that forward pipes need to confirm it.
    pub margin: f64,
    /// The index of the wall that it is.
    pub wall: Option<usize>,
}

impl Goal {
    pub fn new(leg: &Leg, region: &Region, dimension: usize, margin: f64) -> Self {
        let mut program = region.program(dimension);
        let mut limit = |row: &Row, wall| {
            // What the flow leaves unchanged needs no room, and INIT may well reach right up to it.
            let (factors, constant) = leg.motion.outflow(row);
            let is_kept = length(&factors) == 0.0 && constant == 0.0;
            let margin = if is_kept { 0.0 } else { margin.min(THIN_MARGIN * program.width(&row.normal)) };
            Limit { row: row.clone(), margin, wall }
        };
        let own = region.0.iter().filter(|row| !leg.walls.iter().any(|wall| wall.row.is_same(row)));
        let walls = leg.walls.iter().enumerate().filter(|(_, wall)| wall.is_exposed);
        let rows = own.map(|row| (row, None)).chain(walls.map(|(index, wall)| (&wall.row, Some(index))));
        Self { limits: rows.map(|(row, wall)| limit(row, wall)).collect() }
    }
}

pub struct Approach {
    /// The index of the goal's polytope.
    pub goal: usize,
    /// The first time of the grid at which the start's own run has arrived.
    pub step: usize,
    /// Without one, every run is in the goal at that very time.
    pub crossing: Option<Crossing>,
}

/// Every run is in the goal as it crosses into a half-space, each at its own time.
pub struct Crossing {
    pub section: Row,
    /// The direction in which the start's own run crosses.
    pub heading: Point,
}

/// The approaches that the undisturbed run suggests. There are none if it misses the goal.
pub fn approaches(leg: &Leg, stay: &Stay, goals: &[Region]) -> Vec<Approach> {
    let mut found = Vec::new();
    let mut goals_met = 0;
    for (goal, region) in goals.iter().enumerate() {
        let ways = match leg.own_guard() {
            Some(guard) => Vec::from_iter(forced(leg, guard, stay, region)),
            None => free(stay, region),
        };
        goals_met += usize::from(!ways.is_empty());
        found.extend(ways.into_iter().map(|(step, crossing)| Approach { goal, step, crossing }));
        if goals_met == MOST_GOALS {
            break;
        }
    }
    found
}

type Way = (usize, Option<Crossing>);

/// A `WHEN` is taken on the face through which the run enters its guard.
fn forced(leg: &Leg, guard: &Region, stay: &Stay, goal: &Region) -> Option<Way> {
    if leg.own.map(End::When) != Some(stay.end) || !goal.holds(stay.last(), -10.0 * ROUNDING) {
        return None;
    }
    let step = stay.steps();
    if stay.times[step] == 0.0 {
        return Some((0, None));
    }
    let entered = guard.0.iter().filter(|row| row.excess(stay.point(step - 1)) > 0.0);
    let (_, face) = best(entered.map(|row| (row.excess(stay.last()), row)))?;
    crossing(stay, step - 1, face.clone())
}

/// A guard or a target may be met anywhere: on the face that the run enters by, on a plane halfway through, which
/// suits a thin goal with many faces, or at one time, which suits a goal where runs come to rest.
fn free(stay: &Stay, goal: &Region) -> Vec<Way> {
    let Some(passage) = stay.passages(goal, 0.0).first().copied() else { return Vec::new() };
    let [Some(entry), exit] = passage.rows.map(|row| row.map(|row| &goal.0[row])) else {
        return vec![(0, None)];
    };
    let mut ways = Vec::from_iter(crossing(stay, stay.step_of(passage.ends[0]), entry.clone()));
    let middle = (passage.ends[0] + passage.ends[1]) / 2.0;
    if let Some(exit) = exit.filter(|_| passage.ends[1] - passage.ends[0] > 1e-6) {
        let normal = difference(&entry.normal, &exit.normal);
        let bound = dot(&normal, &stay.point_at(middle));
        ways.extend(crossing(stay, stay.step_of(middle), Row::new(normal, bound)));
    }
    let (excess, deepest) = stay.nearest(std::slice::from_ref(goal));
    ways.extend((excess <= ROUNDING).then_some((deepest, None)));
    ways
}

fn crossing(stay: &Stay, step: usize, section: Row) -> Option<Way> {
    let heading = difference(stay.point(step + 1), stay.point(step));
    (dot(&section.normal, &heading) < 0.0).then_some((step + 1, Some(Crossing { section, heading })))
}
