//! What a chart says in words.

use guardline_model::Horizon;
use guardline_plot::{Colours, Dimension, Marks, Pick, Shape, Sight};

use super::Chart;
use crate::check::Sets;
use crate::internal::graph::in_words as steps_in_words;
use crate::internal::{Until, box_in_words};

const DIGITS: usize = 5;
const MOST_NAMES: usize = 4;

impl Chart {
    /// Lines on what is at a point, which is given in parts of the drawing's width and height.
    pub fn words_at(&self, marks: &Marks, sight: Sight, at: [f64; 2]) -> Vec<String> {
        let shapes = match self.space.pick(marks, sight, at) {
            None => return Vec::new(),
            Some(Pick::Shapes(shapes)) => shapes,
            Some(Pick::Run(step)) => {
                let ranges = self.ranges(&[&Shape { corners: vec![marks.run[step]], ..Shape::default() }]);
                let when = marks.run_times.get(step).map_or(Until::Step(step), |time| Until::Time(*time));
                return [vec![format!("{}, {when}", marks.run_name)], ranges].concat();
            }
        };
        let top = shapes[0];
        if let Colours::Outcomes(keys) = &self.space.colours {
            let meaning = keys.iter().filter(|key| key.0 == top.mode).map(|key| key.1.clone());
            return meaning.chain((top.step > 0).then(|| format!("at step {}", top.step))).collect();
        }
        let is_alike = |shape: &&Shape| (shape.step, shape.mode) == (top.step, top.mode);
        let alike: Vec<&Shape> = self.space.shapes().iter().filter(is_alike).collect();
        let mut lines = [vec![self.heading(self.step_name(top.step), &alike)], self.ranges(&alike)].concat();
        let steps = distinct(&shapes, |shape| shape.step);
        if steps.len() > 1 && self.headings.is_empty() && self.space.axes[0] != Dimension::Step {
            lines.push(format!("sets here: steps {}", steps_in_words(steps)));
        }
        if shapes.iter().any(|shape| shape.mode != top.mode) {
            let kind = if self.headings.is_empty() { "modes" } else { "locations" };
            lines.push(format!("{kind} here: {}", self.mode_names(&shapes)));
        }
        lines
    }

    /// Such as "step 3, heating: T in [390, 391]".
    pub fn words_on_step(&self, step: usize, marks: &Marks) -> String {
        let (when, shapes): (_, Vec<&Shape>) = match &marks.instant {
            Some(instant) => (Until::Time(instant.time).to_string(), instant.shapes.iter().collect()),
            None => (
                self.step_name(step),
                self.space.shapes().iter().filter(|shape| shape.step == step).collect(),
            ),
        };
        let mut ranges = self.ranges(&shapes);
        ranges.retain(|range| marks.instant.is_none() || !range.starts_with("time = "));
        format!(
            "{}: {}",
            self.heading(when, &shapes),
            if shapes.is_empty() { "no run".to_owned() } else { ranges.join(", ") }
        )
    }

    fn step_name(&self, step: usize) -> String {
        self.headings.get(step).cloned().unwrap_or_else(|| format!("step {step}"))
    }

    fn heading(&self, when: String, shapes: &[&Shape]) -> String {
        match self.mode_names(shapes).as_str() {
            "" => when,
            modes => format!("{when}, {modes}"),
        }
    }

    fn mode_names(&self, shapes: &[&Shape]) -> String {
        let Colours::Modes(names) = &self.space.colours else { return String::new() };
        let modes = distinct(shapes, |shape| shape.mode);
        match modes.len() {
            count if count > MOST_NAMES => format!("{count} modes"),
            _ => modes.into_iter().map(|mode| names[mode].as_str()).collect::<Vec<_>>().join(", "),
        }
    }

    fn ranges(&self, shapes: &[&Shape]) -> Vec<String> {
        let side = |(axis, dimension): (usize, &Dimension)| {
            let Dimension::Real(name) = dimension else { return None };
            let ranges = shapes.iter().map(|shape| shape.range(axis));
            let range = ranges.reduce(|[a, b], [low, high]| [a.min(low), b.max(high)])?;
            // Beside the whole axis, a smaller value is rounding around zero.
            let noise = 1e-11 * self.space.bounds()[axis].iter().fold(0.0, |most, end| end.abs().max(most));
            box_in_words(
                [(name.as_str(), &range.map(|end| if end.abs() < noise { 0.0 } else { end }))],
                DIGITS,
            )
            .pop()
        };
        self.space.axes.iter().enumerate().filter_map(side).collect()
    }
}

/// In ascending order.
fn distinct(shapes: &[&Shape], key: fn(&Shape) -> usize) -> Vec<usize> {
    let mut keys: Vec<usize> = shapes.iter().map(|shape| key(shape)).collect();
    keys.sort();
    keys.dedup();
    keys
}

/// What the first `steps` of the sets stand for, and why they end where they do.
pub fn meaning(reach: &Sets, steps: usize) -> String {
    let is_whole = steps == reach.sets.steps().len();
    let cause = match (reach.sets.limit(), reach.analysis.check().horizon) {
        _ if !is_whole => Some("there are too many sets to draw in time".to_owned()),
        (Some(limit), _) => Some(limit.to_string()),
        (None, Horizon::Forever) => Some("the check has no last step".to_owned()),
        (None, Horizon::Steps(last)) => (steps <= last).then(|| "no run goes further".to_owned()),
    };
    let Some(last) = steps.checked_sub(1) else {
        return format!("There is nothing to draw: {}.", cause.unwrap_or_default());
    };
    let meaning = match reach.sets.exact_steps() {
        exact if exact >= steps => "The coloured sets are exactly the states that runs reach.".to_owned(),
        exact => format!(
            "From step {exact} on the sets are enclosures: every run stays inside them, but they may also hold \
             states that no run reaches."
        ),
    };
    match cause {
        Some(cause) => format!("{meaning} The drawing ends at step {last}: {cause}."),
        None => meaning,
    }
}

/// Such as "`a`, `b`, `c`, `d` and 3 more".
pub fn listed(names: &[&str]) -> String {
    let shown: Vec<String> = names.iter().take(MOST_NAMES).map(|name| format!("`{name}`")).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
