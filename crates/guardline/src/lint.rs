//! The sanity warnings and the well-posedness of a program's system.

use guardline_mld::{Unfinished, find_ambiguity, lint};
use guardline_model::number::to_f64;
use guardline_model::{Model, Role, Valuation, Variable, successor};
use guardline_reach::Limit;

use crate::budget::EngineBudget;
use crate::{
    BadInput, Budget, Diagnostic, LintReport, Outcome, Program, Unknown, Value, Verdict, WellPosedness,
};

impl Program {
    /// Looks for slips that need no check to show: constant conditions, gaps between DA items, states that leave
    /// their bounds, MUST items that nothing meets, hand-written bounds that are too narrow, and loops with no
    /// solution. These come on top of [`Program::warnings`], and an automaton has none. It fails if a parameter has no value.
    pub fn lint(&self, budget: &dyn Budget) -> Result<LintReport, BadInput> {
        if let Some(blocks) = self.blocks() {
            blocks.automaton.as_ref().map_err(BadInput::clone)?;
            return Ok(LintReport { finished: true, diagnostics: Vec::new() });
        }
        let lints = lint(self.system()?, &EngineBudget(budget));
        Ok(LintReport {
            finished: lints.unfinished.is_empty(),
            diagnostics: self.text.diagnostics(&[lints.findings, lints.unfinished].concat()),
        })
    }

    /// Tests whether the next state and the outputs are unique. It fails if a parameter has no value.
    pub fn well_posedness(&self, budget: &dyn Budget) -> Result<WellPosedness, BadInput> {
        let model = self.system()?;
        let mut report =
            WellPosedness { verdict: Verdict::Holds, outcomes: Vec::new(), unknown: None, diagnostic: None };
        match find_ambiguity(model, &EngineBudget(budget)) {
            Ok(None) => {}
            Ok(Some(ambiguity)) => {
                report.verdict = Verdict::Violated;
                report.outcomes = ambiguity.steps.iter().map(|step| outcome(model, step)).collect();
                report.diagnostic = self.text.diagnostics(&[ambiguity.diagnostic(model)]).pop();
            }
            Err(why) => {
                let unknown = unknown(why);
                let note = Diagnostic::note(format!(
                    "not decided whether the model is well posed: {}",
                    unknown.limit
                ));
                report.verdict = Verdict::Unknown;
                report.diagnostic = Some(note.at(self.text.place(model.span)).with_hint(&unknown.advice));
                report.unknown = Some(unknown);
            }
        }
        Ok(report)
    }
}

fn unknown(why: Unfinished) -> Unknown {
    match why {
        Unfinished::Stopped(stop) => Unknown::new(Limit::from(stop), None, "allow more time"),
        Unfinished::TooManyCases => Unknown::new(
            "the loops and free auxiliaries have too many cases",
            None,
            "break a loop by making one of its members a state",
        ),
    }
}

fn outcome(model: &Model, step: &Valuation) -> Outcome {
    let read = |values: &Valuation, roles: &[Role]| {
        let value = |variable| match variable {
            Variable::Real(id) => Value::Real(to_f64(&values[id])),
            Variable::Bool(id) => Value::Bool(values[id]),
        };
        let variables = roles.iter().flat_map(|role| model.variables_with(*role));
        variables.map(|variable| (model.name_of(variable), value(variable))).collect()
    };
    Outcome {
        states: read(step, &[Role::State]),
        inputs: read(step, &[Role::Input]),
        auxiliaries: read(step, &[Role::Free, Role::Auxiliary]),
        outputs: read(step, &[Role::Output]),
        next: read(&successor(model, step), &[Role::State]),
    }
}
