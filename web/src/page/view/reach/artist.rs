//! The workers that draw the reach view, and what they have last drawn.
//!
//! A hasty worker draws what it can in a moment. If that is not all, a patient one starts on the whole, and takes
//! over when it has it. So a slider is followed, and the view can be moved while slow sets are on their way.

use crate::page::lane::{Failure, Lane};
use crate::page::prelude::*;
use crate::protocol::Request;
use crate::protocol::reach::{Caption, Drawing, Pace, ReachReply, ReachRequest};

#[derive(Clone, Copy)]
pub struct Artist {
    pub drawing: RwSignal<Drawing>,
    pub caption: Memo<Caption>,
    /// Lines on what is under the pointer.
    pub words: RwSignal<Vec<String>>,
    /// What takes the patient worker long.
    pub task: RwSignal<String>,
    /// Whether the drawing is of the present source, check and axes.
    pub is_of_subject: RwSignal<bool>,
    /// Whether the last request has been answered, if only hastily.
    pub is_answered: RwSignal<bool>,
    failure: RwSignal<Option<Failure>>,
    stage: RwSignal<Stage>,
    request: Memo<Option<ReachRequest>>,
    hasty: Lane,
    patient: Lane,
}

/// How far the present subject has come.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// The hasty worker may still be on an earlier subject.
    Asked,
    Hasty,
    /// The hasty worker answers while the patient one prepares.
    Preparing,
    Patient,
}

impl Artist {
    pub fn new(request: impl Fn() -> Option<ReachRequest> + Send + Sync + 'static) -> Self {
        let drawing = RwSignal::<Drawing>::default();
        let artist = Self {
            drawing,
            caption: Memo::new(move |_| drawing.read().caption.clone()),
            words: RwSignal::default(),
            task: RwSignal::default(),
            is_of_subject: RwSignal::default(),
            is_answered: RwSignal::default(),
            failure: RwSignal::default(),
            stage: RwSignal::new(Stage::Asked),
            request: Memo::new(move |_| request()),
            hasty: Lane::new(),
            patient: Lane::new(),
        };
        artist
            .hasty
            .listen(move |reply, is_latest| artist.hear_hasty(reply, is_latest), move |why| artist.fail(why));
        artist.patient.listen(
            move |reply, is_latest| artist.hear_patient(reply, is_latest),
            move |why| artist.fail(why),
        );
        effect_with_last(move |before: Option<Option<ReachRequest>>| {
            let now = artist.request.get();
            artist.follow(before.flatten().as_ref(), now.as_ref());
            now
        });
        artist
    }

    pub fn note(self) -> String {
        let note = || self.caption.read().note.clone();
        self.failure.get().map_or_else(note, |failure| failure.message().to_owned())
    }

    pub fn is_busy(self) -> bool {
        !self.is_answered.get() || self.stage.get() == Stage::Preparing
    }

    fn follow(self, before: Option<&ReachRequest>, now: Option<&ReachRequest>) {
        self.is_answered.set(false);
        let subjects = before.zip(now).map(|(before, now)| (&before.subject, &now.subject));
        let has_failed = self.failure.write().take().is_some();
        if !has_failed && subjects.is_some_and(|(before, now)| before == now) {
            return match self.stage.get_untracked() {
                Stage::Patient => self.ask(Pace::Patient, true),
                stage => self.ask(Pace::Hasty, stage != Stage::Asked),
            };
        }
        match subjects
            .filter(|(a, b)| (&a.source, a.precision, &a.check) == (&b.source, b.precision, &b.check))
        {
            // Reach sets or rounds that are under way serve other axes too.
            Some((before, now)) if before.kind.is_of_sets() && now.kind.is_of_sets() => {}
            Some((before, now)) if before.kind.has_rounds() && now.kind.has_rounds() => {}
            Some(_) => self.patient.stop(),
            None => self.patient.close(),
        }
        // Another check's sets must not stand under this one's name, even faintly.
        if subjects.is_none_or(|(before, now)| before.check != now.check) {
            self.hasty.stop();
            self.drawing.set(Drawing::default());
        }
        self.stage.set(Stage::Asked);
        self.is_of_subject.set(false);
        self.words.set(Vec::new());
        self.task.set(String::new());
        self.ask(Pace::Hasty, false);
    }

    /// The running job is let finish, since ending a worker loses the sets that it keeps.
    fn ask(self, pace: Pace, has_drawing: bool) {
        let lane = if pace == Pace::Hasty { self.hasty } else { self.patient };
        if let Some(request) = self.request.get_untracked() {
            lane.queue(&Request::DrawReach { request: Box::new(request), pace, has_drawing });
        }
    }

    fn hear_hasty(self, reply: ReachReply, is_latest: bool) {
        match self.stage.get_untracked() {
            Stage::Patient => return,
            Stage::Asked if is_latest => self.stage.set(Stage::Hasty),
            _ => {}
        }
        let is_done = matches!(reply, ReachReply::Done(_));
        self.show(reply, is_latest);
        if is_done && self.stage.get_untracked() == Stage::Hasty && self.caption.read_untracked().is_hurried {
            self.stage.set(Stage::Preparing);
            self.ask(Pace::Patient, false);
        }
    }

    fn hear_patient(self, reply: ReachReply, is_latest: bool) {
        match (self.stage.get_untracked(), reply) {
            (Stage::Preparing | Stage::Patient, ReachReply::Working(task)) => self.task.set(task),
            (Stage::Preparing, ReachReply::Done(_)) if is_latest => {
                self.stage.set(Stage::Patient);
                self.is_answered.set(false);
                self.ask(Pace::Patient, false);
            }
            (Stage::Patient, reply) => self.show(reply, is_latest),
            _ => {}
        }
    }

    /// A drawing of an earlier source is shown faintly, so that the sets follow a slider.
    fn show(self, reply: ReachReply, is_latest: bool) {
        let stage = self.stage.get_untracked();
        match reply {
            ReachReply::Working(_) => return,
            ReachReply::Drawn(drawing) => self.drawing.set(*drawing),
            ReachReply::Done(_) if stage == Stage::Asked => {}
            ReachReply::Done(words) => {
                self.words.set(words);
                self.is_answered.set(is_latest);
            }
        }
        self.is_of_subject.set(stage != Stage::Asked);
        if stage == Stage::Patient {
            self.task.set(String::new());
        }
    }

    fn fail(self, failure: Failure) {
        self.hasty.stop();
        self.patient.stop();
        self.stage.set(Stage::Asked);
        self.drawing.set(Drawing::default());
        self.task.set(String::new());
        self.failure.set(Some(failure));
        self.is_answered.set(true);
    }
}
