//! Keeps the model affine in the parameters under `VARY`.

use guardline_syntax::Span;
use guardline_syntax::tree::Expr;

use super::arithmetic::{Cause, Value};
use super::instance::Instance;
use super::names::Meaning;
use super::parameters::Binding;
use crate::{Affine, RealId};

/// A function of a varied parameter that is not affine. It is a fault only once the model's meaning rests on it:
/// a derived parameter may be spare, or feed only hand-written bounds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Curve {
    pub id: RealId,
    pub span: Span,
    /// As in "a divisor".
    pub place: &'static str,
}

impl From<Curve> for Value {
    fn from(curve: Curve) -> Self {
        Value { affine: Affine::default(), cause: Some(Cause::Curved(curve)) }
    }
}

impl Cause {
    pub fn varied(self) -> Option<RealId> {
        match self {
            Cause::Varied(id) | Cause::Curved(Curve { id, .. }) => Some(id),
            Cause::Variable => None,
        }
    }
}

impl Instance<'_> {
    /// What becomes of a `value` that is not a constant, in a `place` that is affine in nothing.
    pub fn curve(&mut self, value: Value, span: Span, place: &'static str) -> Option<Value> {
        match value.cause {
            Some(Cause::Varied(id)) => Some(Curve { id, span, place }.into()),
            Some(Cause::Curved(curve)) => Some(curve.into()),
            _ => self.fixed(value, span, place).map(Value::constant),
        }
    }

    /// Passes if a value with this cause is affine.
    pub fn straight(&mut self, cause: Option<Cause>) -> Option<()> {
        let Some(Cause::Curved(Curve { id, span, place })) = cause else { return Some(()) };
        self.refuse_varied(id, span, &format!("stands in {place}"))
    }

    pub fn refuse_varied<T>(&mut self, id: RealId, span: Span, fault: &str) -> Option<T> {
        let (name, place) = (&self.model[id].name, self.scope.place(self.varied[&id], span));
        let need = if self.scope.system.is_automaton { "all but the flows to be" } else { "a model that is" };
        let hint = format!(
            "the VARY {place} needs {need} affine in `{name}`; try single values with `SET {name} = ...;`"
        );
        self.fail(span, format!("`{name}` cannot be varied: here it {fault}"), hint)
    }

    /// The derived parameter that brings the varied one into `expr`, unless it stands there itself.
    pub fn carrier<'e>(&self, id: RealId, expr: &'e Expr) -> Option<&'e str> {
        let mut carriers = Vec::new();
        expr.for_each_name(&mut |name, _| {
            if let Some(Meaning::Parameter(index)) = self.scope.meaning(name)
                && let Binding::Known(value) = &self.bindings[index]
                && value.cause.and_then(Cause::varied) == Some(id)
            {
                carriers.push(name);
            }
        });
        carriers.first().copied().filter(|_| !carriers.contains(&self.model[id].name.as_str()))
    }
}
