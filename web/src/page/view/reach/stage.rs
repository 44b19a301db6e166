//! The drawing, and what the mouse, fingers and keys do to it.

use guardline::internal::chart::Camera;
use leptos::html::Div;
use serde::Deserialize;

use super::Reach;
use crate::page::glue::{self, callback};
use crate::page::prelude::*;
use crate::page::view::figure::Frame;
use crate::protocol::reach::Kind;

/// See web/glue/gestures.ts. Places and distances are in parts of the drawing's width and height.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Gesture {
    /// It turns three axes unless `shift` is set, and pans two.
    Drag {
        by: [f64; 2],
        shift: bool,
    },
    Zoom {
        factor: f64,
        at: Option<[f64; 2]>,
    },
    Point(Option<[f64; 2]>),
    Moving(bool),
    Reset,
}

pub fn view(reach: Reach, frame: Frame) -> AnyView {
    let Reach { choices, artist, .. } = reach;
    let stage = NodeRef::<Div>::new();
    on_load(stage, move |stage| {
        glue::watch_gestures(&stage, callback(move |gesture| follow(reach, gesture)))
    });
    let svg = Memo::new(move |_| artist.drawing.read().svg.clone());
    let is_graph = move || choices.kind().kind.is_diagram();
    let holds_touch = move || choices.kind().kind == Kind::Space || choices.camera().zoom > 1.0;
    view! {
        <div class="stage" class:holds-touch=holds_touch class:outdated=move || !artist.is_of_subject.get() node_ref=frame.measured()>
            <div
                class="plot"
                tabindex="0"
                role=move || if is_graph() { "img" } else { "application" }
                aria-label=move || choices.kind().description
                aria-describedby="reach-keys"
                aria-busy=move || artist.is_busy().to_string()
                node_ref=stage
                inner_html=move || svg.get()
            ></div>
            <p class="working">{move || artist.task.get()}</p>
            {move || tip(reach)}
        </div>
    }
    .into_any()
}

pub fn follow(Reach { choices, artist, .. }: Reach, gesture: Gesture) {
    let (camera, kind) = untrack(|| (choices.camera(), choices.kind().kind));
    let area = artist.drawing.read_untracked().area;
    let is_an_end = matches!(gesture, Gesture::Point(None) | Gesture::Moving(false));
    if area == [[0.0; 2]; 2] && !is_an_end {
        return;
    }
    let of_area = |by: [f64; 2]| [0, 1].map(|axis| by[axis] / (area[axis][1] - area[axis][0]));
    let from_middle =
        |at: [f64; 2]| of_area([0, 1].map(|axis| at[axis] - (area[axis][0] + area[axis][1]) / 2.0));
    choices.set_camera(match gesture {
        Gesture::Point(at) => return choices.pointer.set(at),
        Gesture::Moving(is_moving) => return choices.is_dragged.set(is_moving),
        Gesture::Drag { by, shift: false } if kind == Kind::Space => camera.turned(by),
        Gesture::Drag { by, .. } => camera.panned(of_area(by)),
        Gesture::Zoom { factor, at } => camera.zoomed(factor, at.map(from_middle).unwrap_or_default()),
        Gesture::Reset => Camera::default(),
    });
}

/// It stands on the side of the pointer that has more room.
fn tip(Reach { choices, artist, .. }: Reach) -> Option<AnyView> {
    let ([x, y], lines) = (choices.pointer.get()?, artist.words.get());
    let part = |part: f64| format!("{:.2}%", 100.0 * part);
    let lines = (!lines.is_empty())
        .then(|| lines.into_iter().map(|line| view! { <p>{line}</p> }.into_any()).collect_view())?;
    let tip = view! {
        <div class="tip" role="tooltip" class:above={y > 0.4} style:left=part(x) style:top=part(y) style:translate=format!("{} 0", part(-x))>
            {lines}
        </div>
    }.into_any();
    Some(tip.into_any())
}
