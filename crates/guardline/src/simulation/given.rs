//! Values that a user gives to variables.

use guardline_model::{BoolId, Model, Rational, RealId, Role, Valuation, Variable};

use crate::text::Text;
use crate::tracer::declaration_of;
use crate::{BadInput, ByName, Diagnostic, literal, names};

pub enum Given {
    Real(RealId, Rational),
    Bool(BoolId, bool),
}

impl Given {
    /// The error has no place, which the caller knows better.
    pub fn parse(model: &Model, variable: Variable, text: &str) -> Result<Self, Diagnostic> {
        let name = model.name_of(variable);
        let given = match variable {
            _ if text.is_empty() => return Err(Diagnostic::error(format!("`{name}` is given no value"))),
            Variable::Real(id) => literal::real(text).map(|value| Self::Real(id, value)),
            Variable::Bool(id) => {
                literal::boolean(text).map(|value| Self::Bool(id, value)).ok_or_else(|| {
                    let error = Diagnostic::error(format!("{} is not a Boolean", names::quoted(text)));
                    error.with_hint("write 0, 1, true or false")
                })
            }
        };
        given.map_err(|why| Diagnostic { message: format!("bad value for `{name}`: {}", why.message), ..why })
    }

    pub fn variable(&self) -> Variable {
        match self {
            Self::Real(id, _) => Variable::Real(*id),
            Self::Bool(id, _) => Variable::Bool(*id),
        }
    }

    pub fn put(&self, values: &mut Valuation) {
        match self {
            Self::Real(id, value) => values[*id] = value.clone(),
            Self::Bool(id, value) => values[*id] = *value,
        }
    }
}

/// The state at step 0.
pub fn start(text: &Text, model: &Model, init: &ByName<String>) -> Result<Valuation, BadInput> {
    let states = || model.variables_with(Role::State);
    let declared = |state| text.place(declaration_of(model, state));
    let mut values = Valuation::zero(model);
    let mut diagnostics = Vec::new();
    for (name, value) in init.iter() {
        let given = match states().find(|state| model.name_of(*state) == name) {
            Some(state) => {
                Given::parse(model, state, value.trim()).map_err(|error| error.at(declared(state)))
            }
            None => Err(names::unknown("state", name, states().map(|state| model.name_of(state)))
                .at(text.place(model.span))),
        };
        match given {
            Ok(given) => given.put(&mut values),
            Err(error) => diagnostics.push(error),
        }
    }
    let missing: Vec<Variable> = states().filter(|state| init.get(model.name_of(*state)).is_none()).collect();
    if let Some(first) = missing.first() {
        let missing = || missing.iter().map(|state| model.name_of(*state));
        let example: Vec<String> = missing().map(|name| format!("{name}=0")).collect();
        diagnostics.push(
            Diagnostic::error(format!("no starting value is given for {}", names::list(missing())))
                .at(declared(*first))
                .with_hint(format!("every state needs one, as in --init {}", example.join(","))),
        );
    }
    if diagnostics.is_empty() { Ok(values) } else { Err(BadInput { diagnostics }) }
}
