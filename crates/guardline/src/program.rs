//! A compiled source.

mod missing;
mod outline;

use std::sync::Arc;
use std::time::Duration;

use guardline_model::{self as model, Compilation, Model, Override};
use guardline_reach::Analysis;

use crate::budget::EngineBudget;
use crate::check::{ByTime, Prepared};
use crate::text::Text;
use crate::timed::Blocks;
use crate::{BadInput, Budget, Check, Diagnostic, Outline, Place, Semantics, Source, literal, names};

/// A source that compiles: one system or automaton, and its checks.
pub struct Program {
    pub(crate) text: Arc<Text>,
    body: ByTime<System, Blocks>,
    outline: Outline,
    warnings: Vec<Diagnostic>,
    semantics: Semantics,
}

struct System {
    /// The error is for symbolic parameters that only the checks give values to.
    model: Result<Model, BadInput>,
    checks: Vec<model::Check>,
}

impl Program {
    /// Parses and checks the source. It solves nothing, so it is quick enough for every keystroke.
    pub fn compile(source: &Source) -> Result<Self, BadInput> {
        if source.files.is_empty() {
            return Err(Diagnostic::error("the source has no files").into());
        }
        let overrides: Vec<Override> = source.set.iter().map(read_override).collect::<Result<_, _>>()?;
        let text = Text::new(&source.files);
        let compiled = model::compile(&text.0, &overrides);
        if compiled.has_errors() {
            return Err(text.bad_input(&compiled.diagnostics));
        }
        let warnings = text.diagnostics(&compiled.diagnostics);
        let (body, outline) = if compiled.tree.is_automaton() {
            continuous(&text, compiled)
        } else {
            discrete(&text, compiled)
        }?;
        Ok(Self { text: Arc::new(text), body, outline, warnings, semantics: Semantics::Exact })
    }

    /// The same program, with this meaning for the thresholds in its checks.
    pub fn with_semantics(self, semantics: Semantics) -> Self {
        Self { semantics, ..self }
    }

    /// The warnings and notes.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// What the source declares.
    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    /// Prepares the check of this name. It fails if `INIT` is empty or leaves a variable unbounded.
    pub fn check(&self, name: &str, budget: &dyn Budget) -> Result<Check, BadInput> {
        let known = || self.outline.checks.iter().map(|check| check.name.as_str());
        match known().position(|known| known == name) {
            Some(index) => self.prepare(index, budget),
            None if self.outline.checks.is_empty() => Err(self.no_checks()),
            None => {
                let likely = known().position(|known| guardline_syntax::closest(name, [known]).is_some());
                let place = self.outline.checks[likely.unwrap_or(0)].place.clone();
                Err(names::unknown("check", name, known()).at(place).into())
            }
        }
    }

    /// Prepares every check. It fails with the errors of all of them, or if there is none.
    pub fn checks(&self, budget: &dyn Budget) -> Result<Vec<Check>, BadInput> {
        if self.outline.checks.is_empty() {
            return Err(self.no_checks());
        }
        let (mut checks, mut diagnostics) = (Vec::new(), Vec::new());
        for index in 0..self.outline.checks.len() {
            match self.prepare(index, budget) {
                Ok(check) => checks.push(check),
                Err(mut bad) => {
                    bad.diagnostics.retain(|diagnostic| !diagnostics.contains(diagnostic));
                    diagnostics.append(&mut bad.diagnostics);
                }
            }
        }
        if diagnostics.is_empty() { Ok(checks) } else { Err(BadInput { diagnostics }) }
    }

    /// For what only a `SYSTEM` has.
    pub(crate) fn system(&self) -> Result<&Model, BadInput> {
        match &self.body {
            ByTime::Discrete(system) => system.model.as_ref().map_err(BadInput::clone),
            ByTime::Continuous(blocks) => {
                Err(not_discrete(self.text.place(blocks.any_automaton()?.model.span)))
            }
        }
    }

    /// Present where the source has an `AUTOMATON`.
    pub(crate) fn blocks(&self) -> Option<&Blocks> {
        match &self.body {
            ByTime::Discrete(_) => None,
            ByTime::Continuous(blocks) => Some(blocks),
        }
    }

    /// What the check of this name claims, where it is one of a `SYSTEM`.
    pub(crate) fn meaning_of(&self, name: &str) -> Option<model::Check> {
        let ByTime::Discrete(System { checks, .. }) = &self.body else { return None };
        checks.iter().find(|check| check.name == name).map(|check| self.under_semantics(check))
    }

    fn under_semantics(&self, check: &model::Check) -> model::Check {
        match self.semantics {
            Semantics::Exact => check.clone(),
            Semantics::Mld => guardline_mld::with_epsilon_gaps(check.clone()),
        }
    }

    fn prepare(&self, index: usize, budget: &dyn Budget) -> Result<Check, BadInput> {
        let (start, engine) = (budget.elapsed(), &EngineBudget(budget));
        let spent = || budget.elapsed().saturating_sub(start);
        Ok(Check(match &self.body {
            ByTime::Discrete(System { checks, .. }) => {
                let check = self.under_semantics(&checks[index]);
                let analysis = Analysis::new(check, engine).map_err(|errors| self.text.bad_input(&errors))?;
                ByTime::Discrete(self.prepared(index, analysis, spent()))
            }
            ByTime::Continuous(Blocks { checks, .. }) => {
                let analysis = guardline_flow::Analysis::new(checks[index].clone(), engine);
                let analysis = analysis.map_err(|error| self.text.bad_input(&[error]))?;
                ByTime::Continuous(self.prepared(index, analysis, spent()))
            }
        }))
    }

    fn prepared<A>(&self, index: usize, analysis: A, preparation: Duration) -> Prepared<A> {
        let outline = Arc::new(self.outline.checks[index].clone());
        Prepared { analysis: Arc::new(analysis), outline, text: Arc::clone(&self.text), preparation }
    }
}

type Compiled = Result<(ByTime<System, Blocks>, Outline), BadInput>;

fn discrete(text: &Text, Compilation { system, checks, unset, .. }: Compilation) -> Compiled {
    let model = system.ok_or_else(|| text.bad_input(&unset));
    let outline = match (&model, checks.first()) {
        (Ok(model), _) => outline::of(text, model, &model.parameters, &checks),
        (Err(_), Some(check)) => outline::of(text, &check.model, &[], &checks),
        (Err(unset), None) => return Err(unset.clone()),
    };
    Ok((ByTime::Discrete(System { model, checks }), outline))
}

fn continuous(
    text: &Text,
    Compilation { automaton, timed_checks, controls, unset, .. }: Compilation,
) -> Compiled {
    let automaton = automaton.ok_or_else(|| text.bad_input(&unset));
    let blocks = Blocks { automaton, checks: timed_checks, controls };
    let outline = outline::of_automaton(text, &blocks)?;
    Ok((ByTime::Continuous(blocks), outline))
}

pub(crate) fn not_discrete(place: Place) -> BadInput {
    Diagnostic::error(
        "an AUTOMATON has no MLD or PWA form, and no export: they describe steps in discrete time",
    )
    .at(place)
    .with_hint("sample the flows and write them as a SYSTEM, or verify and simulate it as it is")
    .into()
}

pub(crate) fn read_override((name, text): (&str, &String)) -> Result<Override, Diagnostic> {
    let value =
        literal::boolean(text).map_or_else(|| literal::real(text), |truth| Ok(u8::from(truth).into()));
    match value {
        Ok(value) => Ok(Override { name: name.to_owned(), value }),
        Err(why) => {
            Err(Diagnostic { message: format!("cannot set {}: {}", names::quoted(name), why.message), ..why })
        }
    }
}
