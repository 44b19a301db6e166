//! The modes, and the transitions that one step can take.

use guardline::internal::views::{Transition, Transitions};

use super::Scope;
use crate::page::Page;
use crate::page::inquiry::Inquiry;
use crate::page::prelude::*;
use crate::page::view::controls::{picture, refusal};
use crate::page::view::figure::{Frame, downloads};
use crate::protocol::inspection::{Drawing, Question};

/// More than this would freeze the page.
const MOST_LISTED: usize = 300;
/// The pixels of a drawing to one `rem`.
const PLAIN_FONT_SIZE: f64 = 16.0;

pub fn view(page: Page, is_open: Signal<bool>) -> AnyView {
    let frame = Frame::new();
    let scope = Scope::new(page);
    let graph = Inquiry::<(Drawing, Transitions, bool)>::new(page, move || {
        Some(Question::Modes(scope.check(), frame.look(page).filter(|_| is_open.get())?))
    });
    let reading = graph.part(|(_, modes, is_grid)| reading(modes, *is_grid));
    let words = [
        "What one step can do",
        "modes",
        "The graph of modes",
        "The modes and their transitions, which the table lists.",
    ];
    let obstacle = graph.part(|(_, modes, _)| match (modes.arcs.is_empty(), modes.states.is_empty()) {
        (true, _) => Some("No state and input within the bounds can take a step from these modes."),
        (_, true) => Some("A mode is a value for each Boolean state, and this system has none. Its PWA regions show how it switches."),
        _ => None,
    });
    view! {
        {scope.menu("The modes to draw")}
        {refusal(graph)}
        <p hidden=move || obstacle.get().is_none()>{move || obstacle.get()}</p>
        <div node_ref=frame.measured() class="parts" hidden=move || graph.refusal().is_some() || obstacle.get().is_some()>
            {figure(page, words, graph.part(|(drawing, ..)| drawing.clone()), Signal::derive(move || graph.is_busy()))}
            <p class="muted note">{move || reading.get()}</p>
            <div class="table" tabindex="0" role="region" aria-label="Transitions">{move || graph.with(|(_, modes, _)| table(modes))}</div>
        </div>
    }
    .into_any()
}

/// A graph under its title, with the name of its file and two labels for a screen reader.
pub fn figure(
    page: Page,
    [title, name, region, label]: [&'static str; 4],
    drawing: Memo<Drawing>,
    is_busy: Signal<bool>,
) -> AnyView {
    let svg = Memo::new(move |_| drawing.read().svg.clone());
    // A wide graph scrolls before its type gets too small to read.
    let least_width = move || format!("{}rem", 0.8 * drawing.read().window.size[0] / PLAIN_FONT_SIZE);
    view! {
        <figure>
            <figcaption><b>{title}</b> {downloads(page, name, move || svg.get_untracked())}</figcaption>
            <div class="wide" tabindex="0" role="region" aria-label=region>
                <div style:min-width=least_width>{picture(label, svg, move || is_busy.get(), |_| {})}</div>
            </div>
        </figure>
    }
    .into_any()
}

fn reading(modes: &Transitions, is_grid: bool) -> String {
    let mark = if is_grid { "There are too many transitions for arrows. A dot" } else { "An arrow" };
    let initial = if modes.initial.is_empty() { "" } else { " The modes of INIT have a thick border." };
    format!(
        "{mark} means that some state and input within the declared bounds take that step, whether or not a run \
         gets there.{initial} The Reach view shows the modes that runs do reach."
    )
}

fn table(Transitions { states, modes, arcs, .. }: &Transitions) -> AnyView {
    let mode = |at: usize| {
        let (name, values) = &modes[at];
        let values: Vec<String> =
            states.iter().zip(values).map(|(state, on)| format!("{state} = {}", u8::from(*on))).collect();
        view! { <td title=values.join(", ")>{name.clone()}</td> }.into_any()
    };
    let row = |Transition { from, to, guard }: &Transition| {
        let when = guard.clone().unwrap_or_else(|| "(several cases)".to_owned());
        view! { <tr>{mode(*from)} {mode(*to)} <td class:muted=guard.is_none()>{when}</td></tr> }.into_any()
    };
    let more = (arcs.len() > MOST_LISTED)
        .then(|| view! { <tr><td colspan="3">{format!("{} more are left out", arcs.len() - MOST_LISTED)}</td></tr> }.into_any());
    view! {
        <table>
            <thead><tr><th scope="col">"from"</th><th scope="col">"to"</th><th scope="col">"exactly when"</th></tr></thead>
            <tbody>{arcs.iter().take(MOST_LISTED).map(row).collect_view()} {more}</tbody>
        </table>
    }
    .into_any()
}
