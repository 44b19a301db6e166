//! Turns links and files into sources, and sources into links.

use guardline::{File, Link, LinkError};

use crate::protocol::{Decoded, Outcome, Shared, Upload};

pub fn make_link(shared: Shared) -> Outcome<String> {
    let mut link = Link::new(shared.source);
    link.view = shared.view.into_iter().collect();
    link.to_url("").map_err(|error| format!("No link was made: {error}."))
}

pub fn open_link(fragment: &str) -> Outcome<Shared> {
    let link = Link::from_url(fragment).map_err(|error| match error {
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
