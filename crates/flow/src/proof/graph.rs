//! The part of an approximating automaton that is in use, and its paths and cycles.

/// The patches that can be reached now, in breadth-first order, with arcs between their positions.
#[derive(Default)]
pub struct Graph {
    pub patches: Vec<usize>,
    pub starts: usize,
    /// The successors of each, and whether a run may get to one in no time.
    pub arcs: Vec<Vec<(usize, bool)>>,
    pub reached_from: Vec<Option<usize>>,
}

impl Graph {
    /// Those of the chosen patches that lie on a cycle of chosen arcs among them, or between two such cycles.
    pub fn cycling(&self, mut chosen: Vec<bool>, only_instant: bool) -> Vec<usize> {
        let mut both_ways = [vec![Vec::new(); chosen.len()], vec![Vec::new(); chosen.len()]];
        for (from, arcs) in self.arcs.iter().enumerate() {
            for (to, _) in arcs.iter().filter(|(_, is_instant)| *is_instant || !only_instant) {
                both_ways[0][from].push(*to);
                both_ways[1][*to].push(from);
            }
        }
        for (onward, backward) in [(&both_ways[0], &both_ways[1]), (&both_ways[1], &both_ways[0])] {
            let mut counts: Vec<usize> =
                backward.iter().map(|all| all.iter().filter(|at| chosen[**at]).count()).collect();
            let mut free: Vec<usize> =
                (0..chosen.len()).filter(|at| chosen[*at] && counts[*at] == 0).collect();
            while let Some(at) = free.pop() {
                chosen[at] = false;
                for &next in onward[at].iter().filter(|next| chosen[**next]) {
                    counts[next] -= 1;
                    free.extend((counts[next] == 0).then_some(next));
                }
            }
        }
        (0..chosen.len()).filter(|at| chosen[*at]).collect()
    }

    /// The position, and those on a shortest path to it, back to a start.
    pub fn path_to(&self, at: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(at), |at| self.reached_from[*at])
    }
}
