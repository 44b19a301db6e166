//! The results of the race, in Markdown.

use anyhow::{Result, ensure};

use super::cases::Case;
use super::{Outcome, Results, Runner, Timing};
use crate::bench::time_in_words;

const RUNNERS: [Runner; 5] = [Runner::Native, Runner::Chromium, Runner::Highs, Runner::Z3, Runner::NpmHighs];
const NAMES: &str = "Native | Chromium | HiGHS | z3 | npm `highs`";

/// Fails if two runners disagree on a verdict.
pub fn print(cases: &[&Case], results: &Results) -> Result<()> {
    let row = |case: &Case| RUNNERS.map(|runner| results.get(&(case.name.clone(), runner)).copied());
    let mut disputed = Vec::new();
    println!(
        "\n| Property | Verdict | {NAMES} | Lead | Target | Lead in wasm | Wasm / native |\n{}|",
        "|---".repeat(11)
    );
    for case in cases {
        let timings @ [native, wasm, highs, z3, npm_highs] = row(case);
        let some_say = |outcome| timings.iter().flatten().any(|timing| timing.outcome == outcome);
        let verdict = match (some_say(Outcome::Run), some_say(Outcome::NoRun)) {
            (true, false) => "violated",
            (false, true) => "holds",
            (false, false) => "unknown",
            (true, true) => {
                disputed.push(&case.name);
                "disputed"
            }
        };
        let faster = highs.into_iter().chain(z3).min_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let target = case.target.map(|target| target.to_string()).unwrap_or_default();
        let ratios = [ratio(faster, native), target, ratio(npm_highs, wasm), ratio(wasm, native)];
        println!(
            "| {} | {verdict} | {} | {} |",
            case.name,
            timings.map(time).join(" | "),
            ratios.join(" | ")
        );
    }
    println!("\n| Property | LPs | HiGHS's nodes | z3's conflicts | {NAMES} |\n{}|", "|---".repeat(9));
    for case in cases {
        let timings @ [native, _, highs, z3, _] = row(case);
        let work = [native, highs, z3].map(|timing| timing.map(|t| grouped(t.work)).unwrap_or_default());
        let memory =
            timings.map(|timing| timing.map(|t| format!("{} MB", t.bytes >> 20)).unwrap_or_default());
        println!("| {} | {} | {} |", case.name, work.join(" | "), memory.join(" | "));
    }
    ensure!(disputed.is_empty(), "the runners disagree on {disputed:?}");
    Ok(())
}

fn time(timing: Option<Timing>) -> String {
    match timing {
        None => String::new(),
        Some(Timing { outcome: Outcome::Timeout, seconds, .. }) => format!("> {seconds:.0} s"),
        Some(Timing { seconds, .. }) => time_in_words(seconds),
    }
}

fn ratio(slower: Option<Timing>, faster: Option<Timing>) -> String {
    let Some((slower, faster)) = slower.zip(faster.filter(|timing| timing.outcome != Outcome::Timeout))
    else {
        return String::new();
    };
    let more = if slower.outcome == Outcome::Timeout { "> " } else { "" };
    match slower.seconds / faster.seconds {
        ratio @ ..10.0 => format!("{more}{ratio:.1}"),
        ratio => format!("{more}{}", grouped(ratio as u64)),
    }
}

fn grouped(count: u64) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}
