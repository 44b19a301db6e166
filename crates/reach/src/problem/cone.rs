//! Which variables a condition depends on.

use std::collections::BTreeSet;

use guardline_model::{Bounds, Check, Logic, Model, RealId, Role, Stage, Variable};

/// A set of variables that takes in all that the definitions of its auxiliaries read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cone(BTreeSet<Variable>);

impl Cone {
    /// What `logic` reads within one step.
    pub fn of(model: &Model, logic: &Logic) -> Self {
        let mut roots = Vec::new();
        logic.for_each_variable(&mut |variable| roots.push(variable));
        Self::grown(model, roots, false)
    }

    /// What decides whether the model's loops have a solution.
    pub fn of_loops(model: &Model) -> Self {
        Self::grown(model, loop_members(model).collect(), false)
    }

    fn grown(model: &Model, mut pending: Vec<Variable>, through_updates: bool) -> Self {
        let mut members = BTreeSet::new();
        while let Some(variable) = pending.pop() {
            if members.insert(variable) && (through_updates || model.role_of(variable) != Role::State) {
                model.for_each_operand(variable, &mut |operand| pending.push(operand));
            }
        }
        Self(members)
    }

    pub fn contains(&self, variable: Variable) -> bool {
        self.0.contains(&variable)
    }

    pub fn reads_choices(model: &Model, logic: &Logic) -> bool {
        !Self::of(model, logic).choices(model).is_empty()
    }

    /// The members that a run chooses at each step: inputs, free auxiliaries and members of loops.
    pub fn choices(&self, model: &Model) -> BTreeSet<Variable> {
        let inputs = model.variables_with(Role::Input).chain(model.variables_with(Role::Free));
        let mut choices = BTreeSet::new();
        choices.extend(inputs.chain(loop_members(model)).filter(|variable| self.contains(*variable)));
        choices
    }

    /// The members that have no definition within a step.
    fn base(&self, model: &Model) -> Self {
        let defined = |variable: &Variable| {
            matches!(model.role_of(*variable), Role::Auxiliary | Role::Output | Role::Cast)
        };
        Self(self.0.iter().copied().filter(|variable| !defined(variable)).collect())
    }
}

fn loop_members(model: &Model) -> impl Iterator<Item = Variable> {
    model
        .order
        .iter()
        .flat_map(|stage| match stage {
            Stage::Loop(members) => members.as_slice(),
            Stage::Single(_) => &[],
        })
        .copied()
}

/// A part of a check's system that runs by itself. What is left out can only block a run, so every run of
/// the whole system is one of the slice, but not the other way round.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slice {
    /// Its states, inputs, free auxiliaries, varied parameters and `STEP`.
    pub variables: Cone,
    /// The MUST items and INPUTS lines that read nothing else.
    pub constraints: Vec<Logic>,
    /// Real states that it reads but does not follow. Like inputs they take any value within their declared
    /// bounds, as do the Boolean states that are not among its variables.
    pub rim: Vec<(RealId, Bounds)>,
}

impl Slice {
    /// The least slice that has what `conditions` read, and each constraint on the inputs that it has.
    pub fn reading<'a>(check: &Check, conditions: impl IntoIterator<Item = &'a Logic>) -> Self {
        let mut roots = Vec::new();
        conditions
            .into_iter()
            .for_each(|logic| logic.for_each_variable(&mut |variable| roots.push(variable)));
        Self::from_roots(check, roots)
    }

    /// Every state and varied parameter, and every constraint.
    pub fn whole<'a>(check: &'a Check, conditions: impl IntoIterator<Item = &'a Logic>) -> Self {
        let model = &check.model;
        let carried = model.variables_with(Role::State).chain(model.variables_with(Role::Varied));
        let constrained = Self::reading(check, conditions.into_iter().chain(constraints(check)));
        Self::from_roots(check, carried.chain(constrained.variables.0).collect())
    }

    /// The states that `condition` reads, and those up to `distance - 1` updates away. Its runs cannot be replayed.
    pub fn near(check: &Check, condition: &Logic, distance: u32) -> Self {
        let model = &check.model;
        let (mut followed, mut cone) = (Vec::new(), Cone::of(model, condition));
        cone.0.extend(Cone::of_loops(model).0);
        let bounds = |state: &Variable| match state {
            Variable::Real(id) => model[*id].bounds.clone().map(|bounds| (*id, bounds)),
            Variable::Bool(_) => None,
        };
        let mut round = 0;
        loop {
            let states = model.variables_with(Role::State);
            let rim: Vec<Variable> =
                states.filter(|state| cone.contains(*state) && !followed.contains(state)).collect();
            let is_unbounded =
                |state: &Variable| matches!(state, Variable::Real(_)) && bounds(state).is_none();
            let count = followed.len();
            followed.extend(rim.iter().filter(|state| round < distance || is_unbounded(state)));
            if followed.len() == count {
                let mut slice = Self::of_cone(check, &cone);
                slice.variables.0.retain(|variable| !rim.contains(variable));
                return Self { rim: rim.iter().filter_map(bounds).collect(), ..slice };
            }
            let mut roots = Vec::new();
            followed[count..]
                .iter()
                .for_each(|state| model.for_each_operand(*state, &mut |read| roots.push(read)));
            cone.0.extend(Cone::grown(model, roots, false).0);
            round += 1;
        }
    }

    /// Carrying `STEP` along costs next to nothing, so such slices can share one search.
    pub fn differs_only_in_step(&self, other: &Self, model: &Model) -> bool {
        self.variables
            .0
            .symmetric_difference(&other.variables.0)
            .all(|variable| model.role_of(*variable) == Role::Step)
    }

    fn from_roots(check: &Check, mut roots: Vec<Variable>) -> Self {
        let model = &check.model;
        let cones: Vec<Cone> = constraints(check).map(|logic| Cone::of(model, logic)).collect();
        roots.extend(loop_members(model));
        loop {
            let cone = Cone::grown(model, roots, true);
            let choices = cone.choices(model);
            let related = cones.iter().filter(|reads| choices.iter().any(|choice| reads.contains(*choice)));
            roots = related.flat_map(|reads| reads.0.difference(&cone.0).copied()).collect();
            if roots.is_empty() {
                return Self::of_cone(check, &cone);
            }
            roots.extend(cone.0);
        }
    }

    fn of_cone(check: &Check, cone: &Cone) -> Self {
        let model = &check.model;
        let inside =
            constraints(check).filter(|logic| Cone::of(model, logic).base(model).0.is_subset(&cone.0));
        Self { variables: cone.base(model), constraints: inside.cloned().collect(), rim: Vec::new() }
    }
}

/// The conditions of the MUST items and the INPUTS lines.
pub fn constraints(check: &Check) -> impl Iterator<Item = &Logic> {
    check.model.musts.iter().chain(&check.inputs).map(|constraint| &constraint.condition)
}
