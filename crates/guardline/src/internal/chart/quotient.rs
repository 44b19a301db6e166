//! The quotient automaton of a property after each refinement: its patches in a plane, and its graph.

use std::sync::Arc;

use guardline_flow::{Analysis, Approximation, PatchOutline, Standing};
use guardline_model::automaton::Automaton;
use guardline_model::{RealId, Role};
use guardline_plot::{Colours, Diagram, DiagramArc, DiagramNode, Dimension, Marks, Scene, Shape, Space};

use super::{Chart, axis_id, dimension};
use crate::budget::EngineBudget;
use crate::internal::box_in_words;
use crate::{Budget, Check, Options};

const READABLE_PATCHES: usize = 30;
const DIGITS: usize = 4;

pub struct Quotient {
    analysis: Arc<Analysis>,
    property: String,
    rounds: Vec<Approximation>,
    is_cut_short: bool,
}

impl Quotient {
    /// `None` if the check is not of an automaton, or has no such property.
    pub fn new(check: &Check, property: &str, options: &Options, budget: &dyn Budget) -> Option<Self> {
        let check = check.continuous()?;
        let position = check.outline.properties.iter().position(|other| other.name == property)?;
        let rounds = check.analysis.approximations(position, &options.for_flows(), &EngineBudget(budget));
        Some(Self {
            analysis: Arc::clone(&check.analysis),
            property: property.to_owned(),
            rounds,
            is_cut_short: budget.stop().is_some(),
        })
    }

    /// What each round is called.
    pub fn rounds(&self) -> Vec<String> {
        self.rounds.iter().map(|round| format!("round {}", round.round + 1)).collect()
    }

    /// The chosen round, or else the last.
    fn round(&self, chosen: Option<usize>) -> Option<(&Automaton, &Approximation)> {
        let round = chosen.and_then(|at| self.rounds.get(at)).or(self.rounds.last())?;
        Some((&self.analysis.check().automaton, round))
    }

    /// Such as "round 2: 9 patches, 3 suspect".
    pub fn summary(&self, chosen: Option<usize>) -> String {
        let Some((_, Approximation { round, patches })) = self.round(chosen) else { return String::new() };
        let mut words = format!(
            "round {}: {} patch{}",
            round + 1,
            patches.len(),
            if patches.len() == 1 { "" } else { "es" }
        );
        for standing in [Standing::Suspect, Standing::Indeterminate, Standing::Unmapped] {
            match patches.iter().filter(|patch| patch.standing == standing).count() {
                0 if standing == Standing::Suspect => words += ", none suspect",
                0 => {}
                count => words += &format!(", {count} {}", word(standing)),
            }
        }
        words
    }

    /// The patches of a round on one or two states, with those ringed that are in the way.
    pub fn chart(&self, chosen: Option<usize>, names: &[String]) -> Option<(Chart, Marks)> {
        let (automaton @ Automaton { model, locations }, round) = self.round(chosen)?;
        let axes: Vec<RealId> = names.iter().filter_map(|name| axis_id(model, name)).collect();
        let (mut shapes, mut headings, mut marks) =
            (Vec::new(), vec!["initial patch".to_owned()], Marks::default());
        let mut colours = vec![String::new(); locations.len()];
        for (at, patch) in round.patches.iter().enumerate() {
            let ranges = ranges(automaton, patch);
            let range = |axis: usize| {
                ranges.iter().find(|range| axes.get(axis) == Some(&range.0)).map(|range| range.1)
            };
            let [[left, right], [low, high]] = [range(0)?, range(1).unwrap_or([0.0, 1.0])];
            let corners = vec![[left, low, 0.0], [right, low, 0.0], [right, high, 0.0], [left, high, 0.0]];
            let step = if patch.is_start { 0 } else { at + 1 };
            let shape = Shape { step, mode: patch.location, corners, faces: Vec::new() };
            marks.hits.extend(is_in_the_way(patch).then(|| shape.clone()));
            shapes.push(shape);
            headings.push(format!("patch {}{}", at + 1, remark(patch.standing)));
            colours[patch.location].clone_from(&locations[patch.location].name);
        }
        marks.target_names[1] = "suspect or indeterminate".to_owned();
        let dimensions = axes.iter().map(|id| dimension(model, *id, true)).chain([Dimension::Blank]).take(2);
        let chart = Chart {
            space: Space::new(dimensions.collect(), Colours::Modes(colours), shapes),
            note: self.note("Each rectangle is a patch: a box of states in which runs enter a location."),
            steps: 1,
            axes,
            modes: Vec::new(),
            headings,
            instants: Vec::new(),
        };
        Some((chart, marks))
    }

    /// The graph of a round, and how to read it. A large one is cut down to whole paths.
    pub fn scene(&self, chosen: Option<usize>) -> Option<(Scene, String)> {
        let (automaton, Approximation { patches, .. }) = self.round(chosen)?;
        let mut pending: Vec<usize> = (0..patches.len()).rev().filter(|at| patches[*at].is_start).collect();
        let mut shown = Vec::new();
        while let Some(at) = pending.pop().filter(|_| shown.len() < READABLE_PATCHES) {
            if !shown.contains(&at) {
                shown.push(at);
                pending.extend(patches[at].successors.iter().rev());
            }
        }
        let mut diagram = Diagram::default();
        for (from, at) in shown.iter().enumerate() {
            let (patch, ranges) = (&patches[*at], ranges(automaton, &patches[*at]));
            diagram.nodes.push(DiagramNode {
                title: format!(
                    "{}: {}{}",
                    at + 1,
                    automaton.locations[patch.location].name,
                    remark(patch.standing)
                ),
                lines: box_in_words(
                    ranges.iter().map(|(id, range)| (automaton.model[*id].name.as_str(), range)),
                    DIGITS,
                ),
                mode: (!is_in_the_way(patch)).then_some(patch.location),
                initial: patch.is_start,
            });
            let ends =
                patch.successors.iter().filter_map(|next| shown.iter().position(|other| other == next));
            diagram.arcs.extend(ends.map(|to| DiagramArc { from, to, ..DiagramArc::default() }));
        }
        let mut note = self.note(
            "Each box is a patch of states in which runs enter a location, and an arrow means that its pipe may lead \
             to that patch. Every run follows a path, but not every path is a run.",
        );
        if shown.len() < patches.len() {
            note += &format!(" These are {} of {} patches.", shown.len(), patches.len());
        }
        Some((Scene::Diagram(diagram), note))
    }

    fn note(&self, opening: &str) -> String {
        let end = if self.is_cut_short { " The time ran out before the last round." } else { "" };
        format!(
            "{opening} A patch is suspect if its pipe stands in the way of a proof of `{}`, and indeterminate if its \
             flow cannot be enclosed. Each round refines the patches that lead there, until none is left or a run \
             decides the property.{end}",
            self.property
        )
    }
}

fn is_in_the_way(patch: &PatchOutline) -> bool {
    matches!(patch.standing, Standing::Suspect | Standing::Indeterminate)
}

fn word(standing: Standing) -> &'static str {
    match standing {
        Standing::Clear => "clear",
        Standing::Suspect => "suspect",
        Standing::Indeterminate => "indeterminate",
        Standing::Unmapped => "not followed",
    }
}

fn remark(standing: Standing) -> String {
    if standing == Standing::Clear { String::new() } else { format!(" ({})", word(standing)) }
}

/// Of the states and the varied parameters, and of the time where the patch has one.
fn ranges(Automaton { model, .. }: &Automaton, patch: &PatchOutline) -> Vec<(RealId, [f64; 2])> {
    let mut ranges = patch.ranges(model);
    ranges.retain(|(id, range)| model[*id].role != Role::Step || range[1] > 1e-290);
    ranges
}
