//! The `guardline` command, run as a user runs it.

mod automata;
mod bad_input;
mod certify;
mod compile;
mod export;
mod fmt;
mod implicit;
mod installed;
mod limits;
mod limits_of_automata;
mod link;
mod methods;
mod ranges;
mod reach;
mod saved_files;
mod shell;
mod simulate;
mod streams;
mod synthesize;
mod tutorial;
mod verify;
