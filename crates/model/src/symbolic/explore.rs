//! Every non-empty region of one step, found by branching in exact arithmetic.

use std::cell::Cell;
use std::ops::ControlFlow;

use guardline_solve::exact::{Halfspace, find_point};
use guardline_solve::{Budget, Stop};

use super::{Decisions, Forms, Partial, Question, Step};
use crate::{Affine, Comparison, Model, Rational, RealId, Valuation};

/// A non-empty convex set of base variables, with the Booleans chosen for it.
#[derive(Clone, Debug)]
pub struct Region {
    pub decisions: Decisions,
    /// The rows that the search started from, then each threshold that cuts them.
    pub rows: Vec<Comparison>,
    /// A point of the region, with the chosen Booleans set. Defined variables are not filled in.
    pub point: Valuation,
}

/// Splits the set where `rows` and `decisions` hold until `ask` has an answer, and visits each region whose
/// answer is not `None`. The regions are disjoint. Returns whether `visit` ended the search.
pub fn explore<T>(
    model: &Model,
    forms: &mut Forms,
    (decisions, rows): (Decisions, Vec<Comparison>),
    budget: &dyn Budget,
    mut ask: impl FnMut(&mut Step) -> Partial<Option<T>>,
    mut visit: impl FnMut(Region, T) -> ControlFlow<()>,
) -> Result<bool, Stop> {
    let answer = Cell::new(None);
    let ask = &mut |step: &mut Step| match ask(step) {
        Partial::Known(found) => {
            let is_wanted = found.is_some();
            answer.set(found);
            Partial::Known(is_wanted)
        }
        Partial::Open(questions) => Partial::Open(questions),
    };
    let visit = &mut |region| visit(region, answer.take().expect("a wanted region has an answer"));
    explore_wanted(model, forms, (decisions, rows), budget, ask, visit)
}

/// The part of [`explore`] that is not generic, so that the page has one copy of it.
fn explore_wanted(
    model: &Model,
    forms: &mut Forms,
    (decisions, rows): (Decisions, Vec<Comparison>),
    budget: &dyn Budget,
    is_wanted: &mut dyn FnMut(&mut Step) -> Partial<bool>,
    visit: &mut dyn FnMut(Region) -> ControlFlow<()>,
) -> Result<bool, Stop> {
    let mut stack = Vec::from_iter(Region::new(model, decisions, rows, budget)?);
    while let Some(mut region) = stack.pop() {
        budget.check()?;
        match is_wanted(&mut Step::new(model, forms, &region.decisions)) {
            Partial::Known(false) => {}
            Partial::Known(true) => {
                region.decisions.choices.iter().for_each(|(id, value)| region.point[*id] = *value);
                if visit(region).is_break() {
                    return Ok(true);
                }
            }
            Partial::Open(questions) => region.split(model, &questions, budget, &mut stack)?,
        }
    }
    Ok(false)
}

impl Region {
    fn new(
        model: &Model,
        decisions: Decisions,
        rows: Vec<Comparison>,
        budget: &dyn Budget,
    ) -> Result<Option<Self>, Stop> {
        let mut columns: Vec<RealId> = rows.iter().flat_map(|row| row.expression.variables()).collect();
        columns.sort();
        columns.dedup();
        Ok(find_point(columns.len(), &halfspaces(&rows, &columns), budget)?.map(|values| {
            let mut point = Valuation::zero(model);
            columns.into_iter().zip(values).for_each(|(id, value)| point[id] = value);
            Region { decisions, rows, point }
        }))
    }

    /// Choices come first, since a mode often makes thresholds irrelevant.
    fn split(
        mut self,
        model: &Model,
        questions: &[Question],
        budget: &dyn Budget,
        parts: &mut Vec<Region>,
    ) -> Result<(), Stop> {
        let question = questions.iter().find(|q| matches!(q, Question::Choice(_))).unwrap_or(&questions[0]);
        let Question::Threshold(threshold) = question else {
            let part = |value| Region { decisions: self.decisions.with(question, value), ..self.clone() };
            parts.extend([part(true), part(false)]);
            return Ok(());
        };
        // The known point shows one side to be non-empty, so only the other needs a linear program.
        let near = self.point.meets(&threshold.comparison);
        let far_rows = self.rows.iter().cloned().chain([threshold.side(!near)]).collect();
        if let Some(far) = Region::new(model, self.decisions.with(question, !near), far_rows, budget)? {
            parts.push(far);
            self.rows.push(threshold.side(near));
        }
        self.decisions = self.decisions.with(question, near);
        parts.push(self);
        Ok(())
    }
}

/// `rows` as halfspaces over `columns`, which must take in every variable that they mention.
pub fn halfspaces(rows: &[Comparison], columns: &[RealId]) -> Vec<Halfspace> {
    let halfspace = |Comparison { expression, strict }: &Comparison| Halfspace {
        coefficients: columns
            .iter()
            .map(|id| expression.coefficient(*id).cloned().unwrap_or(Rational::ZERO))
            .collect(),
        bound: -expression.constant.clone(),
        strict: *strict,
    };
    rows.iter().map(halfspace).collect()
}

/// A halfspace over `columns` as a comparison.
pub fn comparison(row: &Halfspace, columns: &[RealId]) -> Comparison {
    let mut expression = Affine::constant(-&row.bound);
    for (id, factor) in columns.iter().zip(&row.coefficients) {
        expression.add_term(*id, factor.clone());
    }
    Comparison { expression, strict: row.strict }
}
