//! Where the boxes and the arrows of a diagram go: rows from the top, after Sugiyama, Tagawa and Toda.

use std::mem::replace;

use crate::canvas::{MARGIN, Point, text_width};
use crate::{Diagram, DiagramArc};

pub const LINE: f64 = 16.0;
pub const PADDING: f64 = 8.0;
const ROW_GAP: f64 = 52.0;
const NODE_GAP: f64 = 44.0;
const NARROWEST: f64 = 80.0;
/// The width of the place where an arrow passes through a row.
const LANE: f64 = 14.0;
const SWEEPS: usize = 4;

pub struct Layout {
    /// The nodes, and after them the places where arrows pass through rows.
    pub slots: Vec<Slot>,
    /// The slots that each arc goes through, from top to bottom, and whether it points the other way.
    pub routes: Vec<(Vec<usize>, bool)>,
    pub size: Point,
}

#[derive(Clone, Copy, Default)]
pub struct Slot {
    pub row: usize,
    pub centre: Point,
    pub size: Point,
    /// The width of the label on its loop, which stands to its right.
    beside: f64,
    /// The width of the label of an arrow that passes through.
    lane: f64,
}

impl Layout {
    pub fn new(diagram: &Diagram) -> Self {
        let mut slots: Vec<Slot> = Vec::new();
        for (node, row) in diagram.nodes.iter().zip(rows(diagram)) {
            let widest =
                node.lines.iter().map(|line| text_width(line)).fold(1.1 * text_width(&node.title), f64::max);
            let size = [
                (widest + 2.0 * PADDING).max(NARROWEST),
                (1 + node.lines.len()) as f64 * LINE + 1.5 * PADDING,
            ];
            slots.push(Slot { row, size, ..Slot::default() });
        }
        let mut routes = Vec::new();
        for arc in &diagram.arcs {
            let points_up = slots[arc.from].row > slots[arc.to].row;
            let (top, bottom) = if points_up { (arc.to, arc.from) } else { (arc.from, arc.to) };
            if top == bottom && !arc.label.is_empty() {
                slots[top].beside = 2.0 * arc.half_size()[0];
            }
            let mut route = vec![top];
            for row in slots[top].row + 1..slots[bottom].row {
                let lane =
                    if route.len() == 1 && !arc.label.is_empty() { 2.0 * arc.half_size()[0] } else { 0.0 };
                route.push(slots.len());
                slots.push(Slot { row, lane, ..Slot::default() });
            }
            route.push(bottom);
            routes.push((route, points_up));
        }
        let mut layout = Self { slots, routes, size: [0.0; 2] };
        let arrows = diagram.arcs.iter().filter(|arc| arc.from != arc.to);
        let [longest, tallest] = arrows
            .map(DiagramArc::half_size)
            .fold([0.0; 2], |[a, b], [x, y]| [(2.0 * x).max(a), (2.0 * y).max(b)]);
        layout.arrange(ROW_GAP + (tallest - LINE).max(0.0));
        layout.size[0] = layout.size[0].max(2.0 * (longest + MARGIN) + NODE_GAP);
        layout
    }

    /// Sorts each row by the mean place of its neighbours, which undoes most crossings.
    fn arrange(&mut self, gap: f64) {
        let mut rows = vec![Vec::new(); self.slots.iter().map(|slot| slot.row + 1).max().unwrap_or(0)];
        self.slots.iter().enumerate().for_each(|(at, slot)| rows[slot.row].push(at));
        let mut neighbours = vec![Vec::new(); self.slots.len()];
        for pair in self.routes.iter().flat_map(|(route, _)| route.windows(2)) {
            neighbours[pair[0]].push(pair[1]);
            neighbours[pair[1]].push(pair[0]);
        }
        for sweep in 0..SWEEPS {
            for row in &mut rows {
                let mean = |at: &usize| {
                    let placed = |other: &&usize| sweep > 0 || self.slots[**other].row < self.slots[*at].row;
                    let places =
                        neighbours[*at].iter().filter(placed).map(|other| self.slots[*other].centre[0]);
                    places.clone().sum::<f64>() / places.count().max(1) as f64
                };
                row.sort_by(|a, b| mean(a).total_cmp(&mean(b)));
                self.spread(row);
            }
        }
        self.size[1] = MARGIN;
        for row in &rows {
            let height = row.iter().map(|at| self.slots[*at].size[1]).fold(0.0, f64::max);
            for at in row {
                self.slots[*at].centre[1] = self.size[1] + height / 2.0;
                self.slots[*at].size[1] = height;
            }
            self.size[1] += height + gap;
        }
        self.size[1] += MARGIN - gap.min(self.size[1]);
    }

    /// Lays a row out around zero.
    fn spread(&mut self, row: &[usize]) {
        let room = |slot: &Slot| {
            if slot.size[0] == 0.0 { LANE.max(slot.lane) } else { slot.size[0] + slot.beside + NODE_GAP }
        };
        let width: f64 = row.iter().map(|at| room(&self.slots[*at])).sum();
        let mut left = -width / 2.0;
        for at in row {
            let room = room(&self.slots[*at]);
            self.slots[*at].centre[0] = left + (room - self.slots[*at].beside) / 2.0;
            left += room;
        }
        self.size[0] = self.size[0].max(width + 2.0 * (MARGIN + NODE_GAP));
    }
}

/// Each node goes below its neighbours that come before it in an order. Depth first keeps arrows pointing down,
/// but can string a graph with many cycles out into one long chain. Breadth first is taken where it is much shorter.
fn rows(diagram: &Diagram) -> Vec<usize> {
    let mut successors = vec![Vec::new(); diagram.nodes.len()];
    diagram.arcs.iter().for_each(|arc| successors[arc.from].push(arc.to));
    let mut starts: Vec<usize> = (0..diagram.nodes.len()).collect();
    starts.sort_by_key(|at| !diagram.nodes[*at].initial);
    let [deep, broad] =
        [depth_first, breadth_first].map(|order| rows_in_order(diagram, &order(&successors, &starts)));
    let span =
        |rows: &[usize]| diagram.arcs.iter().map(|arc| rows[arc.from].abs_diff(rows[arc.to])).sum::<usize>();
    if 3 * span(&broad) < 2 * span(&deep) { broad } else { deep }
}

fn rows_in_order(diagram: &Diagram, order: &[usize]) -> Vec<usize> {
    let mut neighbours = vec![Vec::new(); order.len()];
    for arc in &diagram.arcs {
        neighbours[arc.from].push(arc.to);
        neighbours[arc.to].push(arc.from);
    }
    let mut rows: Vec<Option<usize>> = vec![None; order.len()];
    for node in order {
        rows[*node] = neighbours[*node].iter().filter_map(|other| Some(rows[*other]? + 1)).max().or(Some(0));
    }
    rows.into_iter().flatten().collect()
}

/// Each node before all that it leads to, but for the arcs that close a cycle.
fn depth_first(successors: &[Vec<usize>], starts: &[usize]) -> Vec<usize> {
    let (mut seen, mut finished) = (vec![false; successors.len()], Vec::new());
    for &start in starts {
        let mut stack = Vec::from_iter((!replace(&mut seen[start], true)).then_some((start, 0)));
        while let Some((node, next)) = stack.pop() {
            match successors[node].get(next) {
                None => finished.push(node),
                Some(&to) => {
                    stack.push((node, next + 1));
                    stack.extend((!replace(&mut seen[to], true)).then_some((to, 0)));
                }
            }
        }
    }
    finished.reverse();
    finished
}

fn breadth_first(successors: &[Vec<usize>], starts: &[usize]) -> Vec<usize> {
    let (mut seen, mut order, mut visited) = (vec![false; successors.len()], Vec::<usize>::new(), 0);
    for &start in starts {
        order.extend((!replace(&mut seen[start], true)).then_some(start));
        while let Some(&node) = order.get(visited) {
            order.extend(successors[node].iter().filter(|to| !replace(&mut seen[**to], true)));
            visited += 1;
        }
    }
    order
}
