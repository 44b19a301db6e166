//! Keeps a picture in step with a request, through a worker of its own.

use leptos::prelude::*;

use super::lane::Lane;
use crate::protocol::{Picture, Request};

#[derive(Clone, Copy)]
pub struct Painter {
    picture: RwSignal<Picture>,
    /// Whether the picture answers the present request.
    pub is_current: RwSignal<bool>,
}

impl Painter {
    /// While `request` gives `None`, the last picture stays and is not current.
    pub fn new(request: impl Fn() -> Option<Request> + Send + Sync + 'static) -> Self {
        let painter = Self { picture: RwSignal::default(), is_current: RwSignal::new(false) };
        let lane = Lane::new();
        lane.listen(
            move |picture| painter.show(picture),
            move |failure| painter.show(Picture { figures: Vec::new(), note: failure.message().into() }),
        );
        let request = Memo::new(move |_| request());
        Effect::new(move || {
            painter.is_current.set(false);
            match &*request.read() {
                Some(request) => lane.run(request),
                None => lane.stop(),
            }
        });
        painter
    }

    pub fn figure(self, position: usize) -> String {
        self.picture.read().figures.get(position).cloned().unwrap_or_default()
    }

    pub fn note(self) -> String {
        if self.is_current.get() { self.picture.read().note.clone() } else { String::new() }
    }

    pub fn clear(self) {
        self.picture.set(Picture::default());
    }

    fn show(self, picture: Picture) {
        self.picture.set(picture);
        self.is_current.set(true);
    }
}
