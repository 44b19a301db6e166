//! The states that a property is about, on a chart's axes.
//!
//! A target that reads other variables has no shape on these axes, but the reached states that are in it have.

use std::ops::ControlFlow;

use guardline_model::symbolic::{Decisions, Forms, Region, explore};
use guardline_model::{Affine, Comparison, Property, Quantifier, Rational, Role};
use guardline_plot::{Halfspace, Marks, Shape};
use guardline_reach::Mode;

use super::Placer;
use crate::Budget;
use crate::budget::EngineBudget;

/// A condition with more convex parts than this is not drawn.
const MOST_PARTS: usize = 256;

/// Marks the hits of so many steps. Returns a sentence if something is not drawn.
pub fn mark(
    marks: &mut Marks,
    placer: &Placer,
    property: &Property,
    steps: usize,
    budget: &dyn Budget,
) -> Option<String> {
    let name = &property.name;
    marks.is_goal = matches!(property.quantifier, Quantifier::Eventually | Quantifier::Possibly);
    marks.target_names = match marks.is_goal {
        true => [format!("goal of {name}"), format!("meets {name}")],
        false => [format!("forbidden by {name}"), format!("violates {name}")],
    };
    let Some(parts) = parts(placer, property, budget) else {
        return Some(format!("The target of `{name}` has too many parts to draw."));
    };
    if !parts.iter().all(|part| is_of_states(placer, part)) {
        return Some(format!("The target of `{name}` depends on the inputs, so it is not drawn."));
    }
    let sides = |part: &Region| {
        let sides = part.rows.iter().map(|row| side(placer, row));
        sides.collect::<Option<Vec<_>>>().filter(|_| part.decisions.choices.is_empty())
    };
    let area: Option<Vec<_>> = parts.iter().map(sides).collect();
    let has_area = area.is_some();
    marks.target = area.unwrap_or_default();
    for step in 0..steps {
        let found: Option<Vec<_>> = parts.iter().map(|part| hits(placer, part, step, budget)).collect();
        let Some(found) = found else {
            return Some(format!("The target of `{name}` is marked only before step {step}."));
        };
        marks.hits.extend(found.into_iter().flatten());
    }
    (!has_area && marks.hits.is_empty())
        .then(|| format!("The target of `{name}` depends on more than these axes, so it is not drawn."))
}

fn parts(placer: &Placer, property: &Property, budget: &dyn Budget) -> Option<Vec<Region>> {
    let (wanted, mut parts) = (property.quantifier != Quantifier::Always, Vec::new());
    let is_cut = explore(
        placer.model,
        &mut Forms::default(),
        (Decisions::default(), Vec::new()),
        &EngineBudget(budget),
        |step| step.logic(&property.condition).map(|value| (value == wanted).then_some(())),
        |part, ()| {
            parts.push(part);
            if parts.len() > MOST_PARTS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        },
    );
    (!is_cut.ok()?).then_some(parts)
}

fn is_of_states(placer: &Placer, part: &Region) -> bool {
    let reals = part.rows.iter().flat_map(|row| row.expression.variables()).map(|id| placer.model[id].role);
    let bools = part.decisions.choices.iter().map(|(id, _)| placer.model[*id].role);
    reals.chain(bools).all(|role| matches!(role, Role::State | Role::Varied | Role::Step))
}

/// A bound on the step alone is drawn between two steps.
fn side(placer: &Placer, row: &Comparison) -> Option<Halfspace> {
    let mut side = placer.halfspace(&row.expression)?;
    if let Some(axis) = placer.step_axis().filter(|axis| side.normal[*axis] != 0.0)
        && row.expression.terms().len() == 1
    {
        let (size, level) = (side.normal[axis].abs(), side.bound / side.normal[axis].abs());
        side.bound = size * if row.strict { level.ceil() - 0.5 } else { level.floor() + 0.5 };
    }
    Some(side)
}

fn hits(placer: &Placer, part: &Region, step: usize, budget: &dyn Budget) -> Option<Vec<Shape>> {
    let (model, now) = (placer.model, Affine::constant(Rational::from(step)));
    let mut rows = Vec::new();
    for row in &part.rows {
        let expression = row.expression.substitute(|id| (model[id].role == Role::Step).then_some(&now));
        match expression.as_constant() {
            Some(value) if row.accepts(value) => {}
            Some(_) => return Some(Vec::new()),
            None => rows.push(Comparison { expression, strict: row.strict }),
        }
    }
    let is_wanted = |mode: &Mode| {
        let mut switches = model.bools_with(Role::State).zip(mode.values());
        switches.all(|(id, on)| part.decisions.chosen(id).is_none_or(|chosen| chosen == *on))
    };
    placer.shapes(step, placer.reach.sets.steps()[step].shadows(placer.axes, is_wanted, &rows), budget)
}
