//! Hand-written bounds on an item or an auxiliary that some step breaks.

use guardline_model::{
    Affine, BoolDefinition, Bounds, Logic, Model, Rational, RealDefinition, Role, Variable,
};
use guardline_syntax::{Diagnostic, Span};

use super::{Finding, Linter};
use crate::cone::Cone;
use crate::search::less;
use crate::wording::{apart, at};

/// A value that can pass ten to this power counts as having no bound.
const BOUNDLESS: isize = 100;

struct Claim<'a> {
    name: &'a str,
    /// What is bounded, in words. A comparison has none, since the model keeps only the difference of its sides.
    part: Option<String>,
    value: Affine,
    bounds: &'a Bounds,
    span: Span,
}

pub(super) fn check(linter: &mut Linter) {
    for claim in claims(linter.model) {
        let finding = examine(linter, &claim);
        linter.record("hand-written bounds are wide enough", (claim.name, claim.span), finding);
    }
}

fn claims(model: &Model) -> Vec<Claim<'_>> {
    let mut claims = Vec::new();
    for id in model.reals_with(Role::Auxiliary) {
        let (real, name) = (&model[id], model[id].name.as_str());
        if let Some(bounds) = &real.bounds {
            claims.push(Claim {
                name,
                part: Some("it".into()),
                value: Affine::variable(id),
                bounds,
                span: real.span,
            });
        }
        let Some(RealDefinition::Switch { then, otherwise, hints, .. }) = &real.definition else { continue };
        // A big-M row needs the bounds of a branch also where that branch is not taken.
        for ((keyword, value), hint) in [("THEN", then), ("ELSE", otherwise)].into_iter().zip(hints.iter()) {
            let (part, value) = (Some(format!("its {keyword} value")), value.clone());
            claims.extend(hint.as_ref().map(|hint| Claim {
                name,
                part,
                value,
                bounds: &hint.bounds,
                span: hint.span,
            }));
        }
    }
    for boolean in &model.bools {
        if let Some(BoolDefinition::Threshold { comparison, hint: Some(hint), .. }) = &boolean.definition {
            let value = comparison.expression.clone();
            claims.push(Claim {
                name: &boolean.name,
                part: None,
                value,
                bounds: &hint.bounds,
                span: hint.span,
            });
        }
    }
    claims
}

fn examine(linter: &mut Linter, claim: &Claim) -> Finding {
    let model = linter.model;
    let Some((values, end)) = linter.find_outside(&claim.value, claim.bounds)? else { return Ok(None) };
    let cone = Cone::of_affine(model, &claim.value);
    // Old models bound their items in place of their states. No bounds could be right there.
    let is_unbounded = |source| matches!(source, Variable::Real(id) if model[id].bounds.is_none());
    if cone.sources(model).any(is_unbounded) {
        let far = Affine::constant(Rational::from(10).pow(BOUNDLESS));
        let beyond = Logic::Or(vec![less(&far, &claim.value), less(&claim.value, &-far.clone())]);
        if linter.allowed.find(&beyond)?.is_some() {
            return Ok(None);
        }
    }
    let value = values.value(&claim.value);
    let excess = (&value - end).max(end - &value);
    let what = match &claim.part {
        Some(part) => format!("{part} is {}", apart(&value, end)),
        None => format!("its left side is {} outside them", apart(&excess, &Rational::ZERO)),
    };
    let point = at(model, cone.choices(model), &values);
    let message = format!("the bounds written for `{}` are too narrow:{point} {what}", claim.name);
    let hint = "Guardline computes its own, so they can be left out; other HYSDEL compilers trust them";
    Ok(Some(Diagnostic::warning(claim.span, message).with_hint(hint)))
}
