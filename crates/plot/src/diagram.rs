//! Boxes of text joined by arrows.

mod grid;
mod layout;

use std::collections::HashSet;

use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

use crate::canvas::{Canvas, Drawn, Point, rectangle, text_width};
use crate::{Diagram, DiagramArc, DiagramNode};
use layout::{LINE, Layout, PADDING, Slot};

const ARROW: f64 = 8.0;
const CURVE_POINTS: u32 = 12;
/// The points of an arrow's first curve where its label may go, the best first.
const LABEL_PLACES: [usize; 5] = [6, 3, 9, 2, 10];

pub(crate) fn size(diagram: &Diagram) -> (u32, u32) {
    let size = if diagram.is_grid() { grid::size(diagram) } else { Layout::new(diagram).size };
    size.map(|side| side.ceil().max(1.0) as u32).into()
}

pub(crate) fn draw<B: DrawingBackend>(canvas: &Canvas<B>, diagram: &Diagram) -> Drawn<B> {
    if diagram.is_grid() {
        return grid::draw(canvas, diagram);
    }
    let mut layout = Layout::new(diagram);
    layout.slots.iter_mut().for_each(|slot| slot.centre[0] += canvas.width / 2.0);
    let ends: HashSet<_> = diagram.arcs.iter().map(|arc| (arc.from, arc.to)).collect();
    let has_opposite = |arc: &DiagramArc| ends.contains(&(arc.to, arc.from));
    let routes = layout.routes.iter().zip(&diagram.arcs);
    let paths: Vec<_> =
        routes.map(|((route, up), arc)| path(&layout.slots, route, *up, has_opposite(arc))).collect();
    paths.iter().zip(&diagram.arcs).try_for_each(|(path, arc)| draw_arrow(canvas, path, arc.is_dashed))?;
    diagram.nodes.iter().zip(&layout.slots).try_for_each(|(node, slot)| draw_node(canvas, node, slot))?;
    let mut taken = Vec::new();
    for ((arc, path), (route, _)) in
        diagram.arcs.iter().zip(&paths).zip(&layout.routes).filter(|((arc, _), _)| !arc.label.is_empty())
    {
        let place = match route[..] {
            [_, lane, _, ..] => layout.slots[lane].centre,
            _ => place_label(arc, path, has_opposite(arc), &mut taken),
        };
        let ([x, y], [across, down]) = (place, arc.half_size());
        canvas.fill(&rectangle([x - across, x + across], [y - down, y + down]), canvas.palette.paper)?;
        for (at, line) in arc.label.split('\n').enumerate() {
            canvas.label(line, [x, y - down + (at as f64 + 0.5) * LINE], HPos::Center)?;
        }
    }
    Ok(())
}

impl DiagramArc {
    /// Half the width and half the height of its label.
    fn half_size(&self) -> Point {
        let lines = self.label.split('\n');
        lines.fold([0.0; 2], |[across, down], line| {
            [across.max(text_width(line) / 2.0 + 2.0), down + LINE / 2.0]
        })
    }
}

/// A label lies on its arrow, where it covers none that are `taken`. Those of two opposite arrows lie outside them.
fn place_label(
    arc: &DiagramArc,
    path: &[Point],
    has_opposite: bool,
    taken: &mut Vec<(Point, Point)>,
) -> Point {
    let [half, down] = arc.half_size();
    let points_down = path[path.len() - 1][1] > path[0][1];
    let aside = match has_opposite {
        true if points_down && arc.from != arc.to => -half - 4.0,
        true => half + 4.0,
        false => 0.0,
    };
    let places = LABEL_PLACES.map(|at| [path[at][0] + aside, path[at][1]]);
    let is_free = |[x, y]: &Point| {
        taken
            .iter()
            .all(|([a, b], other)| (x - a).abs() >= half + other[0] || (y - b).abs() >= down + other[1] - 2.0)
    };
    let place = places.into_iter().find(is_free).unwrap_or(places[0]);
    taken.push((place, [half, down]));
    place
}

fn path(slots: &[Slot], route: &[usize], points_up: bool, is_paired: bool) -> Vec<Point> {
    if let [from, to] = route
        && from == to
    {
        let Slot { centre: [x, y], size: [width, _], .. } = slots[*from];
        let edge = x + width / 2.0;
        return curve([[edge, y - 8.0], [edge + 26.0, y - 26.0], [edge + 26.0, y + 26.0], [edge, y + 8.0]]);
    }
    // An arrow meets a box on the side toward its other end, and of two opposite ones, each keeps to its own side.
    let port = |slot: &Slot, other: &Slot, side: f64| {
        let aside = (other.centre[0] - slot.centre[0]) / 4.0
            + if points_up { 12.0 } else { -12.0 } * f64::from(is_paired);
        let most = 0.42 * slot.size[0];
        [slot.centre[0] + aside.clamp(-most, most), slot.centre[1] + side * slot.size[1] / 2.0]
    };
    let mut points = Vec::new();
    for pair in route.windows(2) {
        let (above, below) = (&slots[pair[0]], &slots[pair[1]]);
        let (from, to) = (port(above, below, 1.0), port(below, above, -1.0));
        let middle = (from[1] + to[1]) / 2.0;
        points.extend(curve([from, [from[0], middle], [to[0], middle], to]));
    }
    if points_up {
        points.reverse();
    }
    points
}

/// A cubic Bézier curve.
fn curve(controls: [Point; 4]) -> Vec<Point> {
    let at = |t: f64| {
        let weights = [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
        [0, 1].map(|axis| controls.iter().zip(weights).map(|(point, weight)| weight * point[axis]).sum())
    };
    (0..=CURVE_POINTS).map(|step| at(f64::from(step) / f64::from(CURVE_POINTS))).collect()
}

fn draw_arrow<B: DrawingBackend>(canvas: &Canvas<B>, path: &[Point], is_dashed: bool) -> Drawn<B> {
    let colour = canvas.palette.faint_ink;
    match is_dashed {
        true => path.chunks_exact(2).try_for_each(|dash| canvas.line(dash, colour, 1.2))?,
        false => canvas.line(path, colour, 1.2)?,
    }
    let [.., [a, b], _, [x, y]] = *path else { return Ok(()) };
    let scale = ARROW / (x - a).hypot(y - b).max(1e-9);
    let [dx, dy] = [(x - a) * scale, (y - b) * scale];
    canvas.fill(
        &[[x, y], [x - dx - 0.4 * dy, y - dy + 0.4 * dx], [x - dx + 0.4 * dy, y - dy - 0.4 * dx]],
        colour,
    )
}

fn draw_node<B: DrawingBackend>(canvas: &Canvas<B>, node: &DiagramNode, slot: &Slot) -> Drawn<B> {
    let Slot { centre: [x, y], size: [width, height], .. } = *slot;
    let frame = |inset: f64| {
        let [across, down] = [width / 2.0 - inset, height / 2.0 - inset];
        rectangle([x - across, x + across], [y - down, y + down])
    };
    let (ink, top) = (canvas.palette.ink, y - node.lines.len() as f64 * LINE / 2.0);
    match node.mode {
        Some(mode) => {
            let [left, right, ..] = frame(0.0);
            let band = [left[1], if node.lines.is_empty() { y + height / 2.0 } else { top + LINE / 2.0 }];
            canvas.fill(&rectangle([left[0], right[0]], band), canvas.palette.tint(mode))?;
            let (colour, weight) = if node.initial { (ink, 2.0) } else { (canvas.palette.mode(mode), 1.2) };
            canvas.outline(&frame(0.0), colour, weight)?;
        }
        None => [0.0, 3.0].into_iter().try_for_each(|inset| canvas.outline(&frame(inset), ink, 1.2))?,
    }
    canvas.heading(&node.title, [x, top], HPos::Center)?;
    let mut lines = node.lines.iter().zip(1..);
    lines.try_for_each(|(line, at)| {
        canvas.label(line, [x - width / 2.0 + PADDING, top + 2.0 + f64::from(at) * LINE], HPos::Left)
    })
}
