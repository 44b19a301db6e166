//! Guardline's page and its worker. Internal: only the `guardline` crate has a stable interface.
//!
//! Each half is a binary of its own. The page names the library's report types and never calls its engine, so
//! the linker leaves the engine out of the main thread's wasm.

pub mod page;
mod protocol;
pub mod worker;
