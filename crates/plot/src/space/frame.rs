//! The grid behind the sets, and the axes around them.

use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

use super::lens::Lens;
use super::{Dimension, Place};
use crate::canvas::{Canvas, Drawn, MARGIN, Point, fitted, rectangle, text_width};

pub fn draw_grid<B: DrawingBackend>(canvas: &Canvas<B>, lens: &Lens, axes: &[Dimension]) -> Drawn<B> {
    let grid = canvas.palette.grid;
    if !lens.is_solid {
        let [left, right] = lens.area[0];
        for (y, _) in lens.axes[1].upright_ticks().into_iter().filter(|_| axes[1] != Dimension::Blank) {
            canvas.line(&[[left, y], [right, y]], grid, 1.0)?;
        }
        return lens.axes[0].draw_grid(canvas, lens.area[1]);
    }
    for (across, wall) in lens.walls() {
        let corners = wall.map(|corner| lens.point(corner));
        canvas.wash(&corners, grid, if across == 2 { 0.4 } else { 0.2 })?;
        for axis in (0..3).filter(|axis| *axis != across) {
            for (value, _) in ticks(lens, axis) {
                canvas.line(&[wall[0], wall[2]].map(|end| lens.point(with(end, axis, value))), grid, 1.0)?;
            }
        }
        canvas.outline(&corners, canvas.palette.tint(usize::MAX), 1.0)?;
    }
    Ok(())
}

/// Also covers whatever has been drawn outside the area.
pub fn draw_axes<B: DrawingBackend>(canvas: &Canvas<B>, lens: &Lens, axes: &[Dimension]) -> Drawn<B> {
    let ([[left, right], [top, bottom]], [width, height]) = (lens.area, lens.size);
    let (across, down) = ([0.0, width], [0.0, height]);
    for (across, down) in
        [([0.0, left], down), ([right, width], down), (across, [0.0, top]), (across, [bottom, height])]
    {
        canvas.fill(&rectangle(across, down), canvas.palette.paper)?;
    }
    if lens.is_solid {
        return (0..3).try_for_each(|axis| draw_edge(canvas, lens, axis, name(&axes[axis])));
    }
    if axes[1] != Dimension::Blank {
        canvas.heading(&fitted(name(&axes[1]), width - 2.0 * MARGIN), [MARGIN, top - 12.0], HPos::Left)?;
        for (y, label) in lens.axes[1].upright_ticks() {
            canvas.label(&label, [left - 8.0, y], HPos::Right)?;
        }
    }
    lens.axes[0].draw_base(canvas, bottom, &fitted(name(&axes[0]), width - left))
}

/// The level axes run along the near edges of the floor, and the upright one is the leftmost edge.
fn draw_edge<B: DrawingBackend>(canvas: &Canvas<B>, lens: &Lens, axis: usize, name: &str) -> Drawn<B> {
    let floor = lens.walls()[2].1;
    let leftmost = floor.into_iter().min_by(|a, b| lens.point(*a)[0].total_cmp(&lens.point(*b)[0]));
    let near = [0, 1, 2].map(|at| lens.bounds[at][if at < 2 { 1 - lens.far_end(at) } else { 0 }]);
    let corner = leftmost.filter(|_| axis == 2).unwrap_or(near);
    let at = |value: f64| lens.point(with(corner, axis, value));
    let [from, to] = lens.bounds[axis].map(at);
    let length = (to[0] - from[0]).hypot(to[1] - from[1]);
    if length < 24.0 {
        return Ok(());
    }
    let outward = outward(lens, from, to);
    let beside = |[x, y]: Point, gap: f64, text: &str| {
        [x + outward[0] * (gap + text_width(text) / 2.0), y + outward[1] * (gap + 5.0)]
    };
    // The two level axes meet at the near corner, where there is room for one label.
    let has_room = |[x, y]: Point| {
        let [corner_x, corner_y] = lens.point(near);
        lens.shows([x, y]) && (axis != 1 || (x - corner_x).hypot(y - corner_y) > 20.0)
    };
    let mut widest: f64 = 0.0;
    for (value, label) in ticks(lens, axis).into_iter().filter(|(value, _)| has_room(at(*value))) {
        let [x, y] = at(value);
        canvas.line(
            &[[x, y], [x + 4.0 * outward[0], y + 4.0 * outward[1]]],
            canvas.palette.faint_ink,
            1.0,
        )?;
        canvas.label(&label, beside([x, y], 8.0, &label), HPos::Center)?;
        widest = widest.max(text_width(&label));
    }
    let edge = crate::geometry::clip_to(vec![from, to], lens.area);
    canvas.line(&edge, canvas.palette.faint_ink, 1.0)?;
    let name = fitted(name, canvas.width / 3.0);
    let middle = [0, 1].map(|at| (from[at] + to[at]) / 2.0);
    let [x, y] = match axis {
        2 => [to[0] - 8.0 - text_width(&name) / 2.0, to[1] - 14.0],
        _ => beside(middle, 14.0 + outward[0].abs() * widest + outward[1].abs() * 14.0, &name),
    };
    let room = [text_width(&name) / 2.0 + 2.0, 9.0];
    let place = [0, 1].map(|at| [x, y][at].max(lens.area[at][0] + room[at]).min(lens.area[at][1] - room[at]));
    canvas.heading(&name, place, HPos::Center)
}

/// The unit vector at right angles to an edge that points away from the middle of the box.
fn outward(lens: &Lens, from: Point, to: Point) -> Point {
    let middle = lens.point(lens.bounds.map(|[low, high]| (low + high) / 2.0));
    let normal = [to[1] - from[1], from[0] - to[0]];
    let side = normal[0] * (from[0] - middle[0]) + normal[1] * (from[1] - middle[1]);
    normal.map(|part| part * side.signum() / normal[0].hypot(normal[1]))
}

/// Values and labels, as many as the length of the axis in the drawing has room for.
fn ticks(lens: &Lens, axis: usize) -> Vec<(f64, String)> {
    let [from, to] =
        lens.bounds[axis].map(|end| lens.point(with(lens.bounds.map(|ends| ends[0]), axis, end)));
    let room = ((to[0] - from[0]).abs() / 44.0).max((to[1] - from[1]).abs() / 26.0).min(8.0);
    lens.axes[axis].values_at_ticks(room)
}

fn with(mut place: Place, axis: usize, value: f64) -> Place {
    place[axis] = value;
    place
}

fn name(dimension: &Dimension) -> &str {
    match dimension {
        Dimension::Real(name) => name,
        Dimension::Step => "step",
        Dimension::Blank => "",
    }
}
