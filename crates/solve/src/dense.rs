//! A dense dual simplex for small problems with boxed variables: maximise `c·x` where `A x <= b`.
//!
//! Every variable, each row's value included, has two finite bounds. So moving the nonbasic ones to the right
//! ends makes any basis dual feasible, and a new objective or a new row starts from the last basis.
//!
//! The pivoting is only a search for multipliers. The bound returned is computed from them and from the rows
//! as given, with outward rounding, so it is right however badly the search went.

use crate::rounding::{Interval, error_bound, greater};
use crate::tally::Tally;

/// A row, scaled to a 1-norm of 1, may be violated by this much at an optimum.
const FEASIBILITY_TOLERANCE: f64 = 1e-12;
/// Smaller tableau entries count as zero.
const PIVOT_TOLERANCE: f64 = 1e-13;
/// Ratios this close count as tied, and the larger pivot wins.
const TIE_TOLERANCE: f64 = 1e-14;
/// The pivots allowed for each variable and row, as a guard against cycling.
const PIVOTS_EACH: usize = 8;

/// The value of `D` in code for any dimension.
const ANY: usize = 0;

/// Calls a method with `D` set to the dimension where that is small. Its loops then unroll.
macro_rules! for_dimension {
    ($simplex:ident.$method:ident($($argument:expr),*)) => {
        match $simplex.dimension {
            2 => $simplex.$method::<2>($($argument),*),
            3 => $simplex.$method::<3>($($argument),*),
            4 => $simplex.$method::<4>($($argument),*),
            _ => $simplex.$method::<ANY>($($argument),*),
        }
    };
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Solution {
    pub status: Status,
    /// Proved to be at least the maximum. It is minus infinity for an empty set, and never NaN.
    pub bound: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// [`Simplex::point`] is a maximiser, to within the tolerances.
    Optimal,
    /// The search ended early, with the bound below the cutoff.
    BelowCutoff,
    /// The multipliers prove that there is no point.
    Empty,
    /// Numerical failure. The bound stands, but may be far from the maximum.
    Failed,
}

/// The solver and its workspace. Once its buffers have grown it allocates nothing.
#[derive(Default)]
pub struct Simplex {
    dimension: usize,
    /// The rows as given: `dimension` coefficients, then the right-hand side.
    rows: Vec<f64>,
    scales: Vec<f64>,
    /// Of the variables, then of the scaled rows' values.
    ranges: Vec<Interval>,
    /// `basic[i]` equals the sum over `j` of `tableau[i][j] * nonbasic[j]`.
    tableau: Vec<f64>,
    /// Until the first pivot, the nonbasic variables are the given ones in their order.
    has_pivoted: bool,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    basic_values: Vec<f64>,
    nonbasic_values: Vec<f64>,
    reduced_costs: Vec<f64>,
    multipliers: Vec<f64>,
    point: Vec<f64>,
    scratch: Vec<f64>,
    work: u64,
    tally: Tally,
}

impl Simplex {
    /// Starts a problem with these finite bounds and no rows.
    pub fn reset(&mut self, bounds: &[Interval]) {
        self.dimension = bounds.len();
        for buffer in [&mut self.rows, &mut self.scales, &mut self.tableau] {
            buffer.clear();
        }
        self.has_pivoted = false;
        self.basic.clear();
        self.ranges.clear();
        self.ranges.extend_from_slice(bounds);
        self.nonbasic.clear();
        self.nonbasic.extend(0..bounds.len());
    }

    /// Adds `coefficients·x <= bound`, keeping the basis.
    pub fn push_row(&mut self, coefficients: &[f64], bound: f64) {
        for_dimension!(self.append(coefficients, bound))
    }

    /// Maximises `objective·x`, and may stop as soon as the maximum is known to be below `cutoff`.
    pub fn maximise(&mut self, objective: &[f64], cutoff: f64) -> Solution {
        self.tally.0 += 1;
        for_dimension!(self.search(objective, cutoff))
    }

    /// The maximiser, after [`Status::Optimal`].
    pub fn point(&self) -> &[f64] {
        &self.point
    }

    /// One non-negative multiplier for each row: those behind the last bound.
    pub fn multipliers(&self) -> &[f64] {
        &self.multipliers
    }

    /// Roughly the arithmetic operations since the last call. It does not depend on the machine.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    fn width<const D: usize>(&self) -> usize {
        if D == ANY { self.dimension } else { D }
    }

    fn append<const D: usize>(&mut self, coefficients: &[f64], bound: f64) {
        let coefficients = &coefficients[..self.width::<D>()];
        let norm: f64 = coefficients.iter().map(|a| a.abs()).sum();
        let scale = if norm > 0.0 { 1.0 / norm } else { 1.0 };
        let reach: f64 =
            coefficients.iter().zip(&self.ranges).map(|(a, range)| a.abs() * range.magnitude()).sum();
        // The lower end is out of the box's reach, so it never holds at an optimum and needs no multiplier.
        let high = bound * scale;
        self.ranges.push(Interval { low: (-reach * scale).min(high) - 1.0, high });
        self.scales.push(scale);
        self.rows.extend(coefficients.iter().copied().chain([bound]));
        self.express::<D>(coefficients, scale);
        self.tableau.extend_from_slice(&self.scratch[..coefficients.len()]);
        self.basic.push(self.ranges.len() - 1);
    }

    fn search<const D: usize>(&mut self, objective: &[f64], cutoff: f64) -> Solution {
        self.price::<D>(objective);
        let mut status = Status::Failed;
        for _ in 0..PIVOTS_EACH * (self.ranges.len() + 1) {
            if cutoff > f64::NEG_INFINITY && dot(&self.reduced_costs, &self.nonbasic_values) < cutoff {
                let bound = self.objective_bound::<D>(objective);
                if bound < cutoff {
                    return Solution { status: Status::BelowCutoff, bound };
                }
            }
            let Some((row, target)) = self.most_violated() else {
                status = self.read_point();
                break;
            };
            match self.entering::<D>(row, target) {
                Some(column) => self.pivot::<D>(row, column, target),
                None if self.proves_empty::<D>(row, target) => {
                    return Solution { status: Status::Empty, bound: f64::NEG_INFINITY };
                }
                None => break,
            }
        }
        Solution { status, bound: self.objective_bound::<D>(objective) }
    }

    /// Writes `scale * coefficients·x` in terms of the nonbasic variables into `scratch`.
    fn express<const D: usize>(&mut self, coefficients: &[f64], scale: f64) {
        let d = self.width::<D>();
        self.scratch.resize(d, 0.0);
        let (sum, coefficients) = (&mut self.scratch[..d], &coefficients[..d]);
        for (entry, &v) in sum.iter_mut().zip(&self.nonbasic[..d]) {
            *entry = if v < d { coefficients[v] * scale } else { 0.0 };
        }
        if self.has_pivoted {
            for (i, &v) in self.basic.iter().enumerate().filter(|(_, v)| **v < d) {
                add_scaled(sum, coefficients[v] * scale, &self.tableau[i * d..][..d]);
            }
        }
        self.work += (d + self.basic.len()) as u64 + 10;
    }

    /// Makes the basis dual feasible for a new objective.
    fn price<const D: usize>(&mut self, objective: &[f64]) {
        let d = self.width::<D>();
        self.express::<D>(objective, 1.0);
        std::mem::swap(&mut self.reduced_costs, &mut self.scratch);
        self.nonbasic_values.clear();
        for (&v, &cost) in self.nonbasic.iter().zip(&self.reduced_costs) {
            self.nonbasic_values.push(if cost < 0.0 { self.ranges[v].low } else { self.ranges[v].high });
        }
        self.basic_values.clear();
        let values = &self.nonbasic_values[..d];
        self.basic_values
            .extend((0..self.basic.len()).map(|i| sum_of_products(&self.tableau[i * d..][..d], values)));
        self.work += self.tableau.len() as u64 + 60;
    }

    /// The basic variable that is furthest outside its range, and the end that it must move to.
    fn most_violated(&self) -> Option<(usize, f64)> {
        let (mut worst, mut found) = (FEASIBILITY_TOLERANCE, None);
        for (i, (&v, &value)) in self.basic.iter().zip(&self.basic_values).enumerate() {
            let Interval { low, high } = self.ranges[v];
            if value - high > worst {
                (worst, found) = (value - high, Some((i, high)));
            } else if low - value > worst {
                (worst, found) = (low - value, Some((i, low)));
            }
        }
        found
    }

    /// The long-step ratio test: a variable whose whole range does not mend the row moves to its other end.
    fn entering<const D: usize>(&mut self, row: usize, target: f64) -> Option<usize> {
        loop {
            let needed = target - self.basic_values[row];
            let (column, room) = self.least_ratio::<D>(row, needed)?;
            let gain = self.tableau[row * self.width::<D>() + column] * room;
            if gain.is_nan() || gain.abs() >= needed.abs() - FEASIBILITY_TOLERANCE {
                return Some(column);
            }
            let Interval { low, high } = self.ranges[self.nonbasic[column]];
            self.shift::<D>(column, room);
            self.nonbasic_values[column] = if room > 0.0 { high } else { low };
        }
    }

    /// The cheapest nonbasic variable that can move `row` the way of `needed`, and how far it can go.
    fn least_ratio<const D: usize>(&mut self, row: usize, needed: f64) -> Option<(usize, f64)> {
        let d = self.width::<D>();
        let (mut best, mut best_ratio, mut best_size) = (None, f64::INFINITY, 0.0);
        for (j, &entry) in self.tableau[row * d..][..d].iter().enumerate() {
            let Interval { low, high } = self.ranges[self.nonbasic[j]];
            let room = (if (entry > 0.0) == (needed > 0.0) { high } else { low }) - self.nonbasic_values[j];
            let size = entry.abs();
            if size > PIVOT_TOLERANCE && room != 0.0 {
                let ratio = self.reduced_costs[j].abs() / size;
                let tie = TIE_TOLERANCE * ratio;
                if ratio + tie < best_ratio || (ratio - tie <= best_ratio && size > best_size) {
                    (best, best_ratio, best_size) = (Some((j, room)), ratio, size);
                }
            }
        }
        self.work += (2 * d + self.basic.len()) as u64;
        best
    }

    /// Updates the basic values for a move of one nonbasic variable.
    fn shift<const D: usize>(&mut self, column: usize, distance: f64) {
        let rows = self.tableau.chunks_exact(self.width::<D>());
        for (value, row) in self.basic_values.iter_mut().zip(rows) {
            *value += row[column] * distance;
        }
    }

    fn pivot<const D: usize>(&mut self, row: usize, column: usize, target: f64) {
        let d = self.width::<D>();
        let inverse = 1.0 / self.tableau[row * d + column];
        let distance = (target - self.basic_values[row]) * inverse;
        self.shift::<D>(column, distance);
        self.basic_values[row] = self.nonbasic_values[column] + distance;
        self.nonbasic_values[column] = target;
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);

        self.scratch.clear();
        self.scratch.extend(self.tableau[row * d..][..d].iter().map(|entry| -entry * inverse));
        self.scratch[column] = inverse;
        let solved = &self.scratch[..d];
        let substitute = |other: &mut [f64]| {
            let factor = std::mem::take(&mut other[column]);
            if factor != 0.0 {
                add_scaled(&mut other[..d], factor, solved);
            }
        };
        self.tableau.chunks_exact_mut(d).for_each(substitute);
        substitute(&mut self.reduced_costs);
        self.tableau[row * d..][..d].copy_from_slice(solved);
        self.has_pivoted = true;
        self.work += self.tableau.len() as u64 + 30;
    }

    fn read_point(&mut self) -> Status {
        self.point.resize(self.dimension, 0.0);
        let values =
            self.nonbasic.iter().zip(&self.nonbasic_values).chain(self.basic.iter().zip(&self.basic_values));
        for (&v, &value) in values.filter(|(v, _)| **v < self.dimension) {
            self.point[v] = value;
        }
        if self.point.iter().all(|x| x.is_finite()) { Status::Optimal } else { Status::Failed }
    }

    fn objective_bound<const D: usize>(&mut self, objective: &[f64]) -> f64 {
        self.multipliers.clear();
        self.multipliers.resize(self.basic.len(), 0.0);
        for j in 0..self.width::<D>() {
            self.set_multiplier(self.nonbasic[j], self.reduced_costs[j]);
        }
        self.scratch.clear();
        self.scratch.extend_from_slice(objective);
        self.certified_bound::<D>()
    }

    /// A row that cannot be mended is a combination of the given rows that no point of the box meets.
    fn proves_empty<const D: usize>(&mut self, row: usize, target: f64) -> bool {
        let sign = (self.basic_values[row] - target).signum();
        self.multipliers.clear();
        self.multipliers.resize(self.basic.len(), 0.0);
        self.set_multiplier(self.basic[row], sign);
        for j in 0..self.width::<D>() {
            self.set_multiplier(self.nonbasic[j], -sign * self.tableau[row * self.width::<D>() + j]);
        }
        self.scratch.clear();
        self.scratch.resize(self.width::<D>(), 0.0);
        self.certified_bound::<D>() < 0.0
    }

    fn set_multiplier(&mut self, variable: usize, scaled: f64) {
        if let Some(row) = variable.checked_sub(self.dimension) {
            self.multipliers[row] = greater(scaled * self.scales[row], 0.0);
        }
    }

    /// With `c` in `scratch` and any `y >= 0`: `c·x <= y·b + (c - yA)·x`, and the box bounds the last term.
    fn certified_bound<const D: usize>(&mut self) -> f64 {
        let (d, bounds) = (self.width::<D>(), &self.ranges[..self.width::<D>()]);
        let size =
            |row: &[f64]| row.iter().zip(bounds).map(|(a, range)| a.abs() * range.magnitude()).sum::<f64>();
        let (mut total, mut magnitude, mut used) = (0.0, size(&self.scratch), 0);
        for (row, &y) in self.rows.chunks_exact(d + 1).zip(&self.multipliers).filter(|(_, y)| **y > 0.0) {
            add_scaled(&mut self.scratch[..d], -y, &row[..d]);
            total += y * row[d];
            magnitude += y * (size(row) + row[d].abs());
            used += 1;
        }
        for (residual, range) in self.scratch.iter().zip(bounds) {
            total += residual * if *residual < 0.0 { range.low } else { range.high };
        }
        self.work += (3 * d * (used + 1)) as u64;
        let bound = total + error_bound(magnitude, used + d + 2);
        if bound.is_finite() { bound } else { f64::INFINITY }
    }
}

/// Where the caller is built for size, a call to the fast code here beats a slow copy of it.
#[cfg_attr(not(target_family = "wasm"), inline)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    sum_of_products(a, b)
}

#[inline(always)]
fn sum_of_products(a: &[f64], b: &[f64]) -> f64 {
    // Four sums, so that each addition need not wait for the last.
    let length = a.len().min(b.len());
    let (a, b, mut sums, mut at) = (&a[..length], &b[..length], [0.0; 4], 0);
    while at + 4 <= length {
        for lane in 0..4 {
            sums[lane] += a[at + lane] * b[at + lane];
        }
        at += 4;
    }
    (at..length).fold((sums[0] + sums[1]) + (sums[2] + sums[3]), |sum, at| sum + a[at] * b[at])
}

/// `sum += factor * other`, over the entries that both have.
#[inline]
pub fn add_scaled(sum: &mut [f64], factor: f64, other: &[f64]) {
    sum.iter_mut().zip(other).for_each(|(sum, other)| *sum += factor * other);
}

#[cfg(test)]
mod tests {
    use super::*;

    const NO_CUTOFF: f64 = f64::NEG_INFINITY;

    /// x + 2y <= 4 and 3x + y <= 6 in [0, 10]², whose inner corner is (1.6, 1.2).
    fn corner() -> Simplex {
        let mut simplex = Simplex::default();
        simplex.reset(&[Interval::new(0.0, 10.0); 2]);
        simplex.push_row(&[1.0, 2.0], 4.0);
        simplex.push_row(&[3.0, 1.0], 6.0);
        simplex
    }

    fn assert_close(found: &[f64], expected: &[f64]) {
        assert!(
            found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12),
            "{found:?} is not {expected:?}"
        );
    }

    #[test]
    fn gives_the_point_and_the_multipliers() {
        let mut simplex = corner();
        let solution = simplex.maximise(&[1.0, 1.0], NO_CUTOFF);
        assert_eq!(solution.status, Status::Optimal);
        assert!(solution.bound > 2.8);
        assert_close(&[solution.bound], &[2.8]);
        assert_close(simplex.point(), &[1.6, 1.2]);
        assert_close(simplex.multipliers(), &[0.4, 0.2]);
    }

    #[test]
    fn restarts_after_a_new_row_or_objective() {
        let mut simplex = corner();
        simplex.maximise(&[1.0, 1.0], NO_CUTOFF);
        simplex.push_row(&[0.0, 1.0], 0.6);
        assert_close(&[simplex.maximise(&[1.0, 1.0], NO_CUTOFF).bound], &[2.4]);
        assert_close(&[simplex.maximise(&[1.0, -1.0], NO_CUTOFF).bound], &[2.0]);
        simplex.push_row(&[-1.0, -1.0], -2.5);
        assert_eq!(simplex.maximise(&[1.0, 0.0], NO_CUTOFF).status, Status::Empty);
    }

    #[test]
    fn a_single_point_is_not_empty() {
        let mut simplex = corner();
        simplex.push_row(&[-5.0, -5.0], -14.0);
        assert!(simplex.maximise(&[1.0, 0.0], NO_CUTOFF).bound >= 1.6);
    }

    #[test]
    fn a_row_that_is_not_a_number_cuts_nothing_off() {
        for bad in [f64::NAN, f64::INFINITY] {
            let mut simplex = corner();
            simplex.push_row(&[bad, 1.0], 1.0);
            assert!(simplex.maximise(&[0.0, 1.0], NO_CUTOFF).bound >= 1.0);
        }
    }
}
