//! A `CONTROL` block with its conditions cut into convex cells, exactly.

use guardline_model::automaton::{Control, Location, TermKind, Transition};
use guardline_model::number::{format_exact, to_f64};
use guardline_model::symbolic::{comparison, declared_bounds, halfspaces};
use guardline_model::{Affine, Comparison, Constraint, Logic, Model, Rational, RealId, Role};
use guardline_solve::exact::{Halfspace, Supremum, find_point, maximise};
use guardline_solve::{Budget, Unlimited};
use guardline_syntax::Diagnostic;

use crate::Shape;

/// A condition may fall into this many convex cells in one location.
const MOST_CELLS: usize = 256;
/// The work between two looks at the budget grows with the cube of the states, and of the rows of one location.
const MOST_STATES: usize = 50;
const MOST_ROWS: usize = 300;

/// A convex set, with a coefficient for each state in each row.
pub type Cell = Vec<Halfspace>;

#[derive(Clone)]
pub struct Problem {
    pub control: Control,
    pub(crate) states: Vec<RealId>,
    /// For each location, the cells of `INIT` within the declared bounds.
    pub(crate) starts: Vec<Vec<Cell>>,
    /// For each location, the cells of `TARGET` within its invariant.
    pub(crate) targets: Vec<Vec<Cell>>,
}

impl Problem {
    /// Fails if `INIT` is empty or unbounded, or if the automaton is too large.
    pub fn new(control: Control) -> Result<Self, Diagnostic> {
        let states: Vec<RealId> = control.automaton.model.reals_with(Role::State).collect();
        if states.is_empty() {
            return Err(Diagnostic::error(control.span, "the automaton has no state to control"));
        }
        let rows = |location: &Location| {
            location.invariant.len() + location.transitions.iter().map(|exit| exit.guard.len()).sum::<usize>()
        };
        if states.len() > MOST_STATES || control.automaton.locations.iter().any(|at| rows(at) > MOST_ROWS) {
            let message = format!(
                "synthesis takes at most {MOST_STATES} states, and {MOST_ROWS} comparisons in a location"
            );
            return Err(Diagnostic::error(control.span, message));
        }
        let mut problem = Self { control, states, starts: Vec::new(), targets: Vec::new() };
        let bounds = problem.cell(&declared_bounds(problem.model(), &[Role::State]));
        for at in 0..problem.locations().len() {
            let starts = problem.cells(&problem.control.init, at, bounds.clone())?;
            let targets = problem.cells(&problem.control.target, at, problem.invariant(at))?;
            problem.starts.push(starts);
            problem.targets.push(targets);
        }
        problem.check_starts()?;
        Ok(problem)
    }

    pub fn locations(&self) -> &[Location] {
        &self.control.automaton.locations
    }

    pub fn state_names(&self) -> Vec<String> {
        self.states.iter().map(|id| self.model()[*id].name.clone()).collect()
    }

    /// Whether any state inside an invariant meets `TARGET`.
    pub fn has_target(&self) -> bool {
        self.targets.iter().any(|cells| !cells.is_empty())
    }

    /// A row as the language would have it, such as `x + 3.02 * v >= 13.6`.
    pub fn in_words(&self, row: &Halfspace) -> String {
        let terms = || row.coefficients.iter().zip(&self.states).filter(|(factor, _)| !factor.is_zero());
        let is_flipped = terms().next().is_some_and(|(factor, _)| *factor < Rational::ZERO);
        let signed = |value: &Rational| if is_flipped { -value } else { value.clone() };
        let mut text = String::new();
        for (factor, id) in terms() {
            let size = format_exact(&signed(factor));
            if !text.is_empty() {
                text += if size.starts_with('-') { " - " } else { " + " };
            }
            match size.trim_start_matches('-') {
                "1" => {}
                size => text += &format!("{size} * "),
            }
            text += &self.model()[*id].name;
        }
        let relation = [["<=", "<"], [">=", ">"]][usize::from(is_flipped)][usize::from(row.strict)];
        format!(
            "{} {relation} {}",
            if text.is_empty() { "0" } else { &text },
            format_exact(&signed(&row.bound))
        )
    }

    /// A bounded cell in doubles.
    pub fn shape(&self, cell: &[Halfspace]) -> Shape {
        Shape {
            rows: cell.iter().map(|row| row.coefficients.iter().map(to_f64).collect()).collect(),
            bounds: cell.iter().map(|row| to_f64(&row.bound)).collect(),
            outer: (0..self.dimension()).map(|state| self.extent(cell, state)).collect(),
        }
    }

    pub(crate) fn model(&self) -> &Model {
        &self.control.automaton.model
    }

    pub(crate) fn dimension(&self) -> usize {
        self.states.len()
    }

    pub(crate) fn invariant(&self, location: usize) -> Cell {
        self.cell(&self.locations()[location].invariant)
    }

    pub(crate) fn cell(&self, comparisons: &[Comparison]) -> Cell {
        halfspaces(comparisons, &self.states)
    }

    /// Where a transition can be taken from `location` and lands inside its target's invariant.
    pub(crate) fn doorway(&self, location: usize, transition: &Transition) -> Cell {
        let new_value = |id| transition.resets.iter().find(|(state, _)| *state == id).map(|(_, value)| value);
        let landing = self.locations()[transition.target].invariant.iter().map(|row| {
            self.halfspace(&Comparison {
                expression: row.expression.substitute(new_value),
                strict: row.strict,
            })
        });
        self.cell(&transition.guard).into_iter().chain(self.invariant(location)).chain(landing).collect()
    }

    /// Whether, inside the invariant, the affine flow crosses the edge of a half-space only inward, under any input.
    pub(crate) fn leads_into(&self, location: usize, row: &Halfspace) -> bool {
        let mut rate = Affine::default();
        for (id, factor) in self.states.iter().zip(&row.coefficients) {
            match self.locations()[location]
                .flows
                .iter()
                .find(|flow| flow.state == *id)
                .map(|flow| &flow.rate.kind)
            {
                Some(TermKind::Affine(own)) => rate.add_scaled(factor, own),
                Some(_) => return false,
                None => {}
            }
        }
        for input in self.model().reals_with(Role::Input) {
            if let Some((factor, bounds)) = rate.coefficient(input).zip(self.model()[input].bounds.as_ref()) {
                let most = (factor * &bounds.low).max(factor * &bounds.high);
                rate.constant += most;
            }
        }
        let stalls = self.halfspace(&Comparison { expression: -rate, strict: false });
        let edge = [row.clone(), row.complement()].map(|side| Halfspace { strict: false, ..side });
        self.point_in(&[&self.invariant(location)[..], &edge, &[stalls]].concat()).is_none()
    }

    pub(crate) fn comparison(&self, row: &Halfspace) -> Comparison {
        comparison(row, &self.states)
    }

    /// `state <= bound`, or `state >= bound` unless `is_upper`.
    pub(crate) fn side(&self, state: usize, is_upper: bool, bound: &Rational) -> Halfspace {
        let sign = if is_upper { Rational::ONE } else { Rational::NEG_ONE };
        let mut coefficients = vec![Rational::ZERO; self.dimension()];
        coefficients[state] = sign.clone();
        Halfspace { coefficients, bound: sign * bound, strict: false }
    }

    pub(crate) fn point_in(&self, cell: &[Halfspace]) -> Option<Vec<Rational>> {
        find_point(self.dimension(), cell, EXACT).ok().flatten()
    }

    /// The least and the greatest value of a state in a cell, infinite where there is none.
    pub(crate) fn extent(&self, cell: &[Halfspace], state: usize) -> [f64; 2] {
        [(false, -1.0), (true, 1.0)].map(|(is_upper, sign)| {
            match maximise(&self.side(state, is_upper, &Rational::ZERO).coefficients, cell, EXACT) {
                Ok(Supremum::Finite { value, .. }) => sign * to_f64(&value),
                _ => sign * f64::INFINITY,
            }
        })
    }

    fn halfspace(&self, row: &Comparison) -> Halfspace {
        self.cell(std::slice::from_ref(row)).remove(0)
    }

    fn cells(&self, constraint: &Constraint, location: usize, within: Cell) -> Result<Vec<Cell>, Diagnostic> {
        let within = Vec::from_iter(self.point_in(&within).map(|_| within));
        self.restrict(within, &constraint.condition, true, location).ok_or_else(|| {
            Diagnostic::error(constraint.span, format!("this condition has over {MOST_CELLS} convex pieces"))
                .with_hint("write it with fewer alternatives")
        })
    }

    /// The parts of `cells` where a condition has this truth, none of them empty. `None` if there are too many.
    fn restrict(&self, cells: Vec<Cell>, logic: &Logic, truth: bool, location: usize) -> Option<Vec<Cell>> {
        if cells.is_empty() {
            return Some(cells);
        }
        let mut parts = Vec::new();
        match (logic, truth) {
            (Logic::Constant(value), _) => parts.extend(cells.into_iter().filter(|_| *value == truth)),
            (Logic::Variable(id), _) => {
                parts.extend(cells.into_iter().filter(|_| (id.0 == location) == truth))
            }
            (Logic::Compare(comparison), _) => {
                let row = self.halfspace(comparison);
                for mut cell in cells {
                    cell.push(if truth { row.clone() } else { row.complement() });
                    parts.extend(self.point_in(&cell).map(|_| cell));
                }
            }
            (Logic::Not(operand), _) => parts = self.restrict(cells, operand, !truth, location)?,
            (Logic::And(operands), true) | (Logic::Or(operands), false) => {
                parts = cells;
                for operand in operands {
                    parts = self.restrict(parts, operand, truth, location)?;
                }
            }
            (Logic::And(operands) | Logic::Or(operands), _) => {
                for operand in operands {
                    parts.extend(self.restrict(cells.clone(), operand, truth, location)?);
                }
            }
            (Logic::Iff(left, right), _) => {
                for side in [true, false] {
                    let half = self.restrict(cells.clone(), left, side, location)?;
                    parts.extend(self.restrict(half, right, side == truth, location)?);
                }
            }
        }
        (parts.len() <= MOST_CELLS).then_some(parts)
    }

    fn check_starts(&self) -> Result<(), Diagnostic> {
        let span = self.control.init.span;
        if self.starts.iter().all(Vec::is_empty) {
            return Err(Diagnostic::error(span, "no state meets INIT within the declared bounds"));
        }
        for (state, name) in self.state_names().iter().enumerate() {
            let is_open = |cell: &Cell| !self.extent(cell, state).iter().all(|end| end.is_finite());
            if self.starts.iter().flatten().any(is_open) {
                return Err(Diagnostic::error(span, format!("INIT leaves `{name}` unbounded"))
                    .with_hint(format!("add a range, such as `{name} IN [0, 1]`")));
            }
        }
        Ok(())
    }
}

/// These exact problems have a few rows each, and their answers must not depend on a time limit.
pub(crate) const EXACT: &dyn Budget = &Unlimited;
