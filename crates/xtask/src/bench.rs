//! Times the command line and the page, and prints the tables of docs/performance.md.

mod chain;
mod rooms;

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use wait4::Wait4;

use crate::process::{Run, announce};
use crate::site::{Profile, Site};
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
    match parts {
        [] => command_line().and_then(|()| page()),
        ["native"] => command_line(),
        ["page"] => page(),
        _ => bail!("bench takes `native` or `page`, not `{}`", parts.join(" ")),
    }
}

fn page() -> Result<()> {
    let chromium = system::chromium()?;
    Site::set_up()?.build(Profile::Site)?;
    announce("Timing the page");
    Command::new("node").arg("tests/browser/bench.js").env("GUARDLINE_CHROMIUM", chromium).run()
}

fn command_line() -> Result<()> {
    announce("Building the command line for release");
    Command::new("cargo").args(["build", "--release", "--package", "guardline"]).run()?;
    let target = std::env::current_exe()?.ancestors().nth(2).context("xtask is in no folder")?.to_owned();
    let program = target.join(format!("release/guardline{}", std::env::consts::EXE_SUFFIX));
    let cases = cases(&target.join("bench"))?;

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
    let chain = target.join("bench/chain20.ha");
    std::fs::write(&chain, chain::source(10, 31))?;
    let pipes =
        Command::new(&program).args(["reach", "--json"]).arg(&chain).answer().context("`reach` failed")?;
    row(&program, &chain, &format!("`reach`, {} segments", pipes.matches("swinging").count()), &["reach"])
}

fn example(name: &str) -> PathBuf {
    format!("public/examples/{name}").into()
}

/// The case studies, and larger ones that it writes to `folder`.
fn cases(folder: &Path) -> Result<Vec<(PathBuf, &'static str)>> {
    let mut cases = Vec::new();
    for (name, checks) in EXAMPLES {
        cases.extend(checks.iter().map(|check| (example(name), *check)));
    }
    let long = std::fs::read_to_string(example("thermostat.hys"))?.replace("HORIZON 100;", "HORIZON 1000;");
    let varied = std::fs::read_to_string(example("evaporator_flows.ha"))?
        .replace("SET Talarm = 380.5;", "VARY Talarm IN [375, 395];");
    let larger = [
        ("evaporator_varied.ha", varied, &["early_alarm"][..]),
        ("thermostat_1000.hys", long, &["comfort", "tight_comfort"]),
        ("rooms6.hys", rooms::source(6), &["comfort", "balance"]),
        ("rooms8.hys", rooms::source(8), &["comfort", "balance"]),
    ];
    std::fs::create_dir_all(folder)?;
    for (name, text, checks) in larger {
        let file = folder.join(name);
        std::fs::write(&file, text)?;
        cases.extend(checks.iter().map(|check| (file.clone(), *check)));
    }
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
    let time = |time: Duration| match time.as_secs_f64() {
        seconds @ ..1.0 => format!("{:.1} ms", 1000.0 * seconds),
        seconds => format!("{seconds:.2} s"),
    };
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
