//! What the user has chosen to see. All but the pointer and the motion goes into links.

use guardline::internal::chart::Camera;
use guardline::internal::parse_f64;
use guardline::{PropertyKind, Verdict};

use crate::page::Page;
use crate::page::prelude::*;
use crate::page::verification::Verification;
use crate::page::view::figure::Frame;
use crate::page::view_state::{Choice, ViewState};
use crate::protocol::reach::{Kind, Marking, Pose, ReachRequest, Subject};

pub struct KindOfView {
    pub kind: Kind,
    /// What links call it.
    pub key: &'static str,
    pub title: &'static str,
    /// For a screen reader.
    pub description: &'static str,
    /// For each axis, its key in links and the label of its picker.
    pub axes: &'static [(&'static str, &'static str)],
}

pub static KINDS: [KindOfView; 7] = [
    KindOfView {
        kind: Kind::Time,
        key: "time",
        title: "Over time",
        description: "The reach sets over time",
        axes: &[("reach.time", "State over time")],
    },
    KindOfView {
        kind: Kind::Plane,
        key: "plane",
        title: "Plane",
        description: "The reach sets in the plane of two states",
        axes: &[("reach.x", "Horizontal axis"), ("reach.y", "Vertical axis")],
    },
    KindOfView {
        kind: Kind::Space,
        key: "3d",
        title: "3-D",
        description: "The reach sets on three axes",
        axes: &[("reach.3d.x", "First axis"), ("reach.3d.y", "Second axis"), ("reach.3d.z", "Upright axis")],
    },
    KindOfView {
        kind: Kind::Starts,
        key: "starts",
        title: "Starts",
        description: "The initial set, coloured by outcome",
        axes: &[("reach.starts.x", "Horizontal axis"), ("reach.starts.y", "Vertical axis")],
    },
    KindOfView {
        kind: Kind::Graph,
        key: "graph",
        title: "Graph",
        description: "The graph of sets",
        axes: &[],
    },
    KindOfView {
        kind: Kind::Patches,
        key: "patches",
        title: "Patches",
        description: "The patches of the quotient automaton",
        axes: &[("reach.patches.x", "Horizontal axis"), ("reach.patches.y", "Vertical axis")],
    },
    KindOfView {
        kind: Kind::Quotient,
        key: "quotient",
        title: "Quotient",
        description: "The quotient automaton",
        axes: &[],
    },
];

#[derive(Clone, Copy)]
pub struct Choices {
    /// The names of the selected check's properties.
    pub properties: Memo<Vec<String>>,
    pub marking: Memo<Marking>,
    pub property: Choice,
    /// In parts of the drawing's width and height.
    pub pointer: RwSignal<Option<[f64; 2]>>,
    /// Whether a drag, or the play of the steps, is under way.
    pub is_dragged: RwSignal<bool>,
    pub is_playing: RwSignal<bool>,
    verification: Verification,
    kind: Choice,
    step: Choice,
    round: Choice,
    camera: Choice,
    axes: StoredValue<Vec<(&'static str, Choice)>>,
}

impl Choices {
    pub fn new(page: Page) -> Self {
        let view: ViewState = page.document.view;
        let properties = Memo::new(move |_| {
            let (compiled, selected) = (page.verification.compiled.read(), page.selection.check.get());
            let check = compiled.as_ref().zip(selected).and_then(|(all, (at, _))| all.outline.checks.get(at));
            check.iter().flat_map(|check| &check.properties).map(|property| property.name.clone()).collect()
        });
        let property = view.choice("reach.property");
        let keys = KINDS.iter().flat_map(|kind| kind.axes).map(|(key, _)| (*key, view.choice(key)));
        Self {
            properties,
            marking: Memo::new(move |_| marking(page, &properties.get(), property.get())),
            property,
            step: view.choice("reach.step"),
            round: view.choice("reach.round"),
            verification: page.verification,
            pointer: RwSignal::default(),
            is_dragged: RwSignal::default(),
            is_playing: RwSignal::default(),
            kind: view.choice("reach.view"),
            camera: view.choice("reach.camera"),
            axes: StoredValue::new(keys.collect()),
        }
    }

    pub fn kind(self) -> &'static KindOfView {
        let chosen = self.kind.get();
        KINDS
            .iter()
            .find(|kind| Some(kind.key) == chosen.as_deref() && self.offers(kind))
            .unwrap_or(&KINDS[0])
    }

    /// An automaton has its patches and their graph in place of the starts and the graph of sets.
    pub fn offers(self, KindOfView { kind, .. }: &KindOfView) -> bool {
        kind.is_of_sets() || kind.has_rounds() == self.verification.is_timed()
    }

    /// What the slider moves.
    pub fn step(self) -> Choice {
        if self.kind().kind.has_rounds() { self.round } else { self.step }
    }

    pub fn choose_kind(self, kind: &KindOfView) {
        self.kind.set(kind.key);
        self.camera.clear();
        self.is_playing.set(false);
    }

    /// The choice for each axis of the present kind of view.
    pub fn axes(self) -> Vec<Choice> {
        let (keys, all) = (self.kind().axes, self.axes.read_value());
        all.iter().filter(|(key, _)| keys.iter().any(|axis| axis.0 == *key)).map(|axis| axis.1).collect()
    }

    pub fn has_steps(self) -> bool {
        !matches!(self.kind().kind, Kind::Starts | Kind::Graph)
    }

    pub fn chosen_step(self) -> Option<usize> {
        self.step().get()?.parse().ok().filter(|_| self.has_steps())
    }

    pub fn camera(self) -> Camera {
        self.camera.get().and_then(|text| Camera::parse(&text, parse_f64)).unwrap_or_default()
    }

    pub fn set_camera(self, camera: Camera) {
        if camera == Camera::default() { self.camera.clear() } else { self.camera.set(&camera.to_string()) }
    }

    pub fn request(self, page: Page, frame: Frame) -> Option<ReachRequest> {
        let (kind, look) = (self.kind().kind, frame.look(page)?);
        let (source, precision) =
            page.verification.compiled.read().as_ref().map(|it| (it.source.clone(), it.precision))?;
        let subject = Subject {
            source,
            precision,
            check: page.selection.check.get()?.1,
            kind,
            axes: self.axes().into_iter().map(Choice::get).collect(),
        };
        if kind.is_diagram() {
            let pose = Pose { camera: Camera::default(), step: self.chosen_step(), is_moving: false, look };
            let property = kind.has_rounds().then(|| self.marking.read().property.clone()).flatten();
            return Some(ReachRequest {
                subject,
                marking: Marking { property, ..Marking::default() },
                pose,
                pointer: None,
            });
        }
        let is_moving = self.is_dragged.get() || self.is_playing.get();
        let pose = Pose { camera: self.camera(), step: self.chosen_step(), is_moving, look };
        Some(ReachRequest { subject, marking: self.marking.get(), pose, pointer: self.pointer.get() })
    }
}

/// The chosen property, or else the one whose run is selected, or the first. Its own run goes with it.
fn marking(page: Page, properties: &[String], chosen: Option<String>) -> Marking {
    let (findings, selected) = (page.verification.findings.read(), page.selection.run.get());
    let check = page.selection.check.get().and_then(|(at, _)| findings.get(at));
    let reports = || check.iter().flat_map(|check| &check.reports);
    let owner = selected.as_ref().and_then(|run| reports().find(|r| r.property.name == run.key));
    let property = (chosen.filter(|name| properties.contains(name)))
        .or_else(|| owner.map(|report| report.property.name.clone()))
        .or_else(|| properties.first().cloned());
    let report = reports().find(|report| Some(&report.property.name) == property.as_ref());
    let own = report.and_then(|report| {
        let name = if report.verdict == Verdict::Holds { "witness" } else { "counterexample" };
        Some((name.to_owned(), report.trace.clone()?))
    });
    Marking {
        is_reached: own.is_some()
            || report.is_some_and(|report| report.property.kind == PropertyKind::Eventually),
        run: own.or_else(|| selected.filter(|_| owner.is_none()).map(|run| (run.kind.to_owned(), run.trace))),
        property,
    }
}
