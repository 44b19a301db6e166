//! Trying mutants one after another. One that gets a new kind of answer is kept, to be mutated further.

use std::collections::HashSet;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use fastrand::Rng;

use crate::mutation::mutant;

/// One try that takes this long hangs, however busy the machine.
const HANG: Duration = Duration::from_secs(120);
/// The stack of a wasm module.
const STACK: usize = 1 << 20;
const MOST_KEPT: usize = 3000;

fn setting(name: &str) -> Option<u64> {
    env::var(name).ok().map(|text| text.parse().expect("a whole number"))
}

/// Fails if `target` panics or hangs, and saves the bytes that did it. `target` describes its answer.
pub fn fuzz(
    name: &'static str,
    seeds: Vec<String>,
    tries: usize,
    target: impl Fn(&[u8]) -> String + Send + 'static,
) {
    let (seconds, seed) = (setting("GUARDLINE_FUZZ_SECONDS"), setting("GUARDLINE_FUZZ_SEED").unwrap_or(0));
    let (announce, announced) = mpsc::sync_channel(64);
    let work = move || {
        let mut kept: Vec<Vec<u8>> = seeds.into_iter().map(String::into_bytes).collect();
        let (originals, start, mut rng) = (kept.len(), Instant::now(), Rng::with_seed(seed));
        let (mut answers, mut done) = (HashSet::new(), 0);
        while seconds.map_or(done < tries, |seconds| start.elapsed().as_secs() < seconds) {
            // Most mutants are refused early, so half of them come from a file that is not.
            let parents = if rng.bool() { originals } else { kept.len() };
            let bytes = mutant(&kept[rng.usize(..parents)], &kept[rng.usize(..kept.len())], &mut rng);
            announce.send(bytes.clone()).unwrap();
            if answers.insert(kind(&target(&bytes))) && kept.len() < MOST_KEPT {
                kept.push(bytes);
            }
            done += 1;
        }
        println!("{name}: {done} tries with seed {seed}, {} kinds of answer", answers.len());
        answers.len()
    };
    let worker = thread::Builder::new().stack_size(STACK).spawn(work).unwrap();
    let mut last = Vec::new();
    let kinds = loop {
        match announced.recv_timeout(HANG) {
            Ok(bytes) => last = bytes,
            Err(RecvTimeoutError::Disconnected) => break worker.join().ok(),
            Err(RecvTimeoutError::Timeout) => break None,
        }
    };
    let Some(kinds) = kinds else {
        let path = format!("{}/{name}-{seed}", env!("CARGO_TARGET_TMPDIR"));
        fs::write(&path, last).unwrap();
        panic!("{name}: a panic or a hang on {path}");
    };
    assert!(kinds > 3, "{name}: the mutants get only {kinds} kinds of answer");
}

/// An answer without what it quotes or counts.
fn kind(answer: &str) -> String {
    answer.split('`').step_by(2).flat_map(str::chars).filter(|c| !c.is_ascii_digit()).collect()
}
