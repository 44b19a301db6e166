//! Tries the exports in GNU Octave, HiGHS and z3, and the engine against z3. The scripts are in tests/peers.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};
use guardline_random::{awkward_check, random_check};

use crate::process::{Run, announce, build_program, cache_folder, find_on_path, target_folder};
use crate::system::install_packages;

const REQUIREMENTS: &str = "tests/peers/requirements.txt";
const DEFAULT_SEEDS: u64 = 300;

pub fn run(options: &[&str]) -> Result<()> {
    let (mut seeds, mut first, mut only) = (DEFAULT_SEEDS, 0, Vec::new());
    for option in options.chunks(2) {
        let count =
            |text: &str| text.parse::<u64>().with_context(|| format!("`{text}` is not a whole number"));
        match option {
            ["--seeds", text] => seeds = count(text)?,
            ["--first-seed", text] => first = count(text)?,
            ["--only", _] => only = option.to_vec(),
            _ => bail!("peers takes --seeds N, --first-seed N and --only PART, not `{}`", option.join(" ")),
        }
    }
    if matches!(only[..], [] | [_, "octave"]) && find_on_path("octave-cli").is_none() {
        install_packages(&["octave"]).context("the peers need GNU Octave, with octave-cli on PATH")?;
    }
    let python = python()?;

    // A long run repays the time that a release build takes.
    let guardline = build_program("guardline", seeds > DEFAULT_SEEDS)?;
    let work = target_folder()?.join("peers");
    write_random_checks(&work, first..first.saturating_add(seeds))?;

    announce("Trying the exports in Octave, HiGHS and z3");
    Command::new(python).args(["-B", "tests/peers/main.py"]).args([guardline, work]).args(only).run()
}

fn write_random_checks(work: &Path, seeds: std::ops::Range<u64>) -> Result<()> {
    if work.exists() {
        fs::remove_dir_all(work)?;
    }
    fs::create_dir_all(work.join("random"))?;
    for seed in seeds {
        let write = if seed % 3 == 0 { random_check } else { awkward_check };
        fs::write(work.join(format!("random/{seed}.hys")), write(seed))?;
    }
    Ok(())
}

/// The interpreter of a virtual environment that has the pinned solvers.
pub fn python() -> Result<PathBuf> {
    let root = cache_folder()?.join("peers-venv");
    let python = root.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    let (installed, wanted) = (root.join("installed-requirements.txt"), fs::read(REQUIREMENTS)?);
    if python.is_file() && fs::read(&installed).ok().as_ref() == Some(&wanted) {
        return Ok(python);
    }
    let system_python = system_python()?;
    announce(&format!("Installing highspy and z3-solver in {}", root.display()));
    Command::new(system_python).args(["-m", "venv", "--clear"]).arg(&root).run()?;
    Command::new(&python)
        .args(["-m", "pip", "install", "--disable-pip-version-check", "--only-binary", ":all:"])
        .args(["--requirement", REQUIREMENTS])
        .run()?;
    fs::write(installed, wanted)?;
    Ok(python)
}

fn system_python() -> Result<&'static str> {
    const ADVICE: &str = "the peers need Python 3.10 or newer on PATH, with its venv module";
    // Debian ships `ensurepip`, which a virtual environment needs, in a package of its own.
    let test = ["-c", "import ensurepip, sys; sys.exit(sys.version_info < (3, 10))"];
    let find =
        || ["python3", "python"].into_iter().find(|name| Command::new(name).args(test).answer().is_some());
    if find().is_none() {
        install_packages(&["python3", "python3-venv"]).context(ADVICE)?;
    }
    find().context(ADVICE)
}
