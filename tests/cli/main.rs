//! The `guardline` command, run as a user runs it.

mod bad_input;
mod compile;
mod link;
mod reach;
mod shell;
mod simulate;
mod streams;
mod verify;
