//! Questions, their answers, and values that wait on them.

use std::ops::Not;
use std::sync::Arc;

use super::Threshold;
use crate::BoolId;

/// A value waits on at most this many questions. Any one of them is enough to make progress.
const MOST_QUESTIONS: usize = 12;

#[derive(Clone, Debug)]
pub enum Question {
    /// The value of a Boolean state, input, free auxiliary or loop member.
    Choice(BoolId),
    Threshold(Arc<Threshold>),
}

impl PartialEq for Question {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Question::Choice(a), Question::Choice(b)) => a == b,
            (Question::Threshold(a), Question::Threshold(b)) => a.id == b.id,
            _ => false,
        }
    }
}

/// The answers given so far.
#[derive(Clone, Debug, Default)]
pub struct Decisions {
    pub choices: Vec<(BoolId, bool)>,
    pub thresholds: Vec<(Arc<Threshold>, bool)>,
}

impl Decisions {
    pub fn with(&self, question: &Question, answer: bool) -> Self {
        let mut decisions = self.clone();
        match question {
            Question::Choice(id) => decisions.choices.push((*id, answer)),
            Question::Threshold(threshold) => decisions.thresholds.push((threshold.clone(), answer)),
        }
        decisions
    }

    pub fn chosen(&self, id: BoolId) -> Option<bool> {
        self.choices.iter().find(|(chosen, _)| *chosen == id).map(|(_, value)| *value)
    }

    pub(super) fn choice(&self, id: BoolId) -> Partial<bool> {
        self.chosen(id).map_or_else(|| Partial::Open(vec![Question::Choice(id)]), Partial::Known)
    }

    pub(super) fn threshold(&self, threshold: Arc<Threshold>) -> Partial<bool> {
        let implied = self.thresholds.iter().find_map(|(other, value)| threshold.implied_by(other, *value));
        implied.map_or_else(|| Partial::Open(vec![Question::Threshold(threshold)]), Partial::Known)
    }
}

/// A value, or some unanswered questions that it waits on: always at least one.
#[derive(Clone, Debug)]
pub enum Partial<T> {
    Known(T),
    Open(Vec<Question>),
}

impl<T> Partial<T> {
    pub fn map<U>(self, f: impl FnOnce(T) -> U) -> Partial<U> {
        self.and_then(|value| Partial::Known(f(value)))
    }

    pub fn and_then<U>(self, f: impl FnOnce(T) -> Partial<U>) -> Partial<U> {
        match self {
            Partial::Known(value) => f(value),
            Partial::Open(questions) => Partial::Open(questions),
        }
    }

    pub fn zip<U>(self, other: Partial<U>) -> Partial<(T, U)> {
        match (self, other) {
            (Partial::Known(a), other) => other.map(|b| (a, b)),
            (Partial::Open(questions), Partial::Known(_)) => Partial::Open(questions),
            (Partial::Open(mut questions), Partial::Open(more)) => {
                merge(&mut questions, more);
                Partial::Open(questions)
            }
        }
    }

    /// All that these wait on, of which one at least is open.
    pub(super) fn waiting_on<'a>(items: impl Iterator<Item = &'a Self>) -> Self
    where
        T: 'a,
    {
        let mut questions = Vec::new();
        for item in items {
            if let Partial::Open(more) = item {
                merge(&mut questions, more.clone());
            }
        }
        Partial::Open(questions)
    }

    /// All the values, or all that they wait on.
    pub fn collect(items: impl IntoIterator<Item = Partial<T>>) -> Partial<Vec<T>> {
        let (mut values, mut questions) = (Vec::new(), Vec::new());
        for item in items {
            match item {
                Partial::Known(value) => values.push(value),
                Partial::Open(more) => merge(&mut questions, more),
            }
        }
        if questions.is_empty() { Partial::Known(values) } else { Partial::Open(questions) }
    }
}

impl Partial<bool> {
    /// The conjunction: one false operand decides it, whatever the others wait on.
    pub fn all(operands: impl IntoIterator<Item = Self>) -> Self {
        let mut questions = Vec::new();
        for operand in operands {
            match operand {
                Partial::Known(true) => {}
                Partial::Known(false) => return Partial::Known(false),
                Partial::Open(more) => merge(&mut questions, more),
            }
        }
        if questions.is_empty() { Partial::Known(true) } else { Partial::Open(questions) }
    }

    pub fn any(operands: impl IntoIterator<Item = Self>) -> Self {
        !Self::all(operands.into_iter().map(Not::not))
    }

    /// `Some(value)` where this condition is true, and `None` where it is false.
    pub fn then<T>(self, value: impl FnOnce() -> Partial<T>) -> Partial<Option<T>> {
        self.and_then(|met| if met { value().map(Some) } else { Partial::Known(None) })
    }
}

impl Not for Partial<bool> {
    type Output = Self;

    fn not(self) -> Self {
        self.map(|value| !value)
    }
}

fn merge(questions: &mut Vec<Question>, more: Vec<Question>) {
    if questions.is_empty() {
        *questions = more;
        return;
    }
    for question in more {
        if questions.len() < MOST_QUESTIONS && !questions.contains(&question) {
            questions.push(question);
        }
    }
}
