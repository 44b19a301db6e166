//! Guardline's page and its worker. Internal: only the `guardline` crate has a stable interface.
//!
//! Both halves are in one wasm module, so that what they share is downloaded once. The page names the library's
//! report types and never calls its engine, which runs in workers only. For any other target it is empty, so that
//! commands on the whole workspace work.

#[cfg(target_arch = "wasm32")]
mod page;
#[cfg(target_arch = "wasm32")]
mod protocol;
#[cfg(target_arch = "wasm32")]
mod worker;

fn main() {
    #[cfg(target_arch = "wasm32")]
    console_error_panic_hook::set_once();
}
