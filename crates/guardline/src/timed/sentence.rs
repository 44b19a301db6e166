//! Verdicts on an automaton in plain words. Each sentence starts with its verdict.

use guardline_flow::{Run, brief};
use guardline_model::automaton::Automaton;

use crate::sentence::start;
use crate::{PropertyKind, Trace};

/// A sentence names no more of a run's locations than this.
const MOST_LOCATIONS: usize = 7;

/// For a verdict that a run shows.
pub fn shown(kind: PropertyKind, automaton: &Automaton, run: &Run, trace: &Trace) -> String {
    let (time, location) = (brief(run.last().time), &automaton.locations[run.last().location].name);
    let what = match (kind, &trace.block) {
        (PropertyKind::Never | PropertyKind::Always, _) => format!("violated at time {time} in {location}"),
        (PropertyKind::Possibly, _) => {
            format!("holds: a run meets the condition at time {time} in {location}")
        }
        (PropertyKind::Actl, block) => format!(
            "violated: the formula is false of a run that enters {}{}",
            entries(automaton, run),
            if block.is_some() { " and is then blocked" } else { "" }
        ),
        (_, Some(_)) => format!("violated: a run is blocked at time {time} before it meets the condition"),
        (_, None) => format!("violated: a run has not met the condition by time {time}"),
    };
    let why = trace.block.as_ref().map_or_else(String::new, |block| format!("; {block}"));
    format!("{what}{}{why}", start(&automaton.model, trace))
}

fn entries(automaton: &Automaton, run: &Run) -> String {
    let entered = run.samples.iter().filter(|sample| sample.is_entry);
    let mut names: Vec<&str> = entered.map(|sample| &automaton.locations[sample.location].name[..]).collect();
    if names.len() > MOST_LOCATIONS {
        names.splice(MOST_LOCATIONS / 2..names.len() - MOST_LOCATIONS / 2, ["..."]);
    }
    names.join(", ")
}
