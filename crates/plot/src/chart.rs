//! Convex patches in a plane or on a line, which a page lets the user point at.

use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;
use serde::{Deserialize, Serialize};

use crate::Legend;
use crate::axis::{Axis, BASE_HEIGHT, extent};
use crate::canvas::{Canvas, Drawn, LINE_HEIGHT, MARGIN, Point, fitted, text_width};
use crate::geometry::{self, area, distance};
use crate::legend::Header;

/// The height of the patches of a chart with one axis.
const BAR_HEIGHT: f64 = 40.0;
/// A patch thinner than this many pixels is drawn as a thick line. A click may miss by as many.
const VISIBLE: f64 = 3.0;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Chart {
    pub legend: Legend,
    pub x: ChartAxis,
    /// Without it the patches are bars, whatever their second coordinates.
    pub y: Option<ChartAxis>,
    pub patches: Vec<Patch>,
    /// A point to mark.
    pub point: Option<[f64; 2]>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ChartAxis {
    pub name: String,
    pub range: [f64; 2],
}

/// A convex polygon, a segment or a point.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Patch {
    pub corners: Vec<[f64; 2]>,
    /// A position in the legend. Without one it is only outlined.
    pub colour: Option<usize>,
    pub label: String,
    pub is_chosen: bool,
}

/// The values at the edges of a whole picture: left and right, then top and bottom.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Window {
    pub edges: [[f64; 2]; 2],
    /// In pixels.
    pub size: [f64; 2],
}

impl Window {
    /// How far across (axis 0) or down (axis 1) the picture a value is, from 0 to 1.
    pub fn share(&self, axis: usize, value: f64) -> f64 {
        let [first, last] = self.edges[axis];
        (value - first) / (last - first)
    }

    pub fn value(&self, axis: usize, share: f64) -> f64 {
        let [first, last] = self.edges[axis];
        first + share * (last - first)
    }

    /// The shortest decimal within a click's reach, so that edges and flat sets can be hit. `read` parses one.
    pub fn round_value(&self, axis: usize, share: f64, read: fn(&str) -> Option<f64>) -> f64 {
        let value = self.value(axis, share);
        let reach = (self.value(axis, share + VISIBLE / self.size[axis]) - value).abs();
        let rounded = (0..16).filter_map(|decimals| read(&format!("{value:.decimals$e}")));
        [0.0].into_iter().chain(rounded).find(|short: &f64| (short - value).abs() <= reach).unwrap_or(value)
    }
}

/// The values at pixels 0 and `length`, of an axis that spans `range`.
pub(crate) fn edges(axis: &Axis, range: [f64; 2], length: f64) -> [f64; 2] {
    let [start, end] = range.map(|value| axis.position(value));
    [0.0, length].map(|pixel| range[0] + (pixel - start) / (end - start) * (range[1] - range[0]))
}

struct Layout {
    header: Header,
    axes: [Axis; 2],
    ranges: [[f64; 2]; 2],
}

impl Chart {
    pub fn window(&self, (width, height): (u32, u32)) -> Window {
        let size = [width, height].map(f64::from);
        let Layout { axes, ranges, .. } = self.layout(size);
        Window { edges: [0, 1].map(|at| edges(&axes[at], ranges[at], size[at])), size }
    }

    /// The position of the smallest patch at this share of the picture's width and height.
    pub fn patch_at(&self, window: &Window, share: [f64; 2]) -> Option<usize> {
        let layout = self.layout(window.size);
        let point = [0, 1].map(|axis| share[axis] * window.size[axis]);
        let shapes = self.patches.iter().map(|patch| self.pixels(&layout, patch)).enumerate();
        let hit =
            shapes.filter(|(_, shape)| contains(shape, point, if is_thin(shape) { VISIBLE } else { 0.0 }));
        hit.min_by(|a, b| area(&a.1).total_cmp(&area(&b.1))).map(|(at, _)| at)
    }

    pub(crate) fn natural_height(&self, width: u32) -> u32 {
        let plot =
            if self.y.is_some() { (0.62 * f64::from(width)).clamp(150.0, 340.0) } else { BAR_HEIGHT + 6.0 };
        (Header::new(&self.legend, false, f64::from(width)).bottom + plot + BASE_HEIGHT) as u32
    }

    fn layout(&self, [width, height]: [f64; 2]) -> Layout {
        let header = Header::new(&self.legend, false, width);
        let top = header.bottom + if self.y.is_some() { LINE_HEIGHT + 2.0 } else { 0.0 };
        let ranges = [self.x.range, self.y.as_ref().map_or([0.0, 1.0], |y| y.range)]
            .map(|[low, high]| if low < high { [low, high] } else { [low - 1.0, low + 1.0] });
        let y = Axis::around(ranges[1].into_iter(), [(height - BASE_HEIGHT).max(top + 1.0), top]);
        let left = MARGIN + if self.y.is_some() { y.label_width() + 8.0 } else { 0.0 };
        let x = Axis::around(ranges[0].into_iter(), [left, (width - MARGIN).max(left + 1.0)]);
        Layout { header, axes: [x, y], ranges }
    }

    fn pixels(&self, Layout { axes: [x, y], .. }: &Layout, patch: &Patch) -> Vec<Point> {
        let [left, right] = extent(patch.corners.iter().map(|corner| corner[0]));
        let bar = [[left, 0.0], [right, 0.0], [right, 1.0], [left, 1.0]];
        let corners = if self.y.is_some() || patch.corners.is_empty() { &patch.corners[..] } else { &bar };
        corners.iter().map(|[a, b]| [x.position(*a), y.position(*b)]).collect()
    }
}

pub(crate) fn draw<B: DrawingBackend>(canvas: &Canvas<B>, chart: &Chart) -> Drawn<B> {
    let layout = chart.layout([canvas.width, canvas.height]);
    let ([x, y], palette) = (&layout.axes, &canvas.palette);
    layout.header.draw(canvas)?;
    if let Some(axis) = &chart.y {
        canvas.heading(
            &fitted(&axis.name, canvas.width - 2.0 * MARGIN),
            [MARGIN, y.ends[1] - 15.0],
            HPos::Left,
        )?;
        y.draw_upright(canvas, x.ends)?;
    }
    x.draw_grid(canvas, y.ends)?;
    x.draw_base(canvas, y.ends[0], &fitted(&chart.x.name, canvas.width - x.ends[0]))?;

    let mut shapes: Vec<_> =
        chart.patches.iter().map(|patch| (patch, chart.pixels(&layout, patch))).collect();
    shapes.retain(|(_, shape)| !shape.is_empty());
    // Large ones go first, so that none hides a smaller one.
    shapes.sort_by(|a, b| {
        a.0.colour.is_some().cmp(&b.0.colour.is_some()).then(area(&b.1).total_cmp(&area(&a.1)))
    });
    for (patch, shape) in &shapes {
        match patch.colour {
            None => canvas.outline(shape, palette.faint_ink, 1.0)?,
            Some(colour) if is_thin(shape) => canvas.outline(shape, palette.mode(colour), VISIBLE + 1.0)?,
            Some(colour) => canvas.set(shape, colour)?,
        }
    }
    for (patch, shape) in &shapes {
        if patch.is_chosen {
            canvas.outline(shape, palette.ink, 2.0)?;
        }
        draw_label(canvas, &patch.label, shape)?;
    }
    let Some([a, b]) = chart.point else { return Ok(()) };
    let centre = [x.position(a), y.position(if chart.y.is_some() { b } else { 0.5 })];
    canvas.dot(centre, 6.0, palette.paper)?;
    canvas.dot(centre, 4.5, palette.ink)
}

/// A label that does not fit is left out.
fn draw_label<B: DrawingBackend>(canvas: &Canvas<B>, label: &str, shape: &[Point]) -> Drawn<B> {
    let [x, y] = [0, 1].map(|axis| shape.iter().map(|corner| corner[axis]).sum::<f64>() / shape.len() as f64);
    let half = text_width(label) / 2.0;
    let corners = [[-half, -5.0], [half, -5.0], [half, 5.0], [-half, 5.0]];
    if label.is_empty()
        || is_thin(shape)
        || !corners.iter().all(|[a, b]| contains(shape, [x + a, y + b], 0.0))
    {
        return Ok(());
    }
    canvas.heading(label, [x, y], HPos::Center)
}

fn is_thin(shape: &[Point]) -> bool {
    let perimeter: f64 = geometry::edges(shape).map(|([a, b], [c, d])| (c - a).hypot(d - b)).sum();
    area(shape) <= VISIBLE * perimeter / 4.0
}

fn contains(shape: &[Point], point: Point, slack: f64) -> bool {
    distance(shape, point) <= slack
}
