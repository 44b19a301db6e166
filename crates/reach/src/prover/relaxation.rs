//! The linear programs on the facts of one branch: in floating point first, and exactly where that leaves doubt.

use guardline_certificate::{End, Facts, Weights};
use guardline_model::number::{format_exact, size_in_bits, to_f64};
use guardline_model::symbolic::halfspaces;
use guardline_model::{Affine, Comparison, Rational, RealId};
use guardline_sets::Interval;
use guardline_solve::dense::{Simplex, Status, dot};
use guardline_solve::exact::{Halfspace, Supremum, find_point, maximise};
use guardline_solve::{Budget, Stop};

/// A side has points if it is passed by this part of the range over the box, and of the size of the terms.
const CLEAR_OF_RANGE: f64 = 1e-9;
const CLEAR_OF_TERMS: f64 = 1e-13;
const WORK_OF_ENTRY: u64 = 300;
const WORK_OF_EXACT_WORD: u64 = 400;

pub struct Relaxation<'a> {
    pub facts: &'a Facts,
    pub work: u64,
    budget: &'a dyn Budget,
    /// The facts that the box does not hold, by position.
    rows: Vec<(usize, &'a Comparison)>,
    /// The rows over the unknowns scaled to a cube. It serves both sides of one question.
    rounded: Option<(Simplex, Vec<Axis>)>,
}

struct Axis {
    unknown: RealId,
    centre: f64,
    radius: f64,
}

impl<'a> Relaxation<'a> {
    pub fn new(facts: &'a Facts, budget: &'a dyn Budget) -> Self {
        let rows = facts.list().iter().enumerate();
        let rows = rows.filter(|(_, fact)| !fact.is_implied && fact.comparison.expression.terms().len() > 1);
        let rows = rows.map(|(at, fact)| (at, &fact.comparison)).collect();
        Self { facts, work: 4 * facts.list().len() as u64, budget, rows, rounded: None }
    }

    /// The weights that show that no point meets `extra`, which the box alone does not show.
    pub fn refutation(&mut self, extra: &Comparison) -> Result<Option<Weights>, Stop> {
        let reads = |row: &Comparison, id| row.expression.coefficient(id).is_some();
        if !extra.expression.variables().any(|id| self.rows.iter().any(|(_, row)| reads(row, id))) {
            return Ok(None);
        }
        if self.rounded.is_none() {
            self.rounded = self.round(extra);
        }
        if let Some((simplex, axes)) = &mut self.rounded {
            let (mut row, constant, magnitude) = scaled(&extra.expression, axes);
            row.iter_mut().for_each(|a| *a = -*a);
            let status = simplex.maximise(&row, f64::NEG_INFINITY).status;
            let clear =
                CLEAR_OF_RANGE * row.iter().map(|a| a.abs()).sum::<f64>() + CLEAR_OF_TERMS * magnitude;
            self.work += simplex.take_work();
            if status == Status::Optimal && dot(&row, simplex.point()) - constant > clear {
                return Ok(None);
            }
            let own = (status != Status::Empty).then_some((self.facts.list().len(), 1.0));
            let found = self.rows.iter().zip(simplex.multipliers()).map(|((at, _), factor)| (*at, *factor));
            let found: Vec<_> = found.filter(|(_, factor)| factor.is_normal()).chain(own).collect();
            for digits in [3, 16] {
                let weights = found.iter().map(|(at, factor)| (*at, format!("{factor:.digits$e}"))).collect();
                if self.facts.refute(Some(extra), &weights).is_ok() {
                    return Ok(Some(weights));
                }
            }
        }
        self.exact_refutation(Some(extra))
    }

    /// By Farkas's lemma, in Motzkin's form for strict rows: weights under which the unknowns cancel, and
    /// leave a constant that is positive, or zero with a strict row among them.
    pub fn exact_refutation(&mut self, extra: Option<&Comparison>) -> Result<Option<Weights>, Stop> {
        let (columns, rows) = self.exact_rows(extra);
        if find_point(columns.len(), &halfspaces(&rows, &columns), self.budget)?.is_some() {
            return Ok(None);
        }
        let at_most = |coefficient: &dyn Fn(usize, &Comparison) -> Rational, bound: i8| Halfspace {
            coefficients: rows.iter().enumerate().map(|(at, row)| coefficient(at, row)).collect(),
            bound: bound.into(),
            strict: false,
        };
        let mut dual = vec![
            at_most(&|_, row| -&row.expression.constant, 0),
            at_most(&|_, row| -&row.expression.constant - Rational::from(u8::from(row.strict)), -1),
        ];
        dual.extend((0..rows.len()).map(|own| at_most(&|at, _| -Rational::from(u8::from(at == own)), 0)));
        for id in columns {
            let factor = |row: &Comparison| row.expression.coefficient(id).cloned().unwrap_or_default();
            dual.extend([at_most(&|_, row| factor(row), 0), at_most(&|_, row| -factor(row), 0)]);
        }
        let Supremum::Finite { point, .. } =
            maximise(&vec![Rational::NEG_ONE; rows.len()], &dual, self.budget)?
        else {
            return Ok(None);
        };
        // The ends of the box need no weights, since the checker takes the best of them by itself.
        let largest = point.iter().max().cloned().unwrap_or(Rational::ONE);
        let positions = self.rows.iter().map(|(at, _)| *at).chain(extra.map(|_| self.facts.list().len()));
        let weights = positions.zip(point).filter(|(_, factor)| !factor.is_zero());
        Ok(Some(weights.map(|(at, factor)| (at, format_exact(&(factor / &largest)))).collect()))
    }

    /// A value for each unknown that meets all the facts, if there is one.
    pub fn point(&mut self) -> Result<Option<Vec<Rational>>, Stop> {
        let middle = |ends: &[Option<End>; 2]| {
            let [low, high] =
                ends.each_ref().map(|end| end.as_ref().map(|end| Affine::constant(end.value.clone())));
            between(low, high).constant
        };
        let mut point: Vec<Rational> = self.facts.ends().iter().map(middle).collect();
        let (columns, rows) = self.exact_rows(None);
        Ok(find_point(columns.len(), &halfspaces(&rows, &columns), self.budget)?.map(|values| {
            columns.into_iter().zip(values).for_each(|(id, value)| point[id.0] = value);
            point
        }))
    }

    fn columns(&self, extra: Option<&Comparison>) -> Vec<RealId> {
        let rows = self.rows.iter().map(|(_, row)| *row).chain(extra);
        let mut columns: Vec<RealId> = rows.flat_map(|row| row.expression.variables()).collect();
        columns.sort();
        columns.dedup();
        columns
    }

    /// The rows, then `extra`, then the ends of the unknowns that they read.
    fn exact_rows(&mut self, extra: Option<&Comparison>) -> (Vec<RealId>, Vec<Comparison>) {
        let columns = self.columns(extra);
        let mut rows: Vec<Comparison> = self.rows.iter().map(|(_, row)| *row).chain(extra).cloned().collect();
        let terms = rows.iter().flat_map(|row| row.expression.terms());
        let words: u64 = terms.map(|(_, factor)| (1 + size_in_bits(factor) as u64 / 256).pow(2)).sum();
        self.work += WORK_OF_EXACT_WORD * words * (rows.len() + columns.len()) as u64;
        for id in &columns {
            for (end, is_low) in self.facts.ends()[id.0].iter().zip([true, false]) {
                let Some(End { value, is_open }) = end else { continue };
                let excess = Affine::variable(*id) - &Affine::constant(value.clone());
                rows.push(Comparison { expression: if is_low { -excess } else { excess }, strict: *is_open });
            }
        }
        (columns, rows)
    }

    /// `None` if an unknown is unbounded.
    fn round(&mut self, extra: &Comparison) -> Option<(Simplex, Vec<Axis>)> {
        let axis = |unknown: RealId| {
            let [Some(low), Some(high)] = &self.facts.ends()[unknown.0] else { return None };
            let radius = to_f64(&(&high.value - &low.value)) / 2.0;
            Some(Axis { unknown, centre: to_f64(&low.value) + radius, radius })
        };
        let axes: Vec<Axis> = self.columns(Some(extra)).into_iter().map(axis).collect::<Option<_>>()?;
        let mut simplex = Simplex::default();
        simplex.reset(&vec![Interval::UNIT; axes.len()]);
        for (_, row) in &self.rows {
            let (coefficients, constant, _) = scaled(&row.expression, &axes);
            simplex.push_row(&coefficients, -constant);
            self.work += WORK_OF_ENTRY * row.expression.terms().len() as u64;
        }
        Some((simplex, axes))
    }
}

/// The coefficients and the constant over the cube, and the size of the terms.
fn scaled(expression: &Affine, axes: &[Axis]) -> (Vec<f64>, f64, f64) {
    let (mut row, mut constant) = (vec![0.0; axes.len()], to_f64(&expression.constant));
    let mut magnitude = constant.abs();
    for (entry, axis) in row.iter_mut().zip(axes) {
        let factor = expression.coefficient(axis.unknown).map_or(0.0, to_f64);
        *entry = factor * axis.radius;
        constant += factor * axis.centre;
        magnitude += (factor * axis.centre).abs();
    }
    (row, constant, magnitude)
}

/// A value between two ends, off both unless they meet.
pub fn between(low: Option<Affine>, high: Option<Affine>) -> Affine {
    let one = Affine::constant(Rational::ONE);
    match (low, high) {
        (Some(low), Some(high)) => (low + &high).scaled(&(Rational::ONE / Rational::from(2))),
        (Some(low), None) => low + &one,
        (None, Some(high)) => high - &one,
        (None, None) => Affine::default(),
    }
}

pub fn value_at(expression: &Affine, point: &[Rational]) -> Rational {
    expression
        .terms()
        .iter()
        .fold(expression.constant.clone(), |sum, (id, factor)| sum + factor * &point[id.0])
}
