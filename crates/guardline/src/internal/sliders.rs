//! What the page needs to offer a slider for each parameter.

use guardline_model::number::{parse_f64, to_f64};
use guardline_model::{self as model, Compilation, Model, Role};
use guardline_syntax::tree::{Declaration, Expr, Kind, LineKind};
use guardline_syntax::{Span, parse};
use serde::{Deserialize, Serialize};

use crate::text::Text;
use crate::{File, literal};

/// A parameter as the text has it, whatever value the caller gives it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Slider {
    /// The parameter's name.
    pub name: String,
    /// The comment that ends its line.
    pub remark: String,
    /// Its value as written. Empty for a symbolic parameter.
    pub written: String,
    /// Its value, where it has one.
    pub value: Option<f64>,
    /// Whether the value follows from other parameters.
    pub is_derived: bool,
    /// Absent for a Boolean.
    pub scale: Option<Scale>,
}

/// The positions of a slider, which are short decimals.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scale {
    /// The first position.
    pub low: f64,
    /// The last position.
    pub high: f64,
    /// The distance between two neighbours.
    pub step: f64,
}

/// The parameters in the order of the text, or nothing if the text does not parse.
pub fn sliders(files: &[File]) -> Option<Vec<Slider>> {
    let text = Text::new(files);
    if parse(&text.0).diagnostics.iter().any(|diagnostic| diagnostic.is_error()) {
        return None;
    }
    let compiled = model::compile(&text.0, &[]);
    let declarations = compiled.tree.system.iter().flat_map(|system| &system.declarations);
    let parameters: Vec<&Declaration> = declarations.filter(|found| found.kind == Kind::Parameter).collect();
    let slider = |declaration: &&Declaration| {
        let (name, expr) = (declaration.name.text.as_str(), declaration.value.as_ref());
        let written = expr.map(|expr| text.quote(expr.span, 0)).unwrap_or_default();
        let value = declared_value(&compiled, name).or_else(|| Some(to_f64(&literal::real(&written).ok()?)));
        let is_parameter = |read: &str| parameters.iter().any(|other| other.name.text == read);
        Slider {
            name: name.to_owned(),
            remark: remark(files, expr.map_or(declaration.name.span, |expr| expr.span)).unwrap_or_default(),
            is_derived: expr.is_some_and(|expr| mentions(expr, is_parameter)),
            scale: (!declaration.is_bool).then(|| scale(&compiled, name, value)),
            written,
            value,
        }
    };
    Some(parameters.iter().map(slider).collect())
}

/// The model as it stands, and as each block has it.
fn models(compiled: &Compilation) -> impl Iterator<Item = &Model> {
    let discrete = compiled.system.iter().chain(compiled.checks.iter().map(|check| &check.model));
    discrete.chain(compiled.automata().map(|automaton| &automaton.model))
}

fn values<'a>(compiled: &'a Compilation, name: &'a str) -> impl Iterator<Item = &'a model::Parameter> {
    models(compiled).flat_map(|model| &model.parameters).filter(move |parameter| parameter.name == name)
}

fn declared_value(compiled: &Compilation, name: &str) -> Option<f64> {
    values(compiled, name).find(|parameter| !parameter.overridden).map(|parameter| to_f64(&parameter.value))
}

fn mentions(expr: &Expr, is_wanted: impl Fn(&str) -> bool) -> bool {
    let mut found = false;
    expr.for_each_name(&mut |name, _| found |= is_wanted(name));
    found
}

fn remark(files: &[File], after: Span) -> Option<String> {
    let line = files.get(after.file.0 as usize)?.text.get(after.end as usize..)?.lines().next()?;
    let rest = line.trim_start().strip_prefix([';', ','])?.trim_start();
    let comment = rest.strip_prefix("//").or_else(|| rest.strip_prefix("/*")?.split("*/").next())?;
    Some(comment.trim().to_owned())
}

/// What the checks vary the parameter over, or else half of its value to each side.
fn scale(compiled: &Compilation, name: &str, value: Option<f64>) -> Scale {
    let given: Vec<f64> =
        value.into_iter().chain(values(compiled, name).map(|set| to_f64(&set.value))).collect();
    let varied = models(compiled).flat_map(|model| {
        let reals = model.reals_with(Role::Varied).map(|id| &model[id]);
        reals.filter(|real| real.name == name).filter_map(|real| real.bounds.as_ref())
    });
    let mut ends: Vec<f64> = varied.flat_map(|range| [&range.low, &range.high].map(to_f64)).collect();
    if ends.iter().all(|end| *end == ends[0]) {
        ends = given.iter().chain(&ends).flat_map(|value| [value * 0.5, value * 1.5]).collect();
    }
    let hull = |pick: fn(f64, f64) -> f64| ends.iter().chain(&given).copied().reduce(pick).unwrap_or(0.0);
    let is_count = compiled.tree.blocks().flat_map(|block| &block.lines).any(|line| match &line.kind {
        LineKind::Horizon(_) if compiled.tree.is_automaton() => false,
        LineKind::Horizon(expr) | LineKind::Paths(expr) => mentions(expr, |read| read == name),
        _ => false,
    });
    Scale::over(hull(f64::min), hull(f64::max), is_count)
}

impl Scale {
    /// From a hundred to a thousand steps, each a power of ten.
    fn over(low: f64, high: f64, is_whole: bool) -> Self {
        let (low, high) = if (high - low).is_normal() { (low, high) } else { (-1.0, 1.0) };
        // A width such as 0.015 - 0.005 falls just short of its power of ten.
        let exponent = ((high - low).log10() + 1e-9).floor() as i32 - 2;
        let step = decimal(1.0, if is_whole { exponent.max(0) } else { exponent });
        Self { low: f64::INFINITY, high: f64::NEG_INFINITY, step }.including(low).including(high)
    }

    /// The same steps, continued as far as `value`.
    pub fn including(self, value: f64) -> Self {
        let (steps, exponent) = (value / self.step, self.step.log10().round() as i32);
        let steps = if (steps - steps.round()).abs() < 1e-6 { steps.round() } else { steps };
        let (low, high) = (decimal(steps.floor(), exponent), decimal(steps.ceil(), exponent));
        Self { low: self.low.min(low), high: self.high.max(high), ..self }
    }
}

/// The double that prints as `digits` times a power of ten, which their product may miss.
fn decimal(digits: f64, exponent: i32) -> f64 {
    parse_f64(&format!("{digits}e{exponent}")).unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(parameters: &str, check: &str) -> Vec<Slider> {
        let text = format!(
            "SYSTEM s {{ INTERFACE {{ PARAMETER {{ {parameters} }} STATE {{ REAL x [0, 9]; }} }}
             IMPLEMENTATION {{ CONTINUOUS {{ x = x; }} }} }}
             CHECK c {{ {check} INIT x == 0; NEVER high: x > 1; }}"
        );
        sliders(&[File::new("s.hys", text)]).unwrap()
    }

    fn ends(slider: &Slider) -> [f64; 3] {
        slider.scale.map(|scale| [scale.low, scale.high, scale.step]).unwrap()
    }

    #[test]
    fn a_scale_surrounds_the_value_in_short_decimals() {
        let found = of("REAL a = 19, b = -0.01, c = 0, d = 2.2e-3;", "HORIZON 1;");
        let expected = [[9.5, 28.5, 0.1], [-0.015, -0.005, 1e-4], [-1.0, 1.0, 0.01], [0.0011, 0.0033, 1e-5]];
        assert_eq!(found.iter().map(ends).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn the_checks_decide_the_scale_where_they_speak_of_the_parameter() {
        let found = of("REAL a = 395, b, n = 10;", "VARY a IN [383, 393]; SET b = 4; HORIZON n;");
        let expected = [[383.0, 395.0, 0.1], [2.0, 6.0, 0.01], [5.0, 15.0, 1.0]];
        assert_eq!(found.iter().map(ends).collect::<Vec<_>>(), expected);
        assert_eq!(found[1].value, None);
    }

    #[test]
    fn an_automaton_has_them_too_and_its_horizon_is_no_count() {
        let text = "AUTOMATON a { PARAMETER { REAL k = 2, d = 2 * k, end = 10, n = 10; } LOCATION l { } }
                    CHECK c { VARY k IN [1, 5]; HORIZON end; } CONTROL c { TARGET l; HORIZON 1; PATHS n; }";
        let found = sliders(&[File::new("a.ha", text)]).unwrap();
        let expected = [[1.0, 5.0, 0.01], [2.0, 6.0, 0.01], [5.0, 15.0, 0.1], [5.0, 15.0, 1.0]];
        assert_eq!(found.iter().map(ends).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn remarks_booleans_and_derived_values_are_told_apart() {
        let found = of("REAL a = 1, b = 2 * a; /* twice */\n BOOL on = TRUE; // heater\n", "HORIZON 1;");
        let told: Vec<_> =
            found.iter().map(|s| (s.remark.as_str(), s.is_derived, s.scale.is_some())).collect();
        assert_eq!(told, [("", false, true), ("twice", true, true), ("heater", false, false)]);
    }
}
