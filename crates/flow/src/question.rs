//! What can be asked about all the runs of an automaton, and the proof that answers it.

use guardline_model::automaton::{Automaton, Formula};
use guardline_model::number::to_f64;
use guardline_model::{Logic, Rational, Variable};

use crate::Unknown;
use crate::plant::{Condition, Layout, Plant};
use crate::proof::{Aim, Claim, Proof, Task};
use crate::space::Space;
use crate::starts::Start;
use crate::unknown::Meter;

/// The flags say which value of the condition, or of the formula, is meant.
#[derive(Clone, Copy)]
pub enum Question<'a> {
    Avoid(&'a Logic, bool),
    Arrive(&'a Logic, bool),
    Formula(&'a Formula, bool),
    Unblocked,
    Survey(&'a [Condition<'a>]),
}

/// A question with its limits on time.
#[derive(Clone, Copy)]
pub struct Query<'a> {
    pub automaton: &'a Automaton,
    pub question: Question<'a>,
    /// On a whole run.
    pub end: Option<&'a Rational>,
    /// On each stay in a location.
    pub stay: Option<&'a Rational>,
    pub coarseness: f64,
    pub meter: &'a Meter<'a>,
}

impl<'a> Query<'a> {
    /// What must be true of all the runs with some choices, for each of them to answer this one with no.
    pub fn opposite(self) -> Self {
        let question = match self.question {
            Question::Avoid(logic, wanted) => Question::Arrive(logic, wanted),
            Question::Arrive(logic, wanted) => Question::Avoid(logic, wanted),
            Question::Formula(formula, wanted) => Question::Formula(formula, !wanted),
            other => other,
        };
        Self { question, ..self }
    }

    pub fn aim(&self) -> (Aim, Vec<Condition<'a>>) {
        match self.question {
            Question::Avoid(logic, wanted) => {
                (Aim::Avoid, vec![Condition { logic, wanted, for_some_input: true }])
            }
            Question::Arrive(logic, wanted) => {
                (Aim::Arrive, vec![Condition { logic, wanted, for_some_input: false }])
            }
            Question::Formula(formula, wanted) => {
                let mut atoms = Vec::new();
                (Aim::Formula(Claim::new(formula, wanted, &mut atoms)), atoms)
            }
            Question::Unblocked => (Aim::Unblocked, Vec::new()),
            Question::Survey(conditions) => (Aim::Survey, conditions.to_vec()),
        }
    }

    /// The automaton's own layouts. A clock that nothing reads is stopped, so that sets can repeat.
    pub fn layouts(&self) -> Vec<Layout> {
        let (time, mut ticks) = (Variable::Real(Space::of(&self.automaton.model).time()), self.end.is_some());
        self.aim()
            .1
            .iter()
            .for_each(|condition| condition.logic.for_each_variable(&mut |read| ticks |= read == time));
        Layout::of(self.automaton, ticks)
    }

    /// Sets up the proof on these layouts, from each start in its own, and hands it to `work`.
    pub fn prove(
        &self,
        layouts: &[Layout],
        starts: &mut dyn Iterator<Item = (usize, &Start)>,
        scale: &[f64],
        work: &mut dyn FnMut(Proof) -> Result<(), Unknown>,
    ) -> Result<(), Unknown> {
        let (aim, conditions) = self.aim();
        let plant = Plant::new(self.automaton, layouts, &conditions, self.end, self.meter)?;
        let pieces = starts
            .map(|(place, start)| Ok((place, start.piece(&plant, place)?)))
            .collect::<Result<_, Unknown>>()?;
        let (end, stay) = (self.end.map(to_f64), self.stay.map(to_f64));
        work(Proof::new(
            Task { plant: &plant, aim: &aim, end, stay, scale, coarseness: self.coarseness },
            pieces,
        ))
    }
}
