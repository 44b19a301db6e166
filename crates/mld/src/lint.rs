//! Sanity warnings that need no check. Each comes with an exact witness, or rests on an exact proof.
//!
//! They look at one step from anywhere within the declared bounds, reachable or not. So what a right model
//! often does is a note, and a warning is kept for what is probably a slip.

mod constant_condition;
mod escaping_state;
mod narrow_bounds;
mod uncovered_range;
mod unmet_must;
mod unsolvable_loop;

use guardline_model::{Affine, Bounds, Model, Rational, Valuation};
use guardline_solve::{Budget, Stop};
use guardline_syntax::{Diagnostic, Span};

use crate::search::{Effort, Search, Unfinished, less};
use crate::wording::list;

pub struct Lints {
    /// In the order of the source.
    pub findings: Vec<Diagnostic>,
    /// A note for each kind of question that was left open.
    pub unfinished: Vec<Diagnostic>,
}

pub fn lint(model: &Model, budget: &dyn Budget) -> Lints {
    let unconstrained = Model { musts: Vec::new(), ..model.clone() };
    let [allowed, without_must] =
        [model, &unconstrained].map(|model| Search::new(model, budget, Effort::Quick));
    let mut linter = Linter { model, allowed, without_must, findings: Vec::new(), open: Vec::new() };
    // Every easy question is answered before a hard one can use up the budget. The searches keep their answers.
    linter.pass();
    if linter.open.iter().any(|open| open.why == Unfinished::TooManyCases) {
        let earlier = std::mem::take(&mut linter.findings);
        linter.open.clear();
        (linter.allowed.effort, linter.without_must.effort) = (Effort::Thorough, Effort::Thorough);
        linter.pass();
        let lost = earlier.into_iter().filter(|old| linter.findings.iter().all(|new| new.span != old.span));
        linter.findings.extend(lost.collect::<Vec<_>>());
    }
    linter.findings.sort_by_key(|finding| finding.span);
    let unfinished = linter.open.chunk_by(|a, b| a.topic == b.topic).map(unfinished).collect();
    Lints { findings: linter.findings, unfinished }
}

struct Linter<'a> {
    model: &'a Model,
    allowed: Search<'a>,
    without_must: Search<'a>,
    findings: Vec<Diagnostic>,
    open: Vec<Open<'a>>,
}

/// A question that was not answered.
struct Open<'a> {
    /// It follows "not decided whether".
    topic: &'static str,
    subject: (&'a str, Span),
    why: Unfinished,
}

type Finding = Result<Option<Diagnostic>, Unfinished>;

impl<'a> Linter<'a> {
    fn pass(&mut self) {
        let has_steps = unmet_must::check(self);
        // With no step at all, anything could be said of every step.
        if has_steps {
            constant_condition::check(self);
            uncovered_range::check(self);
            narrow_bounds::check(self);
            escaping_state::check(self);
        }
        unsolvable_loop::check(self);
    }

    /// Returns whether there was something to say.
    fn record(&mut self, topic: &'static str, subject: (&'a str, Span), finding: Finding) -> bool {
        let known = self.findings.len();
        match finding {
            Ok(diagnostic) => self.findings.extend(diagnostic),
            Err(why) => self.open.push(Open { topic, subject, why }),
        }
        self.findings.len() > known
    }

    /// A step in which `value` is outside `bounds`, with the end that it passes.
    fn find_outside<'b>(
        &mut self,
        value: &Affine,
        bounds: &'b Bounds,
    ) -> Result<Option<(Valuation, &'b Rational)>, Unfinished> {
        let [low, high] = [&bounds.low, &bounds.high].map(|end| Affine::constant(end.clone()));
        let mut answer = Ok(None);
        for (question, end) in [(less(&high, value), &bounds.high), (less(value, &low), &bounds.low)] {
            match self.allowed.look_for(&question) {
                Ok(Some(witness)) => return Ok(Some((witness.tidy(self.model), end))),
                Ok(None) => {}
                Err(why) => answer = Err(why),
            }
        }
        answer
    }
}

fn unfinished(group: &[Open]) -> Diagnostic {
    let Open { topic, subject: (_, span), why } = group[group.len() - 1];
    let mut names: Vec<&str> = group.iter().map(|open| open.subject.0).collect();
    names.dedup();
    let cause = match why {
        Unfinished::Stopped(Stop::Timeout) => "the time ran out",
        Unfinished::Stopped(Stop::Cancelled) => "the work was cancelled",
        Unfinished::TooManyCases => "there are too many cases",
    };
    Diagnostic::note(span, format!("not decided for {} whether {topic}: {cause}", list(names)))
}
