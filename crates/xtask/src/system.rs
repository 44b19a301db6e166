//! What comes from the operating system: Debian's packages and a browser.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::process::{Run, announce, find_on_path};

const BROWSER_PROGRAMS: [&str; 4] = ["chromium", "chromium-browser", "google-chrome", "chrome"];
const BROWSER_PLACES: [&str; 4] = [
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
];

/// The browser for the tests, installed if need be.
pub fn chromium() -> Result<PathBuf> {
    const ADVICE: &str = "the browser tests need Chromium or Chrome: install one, or set GUARDLINE_CHROMIUM";
    if find_browser().is_none() {
        install_packages(&["chromium"]).context(ADVICE)?;
    }
    find_browser().context(ADVICE)
}

fn find_browser() -> Option<PathBuf> {
    std::env::var_os("GUARDLINE_CHROMIUM")
        .map(PathBuf::from)
        .or_else(|| BROWSER_PROGRAMS.into_iter().find_map(find_on_path))
        .or_else(|| BROWSER_PLACES.into_iter().map(Path::new).find(|path| path.is_file()).map(Path::to_owned))
}

/// Installs the missing ones among Debian's `packages`. Anyone but root is told the command to run.
pub fn install_packages(packages: &[&str]) -> Result<()> {
    let missing: Vec<&str> = packages.iter().copied().filter(|package| !is_installed(package)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let names = missing.join(" ");
    ensure!(find_on_path("apt-get").is_some(), "this system has no apt-get to install {names}");
    let is_root = Command::new("id").arg("-u").answer().is_some_and(|user| user == "0");
    ensure!(is_root, "run `sudo apt-get install {names}`, then try again");

    announce(&format!("Installing {names} with apt-get"));
    Command::new("apt-get").arg("update").run()?;
    Command::new("apt-get")
        .args(["install", "--yes", "--no-install-recommends"])
        .args(missing)
        .env("DEBIAN_FRONTEND", "noninteractive")
        .run()
}

fn is_installed(package: &str) -> bool {
    let status =
        Command::new("dpkg-query").args(["--show", "--showformat=${db:Status-Status}", package]).answer();
    status.is_some_and(|status| status == "installed")
}
