//! Files for other tools.

mod format;

use guardline_mld::export::{self, Milp, Unrolling};
use guardline_mld::{FormError, Mld, Pwa};
use guardline_model as model;
use serde::{Deserialize, Serialize};

use crate::budget::EngineBudget;
use crate::{BadInput, Budget, Diagnostic, Document, Program, Unknown, names};
pub use format::{Form, Format};

/// What to export. Whatever is left open is filled in where there is one obvious choice.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ExportOptions {
    /// The form of the system. The default is the first of [`Format::forms`].
    pub form: Option<Form>,
    /// The check, for a format that [holds one](Format::holds_check).
    pub check: Option<String>,
    /// One property of that check. Without it, a format that can hold several has them all.
    pub property: Option<String>,
}

/// An exported file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Export {
    /// A name to save it under, of ASCII letters, digits and underscores before the extension.
    pub file_name: String,
    /// Its contents.
    pub text: String,
    /// What had to be assumed to build it.
    pub diagnostics: Vec<Diagnostic>,
}

/// The inner error is for a budget that ran out.
type Outcome<T> = Result<Result<T, Unknown>, BadInput>;

impl Program {
    /// A form of the system, or a check unrolled to its horizon, as a file for another tool. The inner error
    /// is for a budget that ran out.
    ///
    /// ```
    /// use guardline::{ExportOptions, Format, Program, Source, Unlimited};
    ///
    /// let text = "SYSTEM decay { INTERFACE { STATE { REAL x; } } IMPLEMENTATION { CONTINUOUS { x = x / 2; } } }";
    /// let program = Program::compile(&Source::new().with_file("decay.hys", text))?;
    /// let file = program.export(Format::Matlab, &ExportOptions::default(), &Unlimited)?.unwrap();
    /// assert_eq!(file.file_name, "decay_mld.m");
    /// assert!(file.text.contains("S.A = [0.5];"));
    /// # Ok::<(), guardline::BadInput>(())
    /// ```
    pub fn export(
        &self,
        format: Format,
        options: &ExportOptions,
        budget: &dyn Budget,
    ) -> Result<Result<Export, Unknown>, BadInput> {
        format.admit(options)?;
        if format.holds_check() {
            return self.export_check(format, options, budget);
        }
        let (model, sources, engine) = (self.system()?, &self.text.0, &EngineBudget(budget));
        let form = options.form.unwrap_or(format.forms()[0]);
        let written = match (format, form) {
            (Format::Json, Form::Mld) => self.mld(budget)?.map(|mld| (json(&mld), mld.diagnostics)),
            (Format::Json, Form::Pwa) => self.pwa(budget)?.map(|pwa| (json(&pwa), Vec::new())),
            (_, Form::Mld) => self.built(Mld::new(model, engine))?.map(|mld| {
                let write = if format == Format::Latex { export::mld_latex } else { export::matlab };
                (write(model, sources, &mld), self.text.diagnostics(&mld.assumptions))
            }),
            (_, Form::Pwa) => self.built(Pwa::new(model, engine))?.map(|pwa| {
                let write = if format == Format::Latex { export::pwa_latex } else { export::sys_struct };
                (write(model, sources, &pwa), Vec::new())
            }),
        };
        let file_name = file_name(&[&model.name, &form.to_string().to_ascii_lowercase()], format);
        Ok(written.map(|(text, diagnostics)| Export { file_name, text, diagnostics }))
    }

    fn export_check(&self, format: Format, options: &ExportOptions, budget: &dyn Budget) -> Outcome<Export> {
        // Preparing it refuses what `verify` refuses, such as an empty INIT, under which everything would hold.
        let prepared = self.check(self.chosen_check(options)?, budget)?;
        let (check, engine) = (prepared.discrete()?.analysis.check(), &EngineBudget(budget));
        let unrolling = Unrolling::new(check, &self.text.0).map_err(|error| self.text.bad_input(&[error]))?;
        let properties = self.chosen_properties(check, format, options)?;
        let written = match format {
            Format::SmtLib => export::smtlib(&unrolling, &properties, engine)
                .map(|text| (text, Vec::new()))
                .map_err(FormError::from),
            _ => Milp::new(&unrolling, properties[0], engine).map(|milp| {
                let write = if format == Format::Mps { export::mps } else { export::lp };
                (write(&milp), self.text.diagnostics(&milp.assumptions))
            }),
        };
        let mut parts = vec![check.model.name.as_str(), &check.name];
        parts.extend((properties.len() == 1).then_some(properties[0].name.as_str()));
        let file_name = file_name(&parts, format);
        Ok(self.built(written)?.map(|(text, diagnostics)| Export { file_name, text, diagnostics }))
    }

    /// With no check at all any name will do, since asking for it gives the error that says so.
    fn chosen_check<'a>(&'a self, options: &'a ExportOptions) -> Result<&'a str, Diagnostic> {
        let checks = &self.outline().checks;
        let having = |name: &String| {
            let mut found = checks.iter().filter(|check| check.properties.iter().any(|p| p.name == *name));
            found.next().filter(|_| found.next().is_none())
        };
        match (&options.check, options.property.as_ref().and_then(having), &checks[..]) {
            (Some(name), ..) => Ok(name),
            (None, Some(only), _) | (None, None, [only]) => Ok(&only.name),
            (None, None, []) => Ok(""),
            (None, None, [first, ..]) => {
                let known = names::list(checks.iter().map(|check| check.name.as_str()));
                Err(Diagnostic::error(format!("a file holds one check, and the source has {known}"))
                    .with_hint(format!("choose one, as in `--check {}`", first.name)))
            }
        }
    }

    fn chosen_properties<'a>(
        &self,
        check: &'a model::Check,
        format: Format,
        options: &ExportOptions,
    ) -> Result<Vec<&'a model::Property>, Diagnostic> {
        let known = || check.properties.iter().map(|property| property.name.as_str());
        let is_chosen =
            |property: &&model::Property| options.property.iter().all(|name| *name == property.name);
        let chosen: Vec<_> = check.properties.iter().filter(is_chosen).collect();
        let name = &check.name;
        let error = match (&chosen[..], &options.property) {
            _ if check.properties.is_empty() => {
                Diagnostic::error(format!("`{name}` has no property to export"))
                    .with_hint("add a NEVER, ALWAYS, EVENTUALLY or POSSIBLY line")
            }
            ([], Some(wanted)) => {
                let hint = guardline_syntax::did_you_mean(wanted, known());
                Diagnostic::error(format!("`{name}` has no property named {}", names::quoted(wanted)))
                    .with_hint(hint.unwrap_or_else(|| format!("it has {}", names::list(known()))))
            }
            ([first, _, ..], _) if !format.holds_several_properties() => {
                let (label, known) = (format.label(), names::list(known()));
                Diagnostic::error(format!("an {label} file holds one property, and `{name}` has {known}"))
                    .with_hint(format!("choose one, as in `--property {}`", first.name))
            }
            _ => return Ok(chosen),
        };
        Err(error.at(self.text.place(check.span)))
    }
}

fn json(form: &impl Serialize) -> String {
    serde_json::to_string(&Document::new(form)).expect("every key is a string") + "\n"
}

/// MATLAB runs a script only if its name could be a variable's.
fn file_name(parts: &[&str], format: Format) -> String {
    const LONGEST_STEM: usize = 63;
    let plain = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
    let stem: String = parts.join("_").chars().map(plain).take(LONGEST_STEM).collect();
    format!("{stem}.{}", format.extension())
}
