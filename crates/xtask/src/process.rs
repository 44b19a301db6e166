//! Running other programs, and the folders they work in.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

pub trait Run {
    /// Runs the command with its output on the terminal. Failure is an error that quotes the command.
    fn run(&mut self) -> Result<()>;

    /// What the command prints, or `None` if it is missing or fails.
    fn answer(&mut self) -> Option<String>;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let words = std::iter::once(self.get_program()).chain(self.get_args());
        let line = words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
        let status = self.status().with_context(|| format!("cannot start `{line}`"))?;
        ensure!(status.success(), "`{line}` failed ({status})");
        Ok(())
    }

    fn answer(&mut self) -> Option<String> {
        let output = self.output().ok().filter(|output| output.status.success())?;
        Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }
}

pub fn announce(step: &str) {
    eprintln!("==> {step}");
}

pub fn project_root() -> PathBuf {
    // Cargo's value at run time stays right when clones share a target folder.
    let xtask = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into());
    Path::new(&xtask).ancestors().nth(2).expect("xtask lives in crates/xtask").to_owned()
}

/// The folder that this program was built in, wherever the user has cargo put it.
pub fn target_folder() -> Result<PathBuf> {
    Ok(env::current_exe()?.ancestors().nth(2).context("xtask is in no folder")?.to_owned())
}

/// Builds the program that has its package's name.
pub fn build_program(package: &str, is_release: bool) -> Result<PathBuf> {
    announce(&format!("Building {package}"));
    Command::new("cargo")
        .args(["build", "--package", package])
        .args(is_release.then_some("--release"))
        .run()?;
    let profile = if is_release { "release" } else { "debug" };
    Ok(target_folder()?.join(profile).join(format!("{package}{}", env::consts::EXE_SUFFIX)))
}

/// Where tools are installed: outside the project, so that every clone finds them.
pub fn cache_folder() -> Result<PathBuf> {
    let folder = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    if let Some(chosen) = folder("GUARDLINE_CACHE") {
        return Ok(std::path::absolute(chosen)?);
    }
    let caches = match env::consts::OS {
        "windows" => folder("LOCALAPPDATA"),
        "macos" => folder("HOME").map(|home| home.join("Library/Caches")),
        _ => folder("XDG_CACHE_HOME").or_else(|| Some(folder("HOME")?.join(".cache"))),
    };
    Ok(caches.context("cannot find your cache folder; set GUARDLINE_CACHE")?.join("guardline"))
}

pub fn find_on_path(program: &str) -> Option<PathBuf> {
    let file = format!("{program}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(&file)).find(|path| path.is_file())
}

/// A command that, with all its children, looks for programs in `folders` first.
pub fn command_preferring(program: &str, folders: &[PathBuf]) -> Result<Command> {
    let inherited = env::var_os("PATH").unwrap_or_default();
    let mut command = Command::new(program);
    command.env("PATH", env::join_paths(folders.iter().cloned().chain(env::split_paths(&inherited)))?);
    Ok(command)
}
