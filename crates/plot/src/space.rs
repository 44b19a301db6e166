//! Sets on two or three axes, to be zoomed, turned, stepped through and pointed at.
//!
//! The size of a drawing does not grow with the number of sets: beyond a few, their unions are drawn.

mod camera;
mod frame;
mod layers;
mod lens;
mod marks;
mod union;

use std::collections::HashSet;

use plotters::prelude::DrawingBackend;

use crate::axis::extent;
use crate::canvas::{Canvas, Drawn, Point};
use crate::geometry::{area, distance};
use crate::legend::{Header, Symbol, mode_entries};
use crate::theme::Theme;
pub use camera::Camera;
pub(crate) use layers::bridged;
use layers::{Layer, Tone};
use lens::Lens;
pub use marks::{Guardline, Halfspace, Instant, Marks};

pub(crate) use union::Union;

/// On two axes, the third value is zero.
pub type Place = [f64; 3];

/// A draft has about this many shapes at most.
const SHAPES_IN_A_DRAFT: usize = 6000;
/// The pointer finds what is within this many pixels.
const REACH_OF_POINTER: f64 = 5.0;

/// A convex set. A flat one has no faces, and its corners go round it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shape {
    pub step: usize,
    /// It picks the colour.
    pub mode: usize,
    pub corners: Vec<Place>,
    /// Triangles, as positions in `corners`.
    pub faces: Vec<[u8; 3]>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Dimension {
    Real(String),
    Step,
    /// It gives a set of one variable some height.
    Blank,
}

/// What the colours stand for.
#[derive(Clone, Debug, PartialEq)]
pub enum Colours {
    /// The name of each mode, which is empty for one with no sets. Step 0 is marked as the initial set.
    Modes(Vec<String>),
    /// Colours with their meanings. Each hides those before it.
    Outcomes(Vec<(usize, String)>),
}

pub struct Space {
    pub axes: Vec<Dimension>,
    pub colours: Colours,
    shapes: Vec<Shape>,
    /// The positions of the shapes that a draft has. Each of the others is much like one of these.
    draft: Vec<usize>,
    bounds: [[f64; 2]; 3],
}

/// How a space is looked at.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sight {
    pub camera: Camera,
    /// The step that stands out from the others.
    pub step: Option<usize>,
    /// Whether speed matters more than detail, as it does during a drag.
    pub is_draft: bool,
    pub width: u32,
    pub theme: Theme,
}

/// What the pointer is on.
#[derive(Debug, PartialEq)]
pub enum Pick<'a> {
    /// This step of the run.
    Run(usize),
    /// The one that is drawn on top comes first.
    Shapes(Vec<&'a Shape>),
}

impl Shape {
    pub fn range(&self, axis: usize) -> [f64; 2] {
        extent(self.corners.iter().map(|corner| corner[axis]))
    }
}

impl Space {
    /// Shapes with a corner that is not finite are left out.
    pub fn new(axes: Vec<Dimension>, colours: Colours, mut shapes: Vec<Shape>) -> Self {
        shapes.retain(|s| !s.corners.is_empty() && s.corners.iter().flatten().all(|v| v.is_finite()));
        let bounds = [0, 1, 2].map(|axis| extent(shapes.iter().flat_map(|shape| shape.range(axis))));
        Self { axes, colours, draft: draft(&shapes, bounds), shapes, bounds }
    }

    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// The least and the greatest value on each axis.
    pub fn bounds(&self) -> [[f64; 2]; 3] {
        self.bounds
    }

    /// Whether a draft leaves anything out.
    pub fn has_draft(&self) -> bool {
        self.shapes.len() > SHAPES_IN_A_DRAFT
    }

    /// An SVG document that is safe to insert into a page, and the area inside its axes: the ends of that across
    /// and down, as parts of the whole.
    pub fn svg(&self, marks: &Marks, sight: Sight) -> (String, [[f64; 2]; 2]) {
        let (header, lens) = self.lay_out(marks, sight);
        let size = (sight.width, lens.size[1] as u32);
        let text =
            crate::document(size, sight.theme, |canvas| self.draw(canvas, marks, sight, &header, &lens));
        (text, [0, 1].map(|axis| lens.area[axis].map(|end| end / lens.size[axis])))
    }

    /// What is at a point, which is given in parts of the drawing's width and height.
    pub fn pick(&self, marks: &Marks, sight: Sight, at: Point) -> Option<Pick<'_>> {
        let (_, lens) = self.lay_out(marks, sight);
        let at = Some([0, 1].map(|axis| at[axis] * lens.size[axis])).filter(|at| lens.shows(*at))?;
        let steps = marks.run_until(sight.step).iter().enumerate();
        let nearest = steps.map(|(step, place)| (distance(&[lens.point(*place)], at), step));
        if let Some((_, step)) =
            nearest.filter(|(d, _)| *d <= REACH_OF_POINTER).min_by(|a, b| a.0.total_cmp(&b.0))
        {
            return Some(Pick::Run(step));
        }
        let window = at.map(|middle| [middle - REACH_OF_POINTER, middle + REACH_OF_POINTER]);
        let mut found = Vec::new();
        for shape in self.shapes.iter().filter(|shape| lens.meets(shape, window)) {
            let outline = lens.outline(shape);
            let gap = distance(&outline, at);
            let behind = match &self.colours {
                Colours::Outcomes(keys) => {
                    keys.iter().rev().take_while(|key| key.0 != shape.mode).count() as f64
                }
                Colours::Modes(_) if lens.is_solid => lens.depth(shape),
                Colours::Modes(_) => area(&outline),
            };
            let is_faded = sight.step.is_some_and(|step| step != shape.step);
            found.extend((gap <= REACH_OF_POINTER).then_some(([f64::from(is_faded), gap, behind], shape)));
        }
        // What the pointer is in counts for more than what it is near.
        let best = found.iter().map(|(rank, _)| *rank).reduce(|a, b| if b < a { b } else { a })?;
        found.retain(|(rank, _)| rank[0] == best[0] && rank[1] <= best[1] + 0.5);
        found.sort_by_key(|(rank, _)| *rank != best);
        Some(Pick::Shapes(found.into_iter().map(|(_, shape)| shape).collect()))
    }

    fn lay_out(&self, marks: &Marks, sight: Sight) -> (Header, Lens) {
        let mut entries = match &self.colours {
            Colours::Outcomes(keys) => {
                keys.iter().map(|(at, name)| (Symbol::Mode(*at), name.clone())).collect()
            }
            Colours::Modes(names) => {
                [mode_entries(names), vec![(Symbol::InitialSet, "initial set".into())]].concat()
            }
        };
        entries.extend(marks.entries());
        let header = Header::of_entries("", entries, f64::from(sight.width));
        let least_height = if matches!(self.colours, Colours::Modes(_)) { 220.0 } else { 130.0 };
        let lens = Lens::new(&self.axes, marks.widen(self.bounds), sight, [header.bottom, least_height]);
        (header, lens)
    }

    fn draw<B: DrawingBackend>(
        &self,
        canvas: &Canvas<B>,
        marks: &Marks,
        sight: Sight,
        header: &Header,
        lens: &Lens,
    ) -> Drawn<B> {
        let layer = Layer { canvas, lens, colours: &self.colours, is_draft: sight.is_draft };
        let is_now =
            |shape: &&Shape| marks.instant.is_none() && sight.step.is_none_or(|step| step == shape.step);
        let (mut now, others): (Vec<_>, Vec<_>) = self.in_view(lens, sight).into_iter().partition(is_now);
        now.extend(marks.instant.iter().flat_map(|instant| &instant.shapes));
        frame::draw_grid(canvas, lens, &self.axes)?;
        marks.draw_target(canvas, lens)?;
        layer.draw(&now, Tone::Shadow)?;
        layer.draw(&others, Tone::Faded)?;
        if lens.is_solid {
            marks.draw_guardlines(canvas, lens)?;
        }
        layer.draw(&now, Tone::Full)?;
        let hits: Vec<_> =
            marks.hits.iter().filter(is_now).filter(|hit| lens.meets(hit, lens.area)).collect();
        layer.draw(&hits, Tone::Ringed(marks.colour(&canvas.palette)))?;
        if matches!(self.colours, Colours::Modes(_)) {
            let initial: Vec<_> =
                now.iter().chain(&others).copied().filter(|shape| shape.step == 0).collect();
            layer.draw(&initial, Tone::Ringed(canvas.palette.ink))?;
        }
        if !lens.is_solid {
            marks.draw_guardlines(canvas, lens)?;
        }
        marks.draw_run(canvas, lens, sight.step)?;
        frame::draw_axes(canvas, lens, &self.axes)?;
        header.draw(canvas)
    }

    /// A close view has few shapes, and a draft of it leaves out none.
    fn in_view(&self, lens: &Lens, sight: Sight) -> Vec<&Shape> {
        let is_seen = |shape: &&Shape| sight.camera.zoom == 1.0 || lens.meets(shape, lens.area);
        let drafted: Vec<_> = self.draft.iter().map(|at| &self.shapes[*at]).filter(is_seen).collect();
        if sight.is_draft
            && drafted.len() * self.shapes.len().div_ceil(self.draft.len().max(1)) > SHAPES_IN_A_DRAFT
        {
            return drafted;
        }
        self.shapes.iter().filter(is_seen).collect()
    }
}

/// One SVG document with each space under the one before.
pub fn stacked(spaces: &[(Space, Marks)], sight: Sight) -> String {
    let (mut body, mut height) = (String::new(), 0.0);
    for (space, marks) in spaces {
        body += &space.svg(marks, sight).0.replacen("<svg ", &format!(r#"<svg y="{height}" "#), 1);
        height += space.lay_out(marks, sight).1.size[1];
    }
    let width = sight.width;
    format!(
        "<svg width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         xmlns=\"http://www.w3.org/2000/svg\">\n{body}</svg>\n"
    )
}

/// Keeps one of the shapes whose boxes agree on a grid, which grows coarser until few enough are left.
fn draft(shapes: &[Shape], bounds: [[f64; 2]; 3]) -> Vec<usize> {
    let mut kept: Vec<usize> = (0..shapes.len()).collect();
    for cells in [256.0, 128.0, 64.0, 32.0, 16.0] {
        if kept.len() <= SHAPES_IN_A_DRAFT {
            break;
        }
        let (mut seen, cell) = (HashSet::new(), |value: f64, [low, high]: [f64; 2]| {
            (cells * (value - low) / (high - low)) as u8
        });
        kept.retain(|at| {
            let shape = &shapes[*at];
            let ends = [0, 1, 2].map(|axis| shape.range(axis).map(|end| cell(end, bounds[axis])));
            seen.insert((shape.step, shape.mode, ends))
        });
    }
    kept
}
