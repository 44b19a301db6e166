//! Drawings of reach sets and runs, on any plotters back end. It knows nothing of models or of the engine.
//!
//! Text is never measured through the back end, since plotters does that with the DOM in wasm and a web
//! worker has none.
//!
//! Internal to Guardline: only the `guardline` crate has a stable interface.

mod axis;
mod canvas;
mod chart;
mod closed_loop;
mod diagram;
mod geometry;
mod legend;
mod plane;
mod scene;
mod space;
mod theme;
mod timeline;

use plotters::coord::Shift;
use plotters::prelude::{DrawingArea, DrawingBackend, IntoDrawingArea, SVGBackend};

use canvas::{Canvas, Drawn};
pub use chart::{Chart, ChartAxis, Patch, Window};
pub use closed_loop::{ClosedLoop, Layer, LayerKind};
pub use scene::{
    Band, Diagram, DiagramArc, DiagramNode, Legend, Panel, Plane, Region, Scene, Signal, Timeline,
};
pub use space::{
    Camera, Colours, Dimension, Guardline, Halfspace, Instant, Marks, Pick, Place, Shape, Sight, Space,
    stacked,
};
pub use theme::Theme;
pub use timeline::step_window;

/// Plotters places everything on whole pixels, so an SVG is drawn this many times too large and scaled down.
const SVG_OVERSAMPLING: u32 = 8;

/// Keeps the oversampled size far from overflow.
const LARGEST_SIDE: u32 = 100_000;

/// The scene as an SVG document of `(width, height)` pixels. It is safe to insert into a page.
pub fn svg(scene: &Scene, size: (u32, u32), theme: Theme) -> String {
    document(size, theme, |canvas| draw_scene(canvas, scene))
}

fn document(
    size: (u32, u32),
    theme: Theme,
    draw: impl for<'a> FnOnce(&Canvas<SVGBackend<'a>>) -> Drawn<SVGBackend<'a>>,
) -> String {
    let [width, height] = [size.0, size.1].map(|side| side.clamp(1, LARGEST_SIDE));
    let large = (width * SVG_OVERSAMPLING, height * SVG_OVERSAMPLING);
    let mut text = String::new();
    {
        let area = SVGBackend::with_string(&mut text, large).into_drawing_area();
        let canvas = Canvas::new(&area, f64::from(SVG_OVERSAMPLING), theme.palette());
        area.fill(&canvas.palette.paper)
            .and_then(|()| draw(&canvas))
            .and_then(|()| area.present())
            .expect("writing to a string cannot fail");
    }
    let attributes = |(width, height)| format!(r#"<svg width="{width}" height="{height}""#);
    let rounded = r#" stroke-linejoin="round" stroke-linecap="round""#;
    text.replacen(&attributes(large), &(attributes((width, height)) + rounded), 1)
}

/// Draws the scene over the whole of `area`, with `scale` of its pixels to each pixel of the design.
pub fn draw<B: DrawingBackend>(
    scene: &Scene,
    area: &DrawingArea<B, Shift>,
    scale: f64,
    theme: Theme,
) -> Drawn<B> {
    let canvas = Canvas::new(area, scale, theme.palette());
    area.fill(&canvas.palette.paper)?;
    draw_scene(&canvas, scene)
}

fn draw_scene<B: DrawingBackend>(canvas: &Canvas<B>, scene: &Scene) -> Drawn<B> {
    match scene {
        Scene::Timeline(timeline) => timeline::draw(canvas, timeline),
        Scene::Plane(plane) => plane::draw(canvas, plane),
        Scene::Chart(chart) => chart::draw(canvas, chart),
        Scene::Diagram(diagram) => diagram::draw(canvas, diagram),
    }
}

impl Scene {
    /// A height at which the scene reads well, given its width.
    pub fn natural_height(&self, width: u32) -> u32 {
        match self {
            Scene::Timeline(timeline) => timeline::natural_height(timeline),
            Scene::Plane(_) => (width / 8 * 5).max(320),
            Scene::Chart(chart) => chart.natural_height(width),
            Scene::Diagram(diagram) => diagram::size(diagram).1,
        }
    }

    /// The width below which parts of the scene would be cut off.
    pub fn least_width(&self) -> u32 {
        match self {
            Scene::Diagram(diagram) => diagram::size(diagram).0,
            _ => 0,
        }
    }
}
