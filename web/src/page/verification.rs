//! Verifies the text shortly after each edit, and keeps what the worker has answered.

use std::time::Duration;

use guardline::{Outline, Progress, PropertyReport, Severity, Source, Trace};
use leptos::prelude::*;

use super::document::{Document, Revision};
use super::lane::{Failure, Lane};
use crate::protocol::{Problem, Request, VerifyReply, to_js};

/// Longer than the gap between two keys, and short enough to feel immediate.
const DEBOUNCE: Duration = Duration::from_millis(250);

#[derive(Clone, Copy)]
pub struct Verification {
    pub phase: RwSignal<Phase>,
    /// The check being worked on, and how far it is.
    pub progress: RwSignal<Option<(usize, Option<Progress>)>>,
    pub problems: RwSignal<Vec<Problem>>,
    /// The last text that compiled. It stays in view, stale, while the text has errors.
    pub compiled: RwSignal<Option<Compiled>>,
    /// One for each check in `compiled`.
    pub findings: RwSignal<Vec<Findings>>,
    document: Document,
    timer: StoredValue<Option<TimeoutHandle>>,
    lane: Lane,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Running,
    Finished { seconds: f64 },
    Stopped,
    Failed(Failure),
}

pub struct Compiled {
    pub revision: Revision,
    pub source: Source,
    pub outline: Outline,
}

/// What is known of one check so far.
#[derive(Clone, Default)]
pub struct Findings {
    pub reports: Vec<PropertyReport>,
    pub blocked: Option<Trace>,
    /// The limit that left it open whether a run is blocked.
    pub blocked_unknown: Option<String>,
    pub rejected: bool,
}

impl Verification {
    pub fn new(document: Document) -> Self {
        let verification = Self {
            phase: RwSignal::new(Phase::Running),
            progress: RwSignal::default(),
            problems: RwSignal::default(),
            compiled: RwSignal::default(),
            findings: RwSignal::default(),
            document,
            timer: StoredValue::default(),
            lane: Lane::new(),
        };
        verification.lane.listen(
            move |reply| verification.receive(reply),
            move |failure| verification.halt(Phase::Failed(failure)),
        );
        // The effect runs before any further message is read, so no reply is ever filed under a newer text.
        Effect::watch(move || document.revision.get(), move |now, _, _| verification.follow(*now), true);
        verification
    }

    /// Whether the results belong to an older text than the editor's.
    pub fn is_stale(self) -> bool {
        self.compiled
            .read()
            .as_ref()
            .is_some_and(|compiled| compiled.revision != self.document.revision.get())
    }

    pub fn error_count(self) -> usize {
        self.problems.read().iter().filter(|problem| problem.severity == Severity::Error).count()
    }

    pub fn start(self) {
        self.halt(Phase::Running);
        self.lane.run(&Request::Verify(self.document.source()));
    }

    pub fn stop(self) {
        self.halt(Phase::Stopped);
    }

    fn follow(self, revision: Revision) {
        if revision.edits > 0 {
            self.halt(Phase::Running);
            self.timer.set_value(set_timeout_with_handle(move || self.start(), DEBOUNCE).ok());
        } else if revision.opened > 0 {
            self.compiled.set(None);
            self.findings.set(Vec::new());
            self.problems.set(Vec::new());
            self.start();
        }
    }

    fn halt(self, phase: Phase) {
        if let Some(timer) = self.timer.write_value().take() {
            timer.clear();
        }
        self.lane.stop();
        self.progress.set(None);
        self.phase.set(phase);
    }

    fn receive(self, reply: VerifyReply) {
        match reply {
            VerifyReply::Problems(problems) => {
                let placed: Vec<&Problem> =
                    problems.iter().filter(|problem| problem.line.is_some()).collect();
                self.document.editor.read_value().underline(to_js(&placed));
                self.problems.set(problems);
            }
            VerifyReply::Compiled(outline) => {
                self.findings.set(vec![Findings::default(); outline.checks.len()]);
                let (revision, source) = (self.document.revision.get_untracked(), self.document.source());
                self.compiled.set(Some(Compiled { revision, source, outline: *outline }));
            }
            VerifyReply::Progress { check, progress } => self.progress.set(Some((check, progress))),
            VerifyReply::Verdict { check, report } => self.findings.write()[check].reports.push(*report),
            VerifyReply::Checked { check, report } => {
                self.findings.write()[check] = Findings {
                    reports: report.properties,
                    blocked: report.blocked,
                    blocked_unknown: report.blocked_unknown.map(|unknown| unknown.limit),
                    rejected: false,
                };
            }
            VerifyReply::Rejected { check } => self.findings.write()[check].rejected = true,
            VerifyReply::Finished { seconds } => {
                self.progress.set(None);
                self.phase.set(Phase::Finished { seconds });
            }
        }
    }
}
