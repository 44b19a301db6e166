//! A model beside a copy of whatever its states and inputs leave open.

use std::collections::BTreeSet;

use guardline_model::{
    Affine, BoolDefinition, BoolId, Comparison, Constraint, Logic, Model, RealDefinition, RealId, Stage,
    Valuation, Variable,
};

pub(super) struct Twin {
    pub model: Model,
    /// The copy of each variable of the original. One that is shared is its own copy.
    reals: Vec<RealId>,
    bools: Vec<BoolId>,
}

impl Twin {
    pub fn new(original: &Model, open: &BTreeSet<Variable>) -> Self {
        let mut twin = Self {
            model: original.clone(),
            reals: original.real_ids().collect(),
            bools: original.bool_ids().collect(),
        };
        for &variable in open {
            match variable {
                Variable::Real(id) => {
                    twin.reals[id.0] = RealId(twin.model.reals.len());
                    twin.model.reals.push(original[id].clone());
                }
                Variable::Bool(id) => {
                    twin.bools[id.0] = BoolId(twin.model.bools.len());
                    twin.model.bools.push(original[id].clone());
                }
            }
        }
        open.iter().for_each(|variable| twin.redefine(original, *variable));
        let stages = original.order.iter().map(|stage| (stage, twin.stage(stage)));
        let stages: Vec<Stage> =
            stages.filter(|(stage, copy)| *stage != copy).map(|(_, copy)| copy).collect();
        twin.model.order.extend(stages);
        for must in &original.musts {
            let condition = twin.logic(&must.condition);
            if condition != must.condition {
                twin.model.musts.push(Constraint { condition, span: must.span });
            }
        }
        twin
    }

    /// One step of the twin as two of the original.
    pub fn split(&self, original: &Model, both: &Valuation) -> [Valuation; 2] {
        [false, true].map(|is_copy| {
            let mut values = Valuation::zero(original);
            original
                .real_ids()
                .for_each(|id| values[id] = both[if is_copy { self.reals[id.0] } else { id }].clone());
            original.bool_ids().for_each(|id| values[id] = both[if is_copy { self.bools[id.0] } else { id }]);
            values
        })
    }

    pub fn affine(&self, expression: &Affine) -> Affine {
        let mut copy = Affine::constant(expression.constant.clone());
        expression.terms().iter().for_each(|(id, factor)| copy.add_term(self.reals[id.0], factor.clone()));
        copy
    }

    pub fn logic(&self, logic: &Logic) -> Logic {
        let all = |operands: &[Logic]| operands.iter().map(|operand| self.logic(operand)).collect();
        match logic {
            Logic::Constant(value) => Logic::Constant(*value),
            Logic::Variable(id) => Logic::Variable(self.bools[id.0]),
            Logic::Compare(Comparison { expression, strict }) => {
                Logic::Compare(Comparison { expression: self.affine(expression), strict: *strict })
            }
            Logic::Not(operand) => Logic::Not(self.logic(operand).into()),
            Logic::And(operands) => Logic::And(all(operands)),
            Logic::Or(operands) => Logic::Or(all(operands)),
            Logic::Iff(left, right) => Logic::Iff(self.logic(left).into(), self.logic(right).into()),
        }
    }

    fn stage(&self, stage: &Stage) -> Stage {
        let copy = |variable: &Variable| match variable {
            Variable::Real(id) => Variable::Real(self.reals[id.0]),
            Variable::Bool(id) => Variable::Bool(self.bools[id.0]),
        };
        match stage {
            Stage::Single(variable) => Stage::Single(copy(variable)),
            Stage::Loop(members) => Stage::Loop(members.iter().map(copy).collect()),
        }
    }

    /// Makes the copy of `variable` read the copies of its operands.
    fn redefine(&mut self, original: &Model, variable: Variable) {
        match variable {
            Variable::Real(id) => {
                let mut definition = original[id].definition.clone();
                match &mut definition {
                    Some(RealDefinition::Linear(value)) => *value = self.affine(value),
                    Some(RealDefinition::Switch { condition, then, otherwise, .. }) => {
                        *condition = self.logic(condition);
                        (*then, *otherwise) = (self.affine(then), self.affine(otherwise));
                    }
                    None => {}
                }
                self.model.reals[self.reals[id.0].0].definition = definition;
            }
            Variable::Bool(id) => {
                let mut definition = original[id].definition.clone();
                match &mut definition {
                    Some(BoolDefinition::Logic(logic)) => *logic = self.logic(logic),
                    Some(BoolDefinition::Threshold { comparison, .. }) => {
                        comparison.expression = self.affine(&comparison.expression);
                    }
                    None => {}
                }
                self.model.bools[self.bools[id.0].0].definition = definition;
            }
        }
    }
}
