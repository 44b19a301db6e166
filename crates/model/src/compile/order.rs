//! The order in which definitions are evaluated.

use super::instance::Instance;
use crate::{BoolId, RealId, Role, Stage, Variable};

impl Instance<'_> {
    pub fn order(&mut self) {
        let model = &self.model;
        let reals = model.reals.len();
        let variable = |node: usize| match node.checked_sub(reals) {
            None => Variable::Real(RealId(node)),
            Some(index) => Variable::Bool(BoolId(index)),
        };
        // A state's definition is its next value, which nothing in this step reads.
        let computed =
            |node| matches!(model.role_of(variable(node)), Role::Auxiliary | Role::Output | Role::Cast);
        let mut reads = vec![Vec::new(); reals + model.bools.len()];
        for node in (0..reads.len()).filter(|node| computed(*node)) {
            model.for_each_operand(variable(node), &mut |operand| {
                reads[node].push(match operand {
                    Variable::Real(id) => id.0,
                    Variable::Bool(id) => reals + id.0,
                });
            });
        }
        let stage = |group: Vec<usize>| match group[..] {
            [node] => Stage::Single(variable(node)),
            _ => Stage::Loop(group.into_iter().map(variable).collect()),
        };
        self.model.order =
            components(&reads).into_iter().filter(|group| computed(group[0])).map(stage).collect();
    }
}

/// The strongly connected components of a graph, each sorted, and after all those that it has edges to.
///
/// This is Tarjan's algorithm with its own stack, since a chain of definitions may be thousands long.
pub(super) fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // For a node in `open`: the lowest position there, from 1, that it is known to reach.
    let mut low = vec![UNSEEN; edges.len()];
    let (mut open, mut path, mut groups) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..edges.len() {
        let mut entering = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                low[node] = open.len();
                path.push((node, open.len(), 0));
            }
            let Some((node, position, followed)) = path.last_mut() else { break };
            match edges[*node].get(*followed) {
                Some(&next) if low[next] == UNSEEN => entering = Some(next),
                Some(&next) => {
                    low[*node] = low[*node].min(low[next]);
                    *followed += 1;
                }
                None => {
                    if low[*node] == *position {
                        let mut group = open.split_off(*position - 1);
                        group.iter().for_each(|member| low[*member] = DONE);
                        group.sort_unstable();
                        groups.push(group);
                    }
                    path.pop();
                }
            }
        }
    }
    groups
}
