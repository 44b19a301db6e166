//! Damage to bytes, words and lines.

use std::ops::Range;

use fastrand::Rng;

const LONGEST: usize = 40_000;

const NUMBERS: &[&str] = &[
    "0",
    "1",
    "2",
    "3",
    "7",
    "-1",
    "0.5",
    "1e-12",
    "1e9",
    "1e308",
    "1e-320",
    "1e999",
    "1e-999",
    "1/0",
    "1/3",
    "1,5",
    "4294967296",
    "18446744073709551615",
    "1000000000",
    "NaN",
    "inf",
    ".",
    "1e",
];

const PIECES: &[&str] = &[
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    ";",
    ",",
    ":",
    "\"",
    "'",
    "\\",
    "/*",
    "*/",
    "//",
    "#",
    "\n",
    "\r",
    "\t",
    "\0",
    " ",
    "-",
    "~",
    "^",
    "*",
    "/",
    "=",
    "<-",
    "->",
    "<->",
    "==",
    "|",
    "&",
    "≤",
    "−",
    "é",
    "\u{feff}",
    "\u{2028}",
    "😀",
    "null",
    "true",
    "false",
    "[]",
    "{}",
    "STEP",
    "TIME",
    "FOREVER",
    "(REAL ",
    "sqrt(",
    "log(",
    "\\ud800",
    "\"split\",",
    "\"step\",",
    "{\"empty\":[]},",
    "{\"enter\":0},",
];

/// `bytes` with a few changes, some of which take from `donor`.
pub fn mutant(bytes: &[u8], donor: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..[1, 1, 1, 2, 3, 8][rng.usize(..6)] {
        let at = rng.usize(..=bytes.len());
        let pick = |rng: &mut Rng, list: &[&str]| list[rng.usize(..list.len())].as_bytes().to_vec();
        let (range, new) = match rng.u8(..16) {
            0 => (at..bytes.len().min(at + 1), vec![rng.u8(..)]),
            1 if rng.bool() => (at..bytes.len(), Vec::new()),
            1 => (at..at, pick(rng, PIECES).repeat(rng.usize(..400))),
            2..5 => (at..at, pick(rng, PIECES)),
            5..9 => (run(&bytes, rng, is_in_number), pick(rng, NUMBERS)),
            9 | 10 => (run(&bytes, rng, is_in_word), bytes[run(&bytes, rng, is_in_word)].to_vec()),
            11 => (run(&bytes, rng, is_in_word), donor[run(donor, rng, is_in_word)].to_vec()),
            12 => (at..bytes.len().min(at + rng.usize(..20)), Vec::new()),
            13 => (item(&bytes, rng), Vec::new()),
            _ => {
                let start = item(&bytes, rng).start;
                (start..start, donor[item(donor, rng)].to_vec())
            }
        };
        bytes.splice(range, new);
    }
    bytes.truncate(LONGEST);
    bytes
}

fn is_in_number(byte: u8) -> bool {
    byte.is_ascii_digit() || byte == b'.'
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// A statement, a cell or an element of a list, with what ends it.
fn item(bytes: &[u8], rng: &mut Rng) -> Range<usize> {
    let end = [b';', b',', b'\n'][rng.usize(..3)];
    let Range { start, end } = run(bytes, rng, |byte| byte != end);
    start..bytes.len().min(end + 1)
}

/// The first unbroken run of bytes that `belong`, around or after some place.
fn run(bytes: &[u8], rng: &mut Rng, belong: impl Fn(u8) -> bool) -> Range<usize> {
    let from = rng.usize(..=bytes.len());
    let inside = (from..bytes.len()).find(|at| belong(bytes[*at])).unwrap_or(bytes.len());
    let start = (0..inside).rfind(|at| !belong(bytes[*at])).map_or(0, |at| at + 1);
    start..(inside..bytes.len()).find(|at| !belong(bytes[*at])).unwrap_or(bytes.len())
}
