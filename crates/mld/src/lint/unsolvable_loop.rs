//! A loop of definitions that has no solution at some state and input.

use guardline_model::{Model, Role, Variable};
use guardline_syntax::Diagnostic;

use super::{Finding, Linter};
use crate::cone::{Cone, implicit, loops, restricted};
use crate::pwa::domain;
use crate::search::{Allowance, Effort, Search};
use crate::signal::place;
use crate::wording::{at, list};

/// How often the listing of a loop's solutions may ask its budget, in the first pass and in the second.
const CHECKS: [usize; 2] = [10_000, 300_000];

pub(super) fn check(linter: &mut Linter) {
    let model = linter.model;
    let mut reported: Vec<Variable> = Vec::new();
    for members in loops(model) {
        let cone = Cone::new(model, members.iter().copied());
        if reported.iter().any(|earlier| cone.contains(*earlier)) {
            continue;
        }
        let named: Vec<Variable> =
            members.iter().copied().filter(|v| model.role_of(*v) != Role::Cast).collect();
        let finding = examine(linter, &named, &cone);
        if linter.record(
            "a loop always has a solution",
            (model.name_of(named[0]), place(model, named[0])),
            finding,
        ) {
            reported.push(named[0]);
        }
    }
}

/// The point is one that the MUST items allow, as far as they can be judged without a solution.
fn examine(linter: &Linter, members: &[Variable], cone: &Cone) -> Finding {
    let Search { model, budget, effort, .. } = linter.allowed;
    budget.check()?;
    let allowance = Allowance::new(budget, CHECKS[usize::from(effort != Effort::Quick)]);
    let definitions = Model { musts: Vec::new(), ..cone.slice(model) };
    let solvable = domain(&definitions, &allowance).map_err(|_| allowance.cause())?;
    let open = implicit(model);
    let explicit = restricted(model, |variable| !open.contains(&variable));
    let Some(witness) = Search::new(&explicit, budget, effort).find(&!solvable)? else { return Ok(None) };
    let given = cone.sources(model).filter(|variable| !open.contains(variable));
    let message = format!(
        "the loop through {} has no solution{}",
        list(members.iter().map(|member| model.name_of(*member))),
        at(model, given, &witness.tidy(&explicit)),
    );
    let hint = "a run that gets there is blocked; to break a loop, make one of its members a state";
    Ok(Some(Diagnostic::warning(place(model, members[0]), message).with_hint(hint)))
}
