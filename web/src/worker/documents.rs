//! Turns links and files into sources, and sources into links.

use guardline::internal::link::{LARGEST_PAYLOAD, compressed_in, from_payload, payload_of, url_with};
use guardline::{File, Link, LinkError};
use wasm_bindgen::prelude::*;

use super::reply;
use crate::protocol::{Decoded, Outcome, Shared, Upload};

// See web/glue/zlib.ts.
#[wasm_bindgen(js_namespace = zlib)]
extern "C" {
    fn deflate(bytes: Vec<u8>, done: JsValue);
    fn inflate(bytes: Vec<u8>, limit: usize, done: JsValue);
}

fn with_bytes(done: Box<dyn Fn(Vec<u8>, bool)>) -> JsValue {
    Closure::wrap(done).into_js_value()
}

pub fn make_link(shared: Shared) {
    let mut link = Link::new(shared.source);
    link.view = shared.view.into_iter().collect();
    let answer = |made: Result<String, LinkError>| {
        reply(&made.map_err(|error| format!("No link was made: {error}.")));
    };
    let compressed = move |bytes: Vec<u8>, is_sound: bool| {
        answer(if is_sound { Ok(url_with("", &bytes)) } else { Err(LinkError::Damaged) });
    };
    match payload_of(&link) {
        Ok(json) => deflate(json, with_bytes(Box::new(compressed))),
        Err(error) => answer(Err(error)),
    }
}

pub fn open_link(fragment: &str) {
    let inflated = |json: Vec<u8>, is_sound: bool| {
        reply(&opened(if is_sound { from_payload(&json) } else { Err(LinkError::Damaged) }));
    };
    match compressed_in(fragment) {
        Ok(compressed) => inflate(compressed, LARGEST_PAYLOAD, with_bytes(Box::new(inflated))),
        Err(error) => reply(&opened(Err(error))),
    }
}

fn opened(link: Result<Link, LinkError>) -> Outcome<Shared> {
    let link = link.map_err(|error| match error {
        LinkError::NoSource => "This link is damaged: it carries no source.".to_owned(),
        error => format!("Nothing was opened: {error}."),
    })?;
    let view = link.view.iter().map(|(key, value)| (key.to_owned(), value.clone())).collect();
    Ok(Shared { source: link.source, view })
}

pub fn decode(uploads: &[Upload]) -> Outcome<Decoded> {
    let files: Decoded = uploads.iter().map(|upload| File::from_bytes(&upload.name, &upload.bytes)).collect();
    match files.iter().find(|file| file.text.contains('\0')) {
        Some(file) => Err(format!("Nothing was opened: {} is not a text file.", file.name)),
        None => Ok(files),
    }
}
