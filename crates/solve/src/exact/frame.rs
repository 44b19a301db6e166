//! A set of halfspaces recast for the tableau: single-variable rows become ranges, each variable is scaled
//! so that its range ends at -1 and 1, and the other rows get integer coefficients.

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::tableau::{Outcome, Range, Tableau};
use super::{Halfspace, Supremum, dot};
use crate::{Budget, Stop};

/// The length to which a rounded copy cuts each row. A set thinner than this is left to exact pivoting.
const ROUNDED_BITS: usize = 48;

/// Where the search for depth stops: fifteen sixteenths of the way to the centre of the ranges.
const MAX_DEPTH: u8 = 15;

#[derive(Clone)]
pub(super) struct Frame {
    axes: Vec<Axis>,
    rows: Vec<Row>,
}

/// What the search for a deep point finds. Indices count the axes and then the rows.
pub(super) enum Depth {
    /// In scaled coordinates.
    Inside(Vec<RBig>),
    /// Not even the closure has a point, because of these.
    Empty(Vec<usize>),
    /// Every point of the closure touches these, each at its upper end (`true`) or its lower one.
    Flat(Vec<(usize, bool)>),
}

/// `x = centre + radius * scaled`. A fixed variable has radius 0.
#[derive(Clone)]
struct Axis {
    centre: RBig,
    radius: RBig,
    low: Option<End>,
    high: Option<End>,
}

#[derive(Clone)]
struct End {
    value: RBig,
    strict: bool,
}

#[derive(Clone)]
struct Row {
    coefficients: Vec<IBig>,
    bound: IBig,
    strict: bool,
    /// Known to be an equality on the whole set, so no distance from it is sought.
    flat: bool,
}

impl Frame {
    /// `None` where the set is empty at a glance.
    pub fn new(dimension: usize, halfspaces: &[Halfspace]) -> Option<Self> {
        let mut ends = vec![(None, None); dimension];
        let mut general = Vec::new();
        for halfspace in halfspaces {
            let mut terms = halfspace.coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero());
            match (terms.next(), terms.next()) {
                (Some((at, coefficient)), None) => {
                    let end = End { value: &halfspace.bound / coefficient, strict: halfspace.strict };
                    let upper = *coefficient > RBig::ZERO;
                    end.tighten(if upper { &mut ends[at].1 } else { &mut ends[at].0 }, upper);
                }
                _ => general.push(halfspace),
            }
        }
        let axes = ends.into_iter().map(|(low, high)| Axis::new(low, high)).collect::<Option<_>>()?;
        let mut frame = Self { axes, rows: Vec::new() };
        let centre: Vec<RBig> = frame.axes.iter().map(|axis| axis.centre.clone()).collect();
        for halfspace in general {
            let bound = &halfspace.bound - dot(&halfspace.coefficients, &centre);
            let mut coefficients = frame.scale(&halfspace.coefficients, bound);
            let bound = coefficients.pop()?;
            frame.add(Row { coefficients, bound, strict: halfspace.strict, flat: false })?;
        }
        Some(frame)
    }

    /// Shrinks the ranges toward their centre by a fraction `t`, and keeps the same distance from each row:
    /// `a.x + t|a| <= b`. With `x = (1 - t) y` and `depth = t / (1 - t)` this is `a.y + depth (|a| - b) <= b`
    /// over the unshrunk ranges, which therefore stay bounds and cost no rows.
    pub fn deepest(&self, budget: &dyn Budget) -> Result<Depth, Stop> {
        let dimension = self.axes.len();
        let mut objective = vec![IBig::ZERO; dimension];
        objective.push(IBig::ONE);
        let mut tableau = self.tableau(objective, MAX_DEPTH);
        let outcome = tableau.solve(budget)?;
        let without_depth = |binding: Vec<(usize, bool)>| {
            let others = binding.into_iter().filter(|(at, _)| *at != dimension);
            others.map(|(at, upper)| (at - usize::from(at > dimension), upper))
        };
        Ok(match outcome {
            Outcome::Infeasible(binding) => Depth::Empty(without_depth(binding).map(|(at, _)| at).collect()),
            Outcome::Unbounded => unreachable!("the depth has an upper bound"),
            Outcome::Optimal(binding) => {
                let point = tableau.point();
                if point[dimension].is_zero() {
                    return Ok(Depth::Flat(without_depth(binding).collect()));
                }
                let stretch = &point[dimension] + RBig::ONE;
                Depth::Inside(point[..dimension].iter().map(|y| y / &stretch).collect())
            }
        })
    }

    pub fn maximise_on_closure(&self, objective: &[RBig], budget: &dyn Budget) -> Result<Supremum, Stop> {
        let mut tableau = self.tableau(self.scale(objective, RBig::ZERO), 0);
        Ok(match tableau.solve(budget)? {
            Outcome::Infeasible(_) => Supremum::Empty,
            Outcome::Unbounded => Supremum::Unbounded,
            Outcome::Optimal(_) => {
                let point = self.unscale(&tableau.point());
                Supremum::Finite { value: dot(objective, &point), attained: true, point }
            }
        })
    }

    /// The same set, knowing that all of it touches these ends. `None` if one of them is strict.
    pub fn flattened(mut self, touched: &[(usize, bool)]) -> Option<Self> {
        for &(at, upper) in touched {
            if let Some(row) = at.checked_sub(self.axes.len()).map(|at| &mut self.rows[at]) {
                row.flat = true;
                if row.strict {
                    return None;
                }
                continue;
            }
            let axis = &mut self.axes[at];
            let end = if upper { axis.high.clone() } else { axis.low.clone() };
            *axis = Axis::new(end.clone(), end)?;
            for row in &mut self.rows {
                let coefficient = std::mem::take(&mut row.coefficients[at]);
                row.bound -= if upper { coefficient } else { -coefficient };
            }
        }
        for row in std::mem::take(&mut self.rows) {
            self.add(row)?;
        }
        Some(self)
    }

    /// A nearby set with short numbers, where this one has long ones.
    pub fn rounded(&self) -> Option<Self> {
        let length = |row: &Row| row.coefficients.iter().map(BitTest::bit_len).max().unwrap_or(0);
        if self.rows.iter().all(|row| length(row) <= 2 * ROUNDED_BITS) {
            return None;
        }
        let cut = |row: &Row| {
            let excess = length(row).saturating_sub(ROUNDED_BITS);
            let coefficients = row.coefficients.iter().map(|c| c >> excess).collect();
            Row { coefficients, bound: &row.bound >> excess, ..*row }
        };
        Some(Self { axes: self.axes.clone(), rows: self.rows.iter().map(cut).collect() })
    }

    /// The larger set that has the ranges and only the rows among `indices`.
    pub fn keeping(&self, indices: &[usize]) -> Self {
        let rows = indices.iter().filter_map(|at| at.checked_sub(self.axes.len()));
        Self { axes: self.axes.clone(), rows: rows.map(|at| self.rows[at].clone()).collect() }
    }

    /// Whether a scaled point is strictly inside each row, or on it where it is flat.
    pub fn has_room_at(&self, point: &[RBig]) -> bool {
        let point = integers(&[point, &[RBig::NEG_ONE]].concat());
        self.rows.iter().all(|row| {
            let excess: IBig =
                row.coefficients.iter().chain([&row.bound]).zip(&point).map(|(a, x)| a * x).sum();
            if row.flat { excess.is_zero() } else { excess < IBig::ZERO }
        })
    }

    pub fn unscale(&self, point: &[RBig]) -> Vec<RBig> {
        self.axes.iter().zip(point).map(|(axis, scaled)| &axis.centre + &axis.radius * scaled).collect()
    }

    /// The coefficients on the scaled variables and then `last`, times a factor that makes them integers.
    fn scale(&self, coefficients: &[RBig], last: RBig) -> Vec<IBig> {
        let mut scaled: Vec<RBig> = coefficients.iter().zip(&self.axes).map(|(c, a)| c * &a.radius).collect();
        scaled.resize(self.axes.len(), RBig::ZERO);
        scaled.push(last);
        integers(&scaled)
    }

    /// Adds a row unless the ranges imply it. `None` where it plainly leaves no point.
    fn add(&mut self, mut row: Row) -> Option<()> {
        let norm = row.norm();
        if norm.is_zero() {
            return (row.bound > IBig::ZERO || (row.bound.is_zero() && !row.strict)).then_some(());
        }
        let boxed = |(c, axis): (&IBig, &Axis)| c.is_zero() || (axis.low.is_some() && axis.high.is_some());
        if norm < row.bound && row.coefficients.iter().zip(&self.axes).all(boxed) {
            return Some(());
        }
        // Spotting an equality here saves the whole round of pivoting that would discover it.
        if let Some(opposite) = self.rows.iter_mut().find(|other| other.opposes(&row)) {
            if opposite.strict || row.strict {
                return None;
            }
            (opposite.flat, row.flat) = (true, true);
        }
        self.rows.push(row);
        Some(())
    }

    /// The columns are the axes and then the depth.
    fn tableau(&self, objective: Vec<IBig>, max_depth: u8) -> Tableau {
        let depth = Range { low: Some(IBig::ZERO), high: Some(max_depth.into()) };
        let columns = self.axes.iter().map(Axis::range).chain([depth]).collect();
        let rows = self.rows.iter().map(|row| {
            let margin = if row.flat { IBig::ZERO } else { row.norm() };
            let coefficients = row.coefficients.iter().cloned().chain([margin - &row.bound]).collect();
            (coefficients, row.bound.clone())
        });
        Tableau::new(columns, rows, objective)
    }
}

impl Axis {
    fn new(low: Option<End>, high: Option<End>) -> Option<Self> {
        let (centre, radius) = match (&low, &high) {
            (Some(low), Some(high)) => {
                if low.value > high.value || (low.value == high.value && (low.strict || high.strict)) {
                    return None;
                }
                let radius = (&high.value - &low.value) / RBig::from(2);
                (&low.value + &radius, radius)
            }
            (Some(low), None) => (&low.value + RBig::ONE, RBig::ONE),
            (None, Some(high)) => (&high.value - RBig::ONE, RBig::ONE),
            (None, None) => (RBig::ZERO, RBig::ONE),
        };
        Some(Self { centre, radius, low, high })
    }

    fn range(&self) -> Range {
        Range { low: self.low.as_ref().map(|_| IBig::NEG_ONE), high: self.high.as_ref().map(|_| IBig::ONE) }
    }
}

impl End {
    fn tighten(self, current: &mut Option<End>, upper: bool) {
        let tighter = current.as_ref().is_none_or(|old| {
            if self.value == old.value { self.strict } else { (self.value < old.value) == upper }
        });
        if tighter {
            *current = Some(self);
        }
    }
}

impl Row {
    fn norm(&self) -> IBig {
        self.coefficients.iter().map(|c| c.unsigned_abs()).sum::<UBig>().into()
    }

    fn opposes(&self, other: &Row) -> bool {
        let mut pairs = [(&self.bound, &other.bound)]
            .into_iter()
            .chain(self.coefficients.iter().zip(&other.coefficients));
        pairs.all(|(a, b)| (a + b).is_zero())
    }
}

/// The numbers times the least common multiple of their denominators.
fn integers(numbers: &[RBig]) -> Vec<IBig> {
    let multiple = numbers.iter().map(RBig::denominator).fold(UBig::ONE, |multiple, denominator| {
        if (&multiple % denominator).is_zero() {
            multiple
        } else {
            denominator / (&multiple).gcd(denominator) * multiple
        }
    });
    numbers.iter().map(|number| number.numerator() * (&multiple / number.denominator())).collect()
}
