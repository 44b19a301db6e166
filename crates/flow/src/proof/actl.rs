//! ACTL on the approximating automaton. It has every path that the runs have, so what is true of all its paths is
//! true of theirs.

use guardline_model::Logic;
use guardline_model::automaton::Formula;

use super::{Doubt, Graph, Quotient, Suspect, Task};
use crate::plant::Condition;

/// A formula whose atoms are the plant's conditions.
#[derive(Clone, Debug)]
pub enum Claim {
    Atom(usize),
    All(Vec<Claim>),
    Any(Vec<Claim>),
    Next(Box<Claim>),
    /// The first is true on every path until the second is, which comes to pass.
    Until(Box<[Claim; 2]>),
    /// The second is true on every path, up to and with an entry where the first is, if there is one.
    Release(Box<[Claim; 2]>),
}

impl Claim {
    /// The formula where `wanted`, and otherwise the claim that *every* path refutes it. Atoms go into `atoms`.
    pub fn new<'a>(formula: &'a Formula, wanted: bool, atoms: &mut Vec<Condition<'a>>) -> Self {
        let mut of = |formula: &'a Formula| Self::new(formula, wanted, atoms);
        let truth = |value: bool| if value == wanted { Self::All(Vec::new()) } else { Self::Any(Vec::new()) };
        let fixpoint =
            |is_until: bool, pair| if is_until == wanted { Self::Until(pair) } else { Self::Release(pair) };
        match formula {
            Formula::Atom(logic) => Self::atom(logic, wanted, atoms),
            Formula::And(parts) | Formula::Or(parts) => {
                let parts = parts.iter().map(of).collect();
                if matches!(formula, Formula::And(_)) == wanted { Self::All(parts) } else { Self::Any(parts) }
            }
            Formula::Next(inner) => Self::Next(Box::new(of(inner))),
            Formula::Finally(inner) => fixpoint(true, Box::new([truth(true), of(inner)])),
            Formula::Globally(inner) => fixpoint(false, Box::new([truth(false), of(inner)])),
            Formula::Until(pair) => fixpoint(true, Box::new([of(&pair[0]), of(&pair[1])])),
        }
    }

    fn atom<'a>(logic: &'a Logic, wanted: bool, atoms: &mut Vec<Condition<'a>>) -> Self {
        atoms.push(Condition { logic, wanted, for_some_input: false });
        Self::Atom(atoms.len() - 1)
    }

    fn parts(&self) -> &[Claim] {
        match self {
            Self::Atom(_) => &[],
            Self::All(parts) | Self::Any(parts) => parts,
            Self::Next(inner) => std::slice::from_ref(inner),
            Self::Until(pair) | Self::Release(pair) => &pair[..],
        }
    }

    /// Where it is proved in a structure: for each state its successors, or nothing where they are not known.
    pub fn label(&self, next: &[Option<Vec<usize>>], atom: &mut dyn FnMut(usize, usize) -> bool) -> Labels {
        let parts: Vec<Labels> = self.parts().iter().map(|part| part.label(next, atom)).collect();
        let states = 0..next.len();
        let onward =
            |holds: &[bool], at: usize| next[at].as_ref().is_some_and(|all| all.iter().all(|to| holds[*to]));
        let holds = match self {
            Self::Atom(index) => states.map(|at| atom(*index, at)).collect(),
            Self::All(_) => states.map(|at| parts.iter().all(|part| part.holds[at])).collect(),
            Self::Any(_) => states.map(|at| parts.iter().any(|part| part.holds[at])).collect(),
            Self::Next(_) => states.map(|at| onward(&parts[0].holds, at)).collect(),
            Self::Until(_) | Self::Release(_) => {
                let (is_until, first, second) =
                    (matches!(self, Self::Until(_)), &parts[0].holds, &parts[1].holds);
                let (mut holds, mut has_changed) = (second.clone(), true);
                while std::mem::take(&mut has_changed) {
                    for at in states.clone().rev() {
                        let goes_on = onward(&holds, at);
                        let now = if is_until {
                            second[at] || first[at] && goes_on
                        } else {
                            second[at] && (first[at] || goes_on)
                        };
                        has_changed |= std::mem::replace(&mut holds[at], now) != now;
                    }
                }
                holds
            }
        };
        Labels { holds, parts }
    }
}

pub struct Labels {
    pub holds: Vec<bool>,
    parts: Vec<Labels>,
}

/// The patches that keep the claim from being proved at the starts.
pub fn suspects(claim: &Claim, task: &Task, quotient: &Quotient, graph: &Graph) -> Vec<Suspect> {
    let successors = |at: usize| {
        let pipe =
            quotient.pipe(graph.patches[at]).filter(|pipe| pipe.failure.is_none() && !pipe.outlasts)?;
        // A run that is blocked, or stays for good, repeats its last entry.
        Some(
            graph.arcs[at]
                .iter()
                .map(|(to, _)| *to)
                .chain((pipe.blocks || pipe.stays).then_some(at))
                .collect(),
        )
    };
    let next: Vec<Option<Vec<usize>>> = (0..graph.patches.len()).map(successors).collect();
    let labels = claim.label(&next, &mut |atom, at| {
        let patch = &quotient.patches[graph.patches[at]];
        let cubes = &task.plant.places[patch.place].conditions[atom];
        !cubes.is_empty() && !patch.entry.escapes(task.plant, patch.entry.signs.clone(), cubes)
    });
    let mut blame = Blame { quotient, graph, next: &next, found: Vec::new() };
    blame.assign(claim, &labels, (0..graph.starts).collect());
    blame.found
}

struct Blame<'a> {
    quotient: &'a Quotient,
    graph: &'a Graph,
    next: &'a [Option<Vec<usize>>],
    found: Vec<Suspect>,
}

impl Blame<'_> {
    /// Finds why the claim is not proved at those of `states` where it is not. It finds something if there is one.
    fn assign(&mut self, claim: &Claim, labels: &Labels, mut states: Vec<usize>) {
        states.retain(|at| !labels.holds[*at]);
        let parts = || claim.parts().iter().zip(&labels.parts);
        match claim {
            Claim::All(_) | Claim::Any(_) if !labels.parts.is_empty() => {
                parts().for_each(|(part, labels)| self.assign(part, labels, states.clone()));
            }
            Claim::Atom(_) | Claim::All(_) | Claim::Any(_) => self.note(&states, Doubt::Formula),
            Claim::Next(inner) => {
                let onward = states.iter().flat_map(|at| self.onward(*at)).collect();
                self.assign(inner, &labels.parts[0], onward);
            }
            Claim::Until(pair) | Claim::Release(pair) => {
                let is_until = matches!(claim, Claim::Until(_));
                let needed = usize::from(!is_until);
                let region = self.region(&labels.holds, &labels.parts[needed].holds, &mut states);
                self.assign(&pair[needed], &labels.parts[needed], states.clone());
                // The other part would end the obligation. That it fails is news only if more patches may change it.
                let known = self.found.len();
                self.assign(&pair[1 - needed], &labels.parts[1 - needed], states.clone());
                let others = self.found.split_off(known);
                self.found.extend(others.into_iter().filter(|suspect| suspect.doubt == Doubt::Unmapped));
                if is_until {
                    states.retain(|at| self.next[*at].as_ref().is_some_and(|all| all.contains(at)));
                    self.note(&states, Doubt::Lingers);
                    self.note(&self.graph.cycling(region, false), Doubt::Cycle);
                }
            }
        }
    }

    /// Extends `states` along the arcs through all where the claim is open, but not on from where `needed` fails.
    fn region(&mut self, holds: &[bool], needed: &[bool], states: &mut Vec<usize>) -> Vec<bool> {
        let (mut is_in, mut open) = (vec![false; holds.len()], std::mem::take(states));
        while let Some(at) = open.pop() {
            if !holds[at] && !std::mem::replace(&mut is_in[at], true) {
                states.push(at);
                open.extend(if needed[at] { self.onward(at) } else { Vec::new() });
            }
        }
        is_in
    }

    /// The successors. Where they are not known, that is noted.
    fn onward(&mut self, at: usize) -> Vec<usize> {
        if self.next[at].is_none() {
            let doubt = match self.quotient.pipe(self.graph.patches[at]) {
                None => Doubt::Unmapped,
                Some(pipe) => pipe.failure.map_or(Doubt::Outlasts, Doubt::Failure),
            };
            self.note(&[at], doubt);
        }
        self.next[at].clone().unwrap_or_default()
    }

    fn note(&mut self, states: &[usize], doubt: Doubt) {
        self.found.extend(states.iter().map(|at| Suspect { at: *at, doubt }));
    }
}
