//! A check's system made fit for the MLD form, which needs bounds where a check can do without them.

use std::ops::ControlFlow;

use guardline_model::symbolic::{Decisions, Forms, Partial, Step, declared_bounds, explore, halfspaces};
use guardline_model::{
    Affine, BoolDefinition, BoolId, BoolVar, Bounds, Logic, Model, Rational, RealDefinition, RealId, RealVar,
    Role, Stage, Variable,
};
use guardline_solve::Budget;
use guardline_solve::exact::{Supremum, maximise};
use guardline_syntax::{Diagnostic, Span};

use super::program::Program;
use crate::FormError;
use crate::export::Unrolling;
use crate::export::interval::{hull, range};

/// No declared name starts with an underscore.
const STEP: &str = "_step";
/// A state that intervals cannot keep below this would give big-M rows that mean nothing in doubles.
const LARGEST_INFERRED: u32 = 1_000_000_000;
/// Inferred bounds are rounded outward to multiples of one over this, which keeps their fractions short.
const GRID: u32 = 1_000_000;

/// The system with varied parameters and `STEP` as states, and with bounds that hold at every step that a
/// run takes. The flag says whether it has any step at all.
pub(super) fn plant(unrolling: &Unrolling, budget: &dyn Budget) -> Result<(Model, bool), FormError> {
    let check = unrolling.check;
    let mut model = check.model.clone();
    for (id, real) in check.model.real_ids().zip(&mut model.reals) {
        if real.role == Role::Step {
            real.name = STEP.to_owned();
            real.bounds = Some(Bounds { low: Rational::ZERO, high: unrolling.horizon.into() });
        }
        if matches!(real.role, Role::Varied | Role::Step) {
            (real.role, real.definition) = (Role::State, Some(RealDefinition::Linear(Affine::variable(id))));
        }
    }
    // A check can read an output, even inside a cast, and in a form only an auxiliary can be read.
    let roles =
        model.reals.iter_mut().map(|v| &mut v.role).chain(model.bools.iter_mut().map(|v| &mut v.role));
    roles.filter(|role| **role == Role::Output).for_each(|role| *role = Role::Auxiliary);
    name_comparisons(&mut model, &Program::new(check).epsilon);
    let open = undeclared(&model, &[Role::State]);
    let starts = extremes(&model, &open, budget, |step| step.logic(&check.init.condition))?;
    let with_inputs = with_input_bounds(unrolling, model.clone(), budget)?;
    let can_step = with_inputs.is_some();
    let mut model = with_inputs.unwrap_or(model);
    for (id, bounds) in open.iter().zip(starts.unwrap_or_default()) {
        model.reals[id.0].bounds = Some(bounds);
    }
    if !can_step {
        return Ok((model, false));
    }
    for _ in 1..unrolling.horizon {
        budget.check()?;
        if !grow(&mut model, &open)? {
            break;
        }
    }
    let can_step = extremes(&model, &[], budget, |step| step.allowed(&[]))?.is_some();
    Ok((model, can_step))
}

pub(super) fn is_step(real: &RealVar) -> bool {
    real.name == STEP
}

/// Bounds each input that has no declared bounds by the values that the states within theirs allow.
/// `None` where they allow no input at all.
pub(super) fn with_input_bounds(
    unrolling: &Unrolling,
    mut model: Model,
    budget: &dyn Budget,
) -> Result<Option<Model>, FormError> {
    let open = undeclared(&unrolling.check.model, &[Role::Input, Role::Free]);
    open.iter().for_each(|id| model.reals[id.0].bounds = None);
    let Some(found) = extremes(&model, &open, budget, |step| step.allowed(&unrolling.check.inputs))? else {
        return Ok(None);
    };
    open.iter().zip(found).for_each(|(id, bounds)| model.reals[id.0].bounds = Some(bounds));
    Ok(Some(model))
}

/// Widens the bounds of the real states until they take in every value of `state`.
pub(super) fn widen(plant: &mut Model, state: &[Affine], program: &Program) -> Result<(), Diagnostic> {
    let reals = plant.reals.iter_mut().filter(|real| real.role == Role::State && !is_step(real));
    for (real, value) in reals.zip(state) {
        let reached = outward(program.range(value)?);
        real.bounds = real.bounds.as_ref().map(|bounds| hull(bounds, &reached));
    }
    Ok(())
}

pub(super) fn needed(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("MPS and LP need bounds on `{name}`, and none could be computed"))
        .with_hint(format!("declare it as `REAL {name} [low, high];`, or export the check as SMT-LIB"))
}

fn undeclared(model: &Model, roles: &[Role]) -> Vec<RealId> {
    model.real_ids().filter(|id| roles.contains(&model[*id].role) && model[*id].bounds.is_none()).collect()
}

/// The range of each of `ids` where `ask` says yes within the model's bounds, or `None` if it never does.
fn extremes(
    model: &Model,
    ids: &[RealId],
    budget: &dyn Budget,
    mut ask: impl FnMut(&mut Step) -> Partial<bool>,
) -> Result<Option<Vec<Bounds>>, FormError> {
    let mut regions = Vec::new();
    let start = (Decisions::default(), declared_bounds(model, &[Role::State, Role::Input, Role::Free]));
    let ask = |step: &mut Step| ask(step).map(|yes| yes.then_some(()));
    explore(model, &mut Forms::default(), start, budget, ask, |region, ()| {
        regions.push(region.rows);
        if ids.is_empty() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    let columns: Vec<RealId> = model.real_ids().collect();
    let mut all: Option<Vec<Bounds>> = None;
    for rows in regions {
        let rows = halfspaces(&rows, &columns);
        let furthest = |id: RealId, sign: i8| {
            let objective: Vec<_> =
                columns.iter().map(|c| Rational::from(if *c == id { sign } else { 0 })).collect();
            match maximise(&objective, &rows, budget)? {
                Supremum::Finite { value, .. } => Ok(value),
                _ => Err(FormError::from(needed(&model[id].name, model[id].span))),
            }
        };
        let ends = |id: &RealId| Ok(Bounds { low: -furthest(*id, -1)?, high: furthest(*id, 1)? });
        let found: Vec<Bounds> = ids.iter().map(ends).collect::<Result<_, FormError>>()?;
        all = Some(all.as_ref().unwrap_or(&found).iter().zip(&found).map(|(a, b)| hull(a, b)).collect());
    }
    Ok(all)
}

/// Widens the bounds of the `open` states by what one more step can reach. Returns whether any has changed.
fn grow(model: &mut Model, open: &[RealId]) -> Result<bool, Diagnostic> {
    let given = |real: &RealVar| real.bounds.clone().filter(|_| real.role != Role::Auxiliary);
    let mut known: Vec<Option<Bounds>> = model.reals.iter().map(given).collect();
    let defined = |real: &RealVar, known: &[Option<Bounds>]| {
        let of = |value| range(value, |id| known[id.0].clone());
        match real.definition.as_ref()? {
            RealDefinition::Linear(value) => of(value),
            RealDefinition::Switch { then, otherwise, .. } => Some(hull(&of(then)?, &of(otherwise)?)),
        }
    };
    for stage in &model.order {
        if let Stage::Single(Variable::Real(id)) = stage {
            known[id.0] = defined(&model[*id], &known);
        }
    }
    let (mut changed, limit) = (false, Rational::from(LARGEST_INFERRED));
    for id in open {
        let state = &mut model.reals[id.0];
        let wider =
            defined(state, &known).zip(state.bounds.as_ref()).map(|(next, now)| outward(hull(&next, now)));
        let wider = wider.filter(|bounds| -&bounds.low <= limit && bounds.high <= limit);
        let wider = Some(wider.ok_or_else(|| needed(&state.name, state.span))?);
        changed |= wider != state.bounds;
        state.bounds = wider;
    }
    Ok(changed)
}

fn outward(Bounds { low, high }: Bounds) -> Bounds {
    let grid = Rational::from(GRID);
    Bounds {
        low: Rational::from((low * &grid).floor()) / &grid,
        high: Rational::from((high * &grid).ceil()) / &grid,
    }
}

/// Gives an AD item to each comparison in a cast of the check, since the MLD form has no other way to one.
fn name_comparisons(model: &mut Model, epsilon: &Rational) {
    for stage in std::mem::take(&mut model.order) {
        if let Stage::Single(Variable::Real(id)) = stage
            && let RealVar { definition: Some(RealDefinition::Switch { condition, .. }), span, .. } =
                &mut model.reals[id.0]
        {
            let mut pending = vec![condition];
            while let Some(logic) = pending.pop() {
                match logic {
                    Logic::Constant(_) | Logic::Variable(_) => {}
                    Logic::Not(operand) => pending.push(operand),
                    Logic::And(operands) | Logic::Or(operands) => pending.extend(operands),
                    Logic::Iff(left, right) => pending.extend([&mut **left, &mut **right]),
                    Logic::Compare(comparison) => {
                        let (named, comparison) = (BoolId(model.bools.len()), comparison.clone());
                        model.bools.push(BoolVar {
                            name: format!("_test{}", named.0),
                            role: Role::Auxiliary,
                            span: *span,
                            definition: Some(BoolDefinition::Threshold {
                                comparison,
                                epsilon: epsilon.clone(),
                                hint: None,
                            }),
                            item: None,
                        });
                        model.order.push(Stage::Single(Variable::Bool(named)));
                        *logic = Logic::Variable(named);
                    }
                }
            }
        }
        model.order.push(stage);
    }
}
