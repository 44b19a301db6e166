//! The outline of a union of convex polygons, to the pixel.
//!
//! The union is kept as spans in level rows. Their ends are exact, so only heights are rounded.

use crate::axis::extent;
use crate::canvas::Point;
use crate::geometry::{distance_to_segment, edges, turn};

pub struct Union {
    /// The height of a row, the least width of a span, and the narrowest gap that is kept.
    grain: f64,
    top: f64,
    /// The left and right ends of each row's spans by turns, in order.
    rows: Vec<Vec<f64>>,
    /// The spans of the polygon that is being added.
    spans: Vec<[f64; 2]>,
}

/// The end of a span: its row, and its position in that row.
type End = (usize, usize);

impl Union {
    /// For polygons between these heights.
    pub fn new([top, bottom]: [f64; 2], grain: f64) -> Self {
        Self { grain, top, rows: vec![Vec::new(); ((bottom - top) / grain) as usize + 1], spans: Vec::new() }
    }

    pub fn add(&mut self, polygon: &[Point]) {
        let (top, grain, last_row) = (self.top, self.grain, self.rows.len() - 1);
        let row_of = |y: f64| (((y - top) / grain) as usize).min(last_row);
        let [first, last] = extent(polygon.iter().map(|point| point[1])).map(row_of);
        self.spans.clear();
        self.spans.resize((last + 1).saturating_sub(first), [f64::INFINITY, f64::NEG_INFINITY]);
        let mut widen = |row: usize, x: f64| {
            if let Some([left, right]) = self.spans.get_mut(row.wrapping_sub(first)) {
                *left = if x < *left { x } else { *left };
                *right = if x > *right { x } else { *right };
            }
        };
        for (from, to) in edges(polygon) {
            widen(row_of(from[1]), from[0]);
            let slope = (to[0] - from[0]) / (to[1] - from[1]);
            for row in row_of(from[1].min(to[1]))..row_of(from[1].max(to[1])) {
                let x = from[0] + slope * (top + (row + 1) as f64 * grain - from[1]);
                widen(row, x);
                widen(row + 1, x);
            }
        }
        for (row, [left, right]) in
            self.rows[first..].iter_mut().zip(&self.spans).filter(|(_, [l, r])| l <= r)
        {
            insert(row, *left, *right, grain);
        }
    }

    /// Closed loops. Those around holes go the other way round.
    pub fn outlines(&self) -> Vec<Vec<Point>> {
        // What each end is joined to, above and below its row.
        let mut links: Vec<Vec<[End; 2]>> =
            self.rows.iter().map(|row| vec![[(0, 0); 2]; row.len()]).collect();
        let mut ends: Vec<End> = Vec::new();
        for below in 0..=self.rows.len() {
            ends.clear();
            for row in below.saturating_sub(1)..(below + 1).min(self.rows.len()) {
                ends.extend((0..self.rows[row].len()).map(|at| (row, at)));
            }
            ends.sort_by(|a, b| self.x(*a).total_cmp(&self.x(*b)).then((a.1 % 2).cmp(&(b.1 % 2))));
            for pair in ends.chunks_exact(2) {
                for (from, to) in [(pair[0], pair[1]), (pair[1], pair[0])] {
                    links[from.0][from.1][usize::from(from.0 < below)] = to;
                }
            }
        }
        let mut seen: Vec<Vec<bool>> = self.rows.iter().map(|row| vec![false; row.len()]).collect();
        let all =
            self.rows.iter().enumerate().flat_map(|(row, ends)| (0..ends.len()).map(move |at| (row, at)));
        all.map(|start| self.follow(start, &links, &mut seen)).filter(|path| !path.is_empty()).collect()
    }

    /// Goes down the left ends of spans and up the right ones.
    fn follow(&self, mut end: End, links: &[Vec<[End; 2]>], seen: &mut [Vec<bool>]) -> Vec<Point> {
        let mut path = Vec::new();
        while !std::mem::replace(&mut seen[end.0][end.1], true) {
            let down = 1 - end.1 % 2;
            let next = links[end.0][end.1][down];
            let (from, to, y) = (self.x(end), self.x(next), self.top + (end.0 + down) as f64 * self.grain);
            if next.0 != end.0 && (to - from).abs() < 4.0 * self.grain {
                path.push([(from + to) / 2.0, y]);
            } else {
                path.extend([[from, y], [to, y]]);
            }
            end = next;
        }
        simplified(&path, 0.7 * self.grain)
    }

    fn x(&self, (row, at): End) -> f64 {
        self.rows[row][at]
    }
}

/// Whether one of a union's outlines goes round a hole.
pub fn is_hole(outline: &[Point]) -> bool {
    edges(outline).map(|(from, to)| turn(outline[0], from, to)).sum::<f64>() > 0.0
}

fn insert(ends: &mut Vec<f64>, left: f64, right: f64, grain: f64) {
    let first = ends.partition_point(|end| *end < left - grain) & !1;
    if first < ends.len() && ends[first] <= left && right <= ends[first + 1] {
        return;
    }
    let last = (ends.partition_point(|end| *end <= right + grain) + 1) & !1;
    let missing = (grain - (right - left)).max(0.0) / 2.0;
    let (left, right) = (left - missing, right + missing);
    let joined =
        if first < last { [left.min(ends[first]), right.max(ends[last - 1])] } else { [left, right] };
    ends.splice(first..last, joined);
}

/// Douglas and Peucker's simplification.
fn simplified(path: &[Point], tolerance: f64) -> Vec<Point> {
    let mut kept = Vec::from_iter(path.first().copied());
    let (mut from, mut pending) = (0, Vec::from_iter(path.len().checked_sub(1)));
    while let Some(&to) = pending.last() {
        let strays = (from + 1..to).map(|at| (distance_to_segment(path[from], path[to], path[at]), at));
        match strays.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((distance, at)) if distance > tolerance => pending.push(at),
            _ => {
                kept.push(path[to]);
                from = to;
                pending.pop();
            }
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::canvas::rectangle;

    fn signed_areas(polygons: &[&[Point]]) -> Vec<f64> {
        let mut union = Union::new([0.0, 400.0], 0.25);
        polygons.iter().for_each(|polygon| union.add(polygon));
        let area = |path: &Vec<Point>| edges(path).map(|(a, b)| -turn([0.0; 2], a, b) / 2.0).sum();
        union.outlines().iter().map(area).collect()
    }

    fn assert_near(found: &[f64], expected: &[f64]) {
        let is_near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 0.01 * b.abs());
        assert!(is_near && found.len() == expected.len(), "{found:?}");
    }

    #[test]
    fn a_frame_keeps_its_hole() {
        let (whole, low, high) = ([0.0, 300.0], [0.0, 100.0], [200.0, 300.0]);
        let sides = [(whole, low), (whole, high), (low, whole), (high, whole)].map(|(x, y)| rectangle(x, y));
        assert_near(&signed_areas(&sides.each_ref().map(|side| &side[..])), &[90_000.0, -10_000.0]);
    }

    #[test]
    fn triangles_are_joined_only_where_they_meet() {
        let [a, b, c, d] = rectangle([0.0, 200.0], [0.0, 200.0]);
        let far = [[300.0, 0.0], [400.0, 300.0], [300.0, 400.0]];
        assert_near(&signed_areas(&[&[a, b, c], &far, &[a, c, d]]), &[40_000.0, 20_000.0]);
    }
}
