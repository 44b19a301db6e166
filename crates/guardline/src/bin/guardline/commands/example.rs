//! `guardline example`

use std::path::Path;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser};
use guardline_examples::MODELS;

use super::{Outcome, Status};
use crate::console::Console;

#[derive(Args)]
pub struct Arguments {
    /// The example to print; with none, their names are listed
    #[arg(value_parser = PossibleValuesParser::new(spellings()), ignore_case = true)]
    name: Option<String>,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    match &arguments.name {
        None => MODELS.iter().for_each(|(file, _)| console.print(name(file))),
        Some(wanted) => {
            let is_wanted =
                |file: &'static str| [file, name(file)].iter().any(|one| one.eq_ignore_ascii_case(wanted));
            MODELS
                .iter()
                .filter(|(file, _)| is_wanted(file))
                .for_each(|(_, text)| console.print_bytes(text.as_bytes()));
        }
    }
    Ok(Status::Success)
}

/// An example may also be asked for by the name of its file.
fn spellings() -> impl Iterator<Item = PossibleValue> {
    MODELS.iter().map(|(file, _)| PossibleValue::new(name(file)).alias(file))
}

/// The file's name without its extension, unless that is the name of a HYSDEL example beside it.
fn name(file: &'static str) -> &'static str {
    let stem = Path::new(file).file_stem().and_then(|stem| stem.to_str()).unwrap_or(file);
    let is_taken = MODELS.iter().any(|(other, _)| *other != file && other.strip_suffix(".hys") == Some(stem));
    if is_taken { file } else { stem }
}
