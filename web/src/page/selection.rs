//! Which check, run and view the user is looking at. Choices are kept by name, so they outlast edits.

use guardline::internal::Until;
use guardline::{Trace, TraceStep, Verdict};

use super::prelude::*;
use super::verification::{Findings, Verification};
use super::view_state::{Choice, ViewState};

/// Stands for a check's blocked run. No property can have this name.
pub const BLOCKED_RUN: &str = "(blocked)";
/// Stands for the user's own run, which only the run view shows.
pub const SIMULATION: &str = "(simulation)";

#[derive(Clone, Copy)]
pub struct Selection {
    /// The key of a tab in `view::tabs`.
    pub tab: Choice,
    /// The chosen check, or else the first: its position and its name.
    pub check: Memo<Option<(usize, String)>>,
    /// The chosen run of that check, or else its first.
    pub run: Memo<Option<Run>>,
    chosen_check: Choice,
    /// A property's name, [`BLOCKED_RUN`] or [`SIMULATION`].
    pub chosen_run: Choice,
    /// The step of the run, or for an automaton its time.
    pub step: Choice,
}

#[derive(Clone, PartialEq)]
pub struct Run {
    /// What [`Selection::chosen_run`] calls it.
    pub key: String,
    /// Such as "counterexample".
    pub kind: &'static str,
    pub caption: String,
    pub trace: Trace,
}

impl Selection {
    pub fn new(view: ViewState, verification: Verification) -> Self {
        let (chosen_check, chosen_run) = (view.choice("check"), view.choice("run"));
        let check = Memo::new(move |_| {
            let compiled = verification.compiled.read();
            let checks = &compiled.as_ref()?.outline.checks;
            let chosen = chosen_check.get();
            let position = checks.iter().position(|check| Some(&check.name) == chosen.as_ref()).unwrap_or(0);
            Some((position, checks.get(position)?.name.clone()))
        });
        let run =
            Memo::new(move |_| pick_run(verification.findings.read().get(check.get()?.0)?, chosen_run.get()));
        Self { tab: view.choice("tab"), check, run, chosen_check, chosen_run, step: view.choice("run.step") }
    }

    pub fn choose_check(self, name: &str) {
        if untrack(|| self.chosen_check.get()).as_deref() != Some(name) {
            self.chosen_check.set(name);
            self.chosen_run.clear();
            self.step.clear();
        }
    }

    /// `run` is a property's name, or [`BLOCKED_RUN`].
    pub fn show_run(self, check: &str, run: &str) {
        self.choose_check(check);
        self.chosen_run.set(run);
        self.step.clear();
        self.tab.set("run");
    }
}

pub fn pick_run(findings: &Findings, chosen: Option<String>) -> Option<Run> {
    let of_property = |name: Option<&str>| {
        let mut reports =
            findings.reports.iter().filter(|report| name.is_none_or(|name| name == report.property.name));
        reports.find_map(|report| {
            let trace = report.trace.clone()?;
            let (kind, verb) = match report.verdict {
                Verdict::Holds => ("witness", "meets"),
                _ => ("counterexample", "violates"),
            };
            Some(Run {
                key: report.property.name.clone(),
                kind,
                caption: format!("This run {verb} `{}`.", report.property.name),
                trace,
            })
        })
    };
    let blocked = || {
        let trace = findings.blocked.clone()?;
        Some(Run {
            key: BLOCKED_RUN.to_owned(),
            kind: "blocked run",
            caption: format!("This run is {}", describe_block(&trace)),
            trace,
        })
    };
    let wanted = match chosen.as_deref() {
        Some(BLOCKED_RUN) => blocked(),
        Some(name) => of_property(Some(name)),
        None => None,
    };
    wanted.or_else(|| of_property(None)).or_else(blocked)
}

/// Such as "step 11" or "time 2.5".
pub fn moment(step: &TraceStep) -> String {
    step.time.map_or(Until::Step(step.step), Until::Time).to_string()
}

/// Such as "blocked at step 11: `x` = 11 is outside its bounds (line 2)."
pub fn describe_block(trace: &Trace) -> String {
    let step = trace.steps.last().map(moment).unwrap_or_default();
    match &trace.block {
        Some(block) => format!("blocked at {step}: {} (line {}).", block.reason, block.place.line),
        None => format!("blocked at {step}."),
    }
}
