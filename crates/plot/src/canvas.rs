//! Shapes and text at fractional positions, in the pixels of the design.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::theme::Palette;

pub type Drawn<B> = Result<(), DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;
pub(crate) type Point = [f64; 2];

pub(crate) const MARGIN: f64 = 14.0;
pub(crate) const LINE_HEIGHT: f64 = 20.0;
const FONT_SIZE: f64 = 12.5;
/// A generous mean width of a character.
const CHARACTER_WIDTH: f64 = 0.56 * FONT_SIZE;
/// Plotters takes the height of a line where CSS takes that of the em square.
const LINE_PER_EM: f64 = 1.24;

pub(crate) struct Canvas<'a, B: DrawingBackend> {
    area: &'a DrawingArea<B, Shift>,
    scale: f64,
    pub palette: Palette,
    pub width: f64,
    pub height: f64,
}

impl<'a, B: DrawingBackend> Canvas<'a, B> {
    pub fn new(area: &'a DrawingArea<B, Shift>, scale: f64, palette: Palette) -> Self {
        let (width, height) = area.dim_in_pixel();
        Self { area, scale, palette, width: f64::from(width) / scale, height: f64::from(height) / scale }
    }

    pub fn line(&self, points: &[Point], colour: RGBColor, width: f64) -> Drawn<B> {
        let stroke = colour.stroke_width((width * self.scale).round().max(1.0) as u32);
        self.area.draw(&PathElement::new(self.pixels(points), stroke))
    }

    pub fn outline(&self, corners: &[Point], colour: RGBColor, width: f64) -> Drawn<B> {
        self.line(&[corners, &corners[..corners.len().min(1)]].concat(), colour, width)
    }

    pub fn fill(&self, corners: &[Point], colour: RGBColor) -> Drawn<B> {
        self.area.draw(&Polygon::new(self.pixels(corners), colour.filled()))
    }

    /// A fill that what is behind it shows through.
    pub fn wash(&self, corners: &[Point], colour: RGBColor, opacity: f64) -> Drawn<B> {
        self.area.draw(&Polygon::new(self.pixels(corners), colour.mix(opacity).filled()))
    }

    /// Some of the states that a property is about.
    pub fn target(&self, corners: &[Point], is_goal: bool) -> Drawn<B> {
        self.wash(corners, self.palette.target(is_goal), 0.13)?;
        self.outline(corners, self.palette.target(is_goal), 0.5)
    }

    /// A convex set in the colours of its mode.
    pub fn set(&self, corners: &[Point], mode: usize) -> Drawn<B> {
        self.fill(corners, self.palette.tint(mode))?;
        self.outline(corners, self.palette.mode(mode), 1.0)
    }

    pub fn dot(&self, centre: Point, radius: f64, colour: RGBColor) -> Drawn<B> {
        self.area.draw(&Circle::new(self.pixel(centre), (radius * self.scale).round(), colour.filled()))
    }

    /// A run: a line that stands out from any set behind it, with a dot for each of `steps` and a ring on
    /// the last.
    pub fn run(&self, path: &[Point], steps: &[Point]) -> Drawn<B> {
        let Palette { paper, ink, .. } = self.palette;
        self.line(path, ink, 1.5)?;
        if steps.len() as f64 * 6.0 < self.width {
            steps.iter().try_for_each(|step| self.dot(*step, 2.0, ink))?;
        }
        steps.last().map_or(Ok(()), |end| {
            self.dot(*end, 4.5, ink)?;
            self.dot(*end, 2.75, paper)
        })
    }

    /// A tick label or a legend entry.
    pub fn label(&self, text: &str, at: Point, anchor: HPos) -> Drawn<B> {
        self.text(text, at, anchor, FontStyle::Normal, self.palette.faint_ink)
    }

    /// A title or the name of an axis.
    pub fn heading(&self, text: &str, at: Point, anchor: HPos) -> Drawn<B> {
        self.text(text, at, anchor, FontStyle::Bold, self.palette.ink)
    }

    fn text(&self, text: &str, at: Point, anchor: HPos, weight: FontStyle, colour: RGBColor) -> Drawn<B> {
        // The SVG back end escapes markup, but XML has no way to write these characters at all.
        let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
        let font = FontDesc::new(FontFamily::SansSerif, FONT_SIZE * LINE_PER_EM * self.scale, weight);
        self.area.draw_text(&text, &font.color(&colour).pos(Pos::new(anchor, VPos::Center)), self.pixel(at))
    }

    pub fn pixels(&self, points: &[Point]) -> Vec<(i32, i32)> {
        points.iter().map(|point| self.pixel(*point)).collect()
    }

    fn pixel(&self, [x, y]: Point) -> (i32, i32) {
        ((x * self.scale).round() as i32, (y * self.scale).round() as i32)
    }
}

pub(crate) fn rectangle([left, right]: [f64; 2], [top, bottom]: [f64; 2]) -> [Point; 4] {
    [[left, top], [right, top], [right, bottom], [left, bottom]]
}

pub(crate) fn text_width(text: &str) -> f64 {
    text.chars().count() as f64 * CHARACTER_WIDTH
}

/// The text, cut short with an ellipsis if it is wider than `width`.
pub(crate) fn fitted(text: &str, width: f64) -> String {
    if text_width(text) <= width {
        return text.to_owned();
    }
    text.chars().take(((width / CHARACTER_WIDTH) as usize).saturating_sub(1)).chain(['…']).collect()
}
