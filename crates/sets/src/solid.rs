//! The shadow of a polytope in three dimensions, for drawing.

use std::sync::Arc;

use guardline_solve::dense::dot;

use crate::{Polytope, Solver};

/// A face or an edge is refined while the set bulges past it by more than this part of the shadow's extent.
const BULGE_TOLERANCE: f64 = 2e-3;
/// A point this near to the plane of a face is in it.
const COPLANAR: f64 = 1e-9;
const MOST_CORNERS: usize = 160;

type Vector = [f64; 3];

/// A convex set in space. A flat one has no faces, and its corners go round it. An empty one has no corners.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Solid {
    pub corners: Vec<Vector>,
    /// Triangles, as positions in `corners`.
    pub faces: Vec<[u8; 3]>,
}

impl Solid {
    /// The image of `polytope` under the three linear maps `axes`.
    pub fn projection(solver: &mut Solver, polytope: &Arc<Polytope>, axes: [&[f64]; 3]) -> Self {
        Self::sketch(solver, polytope, axes, MOST_CORNERS)
    }

    /// The same with at most about `most` corners, where it is not flat.
    pub fn sketch(solver: &mut Solver, polytope: &Arc<Polytope>, axes: [&[f64]; 3], most: usize) -> Self {
        let most = most.min(MOST_CORNERS);
        let mut probe = Probe { solver, polytope, axes, most, scale: [1.0; 3], direction: Vec::new() };
        probe.hull().unwrap_or_default()
    }
}

/// Finds extreme points. Directions and differences are measured in extents, so that units do not matter.
struct Probe<'a> {
    solver: &'a mut Solver,
    polytope: &'a Arc<Polytope>,
    axes: [&'a [f64]; 3],
    most: usize,
    scale: Vector,
    direction: Vec<f64>,
}

impl Probe<'_> {
    /// Grows a point to a segment, a triangle and a tetrahedron, for as long as the set has room.
    fn hull(&mut self) -> Option<Solid> {
        let flat = |corners| Some(Solid { corners, faces: Vec::new() });
        let ends = self.both_ways(&[[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]])?;
        let extent = [0, 1, 2].map(|axis| ends[2 * axis][axis] - ends[2 * axis + 1][axis]);
        self.scale = extent.map(|extent| if extent > 1e-200 { 1.0 / extent } else { 0.0 });
        let Some(axis) = self.scale.iter().position(|scale| *scale > 0.0) else { return flat(vec![ends[0]]) };
        let (a, b) = (ends[2 * axis], ends[2 * axis + 1]);
        let along = unit(self.offset(a, b));
        let mut aside = [0.0; 3];
        aside[(axis + 1) % 3] = 1.0;
        let aside = unit(cross(along, aside));
        let Some(c) = self.farthest(a, &[aside, cross(along, aside)])? else { return flat(vec![a, b]) };
        let normal = self.normal([a, b, c]);
        match self.farthest(a, &[normal])? {
            None => flat(self.polygon(vec![a, b, c], normal)),
            Some(d) if dot(&self.offset(a, d), &normal) < 0.0 => Some(self.polyhedron(vec![a, b, c, d])),
            Some(d) => Some(self.polyhedron(vec![a, c, b, d])),
        }
    }

    /// `corners` go anticlockwise about `normal`.
    fn polygon(&mut self, mut corners: Vec<Vector>, normal: Vector) -> Vec<Vector> {
        let mut edge = 0;
        while edge < corners.len() && corners.len() < MOST_CORNERS {
            let along = self.offset(corners[edge], corners[(edge + 1) % corners.len()]);
            match self.bulge(corners[edge], unit(cross(along, normal))) {
                Some(point) => corners.insert(edge + 1, point),
                None => edge += 1,
            }
        }
        corners
    }

    /// The fourth corner is behind the first three. The oldest face is refined first, so detail grows evenly.
    fn polyhedron(&mut self, mut corners: Vec<Vector>) -> Solid {
        let face = |probe: &Self, corners: &[Vector], face: [u8; 3]| {
            (face, probe.normal(face.map(|at| corners[usize::from(at)])), false)
        };
        let mut faces =
            [[0, 1, 2], [0, 3, 1], [1, 3, 2], [2, 3, 0]].map(|f| face(self, &corners, f)).to_vec();
        while let Some(at) = faces.iter().position(|face| !face.2).filter(|_| corners.len() < self.most) {
            faces[at].2 = true;
            let Some(point) = self.bulge(corners[usize::from(faces[at].0[0])], faces[at].1) else { continue };
            let (mut edges, mut kept) = (Vec::new(), faces.clone());
            kept.retain(|&([a, b, c], normal, _)| {
                let is_seen = dot(&self.offset(corners[usize::from(a)], point), &normal) > COPLANAR;
                edges.extend([[a, b], [b, c], [c, a]].into_iter().filter(|_| is_seen));
                !is_seen
            });
            let new = corners.len() as u8;
            corners.push(point);
            let horizon = edges.iter().filter(|[a, b]| !edges.contains(&[*b, *a]));
            kept.extend(horizon.map(|[a, b]| face(self, &corners, [*a, *b, new])));
            // Rounding can make a point see scattered faces. Past Euler's count they would multiply without end.
            if kept.len() + 4 <= 2 * corners.len() {
                faces = kept;
            } else {
                corners.pop();
            }
        }
        Solid { corners, faces: faces.into_iter().map(|face| face.0).collect() }
    }

    /// The point farthest from `from` along one of these directions or against it, unless all are near.
    fn farthest(&mut self, from: Vector, directions: &[Vector]) -> Option<Option<Vector>> {
        let points = self.both_ways(directions)?.into_iter().enumerate();
        let distances = points.map(|(at, p)| (dot(&self.offset(from, p), &directions[at / 2]).abs(), p));
        let (distance, point) = distances.max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((distance > BULGE_TOLERANCE).then_some(point))
    }

    fn bulge(&mut self, from: Vector, outward: Vector) -> Option<Vector> {
        self.extreme(outward).filter(|point| dot(&self.offset(from, *point), &outward) > BULGE_TOLERANCE)
    }

    fn both_ways(&mut self, directions: &[Vector]) -> Option<Vec<Vector>> {
        directions.iter().flat_map(|d| [*d, d.map(|a| -a)]).map(|d| self.extreme(d)).collect()
    }

    fn extreme(&mut self, toward: Vector) -> Option<Vector> {
        let ([x, y, z], [a, b, c]) = (self.axes, [0, 1, 2].map(|axis| toward[axis] * self.scale[axis]));
        self.direction.clear();
        self.direction.extend((0..x.len()).map(|at| a * x[at] + b * y[at] + c * z[at]));
        self.solver.support(self.polytope, &self.direction, f64::NEG_INFINITY).value?;
        Some(self.axes.map(|axis| dot(axis, self.solver.point())))
    }

    fn offset(&self, from: Vector, to: Vector) -> Vector {
        [0, 1, 2].map(|axis| (to[axis] - from[axis]) * self.scale[axis])
    }

    fn normal(&self, [a, b, c]: [Vector; 3]) -> Vector {
        unit(cross(self.offset(a, b), self.offset(a, c)))
    }
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn unit(vector: Vector) -> Vector {
    let length = dot(&vector, &vector).sqrt().max(f64::MIN_POSITIVE);
    vector.map(|a| a / length)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shadow(polytope: Polytope, axes: [&[f64]; 3]) -> Solid {
        Solid::projection(&mut Solver::default(), &Arc::new(polytope), axes)
    }

    fn volume(solid: &Solid) -> f64 {
        let faces = solid.faces.iter().map(|face| face.map(|at| solid.corners[usize::from(at)]));
        faces.map(|[a, b, c]| dot(&a, &cross(b, c)) / 6.0).sum()
    }

    #[test]
    fn a_zonotope_has_eight_times_the_sum_of_its_determinants() {
        let axes: [&[f64]; 3] = [&[1.0, 0.0, 0.0, 1.0], &[0.0, 1e-6, 0.0, 1e-6], &[0.0, 0.0, 1.0, 1.0]];
        assert!((volume(&shadow(Polytope::cube(4), axes)) - 32e-6).abs() < 1e-15);
    }

    #[test]
    fn a_cut_cube_loses_its_corner() {
        let cut = Polytope::cube(3).cut(&[1.0, 1.0, 1.0], 2.0).unwrap();
        let solid = shadow(cut, [&[1.0, 0.0, 0.0], &[0.0, 1.0, 0.0], &[0.0, 0.0, 1.0]]);
        assert!((volume(&solid) - (8.0 - 1.0 / 6.0)).abs() < 1e-9);
    }

    #[test]
    fn flat_images_have_corners_and_no_faces() {
        let sizes = |axes| {
            let solid = shadow(Polytope::cube(2), axes);
            (solid.corners.len(), solid.faces.len())
        };
        assert_eq!(sizes([&[1.0, 0.5], &[0.25, 1.0], &[1.0, 2.0]]), (4, 0));
        assert_eq!(sizes([&[0.0, 0.0], &[1.0, 1.0], &[2.0, 2.0]]), (2, 0));
        assert_eq!(sizes([&[0.0, 0.0]; 3]), (1, 0));
    }
}
