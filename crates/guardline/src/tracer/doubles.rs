//! Whether a reader could replay a run from its printed doubles.

use guardline_model::number::{format_number, parse_number, to_f64};
use guardline_model::{
    Affine, BoolDefinition, BoolId, Comparison, Logic, Model, Rational, RealDefinition, RealId, Role, Run,
    Stage, Valuation, Variable,
};

/// True if the printed start, parameters and inputs are the run's own, and a simulation in doubles from them
/// agrees with the run on every Boolean, every declared bound and each of `conditions`.
pub fn replay(model: &Model, conditions: &[&Logic], run: &Run) -> bool {
    let Some(first) = run.steps().first() else { return true };
    let prints = |values: &Valuation, roles: [Role; 2]| {
        roles.iter().flat_map(|role| model.reals_with(*role)).all(|id| prints_exactly(&values[id]))
    };
    let mut overridden = model.parameters.iter().filter(|parameter| parameter.overridden);
    if !prints(&first.values, [Role::State, Role::Varied]) || !overridden.all(|p| prints_exactly(&p.value)) {
        return false;
    }
    let mut states: Vec<f64> = model.reals_with(Role::State).map(|id| to_f64(&first.values[id])).collect();
    run.steps().iter().all(|step| {
        let doubles = Doubles::new(model, &step.values, &states);
        states = model.reals_with(Role::State).map(|id| doubles.defined(id)).collect();
        prints(&step.values, [Role::Input, Role::Free]) && doubles.agree(conditions)
    })
}

fn prints_exactly(value: &Rational) -> bool {
    parse_number(&format_number(value)).is_ok_and(|printed| printed == *value)
}

/// One step in doubles. It takes its Booleans from the exact step, which is right up to the first
/// comparison that differs, and that one is all that is looked for.
struct Doubles<'a> {
    model: &'a Model,
    exact: &'a Valuation,
    reals: Vec<f64>,
}

impl<'a> Doubles<'a> {
    fn new(model: &'a Model, exact: &'a Valuation, states: &[f64]) -> Self {
        let mut step = Self { model, exact, reals: model.real_ids().map(|id| to_f64(&exact[id])).collect() };
        for (id, value) in model.reals_with(Role::State).zip(states) {
            step.reals[id.0] = *value;
        }
        for stage in &model.order {
            if let Stage::Single(Variable::Real(id)) = stage {
                step.reals[id.0] = step.defined(*id);
            }
        }
        step
    }

    fn defined(&self, id: RealId) -> f64 {
        match &self.model[id].definition {
            None => self.reals[id.0],
            Some(RealDefinition::Linear(value)) => self.value(value),
            Some(RealDefinition::Switch { condition, then, otherwise, .. }) => {
                self.value(if self.exact.satisfies(condition) { then } else { otherwise })
            }
        }
    }

    fn value(&self, expression: &Affine) -> f64 {
        let terms = expression.terms().iter().map(|(id, factor)| to_f64(factor) * self.reals[id.0]);
        terms.sum::<f64>() + to_f64(&expression.constant)
    }

    fn agree(&self, conditions: &[&Logic]) -> bool {
        self.model.bool_ids().all(|id| self.agree_on_threshold(id))
            && self.model.reals_with(Role::State).all(|id| self.agree_on_bounds(id))
            && conditions.iter().all(|condition| self.agree_on_logic(condition))
    }

    fn agree_on_threshold(&self, id: BoolId) -> bool {
        match &self.model[id].definition {
            Some(BoolDefinition::Threshold { comparison, .. }) => self.meets(comparison) == self.exact[id],
            _ => true,
        }
    }

    fn agree_on_bounds(&self, id: RealId) -> bool {
        self.model[id].bounds.as_ref().is_none_or(|bounds| {
            (to_f64(&bounds.low)..=to_f64(&bounds.high)).contains(&self.reals[id.0])
                == bounds.contains(&self.exact[id])
        })
    }

    fn agree_on_logic(&self, logic: &Logic) -> bool {
        match logic {
            Logic::Constant(_) | Logic::Variable(_) => true,
            Logic::Compare(comparison) => self.meets(comparison) == self.exact.meets(comparison),
            Logic::Not(operand) => self.agree_on_logic(operand),
            Logic::And(operands) | Logic::Or(operands) => operands.iter().all(|o| self.agree_on_logic(o)),
            Logic::Iff(left, right) => self.agree_on_logic(left) && self.agree_on_logic(right),
        }
    }

    fn meets(&self, comparison: &Comparison) -> bool {
        let value = self.value(&comparison.expression);
        if comparison.strict { value < 0.0 } else { value <= 0.0 }
    }
}
