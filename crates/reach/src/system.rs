//! A slice of a check's system, laid out for moving sets through it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use guardline_model::symbolic::{
    Decisions, Form, Forms, Partial, Question, Step, Threshold, declared_bounds,
};
use guardline_model::{Affine, BoolId, Bounds, Check, Model, Rational, RealId, Role, Variable};
use rustc_hash::FxHashMap;

use crate::Limit;
use crate::linear::{Guardline, Linear};
use crate::problem::{Domain, Slice, spanning};

/// The values of the Boolean states, in order of declaration.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mode(pub(crate) Arc<[bool]>);

impl From<Vec<bool>> for Mode {
    fn from(values: Vec<bool>) -> Self {
        Self(values.into())
    }
}

impl Mode {
    pub fn values(&self) -> &[bool] {
        &self.0
    }
}

pub struct System<'a> {
    pub check: &'a Check,
    pub domain: &'a Domain,
    pub slice: Slice,
    /// The first slots: real states, varied parameters and `STEP`.
    pub carried: Vec<RealId>,
    /// The remaining slots: the real inputs and free auxiliaries that can take more than one value.
    pub inputs: Vec<(RealId, Bounds)>,
    /// The Boolean states that make up a [`Mode`].
    pub switches: Vec<BoolId>,
    /// The declared bounds of the states.
    pub bounds: Vec<Arc<Guardline>>,
    /// Whether cells that may be empty are always settled, at whatever cost, as exact reach sets need.
    pub settles_all_doubts: bool,
    /// Each base variable of the slice in terms of the slots.
    in_slots: Vec<Option<Affine>>,
    cache: Mutex<Cache>,
}

/// What has been built so far, by the id of its form or threshold.
#[derive(Default)]
pub struct Cache {
    pub forms: Forms,
    linears: FxHashMap<usize, Arc<Linear>>,
    guardlines: FxHashMap<usize, Arc<Guardline>>,
    /// The nodes of all decision trees, which also gives each region its id.
    pub nodes: usize,
}

impl<'a> System<'a> {
    pub fn new(check: &'a Check, domain: &'a Domain, slice: Slice) -> Result<Self, Limit> {
        let model = &check.model;
        let has = |id: &RealId| slice.variables.contains(Variable::Real(*id));
        let carried: Vec<RealId> = [Role::State, Role::Varied, Role::Step]
            .into_iter()
            .flat_map(|role| model.reals_with(role))
            .filter(has)
            .collect();
        let mut in_slots = vec![None; model.reals.len()];
        for (slot, id) in carried.iter().enumerate() {
            in_slots[id.0] = Some(Affine::variable(RealId(slot)));
        }
        let mut inputs = Vec::new();
        for input @ (id, bounds) in domain.inputs.ranges.iter().filter(|(id, _)| has(id)).chain(&slice.rim) {
            in_slots[id.0] = Some(spanning(bounds, RealId(carried.len() + inputs.len())));
            inputs.extend((bounds.low < bounds.high).then(|| input.clone()));
        }
        let switches = model
            .bools_with(Role::State)
            .filter(|id| slice.variables.contains(Variable::Bool(*id)))
            .collect();
        let (bounds, settles_all_doubts, cache) = Default::default();
        let mut system = Self {
            check,
            domain,
            slice,
            carried,
            inputs,
            switches,
            bounds,
            settles_all_doubts,
            in_slots,
            cache,
        };
        system.bounds = system.state_bounds()?;
        Ok(system)
    }

    pub fn model(&self) -> &'a Model {
        &self.check.model
    }

    /// Whether a run has anything to choose after its start.
    pub fn has_choices(&self) -> bool {
        let chosen = self.model().bools_with(Role::Input).chain(self.model().bools_with(Role::Free));
        !self.inputs.is_empty()
            || chosen.map(Variable::Bool).any(|choice| self.slice.variables.contains(choice))
    }

    /// The slot of `STEP`, if anything in the slice reads it.
    pub fn step_slot(&self) -> Option<usize> {
        self.carried.iter().position(|id| self.model()[*id].role == Role::Step)
    }

    pub fn cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The next value of a carried real.
    pub fn update(&self, step: &mut Step, id: RealId) -> Partial<Arc<Form>> {
        match self.model()[id].role {
            Role::Step => step.affine(&(Affine::variable(id) + &Affine::constant(Rational::ONE))),
            _ => step.defined_real(id),
        }
    }

    pub fn linear(&self, cache: &mut Cache, form: &Form) -> Result<Arc<Linear>, Limit> {
        if let Some(linear) = cache.linears.get(&form.id) {
            return Ok(linear.clone());
        }
        let linear = Arc::new(self.over_slots(&form.affine)?);
        cache.linears.insert(form.id, linear.clone());
        Ok(linear)
    }

    pub fn guardline(&self, cache: &mut Cache, threshold: &Arc<Threshold>) -> Result<Arc<Guardline>, Limit> {
        if let Some(guardline) = cache.guardlines.get(&threshold.id) {
            return Ok(guardline.clone());
        }
        let form = self.over_slots(&threshold.comparison.expression)?;
        let guardline = Arc::new(Guardline { threshold: threshold.clone(), form });
        cache.guardlines.insert(threshold.id, guardline.clone());
        Ok(guardline)
    }

    /// Only a real that its loop leaves undetermined has no slot.
    fn over_slots(&self, form: &Affine) -> Result<Linear, Limit> {
        if form.variables().any(|id| self.in_slots[id.0].is_none()) {
            return Err(Limit::Underdetermined);
        }
        Ok(Linear::new(form.substitute(|id| self.in_slots[id.0].as_ref())))
    }

    fn state_bounds(&self) -> Result<Vec<Arc<Guardline>>, Limit> {
        let (mut cache, decisions) = (self.cache(), Decisions::default());
        let mut step = Step::new(self.model(), &mut cache.forms, &decisions);
        let mut questions = Vec::new();
        for row in declared_bounds(self.model(), &[Role::State]) {
            if row.expression.variables().all(|id| self.carried.contains(&id))
                && let Partial::Open(open) = step.comparison(&row)
            {
                questions.extend(open);
            }
        }
        let thresholds = questions.iter().filter_map(|question| match question {
            Question::Threshold(threshold) => Some(threshold),
            Question::Choice(_) => None,
        });
        thresholds.map(|threshold| self.guardline(&mut cache, threshold)).collect()
    }
}
