//! The example models and the lessons.
//!
//! Internal to Guardline: only the `guardline` crate has a stable interface.

/// The name and the text of each file in a folder, in order of name.
pub type Folder = &'static [(&'static str, &'static str)];

pub const MODELS: Folder = &include!(concat!(env!("OUT_DIR"), "/examples.rs"));
pub const LESSONS: Folder = &include!(concat!(env!("OUT_DIR"), "/lessons.rs"));

/// The text of one file. In a constant, a wrong name fails the build, and the other files are not linked.
pub const fn text(folder: Folder, name: &str) -> &'static str {
    match folder {
        [] => panic!("there is no such file"),
        [(file, text), ..] if file.as_bytes().eq_ignore_ascii_case(name.as_bytes()) => text,
        [_, rest @ ..] => text(rest, name),
    }
}
