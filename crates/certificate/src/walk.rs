//! Following every run from INIT or from one set, depth first, as the moves direct.

use std::rc::Rc;

use guardline_model::{Affine, Comparison, Logic, Rational, RealId, Role, Variable};

use crate::facts::Mark;
use crate::format::number;
use crate::step::Partial;
use crate::{Claim, Combination, Fact, Facts, Flaw, Move, Step, carried, choices};

/// The memory that the facts and the waiting branches may take.
const MOST_BYTES: usize = 400 << 20;

/// What the next move is for. [`Move::Empty`] serves for each.
pub enum Need<'a> {
    /// [`Move::Split`] or [`Move::Known`].
    Answer(&'a Comparison),
    /// The branch is at a bad step.
    Contradiction,
    /// [`Move::Choose`].
    Choices(&'a Step<'a>),
    /// [`Move::Step`] or [`Move::Enter`], after this many steps.
    Way(&'a Step<'a>, usize),
}

/// Each task is to evaluate one condition, and to act on its value.
#[derive(Clone)]
enum Task {
    Start(Rc<Logic>),
    Judge,
    Unblock,
    Arrive,
    Enter(Rc<Logic>),
    Advance,
}

#[derive(Clone)]
struct Branch<'a> {
    task: Task,
    step: Step<'a>,
    /// The steps taken since the start.
    age: usize,
}

/// The value of a task's condition, and the next state if the task is to advance and may.
type Outcome = (bool, Vec<(Variable, Rc<Affine>)>);

type Moves<'m> = &'m mut dyn FnMut(Need, &Facts) -> Result<Move, Flaw>;

struct Walk<'a> {
    claim: &'a Claim<'a>,
    origin: Option<usize>,
    facts: Facts,
    /// Each with the facts that it had, and one that it adds.
    waiting: Vec<(Branch<'a>, Mark, Option<Fact>)>,
}

/// Passes if each run from the set `origin`, or from INIT, ends or enters a set before it has a bad step.
pub fn walk(claim: &Claim, origin: Option<usize>, moves: Moves) -> Result<(), Flaw> {
    let mut walk = Walk { claim, origin, facts: Facts::default(), waiting: Vec::new() };
    let start = match origin {
        None => claim.init.clone(),
        Some(set) => Logic::And(vec![claim.always.clone(), claim.set(set)?]),
    };
    let any = carried(claim.model).chain([Variable::Real(claim.clock)]);
    let any = any.map(|variable| (variable, Rc::new(walk.facts.unknown([None; 2])))).collect();
    let step = walk.step(any);
    walk.push(Branch { task: Task::Start(Rc::new(start)), step, age: 0 }, None);

    let branch_bytes = 200 + 64 * (claim.model.reals.len() + claim.model.bools.len());
    while let Some((mut branch, mark, fact)) = walk.waiting.pop() {
        if walk.facts.bytes() + walk.waiting.len() * branch_bytes > MOST_BYTES {
            return Err(Flaw::TooLarge);
        }
        walk.facts.rewind(mark);
        fact.into_iter().for_each(|fact| walk.facts.add(fact));
        let outcome = walk.evaluate(&branch).or_else(|_| {
            branch.step.refresh(&walk.facts);
            walk.evaluate(&branch)
        });
        match outcome {
            Ok(outcome) => walk.act(branch, outcome, moves)?,
            Err(question) => walk.ask(branch, &question, moves)?,
        }
    }
    Ok(())
}

impl<'a> Walk<'a> {
    fn evaluate(&self, branch: &Branch) -> Partial<Outcome> {
        let (claim, step) = (self.claim, &branch.step);
        let condition = match &branch.task {
            Task::Start(condition) | Task::Enter(condition) => condition,
            Task::Judge => &claim.bad,
            Task::Unblock => claim.unblocked.as_ref().unwrap_or(&Logic::Constant(true)),
            Task::Arrive => &claim.before_horizon,
            // A run that has met the condition of `EVENTUALLY` is of no further interest.
            Task::Advance => {
                &claim.goes_on[usize::from(claim.unblocked.is_some() || self.is_judged(branch.age))]
            }
        };
        let value = step.logic(condition, &self.facts)?;
        let updated = claim.followed.iter().filter(|_| value && matches!(branch.task, Task::Advance));
        let next = updated.map(|variable| Ok((*variable, step.defined(*variable, &self.facts)?)));
        Ok((value, next.collect::<Partial<_>>()?))
    }

    fn act(&mut self, branch: Branch<'a>, (value, next): Outcome, moves: Moves) -> Result<(), Flaw> {
        match (&branch.task, value) {
            (Task::Start(_), true) => self.begin(branch.step, 0),
            (Task::Advance, true) => {
                let step = self.successor(&branch.step, next)?;
                self.begin(step, branch.age + 1);
            }
            (Task::Judge, true) => self.close(moves(Need::Contradiction, &self.facts)?)?,
            (Task::Unblock, false) => match moves(Need::Choices(&branch.step), &self.facts)? {
                Move::Choose(values) => {
                    self.push(Branch { step: self.chosen(&branch.step, &values)?, ..branch }, None)
                }
                other => self.close(other)?,
            },
            (Task::Arrive, true) | (Task::Enter(_), false) => {
                match moves(Need::Way(&branch.step, branch.age), &self.facts)? {
                    Move::Step => self.push(Branch { task: Task::Advance, ..branch }, None),
                    Move::Enter(set) => {
                        self.push(Branch { task: self.entering(set, branch.age)?, ..branch }, None)
                    }
                    other => self.close(other)?,
                }
            }
            (Task::Start(_) | Task::Advance | Task::Judge | Task::Arrive, false) => {}
            (Task::Unblock | Task::Enter(_), true) => {}
        }
        Ok(())
    }

    fn ask(&mut self, branch: Branch<'a>, question: &Comparison, moves: Moves) -> Result<(), Flaw> {
        let side = |answer: bool| if answer { question.clone() } else { !question.clone() };
        match moves(Need::Answer(question), &self.facts)? {
            Move::Split => {
                self.push(branch.clone(), Some(Fact { comparison: side(false), is_implied: false }));
                self.push(branch, Some(Fact { comparison: side(true), is_implied: false }));
            }
            Move::Known(answer, weights) => {
                self.facts.refute(Some(&side(!answer)), &weights)?;
                self.push(branch, Some(Fact { comparison: side(answer), is_implied: true }));
            }
            other => self.close(other)?,
        }
        Ok(())
    }

    fn close(&self, last: Move) -> Result<(), Flaw> {
        if let Move::Empty(weights) = last { self.facts.refute(None, &weights) } else { Err(Flaw::OutOfStep) }
    }

    /// Each task has the whole branch to itself, so the splits of one do not multiply those of another.
    fn begin(&mut self, step: Step<'a>, age: usize) {
        let tasks = if self.is_judged(age) {
            vec![Task::Arrive]
        } else {
            vec![Task::Arrive, Task::Unblock, Task::Judge]
        };
        tasks.into_iter().for_each(|task| self.push(Branch { task, step: step.clone(), age }, None));
    }

    /// Whether the step at this age was judged on the way into the set.
    fn is_judged(&self, age: usize) -> bool {
        self.origin.is_some() && age < self.claim.frame.depth
    }

    /// Runs must get shorter. For `EVENTUALLY` a bad run may be endless, so the sets must also come in order.
    fn entering(&self, set: usize, age: usize) -> Result<Task, Flaw> {
        if age < self.claim.frame.depth || (self.claim.unblocked.is_some() && Some(set) <= self.origin) {
            return Err(Flaw::Circular);
        }
        Ok(Task::Enter(Rc::new(self.claim.set(set)?)))
    }

    fn successor(&mut self, step: &Step, mut next: Vec<(Variable, Rc<Affine>)>) -> Result<Step<'a>, Flaw> {
        let Claim { model, followed, clock, .. } = self.claim;
        for variable in carried(model).filter(|variable| !followed.contains(variable)) {
            let is_held = model.role_of(variable) == Role::Varied;
            next.push((
                variable,
                if is_held { given(step, variable)? } else { Rc::new(self.facts.unknown([None; 2])) },
            ));
        }
        let clock = Variable::Real(*clock);
        next.push((clock, Rc::new(Affine::constant(Rational::ONE) + &*given(step, clock)?)));
        Ok(self.step(next))
    }

    /// A step from this state, with any choices. Only on inputs and free auxiliaries do bounds bind.
    fn step(&mut self, mut state: Vec<(Variable, Rc<Affine>)>) -> Step<'a> {
        let model = self.claim.model;
        for variable in choices(model) {
            let bounds = match variable {
                Variable::Real(id) if matches!(model[id].role, Role::Input | Role::Free) => {
                    model[id].bounds.as_ref()
                }
                _ => None,
            };
            state.push((
                variable,
                Rc::new(self.facts.unknown([bounds.map(|b| &b.low), bounds.map(|b| &b.high)])),
            ));
        }
        Step::new(model, state, self.facts.list().len())
    }

    /// The same state with these choices.
    fn chosen(&self, step: &Step, values: &[Combination]) -> Result<Step<'a>, Flaw> {
        let model = self.claim.model;
        let state = carried(model).chain([Variable::Real(self.claim.clock)]);
        let mut all =
            state.map(|variable| Ok((variable, given(step, variable)?))).collect::<Result<Vec<_>, _>>()?;
        for (at, variable) in choices(model).enumerate() {
            let (constant, terms) = values.get(at).ok_or(Flaw::Malformed)?;
            let mut value = Affine::constant(number(constant)?);
            for (unknown, factor) in terms {
                self.facts.ends().get(*unknown).ok_or(Flaw::Malformed)?;
                value.add_term(RealId(*unknown), number(factor)?);
            }
            all.push((variable, Rc::new(value)));
        }
        Ok(Step::new(model, all, self.facts.list().len()))
    }

    fn push(&mut self, branch: Branch<'a>, fact: Option<Fact>) {
        self.waiting.push((branch, self.facts.mark(), fact));
    }
}

fn given(step: &Step, variable: Variable) -> Result<Rc<Affine>, Flaw> {
    step.value(variable).map_err(|_| Flaw::Malformed)
}
