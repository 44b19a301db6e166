//! Flow pipes and verdicts, against closed forms and an integrator of the tests' own.

mod enclosure;
mod ranges;
mod simulation;
mod verdicts;

use guardline_flow::Analysis;
use guardline_model::{Compilation, compile};
use guardline_solve::Unlimited;
use guardline_syntax::Sources;

fn compiled(text: &str) -> Compilation {
    let mut sources = Sources::new();
    sources.add("model.ha", text);
    let compiled = compile(&sources, &[]);
    assert!(!compiled.has_errors(), "{:?} in\n{text}", compiled.diagnostics);
    compiled
}

fn analyses(text: &str) -> Vec<Analysis> {
    compiled(text).timed_checks.into_iter().map(|check| Analysis::new(check, &Unlimited).unwrap()).collect()
}
