//! The parts of the source that a step can switch on: AD and LOGIC items, and the branches of DA items.

use std::collections::{HashMap, HashSet};

use guardline_model::{Logic, Model, RealDefinition, Role, RunStep, Variable};
use guardline_syntax::tree::{self, Item, Section};
use guardline_syntax::{Span, parse};
use serde::{Deserialize, Serialize};

use crate::Place;
use crate::text::Text;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Branch {
    /// The variable that the item defines.
    pub name: String,
    /// `THEN` or `ELSE`. A Boolean's item has none.
    pub keyword: Option<String>,
    pub place: Place,
}

/// The branches in the order of the source, each with its variable and the condition under which it is active.
pub struct Branches(Vec<(Branch, Variable, Logic)>);

impl Branches {
    pub fn new(text: &Text, model: &Model) -> Self {
        let auxiliaries: HashMap<&str, Variable> = model
            .variables_with(Role::Auxiliary)
            .map(|variable| (model.name_of(variable), variable))
            .collect();
        let mut found = Vec::new();
        for item in parse(&text.0).tree.system.iter().flat_map(|system| &system.items) {
            let Some(&variable) = item.target.as_ref().and_then(|name| auxiliaries.get(name.text.as_str()))
            else {
                continue;
            };
            let mut add = |keyword: Option<&str>, span, condition| {
                let (name, keyword) = (model.name_of(variable).to_owned(), keyword.map(str::to_owned));
                found.push((Branch { name, keyword, place: text.place(span) }, variable, condition));
            };
            match variable {
                Variable::Bool(id) if matches!(item.section, Section::Ad | Section::Logic) => {
                    add(None, Span { end: item.value.expr.span.end, ..item.span }, Logic::Variable(id));
                }
                Variable::Bool(_) => {}
                Variable::Real(id) => {
                    let Some(RealDefinition::Switch { condition, .. }) = &model[id].definition else {
                        continue;
                    };
                    add(Some("THEN"), with_keyword(text, item, &item.value, "THEN"), condition.clone());
                    if let Some(otherwise) = &item.otherwise {
                        add(Some("ELSE"), with_keyword(text, item, otherwise, "ELSE"), !condition.clone());
                    }
                }
            }
        }
        Self(found)
    }

    /// The positions of those that are active. Where the inputs are refused, what is `driven` by them is not.
    pub fn active(&self, step: &RunStep, driven: &HashSet<Variable>) -> Vec<usize> {
        let is_active = |at: &usize| {
            let (_, variable, condition) = &self.0[*at];
            (step.refusal.is_none() || !driven.contains(variable)) && step.values.satisfies(condition)
        };
        (0..self.0.len()).filter(is_active).collect()
    }

    pub fn into_list(self) -> Vec<Branch> {
        self.0.into_iter().map(|(branch, ..)| branch).collect()
    }
}

fn with_keyword(text: &Text, item: &Item, branch: &tree::Branch, keyword: &str) -> Span {
    let span = branch.expr.span;
    let before = text.0.slice(Span { end: span.start, ..item.span }).to_ascii_uppercase();
    Span { start: before.rfind(keyword).map_or(span.start, |at| item.span.start + at as u32), ..span }
}
