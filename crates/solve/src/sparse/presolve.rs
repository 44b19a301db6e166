//! What follows from the columns' ranges without solving anything.

use super::{CANCELLATION_TOLERANCE, Column, HUGE, INTEGER_TOLERANCE, Problem, Range, Row};

/// Propagation need not reach a fixed point, and on unbounded integers it might never.
const MAX_PASSES: usize = 8;

/// The problem over `ranges`, less its fixed columns and the rows that always hold, and the indices of the
/// columns kept. `None` where a row or a column can never be within its range.
pub(super) fn restrict(problem: &Problem, ranges: &[Range]) -> Option<(Problem, Vec<usize>)> {
    let (mut reduced, mut kept) = (Problem::default(), Vec::new());
    let mut positions = vec![None; ranges.len()];
    for (at, (column, &range)) in problem.columns.iter().zip(ranges).enumerate() {
        if range[0] > range[1] {
            return None;
        }
        if range[0] < range[1] {
            positions[at] = Some(kept.len());
            kept.push(at);
            reduced.columns.push(Column { range, ..*column });
        }
    }
    for row in &problem.rows {
        let ([least, most], slack) = activity(row, ranges);
        let [low, high] = row.range;
        if low > high || least > high + slack || most < low - slack {
            return None;
        }
        let terms: Vec<_> = row.terms.iter().filter_map(|&(at, a)| Some((positions[at]?, a))).collect();
        if !terms.is_empty() && (least < low || most > high) {
            let fixed = row.terms.iter().filter(|(at, _)| positions[*at].is_none());
            let offset: f64 = fixed.map(|&(at, a)| a * ranges[at][0]).sum();
            reduced.rows.push(Row { terms, range: [low - offset, high - offset] });
        }
    }
    Some((reduced, kept))
}

/// Narrows the integer columns to the values that each row leaves them, and others where they are alone in one.
pub(super) fn propagate(problem: &Problem, ranges: &mut [Range]) {
    for _ in 0..MAX_PASSES {
        let mut changed = false;
        for row in &problem.rows {
            changed |= bound_lone_column(problem, row, ranges);
            let ([least, most], slack) = activity(row, ranges);
            let room = [most - row.range[0] + slack, row.range[1] - least + slack];
            for &(at, a) in row.terms.iter().filter(|(at, _)| problem.columns[*at].integer) {
                let [fall, rise] = if a > 0.0 { room } else { [room[1], room[0]] };
                let before = ranges[at];
                narrow(&mut ranges[at], fall / a.abs(), rise / a.abs());
                if ranges[at][0] > ranges[at][1] {
                    return;
                }
                changed |= ranges[at] != before;
            }
        }
        if !changed {
            return;
        }
    }
}

/// Returns whether that fixes the column. Its range never becomes empty: [`restrict`] judges the row.
fn bound_lone_column(problem: &Problem, row: &Row, ranges: &mut [Range]) -> bool {
    let mut open = row.terms.iter().filter(|(at, _)| ranges[*at][0] < ranges[*at][1]);
    let (Some(&(lone, coefficient)), None) = (open.next(), open.next()) else { return false };
    let offset: f64 = row.terms.iter().filter(|(at, _)| *at != lone).map(|&(at, a)| a * ranges[at][0]).sum();
    let [low, high] = ranges[lone];
    let [first, second] = row.range.map(|end| (end - offset) / coefficient);
    let [least, most] = [first.min(second), first.max(second)].map(|end| end.max(low).min(high));
    if problem.columns[lone].integer || !offset.is_finite() || least >= HUGE || most <= -HUGE {
        return false;
    }
    ranges[lone] = [least, most];
    least == most
}

/// Keeps the integers no more than `fall` below the upper end and no more than `rise` above the lower one.
pub(super) fn narrow(range: &mut Range, fall: f64, rise: f64) {
    let [low, high] = *range;
    // With an infinite end these are NaN, which `max` and `min` ignore.
    *range = [
        low.max((high - fall - INTEGER_TOLERANCE).ceil()),
        high.min((low + rise + INTEGER_TOLERANCE).floor()),
    ];
}

/// The least and the greatest value of a row, and how far rounding may have moved them.
fn activity(row: &Row, ranges: &[Range]) -> (Range, f64) {
    let (mut least, mut most, mut size) = (0.0, 0.0, 0.0);
    for &(at, a) in &row.terms {
        let [first, second] = ranges[at].map(|end| a * end);
        least += first.min(second);
        most += first.max(second);
        size += [first, second]
            .into_iter()
            .filter(|term| term.is_finite())
            .fold(0.0, |m, term| term.abs().max(m));
    }
    ([least, most], CANCELLATION_TOLERANCE * size)
}
