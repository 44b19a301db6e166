//! One run of the selected check, step by step: one that the verifier found, or the user's own.

mod changes;
mod start;
mod stepper;
mod table;
mod timed;

use guardline::internal::views::{Condition, Experiment, Subject};
use guardline::{Place, PropertyKind, Trace};

use super::controls::{menu, notes, picture, refusal};
use super::figure::{Frame, downloads};
use super::prose;
use crate::page::inquiry::Inquiry;
use crate::page::prelude::*;
use crate::page::selection::{BLOCKED_RUN, SIMULATION, describe_block, moment, pick_run};
use crate::page::verification::Phase;
use crate::page::{Page, glue};
use crate::protocol::Look;
use crate::protocol::inspection::{DrawnRun, Question};
use changes::Changes;

/// The state that the parts of the view share.
#[derive(Clone, Copy)]
struct Runner {
    page: Page,
    run: Inquiry<DrawnRun>,
    changes: Changes,
    step: Memo<usize>,
    last_step: Memo<usize>,
}

impl Runner {
    fn go_to(self, step: usize) {
        let step = step.min(self.last_step.get_untracked());
        let mark = untrack(|| self.run.with(|run| timed::mark(&run.study.trace.steps, step))).flatten();
        self.page.selection.step.set(&mark.unwrap_or_else(|| step.to_string()));
    }

    /// In continuous time.
    fn time(self, step: usize) -> Option<f64> {
        self.run.with(|run| run.study.trace.steps.get(step)?.time).flatten()
    }

    /// Such as "step 3" or "time 2.5".
    fn moment(self, step: usize) -> String {
        self.run.with(|run| run.study.trace.steps.get(step).map(moment)).flatten().unwrap_or_default()
    }
}

pub fn view(page: Page) -> AnyView {
    let (selection, changes) = (page.selection, Changes::new(page));
    let is_open = move || selection.tab.get().as_deref() == Some("run");
    let (frame, start_frame) = (Frame::new(), Frame::new());
    let axes = ["run.x", "run.y"].map(|key| page.document.view.choice(key));
    let run = Inquiry::<DrawnRun>::new(page, move || {
        let look = frame.look(page).filter(|_| is_open())?;
        Some(Question::Run {
            check: selection.check.get().map(|(_, name)| name),
            subject: subject(page, changes)?,
            axes: axes.map(|axis| axis.get()),
            start_look: start_frame.look(page).unwrap_or(Look { width: 250, ..look }),
            look,
        })
    });
    on_change(move || selection.check.track(), move || run.clear());
    let last_step = run.part(|run| run.study.trace.steps.len().saturating_sub(1));
    let step = Memo::new(move |_| {
        let default = if run.with(|run| run.is_found) == Some(true) { usize::MAX } else { 0 };
        let read = |mark: String| {
            mark.parse().ok().or_else(|| run.with(|run| timed::marked(&run.study.trace.steps, &mark))?)
        };
        selection.step.get().and_then(read).unwrap_or(default).min(last_step.get())
    });
    let runner = Runner { page, run, changes, step, last_step };
    effect(move || {
        let lit = (is_open() && run.is_about_present_text()).then(|| run.with(|run| lit(run, step.get())));
        glue::light_places(glue::to_js(&lit.flatten().unwrap_or_default()));
    });
    let caption = move || run.with(|run| prose(&caption(page, run)));
    view! {
        <div class="view run inspection">
            <div class="row">{picker(page)} <p class="caption">{caption}</p></div>
            {refusal(run)}
            <div class="parts" hidden=move || run.refusal().is_some()>
                {conditions(runner)}
                {stepper::bar(runner)}
                {stepper::active_branches(runner)}
                <div class="beside">
                    {timeline(runner, frame)}
                    <div class="side">{start::start(runner, start_frame, axes)} {start::inputs(runner)} {stepper::values(runner)} {timed::switches(runner)}</div>
                </div>
                {notes(run.part(|run| run.study.notes.clone()))}
                {table::view(runner)}
            </div>
        </div>
    }
    .into_any()
}

/// A check with no run of its own gets a simulation, once it is sure that none is coming.
fn subject(page: Page, changes: Changes) -> Option<Subject> {
    if changes.are_shown() {
        return Some(Subject::Simulated(changes.experiment()));
    }
    if let Some(found) = page.selection.run.get() {
        return Some(Subject::Found(Box::new(found.trace)));
    }
    let is_decided = |(at, _): (usize, String)| {
        let properties = page.verification.compiled.read().as_ref()?.outline.checks.get(at)?.properties.len();
        Some(page.verification.findings.read().get(at)?.reports.len() == properties)
    };
    let is_awaited = page.selection.check.get().and_then(is_decided) == Some(false);
    (!is_awaited || page.verification.phase.get() != Phase::Running)
        .then(|| Subject::Simulated(Experiment::default()))
}

fn picker(page: Page) -> AnyView {
    let selection = page.selection;
    let found = move || {
        let findings = page.verification.findings.read();
        let findings = findings.get(selection.check.get()?.0)?;
        let with_run = findings.reports.iter().filter(|report| report.trace.is_some());
        let runs = with_run.filter_map(|report| pick_run(findings, Some(report.property.name.clone())));
        let blocked = findings.blocked.as_ref().map(|_| (BLOCKED_RUN.to_owned(), "blocked run".to_owned()));
        Some(
            runs.map(|run| (run.key.clone(), format!("{} of {}", run.kind, run.key)))
                .chain(blocked)
                .collect(),
        )
    };
    let entries = move || {
        [found().unwrap_or_default(), vec![(SIMULATION.to_owned(), "simulation".to_owned())]].concat()
    };
    let current = move || match (selection.chosen_run.get(), &*selection.run.read()) {
        (chosen, Some(run)) if chosen.as_deref() != Some(SIMULATION) => run.key.clone(),
        _ => SIMULATION.to_owned(),
    };
    menu("The run to show", entries, current, move |key| {
        selection.chosen_run.set(&key);
        selection.step.clear();
    })
}

fn caption(page: Page, run: &DrawnRun) -> String {
    let Trace { parameters, exact, block, repeats_from, .. } = &run.study.trace;
    let mut sentences = vec![match (run.is_found, block) {
        (true, _) => {
            page.selection.run.read().as_ref().map(|found| found.caption.clone()).unwrap_or_default()
        }
        (false, Some(_)) => format!("This run is {}", describe_block(&run.study.trace)),
        (false, None) => "One run, which proves nothing about the others.".to_owned(),
    }];
    let parameters: Vec<String> =
        parameters.iter().map(|(name, value)| format!("`{name} = {value}`")).collect();
    sentences.extend((!parameters.is_empty()).then(|| format!("It has {}.", parameters.join(", "))));
    sentences.extend(
        repeats_from.map(|step| format!("It ends in the state of step {step}, and so goes round for ever.")),
    );
    sentences.extend(
        exact.as_ref().map(|_| "It replays only in exact fractions, which the table rounds.".to_owned()),
    );
    sentences.join(" ")
}

fn lit(run: &DrawnRun, step: usize) -> Vec<Place> {
    run.study.active.get(step).into_iter().flatten().map(|at| run.study.branches[*at].place.clone()).collect()
}

fn timeline(runner: Runner, frame: Frame) -> AnyView {
    let Runner { page, run, step, .. } = runner;
    let (svg, window) = (run.part(|run| run.timeline.svg.clone()), run.part(|run| run.timeline.window));
    let percent = move |axis, value| format!("{}%", 100.0 * window.get().share(axis, value));
    let place = move |step: usize| runner.time(step).unwrap_or(step as f64);
    let click = move |[across, _]: [f64; 2]| {
        let wanted = window.get_untracked().value(0, across);
        let gap = |step: usize| (place(step) - wanted).abs();
        runner.go_to(
            (0..=runner.last_step.get())
                .fold(0, |best, step| if gap(step) < gap(best) { step } else { best }),
        );
    };
    view! {
        <figure class="timeline">
            <figcaption><b>"Over time"</b> {downloads(page, "run", move || svg.get_untracked())}</figcaption>
            <div class="stage" node_ref=frame.measured()>
                {picture("The run over time. The table has its values.", svg, move || run.is_busy(), click)}
                <div
                    class="cursor"
                    hidden=move || svg.read().is_empty()
                    style:left=move || percent(0, place(step.get()))
                    style:top=move || percent(1, 0.0)
                    style:height=move || format!("calc({} - {})", percent(1, 1.0), percent(1, 0.0))
                ></div>
            </div>
        </figure>
    }
    .into_any()
}

/// Where each property's condition first turns out as the property watches for.
fn conditions(runner: Runner) -> AnyView {
    let conditions = runner.run.part(|run| run.study.conditions.clone());
    let line = move |Condition { name, kind, met }: Condition| {
        let is_always = kind == PropertyKind::Always;
        let first = met.iter().position(|met| *met != is_always);
        let (words, step) = match (first, is_always) {
            (Some(step), true) => ("first fails at ", step),
            (Some(step), false) => ("is first met at ", step),
            (None, true) => ("is met all the way to ", met.len() - 1),
            (None, false) => ("is not met up to ", met.len() - 1),
        };
        let is_bad = first.is_some() && matches!(kind, PropertyKind::Never | PropertyKind::Always);
        view! {
            <li class:alarming=is_bad>
                "In this run, the condition of " <code>{format!("{kind} ")} <b>{name}</b></code> " " {words}
                <button class="plain link" on:click=move |_| runner.go_to(step)>{move || runner.moment(step)}</button> "."
            </li>
        }
        .into_any()
    };
    view! { <ul class="conditions">{move || conditions.get().into_iter().map(line).collect_view()}</ul> }
        .into_any()
}
