//! The worker that draws the reach view, and what it has last drawn.

use leptos::prelude::*;

use crate::page::lane::{Failure, Lane};
use crate::protocol::Request;
use crate::protocol::reach::{Caption, Drawing, ReachReply, ReachRequest};

#[derive(Clone, Copy)]
pub struct Artist {
    pub drawing: RwSignal<Drawing>,
    pub caption: Memo<Caption>,
    /// Lines on what is under the pointer.
    pub words: RwSignal<Vec<String>>,
    /// What takes the worker long.
    pub task: RwSignal<String>,
    /// Whether the drawing is of the present source, check and axes.
    pub is_of_subject: RwSignal<bool>,
    /// Whether the last request has been answered in full.
    pub is_done: RwSignal<bool>,
    failure: RwSignal<Option<Failure>>,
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
            is_done: RwSignal::default(),
            failure: RwSignal::default(),
        };
        // Whether the running job is for an earlier source. Its drawings are shown, faintly, under a slider.
        let is_outdated = StoredValue::new(false);
        let lane = Lane::new();
        lane.listen(
            move |reply, is_latest| {
                is_outdated.update_value(|is_outdated| *is_outdated &= !is_latest);
                artist.receive(reply, is_latest, is_outdated.get_value());
            },
            move |failure| artist.fail(failure),
        );
        let request = Memo::new(move |_| request());
        Effect::new(move |before: Option<Option<ReachRequest>>| {
            let (before, now) = (before.flatten(), request.get());
            artist.is_done.set(false);
            artist.failure.set(None);
            let ask = |request: &ReachRequest, has_drawing| Request::DrawReach {
                request: Box::new(request.clone()),
                has_drawing,
            };
            match (before.as_ref().map(|before| &before.subject), &now) {
                // Ending the worker would lose the sets that it keeps.
                (Some(old), Some(now)) if *old == now.subject => lane.queue(&ask(now, true)),
                (Some(old), Some(now)) if old.check == now.subject.check => {
                    artist.outdate(is_outdated);
                    lane.follow(&ask(now, false));
                }
                // Another check's sets must not stand under this one's name, even faintly.
                (_, now) => {
                    artist.outdate(is_outdated);
                    artist.drawing.set(Drawing::default());
                    lane.stop();
                    now.iter().for_each(|now| lane.follow(&ask(now, false)));
                }
            }
            now
        });
        artist
    }

    pub fn note(self) -> String {
        self.failure
            .get()
            .map_or_else(|| self.caption.read().note.clone(), |failure| failure.message().to_owned())
    }

    fn outdate(self, is_outdated: StoredValue<bool>) {
        is_outdated.set_value(true);
        self.is_of_subject.set(false);
        self.words.set(Vec::new());
        self.task.set(String::new());
    }

    fn receive(self, reply: ReachReply, is_latest: bool, is_outdated: bool) {
        match reply {
            ReachReply::Working(task) => self.task.set(task),
            ReachReply::Drawn(drawing) => {
                self.drawing.set(*drawing);
                self.is_of_subject.set(!is_outdated);
            }
            ReachReply::Done(words) => {
                self.words.set(if is_outdated { Vec::new() } else { words });
                self.task.set(String::new());
                self.is_of_subject.set(!is_outdated);
                self.is_done.set(is_latest);
            }
        }
    }

    fn fail(self, failure: Failure) {
        self.drawing.set(Drawing::default());
        self.task.set(String::new());
        self.failure.set(Some(failure));
        self.is_done.set(true);
    }
}
