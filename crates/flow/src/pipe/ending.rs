//! When a pipe can end although runs are still in its location.

use guardline_model::automaton::Trigger;
use guardline_sets::Hyperbox;

use super::landing::leave_at_once;
use super::{Arrival, Failure, Follower, Pipe, trap};
use crate::Unknown;
use crate::piece::Piece;
use crate::planes::{Cube, ON, is_possible, restricted};
use crate::plant::is_steady;
use crate::proof::{Aim, COARSENESS, Task};

/// With no horizon, a pipe of the first coarseness that has not settled after this many steps is given up.
const MOST_STEPS: f64 = 5000.0;
/// From this step on, a pipe with no horizon settles for a coarse trap.
const PATIENCE: usize = 256;

impl Follower<'_> {
    /// Whether the rest of the pipe is accounted for. `recent` holds the sets since this was last tried.
    pub(super) fn ends_here(&mut self, piece: &Piece, recent: &mut Hyperbox) -> Result<bool, Unknown> {
        let is_over = self.task.stay.is_some_and(|stay| self.elapsed >= stay);
        let has_end = self.task.end.is_some() || self.task.stay.is_some();
        let is_spent = !has_end && self.steps as f64 > MOST_STEPS * COARSENESS / self.coarseness;
        let is_time = self.steps == 0 || self.steps >= 16 && self.steps.is_power_of_two();
        if matches!(self.task.aim, Aim::Survey) || !(is_time || is_over || is_spent) {
            return Ok(false);
        }
        let is_still = !(0..piece.bounds.len()).any(|i| self.place.dynamics.field.moves(i));
        let is_late = is_over || is_still || !has_end && self.steps >= PATIENCE;
        if self.is_trapped(piece, is_late) || is_late && self.comes_back(piece, recent)? {
            self.pipe.stays = true;
            return Ok(true);
        }
        *recent = piece.bounds.clone();
        self.pipe.outlasts |= is_over;
        self.pipe.failure = is_spent.then_some(Failure::Endless);
        Ok(is_over || is_spent)
    }

    /// Whether the runs stay in a box where nothing happens but, if it is late, a `MAY`.
    fn is_trapped(&mut self, piece: &Piece, is_late: bool) -> bool {
        let (plant, place) = (self.task.plant, self.place);
        let Some(sides) = trap::trap(plant, place, piece, &|i| self.pace.scale(i)) else { return false };
        let signs = trap::signs_within(plant, place, piece, &sides);
        let is_fixed = |plane: usize| is_steady(plane, place.dynamics.slope(plane));
        // What is false for these runs now, on planes that they cannot cross, stays false.
        let may_become = |cube: &Cube| {
            let is_reachable =
                cube.iter().all(|t| if is_fixed(t.plane) { *t } else { t.closed() }.is_possible(&signs));
            is_reachable && !cube.iter().all(|test| is_fixed(test.plane))
        };
        let may_block =
            place.invariant.iter().any(|test| signs[test.plane] & ON != 0 && !is_fixed(test.plane));
        if self.avoided().chain(self.exits.stoppers()).any(may_become) || may_block && self.heeds_blocking() {
            return false;
        }
        let optional =
            || place.jumps.iter().filter(|j| j.trigger == Trigger::May && is_possible(&j.guard, &signs));
        if optional().next().is_some() {
            if !is_late || !sides.iter().all(|side| side.is_finite()) {
                return false;
            }
            let whole = Piece::of_box(sides, signs.clone());
            for (jump, signs) in optional().filter_map(|jump| Some((jump, restricted(&signs, &jump.guard)?)))
            {
                let arrival = leave_at_once(plant, jump, &whole, &signs, self.steps == 0);
                self.pipe.arrivals.extend(arrival.map(|arrival| Arrival { fresh: 0, ..arrival }));
            }
        }
        true
    }

    /// Whether the pipe from a box around the recent sets comes back into that box, with nothing amiss on the way.
    /// That traps a spiral, which leaves every box through some side.
    fn comes_back(&mut self, piece: &Piece, recent: &Hyperbox) -> Result<bool, Unknown> {
        let home = trap::roomy(self.place, recent, &|i| self.pace.scale(i));
        let mut start =
            Piece::of_box(home.clone(), trap::signs_within(self.task.plant, self.place, piece, &home));
        start.detail = piece.detail;
        let endless = Task { stay: None, ..*self.task };
        let mut again = Follower::new(&endless, self.place, &start, self.coarseness, self.room);
        let is_home = again.flow(start, Some((&home, 2 * self.steps + 16)))?;
        let Pipe { arrivals, meets, blocks, failure, .. } = again.pipe;
        let is_trapped = is_home && !meets && !blocks && failure.is_none();
        if is_trapped {
            self.pipe.arrivals.extend(arrivals.into_iter().map(|arrival| Arrival { fresh: 0, ..arrival }));
        }
        Ok(is_trapped)
    }
}
