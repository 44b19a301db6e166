//! What the MLD form means, as a check that the exact engine can verify.

use guardline_model::{
    Affine, BoolDefinition, BoolId, Check, Comparison, Constraint, Logic, Model, Rational, Role, Stage,
    Variable,
};

/// The check with the epsilon of each AD item in force: a step that falls into a gap is not allowed.
///
/// Each constraint that this adds has the span of its AD item.
pub fn with_epsilon_gaps(mut check: Check) -> Check {
    let model = &mut check.model;
    let margin = model.parameters.iter().find(|parameter| parameter.name == "MLD_epsilon");
    let margin = margin.map_or(Rational::ONE / Rational::from(1_000_000), |p| p.value.clone());
    for must in &mut model.musts {
        if let Logic::Compare(comparison @ Comparison { strict: true, .. }) = &mut must.condition {
            comparison.expression.constant += &margin;
            comparison.strict = false;
        }
    }
    model.bool_ids().for_each(|id| open_gap(model, id));
    check
}

fn open_gap(model: &mut Model, id: BoolId) {
    let Some(BoolDefinition::Threshold { comparison, epsilon, .. }) = model[id].definition.clone() else {
        return;
    };
    if comparison.expression.as_constant().is_some() {
        return;
    }
    // A strict threshold is the complement of a weak one, so the guardline itself is never in a gap.
    let (weak, is_weak) = match comparison.strict {
        false => (comparison, Logic::Variable(id)),
        true => (!comparison, !Logic::Variable(id)),
    };
    let beyond = Logic::Compare(Comparison::at_most(Affine::constant(epsilon.clone()), &weak.expression));
    let condition = if epsilon > Rational::ZERO {
        Logic::Or(vec![is_weak, beyond])
    } else {
        // The two sides overlap, and where they do the form lets a run take either.
        set_free(model, id);
        Logic::Or(vec![
            Logic::And(vec![is_weak.clone(), Logic::Compare(weak)]),
            Logic::And(vec![!is_weak, beyond]),
        ])
    };
    model.musts.push(Constraint { condition, span: model[id].item.unwrap_or(model[id].span) });
}

fn set_free(model: &mut Model, id: BoolId) {
    (model.bools[id.0].role, model.bools[id.0].definition) = (Role::Free, None);
    model.order.retain_mut(|stage| match stage {
        Stage::Single(variable) => *variable != Variable::Bool(id),
        Stage::Loop(members) => {
            members.retain(|member| *member != Variable::Bool(id));
            !members.is_empty()
        }
    });
}
