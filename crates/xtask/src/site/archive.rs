//! The built site as one file.

use std::fs::{self, File};

use anyhow::Result;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::process::announce;

const FOLDER: &str = concat!("guardline-site-", env!("CARGO_PKG_VERSION"));

/// Packs `dist/` as one folder. The archive stays outside it, or the page would keep it for use offline.
pub fn write() -> Result<()> {
    let (path, draft) = (format!("target/{FOLDER}.tar.gz"), format!("target/{FOLDER}.part"));
    announce(&format!("Packing the site as {path}"));
    fs::create_dir_all("target")?;
    let mut archive = tar::Builder::new(GzEncoder::new(File::create(&draft)?, Compression::default()));
    // No owners or times, and modes that let a web server read it.
    archive.mode(tar::HeaderMode::Deterministic);
    archive.append_dir_all(FOLDER, "dist")?;
    archive.into_inner()?.finish()?;
    Ok(fs::rename(draft, path)?)
}
