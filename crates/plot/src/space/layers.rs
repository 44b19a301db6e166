//! Draws sets: one by one while they are few, and else the union of each mode.

use plotters::prelude::{DrawingBackend, RGBColor};

use super::lens::Lens;
use super::union::{Union, is_hole};
use super::{Colours, Shape};
use crate::canvas::{Canvas, Drawn, Point};
use crate::geometry::{area, clip_to, turn};
use crate::plane::{Form, VISIBLE};
use crate::theme::Palette;

/// More outlines than this in a plane are a tangle. In space they are still what gives depth.
const FEW_IN_A_PLANE: usize = 120;
const FEW_IN_SPACE: usize = 400;
/// More modes than this would mix to mud where they overlap, so they are opaque, with their outlines on top.
const FEW_MODES: usize = 3;
/// These keep a drawing small enough for a page to take in within a frame or two.
const MOST_FACES: usize = 2400;
const FACES_OF_A_BOX: usize = 12;
const MOST_OUTLINES: usize = 900;
const MOST_POINTS: usize = 16_000;
/// Fewer sets than this are joined to half a pixel.
const FINELY_JOINED: usize = 10_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Tone {
    Full,
    /// The steps other than the chosen one.
    Faded,
    /// On the floor, under three axes.
    Shadow,
    /// A ring around sets that have been drawn.
    Ringed(RGBColor),
}

pub struct Layer<'a, 'b, B: DrawingBackend> {
    pub canvas: &'a Canvas<'b, B>,
    pub lens: &'a Lens,
    pub colours: &'a Colours,
    pub is_draft: bool,
}

impl<B: DrawingBackend> Layer<'_, '_, B> {
    pub fn draw(&self, shapes: &[&Shape], tone: Tone) -> Drawn<B> {
        let few = match self.colours {
            Colours::Outcomes(_) => 0,
            _ if matches!(tone, Tone::Ringed(_)) && shapes.iter().any(|shape| self.is_patch(shape)) => 1,
            _ if self.lens.is_solid => FEW_IN_SPACE,
            _ => FEW_IN_A_PLANE,
        };
        match tone {
            Tone::Shadow if !self.lens.is_solid || shapes.len() > few => Ok(()),
            Tone::Shadow => Layer { lens: &self.lens.flattened(), ..*self }.draw_each(shapes, tone),
            _ if shapes.len() > few => self.draw_unions(shapes, tone),
            _ => self.draw_each(shapes, tone),
        }
    }

    /// Far ones go first in space, and large ones in a plane.
    fn draw_each(&self, shapes: &[&Shape], tone: Tone) -> Drawn<B> {
        let mut placed: Vec<_> = shapes.iter().map(|shape| (self.outline(shape), *shape)).collect();
        let rank = |(outline, shape): &(Vec<Point>, &Shape)| match self.lens.is_solid {
            true => self.lens.depth(shape),
            false => area(outline),
        };
        placed.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
        let has_faces = shapes.iter().map(|shape| shape.faces.len()).sum::<usize>() <= MOST_FACES;
        placed.retain(|(outline, _)| !outline.is_empty());
        let edges_last = tone == Tone::Full && self.has_many_modes() && !self.lens.is_solid;
        for (outline, shape) in &placed {
            let form = Form::of(outline);
            if matches!(form, Form::Patch) {
                self.fill(outline, shape.mode, tone)?;
                if has_faces && tone == Tone::Full {
                    self.draw_faces(shape)?;
                }
            }
            if !edges_last {
                self.draw_edge(outline, form, shape.mode, tone)?;
            }
        }
        let mut last = placed.iter().filter(|_| edges_last);
        last.try_for_each(|(outline, shape)| self.draw_edge(outline, Form::of(outline), shape.mode, tone))
    }

    /// Shades the faces that look toward the reader, by a light from above and to the left.
    fn draw_faces(&self, shape: &Shape) -> Drawn<B> {
        for face in &shape.faces {
            let corners = face.map(|at| shape.corners[usize::from(at)]);
            let (points, depths) =
                (corners.map(|c| self.lens.point(c)), corners.map(|c| self.lens.depth_of(c)));
            let side = |axis: usize| {
                let [a, b, c] = [0, 1, 2].map(|at| [points[at][axis], depths[at]]);
                turn(a, b, c)
            };
            let (right, down, away) = (side(1), -side(0), turn(points[0], points[1], points[2]));
            if away < -0.5 {
                let light = (-0.45 * right - 0.75 * down - 0.48 * away) / right.hypot(down).hypot(away);
                let colour = self.canvas.palette.thinned(shape.mode, 0.6 - 0.3 * light);
                self.canvas.fill(&clip_to(points.to_vec(), self.lens.window()), colour)?;
            }
        }
        Ok(())
    }

    /// A union has no faces, so those of its largest part stand for them.
    fn shade_largest(&self, group: &[&Shape], most_faces: usize) -> Drawn<B> {
        let solids =
            group.iter().filter(|shape| (1..=most_faces.max(FACES_OF_A_BOX)).contains(&shape.faces.len()));
        let volume = |shape: &Shape| {
            (0..3).map(|axis| shape.range(axis)).map(|[low, high]| high - low).product::<f64>()
        };
        let largest = solids.map(|shape| (volume(shape), shape)).max_by(|a, b| a.0.total_cmp(&b.0));
        largest.map_or(Ok(()), |(_, shape)| self.draw_faces(shape))
    }

    fn draw_unions(&self, shapes: &[&Shape], tone: Tone) -> Drawn<B> {
        let groups = self.groups(shapes, tone);
        let mut grain = match shapes.len() {
            _ if self.is_draft => 1.5,
            ..FINELY_JOINED => 0.5,
            _ => 1.0,
        };
        let unions = loop {
            let unions: Vec<_> = groups.iter().map(|group| self.union(group, grain)).collect();
            let outlines = || unions.iter().flatten();
            let is_small = outlines().count() <= MOST_OUTLINES && outlines().flatten().count() <= MOST_POINTS;
            if is_small || grain >= 16.0 {
                break unions;
            }
            grain *= 2.0;
        };
        let shows_through = !self.hides_edges();
        let mut layers: Vec<_> = groups.iter().zip(&unions).collect();
        if shows_through {
            let size = |outlines: &[Vec<Point>]| area(&bridged(outlines));
            layers.sort_by(|a, b| size(b.1).total_cmp(&size(a.1)));
        }
        let edges = |group: &[&Shape], outlines: &[Vec<Point>]| {
            let form = |path: &[Point]| if is_hole(path) { Form::Patch } else { Form::of(path) };
            outlines.iter().try_for_each(|path| self.draw_edge(path, form(path), group[0].mode, tone))
        };
        for (group, outlines) in &layers {
            self.fill(&bridged(outlines), group[0].mode, tone)?;
            if tone == Tone::Full {
                self.shade_largest(group, MOST_FACES / groups.len())?;
            }
            if !shows_through {
                edges(group, outlines)?;
            }
        }
        layers.iter().filter(|_| shows_through).try_for_each(|(group, paths)| edges(group, paths))
    }

    /// The shapes that are joined, from the back to the front. In space, steps stay apart while they are few.
    fn groups<'s>(&self, shapes: &[&'s Shape], tone: Tone) -> Vec<Vec<&'s Shape>> {
        let by = |key: &dyn Fn(&Shape) -> (usize, usize)| {
            let (mut keys, mut groups) = (Vec::new(), Vec::<Vec<&Shape>>::new());
            for shape in shapes {
                match keys.binary_search(&key(shape)) {
                    Ok(at) => groups[at].push(shape),
                    Err(at) => {
                        keys.insert(at, key(shape));
                        groups.insert(at, vec![shape]);
                    }
                }
            }
            groups
        };
        let by_colour = || by(&|shape| (shape.mode.min(Palette::MODES), 0));
        match self.colours {
            Colours::Outcomes(keys) => {
                by(&|shape| (keys.iter().take_while(|key| key.0 != shape.mode).count(), 0))
            }
            _ if matches!(tone, Tone::Ringed(_)) => by(&|_| (0, 0)),
            _ if !self.lens.is_solid => by_colour(),
            _ => {
                let groups = Some(by(&|shape| (shape.step, shape.mode)));
                let groups = groups.filter(|groups| groups.len() <= FEW_IN_SPACE).unwrap_or_else(by_colour);
                let depth = |group: &[&Shape]| {
                    group.iter().map(|s| self.lens.depth(s)).sum::<f64>() / group.len() as f64
                };
                let mut ranked: Vec<_> = groups.into_iter().map(|group| (depth(&group), group)).collect();
                ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
                ranked.into_iter().map(|(_, group)| group).collect()
            }
        }
    }

    fn union(&self, shapes: &[&Shape], grain: f64) -> Vec<Vec<Point>> {
        let mut union = Union::new(self.lens.window()[1], grain);
        shapes.iter().for_each(|shape| union.add(&self.outline(shape)));
        union.outlines()
    }

    fn fill(&self, outline: &[Point], mode: usize, tone: Tone) -> Drawn<B> {
        let (canvas, palette) = (self.canvas, &self.canvas.palette);
        match tone {
            _ if outline.is_empty() => Ok(()),
            Tone::Full if self.hides_edges() || self.has_many_modes() => {
                canvas.fill(outline, palette.tint(mode))
            }
            Tone::Full => canvas.wash(outline, palette.mode(mode), 0.42),
            Tone::Faded => canvas.wash(outline, palette.mode(mode), 0.07 * self.thinning()),
            Tone::Shadow => canvas.fill(outline, palette.thinned(usize::MAX, 0.3)),
            Tone::Ringed(_) => Ok(()),
        }
    }

    /// A set with no area to speak of is a dot or a thick line.
    fn draw_edge(&self, outline: &[Point], form: Form, mode: usize, tone: Tone) -> Drawn<B> {
        let (canvas, palette) = (self.canvas, &self.canvas.palette);
        let (colour, more) = match tone {
            Tone::Full => (palette.mode(mode), 0.0),
            Tone::Faded | Tone::Shadow => {
                (palette.thinned(if tone == Tone::Faded { mode } else { usize::MAX }, 0.3), 0.0)
            }
            Tone::Ringed(colour) => (colour, 1.0),
        };
        match form {
            Form::Dot(centre) => canvas.dot(centre, VISIBLE + 2.0 * more, colour)?,
            Form::Stroke => canvas.outline(outline, colour, VISIBLE + 3.5 * more)?,
            Form::Patch => return canvas.outline(outline, colour, 1.0 + more),
        }
        if more > 0.0 { self.draw_edge(outline, form, mode, Tone::Full) } else { Ok(()) }
    }

    fn outline(&self, shape: &Shape) -> Vec<Point> {
        clip_to(self.lens.outline(shape), self.lens.window())
    }

    fn is_patch(&self, shape: &Shape) -> bool {
        matches!(Form::of(&self.lens.outline(shape)), Form::Patch)
    }

    /// Many modes on top of each other would make mud.
    fn thinning(&self) -> f64 {
        if self.has_many_modes() { 2.4 / self.modes().min(Palette::MODES) as f64 } else { 1.0 }
    }

    fn has_many_modes(&self) -> bool {
        self.modes() > FEW_MODES
    }

    fn modes(&self) -> usize {
        let Colours::Modes(names) = self.colours else { return 0 };
        names.iter().filter(|name| !name.is_empty()).count()
    }

    fn hides_edges(&self) -> bool {
        self.lens.is_solid || matches!(self.colours, Colours::Outcomes(_))
    }
}

/// One polygon that fills all these loops. It goes from each to the next and then back, which encloses nothing.
pub fn bridged(loops: &[Vec<Point>]) -> Vec<Point> {
    let out = loops.iter().flat_map(|path| path.iter().chain(path.first()));
    out.chain(loops.iter().rev().filter_map(|path| path.first())).copied().collect()
}
