//! The shadow of a polytope in a plane, for drawing.

use std::sync::Arc;

use guardline_solve::dense::dot;

use crate::{Polytope, Solver};

/// An edge is refined while the set bulges past it by more than this part of the shadow's extent.
const BULGE_TOLERANCE: f64 = 1e-4;
const MOST_VERTICES: usize = 128;

pub(crate) type Point = [f64; 2];

/// The vertices, anticlockwise, of the image of `polytope` under the two linear maps `axes`.
/// A flat image has two, a point one, and an empty one none.
pub fn projection(solver: &mut Solver, polytope: &Arc<Polytope>, axes: [&[f64]; 2]) -> Vec<Point> {
    let mut direction = Vec::new();
    let mut extreme = |[a, b]: Point| {
        direction.clear();
        direction.extend(axes[0].iter().zip(axes[1]).map(|(x, y)| a * x + b * y));
        solver.support(polytope, &direction, f64::NEG_INFINITY).value?;
        Some(axes.map(|axis| dot(axis, solver.point())))
    };
    let compass = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];
    let mut vertices: Vec<Point> = compass.into_iter().filter_map(&mut extreme).collect();
    let extent = [0, 1].map(|axis| {
        let values = || vertices.iter().map(|vertex| vertex[axis]);
        values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
    });
    // Differences are measured in extents, so that the units of the two axes do not matter.
    let scale = extent.map(|extent| if extent > 1e-200 { 1.0 / extent } else { 0.0 });
    let offset = |from: Point, to: Point| [0, 1].map(|axis| (to[axis] - from[axis]) * scale[axis]);
    let same = |a: Point, b: Point| offset(a, b).iter().all(|d| d.abs() <= BULGE_TOLERANCE);
    vertices.dedup_by(|a, b| same(*a, *b));
    if vertices.len() > 1 && same(vertices[0], vertices[vertices.len() - 1]) {
        vertices.pop();
    }

    let mut edge = 0;
    while edge < vertices.len() && (2..MOST_VERTICES).contains(&vertices.len()) {
        let from = vertices[edge];
        let [dx, dy] = offset(from, vertices[(edge + 1) % vertices.len()]);
        let bulges = |point: &Point| dot(&offset(from, *point), &[dy, -dx]) > BULGE_TOLERANCE * dx.hypot(dy);
        match extreme([dy * scale[0], -dx * scale[1]]).filter(bulges) {
            Some(point) => vertices.insert(edge + 1, point),
            None => edge += 1,
        }
    }
    vertices
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::union::area;

    fn shadow(polytope: Polytope, axes: [&[f64]; 2]) -> Vec<Point> {
        projection(&mut Solver::default(), &Arc::new(polytope), axes)
    }

    #[test]
    fn a_cube_seen_from_a_corner_is_a_hexagon() {
        // A zonotope's area is four times the sum of its generators' pairwise determinants.
        let hexagon = shadow(Polytope::cube(3), [&[1.0, 0.0, 1.0], &[0.0, 1e-6, 1e-6]]);
        assert_eq!(hexagon.len(), 6);
        assert!((area(&hexagon) - 12e-6).abs() < 1e-15);
    }

    #[test]
    fn a_cut_square_loses_its_corner() {
        let cut = Polytope::cube(2).cut(&[1.0, 1.0], 1.0).unwrap();
        assert!((area(&shadow(cut, [&[1.0, 0.0], &[0.0, 1.0]])) - 3.5).abs() < 1e-9);
    }

    #[test]
    fn flat_images_are_a_segment_or_a_point() {
        assert_eq!(shadow(Polytope::cube(2), [&[1.0, 1.0], &[2.0, 2.0]]), [[2.0, 4.0], [-2.0, -4.0]]);
        assert_eq!(shadow(Polytope::cube(0), [&[], &[]]), [[0.0, 0.0]]);
    }
}
