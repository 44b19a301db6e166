//! Draws the reach view. Sets, their shadows and their marks are kept, so that a move costs only the drawing.

use std::cell::RefCell;
use std::time::Duration;

use guardline::internal::chart::{self, Chart, Marks, Sight, Starts, axis_names, choose_axes, region_chart};
use guardline::internal::{graph_excerpt, graph_scene, svg};
use guardline::{Budget, Check, Options, Program, Progress, Reach, Region, Source};

use super::deadline::Deadline;
use super::reply;
use crate::protocol::reach::{Caption, Drawing, Kind, Marking, Pose, ReachReply, ReachRequest, Subject};
use crate::protocol::{Look, Picture};

/// Slow sets are first drawn as far as they get in this time, so that a slider is followed.
const GLIMPSE: Duration = Duration::from_millis(300);
/// For each of the sets, their shadows, their marks, the starts and the graph.
const LIMIT: Duration = Duration::from_secs(20);
/// A larger graph cannot be read, and would be slow to show.
const MOST_NODES: usize = 60;

/// What is known of one check. Each part is kept with what it was made for.
struct Kept {
    source: Source,
    check: Check,
    reach: Option<Reach>,
    starts: Option<(String, Starts)>,
    chart: Option<(Vec<String>, Chart)>,
    shown: Option<Shown>,
    /// The pose of the drawing that the page has.
    pose: Option<Pose>,
}

struct Shown {
    subject: Subject,
    marking: Marking,
    marks: Marks,
    caption: Caption,
}

thread_local! {
    static KEPT: RefCell<Option<Kept>> = const { RefCell::new(None) };
}

pub fn serve(request: &ReachRequest, has_drawing: bool) {
    let Subject { source, check, .. } = &request.subject;
    let kept = KEPT.take().filter(|kept| kept.source == *source && kept.check.name() == check);
    let words = match kept.map_or_else(|| Kept::new(source, check), Ok) {
        Ok(mut kept) => {
            kept.pose = kept.pose.filter(|_| has_drawing);
            let words = kept.answer(request);
            KEPT.set(Some(kept));
            words
        }
        Err(cause) => {
            send_alone(String::new(), format!("There is nothing to draw: {cause}."));
            Vec::new()
        }
    };
    reply(&ReachReply::Done(words));
}

pub fn regions(regions: &[Region], look: Look) -> Picture {
    let sight = Sight { width: look.width, theme: look.theme, ..Sight::default() };
    let figures = regions.iter().map(|region| region_chart(region).svg(&Marks::default(), sight).0).collect();
    Picture { figures, note: String::new() }
}

impl Kept {
    fn new(source: &Source, name: &str) -> Result<Self, String> {
        let check = Program::compile(source).and_then(|program| program.check(name, &working("Preparing")));
        let check = check.map_err(|bad| {
            bad.diagnostics.first().map_or("the check has an error", |first| &first.message).to_owned()
        })?;
        Ok(Self {
            source: source.clone(),
            check,
            reach: None,
            starts: None,
            chart: None,
            shown: None,
            pose: None,
        })
    }

    /// Returns the words for the pointer.
    fn answer(&mut self, request: &ReachRequest) -> Vec<String> {
        let ReachRequest { subject, marking, pose, pointer } = request;
        if self.shown.as_ref().is_none_or(|shown| shown.subject != *subject || shown.marking != *marking) {
            self.pose = None;
            self.shown = match subject.kind {
                Kind::Graph => self.draw_graph(pose.look),
                Kind::Starts => self.prepare_starts(request),
                _ => self.prepare_sets(request),
            };
        }
        let (Some(shown), Some((_, chart))) = (&self.shown, &self.chart) else { return Vec::new() };
        let pose = Pose { is_moving: pose.is_moving && chart.space.has_draft(), ..*pose };
        if self.pose.replace(pose) != Some(pose) {
            send(chart, shown, pose);
        }
        pointer.map(|at| chart.words_at(&shown.marks, sight(chart, pose), at)).unwrap_or_default()
    }

    fn prepare_sets(&mut self, request: &ReachRequest) -> Option<Shown> {
        let Subject { kind, axes: wanted, .. } = &request.subject;
        let offered = axis_names(&self.check, *kind == Kind::Space);
        let axes = choose_axes(&offered, wanted);
        if axes.len() < wanted.len() {
            return nothing(match (kind, axes.len()) {
                (Kind::Time, _) | (Kind::Plane, 0) => "This model has no real state to draw.",
                _ => "This view needs two real states or varied parameters, and this check has fewer.",
            });
        }
        let dress = |chart: &Chart, reach: &Reach, budget: &dyn Budget| {
            let Marking { property, is_reached, run } = &request.marking;
            let run = run.as_ref().map(|(name, trace)| (name.as_str(), trace));
            let marking = chart::Marking { property: property.as_deref(), is_reached: *is_reached, run };
            let (marks, remarks) = chart.marks(reach, &marking, budget);
            let note = [vec![chart.note.clone()], remarks].concat().join(" ");
            Shown::new(
                request,
                marks,
                Caption { axes: axes.clone(), offered: offered.clone(), steps: chart.steps, note },
            )
        };
        let glimpse = || Deadline::new(GLIMPSE, |_| {});
        if self.chart.as_ref().is_none_or(|(made_for, _)| *made_for != axes) {
            let (budget, options) = (glimpse(), Options::default());
            let was_kept = self.reach.is_some();
            let mut reach = self.reach.take().unwrap_or_else(|| self.check.reach(&options, &budget));
            let is_early = !was_kept && budget.stop().is_some();
            let mut chart = Chart::of_sets(&reach, &axes, &glimpse());
            if is_early || chart.is_cut {
                let mut shown = dress(&chart, &reach, &glimpse());
                "These are the first steps. The rest are on their way.".clone_into(&mut shown.caption.note);
                send(&chart, &shown, request.pose);
                if is_early {
                    reach = self.check.reach(&options, &working("Computing the sets"));
                }
                chart = Chart::of_sets(&reach, &axes, &working("Drawing"));
            }
            (self.reach, self.chart) = (Some(reach), Some((axes.clone(), chart)));
        }
        Some(dress(&self.chart.as_ref()?.1, self.reach.as_ref()?, &working("Drawing")))
    }

    fn prepare_starts(&mut self, request: &ReachRequest) -> Option<Shown> {
        let Some(property) = &request.marking.property else { return nothing("This check has no property.") };
        if self.starts.as_ref().is_none_or(|(made_for, _)| made_for != property) {
            let starts =
                Starts::new(&self.check, property, &Options::default(), &working("Sorting the starts"));
            self.starts = starts.map(|starts| (property.clone(), starts));
        }
        let starts = &self.starts.as_ref()?.1;
        let offered = starts.axis_names();
        if offered.is_empty() {
            return nothing("This model has no real state to draw.");
        }
        let axes = choose_axes(&offered, &request.subject.axes);
        let chart = starts.chart(&axes);
        let caption = Caption { axes, offered, steps: chart.steps, note: chart.note.clone() };
        // No chart of sets has these axes.
        self.chart = Some((Vec::new(), chart));
        Some(Shown::new(request, Marks::default(), caption))
    }

    /// A graph is not moved, so nothing of it is kept.
    fn draw_graph(&self, look: Look) -> Option<Shown> {
        let whole = self.check.graph(&working("Following the sets"));
        let scene = graph_scene(&graph_excerpt(&whole, MOST_NODES));
        let width = look.width.max(scene.least_width());
        let mut note =
            "Each box encloses the states that cross a guardline together, and an arrow gives the steps \
                        to the next. Every run follows a path, but not every path is a run."
                .to_owned();
        if whole.nodes.len() > MOST_NODES {
            note += &format!(" These are the first {MOST_NODES} of {} boxes.", whole.nodes.len());
        }
        note.extend(whole.unknown.map(|unknown| format!(" The graph ends early: {}.", unknown.limit)));
        send_alone(svg(&scene, (width, scene.natural_height(width)), look.theme), note);
        None
    }
}

impl Shown {
    fn new(request: &ReachRequest, marks: Marks, caption: Caption) -> Self {
        Self { subject: request.subject.clone(), marking: request.marking.clone(), marks, caption }
    }
}

fn sight(chart: &Chart, pose: Pose) -> Sight {
    Sight {
        camera: pose.camera,
        step: pose.step.map(|step| step.min(chart.steps.saturating_sub(1))),
        is_draft: pose.is_moving,
        width: pose.look.width,
        theme: pose.look.theme,
    }
}

fn send(chart: &Chart, shown: &Shown, pose: Pose) {
    let sight = sight(chart, pose);
    let (svg, area) =
        if chart.steps == 0 { Default::default() } else { chart.space.svg(&shown.marks, sight) };
    let step =
        sight.step.filter(|_| chart.steps > 0).map(|step| chart.words_on_step(step)).unwrap_or_default();
    reply(&ReachReply::Drawn(Box::new(Drawing { svg, area, caption: shown.caption.clone(), step })));
}

fn send_alone(svg: String, note: String) {
    let caption = Caption { note, ..Caption::default() };
    reply(&ReachReply::Drawn(Box::new(Drawing { svg, caption, ..Drawing::default() })));
}

fn nothing(why: &str) -> Option<Shown> {
    send_alone(String::new(), why.to_owned());
    None
}

/// Tells the page what is being done, which also shows that the worker is alive.
fn working(task: &'static str) -> impl Budget {
    Deadline::new(LIMIT, move |progress: Option<Progress>| {
        reply(&ReachReply::Working(match progress {
            Some(Progress { step, horizon: Some(last), .. }) => format!("{task}: step {step} of {last}…"),
            _ => format!("{task}…"),
        }));
    })
}
