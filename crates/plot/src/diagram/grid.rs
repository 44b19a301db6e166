//! A dense diagram as a grid, with a row for each node and a dot under each node that it leads to.

use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

use crate::Diagram;
use crate::canvas::{Canvas, Drawn, MARGIN, Point, rectangle, text_width};

const CELL: f64 = 22.0;
/// Past so many arrows for each node, not counting loops, they can no longer be followed.
const ARROWS_PER_NODE: f64 = 2.5;

impl Diagram {
    /// Whether it is drawn as a grid, which has room for neither labels nor the lines of a node.
    pub fn is_grid(&self) -> bool {
        let arrows = self.arcs.iter().filter(|arc| arc.from != arc.to).count();
        arrows as f64 > ARROWS_PER_NODE * self.nodes.len() as f64
            && self.nodes.iter().all(|node| node.lines.is_empty())
    }
}

pub fn size(diagram: &Diagram) -> Point {
    let side = CELL * diagram.nodes.len() as f64;
    [2.0 * MARGIN + names_width(diagram) + CELL + side, 2.0 * (MARGIN + CELL) + side]
}

fn names_width(diagram: &Diagram) -> f64 {
    diagram.nodes.iter().map(|node| text_width(&node.title)).fold(text_width("from"), f64::max) + 8.0
}

pub fn draw<B: DrawingBackend>(canvas: &Canvas<B>, diagram: &Diagram) -> Drawn<B> {
    let (palette, count) = (&canvas.palette, diagram.nodes.len() as f64);
    let left = (canvas.width - size(diagram)[0]).max(0.0) / 2.0 + MARGIN + names_width(diagram) + CELL;
    let at = |column: f64, row: f64| [left + CELL * column, MARGIN + CELL * (row + 2.0)];
    let numbered = |centre: Point, number: usize| {
        let [across, down] = centre.map(|middle| [middle - CELL / 2.0 + 1.5, middle + CELL / 2.0 - 1.5]);
        let (node, square) = (&diagram.nodes[number], rectangle(across, down));
        canvas.fill(&square, palette.tint(node.mode.unwrap_or(usize::MAX)))?;
        if node.initial {
            canvas.outline(&square, palette.ink, 2.0)?;
        }
        canvas.heading(&(number + 1).to_string(), centre, HPos::Center)
    };
    canvas.heading("from", at(-1.3, -0.5), HPos::Right)?;
    canvas.heading("to", at(count / 2.0, -1.5), HPos::Center)?;
    for (number, node) in diagram.nodes.iter().enumerate() {
        let middle = number as f64 + 0.5;
        canvas.line(&[at(0.0, middle), at(count, middle)], palette.grid, 1.0)?;
        canvas.line(&[at(middle, 0.0), at(middle, count)], palette.grid, 1.0)?;
        canvas.label(&node.title, at(-1.3, middle), HPos::Right)?;
        numbered(at(-0.5, middle), number)?;
        numbered(at(middle, -0.5), number)?;
    }
    let dot = |from: usize, to: usize| canvas.dot(at(to as f64 + 0.5, from as f64 + 0.5), 4.0, palette.ink);
    diagram.arcs.iter().try_for_each(|arc| dot(arc.from, arc.to))
}
