//! Times the command line, the page and the peers, and prints the tables of docs/performance.md.

mod chain;
mod race;
mod rooms;

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use wait4::Wait4;

use crate::process::{Run, announce, build_program, target_folder};
use crate::system;

/// Each command runs this often, or until it has taken this long in all, and the median counts.
const MOST_RUNS: usize = 21;
const ENOUGH: Duration = Duration::from_secs(3);

const EXAMPLES: [(&str, &[&str]); 8] = [
    ("evaporator.hys", &["shutdown", "early_alarm", "safe_alarms"]),
    ("thermostat.hys", &["comfort", "tight_comfort", "comfort_for_good"]),
    ("rooms2.hys", &["comfort", "balance"]),
    ("rooms4.hys", &["comfort", "balance"]),
    ("cruise.hys", &["town", "above_35", "motorway"]),
    ("evaporator_flows.ha", &["shutdown", "close_call", "early_alarm"]),
    ("ball_flows.ha", &["rebound"]),
    ("vanderpol.ha", &["one_cycle"]),
];

pub fn run(parts: &[&str]) -> Result<()> {
    let folder = target_folder()?.join("bench");
    std::fs::create_dir_all(&folder)?;
    if parts != ["native"] {
        // In a process of its own, since a child's peak memory starts at its parent's.
        Command::new(std::env::current_exe()?).arg("build").run()?;
    }
    match parts {
        [] => command_line(&folder).and_then(|()| page()).and_then(|()| race::run(&folder, "")),
        ["native"] => command_line(&folder),
        ["page"] => page(),
        ["race"] => race::run(&folder, ""),
        ["race", part] => race::run(&folder, part),
        _ => bail!("bench takes `native`, `page` or `race`, not `{}`", parts.join(" ")),
    }
}

fn page() -> Result<()> {
    announce("Timing the page");
    Command::new("node").arg("tests/browser/bench.js").env("GUARDLINE_CHROMIUM", system::chromium()?).run()
}

fn time_in_words(seconds: f64) -> String {
    match seconds {
        ..0.01 => format!("{:.2} ms", 1000.0 * seconds),
        ..0.1 => format!("{:.1} ms", 1000.0 * seconds),
        ..1.0 => format!("{:.0} ms", 1000.0 * seconds),
        _ => format!("{seconds:.2} s"),
    }
}

fn command_line(folder: &Path) -> Result<()> {
    let (program, cases) = (build_program("guardline", true)?, cases(folder)?);
    announce("Timing the command line");
    println!(
        "| Model | Check | Outcome | Verdicts | Whole process | Peak memory |\n|---|---|---|---|---|---|"
    );
    for (file, check) in cases {
        let verify = ["verify", "--check", check, "--timeout", "60"];
        row(&program, &file, check, &verify)?;
    }
    row(&program, &example("evaporator.hys"), "`compile --to mld`", &["compile", "--to", "mld", "--json"])?;
    for file in ["cart.ha", "reactor.ha"] {
        row(&program, &example(file), "`synthesize`", &["synthesize", "--json"])?;
    }
    let chain = folder.join("chain20.ha");
    std::fs::write(&chain, chain::source(10, 31))?;
    let pipes =
        Command::new(&program).args(["reach", "--json"]).arg(&chain).answer().context("`reach` failed")?;
    row(&program, &chain, &format!("`reach`, {} segments", pipes.matches("swinging").count()), &["reach"])
}

fn example(name: &str) -> PathBuf {
    format!("public/examples/{name}").into()
}

/// The case studies, and one more that it writes to `folder`.
fn cases(folder: &Path) -> Result<Vec<(PathBuf, &'static str)>> {
    let mut cases = Vec::new();
    for (name, checks) in EXAMPLES {
        cases.extend(checks.iter().map(|check| (example(name), *check)));
    }
    let varied = std::fs::read_to_string(example("evaporator_flows.ha"))?
        .replace("SET Talarm = 380.5;", "VARY Talarm IN [375, 395];");
    let file = folder.join("evaporator_varied.ha");
    std::fs::write(&file, varied)?;
    cases.push((file, "early_alarm"));
    Ok(cases)
}

struct Measurement {
    status: Option<i32>,
    /// Until the last verdict is printed. The search for blocked runs and the ranges come after it.
    verdicts: Option<Duration>,
    whole: Duration,
    bytes: u64,
}

fn row(program: &Path, file: &Path, label: &str, arguments: &[&str]) -> Result<()> {
    let (mut runs, start) = (Vec::new(), Instant::now());
    while runs.len() < MOST_RUNS && start.elapsed() < ENOUGH {
        runs.push(measure(Command::new(program).args(arguments).arg(file))?);
    }
    runs.sort_by_key(|run| run.whole);
    let Measurement { status, verdicts, whole, bytes } = &runs[runs.len() / 2];
    let outcome = match (status, verdicts) {
        (Some(0), None) => "done",
        (Some(0), _) => "holds",
        (Some(1), _) => "violated",
        (Some(3), _) => "unknown",
        _ => bail!("`{}` failed on {}", arguments.join(" "), file.display()),
    };
    let time = |time: Duration| time_in_words(time.as_secs_f64());
    let (model, verdicts) =
        (file.file_name().unwrap_or_default().display(), verdicts.map(time).unwrap_or_default());
    println!("| {model} | {label} | {outcome} | {verdicts} | {} | {} MB |", time(*whole), bytes >> 20);
    Ok(())
}

fn measure(command: &mut Command) -> Result<Measurement> {
    let start = Instant::now();
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let mut verdicts = None;
    for line in BufReader::new(child.stdout.take().context("the output is not piped")?).lines() {
        let line = line?;
        if ["): holds", "): violated", "): unknown"].iter().any(|verdict| line.contains(verdict)) {
            verdicts = Some(start.elapsed());
        }
    }
    let used = child.wait4()?;
    Ok(Measurement {
        status: used.status.code(),
        verdicts,
        whole: start.elapsed(),
        bytes: used.rusage.maxrss,
    })
}
