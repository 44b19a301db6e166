//! The reach sets of the selected check: one state over time, and the plane of two.

use guardline::Type;
use leptos::prelude::*;

use super::figure::{Frame, Painter};
use super::prose;
use crate::page::Page;
use crate::page::view_state::Choice;
use crate::protocol::{ReachRequest, Request};

pub fn view(page: Page) -> AnyView {
    let states = Memo::new(move |_| {
        let compiled = page.verification.compiled.read();
        let states = compiled.iter().flat_map(|compiled| &compiled.outline.states);
        states.filter(|state| state.r#type == Type::Real).map(|state| state.name.clone()).collect::<Vec<_>>()
    });
    let [over_time, across, up] = [("reach.time", 0), ("reach.x", 0), ("reach.y", 1)]
        .map(|(key, default)| Axis { states, choice: page.document.view.choice(key), default });
    let frame = Frame::new();
    let painter = Painter::new(move || {
        let plane = across.state().zip(up.state()).map(|(across, up)| vec![across, up]);
        request(page, frame, [vec![over_time.state()?]].into_iter().chain(plane).collect())
    });
    // Another check's sets must not stand under this one's name, even dimmed.
    Effect::watch(move || page.selection.check.track(), move |(), _, _| painter.clear(), false);
    let obstacle = move || match (page.selection.check.read().is_some(), states.read().is_empty()) {
        (false, _) => Some("Reach sets start from the `INIT` of a `CHECK` block, and this source has none."),
        (_, true) => Some("This model has no real state to draw."),
        _ => None,
    };
    view! {
        <div class="view">
            <div class="figures" hidden=move || obstacle().is_some()>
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
                {move || prose(&obstacle().map_or_else(|| painter.note(), str::to_owned))}
            </p>
        </div>
    }
    .into_any()
}

fn request(page: Page, frame: Frame, figures: Vec<Vec<String>>) -> Option<Request> {
    let source = page.verification.compiled.read().as_ref()?.source.clone();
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
    choice: Choice,
    /// The position of the state to show until the user chooses.
    default: usize,
}

impl Axis {
    fn state(self) -> Option<String> {
        let states = self.states.read();
        self.choice
            .get()
            .filter(|chosen| states.contains(chosen))
            .or_else(|| states.get(self.default).cloned())
    }

    /// Taking the state of the `other` axis swaps the two.
    fn picker(self, label: &'static str, other: Option<Axis>) -> AnyView {
        let choose = move |name: String| {
            if let Some(other) = other.filter(|other| other.state().as_ref() == Some(&name)) {
                other.choice.set(&self.state().unwrap_or_default());
            }
            self.choice.set(&name);
        };
        let option = move |name: String| {
            let label = name.clone();
            view! { <option prop:selected=move || self.state().as_ref() == Some(&name)>{label}</option> }
        };
        view! {
            <select aria-label=label on:change=move |event| choose(event_target_value(&event))>
                {move || self.states.get().into_iter().map(option).collect_view()}
            </select>
        }
        .into_any()
    }
}
