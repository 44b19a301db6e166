//! The map from values to positions, and its ticks.

use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

use crate::canvas::{Canvas, Drawn, text_width};

/// Larger values are drawn at this one, so that differences stay finite.
const LARGEST: f64 = 1e300;
/// A range narrower than this share of its size is rounding noise around one value.
const NOISE: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Axis {
    pub values: [f64; 2],
    /// Where the lowest and the highest value are drawn.
    pub ends: [f64; 2],
    whole: bool,
}

impl Axis {
    /// An axis with a little room around the values.
    pub fn around(values: impl Iterator<Item = f64>, ends: [f64; 2]) -> Self {
        let [low, high] =
            extent(values.filter(|value| value.is_finite()).map(|v| v.clamp(-LARGEST, LARGEST)));
        let [low, high] = if low <= high { [low, high] } else { [0.0, 1.0] };
        let size = low.abs().max(high.abs());
        let room = match high - low {
            _ if size < 1.0 / LARGEST => 1.0,
            width if width <= NOISE * size => 0.05 * size,
            width => 0.06 * width,
        };
        Self { values: [low - room, high + room], ends, whole: false }
    }

    /// An axis for steps 0 to `last`, each in the middle of its own slot.
    pub fn steps(last: usize, ends: [f64; 2]) -> Self {
        Self { values: [-0.5, last as f64 + 0.5], ends, whole: true }
    }

    /// One part in `zoom` of the axis, around the value that is `offset` of its length above its middle.
    pub fn part(self, offset: f64, zoom: f64, ends: [f64; 2]) -> Self {
        let [low, high] = self.values;
        let values = [-0.5, 0.5].map(|side| low + (high - low) * (0.5 + offset + side / zoom));
        Self { values, ends, ..self }
    }

    pub fn position(&self, value: f64) -> f64 {
        let ([low, high], [start, end]) = (self.values, self.ends);
        start + ((value - low) / (high - low)).clamp(0.0, 1.0) * (end - start)
    }

    /// The width of the longest label when the axis stands upright.
    pub fn label_width(&self) -> f64 {
        widest(&self.upright_ticks())
    }

    /// Grid lines across `span`, labelled on their left.
    pub fn draw_upright<B: DrawingBackend>(&self, canvas: &Canvas<B>, span: [f64; 2]) -> Drawn<B> {
        self.upright_ticks().iter().try_for_each(|(y, label)| {
            canvas.line(&[[span[0], *y], [span[1], *y]], canvas.palette.grid, 1.0)?;
            canvas.label(label, [span[0] - 8.0, *y], HPos::Right)
        })
    }

    /// Grid lines down across `span`.
    pub fn draw_grid<B: DrawingBackend>(&self, canvas: &Canvas<B>, span: [f64; 2]) -> Drawn<B> {
        let line = |x| canvas.line(&[[x, span[0]], [x, span[1]]], canvas.palette.grid, 1.0);
        self.level_ticks().iter().try_for_each(|(x, _)| line(*x))
    }

    /// The base line at height `y`, with its labels and its name below.
    pub fn draw_base<B: DrawingBackend>(&self, canvas: &Canvas<B>, y: f64, name: &str) -> Drawn<B> {
        let [left, right] = self.ends;
        canvas.line(&[[left, y], [right, y]], canvas.palette.faint_ink, 1.0)?;
        for (x, label) in self.level_ticks() {
            canvas.line(&[[x, y], [x, y + 4.0]], canvas.palette.faint_ink, 1.0)?;
            if x + text_width(&label) / 2.0 <= canvas.width {
                canvas.label(&label, [x, y + 15.0], HPos::Center)?;
            }
        }
        canvas.heading(name, [(left + right) / 2.0, y + 33.0], HPos::Center)
    }

    pub fn upright_ticks(&self) -> Vec<(f64, String)> {
        self.ticks((self.length() / 8.0).clamp(20.0, 44.0))
    }

    fn level_ticks(&self) -> Vec<(f64, String)> {
        self.ticks((widest(&self.ticks(56.0)) + 20.0).max(56.0))
    }

    fn length(&self) -> f64 {
        (self.ends[1] - self.ends[0]).abs()
    }

    /// Positions and labels, at least `gap` pixels apart.
    fn ticks(&self, gap: f64) -> Vec<(f64, String)> {
        let ticks = self.values_at_ticks(self.length() / gap).into_iter();
        ticks.map(|(value, label)| (self.position(value), label)).collect()
    }

    /// Multiples of 1, 2 or 5 times a power of ten with their labels, which make at most so many gaps.
    pub fn values_at_ticks(&self, gaps: f64) -> Vec<(f64, String)> {
        let [low, high] = self.values;
        let least = (high - low) / gaps.max(2.0);
        let least = if self.whole { least.max(1.0) } else { least };
        let power = least.log10().floor() as i32;
        let (stride, power) = [(1.0, power), (2.0, power), (5.0, power)]
            .map(|(digit, power)| (digit * 10f64.powi(power), power))
            .into_iter()
            .find(|(stride, _)| *stride >= least)
            .unwrap_or((10f64.powi(power + 1), power + 1));
        let magnitude = low.abs().max(high.abs()).log10().floor() as i32;
        ((low / stride).ceil() as i64..=(high / stride).floor() as i64)
            .map(|multiple| multiple as f64 * stride)
            .map(|value| (value, label(value, power, magnitude)))
            .collect()
    }
}

/// The room that [`Axis::draw_base`] needs below its line.
pub(crate) const BASE_HEIGHT: f64 = 48.0;

/// The least and the greatest value.
pub(crate) fn extent(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
}

fn widest(ticks: &[(f64, String)]) -> f64 {
    ticks.iter().map(|(_, label)| text_width(label)).fold(0.0, f64::max)
}

/// The value down to the digit of `10^power`, on an axis that reaches `10^magnitude`.
fn label(value: f64, power: i32, magnitude: i32) -> String {
    let text = match magnitude {
        -4..=6 => format!("{value:.*}", (-power).max(0) as usize),
        _ if value == 0.0 => "0".to_owned(),
        _ => format!("{value:.*e}", (magnitude - power).max(0) as usize),
    };
    text.replace('-', "−")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis) -> Vec<String> {
        axis.ticks(80.0).into_iter().map(|(_, label)| label).collect()
    }

    fn around(values: &[f64]) -> Axis {
        Axis::around(values.iter().copied(), [0.0, 400.0])
    }

    #[test]
    fn ticks_are_round_numbers() {
        assert_eq!(labels(around(&[-0.1, 0.3])), ["−0.1", "0.0", "0.1", "0.2", "0.3"]);
        assert_eq!(labels(around(&[338.0, 401.0])), ["340", "360", "380", "400"]);
        assert_eq!(labels(around(&[0.0, 3e-9])), ["0", "1e−9", "2e−9", "3e−9"]);
    }

    #[test]
    fn steps_are_whole() {
        assert_eq!(labels(Axis::steps(0, [0.0, 400.0])), ["0"]);
        assert_eq!(labels(Axis::steps(2, [0.0, 400.0])), ["0", "1", "2"]);
    }

    #[test]
    fn one_value_lies_in_the_middle() {
        for values in [[0.0, 0.0], [373.0, 373.0 + 1e-12], [-1e-20, f64::NAN]] {
            assert!((around(&values).position(values[0]) - 200.0).abs() < 1e-6, "{values:?}");
        }
    }
}
