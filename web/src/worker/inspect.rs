//! Answers the run, model and export views.

use std::cell::RefCell;
use std::time::Duration;

use guardline::internal::views::{
    Chart, Refusal, RunStudy, Subject, Survey, Window, in_sentences, step_window,
};
use guardline::internal::{Scene, listing, svg};
use guardline::{Budget, ExportOptions, Form, Format, Program, Source};
use serde::Serialize;

use super::deadline::Deadline;
use super::reply;
use crate::protocol::inspection::{Answer, Drawing, DrawnRun, Exported, Inspection, Question};
use crate::protocol::{Look, Revision};

/// Inside the time for which the page lets a worker stay silent.
const LIMIT: Duration = Duration::from_secs(10);
/// What a run's curves give up of their natural height, so that several stay in view with the stepper.
const SQUEEZE_PER_CURVE: u32 = 50;

thread_local! {
    /// The forms of the last source, so that another choice costs only the drawing.
    static LAST: RefCell<Option<(Source, Survey)>> = const { RefCell::new(None) };
}

pub fn serve(Inspection { source, revision, question }: Inspection) {
    let (asked, budget) = (Asked { source, revision }, &Deadline::new(LIMIT, |_| {}));
    match question {
        Question::Run { check, subject, axes, look, start_look } => asked.answer(|survey| {
            let study = survey.study(check.as_deref(), &subject, &axes, budget)?;
            let start = study.start_chart.as_ref().map(|start| chart(&start.chart, start_look));
            let is_found = matches!(subject, Subject::Found(_));
            Ok(DrawnRun { timeline: timeline(&study, look), start, is_found, study })
        }),
        Question::WellPosedness => asked.answer(|survey| survey.well_posedness(budget)),
        Question::Modes(check, look) => asked.answer(|survey| {
            let modes = survey.transitions(check.as_deref(), budget)?;
            let scene = modes.scene();
            Ok((graph(&scene, look), modes, matches!(&scene, Scene::Diagram(diagram) if diagram.is_grid())))
        }),
        Question::Locations(check, look) => asked.answer(|survey| {
            survey
                .locations(check.as_deref(), budget)
                .map(|(scene, passages)| (graph(&scene, look), passages))
        }),
        Question::Partition(choice, look) => asked.answer(|survey| {
            survey.partition(&choice, budget).map(|partition| (chart(&partition.chart, look), partition))
        }),
        Question::Control(question, look) => {
            let outcome = super::control::draw(asked.source, *question, look, budget).map_err(|why| why.0);
            reply(&Answer { revision, outcome });
        }
        Question::Matrices(choice) => asked.answer(|survey| survey.matrices(&choice, budget)),
        Question::Export(format, options) => {
            reply(&asked.outcome(|survey| export(survey.program(), format, &options, budget)));
        }
    }
}

struct Asked {
    source: Source,
    revision: Revision,
}

impl Asked {
    fn answer<T: Serialize>(self, work: impl FnOnce(&mut Survey) -> Result<T, Refusal>) {
        reply(&Answer { revision: self.revision, outcome: self.outcome(work) });
    }

    fn outcome<T>(self, work: impl FnOnce(&mut Survey) -> Result<T, Refusal>) -> Result<T, String> {
        let kept = LAST.take().filter(|(source, _)| *source == self.source).map(|(_, survey)| survey);
        let mut survey = kept.map_or_else(|| Survey::new(&self.source), Ok).map_err(|why| why.0)?;
        let outcome = work(&mut survey);
        LAST.set(Some((self.source, survey)));
        outcome.map_err(|why| why.0)
    }
}

fn timeline(study: &RunStudy, look: Look) -> Drawing {
    let scene = study.scene();
    let Scene::Timeline(timeline) = &scene else { return Drawing::default() };
    let size =
        (look.width, scene.natural_height(look.width) - SQUEEZE_PER_CURVE * timeline.panels.len() as u32);
    Drawing { svg: svg(&scene, size, look.theme), window: step_window(timeline, size) }
}

fn chart(chart: &Chart, look: Look) -> Drawing {
    let scene = Scene::Chart(chart.clone());
    let size = (look.width, scene.natural_height(look.width));
    Drawing { svg: svg(&scene, size, look.theme), window: chart.window(size) }
}

fn graph(scene: &Scene, look: Look) -> Drawing {
    let size = (look.width.max(scene.least_width()), scene.natural_height(look.width));
    let window = Window { size: [size.0, size.1].map(f64::from), ..Window::default() };
    Drawing { svg: svg(scene, size, look.theme), window }
}

fn export(
    program: &Program,
    format: Option<Format>,
    options: &ExportOptions,
    budget: &dyn Budget,
) -> Result<Exported, Refusal> {
    let text_file = |form| format!("{}_{form}.txt", program.outline().system);
    let (file_name, text, diagnostics) = match (format, options.form) {
        (Some(format), _) => {
            let export = program.export(format, options, budget)??;
            (export.file_name, export.text, export.diagnostics)
        }
        (None, Some(Form::Pwa)) => {
            (text_file("pwa"), listing::pwa(&program.pwa(budget)??) + "\n", Vec::new())
        }
        (None, _) => {
            let mld = program.mld(budget)??;
            (text_file("mld"), listing::mld(&mld) + "\n", mld.diagnostics)
        }
    };
    Ok(Exported { file_name, text, notes: diagnostics.iter().map(in_sentences).collect() })
}
