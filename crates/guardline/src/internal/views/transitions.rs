//! The modes of a system, and the steps between them that some state and input within the bounds take.

use std::collections::{BTreeMap, BTreeSet};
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
/// A longer guard is left out of the drawing.
const LONGEST_LABEL: usize = 30;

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
    pub fn transitions(&mut self, budget: &dyn Budget) -> Result<Transitions, Refusal> {
        let model = self.program.system()?;
        self.transitions.get_or_insert_with(|| Transitions::new(model, budget)).clone()
    }
}

impl Transitions {
    pub(super) fn new(model: &Model, budget: &dyn Budget) -> Result<Self, Refusal> {
        let is_atom = |id: &BoolId| {
            model[*id].role == Role::Input
                || matches!(model[*id].definition, Some(BoolDefinition::Threshold { .. }))
        };
        let atoms: Vec<BoolId> = model.bool_ids().filter(is_atom).collect();
        let cases = cases(model, &atoms, budget)?;
        let order = in_order(cases.keys().map(|(from, to)| (from, to)).collect());
        let position = |mode| order.get_index_of(mode).expect("every mode is in the order");
        let arc = |((from, to), own): (&(Values, Values), &Vec<Atoms>)| {
            let others = cases.iter().filter(|(other, _)| other.0 == *from && other.1 != *to);
            let literals = guard(own, &others.flat_map(|(_, cases)| cases).collect::<Vec<_>>())?;
            let literal = |(at, on): &(usize, bool)| {
                format!("{}{}", if *on { "" } else { "~" }, model[atoms[*at]].name)
            };
            Some(if literals.is_empty() {
                "always".to_owned()
            } else {
                literals.iter().map(literal).collect::<Vec<_>>().join(" & ")
            })
        };
        let mut arcs: Vec<Transition> = (cases.iter())
            .map(|case| Transition { from: position(&case.0.0), to: position(&case.0.1), guard: arc(case) })
            .collect();
        arcs.sort_by_key(|arc| (arc.from, arc.to));
        let mut numbered = Modes::default();
        for mode in &order {
            numbered.number_of(&mode.clone().into());
        }
        Ok(Self {
            states: model.bools_with(Role::State).map(|id| model[id].name.clone()).collect(),
            modes: numbered.names(model).into_iter().zip(order.iter().cloned()).collect(),
            arcs,
        })
    }

    pub fn scene(&self) -> Scene {
        let node = |(at, (name, _)): (usize, &(String, Values))| DiagramNode {
            title: name.clone(),
            mode: Some(at),
            ..DiagramNode::default()
        };
        let arc = |Transition { from, to, guard }: &Transition| {
            let label = guard.clone().filter(|guard| from != to && guard.len() <= LONGEST_LABEL);
            DiagramArc { from: *from, to: *to, label: label.unwrap_or_default() }
        };
        Scene::Diagram(Diagram {
            nodes: self.modes.iter().enumerate().map(node).collect(),
            arcs: self.arcs.iter().map(arc).collect(),
        })
    }
}

/// The non-empty cases of one step, by their mode and their next mode.
fn cases(
    model: &Model,
    atoms: &[BoolId],
    budget: &dyn Budget,
) -> Result<BTreeMap<(Values, Values), Vec<Atoms>>, Refusal> {
    let ask = |step: &mut Step| {
        let now = Partial::collect(model.bools_with(Role::State).map(|id| step.bool(id)));
        step.allowed(&[]).then(|| {
            let next = Partial::collect(model.bools_with(Role::State).map(|id| step.defined_bool(id)));
            let value =
                |id: &BoolId| if let Partial::Known(value) = step.bool(*id) { Some(value) } else { None };
            now.zip(next).map(|modes| (modes, atoms.iter().map(value).collect::<Atoms>()))
        })
    };
    let (mut cases, mut modes, mut count) = (BTreeMap::<_, Vec<_>>::new(), BTreeSet::new(), 0);
    let whole = (Decisions::default(), declared_bounds(model, &[Role::State, Role::Input, Role::Free]));
    let is_cut =
        explore(model, &mut Forms::default(), whole, &EngineBudget(budget), ask, |_, (pair, atoms)| {
            modes.extend([pair.0.clone(), pair.1.clone()]);
            cases.entry(pair).or_default().push(atoms);
            count += 1;
            if modes.len() > MOST_MODES || count > MOST_CASES {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })?;
    match is_cut {
        false => Ok(cases),
        true if count > MOST_CASES => {
            Err(Refusal(format!("One step has more than {MOST_CASES} cases, which is too many to draw.")))
        }
        true => {
            Err(Refusal(format!("The system has more than {MOST_MODES} modes, which is too many to draw.")))
        }
    }
}

/// The modes breadth first, from the lowest as a binary number whose first digit counts least.
fn in_order(arcs: Vec<(&Values, &Values)>) -> IndexSet<Values> {
    let mut arcs = arcs;
    arcs.sort_by(|a, b| a.0.iter().rev().cmp(b.0.iter().rev()));
    let (mut order, mut visited) = (IndexSet::new(), 0);
    for (root, _) in &arcs {
        order.insert((*root).clone());
        while let Some(mode) = order.get_index(visited).cloned() {
            order.extend(arcs.iter().filter(|(from, _)| **from == mode).map(|(_, to)| (*to).clone()));
            visited += 1;
        }
    }
    order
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
