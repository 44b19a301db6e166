//! An automaton drawn: its locations with their flows and invariants, and its transitions.

use guardline::internal::views::Passage;

use super::modes::figure;
use crate::page::Page;
use crate::page::inquiry::Inquiry;
use crate::page::prelude::*;
use crate::page::view::controls::{place_link, refusal};
use crate::page::view::figure::Frame;
use crate::page::view::prose;
use crate::protocol::inspection::{Drawing, Question};

/// More than this would freeze the page.
const MOST_LISTED: usize = 300;
const READING: &str = "A solid arrow is a `WHEN`, taken as soon as its guard is true. A dashed one is a `MAY`, which can be \
                       taken or not. A state with no flow is constant. The selected check starts in the locations \
                       with a thick border.";

pub fn view(page: Page, is_open: Signal<bool>) -> AnyView {
    let frame = Frame::new();
    let graph = Inquiry::<(Drawing, Vec<Passage>)>::new(page, move || {
        let look = frame.look(page).filter(|_| is_open.get())?;
        Some(Question::Locations(page.selection.check.get().map(|(_, name)| name), look))
    });
    let row = move |Passage { from, text, place }: &Passage| {
        view! { <li>{place_link(graph, place.clone(), from.clone())} " " <code>{text.clone()}</code></li> }
            .into_any()
    };
    let list =
        move || graph.with(|(_, passages)| passages.iter().take(MOST_LISTED).map(row).collect::<Vec<_>>());
    let words = [
        "Locations and transitions",
        "automaton",
        "The automaton",
        "The locations and their transitions, which are listed below.",
    ];
    view! {
        {refusal(graph)}
        <div node_ref=frame.measured() class="parts" hidden=move || graph.refusal().is_some()>
            {figure(page, words, graph.part(|(drawing, _)| drawing.clone()), Signal::derive(move || graph.is_busy()))}
            <p class="muted note">{prose(READING)}</p>
            <ul class="passages" aria-label="Transitions of each location">{list}</ul>
        </div>
    }
    .into_any()
}
