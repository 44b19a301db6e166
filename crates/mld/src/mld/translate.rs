//! Each item of a model as mixed-integer inequalities.

mod ranges;

use guardline_model::{
    Affine, BoolDefinition, Comparison, Constraint, Hint, Logic, Model, Rational, RealDefinition, RealId,
    Role, Stage, Variable,
};
use guardline_solve::Budget;
use guardline_syntax::Diagnostic;

use super::big_m::sides;
use super::circuit::Circuit;
use super::program::{Literal, Program};
use super::{Origin, Purpose, Section};
use crate::FormError;
use crate::outcome::{Formula, formula};
use crate::signal::{place, slot};

pub(super) struct Translation {
    pub program: Program,
    pub next: Vec<Affine>,
    pub outputs: Vec<Affine>,
    pub assumptions: Vec<Diagnostic>,
    circuit: Circuit,
}

impl Translation {
    /// The program as it would be with these further MUST items.
    pub fn requiring(&self, model: &Model, conditions: Vec<Logic>, budget: &dyn Budget) -> Program {
        let (program, circuit) = (self.program.clone(), self.circuit.clone());
        let mut translator = Translator { model, budget, program, circuit, assumptions: Vec::new() };
        conditions
            .into_iter()
            .for_each(|condition| translator.must(&Constraint { condition, span: model.span }));
        translator.program
    }
}

pub(super) fn translate(model: &Model, budget: &dyn Budget) -> Result<Translation, FormError> {
    let mut translator = Translator {
        model,
        budget,
        program: Program::new(model),
        circuit: Circuit::default(),
        assumptions: Vec::new(),
    };
    // What needs no bounds goes first: later conditions can then share its names, and later bounds use its rows.
    translator.logic_items();
    translator.free_bounds();
    model.musts.iter().for_each(|item| translator.must(item));
    for stage in &model.order {
        budget.check()?;
        match stage {
            Stage::Single(variable) => translator.auxiliary(*variable)?,
            Stage::Loop(members) => {
                translator.bound_loop(members)?;
                members.iter().try_for_each(|member| translator.auxiliary(*member))?;
            }
        }
    }
    let [next, outputs] = [Role::State, Role::Output]
        .map(|role| model.variables_with(role).map(|v| translator.result(v)).collect());
    let Translator { program, circuit, assumptions, .. } = translator;
    Ok(Translation { program, next, outputs, assumptions, circuit })
}

struct Translator<'a> {
    model: &'a Model,
    budget: &'a dyn Budget,
    program: Program,
    circuit: Circuit,
    assumptions: Vec<Diagnostic>,
}

impl Translator<'_> {
    fn logic_items(&mut self) {
        for id in self.model.bools_with(Role::Auxiliary) {
            if let Some(BoolDefinition::Logic(logic)) = &self.model[id].definition {
                let (variable, edge) = (Variable::Bool(id), self.circuit.add(self.model, logic));
                let literal = Literal { slot: slot(self.model, variable), negated: false };
                let origin = self.origin(variable, Section::Logic);
                self.circuit.define(&mut self.program, literal, edge, origin);
            }
        }
    }

    /// Unlike those of x and u, these bounds need rows: whoever solves the form chooses z.
    fn free_bounds(&mut self) {
        for id in self.model.reals_with(Role::Free) {
            let origin = self.origin(Variable::Real(id), Section::Must).serving(Purpose::DeclaredBound);
            for (side, limit) in
                sides(&Affine::variable(id)).into_iter().zip(self.program.columns[id.0].limits.clone())
            {
                if let Some(limit) = limit {
                    self.program.add_row(side - &Affine::constant(limit), origin, &[]);
                }
            }
        }
    }

    fn must(&mut self, item: &Constraint) {
        let origin =
            Origin { span: item.span, section: Section::Must, defines: None, purpose: Purpose::Comparison };
        let Logic::Compare(Comparison { expression, strict }) = &item.condition else {
            let edge = self.circuit.add(self.model, &item.condition);
            return self.circuit.require(&mut self.program, edge, origin);
        };
        let mut expression = self.linear(expression, origin);
        if *strict {
            let declared = self.model.parameters.iter().find(|parameter| parameter.name == "MLD_epsilon");
            expression.constant +=
                declared.map_or(Rational::ONE / Rational::from(1_000_000), |p| p.value.clone());
        }
        let owners: Vec<RealId> = expression.variables().collect();
        self.program.add_row(expression, origin, &owners);
    }

    fn auxiliary(&mut self, variable: Variable) -> Result<(), FormError> {
        match variable {
            _ if self.model.role_of(variable) != Role::Auxiliary => Ok(()),
            Variable::Real(id) => self.real_item(id),
            Variable::Bool(id) => match &self.model[id].definition {
                Some(BoolDefinition::Threshold { comparison, epsilon, hint }) => {
                    self.threshold(variable, comparison, epsilon, hint.as_deref())
                }
                _ => Ok(()),
            },
        }
    }

    /// `f <= 0` where the threshold is true and `f >= epsilon` where it is false. A strict one is the
    /// complement of a weak one, so its gap lies on its true side and the guardline itself is never in a gap.
    fn threshold(
        &mut self,
        variable: Variable,
        comparison: &Comparison,
        epsilon: &Rational,
        hint: Option<&Hint>,
    ) -> Result<(), FormError> {
        let (origin, owner) = (self.origin(variable, Section::Ad), slot(self.model, variable));
        let mut f = self.linear(&comparison.expression, origin);
        if let Some(value) = f.as_constant() {
            let value = Affine::constant(u8::from(comparison.accepts(value)).into());
            self.program.add_equality(owner, &value, origin);
            return Ok(());
        }
        let limits = self.program.limits(&f, None, self.budget)?;
        let limits = self.or_assumed(limits, hint.map(|hint| (&hint.bounds, hint.span)));
        let [mut below, mut above] = self.finite(limits, &[&f], origin)?;
        if comparison.strict {
            (f, below, above) = (-f, above, below);
        }
        let weak = Literal { slot: owner, negated: comparison.strict };
        let shortfall = Affine::constant(epsilon.clone()) - &f;
        let [on, off] =
            [!comparison.strict, comparison.strict].map(|side| origin.serving(Purpose::Where(side)));
        self.program.add_row(f - &(!weak).value().scaled(&above), on, &[owner]);
        self.program.add_row(shortfall - &weak.value().scaled(&(below + epsilon)), off, &[owner]);
        Ok(())
    }

    fn real_item(&mut self, id: RealId) -> Result<(), FormError> {
        let (origin, condition, branches) = self.branches(id);
        let [then, otherwise] = &branches;
        let jump = then.clone() - otherwise;
        // The value is affine in the condition, and needs no big-M, where either factor of their product is constant.
        let product = (condition.as_constant().map(|on| jump.scaled(on)))
            .or(jump.as_constant().map(|size| condition.scaled(size)));
        if let Some(product) = product {
            let value = product + otherwise;
            let limits = self.program.limits(&value, None, self.budget)?;
            self.bound(id, limits);
            self.program.add_equality(id, &value, origin);
            return Ok(());
        }
        let complement = Affine::constant(Rational::ONE) - &condition;
        let mut rows = Vec::new();
        for (taken, other, off) in [(0, 1, &complement), (1, 0, &condition)] {
            // Where this branch is not taken z is the other one, so only their difference needs a bound.
            let on = Affine::constant(Rational::ONE) - off;
            let mut limits =
                self.program.limits(&(branches[other].clone() - &branches[taken]), Some(&on), self.budget)?;
            if limits.contains(&None) {
                let ranges = self.branch_limits(id, &branches);
                for (side, limit) in limits.iter_mut().enumerate() {
                    let ends = ranges[other][side].as_ref().zip(ranges[taken][1 - side].as_ref());
                    *limit = limit.take().or(ends.map(|(a, b)| a + b));
                }
            }
            let limits = self.finite(limits, &[&jump, then, otherwise], origin)?;
            let errors = sides(&(Affine::variable(id) - &branches[taken]));
            let origin = origin.serving(Purpose::Where(taken == 0));
            rows.extend(
                errors.into_iter().zip(limits).map(|(error, big_m)| (error - &off.scaled(&big_m), origin)),
            );
        }
        rows.into_iter().for_each(|(row, origin)| self.program.add_row(row, origin, &[id]));
        self.bound_by_intervals(id, &branches);
        Ok(())
    }

    /// A real's definition as a condition and two branches. A LINEAR item always takes the first.
    fn branches(&mut self, id: RealId) -> (Origin, Affine, [Affine; 2]) {
        match &self.model[id].definition {
            Some(RealDefinition::Switch { condition, then, otherwise, .. }) => {
                let origin = self.origin(Variable::Real(id), Section::Da);
                (
                    origin,
                    self.indicator(condition, origin),
                    [then, otherwise].map(|value| self.linear(value, origin)),
                )
            }
            _ => {
                let value = self.result(Variable::Real(id));
                (
                    self.origin(Variable::Real(id), Section::Linear),
                    Affine::constant(Rational::ONE),
                    [value.clone(), value],
                )
            }
        }
    }

    /// The right side of an update, an output or a LINEAR item.
    fn result(&mut self, variable: Variable) -> Affine {
        let origin = self.origin(
            variable,
            match (self.model.role_of(variable), variable) {
                (Role::State, Variable::Real(_)) => Section::Continuous,
                (Role::State, Variable::Bool(_)) => Section::Automata,
                (Role::Output, _) => Section::Output,
                _ => Section::Linear,
            },
        );
        match formula(self.model, variable) {
            Formula::Real(value) => self.linear(value, origin),
            Formula::Bool(logic) => self.indicator(logic, origin),
        }
    }

    /// The expression with each cast replaced by its condition's binary.
    fn linear(&mut self, expression: &Affine, origin: Origin) -> Affine {
        let mut result = expression.clone();
        for (id, coefficient) in expression.terms() {
            if let (Role::Cast, Some(RealDefinition::Switch { condition, .. })) =
                (self.model[*id].role, &self.model[*id].definition)
            {
                result.add_scaled(coefficient, &(self.indicator(condition, origin) - &Affine::variable(*id)));
            }
        }
        result
    }

    fn indicator(&mut self, condition: &Logic, origin: Origin) -> Affine {
        let edge = self.circuit.add(self.model, condition);
        self.circuit.value(&mut self.program, edge, origin)
    }

    fn origin(&self, variable: Variable, section: Section) -> Origin {
        Origin {
            span: place(self.model, variable),
            section,
            defines: Some(variable),
            purpose: Purpose::Equality,
        }
    }
}
