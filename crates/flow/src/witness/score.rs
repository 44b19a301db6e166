//! How near a simulated run comes to answering a question with no. It only steers the search.

use guardline_model::{Logic, Rational};

use super::trial::Trial;
use crate::interval::Interval;
use crate::planes::{ABOVE, Cube, Source, Test, is_sure, signs_of};
use crate::plant::Plant;
use crate::proof::{Aim, Claim};
use crate::question::{Query, Question};
use crate::simulate::{End, Moment};

#[derive(Clone, Copy)]
pub struct Score {
    /// Lower is nearer, and then deeper.
    pub value: f64,
    /// Where the run seems to answer it with no: the last moment that is needed to show that.
    pub shown_by: Option<usize>,
}

/// `plant` and `aim` are those of the opposite query.
pub struct Judge<'a> {
    pub query: &'a Query<'a>,
    pub plant: &'a Plant<'a>,
    pub aim: &'a Aim,
    pub scale: &'a [f64],
}

impl Judge<'_> {
    pub fn score(&self, trial: &Trial) -> Score {
        let moments = &trial.runner.moments;
        self.plant.meter.charge(100 * moments.len());
        let nearest =
            || moments.iter().map(|moment| self.distance(moment)).fold(f64::MAX, f64::min).min(10.0);
        let last = moments.len() - 1;
        let (value, shown_by) = match (self.query.question, self.aim) {
            (Question::Avoid(..), _) => (nearest(), self.first_met(trial)),
            (Question::Arrive(..), _) => match self.first_met(trial) {
                Some(at) => {
                    (-moments[at].point[self.scale.len() - 1] / self.scale[self.scale.len() - 1], None)
                }
                None => (-nearest(), self.is_whole(trial).then_some(last)),
            },
            (_, Aim::Formula(claim)) => (0.0, self.refutation(claim, trial)),
            _ => (0.0, matches!(trial.end, End::Blocked { .. }).then_some(last)),
        };
        Score { value: if shown_by.is_some() { value - 1e3 } else { value }, shown_by }
    }

    fn is_whole(&self, trial: &Trial) -> bool {
        matches!(trial.end, End::Reached | End::Blocked { .. })
            || trial.end == End::TooLong && self.query.end.is_none()
    }

    pub fn first_met(&self, trial: &Trial) -> Option<usize> {
        let (Question::Avoid(logic, wanted) | Question::Arrive(logic, wanted)) = self.query.question else {
            return None;
        };
        let may_be_met =
            |moment: &Moment| self.cubes(moment.place, 0).iter().any(|cube| is_sure(cube, &moment.signs));
        let reads_inputs = !self.plant.space().inputs.is_empty();
        let is_met =
            |moment: &Moment| may_be_met(moment) && (!reads_inputs || self.truth(logic, moment) == wanted);
        // A value that is only within rounding of a plane is the last choice, since a run can tend to one for ever.
        let is_plain = |moment: &Moment| {
            let value = |test: &Test| self.plant.planes.all[test.plane].linear.value(&moment.point);
            let passes = |test: &Test| signs_of(Interval::new(value(test), value(test))) & test.allowed != 0;
            self.cubes(moment.place, 0).iter().any(|cube| cube.iter().all(passes))
        };
        let moments = &trial.runner.moments;
        let first = moments.iter().position(is_met)?;
        Some(
            (first..moments.len())
                .find(|at| is_met(&moments[*at]) && is_plain(&moments[*at]))
                .unwrap_or(first),
        )
    }

    fn cubes(&self, place: usize, condition: usize) -> &[Cube] {
        &self.plant.places[place].conditions[condition]
    }

    fn truth(&self, logic: &Logic, moment: &Moment) -> bool {
        match logic {
            Logic::Constant(value) => *value,
            Logic::Variable(id) => id.0 == moment.place,
            Logic::Not(operand) => !self.truth(operand, moment),
            Logic::And(operands) => operands.iter().all(|operand| self.truth(operand, moment)),
            Logic::Or(operands) => operands.iter().any(|operand| self.truth(operand, moment)),
            Logic::Iff(left, right) => self.truth(left, moment) == self.truth(right, moment),
            Logic::Compare(row) => match self.plant.planes.find(&row.expression) {
                source @ Source::Plane { plane, .. } if plane < moment.signs.len() => {
                    row.accepts(&Rational::from(i32::from(source.sign(&moment.signs)) - 2))
                }
                _ => {
                    let value = self.plant.space().linear(&row.expression).value(&moment.point);
                    value < 0.0 || value == 0.0 && !row.strict
                }
            },
        }
    }

    /// To the condition, or failing that to a transition into a location where it can be met.
    fn distance(&self, moment: &Moment) -> f64 {
        let to_test = |test: &Test| {
            let linear = &self.plant.planes.all[test.plane].linear;
            let size: f64 = linear.terms.iter().map(|(i, a)| a.abs() * self.scale[*i]).sum();
            let value = linear.value(&moment.point) / size;
            test.outside().map(|side| if side == ABOVE { value } else { -value }).fold(-1.0, f64::max)
        };
        let to_cube = |cube: &Cube| cube.iter().map(to_test).fold(-1.0, f64::max);
        let jumps = self.plant.places[moment.place].jumps.iter();
        let onward = jumps
            .filter(|jump| !self.cubes(jump.target, 0).is_empty())
            .map(|jump| 2.0 + to_cube(&jump.guard));
        self.cubes(moment.place, 0).iter().map(to_cube).chain(onward).fold(f64::MAX, f64::min)
    }

    /// The shortest part of the run whose entries refute the formula. If it takes them all, the run is assumed to
    /// repeat its last entry, or if it was cut off, the round that it was on.
    fn refutation(&self, claim: &Claim, trial: &Trial) -> Option<usize> {
        let moments = &trial.runner.moments;
        let entries: Vec<usize> = (0..moments.len()).filter(|at| moments[*at].is_entry).collect();
        let refutes = |count: usize, then: Option<usize>| {
            let next = |at: usize| if at + 1 < count { Some(at + 1) } else { then }.map(|next| vec![next]);
            let mut atom = |atom: usize, at: usize| {
                let moment = &moments[entries[at]];
                self.cubes(moment.place, atom).iter().any(|cube| is_sure(cube, &moment.signs))
            };
            claim.label(&(0..count).map(next).collect::<Vec<_>>(), &mut atom).holds[0]
        };
        let last = entries.len() - 1;
        if refutes(entries.len(), None) {
            return (0..=last).find(|at| refutes(at + 1, None)).map(|at| entries[at]);
        }
        let earlier = (0..last).rev().find(|at| moments[entries[*at]].place == moments[entries[last]].place);
        let then = if trial.end == End::TooLong { earlier.map_or(last, |at| at + 1) } else { last };
        (self.is_whole(trial) && refutes(entries.len(), Some(then))).then_some(moments.len() - 1)
    }
}
