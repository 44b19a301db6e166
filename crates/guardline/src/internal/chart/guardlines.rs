//! The thresholds of a model that are lines or planes on a chart's axes.

use std::collections::HashSet;

use guardline_model::symbolic::{Decisions, Forms, Partial, Step};
use guardline_model::{BoolDefinition, BoolId, Comparison, Model, Role, Variable};
use guardline_plot::{Guardline, Halfspace, Marks, Shape};

use super::words::listed;
use super::{Placer, halfspace};

/// With more guardlines than this, only those that switch the mode are drawn.
const READABLE: usize = 8;
const MOST_DRAWN: usize = 40;
/// Thresholds that move with the mode are followed in this many modes.
const MOST_MODES: usize = 16;

/// Returns a sentence on those that are not drawn.
pub fn mark(marks: &mut Marks, placer: &Placer, shapes: &[Shape]) -> Option<String> {
    let model = placer.model;
    let mut lines = place(placer, shapes);
    if lines.len() > READABLE {
        let switching = read_by_the_automaton(model);
        lines.sort_by_key(|(id, _)| !switching.contains(id));
        let count = lines.iter().filter(|(id, _)| switching.contains(id)).count();
        lines.truncate(if count == 0 { READABLE } else { count.min(MOST_DRAWN) });
    }
    let is_drawn = |id: BoolId| lines.iter().any(|line| line.0 == id);
    let missing: Vec<&str> =
        thresholds(model).filter(|(id, _)| !is_drawn(*id)).map(|(id, _)| &*model[id].name).collect();
    marks.guardlines = lines.into_iter().map(|(_, line)| line).collect();
    (!missing.is_empty()).then(|| format!("Guardlines not drawn on these axes: {}.", listed(&missing)))
}

fn thresholds(model: &Model) -> impl Iterator<Item = (BoolId, &Comparison)> {
    model.bool_ids().filter_map(|id| match &model[id].definition {
        Some(BoolDefinition::Threshold { comparison, .. }) => Some((id, comparison)),
        _ => None,
    })
}

/// One that moves with the mode is drawn for each mode whose sets it divides.
fn place(placer: &Placer, shapes: &[Shape]) -> Vec<(BoolId, Guardline)> {
    let (model, mut forms, mut lines) = (placer.model, Forms::default(), Vec::<(BoolId, Guardline)>::new());
    let modes = placer.modes.iter().enumerate().take(MOST_MODES).map(|(colour, mode)| {
        (Some(colour), model.bools_with(Role::State).zip(mode.values().iter().copied()).collect())
    });
    for (mode, choices) in [(None, Vec::new())].into_iter().chain(modes) {
        let decisions = Decisions { choices, thresholds: Vec::new() };
        let mut step = Step::new(model, &mut forms, &decisions);
        for (id, comparison) in thresholds(model) {
            let is_fixed = lines.iter().any(|(other, line)| *other == id && line.mode.is_none());
            if let Partial::Known(form) = step.affine(&comparison.expression)
                && let Some(side) =
                    halfspace(placer.axes, &form.affine).filter(|side| side.normal != [0.0; 3])
                && !is_fixed
                && mode.is_none_or(|mode| divides(side, mode, shapes))
            {
                lines.push((id, Guardline { name: model[id].name.clone(), side, mode }));
            }
        }
    }
    lines
}

fn divides(side: Halfspace, mode: usize, shapes: &[Shape]) -> bool {
    let corners = shapes.iter().filter(|shape| shape.mode == mode).flat_map(|shape| &shape.corners);
    let mut sides = corners.map(|corner| side.excess(*corner) <= 0.0);
    sides.next().is_some_and(|first| sides.any(|other| other != first))
}

/// The Booleans that the next mode is a logical function of.
fn read_by_the_automaton(model: &Model) -> HashSet<BoolId> {
    let mut pending: Vec<BoolId> = model.bools_with(Role::State).collect();
    let mut found = HashSet::new();
    while let Some(id) = pending.pop() {
        model.for_each_operand(Variable::Bool(id), &mut |operand| {
            if let Variable::Bool(operand) = operand
                && found.insert(operand)
            {
                pending.push(operand);
            }
        });
    }
    found
}
