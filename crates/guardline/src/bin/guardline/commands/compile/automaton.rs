//! `guardline compile` on an `AUTOMATON`

use guardline::Program;
use guardline::internal::Survey;
use serde_json::json;

use super::{Arguments, listed};
use crate::commands::{Outcome, Status};
use crate::console::Console;
use crate::timer::Timer;

pub fn run(
    program: &Program,
    survey: &Survey,
    arguments: &Arguments,
    timer: &Timer,
    console: &mut Console,
) -> Outcome {
    let Survey { outline, when, may, nonlinear } = survey;
    if arguments.export.are_given()
        && let Err(refusal) = program.mld(timer)
    {
        return Err(refusal);
    }
    if !outline.checks.is_empty() {
        program.checks(timer)?;
    }
    if arguments.report.json {
        console.print_json(json!(survey));
        return Ok(Status::Success);
    }
    let flows = if nonlinear.is_empty() {
        "affine".to_owned()
    } else {
        format!("nonlinear in {}", nonlinear.join(", "))
    };
    console.print(format!("automaton {}", outline.system));
    for (title, facts) in [
        ("states", format!("{} real", outline.states.len())),
        ("inputs", format!("{} real", outline.inputs.len())),
        ("locations", outline.locations.join(", ")),
        ("transitions", format!("{when} WHEN, {may} MAY")),
        ("flows", flows),
        ("checks", listed(outline.checks.iter().map(|check| &check.name))),
        ("controls", listed(outline.controls.iter())),
    ] {
        console.print(format!("  {title:12}{facts}"));
    }
    Ok(Status::Success)
}
