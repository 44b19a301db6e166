//! The MLD form of the part of a system that is needed in one place, and its copies in a program.

use std::collections::BTreeSet;

use guardline_model::{
    Affine, BoolDefinition, BoolId, BoolVar, Logic, Model, RealDefinition, RealId, RealVar, Role, Stage,
    Variable,
};
use guardline_solve::Budget;
use rustc_hash::FxHashMap;

use super::bounds::is_step;
use super::program::Program;
use crate::export::unrolling::{cone, loop_members, mentions};
use crate::export::{interval, stacked};
use crate::{FormError, Mld};

/// What a part has beside the variables that its condition reads.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keep {
    Nothing,
    Loops,
    /// The loops, the MUST items and the updates.
    Step,
}

pub(super) struct Part {
    mld: Mld,
    /// Each variable that the condition reads, with the output that shows it.
    probes: Vec<(Variable, Variable)>,
    /// The position of `STEP` among the states.
    step: Option<usize>,
}

/// One copy of a part. Its expressions are over the columns of the program.
pub(super) struct Instance {
    pub state: Vec<Affine>,
    pub next: Vec<Affine>,
    pub values: FxHashMap<Variable, Affine>,
    /// For a condition and a truth value, a binary that is 1 only where the condition has that value.
    pub cases: FxHashMap<(Logic, bool), Affine>,
}

impl Part {
    pub fn new(plant: &Model, condition: &Logic, keep: Keep, budget: &dyn Budget) -> Result<Self, FormError> {
        let mut read = BTreeSet::new();
        read.extend(mentions([condition]));
        let mut model = pruned(plant, read.iter().copied().collect(), keep);
        let probes = read.into_iter().map(|variable| (variable, add_probe(&mut model, variable))).collect();
        let step = model.reals_with(Role::State).position(|id| is_step(&model[id]));
        Ok(Self { mld: Mld::new(&model, budget)?, probes, step })
    }

    /// Adds the part's columns, named with `prefix`, and its rows. `step` is the value of `STEP`.
    pub fn instance(&self, program: &mut Program, prefix: &str, step: Affine) -> Instance {
        let columns: Vec<Affine> = (stacked(&self.mld).into_iter().enumerate())
            .map(|(at, signal)| {
                if Some(at) == self.step {
                    return step.clone();
                }
                program.add_column(
                    format!("{prefix}_{}", signal.name),
                    interval::of_signal(signal),
                    signal.is_bool,
                )
            })
            .collect();
        let placed = |expression: &Affine| expression.substitute(|id| columns.get(id.0));
        self.mld.exact.rows.iter().for_each(|row| program.add_row(placed(&row.expression)));
        program.assumptions.extend(self.mld.assumptions.iter().cloned());
        let outputs = self.mld.outputs.iter().map(|signal| signal.variable).zip(&self.mld.exact.outputs);
        let outputs: FxHashMap<_, _> = outputs.collect();
        // `STEP` is given to each copy, so it is no part of the state that is handed on.
        let carried = (0..self.mld.states.len()).filter(|at| Some(*at) != self.step);
        Instance {
            state: carried.clone().map(|at| columns[at].clone()).collect(),
            next: carried.map(|at| placed(&self.mld.exact.next[at])).collect(),
            values: self.probes.iter().map(|(read, probe)| (*read, placed(outputs[&Some(*probe)]))).collect(),
            cases: FxHashMap::default(),
        }
    }
}

/// The plant with each variable that is not needed turned into a constant output, which has no column or row.
fn pruned(plant: &Model, mut roots: Vec<Variable>, keep: Keep) -> Model {
    let mut model = plant.clone();
    if keep != Keep::Nothing {
        roots.extend(loop_members(plant));
    }
    if keep == Keep::Step {
        roots.extend(mentions(plant.musts.iter().map(|item| &item.condition)));
        for state in plant.variables_with(Role::State) {
            plant.for_each_operand(state, &mut |operand| roots.push(operand));
        }
    } else {
        model.musts.clear();
    }
    let needed = cone(plant, roots);
    let idle_role = |variable| match plant.role_of(variable) {
        Role::State => (keep != Keep::Step).then_some(Role::State),
        _ => (!needed.contains(&variable)).then_some(Role::Output),
    };
    for (id, real) in plant.real_ids().zip(&mut model.reals) {
        if let Some(role) = idle_role(Variable::Real(id)) {
            (real.role, real.definition) = (role, Some(RealDefinition::Linear(Affine::default())));
        }
    }
    for (id, boolean) in plant.bool_ids().zip(&mut model.bools) {
        if let Some(role) = idle_role(Variable::Bool(id)) {
            (boolean.role, boolean.definition) = (role, Some(BoolDefinition::Logic(Logic::Constant(false))));
        }
    }
    model.order.retain(|stage| match stage {
        Stage::Single(variable) => needed.contains(variable),
        Stage::Loop(members) => members.iter().all(|member| needed.contains(member)),
    });
    model
}

/// An output that shows `variable`, however the translation comes to represent it.
fn add_probe(model: &mut Model, variable: Variable) -> Variable {
    let probe = match variable {
        Variable::Real(id) => {
            let definition = Some(RealDefinition::Linear(Affine::variable(id)));
            model.reals.push(RealVar { role: Role::Output, definition, ..model[id].clone() });
            Variable::Real(RealId(model.reals.len() - 1))
        }
        Variable::Bool(id) => {
            let definition = Some(BoolDefinition::Logic(Logic::Variable(id)));
            model.bools.push(BoolVar { role: Role::Output, definition, ..model[id].clone() });
            Variable::Bool(BoolId(model.bools.len() - 1))
        }
    };
    model.order.push(Stage::Single(probe));
    probe
}
