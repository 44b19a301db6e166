//! The checker: a syntax tree to models and checks.
//!
//! The system is instantiated once as it stands and once for each check, since `SET` and `VARY` change every
//! constant. A function here that returns `None` has recorded why, or follows from a fault that was recorded.

mod arithmetic;
mod checks;
mod conditions;
mod flows;
mod formulas;
mod functions;
mod instance;
mod items;
mod limits;
mod locations;
mod names;
mod order;
mod parameters;
mod products;
mod sketch;
mod timed;
mod usage;
mod varied;

use guardline_syntax::{Diagnostic, Parse, Sources, Tree, did_you_mean, parse};

use crate::automaton::{Automaton, Control, TimedCheck, instances};
use crate::{Check, Model, Rational};
use instance::Instance;
use names::{Meaning, Scope};
pub use sketch::Sketch;

/// More diagnostics of one severity than this help nobody, and an error costs a search for what was meant.
const MAX_ERRORS: usize = 100;

/// A parameter's value from the caller. It wins over `SET` and pins a `VARY`; a Boolean is 0 or 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Override {
    pub name: String,
    pub value: Rational,
}

#[derive(Clone, Debug, Default)]
pub struct Compilation {
    /// The system under the overrides alone. Absent on an error in it, or where `unset` is not empty.
    pub system: Option<Model>,
    /// The checks that are free of errors.
    pub checks: Vec<Check>,
    /// As `system`, for a source with an `AUTOMATON`. Then `system` and `checks` are empty.
    pub automaton: Option<Automaton>,
    /// The automaton's checks that are free of errors.
    pub timed_checks: Vec<TimedCheck>,
    /// The `CONTROL` blocks that are free of errors.
    pub controls: Vec<Control>,
    /// Sorted by place. A faulty override is an error at the system's name.
    pub diagnostics: Vec<Diagnostic>,
    /// An error for each symbolic parameter that the bare system needs. Only what needs `system` shows them.
    pub unset: Vec<Diagnostic>,
    pub tree: Tree,
}

impl Compilation {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// See [`instances`].
    pub fn automata(&self) -> impl Iterator<Item = &Automaton> {
        instances(self.automaton.as_ref(), &self.timed_checks, &self.controls)
    }
}

/// Parses and checks a source.
pub fn compile(sources: &Sources, overrides: &[Override]) -> Compilation {
    let Parse { tree, diagnostics } = parse(sources);
    let mut compilation = Compilation { diagnostics, ..Compilation::default() };
    if let Some(system) = &tree.system {
        let scope = Scope::new(sources, &tree, system, &mut compilation.diagnostics);
        compilation.diagnostics.extend(overrides.iter().filter_map(|given| refuse_override(&scope, given)));
        match limits::refuse_blocks(&scope) {
            None => instantiate(&scope, overrides, &mut compilation),
            refusal => compilation.diagnostics.extend(refusal),
        }
    }
    tidy(&mut compilation.diagnostics);
    Compilation { tree, ..compilation }
}

fn instantiate(scope: &Scope, overrides: &[Override], compilation: &mut Compilation) {
    let mut bare = Instance::new(scope, overrides, None);
    if !scope.system.is_automaton {
        bare.order();
    }
    bare.refuse_excess();
    compilation.unset = bare.unset_errors();
    compilation.diagnostics.append(&mut bare.diagnostics);
    let sound = !compilation.has_errors();
    let is_automaton = scope.system.is_automaton;
    for blocks in [&scope.tree.checks, &scope.tree.controls] {
        for (index, block) in blocks.iter().enumerate() {
            let mut instance = Instance::new(scope, overrides, Some(block));
            let earlier = &mut blocks[..index].iter().map(|earlier| &earlier.name);
            instance.refuse_repeat(&block.name, checks::noun(block), earlier);
            match (block.is_control, is_automaton) {
                (false, false) => compilation.checks.extend(instance.check(block).filter(|_| sound)),
                (false, true) => {
                    compilation.timed_checks.extend(instance.timed_check(block).filter(|_| sound))
                }
                (true, true) => compilation.controls.extend(instance.control(block).filter(|_| sound)),
                (true, false) => instance.refuse_control(block),
            }
            compilation.diagnostics.append(&mut instance.diagnostics);
            tidy(&mut compilation.diagnostics);
        }
    }
    if sound {
        compilation.diagnostics.extend(usage::remarks(scope));
    }
    match sound && compilation.unset.is_empty() {
        true if is_automaton => compilation.automaton = Some(bare.take_automaton()),
        true => compilation.system = Some(bare.model),
        false => {}
    }
}

fn refuse_override(scope: &Scope, given: &Override) -> Option<Diagnostic> {
    let name = &given.name;
    let (why, hint) = match scope.meaning(name) {
        Some(Meaning::Parameter(index)) => {
            let is_truth = given.value.is_zero() || given.value.is_one();
            if is_truth || !scope.parameters[index].is_bool {
                return None;
            }
            ("it is a Boolean".to_owned(), Some("give it 0 or 1".to_owned()))
        }
        Some(meaning) => (format!("it is {}, not a parameter", scope.describe(meaning)), None),
        None if scope.tree.unread.contains(name) => return None,
        None => ("there is no such parameter".to_owned(), did_you_mean(name, scope.parameter_names())),
    };
    Some(Diagnostic {
        hint,
        ..Diagnostic::error(scope.system.name.span, format!("cannot set `{name}`: {why}"))
    })
}

/// Sorts by place, and drops what each instance has said again and what is beyond the limit.
fn tidy(diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.sort_by(|a, b| (a.span, a.severity, &a.message).cmp(&(b.span, b.severity, &b.message)));
    diagnostics.dedup_by(|a, b| a.span == b.span && a.message == b.message);
    let mut counts = [0; 3];
    diagnostics.retain(|diagnostic| {
        let count = &mut counts[diagnostic.severity as usize];
        *count += 1;
        *count <= MAX_ERRORS
    });
}
