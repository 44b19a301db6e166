//! One step by the simulator and by both forms.

use fastrand::Rng;
use guardline_mld::{Equations, Mld, Pwa, Signal};
use guardline_model::{
    Affine, BoolDefinition, BoolId, Model, Rational, RealId, Role, RunStep, Stage, Valuation, Variable,
    successor,
};
use guardline_solve::Unlimited;
use guardline_solve::exact::{Halfspace, Supremum, maximise};
use nalgebra::DVector;

/// The next state and then the outputs.
pub type Outcome = Vec<Rational>;

pub struct Forms<'a> {
    pub model: &'a Model,
    pub mld: Mld,
    /// Absent where it is refused.
    pub pwa: Option<Pwa>,
}

impl<'a> Forms<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, mld: Mld::new(model, &Unlimited).unwrap(), pwa: Pwa::new(model, &Unlimited).ok() }
    }

    /// Random states and inputs within their bounds, in whole multiples of one `parts`-th.
    pub fn sample(&self, rng: &mut Rng, parts: i64) -> Valuation {
        let mut values = Valuation::zero(self.model);
        for signal in self.mld.states.iter().chain(&self.mld.inputs) {
            let [low, high] = signal.bounds.unwrap().map(|end| end * parts as f64);
            match signal.variable.unwrap() {
                Variable::Bool(id) => values[id] = rng.bool(),
                Variable::Real(id) => {
                    values[id] = Rational::from(rng.i64(low.ceil() as i64..=high.floor() as i64))
                        / Rational::from(parts)
                }
            }
        }
        values
    }

    /// Asserts that the forms allow just what the simulator does from these states and inputs, and returns that.
    pub fn step(&self, values: &Valuation) -> Vec<Outcome> {
        let given = read(values, self.mld.states.iter().chain(&self.mld.inputs));
        let steps = self.simulate(values);
        let outcomes = self.simulated(values);
        let outside_gaps =
            distinct(steps.iter().filter(|step| !self.in_gap(step)).map(|step| self.outcome(step)));
        let mut solutions = Vec::new();
        self.solve_mld(&mut given.clone(), &mut solutions);
        assert_eq!(distinct(solutions.into_iter()), outside_gaps, "MLD at {given:?}");
        if let Some(pwa) = &self.pwa {
            assert_eq!(step_pwa(pwa, &given), outcomes, "PWA at {given:?}");
        }
        outcomes
    }

    /// The outcomes that the simulator allows from these states and inputs.
    pub fn simulated(&self, values: &Valuation) -> Vec<Outcome> {
        distinct(self.simulate(values).iter().map(|step| self.outcome(step)))
    }

    /// Tries every value of the free Booleans and of those in loops.
    fn simulate(&self, values: &Valuation) -> Vec<Valuation> {
        let in_loop = |id| {
            self.model
                .order
                .iter()
                .any(|stage| matches!(stage, Stage::Loop(members) if members.contains(&Variable::Bool(id))))
        };
        let guessed: Vec<BoolId> =
            self.model.bool_ids().filter(|&id| self.model[id].role == Role::Free || in_loop(id)).collect();
        let steps = (0..1 << guessed.len()).map(|bits| {
            let mut values = values.clone();
            guessed.iter().enumerate().for_each(|(at, &id)| values[id] = bits >> at & 1 == 1);
            RunStep::judge(self.model, &[], values)
        });
        steps.filter(|step| step.block().is_none()).map(|step| step.values).collect()
    }

    fn outcome(&self, values: &Valuation) -> Outcome {
        [read(&successor(self.model, values), &self.mld.states), read(values, &self.mld.outputs)].concat()
    }

    fn in_gap(&self, values: &Valuation) -> bool {
        self.model.bools.iter().any(|variable| match &variable.definition {
            Some(BoolDefinition::Threshold { comparison, epsilon, .. }) => {
                let weak = if comparison.strict { !comparison.clone() } else { comparison.clone() };
                !values.meets(&weak) && values.value(&weak.expression) < *epsilon
            }
            _ => false,
        })
    }

    /// Extends `known`, which starts as x and u, by every d for which the rows leave a z. That must be unique.
    fn solve_mld(&self, known: &mut Vec<Rational>, outcomes: &mut Vec<Outcome>) {
        let Mld { states, inputs, d, z, exact, .. } = &self.mld;
        let mut decided =
            exact.rows.iter().filter(|row| row.expression.variables().all(|id| id.0 < known.len()));
        if !decided.all(|row| row.accepts(&evaluate(&row.expression, known))) {
            return;
        }
        if known.len() < states.len() + inputs.len() + d.len() {
            for value in [0, 1] {
                known.push(value.into());
                self.solve_mld(known, outcomes);
                known.pop();
            }
            return;
        }
        let on_z = |expression: &Affine| {
            (0..z.len())
                .map(|at| expression.coefficient(RealId(known.len() + at)).cloned().unwrap_or_default())
                .collect()
        };
        let rows = exact.rows.iter().map(|row| Halfspace {
            coefficients: on_z(&row.expression),
            bound: -evaluate(&row.expression, known),
            strict: false,
        });
        let rows: Vec<_> = rows.collect();
        let extreme = |sign: i8| {
            maximise(
                &(1..=z.len())
                    .map(|at| Rational::from(at * at + 7) * Rational::from(sign))
                    .collect::<Vec<_>>(),
                &rows,
                &Unlimited,
            )
            .unwrap()
        };
        let Supremum::Finite { point, value, .. } = extreme(1) else {
            return assert_eq!(extreme(1), Supremum::Empty);
        };
        assert_eq!(extreme(-1), Supremum::Finite { point: point.clone(), value: -value, attained: true });
        let stacked = [&known[..], &point].concat();
        outcomes.push(results(exact, &stacked));
        assert_mld_matrices(&self.mld, &stacked);
    }
}

pub fn step_pwa(pwa: &Pwa, given: &[Rational]) -> Vec<Outcome> {
    let contains =
        |exact: &Equations| exact.rows.iter().all(|row| row.accepts(&evaluate(&row.expression, given)));
    let (x, u) = given.split_at(pwa.states.len());
    let (x, u) = (doubles(x), doubles(u));
    let outcomes = pwa.regions.iter().filter(|region| contains(&region.exact)).map(|region| {
        assert!((&region.hx * &x + &region.hu * &u - &region.k).iter().all(|excess| *excess < 1e-9));
        assert_close(
            [&region.a * &x + &region.b * &u + &region.f, &region.c * &x + &region.d * &u + &region.g],
            &results(&region.exact, given),
        );
        results(&region.exact, given)
    });
    outcomes.collect()
}

fn assert_mld_matrices(mld: &Mld, stacked: &[Rational]) {
    let mut rest = stacked;
    let [x, u, d, z] =
        [&mld.states, &mld.inputs, &mld.d, &mld.z].map(|part| doubles(rest.split_off(..part.len()).unwrap()));
    assert!(
        (&mld.e2 * &d + &mld.e3 * &z - &mld.e1 * &u - &mld.e4 * &x - &mld.e5)
            .iter()
            .all(|excess| *excess < 1e-9)
    );
    assert!(
        mld.z
            .iter()
            .zip(&z)
            .all(|(signal, value)| signal.bounds.is_none_or(|[low, high]| (low..=high).contains(value)))
    );
    let next = &mld.a * &x + &mld.b1 * &u + &mld.b2 * &d + &mld.b3 * &z + &mld.b5;
    let outputs = &mld.c * &x + &mld.d1 * &u + &mld.d2 * &d + &mld.d3 * &z + &mld.d5;
    assert_close([next, outputs], &results(&mld.exact, stacked));
}

fn assert_close(found: [DVector<f64>; 2], expected: &[Rational]) {
    let found = DVector::from_iterator(expected.len(), found.iter().flatten().copied());
    assert!((found - doubles(expected)).amax() < 1e-9);
}

fn read<'a>(values: &Valuation, signals: impl IntoIterator<Item = &'a Signal>) -> Vec<Rational> {
    let value = |signal: &Signal| match signal.variable.unwrap() {
        Variable::Real(id) => values[id].clone(),
        Variable::Bool(id) => u8::from(values[id]).into(),
    };
    signals.into_iter().map(value).collect()
}

fn results(equations: &Equations, stacked: &[Rational]) -> Outcome {
    equations.next.iter().chain(&equations.outputs).map(|expression| evaluate(expression, stacked)).collect()
}

/// Entries past the end of `stacked` count as 0.
fn evaluate(expression: &Affine, stacked: &[Rational]) -> Rational {
    let terms =
        expression.terms().iter().filter_map(|(id, coefficient)| Some(coefficient * stacked.get(id.0)?));
    terms.fold(expression.constant.clone(), |sum, term| sum + term)
}

fn doubles(values: &[Rational]) -> DVector<f64> {
    DVector::from_iterator(values.len(), values.iter().map(|value| value.to_f64().value()))
}

fn distinct(outcomes: impl Iterator<Item = Outcome>) -> Vec<Outcome> {
    outcomes.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}
