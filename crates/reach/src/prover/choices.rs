//! Showing that states are not blocked: choices, as affine functions of the state, that a whole region allows.

use guardline_certificate::{Combination, Step, carried, choices};
use guardline_model::number::format_exact;
use guardline_model::symbolic::{self, Decisions, Forms, Partial, Question, choose_allowed, declared_bounds};
use guardline_model::{Affine, Check, Comparison, Rational, RealId, Role, Valuation, Variable};
use guardline_solve::Budget;

use super::Unproved;
use super::relaxation::{between, value_at};

/// Choices that are allowed at `point` of the unknowns, and around it. They are among finitely many functions, so
/// asking again wherever they fail comes to an end.
pub fn allowed_choices(
    check: &Check,
    step: &Step,
    point: &[Rational],
    budget: &dyn Budget,
) -> Result<Vec<Combination>, Unproved> {
    let model = &check.model;
    let (mut values, mut state) = (Valuation::zero(model), vec![None; model.reals.len()]);
    for variable in carried(model).chain(model.variables_with(Role::Step)) {
        let value = step.value(variable).unwrap_or_default();
        match variable {
            Variable::Real(id) => (values[id], state[id.0]) = (value_at(&value, point), Some(value)),
            Variable::Bool(id) => values[id] = value_at(&value, point) > Rational::ZERO,
        }
    }
    let mut forms = Forms::default();
    if !choose_allowed(model, &check.inputs, &mut values, |_| false, (&mut forms, budget))? {
        return Err(Unproved::NotFound);
    }
    let reals: Vec<RealId> = choices(model)
        .filter_map(|choice| if let Variable::Real(id) = choice { Some(id) } else { None })
        .collect();
    let (mut rows, mut functions) = region(check, &reals, &values, &mut forms);
    for id in reals {
        let function = within(&rows, id, &values);
        let replace =
            |value: &mut Affine| *value = value.substitute(|other| (other == id).then_some(&function));
        rows.iter_mut().map(|row| &mut row.expression).chain(&mut functions).for_each(replace);
    }
    let mut functions = functions.iter().map(|function| function.substitute(|id| state[id.0].as_deref()));
    let combination = |choice| match choice {
        Variable::Bool(id) => (u8::from(values[id]).to_string(), Vec::new()),
        Variable::Real(_) => {
            let function = functions.next().unwrap_or_default();
            let terms = function.terms().iter().map(|(unknown, factor)| (unknown.0, format_exact(factor)));
            (format_exact(&function.constant), terms.collect())
        }
    };
    Ok(choices(model).map(combination).collect())
}

/// A convex region around `values` where the step is allowed, and there the value of each of `reals`, which is
/// itself unless a loop determines it.
fn region(
    check: &Check,
    reals: &[RealId],
    values: &Valuation,
    forms: &mut Forms,
) -> (Vec<Comparison>, Vec<Affine>) {
    let mut decisions = Decisions::default();
    loop {
        let step = &mut symbolic::Step::new(&check.model, forms, &decisions);
        match step.allowed(&check.inputs).zip(Partial::collect(reals.iter().map(|id| step.real(*id)))) {
            Partial::Open(questions) => {
                let answer = match &questions[0] {
                    Question::Choice(id) => values[*id],
                    Question::Threshold(threshold) => values.meets(&threshold.comparison),
                };
                decisions = decisions.with(&questions[0], answer);
            }
            Partial::Known((_, forms)) => {
                let mut rows = declared_bounds(&check.model, &[Role::Input, Role::Free]);
                rows.extend(decisions.thresholds.iter().map(|(threshold, side)| threshold.side(*side)));
                return (rows, forms.iter().map(|form| form.affine.clone()).collect());
            }
        }
    }
}

/// A function of the other variables that lies between the limits on `id` that are tightest at `values`.
fn within(rows: &[Comparison], id: RealId, values: &Valuation) -> Affine {
    let limits = |is_upper: bool| {
        rows.iter().filter_map(move |row| {
            let factor =
                row.expression.coefficient(id).filter(|factor| (**factor > Rational::ZERO) == is_upper)?;
            Some(Affine::variable(id) - &row.expression.scaled(&(Rational::ONE / factor)))
        })
    };
    between(
        limits(false).max_by_key(|low| values.value(low)),
        limits(true).min_by_key(|high| values.value(high)),
    )
}
