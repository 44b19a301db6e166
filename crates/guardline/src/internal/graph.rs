//! The graph of sets as a drawing and as DOT.

use guardline_plot::{Diagram, DiagramArc, DiagramNode, Scene};
use indexmap::IndexSet;

use super::box_in_words;
use crate::{Graph, GraphNode};

/// Boxes that are alike are drawn as one in a graph with more than this many.
const FEW_NODES: usize = 10;
const READABLE_NODES: usize = 60;
const READABLE_ARROWS: usize = 150;

/// Each node with its mode, its step and its box, and each arc with its numbers of steps.
pub fn graph_scene(graph: &Graph) -> Scene {
    Scene::Diagram(diagram(graph))
}

/// A crowded graph with one node for those of a mode that mostly overlap. Every run still follows a path.
pub fn graph_overview(graph: &Graph) -> Graph {
    let mut overview = graph.clone();
    if graph.nodes.len() <= FEW_NODES {
        return overview;
    }
    // Each is compared with the first of a group and not with its hull, which could creep over a whole mode.
    let (mut firsts, mut places) = (Vec::<&GraphNode>::new(), Vec::new());
    overview.nodes.clear();
    for node in &graph.nodes {
        let place = firsts.iter().position(|first| are_alike(first, node)).unwrap_or(firsts.len());
        match overview.nodes.get_mut(place) {
            Some(group) => absorb(group, node),
            None => {
                firsts.push(node);
                overview.nodes.push(node.clone());
            }
        }
        places.push(place);
    }
    overview.arcs.iter_mut().for_each(|arc| (arc.from, arc.to) = (places[arc.from], places[arc.to]));
    overview.targets.iter_mut().for_each(|target| target.from = places[target.from]);
    overview
}

/// On each axis, half of the narrower range lies in the other. The initial set stays apart.
fn are_alike(a: &GraphNode, b: &GraphNode) -> bool {
    let mut ranges = a.bounds.iter().zip(b.bounds.iter());
    (&a.mode, a.step == 0) == (&b.mode, b.step == 0)
        && ranges
            .all(|((_, a), (_, b))| a[1].min(b[1]) - a[0].max(b[0]) >= (a[1] - a[0]).min(b[1] - b[0]) / 2.0)
}

fn absorb(group: &mut GraphNode, node: &GraphNode) {
    group.step = group.step.min(node.step);
    for (name, [low, high]) in node.bounds.iter() {
        let known = group.bounds[name];
        group.bounds.insert(name, [known[0].min(*low), known[1].max(*high)]);
    }
}

/// As many of the first nodes as can be read in one drawing, with the arcs among them.
pub fn graph_excerpt(graph: &Graph) -> Graph {
    let arcs = graph.arcs.iter().filter(|arc| arc.from.max(arc.to) < READABLE_NODES);
    let mut arrows: Vec<usize> = arcs
        .map(|arc| (arc.from.max(arc.to) * READABLE_NODES + arc.from) * READABLE_NODES + arc.to)
        .collect();
    arrows.sort_unstable();
    arrows.dedup();
    let nodes = arrows.get(READABLE_ARROWS).map_or(READABLE_NODES, |arrow| arrow / READABLE_NODES.pow(2));
    let mut part = graph.clone();
    part.nodes.truncate(nodes);
    part.arcs.retain(|arc| arc.from < nodes && arc.to < nodes);
    part.targets.retain(|target| target.from < nodes);
    part
}

/// The drawing of [`graph_scene`] for Graphviz.
pub fn graph_dot(graph: &Graph) -> String {
    // Labels are made of identifiers and numbers, so nothing in them needs escaping.
    let Diagram { nodes, arcs } = diagram(graph);
    let mut lines =
        vec![format!("digraph \"{}\" {{", graph.name), "  node [shape=box, style=rounded];".to_owned()];
    for (at, node) in nodes.iter().enumerate() {
        let label = [std::slice::from_ref(&node.title), &node.lines].concat().join("\\n");
        let look = match (node.mode, node.initial) {
            (None, _) => ", shape=doubleoctagon, style=solid",
            (_, true) => ", penwidth=2",
            _ => "",
        };
        lines.push(format!("  n{at} [label=\"{label}\"{look}];"));
    }
    lines.extend(arcs.iter().map(|arc| format!("  n{} -> n{} [label=\"{}\"];", arc.from, arc.to, arc.label)));
    lines.join("\n") + "\n}\n"
}

fn diagram(graph: &Graph) -> Diagram {
    let (mut modes, mut nodes) = (IndexSet::new(), Vec::new());
    for node in &graph.nodes {
        let is_real = |name: &str| {
            !graph.nodes.iter().all(|other| matches!(other.bounds[name], [0.0, 0.0] | [1.0, 1.0]))
        };
        let title = match node.mode.as_str() {
            "" => format!("step {}", node.step),
            mode => format!("{mode}, step {}", node.step),
        };
        let lines = box_in_words(node.bounds.iter().filter(|(name, _)| is_real(name)), 4);
        nodes.push(DiagramNode {
            title,
            lines,
            mode: Some(modes.insert_full(&node.mode).0),
            initial: node.step == 0,
        });
    }
    let mut steps: Vec<[usize; 3]> = graph.arcs.iter().map(|arc| [arc.from, arc.to, arc.steps]).collect();
    let mut properties = IndexSet::new();
    for target in &graph.targets {
        let to = graph.nodes.len() + properties.insert_full(&target.property).0;
        steps.push([target.from, to, target.steps]);
    }
    nodes.extend(
        properties.into_iter().map(|name| DiagramNode { title: name.clone(), ..DiagramNode::default() }),
    );
    steps.sort_unstable();
    let arcs = steps.chunk_by(|a, b| a[..2] == b[..2]).map(|alike| {
        let label = in_words(alike.iter().map(|arc| arc[2]).collect());
        DiagramArc { from: alike[0][0], to: alike[0][1], label, is_dashed: false }
    });
    Diagram { nodes, arcs: arcs.collect() }
}

/// Such as "2-4, 7".
pub(super) fn in_words(mut steps: Vec<usize>) -> String {
    steps.sort_unstable();
    steps.dedup();
    let runs = steps.chunk_by(|a, b| a + 1 >= *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<_>>().join(", ")
}
