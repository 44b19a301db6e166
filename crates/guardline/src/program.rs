//! A compiled source.

pub(crate) mod outline;

use std::sync::Arc;

use guardline_model::{self as model, Model, Override};
use guardline_reach::Analysis;

use crate::budget::EngineBudget;
use crate::text::Text;
use crate::{BadInput, Budget, Check, Diagnostic, Outline, Semantics, Source, literal, names};

/// A source that compiles: one system and its checks.
pub struct Program {
    pub(crate) text: Arc<Text>,
    /// The error is for symbolic parameters that only the checks give values to.
    system: Result<Model, BadInput>,
    checks: Vec<model::Check>,
    outline: Outline,
    warnings: Vec<Diagnostic>,
    semantics: Semantics,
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
        if let Some(automaton) = compiled.tree.system.as_ref().filter(|system| system.is_automaton) {
            let refusal = Diagnostic::error("an AUTOMATON cannot be analysed by this version");
            return Err(refusal.at(text.place(automaton.name.span)).into());
        }
        let (checks, warnings) = (compiled.checks, text.diagnostics(&compiled.diagnostics));
        let system = compiled.system.ok_or_else(|| text.bad_input(&compiled.unset));
        let outline = match (&system, checks.first()) {
            (Ok(system), _) => outline::of(&text, system, &system.parameters, &checks),
            (Err(_), Some(check)) => outline::of(&text, &check.model, &[], &checks),
            (Err(unset), None) => return Err(unset.clone()),
        };
        Ok(Self { text: Arc::new(text), system, checks, outline, warnings, semantics: Semantics::Exact })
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
        let known = || self.checks.iter().map(|check| check.name.as_str());
        match known().position(|known| known == name) {
            Some(index) => self.prepare(index, budget),
            None if self.checks.is_empty() => Err(self.no_checks()),
            None => {
                let likely = known().position(|known| guardline_syntax::closest(name, [known]).is_some());
                let place = self.outline.checks[likely.unwrap_or(0)].place.clone();
                Err(names::unknown("check", name, known()).at(place).into())
            }
        }
    }

    /// Prepares every check. It fails with the errors of all of them, or if there is none.
    pub fn checks(&self, budget: &dyn Budget) -> Result<Vec<Check>, BadInput> {
        if self.checks.is_empty() {
            return Err(self.no_checks());
        }
        let (mut checks, mut diagnostics) = (Vec::new(), Vec::new());
        for index in 0..self.checks.len() {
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

    pub(crate) fn system(&self) -> Result<&Model, BadInput> {
        self.system.as_ref().map_err(BadInput::clone)
    }

    fn prepare(&self, index: usize, budget: &dyn Budget) -> Result<Check, BadInput> {
        let start = budget.elapsed();
        let check = match self.semantics {
            Semantics::Exact => self.checks[index].clone(),
            Semantics::Mld => guardline_mld::with_epsilon_gaps(self.checks[index].clone()),
        };
        let analysis = Analysis::new(check, &EngineBudget(budget));
        Ok(Check {
            analysis: Arc::new(analysis.map_err(|errors| self.text.bad_input(&errors))?),
            outline: self.outline.checks[index].clone(),
            text: Arc::clone(&self.text),
            preparation: budget.elapsed().saturating_sub(start),
        })
    }

    fn no_checks(&self) -> BadInput {
        let system = match self.system() {
            Ok(system) => system,
            Err(unset) => return unset,
        };
        let state = self.outline.states.first().filter(|state| state.r#type == crate::Type::Real);
        let x = state.map_or("x", |state| &state.name);
        let example = format!("CHECK first {{ INIT {x} IN [0, 1]; HORIZON 20; NEVER high: {x} > 2; }}");
        Diagnostic::error(format!("system `{}` has no CHECK", system.name))
            .at(self.text.place(system.span))
            .with_hint(format!("add one after the system or in a second file, such as `{example}`"))
            .into()
    }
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
