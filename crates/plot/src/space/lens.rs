//! The map from values to the pixels of one drawing. It is linear, so a convex set stays convex.

use super::{Dimension, Place, Shape, Sight};
use crate::axis::{Axis, BASE_HEIGHT, extent};
use crate::canvas::{LINE_HEIGHT, MARGIN, Point};
use crate::geometry::hull;

/// The room beside and below the box of three axes, for their labels.
const LABEL_ROOM: [f64; 2] = [56.0, 26.0];

#[derive(Clone)]
pub struct Lens {
    pub is_solid: bool,
    /// The ends of the box that the axes span.
    pub bounds: [[f64; 2]; 3],
    /// With two axes, the part of each that is in view. With three, the whole.
    pub axes: [Axis; 3],
    pub size: [f64; 2],
    /// Where sets are drawn: its ends across, and down.
    pub area: [[f64; 2]; 2],
    middle: Place,
    /// Right, down and away from the reader, each in pixels for a unit of each axis.
    rows: [Place; 3],
    origin: Point,
}

impl Lens {
    pub fn new(
        dimensions: &[Dimension],
        values: [[f64; 2]; 3],
        sight: Sight,
        [top, least_height]: [f64; 2],
    ) -> Self {
        let (camera, width, is_solid) = (sight.camera, f64::from(sight.width.max(1)), dimensions.len() > 2);
        let mut axes = [0, 1, 2].map(|at| match dimensions.get(at) {
            Some(Dimension::Step) => Axis::steps(values[at][1].round() as usize, [0.0, 1.0]),
            _ => Axis::around(values[at].into_iter(), [0.0, 1.0]),
        });
        let bounds = axes.map(|axis| axis.values);
        let height = match dimensions {
            [_, Dimension::Blank] => 90.0,
            [_, _] => (0.46 * width).clamp(least_height, 460.0).round(),
            _ => (0.62 * width).clamp(300.0, 560.0).round(),
        };
        let (area, rows) = if is_solid {
            let rows = turned(camera.turn, [width - 2.0 * LABEL_ROOM[0], height - 2.0 * LABEL_ROOM[1]]);
            ([[0.0, width], [top + 2.0, top + height]], rows)
        } else {
            let down = [top + LINE_HEIGHT + 6.0, top + LINE_HEIGHT + 6.0 + height];
            axes[1] = axes[1].part(-camera.centre[1], camera.zoom, [down[1], down[0]]);
            let left = MARGIN + axes[1].label_width().max(28.0) + 8.0;
            let across = [left, (width - MARGIN).max(left + 1.0)];
            axes[0] = axes[0].part(camera.centre[0], camera.zoom, across);
            ([across, down], [[across[1] - left, 0.0, 0.0], [0.0, -height, 0.0], [0.0; 3]])
        };
        let origin = [0, 1].map(|at| {
            let [start, end] = area[at];
            (start + end) / 2.0 - camera.centre[at] * camera.zoom * (end - start)
        });
        Self {
            is_solid,
            bounds,
            axes,
            size: [width, (area[1][1] + if is_solid { 0.0 } else { BASE_HEIGHT }).round()],
            area,
            middle: bounds.map(|[low, high]| (low + high) / 2.0),
            rows: rows.map(|row| [0, 1, 2].map(|at| camera.zoom * row[at] / (bounds[at][1] - bounds[at][0]))),
            origin,
        }
    }

    /// The lens through which each set is its shadow on the floor.
    pub fn flattened(&self) -> Self {
        let origin = self.point([self.middle[0], self.middle[1], self.bounds[2][0]]);
        Self { rows: self.rows.map(|[x, y, _]| [x, y, 0.0]), origin, ..self.clone() }
    }

    pub fn point(&self, place: Place) -> Point {
        [self.origin[0] + self.along(0, place), self.origin[1] + self.along(1, place)]
    }

    /// How far behind the middle of the box a place is.
    pub fn depth_of(&self, place: Place) -> f64 {
        self.along(2, place)
    }

    pub fn depth(&self, shape: &Shape) -> f64 {
        shape.corners.iter().map(|corner| self.depth_of(*corner)).sum::<f64>() / shape.corners.len() as f64
    }

    pub fn outline(&self, shape: &Shape) -> Vec<Point> {
        let points = shape.corners.iter().map(|corner| self.point(*corner)).collect();
        if shape.faces.is_empty() { points } else { hull(points) }
    }

    /// Whether the box around a shape meets this one.
    pub fn meets(&self, shape: &Shape, window: [[f64; 2]; 2]) -> bool {
        (0..2).all(|row| {
            let [low, high] = extent(shape.corners.iter().map(|c| self.origin[row] + self.along(row, *c)));
            low <= window[row][1] && window[row][0] <= high
        })
    }

    pub fn shows(&self, point: Point) -> bool {
        (0..2).all(|at| (self.area[at][0]..=self.area[at][1]).contains(&point[at]))
    }

    /// The area and a little more, so that the edges of what is cut to it stay out of sight.
    pub fn window(&self) -> [[f64; 2]; 2] {
        self.area.map(|[start, end]| [start - 8.0, end + 8.0])
    }

    /// The end of an axis that is farther from the reader: 0 or 1. That of the third is always the floor.
    pub fn far_end(&self, axis: usize) -> usize {
        usize::from(axis < 2 && self.rows[2][axis] > 0.0)
    }

    /// The sides of the box that are behind the sets, each with the axis that it stands across.
    pub fn walls(&self) -> Vec<(usize, [Place; 4])> {
        let wall = |axis: usize| {
            let corner = |[a, b]: [usize; 2]| {
                let ends = [self.far_end(axis), a, b];
                [0, 1, 2].map(|at| {
                    if at < 2 || self.is_solid { self.bounds[at][ends[(at + 3 - axis) % 3]] } else { 0.0 }
                })
            };
            (axis, [[0, 0], [1, 0], [1, 1], [0, 1]].map(corner))
        };
        (if self.is_solid { 0..3 } else { 2..3 }).map(wall).collect()
    }

    fn along(&self, row: usize, place: Place) -> f64 {
        let (row, middle) = (self.rows[row], self.middle);
        row[0] * (place[0] - middle[0]) + row[1] * (place[1] - middle[1]) + row[2] * (place[2] - middle[2])
    }
}

/// The view of a unit cube that fits the room from every side.
fn turned(degrees: [f64; 2], room: [f64; 2]) -> [Place; 3] {
    // The engine has these from libm, and the page has no room for a second copy.
    let [(sin, cos), (rise, level)] =
        degrees.map(f64::to_radians).map(|angle| (libm::sin(angle), libm::cos(angle)));
    let diagonal = std::f64::consts::SQRT_2;
    let tall = room[1] / (level + diagonal * rise);
    let wide = (room[0] / diagonal).clamp(1.0, 1.5 * tall);
    [
        [wide * cos, wide * sin, 0.0],
        [tall * rise * sin, -tall * rise * cos, -tall * level],
        [-tall * level * sin, tall * level * cos, -tall * rise],
    ]
}
