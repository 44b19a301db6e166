//! What may be typed inside a location.

use guardline_syntax::tree::{Declaration, Kind};

use super::{CONSTANTS, Chooser, Completion, READABLE, STARTING, Type, name, touches};

impl Chooser<'_> {
    pub(super) fn in_location(&self) -> Vec<Completion> {
        let context = &self.context;
        let Some(&last) = context.item.last() else {
            let cost = context.after_reset.then(|| self.word("COST"));
            return self.starting("LOCATION").into_iter().chain(cost).collect();
        };
        let words = |words: &[&'static str]| words.iter().map(|word| self.word(word)).collect();
        match (context.item[0], context.last_of(&["GOTO", "COST"]), context.after_operand) {
            _ if last == "GOTO" => self.names(&[Kind::Location], Type::Either),
            (_, Some("GOTO"), _) => words(&["RESET", "COST"]),
            (_, Some(_), true) => words(&["RESET"]),
            (_, Some(_), false) => self.operands(CONSTANTS, Type::Real),
            ("INVARIANT", _, true) => words(&["IN"]),
            ("WHEN" | "MAY", _, true) => words(&["GOTO", "IN"]),
            ("INVARIANT" | "WHEN" | "MAY", _, false) => {
                let unguarded = (last == "MAY").then(|| self.word("GOTO"));
                self.operands(STARTING, Type::Either).into_iter().chain(unguarded).collect()
            }
            _ => Vec::new(),
        }
    }

    /// In a FLOW, or else in a RESET.
    pub(super) fn in_equation(&self, is_flow: bool) -> Vec<Completion> {
        match &self.context.item {
            item if item.is_empty() => self.left_sides(is_flow),
            item if self.context.after_operand || !item.contains(&"=") => Vec::new(),
            _ => self.operands(if is_flow { READABLE } else { STARTING }, Type::Real),
        }
    }

    /// The states that have no equation here yet.
    fn left_sides(&self, is_flow: bool) -> Vec<Completion> {
        let location = self.document.locations().iter().find(|location| touches(location.span, self.cursor));
        let written = location.and_then(|location| {
            let transition =
                location.transitions.iter().find(|transition| touches(transition.span, self.cursor));
            if is_flow { Some(&location.flows) } else { transition.map(|transition| &transition.resets) }
        });
        let is_open = |declared: &&Declaration| {
            let mut taken = written.into_iter().flatten().map(|equation| &equation.state);
            declared.kind == Kind::State
                && !taken.any(|state| state.text == declared.name.text && !touches(state.span, self.cursor))
        };
        let side = |declared: &Declaration| {
            let snippet = is_flow.then(|| format!("{}' = ${{rate}};", declared.name.text));
            // Where the equation is there already, only its name is being changed.
            let is_edited =
                written.into_iter().flatten().any(|equation| touches(equation.state.span, self.cursor));
            Completion { snippet: snippet.filter(|_| !is_edited), ..name(declared) }
        };
        self.document.declarations().iter().filter(is_open).map(side).collect()
    }
}
