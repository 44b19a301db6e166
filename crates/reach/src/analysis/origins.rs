//! Origins: exact cells where they stay few enough, and then verdicts on the starts that are not yet covered.

use guardline_model::{Logic, Role, Variable};
use guardline_solve::Budget;

use super::Analysis;
use crate::arrival::Arrivals;
use crate::first_hits::first_hits;
use crate::origins::Gathering;
use crate::tree::Goal;
use crate::walker::Walker;
use crate::{Limit, Method, Options, Origin, Origins, Unknown, Verdict};

/// The uncovered starts are given at most this many verdicts.
const MOST_VERDICTS: usize = 60;

impl Analysis {
    /// The starts from which some run violates the property at this position, or meets it for `POSSIBLY`.
    pub fn origins(
        &self,
        property: usize,
        verdict: &Verdict,
        options: &Options,
        budget: &dyn Budget,
    ) -> Origins {
        let model = &self.check.model;
        let reals = model.reals_with(Role::State).chain(model.reals_with(Role::Varied)).map(Variable::Real);
        let variables = reals.chain(model.bools_with(Role::State).map(Variable::Bool)).collect();
        let mut origins = Origins { variables, pieces: Vec::new(), incomplete: None };
        if !matches!(verdict, Verdict::Holds(None) | Verdict::Violated(None)) {
            origins.incomplete = self.gather(property, &mut origins.pieces, options, budget).err();
        }
        if origins.pieces.is_empty() && origins.incomplete.is_some_and(|unknown| !unknown.limit.is_final()) {
            let some = self.search_within(Logic::Constant(true), property, (options, budget), |found| {
                found.map_or(Ok(None), |(system, witness)| Origin::around(system, &witness, budget))
            });
            origins.pieces.extend(some.ok().flatten());
        }
        origins
    }

    fn gather(
        &self,
        property: usize,
        pieces: &mut Vec<Origin>,
        options: &Options,
        budget: &dyn Budget,
    ) -> Result<(), Unknown> {
        let query = self.query(property, budget)?;
        let system = self.faithful_system(&query)?;
        let mut gathering = Gathering::new(&system, pieces);
        let Err(unknown) =
            first_hits(&system, &query, &options.for_first_hits(&system), budget, &mut gathering)
        else {
            return Ok(());
        };
        if unknown.limit.is_final() || options.method == Method::Cells || !gathering.knows_what_is_left() {
            return Err(unknown);
        }
        let arrivals = Arrivals::new(Goal::NOTHING);
        let mut walker = Walker::new(&system, &arrivals, budget);
        for _ in 0..MOST_VERDICTS {
            let Some((root, condition)) = gathering.next_uncovered(&system) else { return Ok(()) };
            let outcome = self.search_within(condition, property, (options, budget), |found| {
                let Some((_, witness)) = found else {
                    gathering.drop_next_uncovered();
                    return Ok(());
                };
                let edges = witness.path.as_ref().map(|path| &path.edges[..]).unwrap_or_default();
                let regions: Vec<_> = edges.iter().map(|edge| &*edge.region).collect();
                let is_news = !regions.is_empty() && gathering.add_path(&mut walker, &root, &regions)?;
                if is_news { Ok(()) } else { Err(Limit::Effort) }
            });
            outcome.map_err(|limit| Unknown { limit, ..unknown })?;
        }
        Err(Unknown { limit: Limit::Effort, ..unknown })
    }
}
