//! Making links and opening them.

use leptos::prelude::*;

use super::document::{Document, Revision};
use super::glue::{self, callback};
use super::lane::Lane;
use crate::protocol::{LinkReply, Request};

#[derive(Clone, Copy)]
pub struct Sharing {
    /// Why a link could not be opened or made.
    pub trouble: RwSignal<Option<String>>,
    pub shared: RwSignal<Option<Shared>>,
    document: Document,
    /// The text for which a link was last asked.
    asked: StoredValue<Revision>,
    lane: Lane,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Shared {
    pub address: String,
    pub copied: bool,
    pub revision: Revision,
}

impl Sharing {
    /// Also opens the first text: the link in the address bar, if there is one.
    pub fn new(document: Document) -> Self {
        let sharing = Self {
            trouble: RwSignal::default(),
            shared: RwSignal::default(),
            document,
            asked: StoredValue::default(),
            lane: Lane::new(),
        };
        sharing.lane.listen(
            move |reply| sharing.receive(reply),
            move |failure| sharing.fail(format!("The link is not ready. {}", failure.message())),
        );
        glue::on_fragment_change(callback(move |()| sharing.follow_address()));
        sharing.follow_address();
        sharing
    }

    pub fn share(self) {
        self.asked.set_value(self.document.revision.get_untracked());
        let source = self.document.source();
        self.lane.run(&Request::MakeLink { source, base: glue::site_address() });
    }

    fn follow_address(self) {
        match glue::fragment() {
            fragment if fragment.is_empty() => self.ensure_text(),
            fragment => self.lane.run(&Request::OpenLink { fragment }),
        }
    }

    fn receive(self, reply: LinkReply) {
        self.trouble.set(None);
        match reply {
            LinkReply::Made(address) => self.offer(address),
            LinkReply::Opened(source) => self.document.open_linked(&source),
            LinkReply::Refused(reason) => self.fail(reason),
        }
    }

    fn offer(self, address: String) {
        let shared = Shared { address: address.clone(), copied: false, revision: self.asked.get_value() };
        self.shared.set(Some(shared.clone()));
        glue::copy_text(
            &address,
            callback(move |copied| self.shared.set(Some(Shared { copied, ..shared.clone() }))),
        );
    }

    fn fail(self, reason: String) {
        self.trouble.set(Some(reason));
        self.ensure_text();
    }

    fn ensure_text(self) {
        if self.document.revision.get_untracked() == Revision::default() {
            self.document.resume();
        }
    }
}
