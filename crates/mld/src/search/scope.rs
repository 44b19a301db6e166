//! The part of a model that bears on a question.

use guardline_model::{Logic, Model, Variable};

use crate::cone::{Cone, loops, mentioned, restricted};

/// The MUST items and the loops, joined into groups that share no variable. Each group can be met on its own.
pub(super) struct Groups(Vec<Cone>);

impl Groups {
    pub fn new(model: &Model) -> Self {
        let roots =
            model.musts.iter().map(|must| mentioned(&must.condition)).chain(loops(model).map(<[_]>::to_vec));
        let mut groups: Vec<Cone> = Vec::new();
        for cone in roots.map(|roots| Cone::new(model, roots)) {
            let touched: Vec<Cone> = groups.extract_if(.., |group| group.meets(&cone)).collect();
            groups.push(touched.iter().fold(cone, Cone::joined));
        }
        Self(groups)
    }

    pub fn all(&self) -> &[Cone] {
        &self.0
    }

    /// What the question reads, and each group that constrains any of that.
    pub fn scope(&self, model: &Model, question: &Logic) -> Cone {
        let cone = Cone::of_logic(model, question);
        self.0.iter().filter(|group| group.meets(&cone)).fold(cone.clone(), Cone::joined)
    }
}

/// The model with no definition, MUST item or bound outside the scope.
pub(super) fn within(model: &Model, scope: &Cone) -> Model {
    let mut part = restricted(model, |variable| scope.contains(variable));
    for id in model.real_ids().filter(|id| !scope.contains(Variable::Real(*id))) {
        part.reals[id.0].bounds = None;
    }
    part
}
