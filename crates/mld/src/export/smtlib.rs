//! A check as SMT-LIB 2, with its exact meaning.
//!
//! Every step has its variables, whether or not the run gets that far. Definitions are total, so they
//! constrain nothing. All that can fail sits in `run.allowed` and `run.inside`, and so a run may end early.

mod term;

use guardline_model::symbolic::declared_bounds;
use guardline_model::{Logic, Model, Property, Quantifier, Role, Stage, Variable};
use guardline_solve::{Budget, Stop};

use super::comment::comment;
use super::unrolling::{cone, loop_members, mentions, sought, verdicts};
use super::{Unrolling, provenance};
use term::{Terms, all, any, sort};

/// Where the states that allow an input take more cases than this, a quantifier says it instead. Solvers are
/// far less sure of those.
const MOST_CASES: usize = 64;

const LEGEND: [&str; 12] = [
    "",
    "Each property is a problem of its own that asks for one run. The solver prints what its answers mean, \
     and then its answer. After sat, (get-value (run.last x@3)) shows parts of the run.",
    "",
    "  x@3            the variable x at step 3",
    "  p@run          a varied parameter",
    "  run.arrives@3  the run gets to step 3",
    "  run.inside@3   the state is within its declared bounds",
    "  run.allowed@3  the inputs meet their bounds, INPUTS and MUST, and every loop is solved",
    "  run.stuck@3    the state allows no input",
    "  run.found@3    the run is one that is asked for, and ends at step 3",
    "  run.last       the first such step: assert (< run.last 3) to ask for a shorter run",
    "",
];

/// One problem for each of `properties`, to be run one after the other.
pub fn smtlib(unrolling: &Unrolling, properties: &[&Property], budget: &dyn Budget) -> Result<String, Stop> {
    let looks_for_blocking = properties.iter().any(|property| property.quantifier == Quantifier::Eventually);
    let enabled = if looks_for_blocking { unrolling.enabled(MOST_CASES, budget)? } else { None };
    let mut problems = Vec::new();
    for property in properties {
        let reads_choices = unrolling.reads_choices(&property.condition);
        let (model, enabled, text) = (&unrolling.check.model, enabled.as_ref(), String::new());
        problems.push(Problem { unrolling, model, property, reads_choices, enabled, text }.write(budget)?);
    }
    let mut header = vec![provenance(&unrolling.check.model, unrolling.sources)];
    header.extend(LEGEND.map(String::from));
    header.extend(properties.iter().map(|property| meaning(unrolling, property)));
    Ok(comment(";", &header) + "\n" + &problems.join("(reset)\n\n") + "(exit)\n")
}

fn meaning(unrolling: &Unrolling, property: &Property) -> String {
    let [sat, unsat] = verdicts(property);
    format!("{}.{}: sat means {sat}, unsat means {unsat}", unrolling.check.name, property.name)
}

struct Problem<'a> {
    unrolling: &'a Unrolling<'a>,
    model: &'a Model,
    property: &'a Property,
    reads_choices: bool,
    /// Where a state allows some input, if that can be said with no quantifier.
    enabled: Option<&'a Logic>,
    text: String,
}

impl<'a> Problem<'a> {
    fn write(mut self, budget: &dyn Budget) -> Result<String, Stop> {
        let horizon = self.unrolling.horizon;
        self.text += &comment(";", &[self.unrolling.claim(self.property)]);
        let is_quantified = self.is_eventually() && self.enabled.is_none();
        self.line("(set-option :produce-models true)".to_owned());
        self.line(format!("(set-logic {})", if is_quantified { "LRA" } else { "QF_LRA" }));
        for step in 0..=horizon {
            budget.check()?;
            self.line(format!("\n; Step {step}"));
            self.variables(step);
            self.progress(step);
        }
        self.line("\n; The question".to_owned());
        let choices: String =
            (0..horizon).map(|step| format!("\n  (ite run.found@{step} {step}.0")).collect();
        self.line(format!("(define-fun run.last () Real{choices} {horizon}.0{})", ")".repeat(horizon)));
        self.assert(any((0..=horizon).map(|step| format!("run.found@{step}"))));
        self.line(format!("(echo \"{}\")", meaning(self.unrolling, self.property).replace('"', "\"\"")));
        if is_quantified {
            // This makes z3 use its incremental solver. Its other one can loop on the simplest of these problems.
            self.line("(push 1)".to_owned());
        }
        self.line("(check-sat)".to_owned());
        Ok(self.text)
    }

    fn variables(&mut self, step: usize) {
        let (model, terms) = (self.model, self.at(step));
        if step == 0 {
            let start = model.variables_with(Role::Varied).chain(model.variables_with(Role::State));
            start.for_each(|variable| self.declare(terms, variable));
        } else {
            let before = self.at(step - 1);
            model
                .variables_with(Role::State)
                .for_each(|state| self.compute(terms, state, before.value(state)));
        }
        self.unrolling.choices.iter().for_each(|choice| self.declare(terms, *choice));
        defined(model).for_each(|variable| self.compute(terms, variable, terms.value(variable)));
        if step == 0 {
            let init = terms.logic(&self.unrolling.check.init.condition);
            self.line("; INIT, within the declared bounds".to_owned());
            self.assert(all([init, within(terms, &[Role::State, Role::Varied])]));
        }
    }

    /// Defines how far the run gets, and whether it is found at this step.
    fn progress(&mut self, step: usize) {
        let (terms, sought) = (self.at(step), sought(self.property));
        let arrives = step.checked_sub(1).map_or("true".to_owned(), |before| {
            let unmet = self.is_eventually().then(|| self.at(before).logic(&sought));
            all(["arrives", "inside", "allowed"]
                .map(|part| format!("run.{part}@{before}"))
                .into_iter()
                .chain(unmet))
        });
        self.define("arrives", step, arrives);
        self.define("inside", step, within(terms, &[Role::State]));
        let constraints = self.unrolling.constraints().map(|item| &item.condition);
        self.define("allowed", step, self.allowed(terms, constraints));

        let allowed = self.reads_choices.then(|| format!("run.allowed@{step}"));
        let judged = all(allowed.into_iter().chain([terms.logic(&sought)]));
        let found = if self.is_eventually() { self.ends_unmet(step, judged) } else { judged };
        self.define("found", step, all([format!("run.arrives@{step}"), found]));
    }

    /// The run ends here, blocked or at the horizon, and `unmet` says that the condition is judged false.
    fn ends_unmet(&mut self, step: usize, unmet: String) -> String {
        let at_horizon = step == self.unrolling.horizon;
        self.define("stuck", step, self.stuck(self.at(step)));
        let stuck = format!("run.stuck@{step}");
        let ends = if at_horizon { "true".to_owned() } else { format!("(not run.inside@{step})") };
        // A condition that reads an input is not judged where none is allowed, so there it is not met.
        if self.reads_choices { any([stuck, all([unmet, ends])]) } else { all([unmet, any([stuck, ends])]) }
    }

    fn allowed(&self, terms: Terms, constraints: impl Iterator<Item = &'a Logic>) -> String {
        let solved = loop_members(self.model).into_iter().map(|member| terms.equation(member));
        let met = constraints.map(|condition| terms.logic(condition));
        all([within(terms, &[Role::Input, Role::Free])].into_iter().chain(solved).chain(met))
    }

    /// The bound variables hide the run's own choices, and each `let` hides a value computed from those.
    fn stuck(&self, terms: Terms) -> String {
        if let Some(enabled) = self.enabled {
            return terms.logic(&!enabled.clone());
        }
        let constraints: Vec<&Logic> = self.unrolling.constraints().map(|item| &item.condition).collect();
        let read =
            cone(self.model, [mentions(constraints.iter().copied()), loop_members(self.model)].concat());
        let bindings: Vec<String> = defined(self.model)
            .filter(|variable| read.contains(variable))
            .map(|variable| format!("\n  (let (({} {}))", terms.name(variable), terms.value(variable)))
            .collect();
        let choices = self.unrolling.choices.iter();
        let bound: Vec<String> =
            choices.map(|choice| format!("({} {})", terms.name(*choice), sort(*choice))).collect();
        let (allowed, closing) = (self.allowed(terms, constraints.into_iter()), ")".repeat(bindings.len()));
        format!("(forall ({}){}\n  (not {allowed}){closing})", bound.join(" "), bindings.concat())
    }

    fn is_eventually(&self) -> bool {
        self.property.quantifier == Quantifier::Eventually
    }

    fn at(&self, step: usize) -> Terms<'a> {
        Terms { model: self.model, step }
    }

    fn declare(&mut self, terms: Terms, variable: Variable) {
        self.line(format!("(declare-const {} {})", terms.name(variable), sort(variable)));
    }

    /// A solver folds constants through a definition, which makes z3 several times faster than an equation does.
    fn compute(&mut self, terms: Terms, variable: Variable, value: String) {
        self.line(format!("(define-fun {} () {} {value})", terms.name(variable), sort(variable)));
    }

    fn define(&mut self, name: &str, step: usize, formula: String) {
        self.line(format!("(define-fun run.{name}@{step} () Bool {formula})"));
    }

    fn assert(&mut self, formula: String) {
        self.line(format!("(assert {formula})"));
    }

    fn line(&mut self, line: String) {
        self.text += &line;
        self.text.push('\n');
    }
}

/// The variables that are computed one after another, which leaves out the members of loops.
fn defined(model: &Model) -> impl Iterator<Item = Variable> {
    model.order.iter().filter_map(|stage| if let Stage::Single(one) = stage { Some(*one) } else { None })
}

fn within(terms: Terms, roles: &[Role]) -> String {
    all(declared_bounds(terms.model, roles).iter().map(|row| terms.comparison(row)))
}
