//! The simulator, the MLD form and the PWA form against each other and against outside answers.

mod agreement;
mod mld;
mod pwa;
mod random;
mod reference;

use guardline_mld::FormError;
use guardline_model::{Model, Override, compile};
use guardline_syntax::Sources;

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
