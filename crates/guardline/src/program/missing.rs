//! The errors for a source that lacks the kind of block that was asked for. Each offers one to start from.

use crate::{BadInput, Diagnostic, Outline, Program, Type};

impl Program {
    pub(super) fn no_checks(&self) -> BadInput {
        let Outline { locations, states, controls, .. } = self.outline();
        let x = states.first().filter(|state| state.r#type == Type::Real).map_or("x", |state| &state.name);
        let location = locations.first().map_or_else(String::new, |name| format!("{name} & "));
        let example =
            format!("CHECK first {{ INIT {location}{x} IN [0, 1]; HORIZON 20; NEVER high: {x} > 2; }}");
        let hint = match controls[..] {
            [] => format!("add one after the {} or in a second file, such as `{example}`", self.kind()),
            _ => "its CONTROL blocks are solved by `guardline synthesize`".to_owned(),
        };
        self.lacks("CHECK", &hint)
    }

    pub(crate) fn no_controls(&self) -> BadInput {
        let Outline { locations, states, .. } = self.outline();
        let Some((first, last)) = locations.first().zip(locations.last()) else {
            let hint =
                "a CONTROL block needs an AUTOMATON; in a SYSTEM, a POSSIBLY finds inputs that reach a goal";
            return self.lacks("CONTROL", hint);
        };
        let ranges: String = states.iter().map(|state| format!(" & {} IN [0, 1]", state.name)).collect();
        let example = format!("CONTROL first {{ INIT {first}{ranges}; TARGET {last}; HORIZON 20; }}");
        self.lacks("CONTROL", &format!("add one, such as `{example}`"))
    }

    fn kind(&self) -> &'static str {
        if self.blocks().is_some() { "automaton" } else { "system" }
    }

    /// A parameter with no value is the error to mend first.
    fn lacks(&self, block: &str, hint: &str) -> BadInput {
        let model = match self.blocks() {
            Some(blocks) => blocks.any_automaton().map(|automaton| &automaton.model),
            None => self.system(),
        };
        match model {
            Ok(model) => Diagnostic::error(format!("{} `{}` has no {block}", self.kind(), model.name))
                .at(self.text.place(model.span))
                .with_hint(hint)
                .into(),
            Err(unset) => unset,
        }
    }
}
