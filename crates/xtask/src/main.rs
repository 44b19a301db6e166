//! The project's chores. Each one installs what it needs first, so it works on a fresh machine.

mod bench;
mod peers;
mod process;
mod site;
mod system;
mod tools;
mod wasm;

use std::process::{Command, ExitCode};
use std::time::UNIX_EPOCH;

use anyhow::{Result, bail};

use process::{Run, announce, project_root};
use site::{Profile, Site};

const USAGE: &str = "\
usage: cargo xtask CHORE

  serve                   serve the page at http://localhost:8080/, rebuilding it when a file changes
  build [--quick]         leave the static site in dist/, and an archive of it in target/
  test [--quick]          run the Rust tests, then the browser tests
  test-browser [--quick]  run the browser tests alone
  lint                    run rustfmt, clippy, ESLint and tsc
  peers [--seeds N] [--first-seed N] [--only octave|answers|random]
                          try the exports in Octave, HiGHS and z3, and N random checks against z3
  fuzz [SECONDS]          try damaged sources, tables, links and certificates (default: 600 s)
  bench [native|page|race [PART]]
                          time the command line, the page, and both against HiGHS and z3 on the
                          properties with PART in their name

  --quick                 build a larger site in less time, as `serve` does

environment:
  GUARDLINE_CACHE         where tools are installed (default: guardline in your cache folder)
  GUARDLINE_WASM_TARGET   cargo's target folder for wasm builds (default: target/wasm)
  GUARDLINE_CHROMIUM      the browser for the tests (default: Chromium or Chrome on PATH)";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match dispatch(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn dispatch(arguments: &[&str]) -> Result<()> {
    std::env::set_current_dir(project_root())?;
    let (profile, chore) = match arguments {
        [chore @ .., "--quick"] => (Profile::Quick, chore),
        chore => (Profile::Site, chore),
    };
    match chore {
        ["serve"] => Site::set_up()?.serve(),
        ["build"] => Site::set_up()?.build(profile),
        ["test"] => test_rust().and_then(|()| test_browser(profile)),
        ["test-browser"] => test_browser(profile),
        ["lint"] => lint(),
        ["bench", parts @ ..] => bench::run(parts),
        ["fuzz"] => fuzz("600"),
        ["fuzz", seconds] if seconds.parse::<u64>().is_ok() => fuzz(seconds),
        ["peers", options @ ..] => peers::run(options),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("`{}` is not a chore\n\n{USAGE}", arguments.join(" ")),
    }
}

fn test_rust() -> Result<()> {
    announce("Running the Rust tests");
    Command::new("cargo").args(["test", "--no-fail-fast"]).run()
}

/// Each run has a new seed, unless `GUARDLINE_FUZZ_SEED` gives one.
fn fuzz(seconds: &str) -> Result<()> {
    let seed = std::env::var("GUARDLINE_FUZZ_SEED").unwrap_or(UNIX_EPOCH.elapsed()?.as_secs().to_string());
    announce(&format!("Fuzzing the four readers side by side for {seconds} s, with seed {seed}"));
    Command::new("cargo")
        .args(["test", "--package", "guardline", "--test", "fuzz", "--", "--nocapture", "--test-threads=4"])
        .envs([("GUARDLINE_FUZZ_SECONDS", seconds), ("GUARDLINE_FUZZ_SEED", &seed)])
        .run()
}

fn test_browser(profile: Profile) -> Result<()> {
    let chromium = system::chromium()?;
    Site::set_up()?.build(profile)?;
    announce("Running the browser tests");
    // Node 20 takes no pattern, and later versions take no folder.
    let mut tests = Vec::new();
    for entry in std::fs::read_dir("tests/browser")? {
        tests.push(entry?.path());
    }
    tests.retain(|path| path.to_string_lossy().ends_with(".test.js"));
    // Only the full build has to be small.
    tests.retain(|path| profile == Profile::Site || !path.ends_with("size.test.js"));
    tests.sort();
    Command::new("node")
        .args(["--test", "--test-concurrency=1", "--test-reporter=spec"])
        .args(tests)
        .env("GUARDLINE_CHROMIUM", chromium)
        .run()
}

fn lint() -> Result<()> {
    const DENY_WARNINGS: [&str; 3] = ["--", "-D", "warnings"];
    tools::install_npm_packages()?;
    tools::install_rust_linters()?;
    let toolchain = wasm::Toolchain::set_up()?;

    announce("Checking the format");
    Command::new("cargo").args(["fmt", "--all", "--check"]).run()?;
    announce("Running ESLint and tsc");
    tools::npm_tool("eslint/bin/eslint.js").args([".", "--max-warnings=0"]).run()?;
    for project in [".", "web/offline"] {
        tools::npm_tool("typescript/bin/tsc").args(["--project", project]).run()?;
    }
    announce("Running clippy");
    Command::new("cargo").args(["clippy", "--all-targets"]).args(DENY_WARNINGS).run()?;
    announce("Running clippy on the page");
    // The page has no Rust tests, and the standard library built from Debian's sources has no `test` crate.
    toolchain
        .clippy()?
        .args(["--package", "guardline-web", "--target", wasm::TARGET, "--profile", Profile::Quick.name()])
        .args(DENY_WARNINGS)
        .run()
}
