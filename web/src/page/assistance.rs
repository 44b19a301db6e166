//! What the editor asks about its text. The parser answers here at once, and a worker where more is needed.

use std::rc::Rc;
use std::time::Duration;

use guardline::File;
use guardline::internal::editor::{self, Hover, Insertion, Plain};
use wasm_bindgen::prelude::*;

use super::glue::{self, callback, to_js};
use super::lane::ask;
use super::prelude::*;
use super::query::Query;
use super::verification::{Phase, Verification};
use super::{Page, files};
use crate::protocol::{Outcome, Problem, Request, Sanity};

/// Longer than the gaps between the verifier's jobs while a slider is dragged.
const REST: Duration = Duration::from_millis(200);

#[wasm_bindgen(js_namespace = glue)]
extern "C" {
    #[wasm_bindgen(js_name = connectLanguage)]
    fn connect_language(
        highlight: JsValue,
        complete: JsValue,
        define: JsValue,
        hover: JsValue,
        format: JsValue,
    );

    type Reply;
    #[wasm_bindgen(method)]
    fn send(this: &Reply, answer: JsValue);
}

pub fn connect(page: Page) {
    let at_position = |answer: fn(&str, usize) -> JsValue| {
        Closure::<dyn Fn(String, usize) -> JsValue>::new(move |text: String, at| answer(&text, at))
            .into_js_value()
    };
    let highlight = |text: String| to_js(&editor::highlight(&text));
    let hover = move |position, reply: Reply| {
        let reply = Rc::new(reply);
        let done = move |hover: Outcome<Option<Hover>>| reply.send(to_js(&hover.ok().flatten()));
        ask(&Request::Hover { source: page.document.source(), position }, done);
    };
    connect_language(
        Closure::<dyn Fn(String) -> JsValue>::new(highlight).into_js_value(),
        at_position(|text, position| to_js(&editor::complete(text, position))),
        at_position(|text, position| to_js(&editor::definition(text, position))),
        Closure::<dyn Fn(usize, Reply)>::new(hover).into_js_value(),
        callback(move |()| format(page)),
    );
}

pub fn format(page: Page) {
    let formatted = File::new("", page.document.text()).formatted().map_err(|bad| {
        let place = bad.diagnostics.first().and_then(|first| first.place.as_ref());
        format!("Nothing was formatted: line {} has a syntax error.", place.map_or(1, |place| place.line))
    });
    page.trouble.set(formatted.map(|text| page.document.editor.read_value().reformat(&text)).err());
}

pub fn download_plain(page: Page) {
    let name = files::stem(page) + "-plain.hys";
    ask(&Request::PlainHysdel(page.document.text()), move |outcome: Outcome<Plain>| {
        page.trouble.set(outcome.map_or_else(Some, |plain| {
            glue::download(&name, "text/plain", plain.text.as_bytes());
            let caveats = plain.caveats.join(" ");
            (!caveats.is_empty()).then(|| format!("Downloaded, but HYSDEL may not read it alike. {caveats}"))
        }));
    });
}

/// The sanity warnings, and a first check. They are sought only while the verifier rests, so they delay no verdict.
#[derive(Clone, Copy)]
pub struct Advice {
    /// Those of the last text that was looked at. They stay while it is edited, so that the editor keeps its height.
    pub problems: Memo<Vec<Problem>>,
    pub starter: Memo<Option<Insertion>>,
    /// Whether the places in both are those of the present text.
    pub is_placed: Memo<bool>,
}

impl Advice {
    pub fn new(Page { document, verification, .. }: Page) -> Self {
        let is_resting = resting(verification);
        let query = Query::<Sanity>::new(move || {
            is_resting.get().then(|| Request::Sanity {
                source: document.source(),
                revision: document.revision.get_untracked(),
            })
        });
        let answer = Memo::new(move |_| {
            query.answer.get().filter(|answer| answer.revision.opened == document.revision.get().opened)
        });
        Self {
            problems: Memo::new(move |_| answer.get().map(|answer| answer.problems).unwrap_or_default()),
            starter: Memo::new(move |_| answer.get()?.starter),
            is_placed: Memo::new(move |_| {
                answer
                    .read()
                    .as_ref()
                    .is_some_and(|answer| answer.revision.edits == document.revision.get().edits)
            }),
        }
    }
}

/// Whether the verifier has had nothing to do for a moment.
fn resting(verification: Verification) -> RwSignal<bool> {
    let is_resting = RwSignal::new(false);
    effect_with_last(move |timer: Option<Option<TimeoutHandle>>| {
        timer.flatten().inspect(|timer| timer.clear());
        is_resting.set(false);
        let is_idle = verification.phase.get() != Phase::Running;
        is_idle.then(|| set_timeout_with_handle(move || is_resting.set(true), REST).ok())?
    });
    is_resting
}
