//! The items of the implementation to definitions and MUST constraints.

use guardline_syntax::tree::{self, Branch, Expr, ExprKind, Item, Kind, Name, Relation, Section};

use super::arithmetic::{Cause, Value};
use super::conditions::inequality;
use super::instance::{Context, Instance};
use super::names::{EPSILON, Meaning};
use super::parameters::default_epsilon;
use crate::{
    Affine, BoolDefinition, Bounds, Constraint, Hint, Logic, Rational, RealDefinition, Role, Variable,
};

impl Instance<'_> {
    pub fn item(&mut self, item: &Item) -> Option<()> {
        self.context = Context::Item(None);
        let Some(name) = &item.target else {
            let condition = self.must(&item.value.expr)?;
            self.model.musts.push(Constraint { condition, span: item.span });
            return Some(());
        };
        let target = self.target(name, item)?;
        self.context = Context::Item(Some(target).filter(|_| self.model.role_of(target) == Role::Auxiliary));
        match target {
            Variable::Real(id) => self.model.reals[id.0].definition = Some(self.real_definition(item)?),
            Variable::Bool(id) if item.section == Section::Ad => {
                self.model.bools[id.0].definition = Some(self.threshold(&item.value)?);
            }
            Variable::Bool(id) => {
                self.model.bools[id.0].definition =
                    Some(BoolDefinition::Logic(self.logic(&item.value.expr)?));
            }
        }
        Some(())
    }

    /// The variable on the left, marked as defined by `item`.
    fn target(&mut self, name: &Name, item: &Item) -> Option<Variable> {
        let meaning = self.lookup(&name.text, name.span)?;
        let (fits, hint) = match meaning {
            Meaning::Parameter(_) => (false, "a parameter gets its value where it is declared"),
            Meaning::Variable(variable) => {
                let declaration = self.scope.declaration(variable);
                (item.section.defines(declaration), home(declaration))
            }
        };
        let (Meaning::Variable(variable), true) = (meaning, fits) else {
            let fault = format!(
                "is {}, which {} cannot define",
                self.scope.describe(meaning),
                item.section.keyword()
            );
            return self.reject(name.span, &fault, hint);
        };
        let (role, defined) = match variable {
            Variable::Real(id) => {
                let real = &mut self.model.reals[id.0];
                (&mut real.role, &mut real.item)
            }
            Variable::Bool(id) => {
                let boolean = &mut self.model.bools[id.0];
                (&mut boolean.role, &mut boolean.item)
            }
        };
        if let Some(first) = *defined {
            let hint = format!("its first definition is {}", self.scope.place(first, name.span));
            return self.reject(name.span, "is defined twice", hint);
        }
        *defined = Some(item.span);
        if *role == Role::Free {
            *role = Role::Auxiliary;
        }
        Some(variable)
    }

    fn real_definition(&mut self, item: &Item) -> Option<RealDefinition> {
        let Some(condition) = &item.condition else {
            return self.affine(&item.value.expr).map(RealDefinition::Linear);
        };
        let condition = self.logic(condition);
        let then = self.affine(&item.value.expr);
        let otherwise =
            item.otherwise.as_ref().map_or(Some(Affine::default()), |branch| self.affine(&branch.expr));
        let hints = [Some(&item.value), item.otherwise.as_ref()].map(|branch| {
            let hint = branch?.hint.as_ref()?;
            // The third entry means nothing in DA, but a slip in it is still one.
            self.hint_entry(&hint.epsilon);
            self.hint(&hint.range, |end| end)
        });
        Some(RealDefinition::Switch {
            condition: condition?,
            then: then?,
            otherwise: otherwise?,
            hints: Box::new(hints),
        })
    }

    fn threshold(&mut self, branch: &Branch) -> Option<BoolDefinition> {
        let expr = branch.expr.without_brackets();
        let (relation, sides) = match &expr.kind {
            ExprKind::Compare(Relation::Equal | Relation::Unequal, _) | ExprKind::In(..) => {
                let hint = "name one `<=` and one `>=` here, and join them in LOGIC";
                return self.fail(expr.span, "an AD item compares with `<=`, `>=`, `<` or `>`", hint);
            }
            ExprKind::Compare(relation, sides) => (*relation, sides),
            _ => {
                let hint = "write `d = x <= 0;` for each comparison, and join Booleans in LOGIC";
                return self.fail(expr.span, "an AD item is one comparison", hint);
            }
        };
        let (left, right, epsilon) = (self.affine(&sides[0]), self.real(&sides[1]), self.epsilon(branch));
        let right = right?;
        self.straight(right.cause)?;
        let hint = branch.hint.as_ref().and_then(|hint| self.threshold_hint(&hint.range, relation, &right));
        let comparison = inequality(relation, self.difference(left?, &right.affine, expr.span)?);
        Some(BoolDefinition::Threshold { comparison, epsilon: epsilon?, hint: hint.map(Box::new) })
    }

    fn epsilon(&mut self, branch: &Branch) -> Option<Rational> {
        const PLACE: &str = "the epsilon of an AD item";
        match (&branch.hint, self.scope.meaning(EPSILON)) {
            (Some(hint), _) => self.constant(&hint.epsilon, PLACE),
            (None, Some(Meaning::Parameter(index))) => {
                let value = self.parameter(index)?;
                self.fixed(value, branch.expr.span, PLACE)
            }
            (None, _) => Some(default_epsilon()),
        }
    }

    /// The source bounds the left side, and the model the comparison's whole expression.
    fn threshold_hint(&mut self, range: &tree::Range, relation: Relation, right: &Value) -> Option<Hint> {
        if right.cause == Some(Cause::Variable) {
            let hint = "they bound the left side: move every variable there, or leave the bounds out";
            return self.fail(
                range.span,
                "these bounds need a constant on the right of the comparison",
                hint,
            );
        }
        let shift =
            |end| inequality(relation, Affine::constant(end - &right.affine.constant)).expression.constant;
        self.hint(range, shift).filter(|_| right.cause.is_none())
    }

    /// A hint never changes the meaning, so one that follows a varied parameter is dropped.
    fn hint(&mut self, range: &tree::Range, shift: impl Fn(Rational) -> Rational) -> Option<Hint> {
        let [a, b] = [&range.low, &range.high].map(|end| self.hint_entry(end).map(&shift));
        let (a, b) = (a?, b?);
        let (low, high) = if a <= b { (a, b) } else { (b, a) };
        Some(Hint { bounds: Bounds { low, high }, span: range.span })
    }

    pub fn hint_entry(&mut self, expr: &Expr) -> Option<Rational> {
        let value = self.without_variables(expr, "bounds")?;
        value.cause.is_none().then_some(value.affine.constant)
    }

    fn must(&mut self, expr: &Expr) -> Option<Logic> {
        match &expr.without_brackets().kind {
            ExprKind::Compare(relation @ (Relation::AtMost | Relation::AtLeast), sides) => {
                self.compare(*relation, sides)
            }
            ExprKind::Compare(Relation::Equal, sides) => {
                let [left, right] = sides.each_ref().map(|side| self.text(side.span));
                let hint = format!(
                    "write `{left} <= {right}; {left} >= {right};`, or `<->` between Booleans; `==` is HYSDEL 3"
                );
                self.fail(expr.span, "a MUST item cannot be an equality", hint)
            }
            ExprKind::Compare(..) | ExprKind::In(..) => {
                let hint = "for any other test, name comparisons in AD and require them here";
                self.fail(expr.span, "a MUST item compares with `<=` or `>=`", hint)
            }
            _ => self.logic(expr),
        }
    }
}

/// Where a variable is defined, in words.
fn home(declaration: &tree::Declaration) -> &'static str {
    match (declaration.kind, declaration.is_bool) {
        (Kind::State, false) => {
            "update it in CONTINUOUS; for a choice, define an auxiliary in DA and use that"
        }
        (Kind::State, true) => {
            "update it in AUTOMATA; for a comparison, define an auxiliary in AD and use that"
        }
        (Kind::Aux, false) => "define it in LINEAR, or in DA for a choice",
        (Kind::Aux, true) => "define it in AD or LOGIC; a choice between Booleans is `(c & a) | (~c & b)`",
        (Kind::Output, _) => "define it in the OUTPUT section of IMPLEMENTATION",
        (Kind::Input | Kind::Parameter | Kind::Location, _) => {
            "an input comes from outside; a MUST item can constrain it"
        }
    }
}
