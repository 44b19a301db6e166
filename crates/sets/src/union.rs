//! Fewer polygons for the same union, for a reader. No verdict rests on them.

use crate::polygon::Point;

/// Areas and lengths below this, in a frame where the whole union is a unit square, are rounding.
const NEGLIGIBLE: f64 = 1e-9;
/// Each polygon is tried against at most this many others, so that a union of many stays cheap.
const MOST_TRIES: usize = 400;

/// Joins convex, anticlockwise polygons whose union is convex. Flat ones are dropped where another has them.
pub fn merged(polygons: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    let scale = [0, 1].map(|axis| {
        let values = || polygons.iter().flatten().map(|point| point[axis]);
        (values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)).max(f64::MIN_POSITIVE.sqrt())
    });
    let least_area = NEGLIGIBLE * scale[0] * scale[1];
    let mut pending = polygons;
    pending.sort_by(|a, b| area(a).total_cmp(&area(b)));
    let mut kept: Vec<Vec<Point>> = Vec::new();
    while let Some(polygon) = pending.pop() {
        let mut tries = kept.iter().enumerate().take(MOST_TRIES);
        match tries.find_map(|(at, other)| Some((at, convex_union(other, &polygon, least_area)?))) {
            Some((at, union)) if area(&union) > area(&kept[at]) + least_area => {
                kept.remove(at);
                pending.push(union);
            }
            Some(_) => {}
            None => kept.push(polygon),
        }
    }
    kept
}

pub(crate) fn area(polygon: &[Point]) -> f64 {
    polygon.windows(2).map(|edge| turn(polygon[0], edge[0], edge[1])).sum::<f64>() / 2.0
}

fn convex_union(first: &[Point], second: &[Point], least_area: f64) -> Option<Vec<Point>> {
    if area(first) <= least_area {
        return second.iter().all(|point| first.contains(point)).then(|| first.to_vec());
    }
    let hull = hull([first, second].concat(), least_area);
    let covered = area(first) + area(second) - area(&intersection(first, second));
    (area(&hull) <= covered + least_area).then_some(hull)
}

/// Twice the area of the triangle: positive where it is anticlockwise.
fn turn(a: Point, b: Point, c: Point) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// Andrew's monotone chain, and then without the corners that are all but straight.
fn hull(mut points: Vec<Point>, least_area: f64) -> Vec<Point> {
    points.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    let mut corners = Vec::new();
    for _ in ["lower", "upper"] {
        let mut chain: Vec<Point> = Vec::new();
        for point in &points {
            while matches!(chain[..], [.., a, b] if turn(a, b, *point) <= 0.0) {
                chain.pop();
            }
            chain.push(*point);
        }
        corners.extend_from_slice(&chain[..chain.len() - 1]);
        points.reverse();
    }
    let is_straight = |corners: &[Point], at: usize| {
        let [a, b, c] = [corners.len() - 1, 0, 1].map(|ahead| corners[(at + ahead) % corners.len()]);
        corners.len() > 3 && turn(a, b, c) <= least_area
    };
    while let Some(at) = (0..corners.len()).find(|at| is_straight(&corners, *at)) {
        corners.remove(at);
    }
    corners
}

/// Sutherland and Hodgman's clipping.
fn intersection(window: &[Point], polygon: &[Point]) -> Vec<Point> {
    edges(window).fold(polygon.to_vec(), |polygon, (a, b)| {
        let mut inside = Vec::new();
        for (from, to) in edges(&polygon) {
            let (here, there) = (turn(a, b, from), turn(a, b, to));
            inside.extend((here >= 0.0).then_some(from));
            if here * there < 0.0 {
                inside.push([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * here / (here - there)));
            }
        }
        inside
    })
}

fn edges(polygon: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rectangle([left, right]: [f64; 2], [bottom, top]: [f64; 2]) -> Vec<Point> {
        vec![[left, bottom], [right, bottom], [right, top], [left, top]]
    }

    #[test]
    fn overlapping_and_touching_parts_of_a_rectangle_become_one() {
        let parts = [[0.0, 2.0], [3.0, 4.0], [1.0, 3.0]].map(|sides| rectangle(sides, [0.0, 1e-6]));
        let inner_point = vec![[1.0, 5e-7]];
        assert_eq!(merged([&parts[..], &[inner_point]].concat()), [rectangle([0.0, 4.0], [0.0, 1e-6])]);
    }

    #[test]
    fn an_l_shape_and_a_distant_segment_stay_apart() {
        let parts = vec![
            rectangle([0.0, 2.0], [0.0, 1.0]),
            rectangle([0.0, 1.0], [0.0, 1.5]),
            vec![[3.0, 0.0], [4.0, 0.0]],
        ];
        assert_eq!(merged(parts.clone()), parts);
    }
}
