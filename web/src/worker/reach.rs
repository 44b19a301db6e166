//! Draws the reach view. Sets, their shadows and their marks are kept, so that a move costs only the drawing.

use std::cell::RefCell;
use std::time::Duration;

use guardline::internal::chart::{
    self, Chart, Marks, Quotient, Sight, Starts, axis_names, choose_axes, region_chart,
};
use guardline::internal::{Scene, Until, graph_excerpt, graph_overview, graph_scene, svg};
use guardline::{Budget, Check, Program, Progress, Reach, Region, Source};

use super::deadline::Deadline;
use super::{options, reply};
use crate::protocol::Look;
use crate::protocol::reach::{
    Caption, Drawing, Kind, Marking, Pace, Pose, ReachReply, ReachRequest, Subject,
};

/// For each task of a hasty worker.
const MOMENT: Duration = Duration::from_millis(400);
const LIMIT_ON_SETS: Duration = Duration::from_secs(60);
/// For each other task of a patient one.
const LIMIT: Duration = Duration::from_secs(20);

const NO_STATE: &str = "This model has no real state to draw.";

/// What is known of one check. Each part is kept with what it was made for.
struct Kept {
    source: Source,
    precision: u8,
    pace: Pace,
    check: Made<Check>,
    reach: Option<Made<Reach>>,
    starts: Option<(String, Made<Option<Starts>>)>,
    quotient: Option<(String, Made<Option<Quotient>>)>,
    chart: Option<(Vec<String>, Made<Chart>)>,
    shown: Option<Shown>,
    /// The pose of the drawing that the page has.
    pose: Option<Pose>,
}

/// The result of a task, and whether haste cut it short.
struct Made<T> {
    value: T,
    is_hurried: bool,
}

struct Shown {
    subject: Subject,
    marking: Marking,
    /// The step or the round that the marks are for.
    step: Option<usize>,
    marks: Marks,
    caption: Caption,
}

thread_local! {
    static KEPT: RefCell<Option<Kept>> = const { RefCell::new(None) };
}

pub fn serve(request: &ReachRequest, pace: Pace, has_drawing: bool) {
    let Subject { source, precision, check, .. } = &request.subject;
    let is_same =
        |kept: &Kept| (&kept.source, kept.precision, kept.check.value.name()) == (source, *precision, check);
    let mut kept = KEPT.take().filter(is_same).or_else(|| Kept::new(&request.subject, pace));
    let words = kept.as_mut().map(|kept| kept.answer(request, has_drawing));
    KEPT.set(kept);
    reply(&ReachReply::Done(words.unwrap_or_default()));
}

pub fn regions(regions: &[Region], look: Look) -> Vec<String> {
    let sight = Sight { width: look.width, theme: look.theme, ..Sight::default() };
    regions.iter().map(|region| region_chart(region).svg(&Marks::default(), sight).0).collect()
}

impl Kept {
    fn new(Subject { source, precision, check: name, .. }: &Subject, pace: Pace) -> Option<Self> {
        let prepare = |budget: &dyn Budget| Program::compile(source)?.check(name, budget);
        let Made { value, is_hurried } = make(pace, LIMIT, "Preparing", prepare);
        let check = match value {
            Ok(value) => Made { value, is_hurried },
            Err(bad) => {
                let cause = bad.diagnostics.first().map_or("the check has an error", |first| &first.message);
                return nothing(&format!("There is nothing to draw: {cause}."));
            }
        };
        let (reach, starts, quotient, chart, shown, pose) = Default::default();
        Some(Self {
            source: source.clone(),
            precision: *precision,
            pace,
            check,
            reach,
            starts,
            quotient,
            chart,
            shown,
            pose,
        })
    }

    /// Returns the words for the pointer.
    fn answer(&mut self, request: &ReachRequest, has_drawing: bool) -> Vec<String> {
        let ReachRequest { subject, marking, pose, pointer } = request;
        let round = pose.step.filter(|_| subject.kind.has_rounds());
        let is_other_round = |shown: &Shown| subject.kind.has_rounds() && shown.step != round;
        if self
            .shown
            .as_ref()
            .is_none_or(|it| it.subject != *subject || it.marking != *marking || is_other_round(it))
        {
            let prepared = match subject.kind {
                Kind::Graph => self.draw_graph(pose.look),
                Kind::Starts => self.prepare_starts(request),
                Kind::Patches | Kind::Quotient => self.prepare_round(request),
                _ => self.prepare_sets(request),
            };
            let (subject, marking) = (subject.clone(), marking.clone());
            self.shown =
                prepared.map(|(marks, caption)| Shown { subject, marking, step: round, marks, caption });
            self.pose = None;
        }
        let (Some(shown), Some((_, Made { value: chart, .. }))) = (&mut self.shown, &self.chart) else {
            return Vec::new();
        };
        let pose = Pose { is_moving: pose.is_moving && chart.space.has_draft(), ..*pose };
        let step = pose.step.zip(chart.steps.checked_sub(1)).map(|(step, last)| step.min(last));
        let step = step.filter(|_| subject.kind.is_of_sets());
        if let Some(reach) = self.reach.as_ref().filter(|_| subject.kind.is_of_sets() && shown.step != step) {
            (shown.marks.instant, shown.step) =
                (step.and_then(|step| chart.instant(&reach.value, step)), step);
        }
        let Look { width, theme } = pose.look;
        let sight = Sight {
            camera: pose.camera,
            step: step.filter(|_| chart.instants.is_empty()),
            is_draft: pose.is_moving,
            width,
            theme,
        };
        if self.pose.replace(pose) != Some(pose) || !has_drawing {
            let (svg, area) =
                if chart.steps == 0 { Default::default() } else { chart.space.svg(&shown.marks, sight) };
            let quotient = self.quotient.as_ref().and_then(|(_, quotient)| quotient.value.as_ref());
            let step = match quotient.filter(|_| subject.kind.has_rounds()) {
                Some(quotient) => quotient.summary(round),
                None => step.map(|step| chart.words_on_step(step, &shown.marks)).unwrap_or_default(),
            };
            send(Drawing { svg, area, caption: shown.caption.clone(), step });
        }
        pointer.map(|at| chart.words_at(&shown.marks, sight, at)).unwrap_or_default()
    }

    fn prepare_sets(&mut self, request: &ReachRequest) -> Option<(Marks, Caption)> {
        let (Subject { kind, axes: wanted, .. }, check, pace) =
            (&request.subject, &self.check.value, self.pace);
        let offered = axis_names(check, *kind == Kind::Space);
        let axes = choose_axes(&offered, wanted);
        if axes.len() < wanted.len() {
            let too_few = "This view needs two real states or varied parameters, and this check has fewer.";
            return nothing(if *kind == Kind::Time { NO_STATE } else { too_few });
        }
        let reach = self.reach.get_or_insert_with(|| {
            make(pace, LIMIT_ON_SETS, "Computing the sets", |budget| {
                check.reach(&options(self.precision), budget)
            })
        });
        self.chart.take_if(|(made_for, _)| *made_for != axes);
        let (_, chart) = self.chart.get_or_insert_with(|| {
            (axes.clone(), make(pace, LIMIT, "Drawing", |budget| Chart::of_sets(&reach.value, &axes, budget)))
        });
        let marking = marking(&request.marking);
        let marked = make(pace, LIMIT, "Drawing", |budget| chart.value.marks(&reach.value, &marking, budget));
        let is_hurried = self.check.is_hurried || reach.is_hurried || chart.is_hurried || marked.is_hurried;
        let (marks, remarks) = marked.value;
        let note = [vec![chart.value.note.clone()], remarks].concat().join(" ");
        let mut stops: Vec<String> =
            chart.value.instants.iter().map(|time| Until::Time(*time).to_string()).collect();
        stops.extend((!stops.is_empty()).then(|| "all times".to_owned()));
        Some((marks, Caption { axes, offered, steps: chart.value.steps, stops, note, is_hurried }))
    }

    fn prepare_starts(&mut self, request: &ReachRequest) -> Option<(Marks, Caption)> {
        let Some(property) = &request.marking.property else { return nothing("This check has no property.") };
        self.starts.take_if(|(made_for, _)| made_for != property);
        let (_, starts) = self.starts.get_or_insert_with(|| {
            let sort = |budget: &dyn Budget| {
                Starts::new(&self.check.value, property, &options(self.precision), budget)
            };
            (property.clone(), make(self.pace, LIMIT, "Sorting the starts", sort))
        });
        let (is_hurried, starts) = (self.check.is_hurried || starts.is_hurried, starts.value.as_ref()?);
        let offered = starts.axis_names();
        let axes = choose_axes(&offered, &request.subject.axes);
        let chart = starts.chart(&axes);
        if axes.is_empty() && chart.steps > 0 {
            return nothing(NO_STATE);
        }
        let marks = starts.marks(&chart);
        let caption = Caption {
            axes,
            offered,
            steps: chart.steps,
            stops: Vec::new(),
            note: chart.note.clone(),
            is_hurried,
        };
        // No chart of sets is made for no axes.
        self.chart = Some((Vec::new(), Made { value: chart, is_hurried }));
        Some((marks, caption))
    }

    fn prepare_round(&mut self, request: &ReachRequest) -> Option<(Marks, Caption)> {
        let Some(property) = &request.marking.property else { return nothing("This check has no property.") };
        self.quotient.take_if(|(made_for, _)| made_for != property);
        let (_, quotient) = self.quotient.get_or_insert_with(|| {
            let refine = |budget: &dyn Budget| {
                Quotient::new(&self.check.value, property, &options(self.precision), budget)
            };
            (property.clone(), make(self.pace, LIMIT, "Refining the patches", refine))
        });
        let (is_hurried, quotient) = (self.check.is_hurried || quotient.is_hurried, quotient.value.as_ref()?);
        let (round, stops) = (request.pose.step, quotient.rounds());
        let mut caption =
            Caption { steps: stops.len().saturating_sub(1), stops, is_hurried, ..Caption::default() };
        if request.subject.kind == Kind::Patches {
            caption.offered = axis_names(&self.check.value, false);
            caption.axes = choose_axes(&caption.offered, &request.subject.axes);
            if let Some((chart, marks)) = quotient.chart(round, &caption.axes) {
                caption.note.clone_from(&chart.note);
                self.chart = Some((Vec::new(), Made { value: chart, is_hurried }));
                return Some((marks, caption));
            }
        }
        let mut drawing = Drawing { step: quotient.summary(round), caption, ..Drawing::default() };
        (drawing.svg, drawing.caption.note) = match quotient.scene(round) {
            Some((scene, note)) => (diagram(&scene, request.pose.look), note),
            None => (
                String::new(),
                "There is nothing to draw: the proof ended before its first round.".to_owned(),
            ),
        };
        send(drawing);
        None
    }

    /// A graph is not moved, so nothing of it is kept.
    fn draw_graph(&self, look: Look) -> Option<(Marks, Caption)> {
        let whole = make(self.pace, LIMIT, "Following the sets", |budget| self.check.value.graph(budget));
        let (is_hurried, whole) = (self.check.is_hurried || whole.is_hurried, whole.value);
        let overview = graph_overview(&whole);
        let part = graph_excerpt(&overview);
        let mut note =
            "Each box encloses the states that cross a guardline together, and an arrow gives the steps \
                        to the next. Every run follows a path, but not every path is a run."
                .to_owned();
        let [found, merged, shown] = [&whole, &overview, &part].map(|graph| graph.nodes.len());
        if merged < found {
            note += &format!(
                " Boxes that mostly overlap are joined and named by their first step, which leaves {merged} of {found}."
            );
        }
        if shown < merged {
            note += &format!(" These are the first {shown} of {merged} boxes.");
        }
        note.extend(whole.unknown.map(|unknown| format!(" The graph ends early: {}.", unknown.limit)));
        send(Drawing {
            svg: diagram(&graph_scene(&part), look),
            caption: Caption { note, is_hurried, ..Caption::default() },
            ..Drawing::default()
        });
        None
    }
}

fn diagram(scene: &Scene, look: Look) -> String {
    let width = look.width.max(scene.least_width());
    svg(scene, (width, scene.natural_height(width)), look.theme)
}

fn marking(Marking { property, is_reached, run }: &Marking) -> chart::Marking<'_> {
    let run = run.as_ref().map(|(name, trace)| (name.as_str(), trace));
    chart::Marking { property: property.as_deref(), is_reached: *is_reached, run }
}

fn send(mut drawing: Drawing) {
    match (drawing.caption.is_hurried, &mut drawing.caption.note) {
        (true, note) if drawing.svg.is_empty() => "The drawing is on its way.".clone_into(note),
        (true, note) => note.insert_str(0, "This is a first look, and more is on its way. "),
        (false, _) => {}
    }
    reply(&ReachReply::Drawn(Box::new(drawing)));
}

fn nothing<T>(why: &str) -> Option<T> {
    send(Drawing { caption: Caption { note: why.to_owned(), ..Caption::default() }, ..Drawing::default() });
    None
}

/// Tells the page what is being done, which also shows that the worker is alive.
fn make<T>(pace: Pace, limit: Duration, task: &'static str, work: impl FnOnce(&dyn Budget) -> T) -> Made<T> {
    let budget = Deadline::new(if pace == Pace::Hasty { MOMENT } else { limit }, |progress| {
        reply(&ReachReply::Working(match progress {
            Some(Progress { step, horizon: Some(last), .. }) => format!("{task}: step {step} of {last}…"),
            _ => format!("{task}…"),
        }));
    });
    let value = work(&budget);
    Made { value, is_hurried: pace == Pace::Hasty && budget.elapsed() >= MOMENT }
}
