//! What can be said of an automaton without analysing it.

use guardline_model::automaton::{Location, TermKind, Trigger};
use guardline_model::{self as model, Override};
use guardline_syntax::parse;
use serde::Serialize;

use crate::program::{outline, read_override};
use crate::text::Text;
use crate::{BadInput, Diagnostic, Outline, Place, Source};

/// The names and sizes of an automaton.
#[derive(Clone, Debug, Serialize)]
pub struct Survey {
    /// What it declares.
    #[serde(flatten)]
    pub outline: Outline,
    /// How many `WHEN` transitions it has.
    pub when: usize,
    /// How many `MAY` transitions it has.
    pub may: usize,
    /// The locations with a flow that is not affine.
    pub nonlinear: Vec<String>,
    /// Where its name stands.
    #[serde(skip)]
    pub place: Place,
    /// The warnings and notes.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

/// Checks a source, if it holds an `AUTOMATON`.
pub fn survey_automaton(source: &Source) -> Result<Option<Survey>, BadInput> {
    let text = Text::new(&source.files);
    if !parse(&text.0).tree.is_automaton() {
        return Ok(None);
    }
    let overrides: Vec<Override> = source.set.iter().map(read_override).collect::<Result<_, _>>()?;
    let compiled = model::compile(&text.0, &overrides);
    if compiled.has_errors() {
        return Err(text.bad_input(&compiled.diagnostics));
    }
    let automaton = compiled.automata().next().ok_or_else(|| text.bad_input(&compiled.unset))?;
    let transitions = || automaton.locations.iter().flat_map(|location| &location.transitions);
    let count = |trigger| transitions().filter(|transition| transition.trigger == trigger).count();
    let is_nonlinear = |location: &&Location| {
        location.flows.iter().any(|flow| !matches!(flow.rate.kind, TermKind::Affine(_)))
    };
    Ok(Some(Survey {
        outline: outline::of_automaton(&text, automaton, &compiled),
        when: count(Trigger::When),
        may: count(Trigger::May),
        nonlinear: automaton.locations.iter().filter(is_nonlinear).map(|found| found.name.clone()).collect(),
        place: text.place(automaton.model.span),
        warnings: text.diagnostics(&compiled.diagnostics),
    }))
}
