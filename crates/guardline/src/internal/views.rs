//! What the page's run and model views show.
//!
//! Each view takes the user's choices by name. A choice may come from an old link, so one that no longer makes
//! sense gives way to a default.

mod branches;
mod experiment;
mod locations;
mod matrices;
mod partition;
mod run;
mod shadow;
mod start;
mod timed_run;
mod transitions;

use guardline_mld::FormError;
use guardline_model::number::to_f64;
use guardline_model::{Model, Variable};
pub use guardline_plot::{Chart, Window, step_window};
use guardline_reach::Limit;
use guardline_sets::EliminationError;
use serde::{Deserialize, Serialize};

use super::capital;
use crate::{BadInput, Budget, Declaration, Diagnostic, MldReport, Program, Source, Type, Unknown, Verdict};
pub use branches::Branch;
pub use experiment::{Experiment, MOST_STEPS};
pub use locations::Passage;
pub use matrices::{Block, Matrices, MatrixChoice, MatrixRow};
pub use partition::{Partition, PartitionChoice, RegionInWords};
pub use run::{Condition, RunStudy, Subject};
pub use start::StartChart;
pub use timed_run::{LOCATION, SWITCHES, UNTIL, timed_entry};
pub use transitions::{Transition, Transitions};

/// A program, with the forms that have been built of it so far.
pub struct Survey {
    program: Program,
    mld: Option<Result<MldReport, Refusal>>,
    pwa: Option<Result<guardline_mld::Pwa, Refusal>>,
    /// With the check that they start from.
    transitions: Option<(Option<String>, Result<Transitions, Refusal>)>,
}

impl Survey {
    pub fn new(source: &Source) -> Result<Self, Refusal> {
        Ok(Self { program: Program::compile(source)?, mld: None, pwa: None, transitions: None })
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Whether the system is well posed, in sentences.
    pub fn well_posedness(&self, budget: &dyn Budget) -> Result<(Verdict, String), Refusal> {
        let found = self.program.well_posedness(budget)?;
        let cause = found.diagnostic.as_ref().map(in_sentences).unwrap_or_default();
        let words = match found.verdict {
            Verdict::Holds => {
                "The model is well posed: each state and input within the declared bounds has at \
                               most one next state and output."
                    .to_owned()
            }
            Verdict::Violated => format!("The model is not well posed. {cause}"),
            Verdict::Unknown => cause,
        };
        Ok((found.verdict, words))
    }
}

/// Why there is nothing to show, in sentences.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Refusal(pub String);

impl From<Diagnostic> for Refusal {
    fn from(error: Diagnostic) -> Self {
        Self(in_sentences(&error))
    }
}

impl From<BadInput> for Refusal {
    fn from(bad: BadInput) -> Self {
        Self(bad.diagnostics.first().map(in_sentences).unwrap_or_default())
    }
}

impl From<Unknown> for Refusal {
    fn from(unknown: Unknown) -> Self {
        Self::unfinished(&unknown.limit)
    }
}

impl From<guardline_solve::Stop> for Refusal {
    fn from(stop: guardline_solve::Stop) -> Self {
        Self::unfinished(&Limit::from(stop).to_string())
    }
}

impl From<EliminationError> for Refusal {
    fn from(error: EliminationError) -> Self {
        match error {
            EliminationError::TooManyRows => {
                Self("The projection has too many sides to work out.".to_owned())
            }
            EliminationError::Stopped(stop) => stop.into(),
        }
    }
}

impl Refusal {
    fn unfinished(limit: &str) -> Self {
        Self(format!("The work was not finished: {limit}. The command line can be given more time."))
    }

    fn of_form<T>(program: &Program, form: Result<T, FormError>) -> Result<T, Self> {
        Ok(program.built(form)??)
    }
}

/// Such as "`x` has no bounds (line 3). Declare them."
pub fn in_sentences(diagnostic: &Diagnostic) -> String {
    let line = diagnostic.place.as_ref().map(|place| format!(" (line {})", place.line)).unwrap_or_default();
    let hint = page_hint(diagnostic).map(|hint| format!(" {}.", capital(&hint))).unwrap_or_default();
    format!("{}{line}.{hint}", capital(&diagnostic.message))
}

/// The page has no flags. A slider stands for `--set`, and advice to use any other is left out.
pub fn page_hint(diagnostic: &Diagnostic) -> Option<String> {
    let hint = diagnostic.hint.as_ref()?;
    let is_flag = |word: &str| {
        word.strip_prefix("--")
            .is_some_and(|name| name.starts_with(|letter: char| letter.is_ascii_lowercase()))
    };
    match hint.split_once("pass `--set ") {
        Some((before, _)) => Some(format!("{before}give it one under Parameters")),
        None => (!hint.split([' ', '`']).any(is_flag)).then(|| hint.clone()),
    }
}

/// Values as typed, by name.
pub type Typed = Vec<(String, String)>;

fn named<'a, T>(entries: &'a [(String, T)], name: &str) -> Option<&'a T> {
    entries.iter().find(|entry| entry.0 == name).map(|entry| &entry.1)
}

fn declaration(model: &Model, variable: Variable) -> Declaration {
    let (r#type, bounds) = match variable {
        Variable::Real(id) => {
            (Type::Real, model[id].bounds.as_ref().map(|bounds| [&bounds.low, &bounds.high].map(to_f64)))
        }
        Variable::Bool(_) => (Type::Bool, Some([0.0, 1.0])),
    };
    Declaration { name: model.name_of(variable).to_owned(), r#type, bounds }
}

/// The first two of `names` that differ, with the `chosen` ones in their places where they are among them.
fn two_axes(names: &[&str], chosen: &[Option<String>; 2]) -> Vec<usize> {
    let [x, y] = chosen.each_ref().map(|name| names.iter().position(|known| Some(*known) == name.as_deref()));
    let other = |taken: Option<usize>| (0..names.len()).find(|at| Some(*at) != taken);
    let x = x.or(other(y)).or(y);
    let y = y.filter(|y| Some(*y) != x).or(other(x));
    x.into_iter().chain(y).collect()
}
