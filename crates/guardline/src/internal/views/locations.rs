//! An automaton as it is written: its locations with their flows and invariants, and its transitions.

use guardline_plot::{Diagram, DiagramArc, DiagramNode, Scene};
use guardline_syntax::parse;
use guardline_syntax::tree::{self, Equation};
use serde::{Deserialize, Serialize};

use super::{Refusal, Survey};
use crate::text::Text;
use crate::{Budget, Place};

const MOST_LOCATIONS: usize = 64;
/// Lines are broken at about this many characters in a box, and on an arrow.
const WIDTHS: [usize; 2] = [44, 24];
const MOST_LINES: [usize; 2] = [16, 6];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Passage {
    pub from: String,
    /// The transition as the source has it.
    pub text: String,
    pub place: Place,
}

impl Survey {
    /// The drawing, with the locations marked in which a check starts, and the transitions as a list.
    pub fn locations(
        &self,
        check: Option<&str>,
        budget: &dyn Budget,
    ) -> Result<(Scene, Vec<Passage>), Refusal> {
        let text = &*self.program.text;
        let locations = parse(&text.0).tree.system.map(|system| system.locations).unwrap_or_default();
        if locations.len() > MOST_LOCATIONS {
            return Err(Refusal(format!(
                "There are more than {MOST_LOCATIONS} locations, which is too many to draw."
            )));
        }
        let check = check.and_then(|name| self.program.check(name, budget).ok());
        let starts = || {
            check.iter().filter_map(|check| check.continuous()).flat_map(|check| check.analysis.start_boxes())
        };
        let (mut diagram, mut passages) = (Diagram::default(), Vec::new());
        for (from, location) in locations.iter().enumerate() {
            let flows = location.flows.iter().map(|flow| text.quote(flow.span, 0));
            let invariants =
                location.invariants.iter().map(|it| format!("INVARIANT {}", text.quote(it.span, 0)));
            diagram.nodes.push(DiagramNode {
                title: location.name.text.clone(),
                lines: broken(flows.chain(invariants).collect(), 0),
                mode: Some(from),
                initial: starts().any(|start| start.0 == from),
            });
            for transition in &location.transitions {
                let Some(to) = locations.iter().position(|it| it.name.text == transition.target.text) else {
                    continue;
                };
                let (label, is_dashed) = (label(text, transition), !transition.is_urgent);
                // Two arrows between the same boxes would lie on each other.
                match diagram.arcs.iter_mut().find(|arc| (arc.from, arc.to) == (from, to)) {
                    Some(arc) => {
                        (arc.label, arc.is_dashed) =
                            (format!("{}\n{label}", arc.label), arc.is_dashed && is_dashed)
                    }
                    None => diagram.arcs.push(DiagramArc { from, to, label, is_dashed }),
                }
                let (from, place) = (location.name.text.clone(), text.place(transition.span));
                passages.push(Passage { from, text: text.quote(transition.span, 0), place });
            }
        }
        Ok((Scene::Diagram(diagram), passages))
    }
}

fn label(text: &Text, transition: &tree::Transition) -> String {
    let guard = transition.guard.as_ref().map(|guard| text.quote(guard.span, 0)).unwrap_or_default();
    let keyword = if transition.is_urgent { "WHEN" } else { "MAY" }.to_owned();
    let reset =
        |Equation { state, value, .. }: &Equation| format!("{} := {}", state.text, text.quote(value.span, 0));
    broken([keyword, guard].into_iter().chain(transition.resets.iter().map(reset)).collect(), 1).join("\n")
}

/// Breaks lines at spaces and indents their rest, for a box (0) or an arrow (1).
fn broken(lines: Vec<String>, place: usize) -> Vec<String> {
    let (width, mut rows) = (WIDTHS[place], Vec::<String>::new());
    for line in &lines {
        for (at, word) in line.split_whitespace().enumerate() {
            let word: String =
                word.chars().take(width).chain((word.chars().count() > width).then_some('…')).collect();
            match rows.last_mut().filter(|_| at > 0) {
                Some(row) if row.len() + word.len() < width => *row += &format!(" {word}"),
                // A drawing drops ordinary spaces at the start of a line.
                Some(_) => rows.push(format!("\u{2003}{word}")),
                None => rows.push(word),
            }
        }
    }
    if rows.len() > MOST_LINES[place] {
        rows.truncate(MOST_LINES[place] - 1);
        rows.push("…".to_owned());
    }
    rows
}
