//! Seeded problems with two and three states. Each has a target near where one run ends, so many have a controller.

use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use guardline_control::synthesize;
use guardline_solve::{Budget, Stop};

use crate::judge::{Judge, runge_kutta};
use crate::{Solved, prepare};

const NAMES: [&str; 3] = ["x", "y", "z"];

/// Keeps the test quick, and alike on every machine. A problem that needs more work counts as having no controller.
struct Allowance(AtomicUsize);

impl Budget for Allowance {
    fn check(&self) -> Result<(), Stop> {
        if self.0.fetch_add(1, Ordering::Relaxed) < 10_000 { Ok(()) } else { Err(Stop::Timeout) }
    }
}

struct Made {
    text: String,
    init: Vec<[f64; 2]>,
    target: Vec<[f64; 2]>,
}

/// In hundredths, so that the text holds it exactly.
fn number(random: &mut Rng, low: f64, high: f64) -> f64 {
    hundredths(low + random.f64() * (high - low))
}

fn hundredths(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

fn in_box(sides: &[[f64; 2]]) -> String {
    Vec::from_iter(sides.iter().zip(NAMES).map(|([low, high], name)| format!("{name} IN [{low}, {high}]")))
        .join(" & ")
}

/// The text of a random flow, and where it takes a state in a random time.
fn flow(random: &mut Rng, state: &[f64]) -> (String, Vec<f64>) {
    let n = state.len();
    let mut entry = |at: usize| if at == n { number(random, -1.5, 1.5) } else { number(random, -0.4, 0.3) };
    let rates: Vec<Vec<f64>> = (0..n).map(|_| (0..=n).map(&mut entry).collect()).collect();
    let mut text = String::new();
    for (rate, name) in rates.iter().zip(NAMES) {
        let terms = Vec::from_iter(
            rate.iter().zip(NAMES).take(n).map(|(factor, name)| format!("({factor}) * {name}")),
        );
        let input = ["u", "w"][random.usize(..2)];
        text += &format!(
            "{name}' = {} + ({}) + ({}) * {input}; ",
            terms.join(" + "),
            rate[n],
            number(random, -1.0, 1.0)
        );
    }
    let step = number(random, 1.0, 2.5) / 50.0;
    let end = (0..50).fold(state.to_vec(), |state, _| runge_kutta(&rates, &state, step));
    (format!("FLOW {{ {text}}} INVARIANT {};", in_box(&vec![[-8.0, 8.0]; n])), end)
}

/// A comparison that comes true as a run arrives, on the state that has moved most.
fn threshold(from: &[f64], to: &[f64], part: f64) -> String {
    let at = (0..from.len())
        .max_by(|a, b| (to[*a] - from[*a]).abs().total_cmp(&(to[*b] - from[*b]).abs()))
        .unwrap();
    let relation = if to[at] > from[at] { ">=" } else { "<=" };
    format!("{} {relation} {}", NAMES[at], hundredths(from[at] + part * (to[at] - from[at])))
}

fn make(seed: u64) -> Made {
    let random = &mut Rng::with_seed(seed);
    let mut state: Vec<f64> = (0..2 + seed % 2).map(|_| number(random, -1.0, 1.0)).collect();
    let around = |random: &mut Rng, state: &[f64], low, high| {
        let side = |x: &f64| [x - number(random, low, high), x + number(random, low, high)].map(hundredths);
        Vec::from_iter(state.iter().map(side))
    };
    let init = around(random, &state, 0.02, 0.12);
    let triggers = [&["MAY"][..], &["MAY", "WHEN"], &["WHEN", "MAY"], &["MAY", "MAY"], &["MAY", "WHEN"]]
        [seed as usize % 5];
    let mut locations = String::new();
    for (leg, trigger) in triggers.iter().enumerate() {
        let (flow, mut end) = flow(random, &state);
        let guard = threshold(&state, &end, if *trigger == "MAY" { 0.3 } else { 1.0 });
        let stray = if random.bool() {
            format!("WHEN {} GOTO lost;", threshold(&state, &end, 1.6))
        } else {
            String::new()
        };
        let reset = if random.usize(..4) == 0 { "RESET { y = 0.5 * y - 0.2 * x; }" } else { "" };
        end[1] = if reset.is_empty() { end[1] } else { 0.5 * end[1] - 0.2 * end[0] };
        locations +=
            &format!("LOCATION l{leg} {{ {flow} {trigger} {guard} GOTO l{} {reset}; {stray} }}\n", leg + 1);
        state = end;
    }
    let (last, end) = if seed % 5 == 4 { (String::new(), state) } else { flow(random, &state) };
    let (target, size) = (around(random, &end, 0.15, 0.7), number(random, 0.01, 0.08));
    let text = format!(
        "AUTOMATON random {{ STATE {{ REAL {}; }} INPUT {{ REAL u [-{size}, {size}], w [-0.02, 0.02]; }}\n{locations}\
         LOCATION l{legs} {{ {last} }} LOCATION lost {{ }} }}\n\
         CONTROL c {{ INIT l0 & {}; TARGET l{legs} & {}; HORIZON 6; }}",
        NAMES[..end.len()].join(", "),
        in_box(&init),
        in_box(&target),
        legs = triggers.len(),
    );
    Made { text, init, target }
}

/// Even seeds have two states, and odd ones three.
fn assert_no_run_misses_the_target(first: u64, problems: u64) {
    let mut found = 0;
    for seed in (0..problems).map(|at| first + 2 * at) {
        let Made { text, init, target } = make(seed);
        println!("seed {seed}:\n{text}");
        let problem = prepare(&text).unwrap();
        let solved = Solved { searches: synthesize(&problem, &Allowance(AtomicUsize::new(0))), problem };
        solved.rejections().iter().for_each(|why| println!("rejected: {}", why.reason));
        if solved.accepted().is_some() {
            Judge::new(&solved, &target).assert_sound(&init, 16);
            found += 1;
        }
    }
    println!("{found} of {problems} have a controller");
    assert!(3 * found >= problems, "{found}");
}

#[test]
fn with_two_states_no_closed_loop_run_misses_the_target() {
    assert_no_run_misses_the_target(0, 20);
}

#[test]
fn with_three_states_no_closed_loop_run_misses_the_target() {
    assert_no_run_misses_the_target(1, 11);
}
