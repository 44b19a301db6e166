//! The closed loop, by Runge and Kutta's method in small steps.

use fastrand::Rng;
use guardline_control::{Guard, Path, Problem, Shape};
use guardline_model::automaton::{Location, TermKind, Trigger};
use guardline_model::number::to_f64;
use guardline_model::{Affine, Comparison, Role};

use crate::Solved;

const STEPS_IN_A_HORIZON: usize = 4000;
const TOLERANCE: f64 = 1e-9;

/// Each row is its factors and then its constant, and holds where their sum is not positive.
type Rows = Vec<Vec<f64>>;

pub struct Judge<'a> {
    problem: &'a Problem,
    path: &'a Path,
    guards: &'a [Guard],
    /// The target, as a box in the last location.
    target: Rows,
    pub random: Rng,
    /// Whether to switch by each guard's window, where it has one.
    pub keeps_to_windows: bool,
}

impl<'a> Judge<'a> {
    /// The states must be declared before the inputs.
    pub fn new(solved: &'a Solved, target: &[[f64; 2]]) -> Self {
        let (guards, path) = (solved.guards(), &solved.accepted().unwrap().0.path);
        let target = target.iter().enumerate().flat_map(|(at, side)| slab(target.len(), at, *side)).collect();
        Self {
            problem: &solved.problem,
            path,
            guards,
            target,
            random: Rng::with_seed(7),
            keeps_to_windows: false,
        }
    }

    /// Runs from corners and inner points of a box, by the guards and by the windows, and from all over the guards.
    pub fn assert_sound(&mut self, init: &[[f64; 2]], runs: usize) {
        for run in 0..runs {
            let mut part = || if run % 4 == 3 { self.random.f64() } else { f64::from(self.random.bool()) };
            let start: Vec<f64> = init.iter().map(|[low, high]| low + part() * (high - low)).collect();
            self.keeps_to_windows = run % 3 == 2;
            self.run(0, start.clone()).unwrap_or_else(|why| panic!("from {start:?}: {why}"));
        }
        self.keeps_to_windows = false;
        for guard in self.guards {
            for shape in guard.polytopes.iter().map(|cell| self.problem.shape(cell)) {
                for point in self.points_in(&shape, runs / 2) {
                    let entry = self.jump(guard.leg, &point);
                    self.run(guard.leg + 1, entry)
                        .unwrap_or_else(|why| panic!("switching at {point:?}: {why}"));
                }
            }
        }
    }

    /// Points on the edge of a polytope, and inside it.
    fn points_in(&mut self, shape: &Shape, count: usize) -> Vec<Vec<f64>> {
        let mut anywhere =
            || Vec::from_iter(shape.outer.iter().map(|[low, high]| low + self.random.f64() * (high - low)));
        let (rows, mut points) = (rows_of(shape), Vec::new());
        for _ in 0..200 * count {
            let (from, to) = (anywhere(), anywhere());
            points.extend(clip(&rows, &from, &to).into_iter().flatten().map(|part| mix(&from, &to, part)));
            if points.len() >= count {
                break;
            }
        }
        assert!(!points.is_empty(), "{shape:?}");
        points
    }

    pub fn run(&mut self, first: usize, mut state: Vec<f64>) -> Result<(), String> {
        for leg in first..self.path.locations.len() {
            let location = &self.problem.locations()[self.path.locations[leg]];
            let (stay, taken) = self.stay(location, state.clone());
            let end = stay.last().unwrap().clone();
            let exit = match self.path.exit(self.problem, leg).map(|exit| exit.trigger) {
                None => passage(&stay, std::slice::from_ref(&self.target)).map(|_| end.clone()),
                Some(Trigger::When) => (taken == Some(self.path.transitions[leg])).then(|| end.clone()),
                Some(Trigger::May) => self.switch(leg, &stay),
            };
            state = self.jump(leg, &exit.ok_or(format!("lost in {} at {end:?}", location.name))?);
        }
        Ok(())
    }

    /// At the first moment, at the last, or between.
    fn switch(&mut self, leg: usize, stay: &[Vec<f64>]) -> Option<Vec<f64>> {
        let guard = self.guards.iter().find(|guard| guard.leg == leg).unwrap();
        let polytopes: Vec<Rows> =
            guard.polytopes.iter().map(|cell| rows_of(&self.problem.shape(cell))).collect();
        let points = match guard.window.as_ref().filter(|_| self.keeps_to_windows) {
            Some(window) => {
                passage(stay, &[slab(stay[0].len(), window.state, [&window.low, &window.high].map(to_f64))])?
            }
            None => passage(stay, &polytopes)?,
        };
        let choices = [0, points.len() - 1, self.random.usize(..points.len())];
        let point = &points[choices[self.random.usize(..3)]];
        polytopes.iter().any(|rows| clip(rows, point, point).is_some()).then(|| point.clone())
    }

    fn jump(&self, leg: usize, state: &[f64]) -> Vec<f64> {
        let mut next = state.to_vec();
        for (id, new) in self.path.exit(self.problem, leg).iter().flat_map(|exit| &exit.resets) {
            next[id.0] = value(&dense(new, state.len()), state);
        }
        next
    }

    /// The states until a `WHEN`, the invariant or the horizon ends the stay, and the `WHEN` that does.
    fn stay(&mut self, location: &Location, start: Vec<f64>) -> (Vec<Vec<f64>>, Option<usize>) {
        let (n, model) = (start.len(), &self.problem.control.automaton.model);
        let rows = |all: &[Comparison]| -> Rows { all.iter().map(|row| dense(&row.expression, n)).collect() };
        let whens = location.transitions.iter().enumerate().filter(|(_, exit)| exit.trigger == Trigger::When);
        let whens: Vec<(usize, Rows)> = whens.map(|(index, exit)| (index, rows(&exit.guard))).collect();
        let mut rates = vec![vec![0.0; model.reals.len() + 1]; model.reals.len()];
        for flow in &location.flows {
            let TermKind::Affine(rate) = &flow.rate.kind else { panic!("a flow is not affine") };
            rates[flow.state.0] = dense(rate, model.reals.len());
        }
        let bounds = model.reals_with(Role::Input).map(|id| model[id].bounds.as_ref().unwrap());
        let ends: Vec<[f64; 2]> = bounds.map(|bounds| [&bounds.low, &bounds.high].map(to_f64)).collect();
        let (invariant, restlessness) =
            (rows(&location.invariant), [0.0, 0.0, 0.002, 0.02][self.random.usize(..4)]);
        let (mut stay, mut inputs) = (vec![start], Vec::new());
        for step in 0..STEPS_IN_A_HORIZON {
            if step == 0 || self.random.f64() < restlessness {
                inputs = ends.iter().map(|ends| ends[self.random.usize(..2)]).collect();
            }
            let (from, time) =
                (&stay[step], to_f64(&self.problem.control.horizon) / STEPS_IN_A_HORIZON as f64);
            let to = runge_kutta(&rates, &[from, &inputs[..]].concat(), time)[..n].to_vec();
            let Some([0.0, room]) = clip(&invariant, from, &to) else {
                return (vec![vec![f64::NAN; n]], None);
            };
            let due = whens.iter().filter_map(|(index, guard)| Some((clip(guard, from, &to)?[0], *index)));
            let taken = due.filter(|(part, _)| *part <= room + 1e-6).min_by(|a, b| a.0.total_cmp(&b.0));
            stay.push(mix(from, &to, taken.map_or(room, |(part, _)| part)));
            if taken.is_some() || room < 1.0 {
                return (stay, taken.map(|(_, index)| index));
            }
        }
        (stay, None)
    }
}

pub fn runge_kutta(rates: &Rows, state: &[f64], time: f64) -> Vec<f64> {
    let slope = |at: &[f64]| Vec::from_iter(rates.iter().map(|rate| value(rate, at)));
    let ahead =
        |slope: &[f64], part: f64| Vec::from_iter(state.iter().zip(slope).map(|(x, k)| x + part * time * k));
    let first = slope(state);
    let second = slope(&ahead(&first, 0.5));
    let third = slope(&ahead(&second, 0.5));
    let fourth = slope(&ahead(&third, 1.0));
    ahead(
        &Vec::from_iter((0..state.len()).map(|i| first[i] + 2.0 * (second[i] + third[i]) + fourth[i])),
        1.0 / 6.0,
    )
}

/// The states from where a stay first meets a union to where it leaves it.
fn passage(stay: &[Vec<f64>], union: &[Rows]) -> Option<Vec<Vec<f64>>> {
    let mut points = Vec::new();
    for pair in stay.windows(2) {
        let mut parts: Vec<[f64; 2]> =
            union.iter().filter_map(|rows| clip(rows, &pair[0], &pair[1])).collect();
        parts.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let Some([from, mut to]) = parts.first().copied() else { continue };
        parts.iter().for_each(|part| to = if part[0] <= to { to.max(part[1]) } else { to });
        points.extend([from, to].map(|part| mix(&pair[0], &pair[1], part)));
        if to < 1.0 {
            break;
        }
    }
    (!points.is_empty()).then_some(points)
}

/// The part of a segment inside the rows.
fn clip(rows: &Rows, from: &[f64], to: &[f64]) -> Option<[f64; 2]> {
    let [mut low, mut high] = [0.0, 1.0];
    for row in rows {
        let (here, there) = (value(row, from), value(row, to));
        match (here <= TOLERANCE, there <= TOLERANCE) {
            (false, false) => return None,
            (false, true) => low = f64::max(low, (here / (here - there)).min(1.0)),
            (true, false) => high = f64::min(high, (here / (here - there)).max(0.0)),
            (true, true) => {}
        }
    }
    (low <= high + TOLERANCE).then_some([low, high])
}

pub fn contains(shape: &Shape, point: &[f64]) -> bool {
    clip(&rows_of(shape), point, point).is_some()
}

fn rows_of(shape: &Shape) -> Rows {
    shape.rows.iter().zip(&shape.bounds).map(|(row, bound)| [row, &[-bound][..]].concat()).collect()
}

fn slab(dimension: usize, state: usize, [low, high]: [f64; 2]) -> Rows {
    let row = |sign: f64, end: f64| {
        (0..dimension).map(|at| sign * f64::from(at == state)).chain([-sign * end]).collect()
    };
    vec![row(-1.0, low), row(1.0, high)]
}

fn dense(expression: &Affine, variables: usize) -> Vec<f64> {
    let mut row = vec![0.0; variables];
    expression.terms().iter().for_each(|(id, factor)| row[id.0] = to_f64(factor));
    row.push(to_f64(&expression.constant));
    row
}

fn value(row: &[f64], point: &[f64]) -> f64 {
    row.iter().zip(point).map(|(factor, x)| factor * x).sum::<f64>() + row[point.len()]
}

fn mix(from: &[f64], to: &[f64], part: f64) -> Vec<f64> {
    from.iter().zip(to).map(|(from, to)| from + part * (to - from)).collect()
}
