//! Parameter ranges: exact cells where they stay few enough, and else verdicts on smaller and smaller ranges.

use guardline_model::{Quantifier, Rational, Role};
use guardline_sets::Range;
use guardline_solve::Budget;

use super::Analysis;
use crate::first_hits::first_hits;
use crate::query::Query;
use crate::ranges::{Ranges, Sweep, within};
use crate::{Limit, Method, Options, Verdict};

/// Bisection asks for at most this many verdicts, and leaves ranges narrower than one part in this many.
const MOST_VERDICTS: usize = 60;
const RESOLUTION: u32 = 2000;

impl Analysis {
    /// Where the property at this position holds and is violated, if the check varies exactly one parameter.
    /// `verdict` is what [`Analysis::verify`] found for it.
    pub fn ranges(
        &self,
        property: usize,
        verdict: &Verdict,
        options: &Options,
        budget: &dyn Budget,
    ) -> Option<Ranges> {
        let model = &self.check.model;
        let [parameter] = model.reals_with(Role::Varied).collect::<Vec<_>>()[..] else { return None };
        let whole = model[parameter].bounds.clone().map(|bounds| Range::closed(bounds.low, bounds.high))?;
        let (reached, unreached, unknown, limit) = match self.query(property, budget) {
            Err(limit) => (Default::default(), Default::default(), whole.into(), Some(limit)),
            Ok(query) => {
                let mut sweep = Sweep::new(&query, parameter, whole.clone());
                let mut limit = None;
                match verdict {
                    Verdict::Holds(None) | Verdict::Violated(None) => sweep.decide(whole, false),
                    _ => limit = self.sweep(property, &query, &mut sweep, &whole, (options, budget)).err(),
                }
                if let Verdict::Holds(Some(witness)) | Verdict::Violated(Some(witness)) = verdict {
                    sweep.add_run(witness);
                }
                (sweep.reached, sweep.unreached, sweep.open, limit)
            }
        };
        let possibly = self.check.properties[property].quantifier == Quantifier::Possibly;
        let (holds, violated) = if possibly { (reached, unreached) } else { (unreached, reached) };
        Some(Ranges {
            parameter,
            holds,
            violated,
            limit: limit.filter(|_| !unknown.ranges().is_empty()),
            unknown,
        })
    }

    fn sweep(
        &self,
        property: usize,
        query: &Query,
        sweep: &mut Sweep,
        whole: &Range,
        (options, budget): (&Options, &dyn Budget),
    ) -> Result<(), Limit> {
        if !matches!(options.method, Method::Automatic | Method::Cells) {
            return self.bisect(property, sweep, whole, (options, budget));
        }
        let system = self.faithful_system(query)?;
        sweep.slot = system.carried.iter().position(|id| *id == sweep.parameter).ok_or(Limit::Unconfirmed)?;
        let by_cells = |sweep: &mut Sweep, options: &Options| {
            first_hits(&system, query, options, budget, sweep).map_err(|unknown| unknown.limit)?;
            sweep.open.clone().ranges().iter().for_each(|range| sweep.decide(range.clone(), false));
            Ok::<_, Limit>(())
        };
        let is_done = |outcome: Result<(), Limit>| outcome.err().is_none_or(Limit::is_final);
        let first_try = options.for_first_hits(&system);
        let mut outcome = by_cells(sweep, &first_try);
        if !is_done(outcome) && options.method == Method::Automatic {
            outcome = self.bisect(property, sweep, whole, (options, budget));
        }
        if !is_done(outcome) && first_try.memory < options.memory {
            outcome = by_cells(sweep, options);
        }
        outcome
    }

    fn bisect(
        &self,
        property: usize,
        sweep: &mut Sweep,
        whole: &Range,
        (options, budget): (&Options, &dyn Budget),
    ) -> Result<(), Limit> {
        let narrowest = whole.width() / Rational::from(RESOLUTION);
        let mut pending = sweep.open.ranges().to_vec();
        for _ in 0..MOST_VERDICTS {
            pending.sort_by_key(Range::width);
            let Some(range) = pending.pop() else { break };
            // A run decides all the values that share its path.
            let outcome =
                self.search_within(within(sweep.parameter, &range), property, (options, budget), |found| {
                    match found.as_ref().map(|(system, witness)| (system, witness, &witness.path)) {
                        None => sweep.decide(range.clone(), false),
                        Some((system, _, Some(path))) => {
                            sweep.add_cell(&path.root, &path.exact(system, budget)?, budget)?
                        }
                        Some((_, witness, None)) => sweep.add_run(witness),
                    }
                    Ok(())
                });
            outcome.or_else(|limit| if limit.is_final() { Err(limit) } else { Ok(()) })?;
            // What is left beside a run's values is often safe as a whole, right up to their exact end.
            for left in sweep.open.ranges().iter().filter_map(|open| open.intersection(&range)) {
                match left.width() < range.width() {
                    true => pending.push(left),
                    false if left.width() > narrowest => pending.extend(left.halves()),
                    false => {}
                }
            }
        }
        if sweep.open.ranges().is_empty() { Ok(()) } else { Err(Limit::Effort) }
    }
}
