//! Links that carry a whole source in their fragment.
//!
//! A fragment is `v1.` and then JSON, compressed by zlib and written in base64url. Zlib's checksum is what
//! tells a cut or damaged link from a good one.

use std::fmt;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde::{Deserialize, Serialize};

use crate::{ByName, File, Source};

const VERSION: u32 = 1;
const LARGEST_MEGABYTES: usize = 4;
/// The most bytes of JSON in a link.
pub const LARGEST_PAYLOAD: usize = LARGEST_MEGABYTES << 20;

/// What a playground link opens.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Link {
    /// The files and the parameter values.
    #[serde(flatten)]
    pub source: Source,
    /// What the page shows. The page chooses the keys, and passes over those that it does not know.
    #[serde(default, skip_serializing_if = "ByName::is_empty")]
    pub view: ByName<String>,
}

/// The JSON of a [`Link`], which is read with much less code when it is spelt out.
#[derive(Deserialize)]
struct Payload {
    files: Vec<File>,
    #[serde(default)]
    set: ByName<String>,
    #[serde(default)]
    view: ByName<String>,
}

impl Link {
    /// A link to this source, in the default view.
    pub fn new(source: Source) -> Self {
        Self { source, view: ByName::default() }
    }

    /// The link to the playground at `base`, in place of any fragment that `base` has.
    ///
    /// It fails only with [`LinkError::TooLarge`], so that no link is made that would not open.
    pub fn to_url(&self, base: &str) -> Result<String, LinkError> {
        Ok(url_with(base, &compress_to_vec_zlib(&payload_of(self)?, 9)))
    }

    /// Reads a whole URL, or just its fragment.
    pub fn from_url(url: &str) -> Result<Self, LinkError> {
        let json =
            decompress_to_vec_zlib_with_limit(&compressed_in(url)?, LARGEST_PAYLOAD).map_err(|error| {
                if error.status == TINFLStatus::HasMoreOutput {
                    LinkError::TooLarge
                } else {
                    LinkError::Damaged
                }
            })?;
        from_payload(&json)
    }
}

// The steps on either side of zlib. The page takes them with the browser's own zlib in between.

/// The JSON that is to be compressed.
pub fn payload_of(link: &Link) -> Result<Vec<u8>, LinkError> {
    let json = serde_json::to_vec(link).expect("a link holds only strings");
    if json.len() > LARGEST_PAYLOAD { Err(LinkError::TooLarge) } else { Ok(json) }
}

/// The link to the playground at `base` that carries these bytes.
pub fn url_with(base: &str, compressed: &[u8]) -> String {
    let page = base.split_once('#').map_or(base, |(page, _)| page);
    format!("{page}#v{VERSION}.{}", URL_SAFE_NO_PAD.encode(compressed))
}

/// The bytes that a URL or a fragment carries.
pub fn compressed_in(url: &str) -> Result<Vec<u8>, LinkError> {
    let fragment = url.split_once('#').map_or(url, |(_, fragment)| fragment).trim();
    let (version, payload) = fragment.split_once('.').unwrap_or((fragment, ""));
    match version.strip_prefix('v').and_then(|number| number.parse().ok()) {
        Some(VERSION) => {}
        Some(version) if version > VERSION => return Err(LinkError::Newer),
        _ => return Err(LinkError::NoSource),
    }
    // Mail and chat programs take the end of a sentence for part of the link before it.
    let payload = payload.trim_end_matches(['.', ',', ';', ')', '>', '=']);
    URL_SAFE_NO_PAD.decode(payload).map_err(|_| LinkError::Damaged)
}

/// Reads the JSON, once it is inflated.
pub fn from_payload(json: &[u8]) -> Result<Link, LinkError> {
    if json.len() > LARGEST_PAYLOAD {
        return Err(LinkError::TooLarge);
    }
    // As text, like a certificate, so that the page has one copy of the reader.
    let json = str::from_utf8(json).map_err(|_| LinkError::Damaged)?;
    let Payload { files, set, view } = serde_json::from_str(json).map_err(|_| LinkError::Damaged)?;
    Ok(Link { source: Source { files, set }, view })
}

/// Why a link cannot be made or opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LinkError {
    /// The fragment is empty, or something else, such as the name of a heading.
    NoSource,
    /// It is in a format that came after this release.
    Newer,
    /// It was cut short or changed.
    Damaged,
    /// The source is past the size limit.
    TooLarge,
}

impl fmt::Display for LinkError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            LinkError::NoSource => f.write_str("the link carries no source"),
            LinkError::Newer => f.write_str("the link was made by a newer release of Guardline"),
            LinkError::Damaged => f.write_str("the link is cut short or damaged; copy the whole of it again"),
            LinkError::TooLarge => write!(f, "a link can carry at most {LARGEST_MEGABYTES} MB of source"),
        }
    }
}

impl std::error::Error for LinkError {}
