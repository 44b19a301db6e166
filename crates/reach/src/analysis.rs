//! One check, ready to be verified or explored.

mod origins;
mod proofs;
mod ranges;

use std::sync::OnceLock;

use guardline_model::{Check, Logic, Quantifier};
use guardline_solve::Budget;
use guardline_syntax::Diagnostic;

use crate::problem::{Domain, Failure, Slice, enabled};
use crate::query::{Query, target};
use crate::search::{Finding, Task, search};
use crate::system::System;
use crate::tree::Goal;
use crate::{Blocking, Graph, Limit, Options, ReachSets, Unknown, Verdict, Verification, Witness};

/// A search within a part of INIT gets one part in this many of the effort.
const EFFORT_SHARE: u64 = 600;

/// A slice, and the queries to be answered on it, each with its position.
type Group<'a> = (Slice, Vec<(usize, &'a Query)>);

pub struct Analysis {
    check: Check,
    domain: Result<Domain, Limit>,
    /// The condition that a state allows some input.
    enabled: OnceLock<Logic>,
}

impl Analysis {
    /// Fails for an empty INIT, and for a real state, input or free auxiliary that is left unbounded.
    pub fn new(check: Check, budget: &dyn Budget) -> Result<Self, Vec<Diagnostic>> {
        let domain = match Domain::new(&check, budget) {
            Ok(domain) => Ok(domain),
            Err(Failure::Limit(limit)) => Err(limit),
            Err(Failure::Invalid(errors)) => return Err(errors),
        };
        Ok(Self { check, domain, enabled: OnceLock::new() })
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
            proofs: vec![None; properties.len()],
            blocked: Blocking::None,
        };
        self.answer(&self.queries(budget), options, budget, &mut |at, finding| match properties.get(at) {
            Some(property) => {
                if let Finding::Unreachable(proof) = &finding {
                    verification.proofs[at].clone_from(proof);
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
            Ok(mut system) => {
                system.settles_all_doubts = true;
                ReachSets::new(&system, options, budget)
            }
            Err(limit) => ReachSets::none(limit),
        }
    }

    /// The states that runs start from, as the one step of some reach sets.
    pub fn initial_set(&self, options: &Options, budget: &dyn Budget) -> ReachSets {
        let system = self.system(Slice::whole(&self.check, []));
        system.map_or_else(ReachSets::none, |system| ReachSets::initial(&system, options, budget))
    }

    /// The sets that runs pass through between guardlines, and how they lead to each property's target.
    pub fn graph(&self, budget: &dyn Budget) -> Graph {
        let conditions: Vec<Logic> = self.check.properties.iter().map(target).collect();
        match self.system(Slice::whole(&self.check, &conditions)) {
            Ok(system) => {
                let goals =
                    conditions.into_iter().map(|condition| Goal::where_met(&self.check.model, condition));
                Graph::new(&system, goals.collect(), budget)
            }
            Err(limit) => Graph { limit: Some(limit), ..Graph::default() },
        }
    }

    /// One for each property, then the one for a blocked run if a step is ever taken.
    fn queries(&self, budget: &dyn Budget) -> Vec<Result<Query, Limit>> {
        let blocking = self.enabled(budget).map(|logic| Query::of_blocking(&self.check, logic)).transpose();
        (0..self.check.properties.len())
            .map(|property| self.query(property, budget))
            .chain(blocking)
            .collect()
    }

    fn query(&self, property: usize, budget: &dyn Budget) -> Result<Query, Limit> {
        Query::of_property(&self.check, self.domain()?, &self.check.properties[property], || {
            self.enabled(budget)
        })
    }

    fn enabled(&self, budget: &dyn Budget) -> Result<Logic, Limit> {
        if let Some(known) = self.enabled.get() {
            return Ok(known.clone());
        }
        enabled(&self.check, budget).map(|logic| self.enabled.get_or_init(|| logic).clone())
    }

    /// A system in which every point of every cell that reaches the goal is a run that does.
    fn faithful_system(&self, query: &Query) -> Result<System<'_>, Limit> {
        if !query.is_sharp(self.domain()?) {
            return Err(Limit::Unconfirmed);
        }
        self.system(Slice::whole(&self.check, query.conditions()))
    }

    /// Queries that need the same part of the system and follow the same runs are searched together.
    fn answer(
        &self,
        queries: &[Result<Query, Limit>],
        options: &Options,
        budget: &dyn Budget,
        found: &mut dyn FnMut(usize, Finding),
    ) {
        let mut groups: Vec<Group> = Vec::new();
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
        while !groups.is_empty() {
            groups = self.answer_groups(groups, options, budget, found);
        }
    }

    /// A run of a slice is unconfirmed when what was left out blocks it, and then that matters after all. Such
    /// queries are returned, with the whole system to try next.
    fn answer_groups<'q>(
        &self,
        groups: Vec<Group<'q>>,
        options: &Options,
        budget: &dyn Budget,
        found: &mut dyn FnMut(usize, Finding),
    ) -> Vec<Group<'q>> {
        let whole = |members: &[(usize, &Query)]| {
            Slice::whole(&self.check, members.iter().flat_map(|(_, query)| query.conditions()))
        };
        let mut systems = Vec::new();
        for (slice, members) in groups {
            match self.system(slice) {
                Ok(system) => systems.push((system, members)),
                Err(limit) => members.iter().for_each(|(at, _)| found(*at, undecided(limit))),
            }
        }
        let tasks: Vec<Task> = (systems.iter())
            .map(|(system, members)| Task::new(system, members.iter().map(|(_, query)| *query).collect()))
            .collect();
        let mut again = vec![Vec::new(); tasks.len()];
        search(&tasks, options, budget, &mut |task, member, finding| {
            let (system, members) = &systems[task];
            match finding {
                Finding::Open(Unknown { limit: Limit::Unconfirmed, .. })
                    if system.slice != whole(members) =>
                {
                    again[task].push(members[member])
                }
                finding => found(members[member].0, finding),
            }
        });
        again
            .into_iter()
            .filter(|members| !members.is_empty())
            .map(|members| (whole(&members), members))
            .collect()
    }

    /// Searches for a run to the goal of one property from the part of INIT that meets `condition`, with a small
    /// share of the effort, and gives `read` the run with its system, or `None` if it is proved that there is none.
    fn search_within<T>(
        &self,
        condition: Logic,
        property: usize,
        (options, budget): (&Options, &dyn Budget),
        read: impl FnOnce(Option<(&System, Witness)>) -> Result<T, Limit>,
    ) -> Result<T, Limit> {
        let mut check = self.check.clone();
        check.init.condition = Logic::And(vec![condition, check.init.condition]);
        let Ok(narrowed) = Analysis::new(check, budget) else { return read(None) };
        let query = narrowed.query(property, budget)?;
        let system = narrowed.faithful_system(&query)?;
        let options =
            Options { effort: options.effort.min(Options::default().effort) / EFFORT_SHARE, ..*options };
        let mut result = undecided(Limit::Effort);
        search(&[Task::new(&system, vec![&query])], &options, budget, &mut |_, _, finding| result = finding);
        match result {
            Finding::Unreachable(_) => read(None),
            Finding::Reached(witness) => read(Some((&system, witness))),
            Finding::Open(unknown) => Err(unknown.limit),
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
    Finding::Open(limit.into())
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
