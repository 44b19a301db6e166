//! The boxes of a search as the sets of a proof, and the choice of the one to enter.

use guardline_certificate::{Move, Set, Step};
use guardline_model::number::{format_exact, format_f64, parse_number, to_f64};
use guardline_model::{BoolId, Model, Rational, RealId, Role, Variable};
use guardline_sets::Interval;
use guardline_solve::Stop;

use super::relaxation::{Relaxation, value_at};
use crate::search::Enclosure;
use crate::system::System;

/// An end that is this near a short decimal, for the size of its side, is taken to be that but for rounding. A
/// saturated state would otherwise seem to pass its limit.
const SNAP: f64 = 1e-13;
const WORK_OF_BOX: u64 = 10;

#[derive(Default)]
pub struct Atlas {
    switches: Vec<BoolId>,
    /// `STEP` is the last.
    reals: Vec<RealId>,
    charts: Vec<Chart>,
}

#[derive(Default)]
struct Chart {
    mode: Vec<bool>,
    sides: Vec<[Option<Rational>; 2]>,
    rounded: Vec<Interval>,
    is_given_up: bool,
}

impl Atlas {
    pub fn of_everything() -> Self {
        Self { charts: vec![Chart::default()], ..Self::default() }
    }

    pub fn new(system: &System, enclosures: &[Enclosure]) -> Self {
        let slots = || (0..system.carried.len()).filter(|slot| Some(*slot) != system.step_slot());
        let chart = |enclosure: &Enclosure| {
            let side = |slot: usize| match enclosure.pinned.iter().find(|(at, _)| *at == slot) {
                Some((_, value)) => [Some(value.clone()), Some(value.clone())],
                None => decimals(enclosure.sides[slot]),
            };
            let steps = enclosure.steps.map(|step| step.map(Rational::from));
            let sides: Vec<_> = slots().map(side).chain([steps]).collect();
            let rounded = sides.iter().map(rounded).collect();
            Chart { mode: enclosure.mode.values().to_vec(), sides, rounded, is_given_up: false }
        };
        Self {
            switches: system.switches.clone(),
            reals: slots()
                .map(|slot| system.carried[slot])
                .chain(system.model().reals_with(Role::Step))
                .collect(),
            charts: enclosures.iter().map(chart).collect(),
        }
    }

    pub fn sets(&self, model: &Model) -> Vec<Set> {
        let set = |chart: &Chart| {
            let mut sides: Vec<_> = chart
                .sides
                .iter()
                .map(|side| side.each_ref().map(|end| end.as_ref().map(format_exact)))
                .collect();
            Set {
                steps: sides.pop().unwrap_or_default(),
                bools: self
                    .switches
                    .iter()
                    .zip(&chart.mode)
                    .map(|(id, on)| (model[*id].name.clone(), *on))
                    .collect(),
                reals: self.reals.iter().map(|id| model[*id].name.clone()).zip(sides).collect(),
            }
        };
        self.charts.iter().map(set).collect()
    }

    /// Returns whether the proof can do without this set, as it cannot without the one that holds everything.
    pub fn give_up(&mut self, set: usize) -> bool {
        self.charts[set].is_given_up = true;
        !self.reals.is_empty()
    }

    /// A set that holds the whole branch, or else the one that holds most of it among those with a point of it.
    /// `None` if it has no point.
    pub fn way(&self, step: &Step, relaxation: &mut Relaxation) -> Result<Option<Move>, Stop> {
        let value = |variable| step.value(variable).unwrap_or_default();
        let mode: Vec<bool> =
            self.switches.iter().map(|id| value(Variable::Bool(*id)).constant.is_one()).collect();
        let values: Vec<_> = self.reals.iter().map(|id| value(Variable::Real(*id))).collect();
        let least = |value: &_| relaxation.facts.least(value).map(|end| end.value);
        let extent: Vec<_> =
            values.iter().map(|value| [least(value), least(&-(**value).clone()).map(|end| -end)]).collect();
        let around: Vec<Interval> = extent.iter().map(rounded).collect();
        relaxation.work += WORK_OF_BOX * self.charts.len() as u64;

        let near =
            |chart: &Chart| chart.rounded.iter().zip(&around).all(|(a, b)| !a.intersection(*b).is_empty());
        let near = |(_, chart): &(usize, &Chart)| !chart.is_given_up && chart.mode == mode && near(chart);
        let near: Vec<(usize, &Chart)> = self.charts.iter().enumerate().filter(near).collect();
        if near.is_empty() {
            return Ok(Some(Move::Step));
        }
        if let Some((set, _)) = near.iter().find(|(_, chart)| chart.holds(&extent)) {
            return Ok(Some(Move::Enter(*set)));
        }
        let Some(point) = relaxation.point()? else { return Ok(None) };
        let point: Vec<_> =
            values.iter().map(|value| [(); 2].map(|()| Some(value_at(value, &point)))).collect();
        let holding = near.into_iter().filter(|(_, chart)| chart.holds(&point));
        let best = holding.max_by(|(_, a), (_, b)| a.share(&around).total_cmp(&b.share(&around)));
        Ok(Some(best.map_or(Move::Step, |(set, _)| Move::Enter(set))))
    }
}

impl Chart {
    fn holds(&self, extent: &[[Option<Rational>; 2]]) -> bool {
        self.sides.iter().zip(extent).all(|([low, high], [least, most])| {
            low.as_ref().is_none_or(|low| least.as_ref().is_some_and(|least| low <= least))
                && high.as_ref().is_none_or(|high| most.as_ref().is_some_and(|most| most <= high))
        })
    }

    fn share(&self, extent: &[Interval]) -> f64 {
        let sides = self.rounded.iter().zip(extent).filter(|(_, whole)| whole.width().is_normal());
        sides.map(|(side, whole)| side.intersection(*whole).width() / whole.width()).product()
    }
}

fn rounded([low, high]: &[Option<Rational>; 2]) -> Interval {
    Interval {
        low: low.as_ref().map_or(f64::NEG_INFINITY, to_f64),
        high: high.as_ref().map_or(f64::INFINITY, to_f64),
    }
}

fn decimals(side: Interval) -> [Option<Rational>; 2] {
    [side.low, side.high].map(|end| {
        let short = [0.0, guardline_model::number::parse_f64(&format!("{end:.7e}")).unwrap_or(end)];
        let snapped = short.into_iter().find(|short| (short - end).abs() <= SNAP * side.magnitude());
        parse_number(&format_f64(snapped.unwrap_or(end))).ok()
    })
}
