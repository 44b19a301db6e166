//! The modes of a system, and the steps between them that some state and input within the bounds take.

use std::ops::ControlFlow;

use guardline_model::symbolic::{Decisions, Forms, Partial, Step, declared_bounds, explore};
use guardline_model::{BoolDefinition, BoolId, Model, Role};
use guardline_plot::{Diagram, DiagramArc, DiagramNode, Scene};
use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use super::{Refusal, Survey};
use crate::Budget;
use crate::budget::EngineBudget;
use crate::internal::Modes;

/// A larger graph cannot be read.
const MOST_MODES: usize = 64;
const MOST_CASES: usize = 20_000;
const BOUNDED: [Role; 4] = [Role::State, Role::Varied, Role::Input, Role::Free];
/// A longer guard is left out of the drawing.
const LONGEST_LABEL: usize = 30;
/// So are all of them, where there are more transitions than this.
const MOST_LABELS: usize = 40;

/// A value for each Boolean state.
type Values = Vec<bool>;
/// A value for each AD item and Boolean input, where a case has one.
type Atoms = Vec<Option<bool>>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Transitions {
    /// The Boolean states.
    pub states: Vec<String>,
    /// Each mode's name and values.
    pub modes: Vec<(String, Values)>,
    /// The positions of the modes of `INIT`.
    pub initial: Vec<usize>,
    pub arcs: Vec<Transition>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Transition {
    pub from: usize,
    pub to: usize,
    /// Of the steps from its mode, it is taken by exactly those that meet this. Absent where that is no
    /// conjunction of AD items and Boolean inputs.
    pub guard: Option<String>,
}

impl Survey {
    /// Every mode, or with a check those that transitions lead to from the modes of its `INIT`.
    pub fn transitions(&mut self, check: Option<&str>, budget: &dyn Budget) -> Result<Transitions, Refusal> {
        let kept = self.transitions.take().filter(|(known, _)| known.as_deref() == check);
        let found = kept.map_or_else(|| self.find_transitions(check, budget), |(_, found)| found);
        self.transitions = Some((check.map(str::to_owned), found.clone()));
        found
    }

    fn find_transitions(&self, check: Option<&str>, budget: &dyn Budget) -> Result<Transitions, Refusal> {
        let model = self.program.system()?;
        let Some(name) = check else {
            return Transitions::new(
                model,
                &modes_where(model, |step| step.allowed(&[]), budget)?,
                false,
                budget,
            );
        };
        let prepared = self.program.check(name, budget)?;
        let check = prepared.discrete()?.analysis.check();
        let initial = modes_where(&check.model, |step| step.logic(&check.init.condition), budget)?;
        Transitions::new(model, &initial, true, budget)
    }
}

impl Transitions {
    fn new(model: &Model, roots: &[Values], are_initial: bool, budget: &dyn Budget) -> Result<Self, Refusal> {
        let is_atom = |id: &BoolId| {
            model[*id].role == Role::Input
                || matches!(model[*id].definition, Some(BoolDefinition::Threshold { .. }))
        };
        let atoms: Vec<BoolId> = model.bool_ids().filter(is_atom).collect();
        let in_words = |literals: Vec<(usize, bool)>| {
            let literal = |(at, on): &(usize, bool)| {
                format!("{}{}", if *on { "" } else { "~" }, model[atoms[*at]].name)
            };
            if literals.is_empty() {
                "always".to_owned()
            } else {
                literals.iter().map(literal).collect::<Vec<_>>().join(" & ")
            }
        };
        // Breadth first, as the reach view numbers and colours them.
        let (mut order, mut arcs, mut from) = (IndexSet::new(), Vec::new(), 0);
        for root in roots {
            order.insert(root.clone());
            while let Some(mode) = order.get_index(from) {
                let cases = cases(model, mode, &atoms, budget)?;
                for (next, own) in &cases {
                    let others: Vec<&Atoms> =
                        cases.iter().filter(|case| case.0 != *next).flat_map(|case| &case.1).collect();
                    let to = order.insert_full(next.clone()).0;
                    arcs.push(Transition { from, to, guard: guard(own, &others).map(in_words) });
                }
                if order.len() > MOST_MODES {
                    return Err(too_many_modes());
                }
                from += 1;
            }
        }
        arcs.sort_by_key(|arc| (arc.from, arc.to));
        let mut numbered = Modes::default();
        for mode in &order {
            numbered.number_of(&mode.clone().into());
        }
        Ok(Self {
            states: model.bools_with(Role::State).map(|id| model[id].name.clone()).collect(),
            modes: numbered.names(model).into_iter().zip(order.iter().cloned()).collect(),
            initial: roots
                .iter()
                .filter(|_| are_initial)
                .filter_map(|root| order.get_index_of(root))
                .collect(),
            arcs,
        })
    }

    pub fn scene(&self) -> Scene {
        let node = |(at, (name, _)): (usize, &(String, Values))| DiagramNode {
            title: name.clone(),
            mode: Some(at),
            initial: self.initial.contains(&at),
            ..DiagramNode::default()
        };
        let arc = |Transition { from, to, guard }: &Transition| {
            let label = guard
                .clone()
                .filter(|guard| from != to && guard.len() <= LONGEST_LABEL && self.arcs.len() <= MOST_LABELS);
            DiagramArc { from: *from, to: *to, label: label.unwrap_or_default(), is_dashed: false }
        };
        Scene::Diagram(Diagram {
            nodes: self.modes.iter().enumerate().map(node).collect(),
            arcs: self.arcs.iter().map(arc).collect(),
        })
    }
}

fn too_many_modes() -> Refusal {
    Refusal(format!("There are more than {MOST_MODES} modes, which is too many to draw."))
}

/// The modes in which some point within the bounds meets a condition, as binary numbers whose first digit
/// counts least.
fn modes_where(
    model: &Model,
    condition: impl Fn(&mut Step) -> Partial<bool>,
    budget: &dyn Budget,
) -> Result<Vec<Values>, Refusal> {
    let ask = |step: &mut Step| {
        condition(step).then(|| Partial::collect(model.bools_with(Role::State).map(|id| step.bool(id))))
    };
    let (mut modes, whole) = (Vec::new(), (Decisions::default(), declared_bounds(model, &BOUNDED)));
    let is_cut = explore(model, &mut Forms::default(), whole, &EngineBudget(budget), ask, |_, mode| {
        modes.extend((!modes.contains(&mode)).then_some(mode));
        if modes.len() > MOST_MODES { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    modes.sort_by(|a: &Values, b| a.iter().rev().cmp(b.iter().rev()));
    if is_cut { Err(too_many_modes()) } else { Ok(modes) }
}

/// The non-empty cases of one step from a mode, in the order of their next modes.
fn cases(
    model: &Model,
    mode: &Values,
    atoms: &[BoolId],
    budget: &dyn Budget,
) -> Result<Vec<(Values, Vec<Atoms>)>, Refusal> {
    let ask = |step: &mut Step| {
        step.allowed(&[]).then(|| {
            let next = Partial::collect(model.bools_with(Role::State).map(|id| step.defined_bool(id)));
            let value =
                |id: &BoolId| if let Partial::Known(value) = step.bool(*id) { Some(value) } else { None };
            next.map(|next| (next, atoms.iter().map(value).collect::<Atoms>()))
        })
    };
    let choices = model.bools_with(Role::State).zip(mode.iter().copied()).collect();
    let in_mode = (Decisions { choices, thresholds: Vec::new() }, declared_bounds(model, &BOUNDED));
    let (mut cases, mut count) = (Vec::<(Values, Vec<Atoms>)>::new(), 0);
    let is_cut =
        explore(model, &mut Forms::default(), in_mode, &EngineBudget(budget), ask, |_, (next, atoms)| {
            match cases.binary_search_by(|case| case.0.cmp(&next)) {
                Ok(at) => cases[at].1.push(atoms),
                Err(at) => cases.insert(at, (next, vec![atoms])),
            }
            count += 1;
            if cases.len() > MOST_MODES || count > MOST_CASES {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })?;
    match is_cut {
        false => Ok(cases),
        true if count <= MOST_CASES => Err(too_many_modes()),
        true => {
            Err(Refusal(format!("One step has more than {MOST_CASES} cases, which is too many to draw.")))
        }
    }
}

/// Values of atoms that all of `own` have and none of `others`, with none to spare.
fn guard(own: &[Atoms], others: &[&Atoms]) -> Option<Vec<(usize, bool)>> {
    let known = own[0].iter().enumerate().filter_map(|(at, value)| Some((at, (*value)?)));
    let mut shared: Vec<_> =
        known.filter(|(at, value)| own.iter().all(|case| case[*at] == Some(*value))).collect();
    let excludes = |literals: &[(usize, bool)]| {
        others.iter().all(|case| literals.iter().any(|(at, value)| case[*at] == Some(!value)))
    };
    for at in (0..shared.len()).rev() {
        let literal = shared.remove(at);
        if !excludes(&shared) {
            shared.insert(at, literal);
        }
    }
    excludes(&shared).then_some(shared)
}
