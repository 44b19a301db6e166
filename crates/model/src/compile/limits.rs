//! Limits on the size of a model. One step is evaluated without a look at the budget, and sets are dense in the
//! states, so past these an analysis could neither be stopped nor kept in memory.

use guardline_syntax::Diagnostic;
use guardline_syntax::tree::LineKind;

use super::arithmetic::MAX_BITS;
use super::instance::Instance;
use super::names::Scope;
use crate::number::size_in_bits;
use crate::{Affine, Model, RealDefinition, RealId, Role, Stage, Variable};

const MOST_BLOCKS: usize = 1000;
const MOST_PROPERTIES: usize = 1000;
/// Each block has its own copy of the model.
const MOST_COPIED_MEGABYTES: usize = 16;
/// The real states, inputs, free auxiliaries and varied parameters together.
const MOST_DIMENSIONS: usize = 1000;
const MOST_REALS_IN_LOOP: usize = 100;
/// For the auxiliaries once they are written out in the states and inputs: one coefficient, and all of them.
const MOST_BITS_OF_COEFFICIENT: usize = 2 * MAX_BITS;
const MOST_BITS_OF_STEP: u64 = 1 << 30;
/// The memory of a term, however short its coefficient.
const BITS_OF_TERM: usize = 512;

/// An error if there are too many blocks, or too many properties in one.
pub(super) fn refuse_blocks(scope: &Scope) -> Option<Diagnostic> {
    let length = (scope.system.span.end - scope.system.span.start) as usize;
    let most = MOST_BLOCKS.min((MOST_COPIED_MEGABYTES << 20) / length.max(1));
    if let Some(block) = scope.tree.blocks().nth(most) {
        let error = Diagnostic::error(
            block.name.span,
            format!("a model of this size can have at most {most} blocks"),
        );
        return Some(
            error.with_hint("put the others in a file of their own, and give one such file at a time"),
        );
    }
    let is_property = |kind: &LineKind| matches!(kind, LineKind::Property(..) | LineKind::Actl(..));
    let mut extra = scope
        .tree
        .blocks()
        .filter_map(|block| block.lines.iter().filter(|line| is_property(&line.kind)).nth(MOST_PROPERTIES));
    let error = Diagnostic::error(
        extra.next()?.span,
        format!("a check can have at most {MOST_PROPERTIES} properties"),
    );
    Some(error.with_hint("share them among several checks"))
}

impl Instance<'_> {
    /// Records an error if the model, with its definitions in order, is too large.
    pub fn refuse_excess(&mut self) {
        if let Some((id, message, hint)) = excess(&self.model) {
            self.fail::<()>(self.model[id].span, message, hint);
        }
    }
}

fn excess(model: &Model) -> Option<(RealId, String, &'static str)> {
    let is_dimension =
        |id: &RealId| matches!(model[*id].role, Role::State | Role::Input | Role::Free | Role::Varied);
    if let Some(id) = model.real_ids().filter(is_dimension).nth(MOST_DIMENSIONS) {
        let message =
            format!("a model can have at most {MOST_DIMENSIONS} real states, inputs and free auxiliaries");
        return Some((id, message, "check a part of it at a time"));
    }
    // For each real, at most how many terms it has, and roughly the bits of the longest.
    let mut sizes = vec![(1, 0); model.reals.len()];
    let (mut total, dimensions) = (0, model.real_ids().filter(is_dimension).count());
    for stage in &model.order {
        let members = match stage {
            Stage::Single(variable) => std::slice::from_ref(variable),
            Stage::Loop(members) => members,
        };
        let reals = members
            .iter()
            .filter_map(|member| if let Variable::Real(id) = member { Some(*id) } else { None });
        for (at, id) in reals.enumerate() {
            if at == MOST_REALS_IN_LOOP {
                let message = format!("a loop of definitions can have at most {MOST_REALS_IN_LOOP} reals");
                return Some((id, message, "solve a part of it by hand, or make one of them a state"));
            }
            let (terms, bits) = match &model[id].definition {
                None => continue,
                Some(RealDefinition::Linear(value)) => size(value, &sizes),
                Some(RealDefinition::Switch { then, otherwise, .. }) => {
                    let (then, otherwise) = (size(then, &sizes), size(otherwise, &sizes));
                    (then.0.max(otherwise.0), then.1.max(otherwise.1))
                }
            };
            sizes[id.0] = (terms.min(dimensions), bits);
            total += (sizes[id.0].0 as u64 + 1) * (bits + BITS_OF_TERM) as u64;
            if bits > MOST_BITS_OF_COEFFICIENT || total > MOST_BITS_OF_STEP {
                let message =
                    format!("the definitions up to `{}` are too long to write out exactly", model[id].name);
                return Some((
                    id,
                    message,
                    "use constants with fewer digits, or a shorter chain of auxiliaries",
                ));
            }
        }
    }
    None
}

fn size(value: &Affine, sizes: &[(usize, usize)]) -> (usize, usize) {
    value.terms().iter().fold((0, size_in_bits(&value.constant)), |(terms, bits), (id, factor)| {
        (terms + sizes[id.0].0, bits.max(sizes[id.0].1 + size_in_bits(factor) - 2))
    })
}
