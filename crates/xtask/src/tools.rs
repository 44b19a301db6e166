//! The tools that come from cargo, rustup and npm.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::process::{Run, announce, cache_folder};

/// Trunk 0.22 needs a newer compiler than the project does.
const TRUNK_VERSION: &str = "0.21.14";
const OLDEST_NODE: u32 = 20;

/// The folder that holds `trunk`.
pub fn trunk() -> Result<PathBuf> {
    cargo_install("trunk", "trunk", TRUNK_VERSION, &["--locked"])
}

/// The folder that holds `wasm-bindgen`, whose version has to be that of the library.
pub fn wasm_bindgen() -> Result<PathBuf> {
    let lock = fs::read_to_string("Cargo.lock")?;
    let version = locked_version(&lock, "wasm-bindgen").context("Cargo.lock has no wasm-bindgen")?;
    cargo_install("wasm-bindgen-cli", "wasm-bindgen", version, &[])
}

fn cargo_install(package: &str, program: &str, version: &str, flags: &[&str]) -> Result<PathBuf> {
    let root = cache_folder()?.join(format!("{program}-{version}"));
    let folder = root.join("bin");
    if !folder.join(format!("{program}{}", std::env::consts::EXE_SUFFIX)).is_file() {
        announce(&format!("Installing {program} {version} in {} (a few minutes, once)", root.display()));
        // From the cache folder, because the project's cargo settings are not meant for other people's code.
        fs::create_dir_all(&root)?;
        Command::new("cargo")
            .args(["install", "--debug", &format!("{package}@{version}"), "--bin", program])
            .args(flags)
            .arg("--root")
            .arg(&root)
            .env("CARGO_PROFILE_DEV_DEBUG", "false")
            .current_dir(&root)
            .run()?;
    }
    Ok(folder)
}

fn locked_version<'a>(lock: &'a str, package: &str) -> Option<&'a str> {
    let name = format!("name = \"{package}\"");
    let line = lock.lines().skip_while(|line| *line != name).nth(1)?;
    line.strip_prefix("version = \"")?.strip_suffix('"')
}

pub fn install_rust_linters() -> Result<()> {
    for (subcommand, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if Command::new("cargo").args([subcommand, "--version"]).answer().is_none() {
            announce(&format!("Installing {component} with rustup"));
            Command::new("rustup").args(["component", "add", component]).run()?;
        }
    }
    Ok(())
}

/// Brings node_modules into line with package-lock.json.
pub fn install_npm_packages() -> Result<()> {
    let version = Command::new("node").arg("--version").answer().unwrap_or_default();
    let major = version.trim_start_matches('v').split('.').next().and_then(|major| major.parse().ok());
    ensure!(major >= Some(OLDEST_NODE), "the page needs Node.js {OLDEST_NODE} or newer on PATH");

    let installed = Path::new("node_modules/.installed-lock.json");
    let lock = fs::read("package-lock.json")?;
    if fs::read(installed).ok().as_ref() != Some(&lock) {
        announce("Installing the npm packages in node_modules");
        let npm = if cfg!(windows) { "npm.cmd" } else { "npm" };
        Command::new(npm)
            .args(["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"])
            .run()?;
        fs::write(installed, lock)?;
    }
    Ok(())
}

/// Runs a script under node_modules. Its launcher in `.bin` would differ from one system to the next.
pub fn npm_tool(script: &str) -> Command {
    let mut command = Command::new("node");
    command.arg(Path::new("node_modules").join(script));
    command
}

#[cfg(test)]
mod tests {
    use super::locked_version;

    #[test]
    fn a_locked_version_belongs_to_the_exact_name() {
        let lock = "name = \"a-macro\"\r\nversion = \"2.0.0\"\r\n\r\nname = \"a\"\r\nversion = \"0.2.1\"\r\n";
        assert_eq!(locked_version(lock, "a"), Some("0.2.1"));
        assert_eq!(locked_version(lock, "macro"), None);
    }
}
