//! Reach sets and a run in the plane of two variables.

use std::collections::HashSet;

use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

use crate::Plane;
use crate::axis::{Axis, BASE_HEIGHT, extent};
use crate::canvas::{Canvas, Drawn, LINE_HEIGHT, MARGIN, Point, fitted};
use crate::geometry::area;
use crate::legend::Header;

/// A set smaller or thinner than this many pixels is drawn as a dot or a thick line.
pub(crate) const VISIBLE: f64 = 3.0;

pub(crate) fn draw<B: DrawingBackend>(canvas: &Canvas<B>, plane: &Plane) -> Drawn<B> {
    let header = Header::new(&plane.legend, plane.regions.iter().any(|r| r.step == 0), canvas.width);
    let top = header.bottom + LINE_HEIGHT + 6.0;
    let bottom = (canvas.height - BASE_HEIGHT).max(top + 1.0);
    let points = || plane.regions.iter().flat_map(|region| &region.corners).chain(&plane.run);
    let y = Axis::around(points().map(|point| point[1]), [bottom, top]);
    let left = MARGIN + y.label_width() + 8.0;
    let x = Axis::around(points().map(|point| point[0]), [left, (canvas.width - MARGIN).max(left + 1.0)]);
    let place = |points: &[Point]| -> Vec<Point> {
        let known = points.iter().filter(|[a, b]| !a.is_nan() && !b.is_nan());
        known.map(|[a, b]| [x.position(*a), y.position(*b)]).collect()
    };

    header.draw(canvas)?;
    canvas.heading(&fitted(&plane.y, canvas.width - 2.0 * MARGIN), [MARGIN, top - 12.0], HPos::Left)?;
    y.draw_upright(canvas, x.ends)?;
    x.draw_grid(canvas, y.ends)?;
    x.draw_base(canvas, bottom, &fitted(&plane.x, canvas.width - left))?;

    let shapes: Vec<Shape> =
        plane.regions.iter().filter_map(|r| Shape::new(place(&r.corners), r.mode, r.step == 0)).collect();
    draw_shapes(canvas, &shapes)?;
    let run = place(&plane.run);
    canvas.run(&run, &run)
}

/// Large sets go first, so that none hides a smaller one, and sets that look the same are drawn once.
fn draw_shapes<B: DrawingBackend>(canvas: &Canvas<B>, shapes: &[Shape]) -> Drawn<B> {
    let mut seen = HashSet::new();
    let mut distinct: Vec<&Shape> = shapes.iter().filter(|shape| seen.insert(shape.look())).collect();
    distinct.sort_by(|a, b| b.area.total_cmp(&a.area));
    distinct.iter().try_for_each(|shape| shape.draw(canvas))?;
    distinct.iter().filter(|shape| shape.initial).try_for_each(|shape| shape.mark_as_initial(canvas))
}

/// A region in pixels.
struct Shape {
    corners: Vec<Point>,
    mode: usize,
    initial: bool,
    area: f64,
    form: Form,
}

/// How a set has to be drawn to be seen.
#[derive(Clone, Copy)]
pub(crate) enum Form {
    Dot(Point),
    Stroke,
    Patch,
}

impl Form {
    pub fn of(corners: &[Point]) -> Self {
        let [[left, right], [top, bottom]] = [0, 1].map(|axis| extent(corners.iter().map(|c| c[axis])));
        match (right - left).hypot(bottom - top) {
            size if size < VISIBLE => Form::Dot([(left + right) / 2.0, (top + bottom) / 2.0]),
            size if area(corners) / size < VISIBLE / 4.0 => Form::Stroke,
            _ => Form::Patch,
        }
    }
}

impl Shape {
    fn new(corners: Vec<Point>, mode: usize, initial: bool) -> Option<Self> {
        let (area, form) = (area(&corners), Form::of(&corners));
        (!corners.is_empty()).then_some(Self { corners, mode, initial, area, form })
    }

    /// Equal for shapes that agree to the pixel.
    fn look(&self) -> (usize, bool, Vec<[i32; 2]>) {
        let points = match &self.form {
            Form::Dot(centre) => std::slice::from_ref(centre),
            _ => &self.corners,
        };
        (self.mode, self.initial, points.iter().map(|point| point.map(|c| c.round() as i32)).collect())
    }

    fn draw<B: DrawingBackend>(&self, canvas: &Canvas<B>) -> Drawn<B> {
        let colour = canvas.palette.mode(self.mode);
        match self.form {
            Form::Dot(centre) => canvas.dot(centre, VISIBLE, colour),
            Form::Stroke => canvas.outline(&self.corners, colour, VISIBLE),
            Form::Patch => canvas.set(&self.corners, self.mode),
        }
    }

    fn mark_as_initial<B: DrawingBackend>(&self, canvas: &Canvas<B>) -> Drawn<B> {
        let ink = canvas.palette.ink;
        match self.form {
            Form::Dot(centre) => canvas.dot(centre, VISIBLE + 2.0, ink)?,
            Form::Stroke => canvas.outline(&self.corners, ink, VISIBLE + 3.5)?,
            Form::Patch => return canvas.outline(&self.corners, ink, 2.0),
        }
        self.draw(canvas)
    }
}
