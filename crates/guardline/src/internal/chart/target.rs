//! The states that a property is about, on a chart's axes.
//!
//! A target that reads other variables has no shape on these axes, but the reached states that are in it have.

use std::ops::ControlFlow;

use guardline_model::symbolic::{Decisions, Forms, Region, explore};
use guardline_model::{Affine, Comparison, Logic, Model, Property, Quantifier, Rational, Role};
use guardline_plot::{Halfspace, Marks, Shape};
use guardline_reach::Mode;

use super::{Placer, halfspace};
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
    let (name, side) = (&property.name, |row: &Comparison| side(placer, row));
    let target =
        match outline(marks, placer.model, (name, property.quantifier, &property.condition), &side, budget) {
            Ok(target) => target,
            Err(why) => return Some(why),
        };
    for step in 0..steps {
        let found: Option<Vec<_>> =
            target.parts.iter().map(|part| hits(placer, part, step, budget)).collect();
        let Some(found) = found else {
            return Some(format!("The target of `{name}` is marked only before step {step}."));
        };
        marks.hits.extend(found.into_iter().flatten());
    }
    target.absence(marks, name)
}

pub struct Target {
    pub parts: Vec<Region>,
    /// Whether it reads only the axes.
    has_area: bool,
}

/// Names a property's target, and shades it if `side` can place all its rows. The error is a sentence.
pub fn outline(
    marks: &mut Marks,
    model: &Model,
    (name, quantifier, condition): (&str, Quantifier, &Logic),
    side: &dyn Fn(&Comparison) -> Option<Halfspace>,
    budget: &dyn Budget,
) -> Result<Target, String> {
    marks.is_goal = matches!(quantifier, Quantifier::Eventually | Quantifier::Possibly);
    marks.target_names = match marks.is_goal {
        true => [format!("goal of {name}"), format!("meets {name}")],
        false => [format!("forbidden by {name}"), format!("violates {name}")],
    };
    let Some(parts) = parts(model, condition, quantifier != Quantifier::Always, budget) else {
        return Err(format!("The target of `{name}` has too many parts to draw."));
    };
    if !parts.iter().all(|part| is_of_states(model, part)) {
        return Err(format!("The target of `{name}` depends on the inputs, so it is not drawn."));
    }
    let sides = |part: &Region| {
        part.rows.iter().map(side).collect::<Option<Vec<_>>>().filter(|_| part.decisions.choices.is_empty())
    };
    let area: Option<Vec<_>> = parts.iter().map(sides).collect();
    let has_area = area.is_some();
    marks.target = area.unwrap_or_default();
    Ok(Target { parts, has_area })
}

impl Target {
    /// A sentence, if nothing of it is drawn.
    pub fn absence(&self, marks: &Marks, name: &str) -> Option<String> {
        (!self.has_area && marks.hits.is_empty())
            .then(|| format!("The target of `{name}` depends on more than these axes, so it is not drawn."))
    }
}

/// The convex parts of the set where a condition has the wanted value, unless they are too many.
pub fn parts(model: &Model, condition: &Logic, wanted: bool, budget: &dyn Budget) -> Option<Vec<Region>> {
    let mut parts = Vec::new();
    let is_cut = explore(
        model,
        &mut Forms::default(),
        (Decisions::default(), Vec::new()),
        &EngineBudget(budget),
        |step| step.logic(condition).map(|value| (value == wanted).then_some(())),
        |part, ()| {
            parts.push(part);
            if parts.len() > MOST_PARTS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        },
    );
    (!is_cut.ok()?).then_some(parts)
}

fn is_of_states(model: &Model, part: &Region) -> bool {
    let reals = part.rows.iter().flat_map(|row| row.expression.variables()).map(|id| model[id].role);
    let bools = part.decisions.choices.iter().map(|(id, _)| model[*id].role);
    reals.chain(bools).all(|role| matches!(role, Role::State | Role::Varied | Role::Step))
}

/// A bound on the step alone is drawn between two steps.
fn side(placer: &Placer, row: &Comparison) -> Option<Halfspace> {
    let mut side = halfspace(placer.axes, &row.expression)?;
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
