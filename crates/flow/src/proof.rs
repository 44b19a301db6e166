//! The procedure of Chutinan and Krogh (1999): map patches forward, check the claim on the automaton that they
//! make, and refine only those on a path to a doubt.

mod actl;
mod doubt;
mod graph;
mod quotient;

use crate::Unknown;
use crate::piece::Piece;
use crate::pipe::{Failure, Pipe};
use crate::plant::Plant;
pub use actl::Claim;
pub use doubt::{Doubt, Suspect};
pub use graph::Graph;
pub use quotient::Quotient;

/// The coarseness of the first pipes at a precision of 1.
pub const COARSENESS: f64 = 0.1;
/// Refinement gives up at this part of the first coarseness.
const FINEST: f64 = 1.0 / 600.0;
/// A patch is split, rather than given shorter steps, while its size is over this part of its coarseness.
const SIZE_TO_SPLIT: f64 = 0.15;
/// A formula's doubts wait for at most this many rounds of mapping, which may make them moot.
const MOST_WAITS: usize = 40;
/// Early boxes suit runs that settle at once, and late ones counters and slow spirals. They take turns.
const PATIENCES: [[usize; 2]; 3] = [[3, 1], [20, 20], [150, 150]];
/// The work of the first turn. Each round of turns has three times as much as the last.
const FIRST_TURN: u64 = 100_000_000;

/// What is to be shown of every run.
pub enum Aim {
    /// It never meets the plant's condition.
    Avoid,
    /// It meets the plant's condition.
    Arrive,
    Unblocked,
    Formula(Claim),
    /// It is in a segment that is kept. If refinement is cheap, no segment meets a condition or is blurred.
    Survey,
}

#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub plant: &'a Plant<'a>,
    pub aim: &'a Aim,
    /// The time on the plant's horizon.
    pub end: Option<f64>,
    /// How long a run is followed in one location.
    pub stay: Option<f64>,
    /// About how far each coordinate ranges.
    pub scale: &'a [f64],
    pub coarseness: f64,
}

impl Task<'_> {
    fn doubt(&self, pipe: &Pipe) -> Option<Doubt> {
        let (is_arriving, is_survey) = (matches!(self.aim, Aim::Arrive), matches!(self.aim, Aim::Survey));
        let doubts = [
            (pipe.meets, Doubt::Meets),
            (pipe.blocks && (is_arriving || matches!(self.aim, Aim::Unblocked)), Doubt::Blocks),
            (pipe.stays && is_arriving, Doubt::Lingers),
            (pipe.outlasts && (is_arriving || self.stay.is_some()), Doubt::Outlasts),
            (pipe.is_blurred && is_survey, Doubt::Blurred),
        ];
        pipe.failure
            .map(Doubt::Failure)
            .or(doubts.into_iter().find(|(is_so, _)| *is_so).map(|(_, doubt)| doubt))
    }

    /// Whether the rest of a pipe could be of no use.
    pub fn is_defeated_by(&self, pipe: &Pipe) -> bool {
        !matches!(self.aim, Aim::Survey) && self.doubt(pipe).is_some()
    }
}

pub struct Proof<'a> {
    pub task: Task<'a>,
    pub quotient: Quotient,
    pub graph: Graph,
    pub suspects: Vec<Suspect>,
    /// The last doubt that was more than a missing pipe, and its place.
    reason: Option<(Doubt, usize)>,
    starts: Vec<(usize, Piece)>,
    /// How often it has started again with another patience, and the work spent by then.
    turn: (usize, u64),
}

impl<'a> Proof<'a> {
    pub fn new(task: Task<'a>, starts: Vec<(usize, Piece)>) -> Self {
        let quotient = Quotient::new(&starts, task.coarseness, PATIENCES[0]);
        let turn = (0, task.plant.meter.spent());
        Self { task, quotient, graph: Graph::default(), suspects: Vec::new(), reason: None, starts, turn }
    }

    fn has_widened(&self) -> bool {
        self.turn.0 > 0 || self.quotient.has_widened
    }

    fn is_turn_over(&self) -> bool {
        let allowance =
            FIRST_TURN.saturating_mul(3u64.saturating_pow((self.turn.0 / PATIENCES.len()) as u32));
        self.has_widened() && self.task.plant.meter.spent() - self.turn.1 > allowance
    }

    fn start_again(&mut self) {
        self.turn = (self.turn.0 + 1, self.task.plant.meter.spent());
        let patience = PATIENCES[self.turn.0 % PATIENCES.len()];
        self.quotient = Quotient::new(&self.starts, self.task.coarseness, patience);
        (self.graph, self.suspects) = Default::default();
    }

    /// Refines until the aim is proved.
    pub fn finish(mut self) -> Result<Self, Unknown> {
        while !self.attempt()? {
            self.refine()?;
        }
        Ok(self)
    }

    /// Maps patches until the aim is proved, which it returns, or until there are suspects to refine.
    pub fn attempt(&mut self) -> Result<bool, Unknown> {
        let mut waits = 0;
        loop {
            if self.is_turn_over() {
                self.start_again();
            }
            self.graph = self.quotient.graph();
            self.task.plant.meter.charge(300 * self.graph.patches.len());
            let (mut unmapped, mut suspects) = (vec![false; self.graph.patches.len()], self.find_suspects());
            suspects.retain(|suspect| {
                unmapped[suspect.at] |= suspect.doubt == Doubt::Unmapped;
                suspect.doubt != Doubt::Unmapped
            });
            let fresh: Vec<usize> =
                self.graph.patches.iter().zip(unmapped).filter(|(_, u)| *u).map(|(p, _)| *p).collect();
            if let Some(first) = suspects.first() {
                self.reason = Some((first.doubt, self.quotient.patches[self.graph.patches[first.at]].place));
                waits += 1;
            }
            let patience = match self.task.aim {
                Aim::Survey => usize::MAX,
                Aim::Formula(_) => MOST_WAITS,
                _ => 0,
            };
            self.suspects = suspects;
            if fresh.is_empty() || waits > patience {
                return Ok(self.suspects.is_empty());
            }
            let expanded =
                self.task.plant.meter.check().and_then(|()| self.quotient.expand(&self.task, &fresh));
            expanded.map_err(|limit| self.explain(Some(limit)))?;
        }
    }

    fn find_suspects(&self) -> Vec<Suspect> {
        let everywhere = || vec![true; self.graph.patches.len()];
        let mut found = match self.task.aim {
            Aim::Formula(claim) => actl::suspects(claim, &self.task, &self.quotient, &self.graph),
            _ => {
                let doubt = |patch: &usize| {
                    self.quotient.pipe(*patch).map_or(Some(Doubt::Unmapped), |p| self.task.doubt(p))
                };
                let doubts = self.graph.patches.iter().map(doubt).enumerate();
                doubts.filter_map(|(at, doubt)| Some(Suspect { at, doubt: doubt? })).collect()
            }
        };
        if self.task.end.is_none() {
            let is_arriving = matches!(self.task.aim, Aim::Arrive);
            let doubt = if is_arriving { Doubt::Cycle } else { Doubt::Failure(Failure::Zeno) };
            found.extend(
                self.graph.cycling(everywhere(), !is_arriving).into_iter().map(|at| Suspect { at, doubt }),
            );
        }
        found
    }

    /// On the path to each suspect, refines the patch that adds the most uncertainty of its own.
    pub fn refine(&mut self) -> Result<(), Unknown> {
        let mut plans: Vec<Option<Plan>> = vec![None; self.graph.patches.len()];
        for suspect in &self.suspects {
            let mut sizes = Vec::new();
            let on_path = self.graph.path_to(suspect.at).map(|at| (at, self.plan(at, suspect, &mut sizes)));
            // Of equals, the one nearest to the start is taken, since all after it are then made anew.
            let Some((at, plan)) = on_path.max_by(|a, b| a.1.urgency.total_cmp(&b.1.urgency)) else {
                continue;
            };
            if plan.coarseness < FINEST * self.task.coarseness {
                if self.has_widened() && self.turn.0 + 1 < 3 * PATIENCES.len() {
                    self.start_again();
                    return Ok(());
                }
                let place = self.quotient.patches[self.graph.patches[suspect.at]].place;
                return Err(suspect.doubt.explain(self.task.plant.name_of(place), None));
            }
            self.task.plant.meter.charge(300 * self.graph.path_to(suspect.at).count());
            plans[at] = Some(plan);
        }
        for (patch, plan) in self.graph.patches.iter().zip(plans) {
            if let Some(Plan { factor, coarseness, .. }) = plan {
                self.quotient.refine(&self.task, *patch, factor, coarseness);
            }
        }
        self.task.plant.meter.check().map_err(|limit| self.explain(Some(limit)))
    }

    /// `later` has the size that each factor grows to further along the path, and gets those for the patch before.
    fn plan(&self, at: usize, suspect: &Suspect, later: &mut Vec<f64>) -> Plan {
        let patch = &self.quotient.patches[self.graph.patches[at]];
        let (zonotope, scale) = (&patch.entry.zonotope, self.task.scale);
        later.resize(zonotope.factors.len(), 0.0);
        for (j, size) in later.iter_mut().enumerate() {
            // When a run gets somewhere matters less than where it is.
            let weight = |i: usize| if i + 1 == scale.len() { 0.25 } else { 1.0 };
            let shares = zonotope.generator(j).iter().zip(scale).enumerate();
            let share = shares.map(|(i, (g, s))| weight(i) * g.abs() / s).fold(0.0, f64::max);
            *size = size.max(share * zonotope.factors[j].width() / 2.0);
        }
        let largest = later.iter().copied().enumerate().skip(patch.fresh).max_by(|a, b| a.1.total_cmp(&b.1));
        later.truncate(patch.fresh);
        // An affine flow maps a whole set as exactly as its parts, so until a jump only the steps are at fault.
        let is_exact = at == suspect.at
            && suspect.doubt == Doubt::Meets
            && self.task.plant.places[patch.place].dynamics.field.is_affine
            && patch.coarseness > self.task.coarseness / 20.0;
        let least = SIZE_TO_SPLIT * patch.coarseness;
        match largest.filter(|(_, size)| *size > least && !is_exact) {
            Some((factor, size)) => {
                Plan { urgency: size, factor: Some(factor), coarseness: 0.9 * patch.coarseness }
            }
            None => Plan { urgency: least, factor: None, coarseness: patch.coarseness / 2.0 },
        }
    }

    pub fn explain(&self, limit: Option<Unknown>) -> Unknown {
        let (doubt, place) = self.reason.unwrap_or((Doubt::Unmapped, 0));
        doubt.explain(self.task.plant.name_of(place), limit)
    }

    /// The starts that lead to a suspect, each with its place.
    pub fn suspected_starts(&self) -> impl Iterator<Item = (usize, &Piece)> {
        let starts = self.suspects.iter().filter_map(|suspect| self.graph.path_to(suspect.at).last());
        starts
            .map(|at| &self.quotient.patches[self.graph.patches[at]])
            .map(|patch| (patch.place, &patch.entry))
    }
}

#[derive(Clone, Copy)]
struct Plan {
    urgency: f64,
    factor: Option<usize>,
    coarseness: f64,
}
