//! What an editor asks of the library.

mod assistance;
mod automata;
mod plain;
mod starter;

use std::fs;
use std::path::{Path, PathBuf};

fn project() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The texts of the models in a folder.
fn models_in(folder: &str) -> Vec<String> {
    let Ok(entries) = fs::read_dir(project().join(folder)) else {
        eprintln!("skipped: {folder} is missing");
        return Vec::new();
    };
    let paths = entries.map(|entry| entry.unwrap().path());
    paths
        .filter(|path| path.extension().is_some_and(|e| e == "hys"))
        .map(|p| fs::read_to_string(p).unwrap())
        .collect()
}

fn system(interface: &str, implementation: &str) -> String {
    format!("SYSTEM s {{ INTERFACE {{ {interface} }} IMPLEMENTATION {{ {implementation} }} }}\n")
}
