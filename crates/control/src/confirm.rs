//! The proofs. Each unrolls a part of the path into an automaton of its own, and asks forward flow pipes whether
//! every run arrives. They read the exact guards and the model, and nothing else of the backward pass.

use std::sync::atomic::{AtomicUsize, Ordering};

use guardline_flow::{Unknown, always_arrives};
use guardline_model::automaton::{Automaton, Location, Transition, Trigger};
use guardline_model::{Affine, BoolId, Comparison, Logic, Rational};
use guardline_solve::exact::Halfspace;
use guardline_solve::{Budget, Stop};

use crate::{Cell, Path, Problem};

/// Every `WHEN` that leaves the path leads here, where no run can be.
const LOST: usize = 0;
const FIRST: usize = 1;

/// Pipes ask their budget at a steady rate of work. An optional proof ends at this many questions, about 0.3 s.
const PATIENCE: usize = 1500;

/// The budget of proofs that the answer can do without. It counts work, so every machine gives up alike.
pub struct Optional<'a> {
    budget: &'a dyn Budget,
    asked: AtomicUsize,
    most: usize,
}

impl<'a> Optional<'a> {
    pub fn new(budget: &'a dyn Budget, proofs: usize) -> Self {
        Self { budget, asked: AtomicUsize::new(0), most: proofs * PATIENCE }
    }
}

impl Budget for Optional<'_> {
    fn check(&self) -> Result<(), Stop> {
        if self.asked.fetch_add(1, Ordering::Relaxed) < self.most {
            self.budget.check()
        } else {
            Err(Stop::Timeout)
        }
    }
}

/// A stretch of a run in which the controller switches: from where it first meets one row to where it meets another.
pub struct Slot {
    pub opens: Halfspace,
    pub closes: Halfspace,
    /// A polytope of the guard, which the run is in all that while.
    pub within: Cell,
}

pub struct Chain<'a> {
    problem: &'a Problem,
    path: &'a Path,
    locations: Vec<Location>,
    starts: &'a [Cell],
    /// The leg that the last location stands for.
    leg: usize,
}

impl<'a> Chain<'a> {
    /// The runs from `INIT`.
    pub fn from_init(problem: &'a Problem, path: &'a Path) -> Self {
        let mut chain = Self::empty(problem, path, &problem.starts[path.locations[0]]);
        chain.enter(0);
        chain
    }

    /// The runs that take the `MAY` at the end of a leg, from anywhere in a cell.
    pub fn from_switch(problem: &'a Problem, path: &'a Path, leg: usize, cell: &'a Cell) -> Self {
        let mut chain = Self::empty(problem, path, std::slice::from_ref(cell));
        chain.leg = leg;
        chain.locations.push(chain.bare(Vec::new()));
        chain.leave(Trigger::When, &[], true);
        chain.enter(leg + 1);
        chain
    }

    /// Goes on to the runs that take the next `MAY` anywhere in a slot.
    pub fn switch_in(&mut self, slot: &Slot) {
        self.open(slot);
        self.leave(Trigger::May, &[], true);
        self.leave(Trigger::When, std::slice::from_ref(&slot.closes), true);
        self.enter(self.leg + 1);
    }

    /// Proves that every run comes to the slot of the next `MAY`, and stays in its polytope to the end of it.
    pub fn passes(mut self, slot: &Slot, budget: &dyn Budget) -> Result<(), Unknown> {
        self.open(slot);
        let end = [slot.within.clone(), vec![slot.closes.clone(), at_most(&slot.closes)]].concat();
        self.arrives(&[end], budget)
    }

    /// Proves that every run meets one of the cells in the last location: before the next `MAY`, or the path's end.
    pub fn arrives(self, goal: &[Cell], budget: &dyn Budget) -> Result<(), Unknown> {
        let (init, goal) =
            (self.condition(FIRST, self.starts), self.condition(self.locations.len() - 1, goal));
        let mut model = self.problem.model().clone();
        model.bools.resize(self.locations.len(), model.bools[0].clone());
        for (flag, location) in model.bools.iter_mut().zip(&self.locations) {
            flag.name.clone_from(&location.name);
        }
        let automaton = Automaton { model, locations: self.locations };
        always_arrives(&automaton, &init, &goal, &self.problem.control.horizon, budget)
    }

    fn empty(problem: &'a Problem, path: &'a Path, starts: &'a [Cell]) -> Self {
        let mut chain = Self { problem, path, locations: Vec::new(), starts, leg: 0 };
        let never = Comparison { expression: Affine::constant(Rational::ONE), strict: false };
        chain
            .locations
            .push(Location { name: "a location off the path".to_owned(), ..chain.bare(vec![never]) });
        chain
    }

    fn original(&self) -> &'a Location {
        &self.problem.locations()[self.path.locations[self.leg]]
    }

    fn bare(&self, invariant: Vec<Comparison>) -> Location {
        Location { flows: Vec::new(), transitions: Vec::new(), invariant, ..self.original().clone() }
    }

    /// Appends the legs from this one up to the next that ends in a `MAY`, or the last.
    fn enter(&mut self, leg: usize) {
        self.leg = leg;
        while self.push_copy() {
            self.leg += 1;
        }
    }

    /// Appends the present leg without its `MAY`s, and tells whether a `WHEN` leads on from it.
    fn push_copy(&mut self) -> bool {
        let (mut copy, next) = (self.original().clone(), self.locations.len() + 1);
        for (index, transition) in copy.transitions.iter_mut().enumerate() {
            transition.target = if self.path.transitions.get(self.leg) == Some(&index) { next } else { LOST };
        }
        copy.transitions.retain(|transition| transition.trigger == Trigger::When);
        let leads_on = copy.transitions.iter().any(|transition| transition.target == next);
        self.locations.push(copy);
        leads_on
    }

    /// Adds a transition from the last location to the one that will follow it, with or without the leg's resets.
    fn leave(&mut self, trigger: Trigger, guard: &[Halfspace], is_switch: bool) {
        let Some(exit) = self.path.exit(self.problem, self.leg) else { return };
        let target = self.locations.len();
        let guard = guard.iter().map(|row| self.problem.comparison(row)).collect();
        let resets = if is_switch { exit.resets.clone() } else { Vec::new() };
        self.locations[target - 1].transitions.push(Transition {
            trigger,
            guard,
            target,
            resets,
            ..exit.clone()
        });
    }

    /// Goes on in a copy of the leg, which a run enters as the slot opens and is blocked in if it leaves the polytope.
    fn open(&mut self, slot: &Slot) {
        self.leave(Trigger::When, std::slice::from_ref(&slot.opens), false);
        self.push_copy();
        let (last, end) = (self.locations.len() - 1, at_most(&slot.closes));
        let rows = slot.within.iter().chain([&end]).map(|row| self.problem.comparison(row));
        self.locations[last].invariant.extend(rows);
    }

    fn condition(&self, location: usize, cells: &[Cell]) -> Logic {
        let all = |cell: &Cell| {
            Logic::And(cell.iter().map(|row| Logic::Compare(self.problem.comparison(row))).collect())
        };
        Logic::And(vec![Logic::Variable(BoolId(location)), Logic::Or(cells.iter().map(all).collect())])
    }
}

/// The closed half-space on the other side.
fn at_most(row: &Halfspace) -> Halfspace {
    Halfspace { strict: false, ..row.complement() }
}

#[cfg(test)]
mod tests {
    use guardline_model::number::parse_number;
    use guardline_solve::Unlimited;
    use guardline_syntax::Sources;

    use super::*;
    use crate::paths::Cheapest;

    /// Drifting moves x by up to 0.4 either way, so switching is safe exactly from 4.4 to 4.6.
    const DRIFT: &str = "AUTOMATON drift { STATE { REAL x, t; } INPUT { REAL w [-0.4, 0.4]; }
          LOCATION a { FLOW { x' = 1; } MAY x >= 0 GOTO b RESET { t = 0; }; }
          LOCATION b { FLOW { x' = w; t' = 1; } WHEN t >= 1 GOTO c; }
          LOCATION c { } }
        CONTROL land { INIT a & x IN [0, 1] & t == 0; TARGET c & x IN [4, 5]; HORIZON 10; }";

    fn prepare(text: &str) -> (Problem, Path) {
        let mut sources = Sources::new();
        sources.add("drift.ha", text);
        let problem = Problem::new(guardline_model::compile(&sources, &[]).controls.remove(0)).unwrap();
        let path = Cheapest::new(&problem, 0, 1).next(&guardline_solve::Unlimited).unwrap().unwrap();
        (problem, path)
    }

    /// The states with x in this range, and t = 0.
    fn cell(problem: &Problem, [low, high]: [&str; 2]) -> Cell {
        let side = |state, is_upper, bound| problem.side(state, is_upper, &parse_number(bound).unwrap());
        vec![side(0, false, low), side(0, true, high), side(1, false, "0"), side(1, true, "0")]
    }

    fn is_safe(text: &str, range: [&str; 2]) -> bool {
        let (problem, path) = prepare(text);
        let cell = cell(&problem, range);
        Chain::from_switch(&problem, &path, 0, &cell).arrives(&problem.targets[2], &Unlimited).is_ok()
    }

    #[test]
    fn a_guard_that_one_disturbance_fails_is_not_confirmed() {
        let ranges = [["4.41", "4.59"], ["4.39", "4.59"], ["4.41", "4.61"]];
        assert_eq!(ranges.map(|range| is_safe(DRIFT, range)), [true, false, false]);
    }

    #[test]
    fn nor_is_one_that_a_when_an_invariant_or_a_reset_fails() {
        for (old, new) in [
            ("GOTO c;", "GOTO c; WHEN x >= 4.9 GOTO a;"),
            ("GOTO c;", "GOTO c; WHEN t >= 1 GOTO a;"),
            ("GOTO c;", "GOTO c; INVARIANT x >= 4.1;"),
            ("t = 0;", "t = 0; x = x + 0.1;"),
        ] {
            assert!(!is_safe(&DRIFT.replace(old, new), ["4.41", "4.59"]), "{new}");
        }
    }

    #[test]
    fn a_window_is_confirmed_only_inside_its_polytope_and_ahead_of_every_start() {
        let (problem, path) = prepare(DRIFT);
        let passes = |window: [&str; 2], within: [&str; 2]| {
            let [opens, closes] = window.map(|end| problem.side(0, false, &parse_number(end).unwrap()));
            let slot = Slot { opens, closes, within: cell(&problem, within) };
            Chain::from_init(&problem, &path).passes(&slot, &Unlimited).is_ok()
        };
        assert!(passes(["4.45", "4.55"], ["4.4", "4.6"]));
        assert!(!passes(["4.35", "4.55"], ["4.4", "4.6"]) && !passes(["4.45", "4.65"], ["4.4", "4.6"]));
        assert!(!passes(["0.4", "0.6"], ["0", "2"]));
    }
}
