//! The bounded primal simplex method on integers, with fraction-free (Bareiss) pivoting: every entry is a
//! minor of the first tableau, so no pivot needs a greatest common divisor.

use std::cmp::{Ordering, Reverse};

use dashu_base::{Abs, BitTest};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::tally::Tally;
use crate::{Budget, Stop};

/// After this many steps in a row that do not move, Bland's rule takes over until one does. It cannot cycle.
const STALLS_BEFORE_BLAND: usize = 8;

pub(super) struct Range {
    pub low: Option<IBig>,
    pub high: Option<IBig>,
}

/// With the variables whose bounds prove it, each at its upper bound (`true`) or its lower one.
pub(super) enum Outcome {
    Optimal(Vec<(usize, bool)>),
    Infeasible(Vec<(usize, bool)>),
    Unbounded,
}

/// Variables are numbered columns first, and then one for the value of each row.
pub(super) struct Tableau {
    ranges: Vec<Range>,
    /// The length in bits of each variable's natural unit, which makes prices comparable.
    units: Vec<usize>,
    /// `denominator * basic[i] = rows[i] . nonbasic`. The last row is the objective.
    rows: Vec<Vec<IBig>>,
    /// Positive.
    denominator: IBig,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    /// The value of each nonbasic variable: a bound, or 0 until it first moves.
    values: Vec<IBig>,
}

/// How far the entering variable can go, `distance / rate`, and the bound that stops it.
struct Limit {
    distance: IBig,
    rate: IBig,
    /// `None` for the entering variable's own bound.
    row: Option<usize>,
    bound: IBig,
}

impl Tableau {
    /// Each column's range must contain 0. Each row is its coefficients and its upper bound.
    pub fn new(
        columns: Vec<Range>,
        rows: impl Iterator<Item = (Vec<IBig>, IBig)>,
        objective: Vec<IBig>,
    ) -> Self {
        let width = columns.len();
        let (mut rows, bounds): (Vec<_>, Vec<_>) = rows.unzip();
        let mut ranges = columns;
        ranges.extend(bounds.into_iter().map(|bound| Range { low: None, high: Some(bound) }));
        let mut units = vec![0; width];
        units.extend(rows.iter().map(|row| row.iter().map(BitTest::bit_len).max().unwrap_or(0)));
        rows.push(objective);
        let (basic, nonbasic) = ((width..ranges.len()).collect(), (0..width).collect());
        Self { ranges, units, rows, denominator: IBig::ONE, basic, nonbasic, values: vec![IBig::ZERO; width] }
    }

    /// Maximises the objective, after first minimising the total by which bounds are broken.
    pub fn solve(&mut self, budget: &dyn Budget) -> Result<Outcome, Stop> {
        let (mut stalls, _counted) = (0, Tally(1));
        loop {
            budget.check()?;
            let levels: Vec<IBig> = (0..self.basic.len()).map(|row| self.level(row)).collect();
            // A step never breaks a bound that held, and only rows start broken: above their upper bound.
            let broken: Vec<usize> =
                (0..levels.len()).filter(|&row| self.is_above(row, &levels[row])).collect();
            let prices = self.prices(&broken);
            let Some(column) = self.entering(&prices, stalls >= STALLS_BEFORE_BLAND) else {
                return Ok(self.proof(&prices, &broken));
            };
            let Some(limit) = self.limit(column, prices[column] > IBig::ZERO, &levels, &broken) else {
                return Ok(Outcome::Unbounded);
            };
            stalls = if limit.distance.is_zero() { stalls + 1 } else { 0 };
            if let Some(row) = limit.row {
                self.pivot(row, column, budget)?;
            }
            self.values[column] = limit.bound;
        }
    }

    /// The values of the columns.
    pub fn point(&self) -> Vec<RBig> {
        let mut point = vec![RBig::ZERO; self.nonbasic.len()];
        for (&variable, value) in self.nonbasic.iter().zip(&self.values) {
            if let Some(slot) = point.get_mut(variable) {
                *slot = value.clone().into();
            }
        }
        for (row, &variable) in self.basic.iter().enumerate() {
            if let Some(slot) = point.get_mut(variable) {
                *slot = RBig::from_parts_signed(self.level(row), self.denominator.clone());
            }
        }
        point
    }

    /// A basic variable's value, times the denominator.
    fn level(&self, row: usize) -> IBig {
        self.rows[row]
            .iter()
            .zip(&self.values)
            .filter(|(_, value)| !value.is_zero())
            .map(|(a, v)| a * v)
            .sum()
    }

    fn is_above(&self, row: usize, level: &IBig) -> bool {
        self.ranges[self.basic[row]].high.as_ref().is_some_and(|high| *level > high * &self.denominator)
    }

    fn prices(&self, broken: &[usize]) -> Vec<IBig> {
        let Some(longest) = broken.iter().map(|&row| self.units[self.basic[row]]).max() else {
            return self.rows[self.basic.len()].clone();
        };
        // Any positive weights will do, as long as they depend on nothing but the set of broken rows.
        let weighted =
            |row: usize, column: usize| &self.rows[row][column] << (longest - self.units[self.basic[row]]);
        (0..self.nonbasic.len())
            .map(|column| -broken.iter().map(|&row| weighted(row, column)).sum::<IBig>())
            .collect()
    }

    fn entering(&self, prices: &[IBig], bland: bool) -> Option<usize> {
        let improving = (0..prices.len()).filter(|&column| {
            let price = &prices[column];
            !price.is_zero()
                && self.end(self.nonbasic[column], *price > IBig::ZERO) != Some(&self.values[column])
        });
        if bland {
            improving.min_by_key(|&column| self.nonbasic[column])
        } else {
            improving
                .min_by_key(|&column| Reverse(prices[column].bit_len() + self.units[self.nonbasic[column]]))
        }
    }

    /// The first bound met. Ties go to the entering variable's own, then to the lowest variable.
    fn limit(&self, column: usize, rising: bool, levels: &[IBig], broken: &[usize]) -> Option<Limit> {
        let own = self.end(self.nonbasic[column], rising).map(|bound| Limit {
            distance: (bound - &self.values[column]).abs(),
            rate: IBig::ONE,
            row: None,
            bound: bound.clone(),
        });
        let others = levels.iter().enumerate().filter_map(|(row, level)| {
            let rate = &self.rows[row][column];
            let grows = (*rate > IBig::ZERO) == rising;
            let is_broken = broken.contains(&row);
            if rate.is_zero() || (is_broken && grows) {
                return None;
            }
            let bound = self.end(self.basic[row], grows || is_broken)?.clone();
            let distance = (&bound * &self.denominator - level).abs();
            Some(Limit { distance, rate: rate.abs(), row: Some(row), bound })
        });
        own.into_iter().chain(others).min_by(|a, b| self.compare(a, b))
    }

    fn compare(&self, a: &Limit, b: &Limit) -> Ordering {
        let variable = |limit: &Limit| limit.row.map(|row| self.basic[row]);
        (&a.distance * &b.rate).cmp(&(&b.distance * &a.rate)).then(variable(a).cmp(&variable(b)))
    }

    fn end(&self, variable: usize, upper: bool) -> Option<&IBig> {
        let range = &self.ranges[variable];
        if upper { range.high.as_ref() } else { range.low.as_ref() }
    }

    fn pivot(&mut self, row: usize, column: usize, budget: &dyn Budget) -> Result<(), Stop> {
        // Solve the row for the entering variable: `pivot * entering = solved . new nonbasic`.
        let mut solved = std::mem::take(&mut self.rows[row]);
        let (sign, pivot): (_, UBig) =
            std::mem::replace(&mut solved[column], -&self.denominator).into_parts();
        let pivot = IBig::from(pivot);
        solved.iter_mut().for_each(|entry| *entry *= -sign);
        for other in self.rows.iter_mut().filter(|other| !other.is_empty()) {
            // One pivot on very long numbers can outlast a deadline.
            if pivot.bit_len() > 1 << 12 {
                budget.check()?;
            }
            let factor = std::mem::take(&mut other[column]);
            for (entry, term) in other.iter_mut().zip(&solved) {
                *entry = (&*entry * &pivot + &factor * term) / &self.denominator;
            }
        }
        self.rows[row] = solved;
        self.denominator = pivot;
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
        Ok(())
    }

    fn proof(&self, prices: &[IBig], broken: &[usize]) -> Outcome {
        let priced = self.nonbasic.iter().zip(prices).filter(|(_, price)| !price.is_zero());
        let binding = priced.map(|(&variable, price)| (variable, *price > IBig::ZERO));
        if broken.is_empty() {
            return Outcome::Optimal(binding.collect());
        }
        Outcome::Infeasible(binding.chain(broken.iter().map(|&row| (self.basic[row], true))).collect())
    }
}
