//! The proof that a simulated run is as bad as it seems.
//!
//! The automaton is narrowed to the run's choices, so that each run of the narrowed one is a run of the original.
//! Then validated pipes from the run's start must show the opposite of the claim, for every run that is left.

use guardline_model::automaton::{Transition, Trigger};
use guardline_model::number::{format_f64, parse_number};
use guardline_model::{Affine, Bounds, Comparison, Rational};

use crate::Unknown;
use crate::planes::ON;
use crate::plant::{Layout, Plant};
use crate::question::{Query, Question};
use crate::simulate::Moment;
use crate::starts::Start;

/// `moments` are those that show the fault, in `plant`, and `start` is where they begin.
pub fn confirm(
    query: &Query,
    plant: &Plant,
    moments: &[Moment],
    start: &Start,
    scale: &[f64],
    is_point: bool,
) -> Result<(), Unknown> {
    let mut opposite = Query { coarseness: query.coarseness / 2.0, ..query.opposite() };
    // A run that meets the condition needs no more time than it took, with some to spare.
    let taken = moments[moments.len() - 1].point[plant.space().clock()];
    let enough = decimal(1.1 * taken + 0.02 * scale[scale.len() - 1]);
    if matches!(query.question, Question::Avoid(..)) && query.end.is_none_or(|end| is_point && *end > enough)
    {
        opposite.end = Some(&enough);
    }
    let (layouts, first) = narrowed(&opposite, plant, moments);
    opposite.prove(&layouts, &mut [(first, start)].into_iter(), scale, &mut |proof| proof.finish().map(drop))
}

/// The layouts, and the one to start in. There is one for each stretch of the run up to its last choice, after those
/// of the locations. In these the inputs are held, and a `MAY` is taken only where the run may have to.
fn narrowed(query: &Query, plant: &Plant, moments: &[Moment]) -> (Vec<Layout>, usize) {
    let (n, original) = (plant.space().dimension(), query.layouts());
    let lazy = |location: usize, moment: &Moment| {
        let Layout { inputs, transitions, .. } = &original[location];
        let held = |(bounds, value): (&Bounds, &f64)| {
            let value = decimal(*value).clamp(bounds.low.clone(), bounds.high.clone());
            Bounds { low: value.clone(), high: value }
        };
        let invariant = &query.automaton.locations[location].invariant;
        Layout {
            inputs: inputs.iter().zip(&moment.point[n..]).map(held).collect(),
            transitions: transitions
                .iter()
                .flat_map(|transition| when_forced(transition, invariant))
                .collect(),
            ..original[location].clone()
        }
    };
    let switches =
        |at: usize| at > 0 && !moments[at].is_entry && moments[at].point[n..] != moments[at - 1].point[n..];
    let last = moments.len() - 1;
    let chooses = |at: &usize| {
        switches(*at) || *at < last && moments[*at].taken.is_some_and(|(_, is_choice)| is_choice)
    };
    let mut layouts: Vec<Layout> =
        (0..original.len()).map(|location| lazy(location, &moments[last])).collect();
    let Some(last_choice) = (0..=last).rfind(chooses) else { return (layouts, moments[0].place) };

    let (mut from, mut next) = (0, moments[0].place);
    for (at, moment) in moments.iter().enumerate().take(last_choice + 1) {
        let silent = switches(at).then(|| Transition {
            span: query.automaton.locations[moment.place].span,
            trigger: Trigger::When,
            guard: vec![not_before(plant, moment)],
            target: moment.place,
            resets: Vec::new(),
            cost: Rational::ZERO,
        });
        let real = moment.taken.filter(|_| at < last).map(|(index, _)| {
            planned(plant, &original[moment.place].transitions[index], index, &moments[..=at])
        });
        for (transition, then) in [(silent, at), (real, at + 1)] {
            let Some(transition) = transition else { continue };
            let mut layout =
                Layout { ticks: true, prefers_first: true, ..lazy(moment.place, &moments[from]) };
            (from, next) = (then, transition.target);
            layout.transitions.insert(0, Transition { target: layouts.len() + 1, ..transition });
            layouts.push(layout);
        }
    }
    if let Some(last) = layouts.last_mut() {
        last.transitions[0].target = next;
    }
    (layouts, original.len())
}

/// A `WHEN` as it is, and a `MAY` on each face of the invariant, or just short of a strict one.
fn when_forced(transition: &Transition, invariant: &[Comparison]) -> Vec<Transition> {
    if transition.trigger == Trigger::When {
        return vec![transition.clone()];
    }
    let on_face = |row: &Comparison| {
        let face = Comparison { expression: -with_margin(row).expression, strict: false };
        Transition { guard: [&transition.guard[..], &[face]].concat(), ..transition.clone() }
    };
    invariant.iter().map(on_face).collect()
}

/// The transition taken at the last of `moments`, as a `WHEN` that is due about then and only where it is allowed.
fn planned(plant: &Plant, transition: &Transition, index: usize, moments: &[Moment]) -> Transition {
    if transition.trigger == Trigger::When {
        return transition.clone();
    }
    // A `WHEN` is taken on the edge of a strict guard or invariant, where a `MAY` is not open.
    let location = &plant.automaton.locations[plant.places[moments[moments.len() - 1].place].location];
    let strict = location.invariant.iter().filter(|row| row.strict);
    let mut guard: Vec<Comparison> = transition.guard.iter().chain(strict).map(with_margin).collect();
    if let [.., before, now] = moments
        && !now.is_entry
    {
        let place = &plant.places[now.place];
        let mut tests = place.jumps[index].guard.iter().chain(&place.invariant);
        match tests.find(|test| now.signs[test.plane] == ON && before.signs[test.plane] != ON) {
            // The run is on an edge of the window, which no time hits exactly.
            Some(test) => {
                let edge = &plant.planes.all[test.plane].exact;
                guard.extend(
                    [edge.clone(), -edge.clone()].map(|expression| Comparison { expression, strict: false }),
                );
                let entered = moments.iter().rfind(|moment| moment.is_entry).unwrap_or(before);
                let earlier = moments[..moments.len() - 1].iter().rev().take_while(|moment| !moment.is_entry);
                if earlier.chain([entered]).any(|moment| moment.signs[test.plane] == ON) {
                    guard.push(not_before(plant, before));
                }
            }
            None => guard.push(not_before(plant, now)),
        }
    }
    Transition { trigger: Trigger::When, guard, ..transition.clone() }
}

/// A strict row made a little stricter, or a weak one as it is.
fn with_margin(row: &Comparison) -> Comparison {
    let size = row.expression.terms().iter().map(|(_, a)| a).chain([&row.expression.constant]);
    let size = size.map(|a| a.clone().max(-a)).fold(Rational::ZERO, Rational::max);
    let margin = if row.strict { size / Rational::from(1_000_000_000) } else { Rational::ZERO };
    Comparison { expression: row.expression.clone() + &Affine::constant(margin), strict: row.strict }
}

fn not_before(plant: &Plant, moment: &Moment) -> Comparison {
    let time = Affine::constant(decimal(moment.point[plant.space().clock()]));
    Comparison::at_most(time, &Affine::variable(plant.space().time()))
}

/// The number as it is shown.
pub fn decimal(value: f64) -> Rational {
    parse_number(&format_f64(value)).unwrap_or_default()
}
