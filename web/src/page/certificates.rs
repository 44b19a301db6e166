//! The certificate that the page has written or opened, and what checking it against the present text has shown.

use guardline::{Certification, Verdict};

use super::lane::Lane;
use super::prelude::*;
use super::{Page, files, glue};
use crate::protocol::certificates::{Reply, Subject};
use crate::protocol::{Request, Upload};

#[derive(Clone, Copy)]
pub struct Certificates {
    pub stage: RwSignal<Stage>,
    /// It outlasts an edit, so that it can be checked against the new text. One that the page wrote has no name.
    pub certificate: RwSignal<Option<Upload>>,
    /// The properties that hold and got no proof, each with the reason.
    pub unproved: RwSignal<Vec<(Subject, String)>>,
    page: Page,
    lane: Lane,
}

pub enum Stage {
    /// Nothing has been checked against the present text and values.
    Idle,
    Working(String),
    Stopped,
    Refused(String),
    Checked(Vec<Certification>),
}

impl Certificates {
    pub fn new(page: Page) -> Self {
        let this = Self {
            stage: RwSignal::new(Stage::Idle),
            certificate: RwSignal::default(),
            unproved: RwSignal::default(),
            page,
            lane: Lane::new(),
        };
        this.lane.listen(
            move |reply, _| this.receive(reply),
            move |failure| this.stage.set(Stage::Refused(failure.message().to_owned())),
        );
        effect_with_last(move |before| {
            let opened = page.document.revision.get().opened;
            this.halt(Stage::Idle);
            this.unproved.set(Vec::new());
            if before != Some(opened) {
                this.certificate.set(None);
            }
            opened
        });
        this
    }

    /// The properties that the verifier has so far found to hold.
    pub fn provable(self) -> Vec<Subject> {
        let verification = self.page.verification;
        let (compiled, findings) = (verification.compiled.read(), verification.findings.read());
        let mut subjects = Vec::new();
        let checks = compiled.as_ref().map_or(&[][..], |compiled| &compiled.outline.checks);
        for (check, findings) in checks.iter().zip(&*findings) {
            for report in findings.reports.iter().filter(|report| report.verdict == Verdict::Holds) {
                subjects.push((check.name.clone(), report.property.name.clone()));
            }
        }
        subjects
    }

    pub fn prove(self) {
        self.certificate.set(None);
        self.unproved.set(Vec::new());
        self.start(&Request::Prove { source: self.page.document.source(), properties: self.provable() });
    }

    /// Lets the user choose a file, and checks it.
    pub fn open(self) {
        let take = move |mut uploads: Vec<Upload>| {
            self.certificate.set(uploads.pop());
            self.unproved.set(Vec::new());
            self.check();
        };
        let refuse = move |why| self.halt(Stage::Refused(why));
        glue::choose_certificate(glue::callback(take), glue::callback(refuse));
    }

    pub fn check(self) {
        if let Some(certificate) = self.certificate.get() {
            self.start(&Request::Certify { source: self.page.document.source(), certificate });
        }
    }

    pub fn download(self) {
        if let Some(certificate) = &*self.certificate.read() {
            glue::download(&(files::stem(self.page) + ".proof.json"), "application/json", &certificate.bytes);
        }
    }

    /// Also gives up the worker, whose memory never shrinks.
    pub fn halt(self, stage: Stage) {
        self.lane.close();
        self.stage.set(stage);
    }

    fn start(self, request: &Request) {
        self.halt(Stage::Working("Starting…".to_owned()));
        self.lane.run(request);
    }

    fn receive(self, reply: Reply) {
        match reply {
            Reply::Working(words) => self.stage.set(Stage::Working(words)),
            Reply::Written(certificate) => self.certificate.set(Some(certificate)),
            Reply::Unproved(subject, why) => self.unproved.write().push((subject, why)),
            Reply::Checked(found) => self.halt(found.map_or_else(Stage::Refused, Stage::Checked)),
        }
    }
}
