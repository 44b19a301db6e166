//! MUST items that no step meets.

use guardline_model::{Constraint, Logic};
use guardline_syntax::Diagnostic;

use super::Linter;
use crate::search::Unfinished;

const TOPIC: &str = "any step meets the MUST items";

/// Returns false if the model is proved to have no step.
pub(super) fn check(linter: &mut Linter) -> bool {
    let model = linter.model;
    let subject = (model.name.as_str(), model.span);
    match linter.allowed.find(&Logic::Constant(true)) {
        Ok(Some(_)) => true,
        Ok(None) => {
            let finding = conflict(linter).map(|items| report(linter, &items));
            linter.record(TOPIC, subject, finding);
            false
        }
        Err(why) => {
            linter.record(TOPIC, subject, Err(why));
            true
        }
    }
}

/// Items that cannot be met together, with none to spare as far as the budget shows. There are none where a loop
/// has no solution anyway.
fn conflict<'a>(linter: &mut Linter<'a>) -> Result<Vec<&'a Constraint>, Unfinished> {
    if linter.without_must.find(&Logic::Constant(true))?.is_none() {
        return Ok(Vec::new());
    }
    let mut items: Vec<&Constraint> = linter.model.musts.iter().collect();
    for at in (0..items.len()).rev() {
        let spared = items.remove(at);
        let rest = Logic::And(items.iter().map(|item| item.condition.clone()).collect());
        if !matches!(linter.without_must.find(&rest), Ok(None)) {
            items.insert(at, spared);
        }
    }
    Ok(items)
}

fn report(linter: &mut Linter, items: &[&Constraint]) -> Option<Diagnostic> {
    let (last, others) = items.split_last()?;
    let company = match others.len() {
        0 => String::new(),
        1 => " together with an earlier one".to_owned(),
        count => format!(" together with {count} earlier ones"),
    };
    let part = |item: &&Constraint| Diagnostic::note(item.span, "this MUST item conflicts with a later one");
    linter.findings.extend(others.iter().map(part));
    let message = format!("no step within the declared bounds meets this MUST item{company}");
    Some(Diagnostic::warning(last.span, message).with_hint("every run is blocked at its start"))
}
