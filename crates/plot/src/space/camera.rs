//! Zoom, pan and rotation.

use std::fmt;

use serde::{Deserialize, Serialize};

const MOST_ZOOM: f64 = 1e4;

/// It is relative to the whole picture, so it keeps its meaning when the sets or the size change.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Camera {
    pub zoom: f64,
    /// How far right of and below the picture's middle it looks, in parts of the picture.
    pub centre: [f64; 2],
    /// For three axes: degrees about the upright one, and degrees above the floor.
    pub turn: [f64; 2],
}

impl Default for Camera {
    fn default() -> Self {
        Self { zoom: 1.0, centre: [0.0; 2], turn: [35.0, 24.0] }
    }
}

impl Camera {
    /// Reads what [`fmt::Display`] writes, with `read` for each number. Those out of range are brought into it.
    pub fn parse(text: &str, read: fn(&str) -> Option<f64>) -> Option<Self> {
        let numbers = text.split(',').map(|part| read(part).filter(|value| value.is_finite()));
        let [zoom, x, y, about, above] = numbers.collect::<Option<Vec<_>>>()?.try_into().ok()?;
        Some(Self { zoom, centre: [x, y], turn: [about, above] }.in_range())
    }

    /// What is at `at`, measured from the middle of the view, stays there.
    pub fn zoomed(self, factor: f64, at: [f64; 2]) -> Self {
        let zoom = (self.zoom * factor).clamp(1.0, MOST_ZOOM);
        let centre = [0, 1].map(|axis| self.centre[axis] + at[axis] * (1.0 / self.zoom - 1.0 / zoom));
        Self { zoom, centre, ..self }.in_range()
    }

    /// The picture follows a drag over these parts of the view.
    pub fn panned(self, by: [f64; 2]) -> Self {
        Self { centre: [0, 1].map(|axis| self.centre[axis] - by[axis] / self.zoom), ..self }.in_range()
    }

    /// The near side follows a drag over these parts of the view.
    pub fn turned(self, [across, down]: [f64; 2]) -> Self {
        Self { turn: [self.turn[0] - 240.0 * across, self.turn[1] + 140.0 * down], ..self }.in_range()
    }

    fn in_range(self) -> Self {
        let zoom = self.zoom.clamp(1.0, MOST_ZOOM);
        let room = 0.5 - 0.5 / zoom;
        let turn = [self.turn[0].rem_euclid(360.0), self.turn[1].clamp(0.0, 90.0)];
        Self { zoom, centre: self.centre.map(|offset| offset.clamp(-room, room)), turn }
    }
}

impl fmt::Display for Camera {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { zoom, centre: [x, y], turn: [about, above] } = self;
        write!(f, "{zoom:.4},{x:.8},{y:.8},{about:.2},{above:.2}")
    }
}
