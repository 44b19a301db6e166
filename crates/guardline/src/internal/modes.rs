//! Numbers and names for the modes in a plot.

use std::collections::HashSet;

use guardline_model::{BoolId, Model, Role, Stage, Valuation, Variable};
use guardline_reach::Mode;
use indexmap::IndexSet;

/// The modes in the order in which they are first reached, so that each has one colour on any axes.
#[derive(Default)]
pub struct Modes(IndexSet<Mode>);

impl Modes {
    /// One step's sets, with a number in place of each mode.
    pub fn number<T>(&mut self, mut sets: Vec<(Mode, T)>) -> std::vec::IntoIter<(usize, T)> {
        sets.sort_by(|a, b| a.0.cmp(&b.0));
        sets.into_iter().map(|(mode, set)| (self.0.insert_full(mode).0, set)).collect::<Vec<_>>().into_iter()
    }

    pub fn number_of(&mut self, mode: &Mode) -> usize {
        self.0.insert_full(mode.clone()).0
    }

    pub fn in_order(&self) -> Vec<Mode> {
        self.0.iter().cloned().collect()
    }

    /// A mode is named by an auxiliary that is true in it alone, or else by its Boolean states. Where each mode
    /// has one state that is true, that one is enough.
    pub fn names(&self, model: &Model) -> Vec<String> {
        let states: Vec<BoolId> = model.bools_with(Role::State).collect();
        let labels = functions_of_the_mode(model);
        let truths: Vec<Vec<bool>> =
            self.0.iter().map(|mode| evaluate(model, &states, mode, &labels)).collect();
        let is_unique: Vec<bool> =
            (0..labels.len()).map(|label| truths.iter().filter(|truth| truth[label]).count() == 1).collect();
        let is_one_hot = self.0.iter().all(|mode| mode.values().iter().filter(|on| **on).count() == 1);
        let name = |(mode, truth): (&Mode, &Vec<bool>)| match (0..labels.len())
            .find(|l| truth[*l] && is_unique[*l])
        {
            Some(label) => model[labels[label]].name.clone(),
            None => {
                let literal =
                    |(id, on): (&BoolId, &bool)| format!("{}{}", if *on { "" } else { "~" }, model[*id].name);
                states
                    .iter()
                    .zip(mode.values())
                    .filter(|(_, on)| **on || !is_one_hot)
                    .map(literal)
                    .collect::<Vec<_>>()
                    .join(" & ")
            }
        };
        self.0.iter().zip(&truths).map(name).collect()
    }
}

/// The Boolean auxiliaries and outputs that depend on the Boolean states and nothing else, in evaluation order.
fn functions_of_the_mode(model: &Model) -> Vec<BoolId> {
    let mut known: HashSet<Variable> = model.bools_with(Role::State).map(Variable::Bool).collect();
    let mut functions = Vec::new();
    for stage in &model.order {
        let Stage::Single(variable @ Variable::Bool(id)) = stage else { continue };
        let mut operands = Vec::new();
        model.for_each_operand(*variable, &mut |operand| operands.push(operand));
        if !operands.is_empty() && operands.iter().all(|operand| known.contains(operand)) {
            known.insert(*variable);
            functions.push(*id);
        }
    }
    functions
}

fn evaluate(model: &Model, states: &[BoolId], mode: &Mode, functions: &[BoolId]) -> Vec<bool> {
    let mut values = Valuation::zero(model);
    states.iter().zip(mode.values()).for_each(|(id, on)| values[*id] = *on);
    functions.iter().for_each(|id| values[*id] = values.defined_bool(model, *id));
    functions.iter().map(|id| values[*id]).collect()
}
