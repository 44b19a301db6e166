//! One property of a check as a mixed-integer program, which is feasible exactly when some run decides it
//! and keeps clear of the epsilon gaps.
//!
//! Steps 0 to the horizon less one are each a copy of the MLD form. A binary ties each copy to the state
//! that the run has arrived at, and a copy that the run does not use is left to take any step. The state
//! where the run stops is a copy of its own, with wider bounds and none of the rows that would block it.

mod bounds;
mod conditions;
mod part;
mod program;

use guardline_model::symbolic::declared_bounds;
use guardline_model::{Affine, Bounds, Comparison, Logic, Model, Property, Quantifier, Rational, Role};
use guardline_solve::Budget;
use guardline_syntax::Diagnostic;

use super::unrolling::{sought, verdicts};
use super::{Unrolling, provenance};
use crate::FormError;
use part::{Instance, Keep, Part};
use program::Program;
pub(super) use program::{Column, Row};

/// The most cases in which the states that allow an input are written out.
const MOST_CASES: usize = 1024;

const LEGEND: [&str; 10] = [
    "",
    "Runs that fall into an epsilon gap of the MLD form are left out, and a strict comparison must hold by \
     epsilon. Set the solver's feasibility and integrality tolerances well below that.",
    "",
    "  last_step  where the run stops. It is the objective, so an optimal run is a shortest one.",
    "  stops3     1 if it stops at step 3",
    "  goes3      1 if it takes step 3",
    "  k3_x       the variable x at step 3, where goes3 is 1",
    "  first_x    the state x at step 0",
    "  last_x     the state x where the run stops",
    "  judged_u   the input u there, where the property reads inputs",
];

/// Minimise the first column, where every row holds.
pub struct Milp {
    pub(super) name: String,
    pub(super) header: Vec<String>,
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Row>,
    /// A note for each hand-written bound that the program holds only within.
    pub assumptions: Vec<Diagnostic>,
}

impl Milp {
    pub fn new(unrolling: &Unrolling, property: &Property, budget: &dyn Budget) -> Result<Self, FormError> {
        let check = unrolling.check;
        let mut program = Program::new(check);
        let range = Bounds { low: Rational::ZERO, high: unrolling.horizon.into() };
        let last_step = program.add_column("last_step".to_owned(), Some(range), true);
        let (plant, can_step) = bounds::plant(unrolling, budget)?;
        let mut builder = Builder { unrolling, property, budget, plant, program, last_step };
        let arrivals = builder.steps(if can_step { unrolling.horizon } else { 0 })?;
        builder.end(&arrivals)?;

        let name = format!("{}.{}", check.name, property.name);
        let [feasible, infeasible] = verdicts(property);
        let mut header = vec![
            provenance(&check.model, unrolling.sources),
            unrolling.claim(property),
            format!("{name}: feasible means {feasible}, infeasible means {infeasible}"),
        ];
        header.extend(LEGEND.map(String::from));
        Ok(builder.program.finish(name, header)?)
    }
}

struct Builder<'a> {
    unrolling: &'a Unrolling<'a>,
    property: &'a Property,
    budget: &'a dyn Budget,
    /// The system with varied parameters and `STEP` as states, and with bounds on all that a run chooses.
    plant: Model,
    program: Program,
    last_step: Affine,
}

/// The state at one step, and the binary that is 1 where the run stops there.
struct Arrival {
    state: Vec<Affine>,
    stops: Affine,
}

impl Builder<'_> {
    /// The start and `count` steps.
    fn steps(&mut self, count: usize) -> Result<Vec<Arrival>, FormError> {
        let (check, one) = (self.unrolling.check, Affine::constant(Rational::ONE));
        let init = &check.init.condition;
        let start = Part::new(&self.plant, init, Keep::Nothing, self.budget)?;
        let mut first = start.instance(&mut self.program, "first", Affine::default());
        first.require(&mut self.program, &one, init)?;

        let unmet = (self.property.quantifier == Quantifier::Eventually).then(|| sought(self.property));
        let on_the_way =
            Logic::And(check.inputs.iter().map(|line| line.condition.clone()).chain(unmet).collect());
        let form =
            (count > 0).then(|| Part::new(&self.plant, &on_the_way, Keep::Step, self.budget)).transpose()?;
        let (mut arrivals, mut state, mut arrives) = (Vec::new(), first.state, one);
        for (step, form) in form.iter().cycle().take(count).enumerate() {
            self.budget.check()?;
            let [stops, goes] =
                ["stops", "goes"].map(|name| self.program.add_binary(format!("{name}{step}")));
            self.program.add_equality(arrives - &stops - &goes);
            let mut copy =
                form.instance(&mut self.program, &format!("k{step}"), Affine::constant(step.into()));
            self.program.tie(&goes, &copy.state, &state)?;
            copy.require(&mut self.program, &goes, &on_the_way)?;
            arrivals.push(Arrival { state, stops });
            (state, arrives) = (copy.next, goes);
        }
        let stops = self.program.add_binary(format!("stops{count}"));
        self.program.add_equality(arrives - &stops);
        arrivals.push(Arrival { state, stops });
        Ok(arrivals)
    }

    /// The state where the run stops, and what it must meet.
    fn end(&mut self, arrivals: &[Arrival]) -> Result<(), FormError> {
        let mut number = self.last_step.clone();
        for (step, arrival) in arrivals.iter().enumerate() {
            number.add_scaled(&-Rational::from(step), &arrival.stops);
        }
        self.program.add_equality(number);
        for arrival in arrivals.iter().take(2) {
            bounds::widen(&mut self.plant, &arrival.state, &self.program)?;
        }
        let (regardless, with_inputs) = self.goal()?;
        let part = Part::new(&self.plant, &regardless, Keep::Nothing, self.budget)?;
        let mut last = part.instance(&mut self.program, "last", self.last_step.clone());
        for arrival in arrivals {
            self.program.tie(&arrival.stops, &last.state, &arrival.state)?;
        }
        let judged = match with_inputs {
            Some(condition) => self.judge(&last, condition, regardless != Logic::Constant(false))?,
            None => Affine::default(),
        };
        Ok(last.require(&mut self.program, &(Affine::constant(Rational::ONE) - &judged), &regardless)?)
    }

    /// A binary that is 1 only where the last state meets `condition` with inputs that it allows.
    fn judge(&mut self, last: &Instance, condition: Logic, optional: bool) -> Result<Affine, FormError> {
        let Some(plant) = bounds::with_input_bounds(self.unrolling, self.plant.clone(), self.budget)? else {
            return Ok(Affine::default());
        };
        let constraints = self.unrolling.constraints().map(|item| item.condition.clone());
        let condition = Logic::And(constraints.chain([condition]).collect());
        let judged = if optional {
            self.program.add_binary("judged".to_owned())
        } else {
            Affine::constant(Rational::ONE)
        };
        let part = Part::new(&plant, &condition, Keep::Loops, self.budget)?;
        let mut copy = part.instance(&mut self.program, "judged", self.last_step.clone());
        self.program.tie(&judged, &copy.state, &last.state)?;
        copy.require(&mut self.program, &judged, &condition)?;
        Ok(judged)
    }

    /// The last state meets the first of these, or it meets the second with inputs that it allows.
    fn goal(&self) -> Result<(Logic, Option<Logic>), FormError> {
        let (sought, model) = (sought(self.property), &self.unrolling.check.model);
        let reads_choices = self.unrolling.reads_choices(&sought);
        if self.property.quantifier != Quantifier::Eventually {
            return Ok(if reads_choices { (Logic::Constant(false), Some(sought)) } else { (sought, None) });
        }
        let stuck = !self.unrolling.enabled(MOST_CASES, self.budget)?.ok_or_else(|| self.too_many_cases())?;
        let horizon = Affine::constant(self.unrolling.horizon.into());
        let at_horizon = model
            .reals_with(Role::Step)
            .map(|id| Comparison::at_most(horizon.clone(), &Affine::variable(id)));
        let outside = declared_bounds(model, &[Role::State]).into_iter().map(|row| !row);
        let ends = Logic::Or(at_horizon.chain(outside).map(Logic::Compare).collect());
        Ok(if reads_choices {
            (stuck, Some(Logic::And(vec![sought, ends])))
        } else {
            (Logic::And(vec![sought, Logic::Or(vec![ends, stuck])]), None)
        })
    }

    fn too_many_cases(&self) -> Diagnostic {
        let message = "a blocked run would violate this EVENTUALLY, and where runs block takes too many \
                       cases to say in MPS or LP";
        Diagnostic::error(self.property.span, message)
            .with_hint("export it as SMT-LIB, which has quantifiers")
    }
}
