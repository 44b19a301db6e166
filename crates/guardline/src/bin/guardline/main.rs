//! The command line: a thin shell that reads files, calls the library and prints its reports.

mod commands;
mod console;
mod files;
mod interrupt;
mod snippet;
mod table;
mod timer;

use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{Parser, Subcommand};
use guardline::Diagnostic;

use commands::{
    Status, certify, compile, completions, example, fmt, link, reach, simulate, synthesize, verify,
};
use console::Console;

/// Verifies hybrid systems written in HYSDEL.
#[derive(Parser)]
#[command(name = "guardline", version, after_help = EXIT_STATUS)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const EXIT_STATUS: &str = "Exit status: 0 all hold, 1 some property is violated, 2 bad input or usage, \
                           3 nothing violated but something unknown.";

#[derive(Subcommand)]
enum Command {
    /// Prove each property, or show a run that breaks it
    #[command(after_help = EXIT_STATUS)]
    Verify(verify::Arguments),
    /// Check the proofs in a certificate, in exact arithmetic and with no solver
    #[command(
        after_help = "Exit status: 0 all proofs are accepted, 1 one is rejected, 2 bad input or usage, \
                            3 there is none, or a limit came first."
    )]
    Certify(certify::Arguments),
    /// Compute and draw the states that runs can reach
    Reach(reach::Arguments),
    /// Print one run as CSV
    Simulate(simulate::Arguments),
    /// Find when to switch so that every run reaches a target
    #[command(after_help = synthesize::EXIT_STATUS)]
    Synthesize(synthesize::Arguments),
    /// Report problems and sizes, or export a form or a check
    Compile(compile::Arguments),
    /// Lay files out in the standard way, keeping their comments
    Fmt(fmt::Arguments),
    /// Print the playground link that opens this source
    Link(link::Arguments),
    /// Print a bundled example, or list them
    Example(example::Arguments),
    /// Print the script that completes commands and options in a shell
    Completions(completions::Arguments),
}

fn main() -> ExitCode {
    // Read ahead of the parser, so that a usage error is JSON too.
    let json =
        std::env::args_os().take_while(|argument| argument != "--").any(|argument| argument == "--json");
    let mut console = Console::new(json);
    let outcome = match Arguments::try_parse().map(|arguments| arguments.command) {
        Ok(Command::Verify(arguments)) => verify::run(&arguments, &mut console),
        Ok(Command::Certify(arguments)) => certify::run(&arguments, &mut console),
        Ok(Command::Reach(arguments)) => reach::run(&arguments, &mut console),
        Ok(Command::Simulate(arguments)) => simulate::run(&arguments, &mut console),
        Ok(Command::Synthesize(arguments)) => synthesize::run(&arguments, &mut console),
        Ok(Command::Compile(arguments)) => compile::run(&arguments, &mut console),
        Ok(Command::Fmt(arguments)) => fmt::run(&arguments, &mut console),
        Ok(Command::Link(arguments)) => link::run(&arguments, &mut console),
        Ok(Command::Example(arguments)) => example::run(&arguments, &mut console),
        Ok(Command::Completions(arguments)) => completions::run(&arguments, &mut console),
        Err(error) if json && error.use_stderr() => Err(usage_diagnostic(&error).into()),
        Err(error) => {
            let _ = error.print();
            Ok(if error.use_stderr() { Status::BadInput } else { Status::Success })
        }
    };
    ExitCode::from(console.finish(outcome) as u8)
}

/// Clap writes the cause as its first paragraph, and sometimes a tip after it.
fn usage_diagnostic(error: &clap::Error) -> Diagnostic {
    if error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
        return Diagnostic::error("no command is given");
    }
    let text = error.to_string();
    let cause = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
    let tip = text.lines().find_map(|line| line.trim().strip_prefix("tip: "));
    Diagnostic::error(cause.split_whitespace().collect::<Vec<_>>().join(" "))
        .with_hint(tip.unwrap_or("`guardline help` lists the commands and their options"))
}
