//! Which check, run and view the user is looking at. Choices are kept by name, so they outlast edits.

use guardline::{Trace, Verdict};
use leptos::prelude::*;

use super::document::Document;
use super::verification::{Findings, Verification};

#[derive(Clone, Copy)]
pub struct Selection {
    pub tab: RwSignal<Tab>,
    /// The chosen check, or else the first: its position and its name.
    pub check: Memo<Option<(usize, String)>>,
    /// The chosen run of that check, or else its first.
    pub run: Memo<Option<Run>>,
    chosen_check: RwSignal<String>,
    chosen_run: RwSignal<Option<RunOf>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Reach,
    Run,
}

#[derive(Clone, PartialEq, Eq)]
pub enum RunOf {
    Property(String),
    Block,
}

#[derive(Clone, PartialEq)]
pub struct Run {
    /// Such as "counterexample".
    pub kind: &'static str,
    pub caption: String,
    pub trace: Trace,
}

impl Selection {
    pub fn new(document: Document, verification: Verification) -> Self {
        let (chosen_check, chosen_run) = (RwSignal::<String>::default(), RwSignal::default());
        let check = Memo::new(move |_| {
            let compiled = verification.compiled.read();
            let checks = &compiled.as_ref()?.outline.checks;
            let chosen = chosen_check.get();
            let position = checks.iter().position(|check| check.name == chosen).unwrap_or(0);
            Some((position, checks.get(position)?.name.clone()))
        });
        let run =
            Memo::new(move |_| pick_run(verification.findings.read().get(check.get()?.0)?, chosen_run.get()));
        let selection = Self { tab: RwSignal::new(Tab::Reach), check, run, chosen_check, chosen_run };
        document.on_open(move || {
            selection.choose_check("");
            selection.tab.set(Tab::Reach);
        });
        selection
    }

    pub fn choose_check(self, name: &str) {
        if *self.chosen_check.read_untracked() != name {
            self.chosen_check.set(name.to_owned());
            self.chosen_run.set(None);
        }
    }

    pub fn show_run(self, check: &str, run: RunOf) {
        self.choose_check(check);
        self.chosen_run.set(Some(run));
        self.tab.set(Tab::Run);
    }
}

fn pick_run(findings: &Findings, chosen: Option<RunOf>) -> Option<Run> {
    let of_property = |name: Option<&str>| {
        let mut reports =
            findings.reports.iter().filter(|report| name.is_none_or(|name| name == report.property.name));
        reports.find_map(|report| {
            let trace = report.trace.clone()?;
            let (kind, verb) = match report.verdict {
                Verdict::Holds => ("witness", "meets"),
                _ => ("counterexample", "violates"),
            };
            Some(Run { kind, caption: format!("This run {verb} `{}`.", report.property.name), trace })
        })
    };
    let blocked = || {
        let trace = findings.blocked.clone()?;
        Some(Run { kind: "blocked run", caption: format!("This run is {}", describe_block(&trace)), trace })
    };
    let wanted = match chosen {
        Some(RunOf::Property(name)) => of_property(Some(&name)),
        Some(RunOf::Block) => blocked(),
        None => None,
    };
    wanted.or_else(|| of_property(None)).or_else(blocked)
}

/// Such as "blocked at step 11: `x` = 11 is outside its bounds (line 2)."
pub fn describe_block(trace: &Trace) -> String {
    let step = trace.steps.last().map_or(0, |last| last.step);
    match &trace.block {
        Some(block) => format!("blocked at step {step}: {} (line {}).", block.reason, block.place.line),
        None => format!("blocked at step {step}."),
    }
}
