//! Reach sets and runs over time, with Booleans as a timing diagram.

use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

use crate::axis::{Axis, BASE_HEIGHT};
use crate::canvas::{Canvas, Drawn, LINE_HEIGHT, MARGIN, Point, fitted, rectangle, text_width};
use crate::chart::{Window, edges};
use crate::legend::Header;
use crate::{Band, Panel, Signal, Timeline};

const SIGNAL_HEIGHT: f64 = 26.0;
/// The room above a panel for its name.
const NAME_HEIGHT: f64 = LINE_HEIGHT + 8.0;
/// A single value is drawn as a band this high.
const THINNEST_BAND: f64 = 2.5;

pub(crate) fn natural_height(timeline: &Timeline) -> u32 {
    let panels = match timeline.panels.len() {
        1 => 280.0,
        count => 160.0 * count as f64,
    };
    (2.0 * LINE_HEIGHT + panels + SIGNAL_HEIGHT * timeline.signals.len() as f64 + MARGIN + BASE_HEIGHT) as u32
}

/// Across, its values are steps or times. Down, they go from 0 at the top of the curves to 1 at the base line.
pub fn step_window(timeline: &Timeline, (width, height): (u32, u32)) -> Window {
    let size = [width, height].map(f64::from);
    let Layout { header, room, time, .. } = Layout::new(timeline, size);
    let down = [0.0, size[1]].map(|pixel| (pixel - header.bottom) / room);
    Window { edges: [edges(&time, time.values, size[0]), down], size }
}

struct Layout {
    header: Header,
    room: f64,
    signal_height: f64,
    signals_top: f64,
    axes: Vec<Axis>,
    time: Axis,
}

impl Layout {
    fn new(timeline: &Timeline, [width, height]: [f64; 2]) -> Self {
        let Timeline { legend, panels, signals, times } = timeline;
        let header = Header::new(legend, false, width);
        let room = (height - BASE_HEIGHT - header.bottom).max(1.0);
        let share_of_signals = if panels.is_empty() { 1.0 } else { 0.6 };
        let signal_height = SIGNAL_HEIGHT.min(share_of_signals * room / signals.len().max(1) as f64);
        let signals_top = header.bottom + room - signal_height * signals.len() as f64;
        let axes =
            panel_axes(panels, [header.bottom, signals_top - if signals.is_empty() { 0.0 } else { 8.0 }]);

        let names = signals.iter().map(|signal| text_width(&signal.name) * 1.1);
        let label_width = axes.iter().map(Axis::label_width).chain(names.map(|w| w.min(width / 4.0)));
        let left = MARGIN + label_width.fold(0.0, f64::max) + 8.0;
        let ends = [left, (width - MARGIN).max(left + 1.0)];
        let time = match times.is_empty() {
            true => Axis::steps(last_step(timeline), ends),
            false => Axis::around(times.iter().copied(), ends),
        };
        Self { header, room, signal_height, signals_top, axes, time }
    }
}

pub(crate) fn draw<B: DrawingBackend>(canvas: &Canvas<B>, timeline: &Timeline) -> Drawn<B> {
    let Timeline { panels, signals, times, .. } = timeline;
    let Layout { header, room, signal_height, signals_top, axes, time } =
        Layout::new(timeline, [canvas.width, canvas.height]);
    header.draw(canvas)?;
    panels.iter().zip(&axes).try_for_each(|(panel, axis)| draw_panel(canvas, panel, (&time, times), axis))?;
    for (row, signal) in signals.iter().enumerate() {
        let top = signals_top + signal_height * row as f64;
        draw_signal(canvas, signal, (&time, times), [top, top + signal_height])?;
    }
    time.draw_base(canvas, header.bottom + room, if times.is_empty() { "step" } else { "time" })
}

/// The axis, and in continuous time the time of each step.
type Clock<'a> = (&'a Axis, &'a [f64]);

fn position((time, times): Clock, step: usize) -> f64 {
    time.position(times.get(step).copied().unwrap_or(step as f64))
}

fn panel_axes(panels: &[Panel], [top, bottom]: [f64; 2]) -> Vec<Axis> {
    let height = (bottom - top) / panels.len() as f64;
    let axis = |(row, panel): (usize, &Panel)| {
        let top = top + height * row as f64;
        let values = panel.bands.iter().flat_map(|band| band.range).chain(panel.run.iter().copied());
        Axis::around(values, [top + height, top + NAME_HEIGHT.min(height / 2.0)])
    };
    panels.iter().enumerate().map(axis).collect()
}

fn last_step(Timeline { panels, signals, .. }: &Timeline) -> usize {
    let lengths = panels.iter().map(|p| p.run.len()).chain(signals.iter().map(|s| s.values.len()));
    let steps = panels.iter().flat_map(|panel| &panel.bands).map(|band| band.step);
    lengths.map(|length| length.saturating_sub(1)).chain(steps).max().unwrap_or(0)
}

fn draw_panel<B: DrawingBackend>(canvas: &Canvas<B>, panel: &Panel, clock: Clock, axis: &Axis) -> Drawn<B> {
    let (time, times) = clock;
    let name = fitted(&panel.name, canvas.width - 2.0 * MARGIN);
    canvas.heading(&name, [MARGIN, axis.ends[1] - 12.0], HPos::Left)?;
    axis.draw_upright(canvas, time.ends)?;
    time.draw_grid(canvas, axis.ends)?;
    let bands = merged(&panel.bands);
    for step in bands.chunk_by(|a, b| a.step == b.step) {
        draw_step(canvas, step, time, axis)?;
    }
    let known = panel.run.iter().enumerate().filter(|(_, value)| !value.is_nan());
    let steps: Vec<Point> = known.map(|(k, v)| [position(clock, k), axis.position(*v)]).collect();
    let dots = if times.is_empty() { &steps } else { &steps[steps.len().saturating_sub(1)..] };
    canvas.run(&if panel.held { staircase(&steps) } else { steps.clone() }, dots)
}

/// The bands in order of step and mode, with those that overlap joined.
fn merged(bands: &[Band]) -> Vec<Band> {
    let mut bands: Vec<Band> = bands.iter().filter(|band| band.range[0] <= band.range[1]).copied().collect();
    bands.sort_by(|a, b| (a.step, a.mode).cmp(&(b.step, b.mode)).then(a.range[0].total_cmp(&b.range[0])));
    bands.dedup_by(|next, kept| {
        let joins = (next.step, next.mode) == (kept.step, kept.mode) && next.range[0] <= kept.range[1];
        if joins {
            kept.range[1] = kept.range[1].max(next.range[1]);
        }
        joins
    });
    bands
}

/// The bands of one step. Modes that would hide each other stand side by side.
fn draw_step<B: DrawingBackend>(canvas: &Canvas<B>, bands: &[Band], time: &Axis, axis: &Axis) -> Drawn<B> {
    let heights = |band: &Band| {
        let [bottom, top] = band.range.map(|value| axis.position(value));
        let missing = (THINNEST_BAND - (bottom - top)).max(0.0) / 2.0;
        [top - missing, bottom + missing]
    };
    let mut stacked: Vec<(usize, [f64; 2])> = bands.iter().map(|band| (band.mode, heights(band))).collect();
    stacked.sort_by(|a, b| a.1[0].total_cmp(&b.1[0]));
    let mut lowest = f64::NEG_INFINITY;
    let overlap = stacked.iter().any(|(_, [top, bottom])| {
        let hidden = *top + 1.0 < lowest;
        lowest = lowest.max(*bottom);
        hidden
    });
    let mut modes: Vec<usize> = bands.iter().map(|band| band.mode).collect();
    modes.sort();
    modes.dedup();
    let slot = time.position(0.5) - time.position(-0.5);
    let width = if slot < 5.0 { slot } else { (0.76 * slot).min(48.0) };
    let lane_width = if overlap { width / modes.len() as f64 } else { width };
    for (mode, heights) in stacked {
        let lane = if overlap { modes.partition_point(|other| *other < mode) } else { 0 };
        let left = time.position(bands[0].step as f64) - width / 2.0 + lane_width * lane as f64;
        if lane_width < 3.0 {
            canvas.fill(&rectangle([left, left + lane_width], heights), canvas.palette.mode(mode))?;
        } else {
            canvas.set(&rectangle([left + 0.5, left + lane_width - 0.5], heights), mode)?;
        }
    }
    Ok(())
}

fn draw_signal<B: DrawingBackend>(
    canvas: &Canvas<B>,
    signal: &Signal,
    clock: Clock,
    row: [f64; 2],
) -> Drawn<B> {
    let (time, times) = clock;
    let inset = (row[1] - row[0]) / 4.0;
    let (high, low) = (row[0] + inset, row[1] - inset);
    let name = fitted(&signal.name, (time.ends[0] - MARGIN - 7.0) / 1.1);
    canvas.heading(&name, [time.ends[0] - 8.0, (high + low) / 2.0], HPos::Right)?;
    time.draw_grid(canvas, row)?;
    let mut levels: Vec<Point> = (signal.values.iter().enumerate())
        .map(|(step, on)| [position(clock, step), if *on { high } else { low }])
        .collect();
    let Some(&[_, last]) = levels.last() else { return Ok(()) };
    levels.dedup_by(|next, kept| next[1] == kept[1]);
    let end = times.get(signal.values.len() - 1).copied().unwrap_or(signal.values.len() as f64 - 0.5);
    levels.push([time.position(end), last]);
    for pair in levels.windows(2).filter(|pair| pair[0][1] == high) {
        canvas.fill(&rectangle([pair[0][0], pair[1][0]], [high, low]), canvas.palette.tint(usize::MAX))?;
    }
    canvas.line(&staircase(&levels), canvas.palette.ink, 1.5)
}

/// The path that keeps each point's height until the next point.
fn staircase(points: &[Point]) -> Vec<Point> {
    let stairs = points.windows(2).flat_map(|pair| [pair[0], [pair[1][0], pair[0][1]]]);
    stairs.chain(points.last().copied()).collect()
}
