//! Parameter ranges: exact cells where they stay few enough, and else verdicts on smaller and smaller ranges.

use guardline_model::{Logic, Quantifier, Rational, RealId, Role};
use guardline_sets::Range;
use guardline_solve::Budget;

use super::Analysis;
use crate::first_hits::first_hits;
use crate::query::Query;
use crate::ranges::{Ranges, Sweep, within};
use crate::search::Finding;
use crate::{Limit, Method, Options, Verdict};

/// Bisection asks for at most this many verdicts, and leaves ranges narrower than one part in this many.
const MOST_VERDICTS: usize = 60;
const RESOLUTION: u32 = 2000;
/// Each of those verdicts gets one part in this many of the effort.
const EFFORT_SHARE: u64 = 600;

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
        if matches!(options.method, Method::Automatic | Method::Cells) {
            let system = self.faithful_system(query)?;
            sweep.slot =
                system.carried.iter().position(|id| *id == sweep.parameter).ok_or(Limit::Unconfirmed)?;
            match first_hits(&system, query, options, budget, sweep) {
                Ok(()) => {
                    sweep.open.clone().ranges().iter().for_each(|range| sweep.decide(range.clone(), false))
                }
                Err(unknown) if unknown.limit.is_final() || options.method == Method::Cells => {
                    return Err(unknown.limit);
                }
                Err(_) => {}
            }
        }
        let options =
            Options { effort: options.effort.min(Options::default().effort) / EFFORT_SHARE, ..*options };
        let narrowest = whole.width() / Rational::from(RESOLUTION);
        let mut pending = sweep.open.ranges().to_vec();
        for _ in 0..MOST_VERDICTS {
            pending.sort_by_key(Range::width);
            let Some(range) = pending.pop() else { break };
            self.decide_range(property, sweep, &range, &options, budget)?;
            let left = sweep.open.ranges().iter().filter_map(|open| open.intersection(&range));
            pending.extend(left.filter(|left| left.width() > narrowest).flat_map(|left| left.halves()));
        }
        Err(Limit::Effort)
    }

    /// Verifies the property with the parameter in `range`. A run decides all values that share its path.
    fn decide_range(
        &self,
        property: usize,
        sweep: &mut Sweep,
        range: &Range,
        options: &Options,
        budget: &dyn Budget,
    ) -> Result<(), Limit> {
        let Some(narrowed) = self.narrowed(sweep.parameter, range, budget) else {
            sweep.decide(range.clone(), false);
            return Ok(());
        };
        let query = narrowed.query(property, budget)?;
        let system = narrowed.faithful_system(&query)?;
        let mut result = None;
        crate::search::search(&system, &[&query], options, budget, &mut |_, finding| result = Some(finding));
        match result {
            Some(Finding::Unreachable(_)) => sweep.decide(range.clone(), false),
            Some(Finding::Reached(witness)) => match &witness.path {
                Some(path) => sweep.add_cell(&path.root, &path.exact(&system, budget)?, budget)?,
                None => sweep.add_run(&witness),
            },
            Some(Finding::Open(unknown)) if unknown.limit.is_final() => return Err(unknown.limit),
            _ => {}
        }
        Ok(())
    }

    /// The same check with the parameter in `range`, unless INIT then allows nothing.
    fn narrowed(&self, parameter: RealId, range: &Range, budget: &dyn Budget) -> Option<Analysis> {
        let mut check = self.check.clone();
        check.init.condition = Logic::And(vec![within(parameter, range), check.init.condition]);
        Analysis::new(check, budget).ok()
    }
}
