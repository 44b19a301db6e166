//! Proofs for the checker.

use guardline_certificate::{Proof, fingerprint};
use guardline_solve::Budget;

use super::{Analysis, undecided, verdict};
use crate::problem::Slice;
use crate::prover::{self, Unproved};
use crate::{Options, Verdict};

impl Analysis {
    /// Decides the property at this position, and writes its proof if it holds.
    pub fn prove(&self, at: usize, options: &Options, budget: &dyn Budget) -> Result<Proof, Unproved> {
        let (check, property) = (&self.check, &self.check.properties[at]);
        let (queries, mut finding) = ([self.query(at, budget)], undecided(crate::Limit::Cancelled));
        self.answer(&queries, options, budget, &mut |_, found| finding = found);
        let evidence = match (verdict(property.quantifier, finding), queries) {
            (Verdict::Violated(_), _) => return Err(Unproved::Violated),
            (Verdict::Unknown(unknown), _) => return Err(unknown.limit.into()),
            (Verdict::Holds(Some(witness)), _) => prover::of_run(check, witness.run()),
            (Verdict::Holds(None), [query]) => {
                let query = query?;
                // The property may hold only because what the least slice leaves out blocks some runs.
                let mut slices = vec![query.slice(check), Slice::whole(check, query.conditions())];
                slices.dedup();
                let systems =
                    slices.into_iter().map(|slice| self.system(slice)).collect::<Result<Vec<_>, _>>()?;
                prover::of_cases(&systems, (property, &query), options, budget)?
            }
        };
        let fingerprint = fingerprint(check, property);
        Ok(Proof { check: check.name.clone(), property: property.name.clone(), fingerprint, evidence })
    }
}
