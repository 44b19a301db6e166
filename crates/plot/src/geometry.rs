//! Convex polygons.

use crate::canvas::Point;

/// The part of a convex polygon where an affine function is at most zero.
pub fn clip<const N: usize>(polygon: &[[f64; N]], excess: impl Fn([f64; N]) -> f64) -> Vec<[f64; N]> {
    let mut inside = Vec::new();
    for (from, to) in edges(polygon) {
        inside.extend((excess(from) <= 0.0).then_some(from));
        inside.extend(crossing(from, to, &excess));
    }
    inside
}

/// The point of a segment where an affine function changes sides.
pub fn crossing<const N: usize>(
    from: [f64; N],
    to: [f64; N],
    excess: impl Fn([f64; N]) -> f64,
) -> Option<[f64; N]> {
    let (here, there) = (excess(from), excess(to));
    let between = |axis: usize| from[axis] + (to[axis] - from[axis]) * (here / (here - there));
    ((here <= 0.0) != (there <= 0.0)).then(|| std::array::from_fn(between))
}

/// The part of a convex polygon between the two ends of each axis.
pub fn clip_to(mut polygon: Vec<Point>, window: [[f64; 2]; 2]) -> Vec<Point> {
    for (axis, [low, high]) in window.into_iter().enumerate() {
        if polygon.iter().any(|point| point[axis] < low || point[axis] > high) {
            polygon = clip(&clip(&polygon, |point| low - point[axis]), |point| point[axis] - high);
        }
    }
    polygon
}

pub fn edges<T: Copy>(polygon: &[T]) -> impl Iterator<Item = (T, T)> {
    polygon.iter().copied().zip(polygon.iter().skip(1).chain(polygon.first()).copied())
}

pub fn area(polygon: &[Point]) -> f64 {
    edges(polygon).map(|(from, to)| turn(polygon[0], from, to)).sum::<f64>().abs() / 2.0
}

/// From a convex polygon, a segment or a point. It is zero inside.
pub fn distance(polygon: &[Point], point: Point) -> f64 {
    let is_all = |sign: f64| edges(polygon).all(|(from, to)| sign * turn(from, to, point) >= 0.0);
    if area(polygon) > 1e-6 && (is_all(1.0) || is_all(-1.0)) {
        return 0.0;
    }
    edges(polygon).map(|(from, to)| distance_to_segment(from, to, point)).fold(f64::INFINITY, f64::min)
}

pub fn distance_to_segment(from: Point, to: Point, point: Point) -> f64 {
    let ([dx, dy], [x, y]) = ([to[0] - from[0], to[1] - from[1]], [point[0] - from[0], point[1] - from[1]]);
    let along = ((x * dx + y * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    ((x - along * dx).powi(2) + (y - along * dy).powi(2)).sqrt()
}

/// The convex hull, by Andrew's monotone chain.
pub fn hull(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    let mut corners: Vec<Point> = Vec::with_capacity(points.len() + 1);
    for _ in ["lower", "upper"] {
        let start = corners.len();
        for point in &points {
            while matches!(corners[start..], [.., a, b] if turn(a, b, *point) <= 0.0) {
                corners.pop();
            }
            corners.push(*point);
        }
        corners.pop();
        points.reverse();
    }
    corners
}

/// Twice the signed area of a triangle.
pub fn turn(a: Point, b: Point, c: Point) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}
