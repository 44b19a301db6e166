//! The graph of sets of a check.

use guardline_model::{BoolId, Model, RealId, Role};
use guardline_reach::{Analysis, ArcEnd, Mode};
use guardline_sets::Interval;

use crate::budget::EngineBudget;
use crate::check::{ByTime, Prepared};
use crate::findings::unknown_report;
use crate::internal::Modes;
use crate::{Budget, ByName, Check, Graph, GraphArc, GraphNode, GraphTarget, timed};

impl Check {
    /// The sets that runs pass through between guardlines, and how they lead to each property's target. For an
    /// automaton they are the patches of its approximating automaton, and a step is a transition.
    pub fn graph(&self, budget: &dyn Budget) -> Graph {
        match &self.0 {
            ByTime::Discrete(check) => check.graph(budget),
            ByTime::Continuous(check) => timed::graph::graph(check, budget),
        }
    }
}

impl Prepared<Analysis> {
    fn graph(&self, budget: &dyn Budget) -> Graph {
        let (found, model) = (self.analysis.graph(&EngineBudget(budget)), &self.analysis.check().model);
        let switches: Vec<BoolId> = model.bools_with(Role::State).collect();
        let mut modes = Modes::default();
        let numbers: Vec<usize> = found.nodes.iter().map(|node| modes.number_of(&node.mode)).collect();
        let names = modes.names(model);
        let nodes = found.nodes.iter().zip(numbers).map(|(node, mode)| GraphNode {
            step: node.step,
            mode: names[mode].clone(),
            bounds: state_box(model, (&found.reals, &node.bounds), (&switches, &node.mode)),
        });
        let (mut arcs, mut targets) = (Vec::new(), Vec::new());
        for arc in &found.arcs {
            let (from, steps) = (arc.from, arc.steps);
            match arc.to {
                ArcEnd::Node(to) => arcs.push(GraphArc { from, to, steps }),
                ArcEnd::Target(at) => targets.push(GraphTarget {
                    from,
                    property: self.outline.properties[at].name.clone(),
                    steps,
                }),
            }
        }
        let unknown = found.limit.map(|limit| unknown_report(limit, None));
        Graph { name: self.outline.name.clone(), nodes: nodes.collect(), arcs, targets, unknown }
    }
}

/// The sides of a box by name, and then its mode as 0 or 1.
pub fn state_box(
    model: &Model,
    (reals, sides): (&[RealId], &[Interval]),
    (switches, mode): (&[BoolId], &Mode),
) -> ByName<[f64; 2]> {
    let reals = reals.iter().zip(sides).map(|(id, side)| (&model[*id].name, [side.low, side.high]));
    let bools = switches.iter().zip(mode.values()).map(|(id, on)| (&model[*id].name, [f64::from(*on); 2]));
    reals.chain(bools).collect()
}
