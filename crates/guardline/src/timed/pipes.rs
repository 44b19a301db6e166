//! The flow pipes of a check, and their bounds.

use guardline_flow::{self as engine, Analysis, PipeSegment};
use guardline_model::Role;

use super::unknown_report;
use crate::budget::EngineBudget;
use crate::check::Prepared;
use crate::{Budget, Options, PropertyKind, ReachReport, ReachStep};

/// The work for finding out whether the pipes can be kept clear of what a property rules out.
const GLANCE: u64 = 300_000_000;
/// A report joins neighbouring segments until it has about this many.
const MOST_SEGMENTS: usize = 20_000;

pub struct Pipes {
    pub(crate) check: Prepared<Analysis>,
    pub(crate) found: engine::Pipes,
}

impl Pipes {
    pub(crate) fn new(check: &Prepared<Analysis>, options: &Options, budget: &dyn Budget) -> Self {
        let (options, budget) = (options.for_flows(), &EngineBudget(budget));
        let is_proved = |index: &usize| {
            let glance = engine::Options { effort: GLANCE, ..options };
            !matches!(check.outline.properties[*index].kind, PropertyKind::Eventually | PropertyKind::Actl)
                && check.analysis.verify(*index, &glance, budget).is_proved()
        };
        let proved: Vec<usize> = (0..check.outline.properties.len()).filter(is_proved).collect();
        Self { check: check.clone(), found: check.analysis.pipes(&proved, &options, budget) }
    }

    pub(crate) fn report(&self) -> ReachReport {
        let group = self.found.segments.len().div_ceil(MOST_SEGMENTS).max(1);
        let pipes = self.found.segments.chunk_by(|a, b| a.pipe == b.pipe);
        ReachReport {
            name: self.check.outline.name.clone(),
            exact: false,
            unknown: self.found.unknown.as_ref().map(|why| unknown_report(&self.check.text, why)),
            steps: pipes.flat_map(|pipe| pipe.chunks(group)).map(|segments| self.around(segments)).collect(),
        }
    }

    fn around(&self, segments: &[PipeSegment]) -> ReachStep {
        let automaton = &self.check.analysis.check().automaton;
        let side = |coordinate: usize| {
            let sides = segments.iter().map(|segment| segment.bounds[coordinate]);
            sides.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], side| {
                [low.min(side.low), high.max(side.high)]
            })
        };
        let states = automaton.model.reals_with(Role::State).enumerate();
        let [from, to] = side(self.found.coordinates.len() - 1);
        ReachStep {
            step: 0,
            time: Some([from.max(0.0), to.min(self.found.until)]),
            location: Some(automaton.locations[segments[0].location].name.clone()),
            bounds: states.map(|(at, id)| (automaton.model[id].name.as_str(), side(at))).collect(),
        }
    }
}
