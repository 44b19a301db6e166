//! The sets along the path of a controller, in a plane, with runs over them.

use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

use crate::Theme;
use crate::axis::{Axis, BASE_HEIGHT, extent};
use crate::canvas::{Canvas, Drawn, LINE_HEIGHT, MARGIN, Point, fitted};
use crate::geometry::clip_to;
use crate::legend::{Header, Symbol};
use crate::plane::{Form, VISIBLE};
use crate::space::{Union, bridged};

/// The axes reach at most this many times the extent of the runs beyond them.
const BEYOND_RUNS: f64 = 0.6;
/// Guards are green, and these colours are for locations.
const GUARD: usize = 2;
const LOCATIONS: [usize; 7] = [0, 1, 3, 5, 6, 7, 4];

pub struct ClosedLoop {
    pub axes: [String; 2],
    /// From the back to the front.
    pub layers: Vec<Layer>,
    /// Drawn thin. They set the scale, so that it stays put while `run` changes.
    pub others: Vec<Vec<Point>>,
    pub run: Vec<Point>,
    pub switches: Vec<Point>,
    pub arrives: bool,
}

/// A union of convex polygons.
pub struct Layer {
    pub kind: LayerKind,
    pub name: String,
    pub polygons: Vec<Vec<Point>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LayerKind {
    /// The backward set of a location. The number picks its colour.
    Backward(usize),
    Target,
    Guard,
    Initial,
}

impl ClosedLoop {
    /// An SVG document that is safe to insert into a page.
    pub fn svg(&self, width: u32, theme: Theme) -> String {
        let symbol = |layer: &Layer| match layer.kind {
            LayerKind::Backward(at) => Symbol::Mode(colour(at)),
            LayerKind::Target => Symbol::Target { is_goal: true },
            LayerKind::Guard => Symbol::Mode(GUARD),
            LayerKind::Initial => Symbol::InitialSet,
        };
        let shown = self.layers.iter().filter(|layer| !layer.polygons.is_empty());
        let entries =
            shown.map(|layer| (symbol(layer), layer.name.clone())).chain([(Symbol::Run, "run".to_owned())]);
        let header = Header::of_entries("", entries.collect(), f64::from(width));
        let height = header.bottom + (0.5 * f64::from(width)).clamp(220.0, 300.0) + BASE_HEIGHT;
        crate::document((width, height as u32), theme, |canvas| self.draw(canvas, &header))
    }

    fn range(&self, axis: usize) -> [f64; 2] {
        let values = |lines: &[Vec<Point>]| extent(lines.iter().flatten().map(|point| point[axis]));
        let [low, high] = values(&self.others);
        let room = if high > low { BEYOND_RUNS * (high - low) } else { f64::INFINITY };
        let sets = self
            .layers
            .iter()
            .filter(|layer| !layer.polygons.is_empty())
            .flat_map(|layer| values(&layer.polygons));
        let sets = sets.map(|end| end.max(low - room).min(high + room));
        extent(sets.chain([low, high]).chain(self.run.iter().map(|point| point[axis])))
    }

    fn draw<B: DrawingBackend>(&self, canvas: &Canvas<B>, header: &Header) -> Drawn<B> {
        let (palette, top) = (&canvas.palette, header.bottom + LINE_HEIGHT + 2.0);
        let y = Axis::around(self.range(1).into_iter(), [canvas.height - BASE_HEIGHT, top]);
        let left = MARGIN + y.label_width() + 8.0;
        let x = Axis::around(self.range(0).into_iter(), [left, (canvas.width - MARGIN).max(left + 1.0)]);
        let place =
            |points: &[Point]| Vec::from_iter(points.iter().map(|[a, b]| [x.position(*a), y.position(*b)]));
        header.draw(canvas)?;
        canvas.heading(
            &fitted(&self.axes[1], canvas.width - 2.0 * MARGIN),
            [MARGIN, top - 12.0],
            HPos::Left,
        )?;
        y.draw_upright(canvas, x.ends)?;
        x.draw_grid(canvas, y.ends)?;
        x.draw_base(canvas, y.ends[0], &fitted(&self.axes[0], canvas.width - left))?;

        for layer in &self.layers {
            let mut union = Union::new([top, y.ends[0]], 0.25);
            let shapes =
                layer.polygons.iter().map(|polygon| place(&clip_to(polygon.clone(), [x.values, y.values])));
            shapes.filter(|shape| !shape.is_empty()).for_each(|shape| union.add(&shape));
            draw_layer(canvas, layer.kind, &union.outlines())?;
        }
        self.others.iter().try_for_each(|run| canvas.line(&place(run), palette.faint_ink, 0.5))?;
        let run = place(&self.run);
        canvas.line(&run, palette.ink, 2.0)?;
        place(&self.switches).iter().try_for_each(|switch| canvas.dot(*switch, 4.0, palette.ink))?;
        match run.last() {
            Some([a, b]) if !self.arrives => [-6.0, 6.0].iter().try_for_each(|rise| {
                canvas.line(&[[a - 6.0, b - rise], [a + 6.0, b + rise]], palette.target(false), 3.0)
            }),
            _ => canvas.run(&[], &run[run.len().saturating_sub(1)..]),
        }
    }
}

fn colour(location: usize) -> usize {
    LOCATIONS.get(location).copied().unwrap_or(usize::MAX)
}

fn draw_layer<B: DrawingBackend>(canvas: &Canvas<B>, kind: LayerKind, outlines: &[Vec<Point>]) -> Drawn<B> {
    let palette = &canvas.palette;
    let (colour, opacity, edge) = match kind {
        LayerKind::Backward(at) => (palette.mode(colour(at)), 0.24, 0.75),
        LayerKind::Target => (palette.target(true), 0.13, 0.5),
        LayerKind::Guard => (palette.mode(GUARD), 0.5, 1.5),
        LayerKind::Initial => (palette.ink, 0.0, 2.0),
    };
    canvas.wash(&bridged(outlines), colour, opacity)?;
    outlines.iter().try_for_each(|outline| match Form::of(outline) {
        // A speck beside or inside a larger part would look like a point of interest.
        _ if outlines.iter().any(|other| matches!(Form::of(other), Form::Patch)) => {
            canvas.outline(outline, colour, edge)
        }
        Form::Dot(centre) => canvas.dot(centre, VISIBLE, colour),
        Form::Stroke => canvas.outline(outline, colour, VISIBLE),
        Form::Patch => canvas.outline(outline, colour, edge),
    })
}
