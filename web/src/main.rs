//! Guardline's page and its worker. Internal: only the `guardline` crate has a stable interface.
//!
//! Both halves are in one wasm module, so that what they share is downloaded once. The page names the library's
//! report types and never calls its engine, which runs in workers only.

mod page;
mod protocol;
mod worker;

fn main() {
    console_error_panic_hook::set_once();
}
