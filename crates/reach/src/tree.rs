//! The piecewise affine form of a step or of a condition, as a decision tree that grows where sets go.

use std::sync::{Arc, OnceLock};

use guardline_model::symbolic::{Decisions, Form, Partial, Question, Step};
use guardline_model::{Logic, Model, Variable};

use crate::linear::{Cut, Guardline, Linear};
use crate::problem::Cone;
use crate::system::{Cache, System};
use crate::{Limit, Mode};

/// The most nodes in all the trees of one system.
const MOST_NODES: usize = 400_000;

/// A set of states and inputs: where the inputs are allowed and `with_inputs` is true, or where
/// `regardless` is, which depends on no input.
#[derive(Clone, Debug)]
pub struct Goal {
    pub with_inputs: Logic,
    pub regardless: Logic,
}

pub struct Tree {
    goal: Goal,
    /// Whether its regions carry the next state.
    advances: bool,
    /// The positions in a mode that the tree reads. They are asked first, which takes no evaluation.
    switches: Vec<usize>,
    root: OnceLock<Node>,
}

pub enum Node {
    /// Outside the goal.
    Outside,
    Region(Arc<Region>),
    /// Any one of the forks may be taken.
    Open {
        decisions: Decisions,
        forks: Vec<Fork>,
    },
    Failed(Limit),
}

pub struct Fork {
    pub kind: ForkKind,
    question: Question,
    children: [OnceLock<Box<Node>>; 2],
}

#[derive(Clone)]
pub enum ForkKind {
    /// The Boolean state at this position in the mode.
    Switch(usize),
    /// A Boolean that the run chooses.
    Choice,
    Guardline(Arc<Guardline>),
}

/// A convex part of the goal on which the step is affine.
#[derive(Debug)]
pub struct Region {
    pub id: usize,
    pub decisions: Decisions,
    /// The thresholds among the decisions.
    pub sides: Vec<Cut>,
    /// The next mode, and the next value of each carried real. Empty in a tree that does not advance.
    pub mode: Mode,
    pub updates: Vec<Arc<Linear>>,
    /// `updates` over the base variables.
    pub forms: Vec<Arc<Form>>,
    /// The bits that the step adds to exact numbers, at most.
    pub bits: usize,
}

type Successor = (Vec<bool>, Vec<Arc<Form>>);

impl Tree {
    /// The steps that runs take with inputs for which `condition` is true.
    pub fn of_steps(system: &System, condition: Logic) -> Self {
        let goal = Goal { with_inputs: condition, regardless: Logic::Constant(false) };
        Self { goal, advances: true, switches: (0..system.switches.len()).collect(), root: OnceLock::new() }
    }

    pub fn of_goal(system: &System, goal: Goal) -> Self {
        let cone = Cone::of(system.model(), &goal.regardless);
        let reads = |at: &usize| goal.needs_inputs() || cone.contains(Variable::Bool(system.switches[*at]));
        let switches = (0..system.switches.len()).filter(reads).collect();
        Self { goal, advances: false, switches, root: OnceLock::new() }
    }

    pub fn root(&self, system: &System) -> &Node {
        self.root.get_or_init(|| self.node(system, Decisions::default()))
    }

    #[inline]
    pub fn child<'t>(
        &self,
        system: &System,
        decisions: &Decisions,
        fork: &'t Fork,
        answer: bool,
    ) -> &'t Node {
        let build = || Box::new(self.node(system, decisions.with(&fork.question, answer)));
        fork.children[usize::from(answer)].get_or_init(build)
    }

    #[cold]
    fn node(&self, system: &System, decisions: Decisions) -> Node {
        let mut cache = system.cache();
        cache.nodes += 1;
        if cache.nodes > MOST_NODES {
            return Node::Failed(Limit::Regions);
        }
        if let Some(&at) = self.switches.get(decisions.choices.len()) {
            let fork = Fork::new(ForkKind::Switch(at), Question::Choice(system.switches[at]));
            return Node::Open { decisions, forks: vec![fork] };
        }
        let mut step = Step::new(system.model(), &mut cache.forms, &decisions);
        let built = match self.goal.evaluate(system, &mut step).then(|| self.successor(system, &mut step)) {
            Partial::Known(None) => Ok(Node::Outside),
            Partial::Known(Some(successor)) => region(system, &mut cache, decisions, successor),
            Partial::Open(questions) => {
                let forks = questions.into_iter().map(|question| fork(system, &mut cache, question));
                forks.collect::<Result<_, _>>().map(|forks| Node::Open { decisions, forks })
            }
        };
        built.unwrap_or_else(Node::Failed)
    }

    fn successor(&self, system: &System, step: &mut Step) -> Partial<Successor> {
        if !self.advances {
            return Partial::Known(Successor::default());
        }
        let updates = Partial::collect(system.carried.iter().map(|id| system.update(step, *id)));
        Partial::collect(system.switches.iter().map(|id| step.defined_bool(*id))).zip(updates)
    }
}

fn region(
    system: &System,
    cache: &mut Cache,
    decisions: Decisions,
    (mode, forms): Successor,
) -> Result<Node, Limit> {
    let updates: Vec<_> = forms.iter().map(|form| system.linear(cache, form)).collect::<Result<_, _>>()?;
    let sides =
        decisions.thresholds.iter().map(|(threshold, side)| Ok((system.guardline(cache, threshold)?, *side)));
    let sides = sides.collect::<Result<_, Limit>>()?;
    Ok(Node::Region(Arc::new(Region {
        id: cache.nodes,
        decisions,
        sides,
        mode: Mode(mode.into()),
        bits: updates.iter().map(|update| update.bits).max().unwrap_or(0),
        updates,
        forms,
    })))
}

fn fork(system: &System, cache: &mut Cache, question: Question) -> Result<Fork, Limit> {
    let kind = match &question {
        Question::Threshold(threshold) => ForkKind::Guardline(system.guardline(cache, threshold)?),
        Question::Choice(id) => {
            system.switches.iter().position(|switch| switch == id).map_or(ForkKind::Choice, ForkKind::Switch)
        }
    };
    Ok(Fork::new(kind, question))
}

impl Fork {
    /// Whether a child has been built, which in a large model takes long.
    pub fn has_child(&self, answer: bool) -> bool {
        self.children[usize::from(answer)].get().is_some()
    }

    fn new(kind: ForkKind, question: Question) -> Self {
        Self { kind, question, children: Default::default() }
    }
}

impl Goal {
    pub const NOTHING: Self =
        Self { with_inputs: Logic::Constant(false), regardless: Logic::Constant(false) };

    /// Where `condition` is judged and true.
    pub fn where_met(model: &Model, condition: Logic) -> Self {
        match Cone::reads_choices(model, &condition) {
            true => Self { with_inputs: condition, ..Self::NOTHING },
            false => Self { regardless: condition, ..Self::NOTHING },
        }
    }

    pub fn evaluate(&self, system: &System, step: &mut Step) -> Partial<bool> {
        let regardless = step.logic(&self.regardless);
        if !self.needs_inputs() {
            return regardless;
        }
        let solved = step.loops_solved();
        let conditions = std::iter::once(&self.with_inputs).chain(&system.slice.constraints);
        Partial::any([regardless, Partial::all(conditions.map(|logic| step.logic(logic)).chain([solved]))])
    }

    pub fn needs_inputs(&self) -> bool {
        self.with_inputs != Logic::Constant(false)
    }
}
