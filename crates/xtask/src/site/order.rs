//! An order of a wasm module's functions that compresses well.
//!
//! gzip finds a repeat only within 32 kB, and a generic function's copies lie all over the module. So each function
//! is put after those that it shares the most runs of bytes with, and is then moved if that helps.

mod moves;

use std::collections::{HashMap, VecDeque};

use anyhow::{Context, Result};

/// The length of the runs that are compared.
const RUN: usize = 6;
/// How far back, in bytes, a function counts as near. Nearer repeats also have shorter codes.
const WINDOW: usize = 12_000;
/// A run that is in more functions than this is in every window anyway.
const COMMON: usize = 400;
/// Shared runs are divided by a function's length to this power. At 1, small functions would always win.
const LENGTH_POWER: f32 = 0.7;

const IMPORT_SECTION: u8 = 2;
const CODE_SECTION: u8 = 10;

/// The module with its functions named by rank, for `wasm-opt --reorder-functions-by-name`. It must have no names yet.
pub fn with_ranks_as_names(module: &[u8]) -> Result<Vec<u8>> {
    let (imported, bodies) = functions(module).context("cannot read the functions of the wasm")?;
    let mut ranks = vec![0; bodies.len()];
    let holders = holders_of_runs(&bodies);
    for (rank, function) in
        moves::improved(by_likeness(&bodies, &holders), &bodies, &holders).into_iter().enumerate()
    {
        ranks[function] = rank;
    }
    let mut names = number(ranks.len());
    for (function, rank) in ranks.iter().enumerate() {
        names.extend(number(imported + function));
        names.extend(counted(format!("{rank:07}").as_bytes()));
    }
    // A custom section (0) that holds the names of functions (1).
    let section = [counted(b"name"), vec![1], counted(&names)].concat();
    Ok([module, &[0], &counted(&section)].concat())
}

/// For each run that is in several functions, those functions.
fn holders_of_runs(bodies: &[&[u8]]) -> Vec<Vec<usize>> {
    let mut numbers = HashMap::new();
    let mut holders: Vec<Vec<usize>> = Vec::new();
    for (function, body) in bodies.iter().enumerate() {
        for bytes in body.windows(RUN) {
            let run = *numbers.entry(bytes).or_insert(holders.len());
            holders.resize(numbers.len(), Vec::new());
            if holders[run].last() != Some(&function) {
                holders[run].push(function);
            }
        }
    }
    holders.retain(|functions| functions.len() > 1);
    holders
}

/// For each function, the positions of the lists that name it.
fn runs_of<'a>(functions: usize, holders: impl Iterator<Item = &'a Vec<usize>>) -> Vec<Vec<usize>> {
    let mut runs = vec![Vec::new(); functions];
    for (run, holders) in holders.enumerate() {
        holders.iter().for_each(|holder| runs[*holder].push(run));
    }
    runs
}

fn by_likeness(bodies: &[&[u8]], holders: &[Vec<usize>]) -> Vec<usize> {
    let mut window = Window::new(bodies, holders);
    let weights: Vec<f32> = bodies.iter().map(|body| (body.len() as f32).powf(-LENGTH_POWER)).collect();
    let mut left: Vec<usize> = (0..bodies.len()).collect();
    let mut order = Vec::new();
    loop {
        let scores = left.iter().map(|function| window.shared[*function] * weights[*function]);
        let Some((best, _)) = scores.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)) else { return order };
        let function = left.swap_remove(best);
        window.push(function, bodies);
        order.push(function);
    }
}

/// The functions that were placed last.
struct Window {
    functions: VecDeque<usize>,
    bytes: usize,
    /// For each function, its runs.
    runs: Vec<Vec<usize>>,
    /// For each run, the functions that have it, and how many of them are in the window.
    holders: Vec<(Vec<usize>, i32)>,
    /// For each function, how much of it is in the window. Rare runs count for more.
    shared: Vec<f32>,
}

impl Window {
    fn new(bodies: &[&[u8]], holders: &[Vec<usize>]) -> Self {
        let runs = runs_of(bodies.len(), holders.iter());
        let holders = holders.iter().map(|functions| (functions.clone(), 0)).collect();
        Self { functions: VecDeque::new(), bytes: 0, runs, holders, shared: vec![0.0; bodies.len()] }
    }

    fn push(&mut self, function: usize, bodies: &[&[u8]]) {
        self.functions.push_back(function);
        self.bytes += bodies[function].len();
        self.count(function, 1);
        while self.bytes - bodies[self.functions[0]].len() > WINDOW {
            self.bytes -= bodies[self.functions[0]].len();
            self.count(self.functions[0], -1);
            self.functions.pop_front();
        }
    }

    fn count(&mut self, function: usize, change: i32) {
        for run in &self.runs[function] {
            let (holders, present) = &mut self.holders[*run];
            let comes_or_goes = *present == 0 || *present + change == 0;
            *present += change;
            if comes_or_goes && holders.len() <= COMMON {
                let weight = change as f32 / (holders.len() as f32).sqrt();
                holders.iter().for_each(|holder| self.shared[*holder] += weight);
            }
        }
    }
}

/// How many functions are imported, and the code of the rest. wasm-bindgen's modules import only functions.
fn functions(module: &[u8]) -> Option<(usize, Vec<&[u8]>)> {
    let (mut rest, mut imported) = (module.get(8..)?, 0);
    loop {
        let (id, mut section) = (*rest.split_off_first()?, take_counted(&mut rest)?);
        match id {
            IMPORT_SECTION => imported = take_number(&mut section)?,
            CODE_SECTION => {
                let bodies = (0..take_number(&mut section)?).map(|_| take_counted(&mut section));
                return Some((imported, bodies.collect::<Option<_>>()?));
            }
            _ => {}
        }
    }
}

/// Numbers are in LEB128: seven bits a byte from the lowest up, with the eighth set on all but the last.
fn number(value: usize) -> Vec<u8> {
    if value < 0x80 { vec![value as u8] } else { [vec![value as u8 | 0x80], number(value >> 7)].concat() }
}

fn take_number(bytes: &mut &[u8]) -> Option<usize> {
    let byte = usize::from(*bytes.split_off_first()?);
    Some(if byte < 0x80 { byte } else { (byte & 0x7f) | (take_number(bytes)? << 7) })
}

fn counted(bytes: &[u8]) -> Vec<u8> {
    [&number(bytes.len()), bytes].concat()
}

fn take_counted<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = take_number(bytes)?;
    bytes.split_off(..length)
}

#[cfg(test)]
mod tests {
    use super::{by_likeness, holders_of_runs, moves, number, take_number};

    #[test]
    fn like_functions_become_neighbours() {
        let bodies: [&[u8]; 4] = [b"sort the rows", b"0123456789", b"sort the cells", b"01234567ab"];
        let order = by_likeness(&bodies, &holders_of_runs(&bodies));
        let place = |function| order.iter().position(|placed| *placed == function).unwrap();
        assert_eq!([place(0).abs_diff(place(2)), place(1).abs_diff(place(3))], [1, 1]);
    }

    #[test]
    fn a_stray_function_is_moved_to_its_like() {
        let filler = [0; 40_000];
        let bodies: [&[u8]; 3] = [b"sort the rows", &filler, b"sort the cells"];
        let order = moves::improved(vec![0, 1, 2], &bodies, &holders_of_runs(&bodies));
        assert_ne!(order[1], 1);
    }

    #[test]
    fn numbers_are_in_leb128() {
        assert_eq!(number(300), [0b1010_1100, 0b10]);
        assert_eq!(take_number(&mut &[0b1010_1100, 0b10][..]), Some(300));
    }
}
