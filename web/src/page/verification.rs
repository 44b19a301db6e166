//! Verifies the text shortly after each edit and while a slider moves, and keeps what the worker has answered.

use std::time::Duration;

use guardline::internal::Slider;
use guardline::internal::control::Finding;
use guardline::{Progress, PropertyReport, Severity, Trace};

use super::document::Document;
use super::glue::to_js;
use super::lane::{Failure, Lane};
use super::prelude::*;
use crate::protocol::{Compiled, Problem, Request, Revision, VerifyReply};

/// Longer than the gap between two keys, and short enough to feel immediate.
const DEBOUNCE: Duration = Duration::from_millis(250);

#[derive(Clone, Copy)]
pub struct Verification {
    pub phase: RwSignal<Phase>,
    /// The check being worked on, and how far it is.
    pub progress: RwSignal<Option<(usize, Option<Progress>)>>,
    pub problems: RwSignal<Vec<Problem>>,
    /// The parameters of the last text that parsed.
    pub sliders: RwSignal<Vec<Slider>>,
    /// The last text that compiled. It stays in view, stale, while the text has errors.
    pub compiled: RwSignal<Option<Compiled>>,
    /// One for each check in `compiled`.
    pub findings: RwSignal<Vec<Findings>>,
    /// One for each `CONTROL` block in `compiled` that has been answered so far.
    pub controls: RwSignal<Vec<Finding>>,
    is_timed: Memo<bool>,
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
        let compiled = RwSignal::<Option<Compiled>>::default();
        let verification = Self {
            phase: RwSignal::new(Phase::Running),
            progress: RwSignal::default(),
            problems: RwSignal::default(),
            sliders: RwSignal::default(),
            compiled,
            is_timed: Memo::new(move |_| {
                compiled.read().as_ref().is_some_and(|it| !it.outline.locations.is_empty())
            }),
            findings: RwSignal::default(),
            controls: RwSignal::default(),
            document,
            timer: StoredValue::default(),
            lane: Lane::new(),
        };
        verification.lane.listen(
            move |reply, is_latest| verification.receive(reply, is_latest),
            move |failure| verification.halt(Phase::Failed(failure)),
        );
        // The effect runs before any further message is read, so no problem is underlined in a newer text.
        effect_with_last(move |before| {
            let now = document.revision.get();
            untrack(|| verification.follow(now, before.unwrap_or_default()));
            now
        });
        verification
    }

    /// Whether the results belong to an older text than the editor's, or to other slider values.
    pub fn is_stale(self) -> bool {
        self.compiled
            .read()
            .as_ref()
            .is_some_and(|compiled| compiled.revision != self.document.revision.get())
    }

    /// Whether the last text that compiled is an `AUTOMATON`.
    pub fn is_timed(self) -> bool {
        self.is_timed.get()
    }

    pub fn error_count(self) -> usize {
        self.problems.read().iter().filter(|problem| problem.severity == Severity::Error).count()
    }

    pub fn start(self) {
        self.halt(Phase::Running);
        self.lane.run(&self.request());
    }

    pub fn stop(self) {
        self.halt(Phase::Stopped);
    }

    fn request(self) -> Request {
        let (revision, precision) = untrack(|| (self.document.revision.get(), self.document.precision()));
        Request::Verify { source: self.document.source(), revision, precision }
    }

    fn follow(self, now: Revision, before: Revision) {
        if now.opened != before.opened {
            self.compiled.set(None);
            self.findings.set(Vec::new());
            self.controls.set(Vec::new());
            self.problems.set(Vec::new());
            self.sliders.set(Vec::new());
            self.start();
        } else if now.edits != before.edits {
            self.halt(Phase::Running);
            self.timer.set_value(set_timeout_with_handle(move || self.start(), DEBOUNCE).ok());
        } else if now != before {
            self.cancel_timer();
            self.phase.set(Phase::Running);
            self.lane.follow(&self.request());
        }
    }

    fn cancel_timer(self) {
        if let Some(timer) = self.timer.write_value().take() {
            timer.clear();
        }
    }

    fn halt(self, phase: Phase) {
        self.cancel_timer();
        self.lane.stop();
        self.progress.set(None);
        self.phase.set(phase);
    }

    /// The user's last word counts: a slider lets go of a parameter that has been rewritten or removed.
    fn adopt(self, sliders: Vec<Slider>) {
        let known = self.sliders.get_untracked();
        if known == sliders {
            return;
        }
        for old in known {
            if !sliders.iter().any(|new| new.name == old.name && new.written == old.written) {
                self.document.set_parameter(&old.name, None);
            }
        }
        self.sliders.set(sliders);
    }

    /// A reply that is not the latest is for the same text, under values that a slider has since left.
    fn receive(self, reply: VerifyReply, is_latest: bool) {
        match reply {
            VerifyReply::Problems(_) | VerifyReply::Finished { .. } if !is_latest => {}
            VerifyReply::Sliders(sliders) => self.adopt(sliders),
            VerifyReply::Problems(problems) => {
                self.document.editor.read_value().underline("compiler", to_js(&problems));
                self.problems.set(problems);
            }
            VerifyReply::Compiled(compiled) => {
                self.findings.set(vec![Findings::default(); compiled.outline.checks.len()]);
                self.controls.set(Vec::new());
                self.compiled.set(Some(*compiled));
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
            VerifyReply::Controlled(None) => {}
            VerifyReply::Controlled(Some(finding)) => self.controls.write().push(finding),
            VerifyReply::Finished { seconds } => {
                self.progress.set(None);
                self.phase.set(Phase::Finished { seconds });
            }
        }
    }
}
