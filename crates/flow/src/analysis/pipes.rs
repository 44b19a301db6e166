//! The flow pipes of a check, to be reported and drawn.

use std::sync::Arc;

use guardline_model::RealId;
use guardline_model::number::to_f64;
use guardline_sets::{Hyperbox, Polytope};
use guardline_solve::Budget;

use super::{Analysis, Options};
use crate::Unknown;
use crate::decision::with_search;
use crate::piece::Piece;
use crate::plant::{Condition, Plant};
use crate::proof::{Doubt, Proof};
use crate::question::{Query, Question};
use crate::space::Space;
use crate::unknown::Meter;
use crate::witness::decimal;
use crate::zonotope::Zonotope;

/// Pipes that enclose every run, but are blurred, are refined until this much work is spent.
const POLISH: u64 = 250_000_000;

pub struct Pipes {
    /// The variable of each coordinate: the states, the varied parameters, and `TIME` last.
    pub coordinates: Vec<RealId>,
    /// The segments of each patch stand together, in order of time.
    pub segments: Vec<PipeSegment>,
    /// The horizon, or where there is none the time up to which the runs were followed.
    pub until: f64,
    /// Why some runs are not enclosed to the horizon, if some are not.
    pub unknown: Option<Unknown>,
}

/// An affine image of a polytope.
pub struct PipeSegment {
    pub location: usize,
    /// The number of its pipe.
    pub pipe: usize,
    pub bounds: Hyperbox,
    pub polytope: Arc<Polytope>,
    zonotope: Zonotope,
}

impl PipeSegment {
    fn new(plant: &Plant, location: usize, pipe: usize, piece: &Piece) -> Option<Self> {
        let zonotope = piece.compact().clone();
        let mut polytope =
            Polytope::from_box(Hyperbox((0..zonotope.each().len()).map(|j| zonotope.weight(j)).collect()));
        for row in piece.rows(&plant.planes, &piece.signs)? {
            polytope = polytope.cut(&row.coefficients, row.bound)?;
        }
        Some(Self { location, pipe, bounds: piece.bounds.clone(), polytope: Arc::new(polytope), zonotope })
    }

    /// A coordinate as a linear function on the polytope, and a constant to add.
    pub fn axis(&self, coordinate: usize) -> (Vec<f64>, f64) {
        (
            self.zonotope.each().map(|generator| generator[coordinate]).collect(),
            self.zonotope.centre[coordinate],
        )
    }
}

impl Analysis {
    /// Where it takes little work, the pipes are refined to keep clear of what the properties in `proved` rule out.
    pub fn pipes(&self, proved: &[usize], options: &Options, budget: &dyn Budget) -> Pipes {
        let meter = Meter::new(budget, options.effort.min(Options::default().effort));
        let avoided = |property: &usize| match self.query(*property, options, &meter).question {
            Question::Avoid(logic, wanted) => Some(Condition { logic, wanted, for_some_input: true }),
            _ => None,
        };
        let conditions: Vec<Condition> = proved.iter().filter_map(avoided).collect();
        let query = self.timed(Question::Survey(&conditions), options, &meter);
        let coordinates = Space::of(&self.check.automaton.model).coordinates;
        let mut pipes =
            Pipes { coordinates, segments: Vec::new(), until: query.end.map_or(0.0, to_f64), unknown: None };
        pipes.unknown = self.survey(&query, options, &mut pipes).err();
        if pipes.unknown.is_none() && query.end.is_none() {
            let reason = format!("with no horizon, the pipes end at time {}", crate::brief(pipes.until));
            pipes.unknown = Some(Unknown::new(reason, "give a HORIZON to see more"));
        }
        pipes
    }

    fn survey(&self, query: &Query, options: &Options, pipes: &mut Pipes) -> Result<(), Unknown> {
        let starts = self.starts.as_ref().map_err(Unknown::clone)?;
        let end = match query.end {
            Some(end) => end.clone(),
            None => decimal(with_search(query, starts, |search| Ok(search.telling_time()))?),
        };
        let query = Query { end: Some(&end), ..*query };
        pipes.until = to_f64(&end);
        let (scale, failure) =
            with_search(&query, starts, |search| Ok((search.scale.clone(), search.failure.clone())))?;
        let mut placed = starts.iter().map(|start| (start.location, start));
        query.prove(&query.layouts(), &mut placed, &scale, &mut |mut proof| {
            let result = polish(&mut proof, failure.is_some(), options);
            for (number, patch) in proof.quotient.graph().patches.into_iter().enumerate() {
                let (plant, location) = (proof.task.plant, proof.quotient.patches[patch].place);
                let pieces = proof.quotient.pipe(patch).into_iter().flat_map(|pipe| &pipe.segments);
                pipes
                    .segments
                    .extend(pieces.filter_map(|piece| PipeSegment::new(plant, location, number, piece)));
            }
            result.map_err(|unknown| failure.clone().filter(|_| !unknown.is_stop).unwrap_or(unknown))
        })
    }
}

fn polish(proof: &mut Proof, is_hopeless: bool, options: &Options) -> Result<(), Unknown> {
    let meter = proof.task.plant.meter;
    while !proof.attempt()? {
        let failed =
            proof.suspects.iter().find(|suspect| matches!(suspect.doubt, Doubt::Failure(_))).copied();
        let allowance = if failed.is_some() {
            Options::default().effort / 10
        } else {
            (POLISH as f64 * options.precision) as u64
        };
        let gives_up =
            is_hopeless && failed.is_some() || meter.spent() > allowance.min(Options::default().effort / 5);
        if failed.is_some() {
            proof.suspects.retain(|suspect| matches!(suspect.doubt, Doubt::Failure(_)));
        }
        if gives_up || proof.refine().is_err() {
            let place = |at: usize| proof.quotient.patches[proof.graph.patches[at]].place;
            meter.check()?;
            return failed
                .map_or(Ok(()), |one| Err(one.doubt.explain(proof.task.plant.name_of(place(one.at)), None)));
        }
    }
    Ok(())
}
