//! A short digest of what a property claims. It tells a proof of another model from a damaged one, and no
//! acceptance rests on it. Comments, layout and other checks do not change it.

use guardline_model::{
    Affine, BoolDefinition, Check, Comparison, Horizon, Logic, Property, Quantifier, RealDefinition,
};

/// The 64-bit FNV-1a hash of some words.
struct Digest(u64);

pub fn fingerprint(check: &Check, property: &Property) -> String {
    let (model, mut digest) = (&check.model, Digest(0xcbf2_9ce4_8422_2325));
    for real in &model.reals {
        real.bounds.iter().for_each(|bounds| digest.word(format!("[{} {}]", bounds.low, bounds.high)));
        match &real.definition {
            None => digest.word("real"),
            Some(RealDefinition::Linear(value)) => digest.affine(value),
            Some(RealDefinition::Switch { condition, then, otherwise, .. }) => {
                digest.logic(condition);
                [then, otherwise].into_iter().for_each(|value| digest.affine(value));
            }
        }
    }
    for boolean in &model.bools {
        match &boolean.definition {
            None => digest.word("bool"),
            Some(BoolDefinition::Threshold { comparison, .. }) => digest.comparison(comparison),
            Some(BoolDefinition::Logic(logic)) => digest.logic(logic),
        }
    }
    model
        .musts
        .iter()
        .chain(&check.inputs)
        .chain([&check.init])
        .for_each(|line| digest.logic(&line.condition));
    if let Horizon::Steps(last) = check.horizon {
        digest.word(last);
    }
    digest.word(match property.quantifier {
        Quantifier::Never => "never",
        Quantifier::Always => "always",
        Quantifier::Eventually => "eventually",
        Quantifier::Possibly => "possibly",
    });
    digest.logic(&property.condition);
    format!("{:016x}", digest.0)
}

impl Digest {
    fn word(&mut self, word: impl ToString) {
        for byte in word.to_string().bytes().chain([b' ']) {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        }
    }

    fn affine(&mut self, expression: &Affine) {
        expression.terms().iter().for_each(|(id, factor)| self.word(format!("{factor}*{}", id.0)));
        self.word(&expression.constant);
    }

    fn comparison(&mut self, comparison: &Comparison) {
        self.word(if comparison.strict { "<" } else { "<=" });
        self.affine(&comparison.expression);
    }

    fn logic(&mut self, logic: &Logic) {
        let (operator, operands): (_, Vec<&Logic>) = match logic {
            Logic::Constant(value) => return self.word(value),
            Logic::Variable(id) => return self.word(id.0),
            Logic::Compare(comparison) => return self.comparison(comparison),
            Logic::Not(operand) => ("~", vec![operand]),
            Logic::And(operands) => ("&", operands.iter().collect()),
            Logic::Or(operands) => ("|", operands.iter().collect()),
            Logic::Iff(left, right) => ("<->", vec![left, right]),
        };
        self.word(format!("{operator}{}", operands.len()));
        operands.into_iter().for_each(|operand| self.logic(operand));
    }
}
