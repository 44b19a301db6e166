//! `guardline-stopwatch LIMIT FILE` times the first verdict of a source on one thread, for `cargo xtask bench`.
//!
//! It prints whether there is a run, the median seconds and the number of linear programs. As for the peers, the time
//! leaves out reading the file.

use std::error::Error;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use guardline::internal::Findings;
use guardline::{Budget, Options, Program, Source, Stop, Verdict};
use guardline_solve::tally;

const MOST_RUNS: usize = 21;
const ENOUGH: Duration = Duration::from_secs(1);

/// A time limit that also ends the work once the verdict is in.
struct Lap {
    start: Instant,
    limit: Duration,
    finish: OnceLock<(Duration, Verdict)>,
}

impl Budget for Lap {
    fn stop(&self) -> Option<Stop> {
        match self.finish.get() {
            Some(_) => Some(Stop::Cancelled),
            None => (self.start.elapsed() > self.limit).then_some(Stop::Timeout),
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let [limit, file] = &Vec::from_iter(std::env::args().skip(1))[..] else {
        return Err("usage: guardline-stopwatch LIMIT FILE".into());
    };
    let limit = Duration::try_from_secs_f64(limit.parse()?)?;
    let program = Program::compile(&Source::new().with_file(file, std::fs::read_to_string(file)?))?;
    let name = &program.outline().checks.first().ok_or("the source has no check")?.name;
    let mut options = Options::default();
    options.unlimited_work = true;

    let (mut laps, start) = (Vec::new(), Instant::now());
    while laps.len() < MOST_RUNS && start.elapsed() < ENOUGH {
        let lap = Lap { start: Instant::now(), limit, finish: OnceLock::new() };
        Findings::new(&program.check(name, &lap)?, &options, &lap, |found| {
            lap.finish.get_or_init(|| (lap.start.elapsed(), found.verdict));
        });
        laps.push(lap.finish.into_inner().ok_or("the check has no property")?);
    }
    laps.sort_by_key(|(time, _)| *time);
    let (time, verdict) = laps[laps.len() / 2];
    let outcome = match verdict {
        Verdict::Holds => "none",
        Verdict::Violated => "run",
        _ => "timeout",
    };
    println!("{outcome} {} {}", time.as_secs_f64(), tally::solved() / laps.len() as u64);
    Ok(())
}
