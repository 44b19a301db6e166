//! `guardline completions`

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::{Outcome, Status};
use crate::console::Console;

#[derive(Args)]
pub struct Arguments {
    shell: Shell,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut crate::Arguments::command(), "guardline", &mut script);
    console.print_bytes(&script);
    Ok(Status::Success)
}
