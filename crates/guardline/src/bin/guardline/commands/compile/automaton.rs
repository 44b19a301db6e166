//! `guardline compile` on an `AUTOMATON`

use guardline::Diagnostic;
use guardline::internal::Survey;
use serde_json::json;

use super::{Arguments, listed};
use crate::commands::{Outcome, Status};
use crate::console::Console;

pub fn run(survey: &Survey, arguments: &Arguments, console: &mut Console) -> Outcome {
    let Survey { outline, when, may, nonlinear, .. } = survey;
    console.remark(&survey.warnings);
    if arguments.export.are_given() {
        let message =
            "an AUTOMATON has no MLD or PWA form, and no export: they describe steps in discrete time";
        let hint =
            "sample the flows and write them as a SYSTEM, or use `verify`, `reach` and `simulate` on this";
        let mut refusal = Diagnostic::error(message).with_hint(hint);
        refusal.place = Some(survey.place.clone());
        return Err(refusal.into());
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
