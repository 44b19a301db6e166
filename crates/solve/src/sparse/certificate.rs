//! Evidence for an answer: points, multipliers and rays. minilp returns no multipliers, so it is given the dual
//! as a problem of its own. Any multipliers give a bound, so a bad answer there is only a weak one.

use super::guard::{Claim, ask};
use super::{CANCELLATION_TOLERANCE, FEASIBILITY_TOLERANCE, Problem, Range, largest};

/// Dependent rows give the dual level directions, which rounding can tilt until it looks unbounded. It is then
/// solved again with its multipliers held to this many times the largest cost.
const MULTIPLIER_LIMIT: f64 = 1e4;

/// A multiplier that should be zero can come back as this much of the strongest one.
const MULTIPLIER_NOISE: f64 = 1e-12;

/// A lower bound on the objective, and how fast it rises as each column leaves the end that it favours.
pub(super) struct Bound {
    pub value: f64,
    pub reduced_costs: Vec<f64>,
}

impl Problem {
    /// The claimed point, moved into the columns' ranges, if it then meets every row.
    pub(super) fn checked_point(&self, claim: Claim) -> Option<Vec<f64>> {
        let Claim::Optimal(mut point) = claim else { return None };
        for (x, column) in point.iter_mut().zip(&self.columns) {
            *x = x.max(column.range[0]).min(column.range[1]);
        }
        self.meets_rows(&point, FEASIBILITY_TOLERANCE).then_some(point)
    }

    /// The best bound that multipliers give, which is infinite where they prove that there is no point.
    pub(super) fn dual_bound(&self) -> Option<Bound> {
        self.bound_with_multipliers_up_to(f64::INFINITY).or_else(|| {
            let cost = self.columns.iter().fold(0.0, |most, column| column.cost.abs().max(most));
            self.bound_with_multipliers_up_to(MULTIPLIER_LIMIT * cost)
        })
    }

    /// Farkas' lemma: with no costs every point has value 0, so a positive bound means that there is none.
    pub(super) fn is_proved_infeasible(&self) -> bool {
        self.without_costs().bound_with_multipliers_up_to(1.0).is_some_and(|bound| bound.value > 0.0)
    }

    /// Whether there is a point, and a direction in which it can move for ever while its value falls.
    pub(super) fn is_proved_unbounded(&self) -> bool {
        let recede = |range: Range, reach: f64| {
            range.map(|end| if end.is_finite() { 0.0 } else { reach.copysign(end) })
        };
        let mut cone = self.clone();
        cone.columns.iter_mut().for_each(|column| column.range = recede(column.range, 1.0));
        cone.rows.iter_mut().for_each(|row| row.range = recede(row.range, f64::INFINITY));
        cone.checked_point(ask(&cone)).is_some_and(|ray| {
            let size: f64 = self.columns.iter().map(|column| column.cost.abs()).sum();
            cone.meets_rows(&ray, 0.0) && self.value(&ray) < -FEASIBILITY_TOLERANCE * size
        }) && self.checked_point(ask(&self.without_costs())).is_some()
    }

    fn meets_rows(&self, point: &[f64], tolerance: f64) -> bool {
        self.rows.iter().all(|row| {
            let products = row.terms.iter().map(|&(at, a)| a * point[at]);
            let (value, size) =
                products.fold((0.0, 0.0), |(value, size), term| (value + term, size + term.abs()));
            let slack = tolerance * largest(&row.terms) + CANCELLATION_TOLERANCE * size;
            size.is_finite() && row.range[0] - slack <= value && value <= row.range[1] + slack
        })
    }

    fn bound_with_multipliers_up_to(&self, limit: f64) -> Option<Bound> {
        let columns = self.transposed();
        let (dual, parts) = self.dual(&columns, limit);
        match ask(&dual) {
            Claim::Optimal(point) => {
                let multiplier = |parts: &Vec<(usize, f64)>| {
                    parts.iter().map(|&(at, sign)| sign * point[at].max(0.0)).sum()
                };
                self.bound_from(&columns, &parts.iter().map(multiplier).collect::<Vec<_>>())
            }
            Claim::Unbounded if limit.is_infinite() && self.is_proved_infeasible() => {
                Some(Bound { value: f64::INFINITY, reduced_costs: Vec::new() })
            }
            _ => None,
        }
    }

    /// The dual, as a minimisation, and for each row the dual columns that make up its multiplier.
    /// Each column is measured from one finite end of its range, whose multiplier is then just a slack.
    fn dual(&self, columns: &[Vec<(usize, f64)>], limit: f64) -> (Problem, Vec<Vec<(usize, f64)>>) {
        let origin =
            |at: usize| self.columns[at].range.into_iter().find(|end| end.is_finite()).unwrap_or(0.0);
        let mut dual = Problem::default();
        let parts = self.rows.iter().map(|row| {
            let offset: f64 = row.terms.iter().map(|&(at, a)| a * origin(at)).sum();
            let ends = row.range.into_iter().zip([1.0, -1.0]).filter(|(end, _)| end.is_finite());
            let range = [0.0, limit / largest(&row.terms)];
            ends.map(|(end, sign)| (dual.add_column(sign * (offset - end), range), sign)).collect()
        });
        let parts: Vec<Vec<_>> = parts.collect();
        for (column, terms) in self.columns.iter().zip(columns) {
            let [low, high] = column.range;
            let excess =
                (high - low).is_finite().then(|| (dual.add_column(high - low, [0.0, f64::INFINITY]), -1.0));
            let terms =
                terms.iter().flat_map(|&(row, a)| parts[row].iter().map(move |&(at, sign)| (at, sign * a)));
            let range = match (low.is_finite(), high.is_finite()) {
                (true, _) => [f64::NEG_INFINITY, column.cost],
                (false, true) => [column.cost, f64::INFINITY],
                (false, false) => [column.cost; 2],
            };
            dual.add_row(terms.chain(excess), range);
        }
        (dual, parts)
    }

    /// `cost . x = y . (A x) + (cost - y A) . x`, and each term is least at one end of a range.
    fn bound_from(&self, columns: &[Vec<(usize, f64)>], multipliers: &[f64]) -> Option<Bound> {
        let favoured =
            |rate: f64, range: Range| if rate == 0.0 { 0.0 } else { range[usize::from(rate < 0.0)] };
        let (mut value, mut size) = (0.0, 0.0);
        for (row, &y) in self.rows.iter().zip(multipliers) {
            let term = y * favoured(y, row.range);
            (value, size) = (value + term, size + term.abs());
        }
        let strongest = self
            .rows
            .iter()
            .zip(multipliers)
            .fold(0.0, |most, (row, y)| (y * largest(&row.terms)).abs().max(most));
        let mut reduced_costs = Vec::new();
        for (column, terms) in self.columns.iter().zip(columns) {
            let products = terms.iter().map(|&(row, a)| a * multipliers[row]);
            let (mut rate, magnitude) =
                products.fold((column.cost, column.cost.abs()), |(rate, m), p| (rate - p, m + p.abs()));
            // Rounding leaves a basic column's rate just off zero, which an infinite end would magnify without limit.
            if favoured(rate, column.range).is_infinite()
                && rate.abs() <= CANCELLATION_TOLERANCE * magnitude + MULTIPLIER_NOISE * strongest
            {
                rate = 0.0;
            }
            let end = favoured(rate, column.range);
            (value, size) = (value + rate * end, size + magnitude * end.abs());
            reduced_costs.push(rate);
        }
        let value = value - size * f64::EPSILON * (self.rows.len() + self.columns.len() + 2) as f64;
        value.is_finite().then_some(Bound { value, reduced_costs })
    }
}
