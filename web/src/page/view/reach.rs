//! The reach view: the sets of the selected check over time, in a plane or in space, its starts, and its graph.

mod artist;
mod choices;
mod controls;
mod stage;

use super::figure::Frame;
use super::prose;
use crate::page::Page;
use crate::page::prelude::*;
use artist::Artist;
use choices::Choices;

/// What the parts of the view share.
#[derive(Clone, Copy)]
struct Reach {
    page: Page,
    choices: Choices,
    artist: Artist,
}

pub fn view(page: Page) -> AnyView {
    let (choices, frame) = (Choices::new(page), Frame::new());
    let reach = Reach { page, choices, artist: Artist::new(move || choices.request(page, frame)) };
    let has_check = move || page.selection.check.read().is_some();
    let note = move || match has_check() {
        true => reach.artist.note(),
        false => "Reach sets start from the `INIT` of a `CHECK` block, and this source has none.".to_owned(),
    };
    view! {
        <div class="view reach">
            <figure hidden=move || !has_check() data-kind=move || choices.kind().key>
                <figcaption>{controls::kinds(reach)} {controls::axes(reach)} {controls::property(reach)}</figcaption>
                {stage::view(reach, frame)}
                {controls::bar(reach)}
            </figure>
            <p class="muted note">{move || prose(&note())}</p>
        </div>
    }
    .into_any()
}
