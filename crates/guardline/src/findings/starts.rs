//! The parameter values and the starts behind a verdict, as reports.

use guardline_model::number::to_f64;
use guardline_model::{Model, RealId};
use guardline_reach as engine;
use guardline_sets::{Hyperbox, RangeSet, merged};

use super::unknown_report;
use crate::{ByName, ByVerdict, Origin, Origins, PropertyKind, Ranges, Region, Unknown, Verdict};

/// `sets` are where the property holds, is violated and is unknown.
pub fn ranges(parameter: &str, sets: [&RangeSet; 3], limit: Option<Unknown>) -> ByName<Ranges> {
    let ends = |set: &RangeSet| set.ranges().iter().map(|r| [&r.low, &r.high].map(to_f64)).collect();
    let open = |set: &RangeSet| set.ranges().iter().map(|r| [r.low_open, r.high_open]).collect();
    let ranges = Ranges { ends: ByVerdict::new(sets.map(ends)), open: ByVerdict::new(sets.map(open)), limit };
    ByName::from_iter([(parameter, ranges)])
}

pub fn region(model: &Model, kind: PropertyKind, found: &engine::Origins, pair: [RealId; 2]) -> Region {
    let polygons = found.pieces.iter().map(|piece| piece.polygon(pair[0], pair[1]));
    Region {
        parameters: pair.map(|id| model[id].name.clone()),
        bounds: pair.map(|id| model[id].bounds.as_ref().map_or([0.0; 2], |b| [&b.low, &b.high].map(to_f64))),
        verdict: if kind == PropertyKind::Possibly { Verdict::Holds } else { Verdict::Violated },
        polygons: merged(polygons.filter(|polygon| !polygon.is_empty()).collect()),
        unknown: unfinished(found),
    }
}

pub fn origins(model: &Model, found: &engine::Origins) -> Origins {
    let sides = |sides: Hyperbox| sides.iter().map(|side| [side.low, side.high]).collect();
    let polytope = |piece: &engine::Origin| {
        let ((h, k), (outer, inner)) = (piece.halfspaces(&found.variables), piece.boxes(&found.variables));
        Origin { h, k, step: piece.step, outer: sides(outer), inner: inner.map(sides) }
    };
    Origins {
        variables: found.variables.iter().map(|variable| model.name_of(*variable).to_owned()).collect(),
        polytopes: found.pieces.iter().map(polytope).collect(),
        unknown: unfinished(found),
    }
}

fn unfinished(found: &engine::Origins) -> Option<Unknown> {
    found.incomplete.map(|why| unknown_report(why.limit, why.proved_to))
}
