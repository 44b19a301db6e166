//! The verdicts on an automaton, and where they apply.

use guardline_flow::{self as engine, Analysis};
use guardline_model::Role;

use super::{sentence::shown, trace::trace, unknown_report};
use crate::budget::EngineBudget;
use crate::check::Prepared;
use crate::findings::starts::ranges;
use crate::sentence::{self, Until};
use crate::{Budget, CheckReport, Options, Origin, Origins, PropertyReport, Trace, Unknown, Verdict};

/// Where there are several properties, each gets this much work before any gets more.
const FIRST_LOOK: u64 = 400_000_000;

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
        let (options, budget) = (options.for_flows(), &EngineBudget(budget));
        let mut found = vec![None; check.outline.properties.len()];
        let usual = engine::Options::default().effort;
        let earlier = [FIRST_LOOK, usual].into_iter().filter(|effort| *effort < options.effort);
        for effort in earlier.chain([options.effort]) {
            for index in 0..found.len() {
                let is_alone = found.iter().filter(|verdict| verdict.is_none()).count() == 1;
                if found[index].is_some() {
                    continue;
                }
                let effort = if is_alone { options.effort } else { effort };
                let verdict = check.analysis.verify(index, &engine::Options { effort, ..options }, budget);
                let wants_more = matches!(&verdict, engine::Verdict::Unknown(why) if why.lacks_work);
                if !wants_more || effort == options.effort {
                    let report = property_report(check, index, &verdict);
                    on_verdict(&report);
                    found[index] = Some((verdict, report));
                }
            }
        }
        let (verdicts, properties) = found.into_iter().flatten().unzip();
        let (blocked, blocked_unknown) = match check.analysis.blocked(&options, budget) {
            Ok(run) => (run.map(|run| trace(&check.text, &check.analysis.check().automaton, &run)), None),
            Err(why) => (None, Some(unknown_report(&check.text, &why))),
        };
        let name = check.outline.name.clone();
        let report = CheckReport { name, properties, seconds: 0.0, blocked, blocked_unknown };
        (Self { check: check.clone(), verdicts }, report)
    }

    /// Adds the ranges of one varied parameter, and the origins if they are wanted.
    pub fn explain(&self, reports: &mut [PropertyReport], options: &Options, budget: &dyn Budget) {
        let Prepared { analysis, text, .. } = &self.check;
        let model = &analysis.check().automaton.model;
        for (index, (report, verdict)) in reports.iter_mut().zip(&self.verdicts).enumerate() {
            let found = analysis.ranges(index, verdict, &options.for_flows(), &EngineBudget(budget));
            report.ranges = found.map(|found| {
                let limit = found.limit.as_ref().map(|limit| unknown_report(text, limit));
                ranges(&model[found.parameter].name, [&found.holds, &found.violated, &found.unknown], limit)
            });
            report.origins = options.origins.then(|| self.origins(report));
        }
    }

    /// Only the start of the confirmed run is known to be one.
    fn origins(&self, report: &PropertyReport) -> Origins {
        let model = &self.check.analysis.check().automaton.model;
        let reals = model.reals_with(Role::State).chain(model.reals_with(Role::Varied));
        let names = reals.map(|id| &model[id].name).chain(model.bools.iter().map(|location| &location.name));
        let variables: Vec<String> = names.cloned().collect();
        let others = Unknown::new(
            "in continuous time only the start of the confirmed run is given",
            None,
            "narrow INIT to ask about other starts",
        );
        Origins {
            polytopes: report.trace.iter().map(|trace| start_of(trace, &variables)).collect(),
            unknown: report.unknown.clone().or(report.trace.as_ref().map(|_| others)),
            variables,
        }
    }
}

fn start_of(trace: &Trace, variables: &[String]) -> Origin {
    let first = &trace.steps[0];
    let side = |name: &String| match first.states.get(name).or_else(|| trace.parameters.get(name)) {
        Some(value) => [value.as_f64(); 2],
        None => [f64::from(first.location.as_ref() == Some(name)); 2],
    };
    let outer: Vec<[f64; 2]> = variables.iter().map(side).collect();
    let (mut h, mut k) = (Vec::new(), Vec::new());
    for (column, [value, _]) in outer.iter().enumerate() {
        for way in [1.0, -1.0] {
            h.push((0..outer.len()).map(|other| if other == column { way } else { 0.0 }).collect());
            k.push(way * value + 0.0);
        }
    }
    Origin { h, k, step: 0, inner: Some(outer.clone()), outer }
}

fn property_report(check: &Prepared<Analysis>, index: usize, verdict: &engine::Verdict) -> PropertyReport {
    let (verdict, run, unknown) = match verdict {
        engine::Verdict::Holds(run) => (Verdict::Holds, run.as_ref(), None),
        engine::Verdict::Violated(run) => (Verdict::Violated, run.as_ref(), None),
        engine::Verdict::Unknown(why) => (Verdict::Unknown, None, Some(unknown_report(&check.text, why))),
    };
    let (property, automaton) = (check.outline.properties[index].clone(), &check.analysis.check().automaton);
    let trace = run.map(|run| trace(&check.text, automaton, run));
    let summary = match (&unknown, run.zip(trace.as_ref())) {
        (Some(unknown), _) => sentence::unknown(property.kind, unknown),
        (_, Some((run, trace))) => shown(property.kind, automaton, run, trace),
        _ => sentence::proved(property.kind, check.outline.duration.map(Until::Time)),
    };
    PropertyReport::new(property, verdict, summary, unknown, trace)
}
