//! The approximating automaton of a check, as a graph of sets.

use guardline_flow::{Analysis, PatchOutline, Standing};
use guardline_model::Role;

use crate::budget::EngineBudget;
use crate::check::Prepared;
use crate::{Budget, Graph, GraphArc, GraphNode, GraphTarget, Options, PropertyKind, Unknown};

/// After the last refinement for the first `ACTL` formula, or where there is none for the first property.
pub fn graph(check: &Prepared<Analysis>, budget: &dyn Budget) -> Graph {
    let (name, properties) = (check.outline.name.clone(), &check.outline.properties);
    let mut graph = Graph { name, nodes: Vec::new(), arcs: Vec::new(), targets: Vec::new(), unknown: None };
    let chosen = properties.iter().position(|property| property.kind == PropertyKind::Actl).unwrap_or(0);
    let Some(property) = properties.get(chosen) else {
        graph.unknown = Some(Unknown::new("the check has no property to refine for", None, "add one"));
        return graph;
    };
    let mut rounds =
        check.analysis.approximations(chosen, &Options::default().for_flows(), &EngineBudget(budget));
    let patches = rounds.pop().map(|round| round.patches).unwrap_or_default();
    let automaton = &check.analysis.check().automaton;
    let model = &automaton.model;
    let mut depths: Vec<Option<usize>> = patches.iter().map(|patch| patch.is_start.then_some(0)).collect();
    for (from, patch @ PatchOutline { location, successors, standing, .. }) in patches.iter().enumerate() {
        let step = depths[from].unwrap_or(0);
        let ranges = patch.ranges(model).into_iter().filter(|(id, _)| model[*id].role != Role::Step);
        let sides = ranges.map(|(id, range)| (model[id].name.as_str(), range));
        let mode = automaton.locations[*location].name.clone();
        graph.nodes.push(GraphNode { step, mode, bounds: sides.collect() });
        for to in successors {
            depths[*to].get_or_insert(step + 1);
            graph.arcs.push(GraphArc { from, to: *to, steps: 1 });
        }
        if *standing == Standing::Suspect {
            graph.targets.push(GraphTarget { from, property: property.name.clone(), steps: 0 });
        }
    }
    if patches.is_empty() || patches.iter().any(|patch| patch.standing == Standing::Indeterminate) {
        graph.unknown = Some(Unknown::new("some flow was not enclosed", None, "verify the check to see why"));
    }
    graph
}
