//! The ranges that big-M rows need: computed where they can be, and else taken from the source.

use guardline_model::{Affine, Bounds, Rational, RealDefinition, RealId, Role, Variable};
use guardline_syntax::{Diagnostic, Span};

use super::Translator;
use crate::FormError;
use crate::mld::big_m::hull;
use crate::mld::program::Limits;
use crate::mld::{Origin, loops};
use crate::signal::slot;

impl Translator<'_> {
    pub(super) fn branch_limits(&mut self, id: RealId, branches: &[Affine; 2]) -> [Limits; 2] {
        [0, 1].map(|at| {
            let hint = match &self.model[id].definition {
                Some(RealDefinition::Switch { hints, .. }) => hints[at].as_ref(),
                _ => None,
            };
            self.or_assumed(self.program.interval(&branches[at]), hint.map(|hint| (&hint.bounds, hint.span)))
        })
    }

    pub(super) fn bound_by_intervals(&mut self, id: RealId, branches: &[Affine; 2]) {
        let [then, otherwise] = self.branch_limits(id, branches);
        self.bound(id, hull(then, &otherwise));
    }

    /// Records what is known of an auxiliary's range, and falls back on its declaration for the rest.
    pub(super) fn bound(&mut self, id: RealId, limits: Limits) {
        self.program.tighten(id, limits);
        let (known, declared) = (self.program.columns[id.0].limits.clone(), &self.model[id]);
        self.program.columns[id.0].limits =
            self.or_assumed(known, declared.bounds.as_ref().map(|b| (b, declared.span)));
    }

    pub(super) fn bound_loop(&mut self, members: &[Variable]) -> Result<(), FormError> {
        let reals: Vec<RealId> = self
            .model
            .reals_with(Role::Auxiliary)
            .filter(|id| members.contains(&Variable::Real(*id)))
            .collect();
        if reals.is_empty() {
            return Ok(());
        }
        for (&id, limits) in reals.iter().zip(loops::limits(self.model, &reals, self.budget)?) {
            self.program.tighten(id, limits);
        }
        // Each pass carries bounds at least one definition further round the loop. Hand-written ones come last.
        for may_assume in [false, true].into_iter().flat_map(|flag| std::iter::repeat_n(flag, reals.len())) {
            self.budget.check()?;
            for &id in &reals {
                if self.program.columns[id.0].limits.contains(&None) {
                    let (_, _, branches) = self.branches(id);
                    let [then, otherwise] = branches.each_ref().map(|branch| self.program.interval(branch));
                    self.program.tighten(id, hull(then, &otherwise));
                    if may_assume {
                        self.bound_by_intervals(id, &branches);
                    }
                }
            }
        }
        Ok(())
    }

    /// Hand-written bounds stand in only for those that cannot be computed.
    pub(super) fn or_assumed(&mut self, limits: Limits, written: Option<(&Bounds, Span)>) -> Limits {
        let Some((bounds, span)) = written.filter(|_| limits.contains(&None)) else { return limits };
        if self.assumptions.iter().all(|note| note.span != span) {
            let message = "the MLD form holds only within these bounds, as none could be computed";
            self.assumptions.push(
                Diagnostic::note(span, message).with_hint("declare bounds for every real state and input"),
            );
        }
        let [below, above] = limits;
        [below.or(Some(-&bounds.low)), above.or(Some(bounds.high.clone()))]
    }

    pub(super) fn finite(
        &self,
        limits: Limits,
        expressions: &[&Affine],
        origin: Origin,
    ) -> Result<[Rational; 2], Diagnostic> {
        if let [Some(below), Some(above)] = limits {
            return Ok([below, above]);
        }
        let defined = origin.defines.map_or("", |variable| self.model.name_of(variable));
        let culprit = self.unbounded_source(expressions).map_or(defined, |id| &self.model[id].name);
        Err(Diagnostic::error(
            origin.span,
            format!("the MLD form of `{defined}` needs bounds on `{culprit}`"),
        )
        .with_hint(format!("declare it with a range, as in `REAL {culprit} [-10, 10];`")))
    }

    /// Follows unbounded auxiliaries back to a variable that has no definition, or round a loop.
    fn unbounded_source(&self, expressions: &[&Affine]) -> Option<RealId> {
        let unbounded = |id: &RealId| self.program.columns[id.0].limits.contains(&None);
        let mut path =
            vec![expressions.iter().flat_map(|expression| expression.variables()).find(unbounded)?];
        loop {
            let last = *path.last()?;
            let mut next = None;
            if self.model[last].role == Role::Auxiliary {
                self.model.for_each_operand(Variable::Real(last), &mut |operand| {
                    let id = slot(self.model, operand);
                    let is_cast = self.model.role_of(operand) == Role::Cast;
                    next = next.or(Some(id).filter(|id| !is_cast && unbounded(id) && !path.contains(id)));
                });
            }
            let Some(next) = next else { return Some(last) };
            path.push(next);
        }
    }
}
