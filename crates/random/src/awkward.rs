//! Seeded checks that floating point finds hard: degenerate, badly scaled, or decided right on a boundary.

use fastrand::Rng;

use crate::random_check;

/// A check in the form of [`random_check`]. Half of them have their states and inputs in units from 1e-12 to 1e9.
pub fn awkward_check(seed: u64) -> String {
    let mut rng = Rng::with_seed(!seed);
    let (text, is_plain) = match rng.u8(..5) {
        0 => (random_check(seed), true),
        1 | 2 => (degenerate(&random_check(seed), &mut rng), false),
        _ => (boundary(&mut rng), false),
    };
    if is_plain || rng.u8(..8) < 3 { rescaled(&text, &mut rng) } else { text }
}

/// The constants become 0, a half or 1, so that maps are singular and guardlines meet at corners. The start may be
/// flat or a sliver, and an input may have one value.
fn degenerate(text: &str, rng: &mut Rng) -> String {
    let (model, check) = text.split_once("  INIT ").expect("every check has an INIT");
    let (init, rest) = check.split_once(';').expect("every line has an end");
    let mut coarse = |text: &str| {
        replace_words(text, |word| {
            let is_fraction = word.starts_with(|c: char| c.is_ascii_digit()) && word.contains('.');
            is_fraction.then(|| pick(rng, &["0", "0.5", "0.5", "1"]).to_owned())
        })
    };
    let (mut model, rest) = (coarse(model), coarse(rest));
    let other = if model.contains("REAL x1 ") { "x1" } else { "0" };
    let narrow = match rng.u8(..6) {
        0 => format!(" & x0 == {other}"),
        1 => format!(" & x0 + {other} IN [0, 1e-12]"),
        2 => format!(" & x0 + {other} <= 0 & 3 * x0 + 3 * {other} >= 0"),
        _ => String::new(),
    };
    if let Some((before, after)) = model.split_once("REAL u0 [").filter(|_| rng.u8(..4) == 0) {
        model = format!("{before}REAL u0 [0.5, 0.5{}", &after[after.find(']').expect("bounds are closed")..]);
    }
    format!("{model}  INIT {init}{narrow};{rest}")
}

/// A linear plant whose guard is at, or next to, the furthest that it gets by some step. Beside it are a timer in
/// tenths, a state that approaches a limit, and one that saturates.
fn boundary(rng: &mut Rng) -> String {
    let mut tenths = |most: i32| i128::from(rng.i32(-most..=most));
    let matrix = [[tenths(9), tenths(9)], [tenths(9), tenths(9)]];
    let (gain, weights) = ([tenths(5), tenths(5)], [1 + tenths(9).abs(), tenths(9)]);
    let starts = [tenths(5), tenths(5)].map(|low| [low, low + tenths(3).abs()]);
    let horizon = rng.u32(3..=7);
    let step = rng.u32(1..horizon);
    let furthest = format!("{}e-{}", furthest(matrix, gain, weights, starts, step), step + 2);

    let near = |rng: &mut Rng, level: &str| {
        let offset = pick(rng, &["", "", "", " + 1e-12", " - 1e-12", " + 1e-20", " - 1e-20"]);
        format!("{} {level}{offset}", pick(rng, &[">", ">="]))
    };
    let (tick, keep, limit) = (pick(rng, &[1, 3, 7]), rng.u8(1..=9), rng.u8(1..=9));
    let [touch, due, met, full] =
        [furthest, format!("{}e-1", tick * step), format!("0.{limit}"), "0.7".to_owned()];
    let mut conditions = vec![
        "hit".to_owned(),
        format!("touch & STEP == {step}"),
        format!("touch & x2 IN [{due}, {due}{}]", pick(rng, &["", " + 1e-12"])),
        format!("x2 {} & STEP <= {step}", near(rng, &due)),
        format!("x3 {}", near(rng, &met)),
        format!("x3 {}", near(rng, &format!("{met} * (1 - 0.{keep}^{horizon})"))),
        format!("x4 {}", near(rng, &full)),
    ];
    rng.shuffle(&mut conditions);
    let row =
        |at: usize| format!("{}e-1 * x0 + {}e-1 * x1 + {}e-1 * u0", matrix[at][0], matrix[at][1], gain[at]);
    let start = |at: usize| match starts[at] {
        [low, high] if low < high && (low + high) % 3 == 0 => format!("x{at} > {low}e-1 & x{at} < {high}e-1"),
        [low, high] => format!("x{at} IN [{low}e-1, {high}e-1]"),
    };
    format!(
        "SYSTEM boundary {{
  INTERFACE {{
    STATE {{ REAL x0 [-99, 99]; REAL x1 [-99, 99]; REAL x2 [0, 9]; REAL x3 [-1, 1]; REAL x4 [-9, 0.7]; BOOL hit; }}
    INPUT {{ REAL u0 [-1, 1]; }}
  }}
  IMPLEMENTATION {{
    AUX {{ BOOL touch, due, over; REAL kick, level; }}
    AD {{ touch = {}e-1 * x0 + {}e-1 * x1 {}; due = x2 {}; over = x4 + 0.3 * u0 {}; }}
    DA {{ kick = {{IF hit THEN 0.1}}; level = {{IF over THEN 0.7 ELSE x4 + 0.3 * u0}}; }}
    CONTINUOUS {{ x0 = {} + kick; }}
    CONTINUOUS {{ x1 = {}; }}
    CONTINUOUS {{ x2 = x2 + 0.{tick}; }}
    CONTINUOUS {{ x3 = 0.{keep} * x3 + (1 - 0.{keep}) * {met}; }}
    CONTINUOUS {{ x4 = level; }}
    AUTOMATA {{ hit = hit | (touch & due); }}
  }}
}}
CHECK c {{
  INIT {} & {} & x2 == 0 & x3 IN [-1, 0] & x4 IN [0, 0.1] & ~hit;
  HORIZON {horizon};
  NEVER a: {};
  POSSIBLY b: {};
  EVENTUALLY c: {};
  EVENTUALLY ends: FALSE;
}}
",
        weights[0],
        weights[1],
        near(rng, &touch),
        near(rng, &due),
        near(rng, &full),
        row(0),
        row(1),
        start(0),
        start(1),
        conditions[0],
        conditions[1],
        if rng.bool() { format!("STEP == {step} & ~({})", conditions[2]) } else { conditions[2].clone() },
    )
}

/// The greatest value of `weights . x` at `step` under an input from -1 to 1, times `10^(step + 2)`. All the
/// arguments are in tenths.
fn furthest(
    matrix: [[i128; 2]; 2],
    gain: [i128; 2],
    mut weights: [i128; 2],
    starts: [[i128; 2]; 2],
    step: u32,
) -> i128 {
    let mut from_inputs = 0;
    for _ in 0..step {
        from_inputs = 10 * (from_inputs + (weights[0] * gain[0] + weights[1] * gain[1]).abs());
        weights = [0, 1].map(|column| weights[0] * matrix[0][column] + weights[1] * matrix[1][column]);
    }
    from_inputs
        + weights
            .iter()
            .zip(starts)
            .map(|(weight, [low, high])| (weight * low).max(weight * high))
            .sum::<i128>()
}

/// The same check with each real state and input in a unit of its own, which changes no verdict.
fn rescaled(text: &str, rng: &mut Rng) -> String {
    let mut text = text.to_owned();
    for name in ["x0", "x1", "x2", "x3", "x4", "u0"] {
        let exponent = pick(rng, &[-12, -12, -9, -6, -3, 3, 6, 9, 9]);
        let read = format!("(1e{} * {name})", -exponent);
        text = replace_words(&text, |word| (word == name).then(|| read.clone()));
        if let Some((before, after)) = text.split_once(&format!("REAL {read} [")) {
            let (bounds, after) = after.split_once(']').expect("bounds are closed");
            text = format!(
                "{before}REAL {name} [{}e{exponent}]{after}",
                bounds.replace(',', &format!("e{exponent},"))
            );
        }
        if let Some((before, after)) = text.split_once(&format!("CONTINUOUS {{ {read} = ")) {
            let (update, after) = after.split_once(';').expect("every item has an end");
            text = format!("{before}CONTINUOUS {{ {name} = 1e{exponent} * ({update});{after}");
        }
    }
    text
}

/// Each name and each number may be replaced.
fn replace_words(text: &str, mut replacement: impl FnMut(&str) -> Option<String>) -> String {
    let is_gap = |c: char| !c.is_ascii_alphanumeric() && c != '.';
    let replace = |piece: &str| {
        let word = piece.trim_end_matches(is_gap);
        replacement(word).unwrap_or_else(|| word.to_owned()) + &piece[word.len()..]
    };
    text.split_inclusive(is_gap).map(replace).collect()
}

fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())]
}
