//! The built site as one file.

use std::fs::{self, File};
use std::path::Path;

use anyhow::Result;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::process::announce;

const FOLDER: &str = concat!("guardline-site-", env!("CARGO_PKG_VERSION"));

/// Packs `site` as one folder, in an archive in `target`. Inside the site, the page would keep it for use offline.
pub fn write(site: &Path, target: &Path) -> Result<()> {
    let [path, draft] = ["tar.gz", "part"].map(|extension| target.join(format!("{FOLDER}.{extension}")));
    announce(&format!("Packing the site as {}", path.display()));
    fs::create_dir_all(target)?;
    let mut archive = tar::Builder::new(GzEncoder::new(File::create(&draft)?, Compression::default()));
    // No owners or times, and modes that let a web server read it.
    archive.mode(tar::HeaderMode::Deterministic);
    archive.append_dir_all(FOLDER, site)?;
    archive.into_inner()?.finish()?;
    Ok(fs::rename(draft, path)?)
}

#[test]
fn it_unpacks_to_one_folder_with_the_same_files() -> Result<()> {
    let (site, target) = (crate::process::project_root().join("public"), tempfile::tempdir()?);
    write(&site, target.path())?;
    let packed = File::open(target.path().join(format!("{FOLDER}.tar.gz")))?;
    tar::Archive::new(flate2::read::GzDecoder::new(packed)).unpack(target.path())?;
    for file in ["icon.svg", "thumbnails/thermostat.webp"] {
        assert_eq!(fs::read(target.path().join(FOLDER).join(file))?, fs::read(site.join(file))?);
    }
    assert_eq!(fs::read_dir(target.path())?.count(), 2);
    Ok(())
}
