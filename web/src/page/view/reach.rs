//! The reach sets of the selected check: one state over time, and the plane of two.

use guardline::Type;
use leptos::prelude::*;

use super::{Frame, Page, prose};
use crate::page::painter::Painter;
use crate::protocol::{ReachRequest, Request};

pub fn view(page: Page) -> AnyView {
    let states = Memo::new(move |_| {
        let compiled = page.verification.compiled.read();
        let states = compiled.iter().flat_map(|compiled| &compiled.outline.states);
        states.filter(|state| state.r#type == Type::Real).map(|state| state.name.clone()).collect::<Vec<_>>()
    });
    let [over_time, across, up] = [0, 0, 1].map(|default| Axis::new(states, default));
    let frame = Frame::new();
    let painter = Painter::new(move || {
        let plane = across.state().zip(up.state()).map(|(across, up)| vec![across, up]);
        request(page, frame, [vec![over_time.state()?]].into_iter().chain(plane).collect())
    });
    // Another check's sets must not stand under this one's name, even dimmed.
    Effect::watch(move || page.selection.check.track(), move |(), _, _| painter.clear(), false);
    view! {
        <div class="view">
            <div class="figures" hidden=move || states.read().is_empty()>
                <figure class="over-time">
                    <figcaption>{over_time.picker("State over time", None)} "over time"</figcaption>
                    {frame.show(painter, 0, "The reach sets over time")}
                </figure>
                <figure class="plane" hidden=move || { states.read().len() < 2 }>
                    <figcaption>
                        {up.picker("Vertical axis", Some(across))} "against" {across.picker("Horizontal axis", Some(up))}
                    </figcaption>
                    {Frame::new().show(painter, 1, "The reach sets in the plane of two states")}
                </figure>
            </div>
            <p class="muted">
                {move || prose(&if states.read().is_empty() { "This model has no real state to draw.".into() } else { painter.note() })}
            </p>
        </div>
    }
    .into_any()
}

fn request(page: Page, frame: Frame, figures: Vec<Vec<String>>) -> Option<Request> {
    let is_wanted = !page.verification.is_stale();
    let source = page.verification.compiled.read().as_ref().filter(|_| is_wanted)?.source.clone();
    Some(Request::DrawReach(Box::new(ReachRequest {
        source,
        check: page.selection.check.get()?.1,
        figures,
        run: page.selection.run.get().map(|run| (run.kind.to_owned(), run.trace)),
        look: frame.look(page)?,
    })))
}

/// The choice of a state for one axis.
#[derive(Clone, Copy)]
struct Axis {
    states: Memo<Vec<String>>,
    position: RwSignal<usize>,
}

impl Axis {
    fn new(states: Memo<Vec<String>>, default: usize) -> Self {
        let position = RwSignal::new(default);
        Effect::watch(move || states.track(), move |(), _, _| position.set(default), false);
        Self { states, position }
    }

    fn state(self) -> Option<String> {
        self.states.read().get(self.position.get()).cloned()
    }

    /// Taking the state of the `other` axis swaps the two.
    fn picker(self, label: &'static str, other: Option<Axis>) -> AnyView {
        let choose = move |name: String| {
            let chosen = self.states.read().iter().position(|state| *state == name).unwrap_or(0);
            if let Some(other) = other.filter(|other| other.position.get() == chosen) {
                other.position.set(self.position.get());
            }
            self.position.set(chosen);
        };
        let option = move |(position, name): (usize, String)| {
            view! { <option prop:selected=move || self.position.get() == position>{name}</option> }
        };
        view! {
            <select aria-label=label on:change=move |event| choose(event_target_value(&event))>
                {move || self.states.get().into_iter().enumerate().map(option).collect_view()}
            </select>
        }
        .into_any()
    }
}
