//! Remarks on names that are never defined or never read.

use guardline_syntax::Diagnostic;
use guardline_syntax::tree::{Declaration, Kind, LineKind, Name};
use rustc_hash::FxHashSet;

use super::names::{EPSILON, Scope};

pub(super) fn remarks(scope: &Scope) -> Vec<Diagnostic> {
    let mut read = FxHashSet::from_iter([EPSILON]);
    for expr in scope.tree.expressions() {
        expr.for_each_name(&mut |name, _| {
            read.insert(name);
        });
    }
    if scope.system.is_automaton {
        return automaton_remarks(scope, &read);
    }
    let targets = scope.system.items.iter().filter_map(|item| item.target.as_ref());
    let defined: FxHashSet<&str> = targets.map(|name| name.text.as_str()).collect();
    let remark = |declaration: &Declaration| {
        let name = declaration.name.text.as_str();
        let undefined = if defined.contains(name) { None } else { undefined(declaration) };
        undefined.or_else(|| if read.contains(name) { None } else { unused(declaration) })
    };
    scope.system.declarations.iter().filter_map(remark).collect()
}

fn automaton_remarks(scope: &Scope, read: &FxHashSet<&str>) -> Vec<Diagnostic> {
    let locations = &scope.system.locations;
    let mut entered = FxHashSet::default();
    for location in locations {
        let targets = location.transitions.iter().map(|transition| transition.target.text.as_str());
        entered.extend(targets.filter(|target| *target != location.name.text));
    }
    for line in scope.tree.blocks().flat_map(|block| &block.lines) {
        if let LineKind::Init(expr) = &line.kind {
            expr.for_each_name(&mut |name, _| {
                entered.insert(name);
            });
        }
    }
    // An only location needs no naming, and where the checks are yet to come, the first is likely their start.
    if locations.len() == 1 || scope.tree.blocks().next().is_none() {
        entered.extend(locations.first().map(|first| first.name.text.as_str()));
    }
    let remark = |declaration: &Declaration| {
        let Name { text: name, span } = &declaration.name;
        if declaration.kind == Kind::Location && !entered.contains(name.as_str()) {
            let message = format!("no transition enters `{name}`, and no INIT names it");
            let hint = format!("add a `GOTO {name}`, or start there with `INIT {name} & ...;`");
            return Some(Diagnostic::warning(*span, message).with_hint(hint));
        }
        if read.contains(name.as_str()) { None } else { unused(declaration) }
    };
    scope.system.declarations.iter().filter_map(remark).collect()
}

fn undefined(declaration: &Declaration) -> Option<Diagnostic> {
    let name = &declaration.name.text;
    let (zero, section) = if declaration.is_bool { ("FALSE", "AUTOMATA") } else { ("0", "CONTINUOUS") };
    let (message, hint) = match declaration.kind {
        Kind::State => (
            format!("the state `{name}` has no update, so it becomes {zero}"),
            format!("to keep its value, write `{name} = {name};` in {section}"),
        ),
        Kind::Output => (
            format!("the output `{name}` has no definition, so it is {zero}"),
            "define it in the OUTPUT section of IMPLEMENTATION".to_owned(),
        ),
        Kind::Aux => (
            format!("the auxiliary `{name}` has no definition, so it is free, like an input"),
            "define it or remove it; if it is meant to be free, declare it in INPUT".to_owned(),
        ),
        Kind::Input | Kind::Parameter | Kind::Location => return None,
    };
    Some(Diagnostic::warning(declaration.name.span, message).with_hint(hint))
}

/// Spare parameters and auxiliaries are common and harmless, and a state or an output shows in every run. An input
/// that moves nothing is likely a slip.
fn unused(declaration: &Declaration) -> Option<Diagnostic> {
    let (span, message) = (declaration.name.span, format!("`{}` is never used", declaration.name.text));
    match declaration.kind {
        Kind::State | Kind::Output | Kind::Location => None,
        Kind::Input => {
            Some(Diagnostic::warning(span, message).with_hint("this input has no effect on the model"))
        }
        Kind::Parameter | Kind::Aux => Some(Diagnostic::note(span, message)),
    }
}
