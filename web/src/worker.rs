//! The worker: it answers each request by calling the library.

mod deadline;
mod draw;
mod verify;

use guardline::{Link, LinkError};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::protocol::{LinkReply, Request, from_js, to_js};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = sendReply)]
    fn send_reply(reply: JsValue);
}

pub fn serve(request: JsValue) {
    match from_js(request) {
        Request::Verify(source) => verify::verify(&source),
        Request::DrawReach(request) => reply(&draw::reach_sets(&request)),
        Request::DrawRun { trace, look } => reply(&draw::run(&trace, look)),
        Request::MakeLink { source, base } => reply(&match Link::new(source).to_url(&base) {
            Ok(address) => LinkReply::Made(address),
            Err(error) => LinkReply::Refused(format!("No link was made: {error}.")),
        }),
        Request::OpenLink { fragment } => reply(&match Link::from_url(&fragment) {
            Ok(link) => LinkReply::Opened(link.source),
            Err(LinkError::NoSource) => {
                LinkReply::Refused("This link is damaged: it carries no source.".into())
            }
            Err(error) => LinkReply::Refused(format!("Nothing was opened: {error}.")),
        }),
    }
}

fn reply(reply: &impl Serialize) {
    send_reply(to_js(reply));
}
