//! A step that answers a question, and the region around it that does so too.

use guardline_model::number::to_f64;
use guardline_model::symbolic::Region;
use guardline_model::{Affine, Comparison, Model, Rational, RealId, Valuation, Variable};

use crate::cone::Cone;
use crate::wording::exactly;

/// A value is given at most this many significant digits before it is left as it is.
const MAX_DIGITS: isize = 15;

#[derive(Clone, Debug)]
pub(crate) struct Witness {
    /// Every variable, as the simulator computes it.
    pub values: Valuation,
    rows: Vec<Comparison>,
    /// The real members of loops, in terms of the region's variables.
    solved: Vec<(RealId, Affine)>,
}

impl Witness {
    pub(super) fn new(model: &Model, region: Region, solved: Vec<(RealId, Affine)>) -> Self {
        let mut witness = Self { values: region.point, rows: region.rows, solved };
        witness.complete(model);
        witness
    }

    /// A step of a part of a model, made a step of the whole.
    pub(super) fn set_against(mut self, backdrop: &Valuation, scope: &Cone, model: &Model) -> Self {
        let part = std::mem::replace(&mut self.values, backdrop.clone());
        copy(scope.iter(), &part, &mut self.values);
        self.complete(model);
        self
    }

    /// A step of the same region, in numbers as short as fit.
    pub fn tidy(mut self, model: &Model) -> Valuation {
        let mut columns: Vec<RealId> = self.rows.iter().flat_map(|row| row.expression.variables()).collect();
        columns.sort();
        columns.dedup();
        for id in columns {
            let own: Vec<_> =
                self.rows.iter().filter(|row| row.expression.coefficient(id).is_some()).collect();
            for candidate in roundings(self.values[id].clone()) {
                self.values[id] = candidate;
                if own.iter().all(|row| self.values.meets(row)) {
                    break;
                }
            }
        }
        self.complete(model);
        self.values
    }

    /// The region's extent along one real, such as `3 < x <= 4`, unless a row ties it to another.
    pub fn range(&self, model: &Model, id: RealId) -> Option<String> {
        // An end is a level and whether it is left out. The lower one is kept negated.
        let mut ends: [Option<(Rational, bool)>; 2] = [None, None];
        for Comparison { expression, strict } in &self.rows {
            let Some(coefficient) = expression.coefficient(id) else { continue };
            if expression.terms().len() > 1 {
                return None;
            }
            let (side, level) = (*coefficient > Rational::ZERO, &expression.constant / coefficient);
            let end = (if side { -level } else { level }, *strict);
            let known = &mut ends[usize::from(side)];
            *known =
                known.take().into_iter().chain([end]).min_by_key(|(level, strict)| (level.clone(), !strict));
        }
        let sign = |strict: bool| if strict { "<" } else { "<=" };
        let name = &model[id].name;
        Some(match ends {
            [None, None] => return None,
            [Some((low, _)), Some((high, _))] if -&low == high => format!("{name} = {}", exactly(&high)),
            [low, high] => {
                let low = low.map(|(level, strict)| format!("{} {} ", exactly(&-level), sign(strict)));
                let high = high.map(|(level, strict)| format!(" {} {}", sign(strict), exactly(&level)));
                format!("{}{name}{}", low.unwrap_or_default(), high.unwrap_or_default())
            }
        })
    }

    fn complete(&mut self, model: &Model) {
        for (id, form) in &self.solved {
            self.values[*id] = self.values.value(form);
        }
        let unsolved = self.values.complete(model);
        debug_assert_eq!(unsolved, None, "every point of the region solves the loops");
    }
}

pub(super) fn copy(variables: impl Iterator<Item = Variable>, from: &Valuation, to: &mut Valuation) {
    for variable in variables {
        match variable {
            Variable::Real(id) => to[id] = from[id].clone(),
            Variable::Bool(id) => to[id] = from[id],
        }
    }
}

/// Ever finer roundings of a value, and last the value itself.
fn roundings(value: Rational) -> impl Iterator<Item = Rational> {
    let coarsest = to_f64(&value).abs().log10().clamp(-300.0, 300.0).floor() as isize + 1;
    (0..=MAX_DIGITS + 1).map(move |digits| {
        let unit = Rational::from(10).pow(coarsest - digits);
        if digits > MAX_DIGITS { value.clone() } else { Rational::from((&value / &unit).round()) * unit }
    })
}
