//! A box that no run leaves while it stays in a location, which ends a pipe that would go on for ever.

use guardline_sets::Hyperbox;

use crate::field::Region;
use crate::interval::{Arithmetic, Interval};
use crate::piece::Piece;
use crate::planes::{ANY, Signs, signs_of};
use crate::plant::{Place, Plant, is_steady};

/// A side is pushed out twice as far each time, and after this many times to infinity.
const MOST_PUSHES: u32 = 10;

/// Pushes out each side of the set's box until, just outside every side, the field does not point away.
pub fn trap(plant: &Plant, place: &Place, start: &Piece, scale: &dyn Fn(usize) -> f64) -> Option<Hyperbox> {
    let field = &place.dynamics.field;
    let mut sides = start.bounds.clone();
    let mut pushes = vec![0; 2 * sides.len()];
    loop {
        let skin = |i: usize| 1e-9 * (scale(i) + start.bounds[i].magnitude());
        let grown =
            |(i, side): (usize, &Interval)| if field.moves(i) { side.widened(skin(i)) } else { *side };
        let outer = Hyperbox(sides.iter().enumerate().map(grown).collect());
        let mut is_closed = true;
        for (i, is_high) in (0..pushes.len()).map(|at| (at / 2, at % 2 == 1)).filter(|(i, _)| field.moves(*i))
        {
            let mut slab = outer.clone();
            let outward = if is_high { 1.0 } else { -1.0 };
            let edge = if is_high { sides[i].high } else { sides[i].low };
            slab[i] =
                if is_high { Interval::new(edge, slab[i].high) } else { Interval::new(slab[i].low, edge) };
            if edge.is_infinite() || !plant.planes.confine(&mut slab, &place.confines) {
                continue;
            }
            plant.meter.charge(1000 + 100 * field.size);
            if field.rate(i, &Region::new(&slab, &place.inputs)).ok()?.scaled(outward).high > 0.0 {
                let count = &mut pushes[2 * i + usize::from(is_high)];
                let distance = if *count < MOST_PUSHES {
                    scale(i) * f64::from(1 << *count) / 100.0
                } else {
                    f64::INFINITY
                };
                let moved = edge + outward * distance;
                sides[i] = sides[i].hull(Interval { low: moved, high: moved });
                (*count, is_closed) = (*count + 1, false);
            }
        }
        if is_closed {
            plant.planes.confine(&mut sides, &place.confines).then_some(())?;
            // The field has only been tried on the sides. Inside it must be defined, and let no run escape.
            let rates = field.linearise(&Region::new(&sides, &place.inputs)).ok()?.rates;
            return (field.is_affine || rates.iter().all(|rate| rate.is_finite())).then_some(sides);
        }
    }
}

/// The signs that the runs of `start` can come to have inside a box.
pub fn signs_within(plant: &Plant, place: &Place, start: &Piece, sides: &Hyperbox) -> Signs {
    let mut signs = vec![ANY; start.signs.len()];
    for &(plane, slope) in &place.dynamics.followed {
        let kept = if is_steady(plane, slope) { start.signs[plane] } else { ANY };
        signs[plane] = kept & signs_of(plant.planes.all[plane].linear.range(sides));
    }
    place.confines.iter().for_each(|test| signs[test.plane] &= test.allowed);
    signs
}

/// A box with room around `sides`, for a pipe to come back into.
pub fn roomy(place: &Place, sides: &Hyperbox, scale: &dyn Fn(usize) -> f64) -> Hyperbox {
    let side = |(i, side): (usize, &Interval)| {
        if place.dynamics.field.moves(i) {
            side.widened(side.radius() / 2.0 + 1e-3 * scale(i))
        } else {
            *side
        }
    };
    Hyperbox(sides.iter().enumerate().map(side).collect())
}
