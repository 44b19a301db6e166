//! One check, ready to be verified or explored.

use std::cell::OnceCell;

use guardline_model::{Check, Logic, Quantifier};
use guardline_solve::Budget;
use guardline_syntax::Diagnostic;

use crate::problem::{Domain, Failure, Slice, enabled};
use crate::query::Query;
use crate::search::{Finding, search};
use crate::system::System;
use crate::{Blocking, Limit, Options, ReachSets, Unknown, Verdict, Verification};

pub struct Analysis {
    check: Check,
    domain: Result<Domain, Limit>,
}

impl Analysis {
    /// Fails for an empty INIT, and for a real state, input or free auxiliary that is left unbounded.
    pub fn new(check: Check, budget: &dyn Budget) -> Result<Self, Vec<Diagnostic>> {
        let domain = match Domain::new(&check, budget) {
            Ok(domain) => Ok(domain),
            Err(Failure::Limit(limit)) => Err(limit),
            Err(Failure::Invalid(errors)) => return Err(errors),
        };
        Ok(Self { check, domain })
    }

    pub fn check(&self) -> &Check {
        &self.check
    }

    /// Decides each property, and looks for a blocked run. `on_verdict` hears each verdict as it is reached,
    /// with the position of its property.
    pub fn verify(
        &self,
        options: &Options,
        budget: &dyn Budget,
        on_verdict: &mut dyn FnMut(usize, &Verdict),
    ) -> Verification {
        let properties = &self.check.properties;
        let pending = Unknown { limit: Limit::Cancelled, proved_to: None };
        let mut verification = Verification {
            verdicts: vec![Verdict::Unknown(pending); properties.len()],
            invariants: vec![None; properties.len()],
            blocked: Blocking::None,
        };
        self.answer(&self.queries(budget), options, budget, &mut |at, finding| match properties.get(at) {
            Some(property) => {
                if let Finding::Unreachable(invariant) = &finding {
                    verification.invariants[at].clone_from(invariant);
                }
                verification.verdicts[at] = verdict(property.quantifier, finding);
                on_verdict(at, &verification.verdicts[at]);
            }
            None => verification.blocked = blocking(finding),
        });
        verification
    }

    /// The states that runs reach at each step.
    pub fn reach(&self, options: &Options, budget: &dyn Budget) -> ReachSets {
        match self.system(Slice::whole(&self.check, [])) {
            Ok(system) => ReachSets::new(&system, options, budget),
            Err(limit) => ReachSets::none(limit),
        }
    }

    /// One for each property, then the one for a blocked run if a step is ever taken.
    fn queries(&self, budget: &dyn Budget) -> Vec<Result<Query, Limit>> {
        let (check, known) = (&self.check, OnceCell::new());
        let enabled = || -> Result<Logic, Limit> { known.get_or_init(|| enabled(check, budget)).clone() };
        let properties = check
            .properties
            .iter()
            .map(|property| Query::of_property(check, self.domain()?, property, enabled));
        properties
            .chain(
                std::iter::once_with(|| enabled().map(|logic| Query::of_blocking(check, logic)).transpose())
                    .flatten(),
            )
            .collect()
    }

    /// Queries that need the same part of the system and follow the same runs are searched together.
    fn answer(
        &self,
        queries: &[Result<Query, Limit>],
        options: &Options,
        budget: &dyn Budget,
        found: &mut dyn FnMut(usize, Finding),
    ) {
        let mut groups: Vec<(Slice, Vec<(usize, &Query)>)> = Vec::new();
        for (at, query) in queries.iter().enumerate() {
            match query {
                Err(limit) => found(at, undecided(*limit)),
                Ok(query) => {
                    let slice = query.slice(&self.check);
                    let alike =
                        |members: &[(usize, &Query)]| members[0].1.step_condition() == query.step_condition();
                    match groups.iter_mut().find(|(other, members)| {
                        other.differs_only_in_step(&slice, &self.check.model) && alike(members)
                    }) {
                        Some((other, members)) => {
                            members.push((at, query));
                            *other = Slice::reading(
                                &self.check,
                                members.iter().flat_map(|(_, query)| query.conditions()),
                            );
                        }
                        None => groups.push((slice, vec![(at, query)])),
                    }
                }
            }
        }
        for (slice, members) in groups {
            self.answer_group(slice, &members, options, budget, found);
        }
    }

    fn answer_group(
        &self,
        slice: Slice,
        members: &[(usize, &Query)],
        options: &Options,
        budget: &dyn Budget,
        found: &mut dyn FnMut(usize, Finding),
    ) {
        let whole = Slice::whole(&self.check, members.iter().flat_map(|(_, query)| query.conditions()));
        let is_whole = slice == whole;
        let system = match self.system(slice) {
            Ok(system) => system,
            Err(limit) => return members.iter().for_each(|(at, _)| found(*at, undecided(limit))),
        };
        // A run of the slice is unconfirmed when what was left out blocks it, and then that matters after all.
        let mut again = Vec::new();
        let queries: Vec<&Query> = members.iter().map(|(_, query)| *query).collect();
        search(&system, &queries, options, budget, &mut |member, finding| match finding {
            Finding::Open(Unknown { limit: Limit::Unconfirmed, .. }) if !is_whole => {
                again.push(members[member])
            }
            finding => found(members[member].0, finding),
        });
        if !again.is_empty() {
            self.answer_group(
                Slice::whole(&self.check, again.iter().flat_map(|(_, query)| query.conditions())),
                &again,
                options,
                budget,
                found,
            );
        }
    }

    fn domain(&self) -> Result<&Domain, Limit> {
        self.domain.as_ref().map_err(|limit| *limit)
    }

    fn system(&self, slice: Slice) -> Result<System<'_>, Limit> {
        System::new(&self.check, self.domain()?, slice)
    }
}

fn undecided(limit: Limit) -> Finding {
    Finding::Open(Unknown { limit, proved_to: None })
}

fn verdict(quantifier: Quantifier, finding: Finding) -> Verdict {
    match (finding, quantifier == Quantifier::Possibly) {
        (Finding::Reached(witness), false) => Verdict::Violated(Some(witness)),
        (Finding::Reached(witness), true) => Verdict::Holds(Some(witness)),
        (Finding::Unreachable(_), false) => Verdict::Holds(None),
        (Finding::Unreachable(_), true) => Verdict::Violated(None),
        (Finding::Open(unknown), _) => Verdict::Unknown(unknown),
    }
}

fn blocking(finding: Finding) -> Blocking {
    match finding {
        Finding::Reached(witness) => Blocking::Run(witness),
        Finding::Unreachable(_) => Blocking::None,
        Finding::Open(unknown) => Blocking::Unknown(unknown),
    }
}
