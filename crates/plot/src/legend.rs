//! The title and the key above a drawing.

use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

use crate::Legend;
use crate::canvas::{Canvas, Drawn, LINE_HEIGHT, MARGIN, Point, fitted, rectangle, text_width};
use crate::theme::Palette;

const SYMBOL_WIDTH: f64 = 24.0;
const GAP: f64 = 16.0;

#[derive(Clone, Copy)]
pub(crate) enum Symbol {
    Mode(usize),
    InitialSet,
    Run,
    Guardline,
    Target { is_goal: bool },
    Hit { is_goal: bool },
}

/// A legend laid out in rows.
pub(crate) struct Header {
    title: String,
    entries: Vec<(Symbol, String, Point)>,
    /// Where the drawing may begin.
    pub bottom: f64,
}

impl Header {
    pub fn new(legend: &Legend, marks_initial_set: bool, width: f64) -> Self {
        let mut entries = mode_entries(&legend.modes);
        entries.extend(marks_initial_set.then(|| (Symbol::InitialSet, "initial set".to_owned())));
        entries.push((Symbol::Run, legend.run.clone()));
        Self::of_entries(&legend.title, entries, width)
    }

    /// Entries with no words are left out.
    pub fn of_entries(title: &str, wanted: Vec<(Symbol, String)>, width: f64) -> Self {
        let room = width - 2.0 * MARGIN;
        let mut bottom = MARGIN / 2.0 + if title.is_empty() { 0.0 } else { LINE_HEIGHT + 2.0 };
        let mut x = f64::INFINITY;
        let mut entries = Vec::new();
        for (symbol, text) in wanted.into_iter().filter(|(_, text)| !text.is_empty()) {
            let text = fitted(&text, room - SYMBOL_WIDTH);
            let needed = SYMBOL_WIDTH + text_width(&text);
            if x + needed > width - MARGIN {
                (x, bottom) = (MARGIN, bottom + LINE_HEIGHT);
            }
            entries.push((symbol, text, [x, bottom - LINE_HEIGHT / 2.0]));
            x += needed + GAP;
        }
        Self { title: fitted(title, room), entries, bottom }
    }

    pub fn draw<B: DrawingBackend>(&self, canvas: &Canvas<B>) -> Drawn<B> {
        if !self.title.is_empty() {
            canvas.heading(&self.title, [MARGIN, (MARGIN + LINE_HEIGHT) / 2.0], HPos::Left)?;
        }
        for (symbol, text, [x, y]) in &self.entries {
            let swatch = rectangle([*x, x + 17.0], [y - 5.0, y + 5.0]);
            match symbol {
                Symbol::Mode(mode) => canvas.set(&swatch, *mode)?,
                Symbol::InitialSet => canvas.outline(&swatch, canvas.palette.ink, 2.0)?,
                Symbol::Guardline => [0.0, 10.0].iter().try_for_each(|start| {
                    canvas.line(&[[x + start, *y], [x + start + 6.0, *y]], canvas.palette.faint_ink, 1.0)
                })?,
                Symbol::Target { is_goal } => canvas.target(&swatch, *is_goal)?,
                Symbol::Hit { is_goal } => canvas.outline(&swatch, canvas.palette.target(*is_goal), 2.0)?,
                Symbol::Run => canvas.run(&[[*x, *y], [x + 13.0, *y]], &[[x + 13.0, *y]])?,
            }
            canvas.label(text, [x + SYMBOL_WIDTH, *y], HPos::Left)?;
        }
        Ok(())
    }
}

pub(crate) fn mode_entries(modes: &[String]) -> Vec<(Symbol, String)> {
    let mut names: Vec<String> = modes.iter().take(Palette::MODES + 1).cloned().collect();
    if modes.len() > names.len() {
        names[Palette::MODES] = format!("{} other modes", modes.len() - Palette::MODES);
    }
    names.into_iter().enumerate().map(|(mode, name)| (Symbol::Mode(mode), name)).collect()
}
