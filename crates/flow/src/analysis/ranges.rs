//! The values of one varied parameter for which a property holds, by bisection.

use std::collections::VecDeque;

use guardline_model::{Bounds, RealId, Role};
use guardline_sets::{Range, RangeSet};
use guardline_solve::Budget;

use super::{Analysis, Options, Verdict};
use crate::Unknown;
use crate::decision::{decide, with_search};
use crate::question::Query;
use crate::space::Space;
use crate::unknown::Meter;

/// A range is halved this many times at a precision of 1.
const HALVINGS: f64 = 8.0;
/// One piece of the range gets this part of the work for all.
const SHARE: u64 = 15;

#[derive(Clone, Debug)]
pub struct Ranges {
    pub parameter: RealId,
    pub holds: RangeSet,
    pub violated: RangeSet,
    pub unknown: RangeSet,
    /// Why some values are unknown, other than that the bisection has to end somewhere.
    pub limit: Option<Unknown>,
}

enum Finding {
    Proved,
    /// For every value there is a confirmed run.
    Shown,
    Mixed,
}

impl Analysis {
    /// There are none unless the check varies exactly one parameter.
    pub fn ranges(
        &self,
        property: usize,
        verdict: &Verdict,
        options: &Options,
        budget: &dyn Budget,
    ) -> Option<Ranges> {
        let model = &self.check.automaton.model;
        let [parameter] = model.reals_with(Role::Varied).collect::<Vec<_>>()[..] else { return None };
        let Bounds { low, high } = model[parameter].bounds.clone()?;
        let (meter, whole) = (Meter::new(budget, options.effort), Range::closed(low, high));
        let query = self.query(property, options, &meter);
        let (mut proved, mut shown, mut limit) = (RangeSet::default(), RangeSet::default(), None);
        let mut open = VecDeque::from([(whole.clone(), HALVINGS + libm::log2(options.precision))]);
        if verdict.is_proved() {
            proved.insert(open.pop_front()?.0);
        }
        while let Some((range, halvings)) = open.pop_front() {
            let allowance = options.effort.min(Options::default().effort) / SHARE;
            let finding = meter.within(allowance, || self.classify(&query, parameter, &range));
            let closed = Range::closed(range.low.clone(), range.high.clone());
            match finding {
                Ok(Finding::Proved) => proved.insert(closed),
                Ok(Finding::Shown) => shown.insert(closed),
                _ if meter.check().is_err() => limit = meter.check().err(),
                // Where the pipes cannot tell, halving helps less than where both answers are known to occur.
                Err(unknown) if halvings < 2.0 => limit = Some(unknown),
                _ if halvings < 1.0 || range.low == range.high => {}
                _ => open.extend(range.halves().map(|half| (half, halvings - 1.0))),
            }
        }
        let mut unknown = RangeSet::from(whole);
        proved.ranges().iter().chain(shown.ranges()).for_each(|range| unknown.remove(range));
        let (holds, violated) = if self.is_possibly(property) { (shown, proved) } else { (proved, shown) };
        Some(Ranges { parameter, holds, violated, unknown, limit })
    }

    fn classify(&self, query: &Query, parameter: RealId, range: &Range) -> Result<Finding, Unknown> {
        query.meter.check()?;
        let bounds = Bounds { low: range.low.clone(), high: range.high.clone() };
        let (coordinate, mut starts) = (Space::of(&query.automaton.model).column(parameter), Vec::new());
        for start in self.starts.as_ref().map_err(Unknown::clone)? {
            starts.extend(start.part(coordinate, &bounds, query.meter.budget)?);
        }
        if starts.is_empty() {
            return Ok(Finding::Proved);
        }
        with_search(query, &starts, |search| {
            if search.candidate().is_none() && decide(query, &starts, search, &mut |_| {})?.is_none() {
                return Ok(Finding::Proved);
            }
            Ok(if search.is_confirmed_across(coordinate, &bounds) { Finding::Shown } else { Finding::Mixed })
        })
    }
}
