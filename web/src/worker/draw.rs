//! Draws reach sets.

use std::cell::RefCell;
use std::time::Duration;

use guardline::internal::{Scene, reach_scene, svg};
use guardline::{BadInput, Options, Program, Reach, ReachReport, Source};

use super::deadline::Deadline;
use crate::protocol::{Look, Picture, ReachRequest};

/// A picture of the first steps, soon, is worth more than a whole one late. It is well inside the time for
/// which the page lets a worker stay silent.
const LIMIT: Duration = Duration::from_secs(3);

/// The sets that were drawn last, so that new axes or a new size cost only the drawing.
struct Computed {
    source: Source,
    check: String,
    reach: Reach,
    note: String,
}

thread_local! {
    static LAST: RefCell<Option<Computed>> = const { RefCell::new(None) };
}

pub fn reach_sets(request: &ReachRequest) -> Picture {
    draw_reach_sets(request).unwrap_or_else(|bad| {
        let cause = bad.diagnostics.first().map_or("the check has an error", |first| &first.message);
        Picture { figures: Vec::new(), note: format!("There is nothing to draw: {cause}.") }
    })
}

fn draw_reach_sets(request: &ReachRequest) -> Result<Picture, BadInput> {
    let kept = LAST.take().filter(|last| last.source == request.source && last.check == request.check);
    let computed = kept.map_or_else(|| compute(request), Ok)?;
    let run = request.run.as_ref().map(|(name, trace)| (name.as_str(), trace));
    let draw = |axes: &Vec<String>| {
        let axes: Vec<&str> = axes.iter().map(String::as_str).collect();
        Ok(figure(&reach_scene(&computed.reach, &axes, run)?, request.look))
    };
    let figures = request.figures.iter().map(draw).collect::<Result<_, BadInput>>()?;
    let picture = Picture { figures, note: computed.note.clone() };
    LAST.set(Some(computed));
    Ok(picture)
}

fn compute(request: &ReachRequest) -> Result<Computed, BadInput> {
    let deadline = Deadline::new(LIMIT, |_| {});
    let check = Program::compile(&request.source)?.check(&request.check, &deadline)?;
    let reach = check.reach(&Options::default(), &deadline);
    let note = note(&reach.report());
    Ok(Computed { source: request.source.clone(), check: request.check.clone(), reach, note })
}

fn note(report: &ReachReport) -> String {
    let meaning = if report.exact {
        "The coloured sets are the states that runs reach."
    } else {
        "Every run stays inside the coloured sets, which may also hold states that no run reaches."
    };
    match (&report.unknown, report.steps.last()) {
        (None, _) => meaning.to_owned(),
        (Some(cut), Some(last)) => {
            format!("{meaning} The drawing ends at step {}: {}.", last.step, cut.limit)
        }
        (Some(cut), None) => format!("There is nothing to draw: {}.", cut.limit),
    }
}

fn figure(scene: &Scene, look: Look) -> String {
    svg(scene, (look.width, scene.natural_height(look.width)), look.theme)
}
