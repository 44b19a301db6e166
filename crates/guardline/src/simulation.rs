//! One run from a given start.

pub(crate) mod given;
pub(crate) mod inputs;
mod loops;
mod precision;

use guardline_model::{Model, Role, Run, Variable};
use guardline_reach::Limit;
use guardline_solve::Budget as _;
use serde::{Deserialize, Serialize};

use crate::budget::EngineBudget;
use crate::tracer::{Tracer, declaration_of, inputs_of};
use crate::{
    BadInput, Budget, ByName, Diagnostic, File, Program, Progress, SimulationReport, Unknown, names, timed,
};
pub(crate) use given::Given;
use loops::Loops;
pub(crate) use precision::Precision;

const DEFAULT_STEPS: usize = 20;
pub(crate) const MOST_STEPS: usize = 100_000;
/// The variables of a system, times the steps of its run.
const MOST_VALUES: usize = 4_000_000;

/// What to simulate. A real is written as `0.5`, `1e-3` or `1/3`, and a Boolean as `0`, `1`, `true` or `false`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Simulation {
    /// The value of every state at step 0. An automaton starts in the location that is given 1, or else in its first.
    pub init: ByName<String>,
    /// CSV with a column for each input, by name, and a row for each step. A free auxiliary may have a column
    /// too; without one it is solved for. For an automaton, each row holds from its `time` until the next.
    pub inputs: Option<File>,
    /// How many steps to take. The default is one for each row of inputs, or 20 where there are none.
    /// An automaton's run is then given at so many equal steps and at its transitions, and not at the integrator's.
    pub steps: Option<usize>,
    /// When an automaton's run ends. The default is the time of the last row of inputs, the first `HORIZON`, or 10.
    #[serde(default)]
    pub until: Option<f64>,
    /// When an automaton takes a `MAY`, and to which location, in order of time. The default is those in the table
    /// of inputs, if that is a printed run. Any other is taken only by a run that would be blocked without it.
    #[serde(default)]
    pub switches: Vec<(f64, String)>,
}

impl Program {
    /// Runs the system or the automaton.
    pub fn simulate(
        &self,
        simulation: &Simulation,
        budget: &dyn Budget,
    ) -> Result<SimulationReport, BadInput> {
        if let Some(blocks) = self.blocks() {
            return timed::simulation::run(&self.text, blocks, simulation, budget);
        }
        let model = self.system()?;
        if simulation.until.is_some() || !simulation.switches.is_empty() {
            let error = Diagnostic::error("a SYSTEM runs in steps, so it has no end time and no switches");
            return Err(error.at(self.text.place(model.span)).with_hint("ask for a number of steps").into());
        }
        let start = given::start(&self.text, model, &simulation.init)?;
        let table = simulation.inputs.as_ref().map(|file| inputs::read(model, file)).transpose()?;
        let last = self.last_step(model, simulation, table.as_ref().map(|table| &table.rows[..]))?;
        let inputs::Table { rows, remarks } = table.unwrap_or_default();
        let columns: Vec<Variable> = rows.first().into_iter().flatten().map(Given::variable).collect();
        let mut tracer = Tracer::of_system(&self.text, model);
        if !columns.is_empty() || model.variables_with(Role::Input).next().is_some() {
            tracer.entries_with_inputs = rows.len();
        }

        let engine_budget = EngineBudget(budget);
        let mut precision = Precision::default();
        let mut loops = Loops::new(model, &columns, &engine_budget);
        let mut limit = None;
        let run = Run::simulate(model, &[], &start, last, |step, values| {
            budget.progress(Progress { step, horizon: Some(last), sets: 1 });
            rows.get(step).into_iter().flatten().for_each(|given| given.put(values));
            let mut advance = || {
                if step > MOST_VALUES / (model.reals.len() + model.bools.len()).max(1) {
                    return Err("a longer run of this model does not fit in memory".to_owned());
                }
                precision.limit(model, step, values)?;
                (if step == 0 { Ok(()) } else { engine_budget.check() })
                    .and_then(|()| {
                        if step < tracer.entries_with_inputs { loops.solve(step, values) } else { Ok(()) }
                    })
                    .map_err(|stop| Limit::from(stop).to_string())
            };
            limit = limit.take().or_else(|| advance().err());
            // Every run has its start, if only as a state.
            if step == 0 && limit.is_some() {
                tracer.entries_with_inputs = 0;
            }
            step == 0 || limit.is_none()
        });

        let mut report = report(&tracer, &run, last, &precision, limit);
        report.diagnostics.splice(..0, [remarks, self.text.diagnostics(loops.remark.as_slice())].concat());
        Ok(report)
    }

    fn last_step(
        &self,
        model: &Model,
        simulation: &Simulation,
        rows: Option<&[Vec<Given>]>,
    ) -> Result<usize, Diagnostic> {
        let last = simulation.steps.or(rows.map(<[_]>::len)).unwrap_or(DEFAULT_STEPS);
        if last > MOST_STEPS {
            return Err(Diagnostic::error(format!(
                "a simulation can take at most {MOST_STEPS} steps, not {last}"
            )));
        }
        // Free auxiliaries that have no column are solved for.
        let has_columns = rows.and_then(<[_]>::first).is_some_and(|row| !row.is_empty());
        let is_needed = |input: &Variable| last > 0 && (has_columns || model.role_of(*input) == Role::Input);
        let Some(input) = inputs_of(model).next().filter(is_needed) else { return Ok(last) };
        match simulation.inputs.as_ref().zip(rows) {
            Some((_, rows)) if rows.len() >= last => Ok(last),
            Some((file, rows)) => Err(inputs::too_short(file, rows.len(), last)),
            None => {
                let listed = names::list(model.variables_with(Role::Input).map(|input| model.name_of(input)));
                Err(Diagnostic::error(format!("input `{}` has no values", model.name_of(input)))
                    .at(self.text.place(declaration_of(model, input)))
                    .with_hint(format!("give --inputs a CSV file with a row for each step, headed {listed}")))
            }
        }
    }
}

fn report(
    tracer: &Tracer,
    run: &Run,
    last: usize,
    precision: &Precision,
    limit: Option<String>,
) -> SimulationReport {
    let (end, entry) = run.steps().iter().enumerate().next_back().expect("step 0 is always simulated");
    let has_inputs = end < tracer.entries_with_inputs;
    let obstacle = if has_inputs { entry.block() } else { entry.escaped.map(guardline_model::Block::Bounds) };
    let block = obstacle.filter(|_| end < last);
    let trace =
        if precision.note().is_some() { tracer.rounded(run, block) } else { tracer.trace(run, block) };

    let mut diagnostics = Vec::from_iter(precision.note());
    if let Some(why) = obstacle.map(|obstacle| tracer.explain(obstacle, entry)) {
        let remark = match block {
            Some(_) => Diagnostic::warning(format!("the run is blocked at step {end}: {}", why.reason)),
            None => Diagnostic::note(format!("the run could not go on from its last step: {}", why.reason)),
        };
        diagnostics.push(remark.at(why.place));
    }
    diagnostics.extend(
        limit.iter().map(|limit| Diagnostic::warning(format!("the run ends at step {end}: {limit}"))),
    );
    SimulationReport {
        blocked: trace.block.as_ref().map(ToString::to_string),
        unknown: limit.map(|limit| Unknown::new(limit, Some(end), "ask for fewer steps")),
        trace,
        diagnostics,
    }
}
