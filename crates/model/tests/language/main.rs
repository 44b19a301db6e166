//! The language as a user meets it: text in, diagnostics or values out.

mod automata;
mod limits;
mod meaning;
mod real_files;
mod snippets;

use guardline_model::{Compilation, compile};
use guardline_syntax::Sources;

fn compiled(text: &str) -> Compilation {
    compile(&Sources::single("test.hys", text), &[])
}

fn system(interface: &str, implementation: &str) -> String {
    format!("SYSTEM s {{ INTERFACE {{ {interface} }} IMPLEMENTATION {{ {implementation} }} }}")
}
