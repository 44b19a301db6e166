//! The verdicts on a system, and where they apply.

use guardline_model::{Horizon, Role};
use guardline_reach::{self as engine, Analysis, Blocking, Proof, Witness, parallel};

use super::starts;
use crate::budget::EngineBudget;
use crate::check::Prepared;
use crate::graph::state_box;
use crate::sentence::{self, Until};
use crate::tracer::Tracer;
use crate::{Budget, CheckReport, Invariant, Options, PropertyReport, Trace, Unknown, Verdict};

pub struct Decided {
    check: Prepared<Analysis>,
    verdicts: Vec<engine::Verdict>,
}

impl Decided {
    pub fn new(
        check: &Prepared<Analysis>,
        options: &Options,
        budget: &dyn Budget,
        on_verdict: &mut dyn FnMut(&PropertyReport),
    ) -> (Self, CheckReport) {
        let mut announced = vec![None; check.outline.properties.len()];
        let mut announce = |index: usize, verdict: &_| {
            on_verdict(announced[index].insert(property_report(check, index, verdict)));
        };
        let found = check.analysis.verify(&options.for_engine(), &EngineBudget(budget), &mut announce);

        let (blocked, blocked_unknown) = match &found.blocked {
            Blocking::None => (None, None),
            Blocking::Run(witness) => (Some(trace(check, witness)), None),
            Blocking::Unknown(unknown) => (None, Some(unknown_report(unknown.limit, unknown.proved_to))),
        };
        let is_for_ever = check.analysis.check().horizon == Horizon::Forever;
        let final_report = |(index, report): (usize, Option<PropertyReport>)| {
            let report = report.unwrap_or_else(|| property_report(check, index, &found.verdicts[index]));
            let proof = found.proofs[index].as_ref().filter(|_| is_for_ever);
            PropertyReport { invariant: proof.map(|proof| invariant(check, proof)), ..report }
        };
        let properties = announced.into_iter().enumerate().map(final_report).collect();
        let name = check.outline.name.clone();
        let report = CheckReport { name, properties, seconds: 0.0, blocked, blocked_unknown };
        (Self { check: check.clone(), verdicts: found.verdicts }, report)
    }

    /// Adds the ranges of one varied parameter or the region of two, and the origins if they are wanted.
    pub fn explain(&self, reports: &mut [PropertyReport], options: &Options, budget: &dyn Budget) {
        let (analysis, for_engine) = (&self.check.analysis, options.for_engine());
        let model = &analysis.check().model;
        let pair = <[_; 2]>::try_from(model.reals_with(Role::Varied).collect::<Vec<_>>()).ok();
        let properties: Vec<usize> = (0..self.verdicts.len()).collect();
        let has_work = options.origins || model.reals_with(Role::Varied).next().is_some();
        let found = parallel::map(&properties, if has_work { for_engine.threads } else { 1 }, |at| {
            let ranges = analysis.ranges(*at, &self.verdicts[*at], &for_engine, &EngineBudget(budget));
            (ranges, (options.origins || pair.is_some()).then(|| self.origins(*at, options, budget)))
        });
        for (report, (ranges, origins)) in reports.iter_mut().zip(found) {
            let kind = report.property.kind;
            report.ranges = ranges.map(|found| {
                let limit = found.limit.map(|limit| unknown_report(limit, None));
                starts::ranges(
                    &model[found.parameter].name,
                    [&found.holds, &found.violated, &found.unknown],
                    limit,
                )
            });
            report.region = origins.as_ref().zip(pair).map(|(o, pair)| starts::region(model, kind, o, pair));
            report.origins =
                origins.filter(|_| options.origins).map(|origins| starts::origins(model, &origins));
        }
    }

    /// The starts from which some run violates the property at this position, or meets it for `POSSIBLY`.
    pub fn origins(&self, property: usize, options: &Options, budget: &dyn Budget) -> engine::Origins {
        let verdict = &self.verdicts[property];
        self.check.analysis.origins(property, verdict, &options.for_engine(), &EngineBudget(budget))
    }
}

pub fn unknown_report(limit: engine::Limit, proved_to: Option<usize>) -> Unknown {
    Unknown::new(limit, proved_to, limit.advice())
}

fn property_report(check: &Prepared<Analysis>, index: usize, verdict: &engine::Verdict) -> PropertyReport {
    let (verdict, witness, unknown) = match verdict {
        engine::Verdict::Holds(witness) => (Verdict::Holds, witness.as_ref(), None),
        engine::Verdict::Violated(witness) => (Verdict::Violated, witness.as_ref(), None),
        engine::Verdict::Unknown(why) => {
            (Verdict::Unknown, None, Some(unknown_report(why.limit, why.proved_to)))
        }
    };
    let property = check.outline.properties[index].clone();
    let trace = witness.map(|witness| trace(check, witness));
    let summary = match (&unknown, witness.zip(trace.as_ref())) {
        (Some(unknown), _) => sentence::unknown(property.kind, unknown),
        (_, Some((witness, trace))) => {
            sentence::shown(property.kind, &check.analysis.check().model, trace, witness.is_shortest())
        }
        _ => sentence::proved(property.kind, check.outline.horizon.map(Until::Step)),
    };
    PropertyReport::new(property, verdict, summary, unknown, trace)
}

fn trace(check: &Prepared<Analysis>, witness: &Witness) -> Trace {
    let trace = Tracer::of_check(&check.text, check.analysis.check()).trace(witness.run(), witness.block());
    Trace { repeats_from: witness.repeats_from(), ..trace }
}

fn invariant(check: &Prepared<Analysis>, proof: &Proof) -> Invariant {
    let model = &check.analysis.check().model;
    match proof {
        Proof::Induction(steps) => Invariant { boxes: Vec::new(), induction: Some(*steps) },
        Proof::Boxes(found) => {
            let boxes = found.boxes.iter();
            let boxes =
                boxes.map(|(mode, sides)| state_box(model, (&found.reals, sides), (&found.switches, mode)));
            Invariant { boxes: boxes.collect(), induction: None }
        }
    }
}
