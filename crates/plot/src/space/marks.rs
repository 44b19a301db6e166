//! What is drawn in among the sets: guardlines, a target and a run.

use plotters::prelude::{DrawingBackend, RGBColor};
use plotters::style::text_anchor::HPos;

use super::layers::bridged;
use super::lens::Lens;
use super::{Place, Shape};
use crate::axis::extent;
use crate::canvas::{Canvas, Drawn, Point, fitted, rectangle, text_width};
use crate::geometry::{clip, clip_to, crossing, edges};
use crate::legend::Symbol;
use crate::theme::Palette;

/// The axes stretch to take in an edge of the target that is within this part of their length.
const NEAR: f64 = 0.35;
const DASH: f64 = 5.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Marks {
    pub guardlines: Vec<Guardline>,
    /// A union of intersections. On three axes it is drawn where it meets the walls.
    pub target: Vec<Vec<Halfspace>>,
    /// The parts of the sets that are in the target.
    pub hits: Vec<Shape>,
    /// What the legend calls the target and the hits.
    pub target_names: [String; 2],
    /// Whether runs are meant to reach the target rather than to avoid it.
    pub is_goal: bool,
    /// From step 0.
    pub run: Vec<Place>,
    pub run_name: String,
    /// In continuous time, when the run is at each of its places. Empty for a run in steps.
    pub run_times: Vec<f64>,
    /// In continuous time, the instant that stands out from the rest.
    pub instant: Option<Instant>,
}

/// A cut through flow pipes.
#[derive(Clone, Debug, PartialEq)]
pub struct Instant {
    pub time: f64,
    pub shapes: Vec<Shape>,
}

/// The places whose product with `normal` is at most `bound`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Halfspace {
    pub normal: Place,
    pub bound: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Guardline {
    pub name: String,
    pub side: Halfspace,
    /// The mode in which it lies here, if it moves with the mode.
    pub mode: Option<usize>,
}

impl Halfspace {
    /// Positive outside.
    pub fn excess(&self, place: Place) -> f64 {
        (0..3).map(|axis| self.normal[axis] * place[axis]).sum::<f64>() - self.bound
    }
}

impl Marks {
    pub(super) fn run_until(&self, step: Option<usize>) -> &[Place] {
        let finite = self.run.iter().take_while(|place| place.iter().all(|value| value.is_finite())).count();
        &self.run[..step.map_or(finite, |step| finite.min(step.saturating_add(1)))]
    }

    /// A run in continuous time is cut at the instant, and has no dots but at its end.
    pub(super) fn draw_run<B: DrawingBackend>(
        &self,
        canvas: &Canvas<B>,
        lens: &Lens,
        step: Option<usize>,
    ) -> Drawn<B> {
        let mut path: Vec<Point> = self.run_until(step).iter().map(|place| lens.point(*place)).collect();
        if self.run_times.is_empty() {
            return canvas.run(&path, &path);
        }
        let time = self.instant.as_ref().map_or(f64::INFINITY, |instant| instant.time);
        let next = self.run_times.partition_point(|at| *at <= time);
        if (1..path.len().min(self.run_times.len())).contains(&next) {
            let share = (time - self.run_times[next - 1]) / (self.run_times[next] - self.run_times[next - 1]);
            path[next] = [0, 1].map(|at| path[next - 1][at] + share * (path[next][at] - path[next - 1][at]));
            path.truncate(next + 1);
        }
        canvas.run(&path, &path[path.len().saturating_sub(1)..])
    }

    pub(super) fn entries(&self) -> Vec<(Symbol, String)> {
        let entries = [
            (!self.guardlines.is_empty(), Symbol::Guardline, "guardline"),
            (!self.target.is_empty(), Symbol::Target { is_goal: self.is_goal }, &self.target_names[0]),
            (!self.hits.is_empty(), Symbol::Hit { is_goal: self.is_goal }, &self.target_names[1]),
            (!self.run.is_empty(), Symbol::Run, &self.run_name),
        ];
        entries
            .into_iter()
            .filter(|entry| entry.0)
            .map(|(_, symbol, name)| (symbol, name.to_owned()))
            .collect()
    }

    /// The bounds of some sets, with the run and the near edges of the target.
    pub(super) fn widen(&self, bounds: [[f64; 2]; 3]) -> [[f64; 2]; 3] {
        [0, 1, 2].map(|axis| {
            let run = self.run_until(None).iter().map(|place| place[axis]);
            let [low, high] = extent(bounds[axis].into_iter().filter(|end| end.is_finite()).chain(run));
            let upright = |side: &&Halfspace| (0..3).all(|at| (side.normal[at] != 0.0) == (at == axis));
            let edges =
                self.target.iter().flatten().filter(upright).map(|side| side.bound / side.normal[axis]);
            let room = NEAR * (high - low);
            extent(edges.filter(|edge| (low - room..=high + room).contains(edge)).chain([low, high]))
        })
    }

    pub(super) fn colour(&self, palette: &Palette) -> RGBColor {
        palette.target(self.is_goal)
    }

    pub(super) fn draw_target<B: DrawingBackend>(&self, canvas: &Canvas<B>, lens: &Lens) -> Drawn<B> {
        for (_, wall) in lens.walls() {
            for sides in &self.target {
                let part = sides.iter().fold(wall.to_vec(), |part, side| clip(&part, |p| side.excess(p)));
                let part = clip_to(part.into_iter().map(|place| lens.point(place)).collect(), lens.window());
                if !part.is_empty() {
                    canvas.target(&part, self.is_goal)?;
                }
            }
        }
        Ok(())
    }

    /// Each is named at its upper or right end, where no other name is in the way.
    pub(super) fn draw_guardlines<B: DrawingBackend>(&self, canvas: &Canvas<B>, lens: &Lens) -> Drawn<B> {
        let mut labels: Vec<(String, [[f64; 2]; 2])> = Vec::new();
        for guardline in &self.guardlines {
            let colour = guardline.mode.map_or(canvas.palette.faint_ink, |mode| canvas.palette.mode(mode));
            let mut ends = Vec::new();
            for (_, wall) in lens.walls() {
                let line =
                    edges(&wall).filter_map(|(from, to)| crossing(from, to, |p| guardline.side.excess(p)));
                let line = clip_to(line.map(|place| lens.point(place)).collect(), lens.area);
                let along = |a: &&Point, b: &&Point| (a[0] - 1.01 * a[1]).total_cmp(&(b[0] - 1.01 * b[1]));
                if let Some((from, to)) = line.iter().min_by(along).zip(line.iter().max_by(along)) {
                    draw_dashes(canvas, *from, *to, colour)?;
                    ends.extend([*to, *from]);
                }
            }
            if lens.is_solid {
                // The other ends are among the labels of the axes.
                let rank = |[x, y]: &Point| if guardline.side.normal[..2] == [0.0; 2] { -x } else { *y };
                ends = Vec::from_iter(ends.into_iter().min_by(|a, b| rank(a).total_cmp(&rank(b))));
            }
            let name = fitted(&guardline.name, canvas.width / 4.0);
            let is_free = |room: &[[f64; 2]; 2]| {
                labels.iter().all(|(_, taken)| {
                    (0..2).any(|at| room[at][1] <= taken[at][0] || taken[at][1] <= room[at][0])
                })
            };
            let room = ends.iter().map(|end| label_room(lens, *end, text_width(&name))).find(is_free);
            labels.extend(room.map(|room| (name, room)));
        }
        labels.iter().try_for_each(|(name, [across, down])| {
            canvas.wash(&rectangle(*across, *down), canvas.palette.paper, 0.7)?;
            canvas.label(name, [(across[0] + across[1]) / 2.0, (down[0] + down[1]) / 2.0], HPos::Center)
        })
    }
}

/// A box above and to the right of a point, moved into the area.
fn label_room(lens: &Lens, [x, y]: Point, width: f64) -> [[f64; 2]; 2] {
    let ([left, right], top) = (lens.area[0], lens.area[1][0]);
    let (x, y) = ((x + 2.0).min(right - width - 2.0).max(left), (y - 15.0).max(top));
    [[x, x + width + 2.0], [y, y + 14.0]]
}

/// As one polygon, since plotters has no dashed stroke and an element for each dash would be slow.
fn draw_dashes<B: DrawingBackend>(canvas: &Canvas<B>, from: Point, to: Point, colour: RGBColor) -> Drawn<B> {
    let length = (to[0] - from[0]).hypot(to[1] - from[1]);
    let [dx, dy] = [0, 1].map(|axis| (to[axis] - from[axis]) / length);
    let place =
        |[along, aside]: Point| [from[0] + along * dx - aside * dy, from[1] + along * dy + aside * dx];
    let starts = (0..(length / (1.8 * DASH)).ceil() as usize).map(|dash| dash as f64 * 1.8 * DASH);
    let dashes =
        starts.map(|start| rectangle([start, (start + DASH).min(length)], [-0.5, 0.5]).map(place).to_vec());
    canvas.fill(&bridged(&dashes.collect::<Vec<_>>()), colour)
}
