//! A first check for a model that has none.

mod automaton;

use guardline_model::number::format_exact;
use guardline_model::symbolic::{Forms, choose_allowed};
use guardline_model::{
    Bounds, Compilation, Model, Override, Rational, RealId, Role, Sketch, Valuation, compile,
};
use guardline_syntax::tree::{Declaration, Kind};
use guardline_syntax::{Sources, TokenKind, format};
use serde::{Deserialize, Serialize};

use super::document::Document;
use crate::Budget;
use crate::budget::EngineBudget;

const HORIZON: usize = 10;

/// Text to put into the editor.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Insertion {
    pub at: usize,
    pub text: String,
}

/// A check that is ready to run, with values for the symbolic parameters, a start, and bounds for the inputs.
///
/// There is none if the text has a check or an error, or if no simple values suit its parameters. The budget limits
/// only the search for a start that can take a step.
pub fn starter_check(text: &str, budget: &dyn Budget) -> Option<Insertion> {
    let document = Document::new(text);
    let system = document.reading.tree.system.as_ref().filter(|_| document.reading.tree.checks.is_empty())?;
    let (compiled, overrides) = with_values(&document)?;
    let lines = match &compiled.system {
        Some(model) => {
            let start = start(model, budget);
            let [init, inputs] = [init(model, &start), inputs(model, &start)];
            format!("{init}{inputs}HORIZON {HORIZON};{}", property(model, in_bounds(&document, &overrides)?))
        }
        None => automaton::lines(compiled.automaton.as_ref()?, budget)?,
    };
    let settings: String = overrides.iter().map(|given| setting(&document, given)).collect();
    let check = format(&format!(
        "/* A first check. Change the start and the property to your own. */\n\
         CHECK first {{{settings}{lines}}}"
    ))
    .ok()?;
    // A comment that is never closed would swallow whatever came after it.
    let last = document.reading.tokens.last()?;
    let is_open = last.kind == TokenKind::Comment
        && last.comment_body(text).len() + "/**/".len() > last.span.range().len()
        && !document.slice(last.span).starts_with("//");
    let at = if is_open { system.span.end } else { last.span.end };
    Some(Insertion { at: document.position(at), text: format!("\n\n{}", check.trim_end()) })
}

/// The model, and the values that it needs. Of a few patterns of values, the one with the fewest remarks wins.
fn with_values(document: &Document) -> Option<(Compilation, Vec<Override>)> {
    let sources = Sources::single("", document.text);
    let bare = compile(&sources, &[]);
    let has_model = |compiled: &Compilation| compiled.system.is_some() || compiled.automaton.is_some();
    if has_model(&bare) || bare.has_errors() {
        return Some((bare, Vec::new()));
    }
    let is_symbolic = |d: &&Declaration| d.kind == Kind::Parameter && d.value.is_none();
    let symbolic: Vec<&Declaration> = document.declarations().iter().filter(is_symbolic).collect();
    let count = symbolic.len();
    let patterns: [&dyn Fn(usize) -> Rational; 5] = [
        &|_| Rational::ONE,
        &|index| (index + 2).into(),
        &|index| (count + 1 - index).into(),
        &|index| Rational::from(index + 1) / Rational::from(10),
        &|index| -Rational::from(index + 1),
    ];
    let attempt = |pattern: &dyn Fn(usize) -> Rational| {
        let give = |(index, declared): (usize, &&Declaration)| Override {
            name: declared.name.text.clone(),
            value: if declared.is_bool { Rational::ONE } else { pattern(index) },
        };
        let overrides: Vec<Override> = symbolic.iter().enumerate().map(give).collect();
        let compiled = compile(&sources, &overrides);
        has_model(&compiled).then_some((compiled.diagnostics.len(), (compiled, overrides)))
    };
    patterns.into_iter().filter_map(attempt).min_by_key(|(remarks, _)| *remarks).map(|(_, found)| found)
}

/// Each real state near the middle of its bounds, with no Boolean set or else one, so that MUST allows a step.
fn start(model: &Model, budget: &dyn Budget) -> Valuation {
    let mut plain = Valuation::zero(model);
    for id in model.reals_with(Role::State) {
        plain[id] = middle(model, id).low;
    }
    let mut forms = Forms::default();
    for set in std::iter::once(None).chain(model.bools_with(Role::State).map(Some)) {
        let mut values = plain.clone();
        set.into_iter().for_each(|id| values[id] = true);
        match choose_allowed(model, &[], &mut values, |_| false, (&mut forms, &EngineBudget(budget))) {
            Ok(true) => return values,
            Ok(false) => {}
            Err(_) => break,
        }
    }
    plain
}

/// A short range with round ends, inside the bounds.
fn middle(model: &Model, id: RealId) -> Bounds {
    let Some(Bounds { low, high }) = &model[id].bounds else {
        return Bounds { low: Rational::ZERO, high: Rational::ONE };
    };
    if low == high {
        return Bounds { low: low.clone(), high: high.clone() };
    }
    let (ten, width) = (Rational::from(10), high - low);
    let mut unit = Rational::ONE;
    while &unit * &ten < width {
        unit *= &ten;
    }
    while &unit * &ten > width {
        unit /= &ten;
    }
    let centre = Rational::from(((low + high) / Rational::from(2) / &unit).round()) * &unit;
    Bounds { high: &centre + unit, low: centre }
}

/// The first real state starts in a range, so that there are sets to see, and the others at points.
fn ranges(model: &Model) -> impl Iterator<Item = String> {
    let ranges = model.reals_with(Role::State).map(|id| (&model[id].name, middle(model, id)));
    ranges.filter(|(_, range)| range.low < range.high).enumerate().map(|(index, (name, range))| {
        if index == 0 { within(name, &range) } else { format!("{name} == {}", format_exact(&range.low)) }
    })
}

fn init(model: &Model, start: &Valuation) -> String {
    let bools = model
        .bools_with(Role::State)
        .map(|id| format!("{}{}", if start[id] { "" } else { "~" }, model[id].name));
    line("INIT", ranges(model).chain(bools))
}

fn inputs(model: &Model, start: &Valuation) -> String {
    let chosen = model.reals_with(Role::Input).chain(model.reals_with(Role::Free));
    let around = |id: RealId| {
        let centre = Rational::from(start[id].round());
        within(&model[id].name, &Bounds { low: &centre - Rational::ONE, high: centre + Rational::ONE })
    };
    line("INPUTS", chosen.filter(|id| model[*id].bounds.is_none()).map(around))
}

fn setting(document: &Document, Override { name, value }: &Override) -> String {
    let is_bool = document.declaration(name).is_some_and(|declared| declared.is_bool);
    format!("SET {name} = {};", if is_bool { "TRUE".to_owned() } else { format_exact(value) })
}

/// The bounds are quoted as they are declared, so that they follow their parameters.
fn in_bounds(document: &Document, overrides: &[Override]) -> Option<String> {
    let quote = |sketch: &mut Sketch| {
        let states = document.declarations().iter().filter(|declared| declared.kind == Kind::State);
        let conditions = states.filter_map(|state| {
            let mut ends = state.bounds.as_ref().map(|range| [&range.low, &range.high])?;
            ends.sort_by_key(|end| sketch.constant(end));
            let [low, high] = ends.map(|end| document.slice(end.span));
            Some(format!("{} IN [{low}, {high}]", state.name.text))
        });
        line("ALWAYS in_bounds:", conditions)
    };
    Sketch::with((&Sources::single("", document.text), &document.reading.tree), overrides, None, quote)
}

fn property(model: &Model, in_bounds: String) -> String {
    match (model.reals_with(Role::State).next(), model.bools_with(Role::State).next()) {
        _ if !in_bounds.is_empty() => in_bounds,
        (Some(id), _) => format!("NEVER large: {} > 100;", model[id].name),
        (None, Some(id)) => format!("POSSIBLY reached: {};", model[id].name),
        (None, None) => "ALWAYS trivial: TRUE;".to_owned(),
    }
}

fn within(name: &str, range: &Bounds) -> String {
    format!("{name} IN [{}, {}]", format_exact(&range.low), format_exact(&range.high))
}

/// Nothing, where there is no condition.
fn line(opening: &str, conditions: impl Iterator<Item = String>) -> String {
    let conditions: Vec<String> = conditions.collect();
    if conditions.is_empty() { String::new() } else { format!("{opening} {};", conditions.join(" & ")) }
}
