//! The worker: it answers each request by calling the library.

mod assist;
mod certify;
mod control;
mod deadline;
mod documents;
mod inspect;
mod reach;
mod verify;

use guardline::Options;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::protocol::{Request, pack, unpack};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = sendReply)]
    fn send_reply(reply: Vec<u8>);
}

#[wasm_bindgen]
pub fn serve(request: &[u8]) {
    match unpack(request) {
        Request::Verify { source, revision, precision } => verify::verify(&source, revision, precision),
        Request::Inspect(inspection) => inspect::serve(*inspection),
        Request::DrawReach { request, pace, has_drawing } => reach::serve(&request, pace, has_drawing),
        Request::DrawRegions { regions, look } => reply(&reach::regions(&regions, look)),
        Request::MakeLink(shared) => documents::make_link(shared),
        Request::OpenLink { fragment } => documents::open_link(&fragment),
        Request::Decode(uploads) => reply(&documents::decode(&uploads)),
        Request::Sanity { source, revision } => reply(&assist::sanity(&source, revision)),
        Request::Hover { source, position } => reply(&assist::hover(&source, position)),
        Request::PlainHysdel(text) => reply(&assist::plain(text)),
        Request::Prove { source, properties } => certify::prove(&source, &properties),
        Request::Certify { source, certificate } => certify::check(&source, &certificate),
    }
}

/// A worker's budget has a deadline, so work needs no limit.
fn options(precision: u8) -> Options {
    let mut options = Options::default();
    options.unlimited_work = true;
    options.precision = Some(f64::from(precision));
    options
}

fn reply(reply: &impl Serialize) {
    send_reply(pack(reply));
}
