//! The locations of an automaton: flows, invariants and transitions.

use guardline_syntax::did_you_mean;
use guardline_syntax::tree::{self, Equation, Expr, ExprKind, Kind, Name};

use super::instance::{Context, Instance};
use super::names::Meaning;
use crate::automaton::{Automaton, Flow, Location, Transition, Trigger};
use crate::{Affine, Comparison, Logic, Rational, RealId, Role, Variable};

const GUARD: Context = Context::Location("a guard");

impl Instance<'_> {
    /// The automaton, once nothing more is to be read in this instance.
    pub fn take_automaton(&mut self) -> Automaton {
        let mut model = std::mem::take(&mut self.model);
        model.reals.iter_mut().for_each(|real| real.definition = None);
        model.bools.iter_mut().for_each(|location| location.definition = None);
        Automaton { model, locations: std::mem::take(&mut self.locations) }
    }

    /// It lacks whatever has an error.
    pub fn location(&mut self, location: &tree::Location) -> Location {
        self.context = Context::Flow;
        let mut flows = Vec::new();
        for (index, equation) in location.flows.iter().enumerate() {
            let (state, rate) =
                (self.state(equation, &location.flows[..index], "flow"), self.term(&equation.value));
            flows.extend(state.zip(rate).map(|(state, rate)| Flow { state, rate, span: equation.span }));
        }
        self.context = Context::Location("an invariant");
        let mut invariant = Vec::new();
        for line in &location.invariants {
            self.conjunction(line, &mut invariant);
        }
        for id in self.model.reals_with(Role::State) {
            let Some(bounds) = &self.model[id].bounds else { continue };
            let [low, high] = [&bounds.low, &bounds.high].map(|end| Affine::constant(end.clone()));
            let state = Affine::variable(id);
            invariant.extend([Comparison::at_most(low, &state), Comparison::at_most(state, &high)]);
        }
        let transitions =
            location.transitions.iter().filter_map(|written| self.transition(written)).collect();
        Location { name: location.name.text.clone(), span: location.name.span, flows, invariant, transitions }
    }

    fn transition(&mut self, transition: &tree::Transition) -> Option<Transition> {
        self.context = GUARD;
        let mut guard = Vec::new();
        if let Some(condition) = &transition.guard {
            self.conjunction(condition, &mut guard);
        }
        self.context = Context::Location("a reset");
        let mut resets = Vec::new();
        for (index, equation) in transition.resets.iter().enumerate() {
            let state = self.state(equation, &transition.resets[..index], "reset");
            resets.extend(state.zip(self.affine(&equation.value)));
        }
        let target = self.destination(&transition.target);
        let cost = transition.cost.as_ref().map_or(Some(Rational::ONE), |cost| self.cost(cost));
        let trigger = if transition.is_urgent { Trigger::When } else { Trigger::May };
        Some(Transition { span: transition.span, trigger, guard, target: target?, resets, cost: cost? })
    }

    fn cost(&mut self, expr: &Expr) -> Option<Rational> {
        let cost = self.constant(expr, "a COST")?;
        if cost < Rational::ZERO {
            return self.reject(
                expr.span,
                "is a negative cost",
                "a COST is 0 or more, so that a cheapest path exists",
            );
        }
        Some(cost)
    }

    fn destination(&mut self, name: &Name) -> Option<usize> {
        let scope = self.scope;
        let hint = match scope.meaning(&name.text) {
            Some(Meaning::Variable(location @ Variable::Bool(id)))
                if scope.declaration(location).kind == Kind::Location =>
            {
                return Some(id.0);
            }
            Some(meaning) => format!("it is {}", scope.describe(meaning)),
            None if scope.tree.unread.contains(&name.text) || self.is_flooded() => return None,
            None => {
                did_you_mean(&name.text, scope.system.locations.iter().map(|known| known.name.text.as_str()))
                    .unwrap_or_else(|| format!("add `LOCATION {} {{ }}`", name.text))
            }
        };
        self.reject(name.span, "is not a location", hint)
    }

    /// The state on the left of a flow or a reset, as `what` says.
    fn state(&mut self, equation: &Equation, earlier: &[Equation], what: &str) -> Option<RealId> {
        let name = &equation.state;
        let id = match self.lookup(&name.text, name.span)? {
            Meaning::Variable(Variable::Real(id)) if self.model[id].role == Role::State => id,
            // The parser has refused its declaration.
            Meaning::Variable(variable) if self.scope.declaration(variable).kind == Kind::State => {
                return None;
            }
            meaning => {
                let fault = format!("is {}, and only a state has a {what}", self.scope.describe(meaning));
                return self.reject(name.span, &fault, "what changes along a run is declared in STATE");
            }
        };
        let Some(first) = earlier.iter().find(|other| other.state.text == name.text) else { return Some(id) };
        let hint = format!("the first is {}; keep one", self.scope.place(first.span, name.span));
        self.reject(name.span, &format!("already has a {what} here"), hint)
    }

    /// Adds the rows of a guard or an invariant.
    fn conjunction(&mut self, expr: &Expr, rows: &mut Vec<Comparison>) {
        if let ExprKind::And(operands) = &expr.without_brackets().kind {
            return operands.iter().for_each(|operand| self.conjunction(operand, rows));
        }
        if self.logic(expr).is_some_and(|condition| !add_rows(&condition, true, rows)) {
            let hint = if self.context == GUARD {
                "write two transitions, one for each alternative; `a != b` is `a < b` or `a > b`"
            } else {
                "write two locations, one for each alternative, with transitions between them"
            };
            self.reject::<()>(expr.span, "has alternatives, but only `&` can join comparisons here", hint);
        }
    }
}

/// Adds comparisons that all hold exactly where `condition` has the value `truth`. Returns whether there are such.
pub(super) fn add_rows(condition: &Logic, truth: bool, rows: &mut Vec<Comparison>) -> bool {
    match (condition, truth) {
        (Logic::Constant(value), _) if *value == truth => {}
        (Logic::Constant(_), _) => {
            rows.push(Comparison { expression: Affine::constant(Rational::ONE), strict: false })
        }
        (Logic::Compare(comparison), true) => rows.push(comparison.clone()),
        (Logic::Compare(comparison), false) => rows.push(!comparison.clone()),
        (Logic::Not(operand), _) => return add_rows(operand, !truth, rows),
        (Logic::And(operands), true) | (Logic::Or(operands), false) => {
            return operands.iter().all(|operand| add_rows(operand, truth, rows));
        }
        _ => return false,
    }
    true
}
