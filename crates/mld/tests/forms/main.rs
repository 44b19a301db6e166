//! The simulator, the MLD form and the PWA form against each other and against outside answers.

mod agreement;
mod lint;
mod mld;
mod posedness;
mod pwa;
mod random;
mod reference;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use guardline_mld::FormError;
use guardline_model::{Model, Override, compile};
use guardline_solve::{Budget, Stop};
use guardline_syntax::Sources;

/// A budget that allows this many checks.
struct Checks(usize, AtomicUsize);

impl Checks {
    fn new(count: usize) -> Self {
        Self(count, AtomicUsize::new(0))
    }
}

impl Budget for Checks {
    fn check(&self) -> Result<(), Stop> {
        if self.1.fetch_add(1, Relaxed) < self.0 { Ok(()) } else { Err(Stop::Timeout) }
    }
}

fn model_with(source: &str, overrides: &[Override]) -> Model {
    let compilation = compile(&Sources::single("test.hys", source), overrides);
    compilation.system.unwrap_or_else(|| panic!("{:?}\n{source}", compilation.diagnostics))
}

fn system(interface: &str, implementation: &str) -> Model {
    model_with(
        &format!("SYSTEM s {{ INTERFACE {{ {interface} }} IMPLEMENTATION {{ {implementation} }} }}"),
        &[],
    )
}

fn refusal<T>(result: Result<T, FormError>) -> String {
    match result {
        Err(FormError::Refused(diagnostic)) => diagnostic.message,
        _ => panic!("it was not refused"),
    }
}
