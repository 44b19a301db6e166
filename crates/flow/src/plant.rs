//! An automaton made ready for one question: its conditions as tests on shared planes, and its flows compiled.

use std::rc::Rc;

use guardline_model::automaton::{Automaton, Location, TermKind, Transition, Trigger};
use guardline_model::{Affine, Bounds, Comparison, Logic, Rational, RealId};

use crate::Unknown;
use crate::conditions::{pieces, without_inputs};
use crate::field::Field;
use crate::interval::{Interval, enclose_bounds};
use crate::planes::{ANY, Cube, ON, Planes, Source, Test, closure};
use crate::space::{Linear, Space};
use crate::unknown::Meter;

/// How many time derivatives of a plane become planes themselves. Two tell which way a mass at rest moves off.
pub const DERIVATIVES: usize = 2;
/// Each location follows every plane of the source. This limits the planes, and then the pairs of the two.
const MOST_PLANES: (usize, usize) = (5000, 2_000_000);
const THRESHOLDS: &str = "different comparisons";

/// A location, with what may be chosen in it. The automaton itself has one for each location. To confirm a run,
/// more are put in front, which allow only that run's choices.
#[derive(Clone)]
pub struct Layout {
    pub location: usize,
    pub inputs: Vec<Bounds>,
    pub ticks: bool,
    /// Their targets are layouts.
    pub transitions: Vec<Transition>,
    /// Whether the first transition is the one taken whenever it is due together with another.
    pub prefers_first: bool,
}

impl Layout {
    pub fn of(automaton: &Automaton, ticks: bool) -> Vec<Self> {
        let model = &automaton.model;
        let inputs: Vec<Bounds> =
            Space::of(model).inputs.iter().flat_map(|id| model[*id].bounds.clone()).collect();
        let layout = |(location, Location { transitions, .. }): (usize, &Location)| Self {
            location,
            inputs: inputs.clone(),
            ticks,
            transitions: transitions.clone(),
            prefers_first: false,
        };
        automaton.locations.iter().enumerate().map(layout).collect()
    }
}

/// A set of states that a question is about.
#[derive(Clone, Copy)]
pub struct Condition<'a> {
    pub logic: &'a Logic,
    pub wanted: bool,
    /// Whether it is enough that some value of the inputs gives it, rather than all.
    pub for_some_input: bool,
}

pub struct Plant<'a> {
    pub automaton: &'a Automaton,
    pub meter: &'a Meter<'a>,
    pub planes: Planes,
    /// The planes before this one come from the source, and the others are derivatives of them.
    pub written: usize,
    pub places: Vec<Place>,
    /// The plane where the clock reads the horizon.
    pub horizon: Option<usize>,
}

pub struct Place {
    pub location: usize,
    pub dynamics: Rc<Dynamics>,
    pub inputs: Vec<Interval>,
    pub invariant: Cube,
    /// Closed tests that hold wherever a run has flowed to.
    pub confines: Cube,
    pub jumps: Vec<Jump>,
    pub prefers_first: bool,
    /// For each condition, its pieces here.
    pub conditions: Vec<Vec<Cube>>,
}

pub struct Dynamics {
    pub field: Field,
    /// The planes whose signs are followed here, each with where the sign of its time derivative is found.
    pub followed: Vec<(usize, Source)>,
}

impl Dynamics {
    /// For a plane from the source.
    pub fn slope(&self, plane: usize) -> Source {
        self.followed[plane].1
    }
}

/// Whether no run changes its sign on a plane: its derivative is zero, or a multiple of itself.
pub fn is_steady(plane: usize, slope: Source) -> bool {
    slope == Source::Constant(ON) || matches!(slope, Source::Plane { plane: other, .. } if other == plane)
}

pub struct Jump {
    /// Among all those of the plant.
    pub number: usize,
    pub trigger: Trigger,
    pub guard: Cube,
    pub target: usize,
    pub resets: Vec<(usize, Linear)>,
    /// The planes that the resets touch, each with where its sign after the jump is found before it.
    pub moved: Vec<(usize, Source)>,
}

impl<'a> Plant<'a> {
    pub fn new(
        automaton: &'a Automaton,
        layouts: &[Layout],
        conditions: &[Condition],
        horizon: Option<&Rational>,
        meter: &'a Meter<'a>,
    ) -> Result<Self, Unknown> {
        let mut planes = Planes::new(Space::of(&automaton.model));
        let time = Affine::variable(planes.space.time());
        let until = horizon.map(|end| Comparison::at_most(time, &Affine::constant(end.clone())));
        let until = cube(&mut planes, until.as_slice(), meter)?;
        let mut tests = Vec::new();
        for layout in layouts {
            meter.charge(20_000);
            meter.check()?;
            let invariant = cube(&mut planes, &automaton.locations[layout.location].invariant, meter)?;
            let mut guards = Vec::new();
            for transition in &layout.transitions {
                guards.push(cube(&mut planes, &transition.guard, meter)?);
            }
            let sets = conditions.iter().map(|condition| cubes(&mut planes, layout, condition, meter));
            tests.push((invariant, guards, sets.collect::<Result<Vec<_>, _>>()?));
        }
        let written = planes.all.len();
        let mut known: Vec<Option<Rc<Dynamics>>> = vec![None; 2 * automaton.locations.len()];
        if written > MOST_PLANES.1 / automaton.locations.len().max(1) {
            return Err(Unknown::too_large(THRESHOLDS));
        }
        let mut shared = Vec::new();
        for Layout { location, ticks, .. } in layouts {
            let slot = &mut known[2 * location + usize::from(*ticks)];
            if slot.is_none() {
                let location = &automaton.locations[*location];
                *slot = Some(Rc::new(dynamics(&mut planes, written, location, *ticks, meter)?));
            }
            shared.extend(slot.clone());
        }

        let (mut places, mut numbers) = (Vec::new(), 0..);
        for ((layout, (invariant, guards, conditions)), dynamics) in layouts.iter().zip(tests).zip(shared) {
            meter.check()?;
            let mut jumps = Vec::new();
            for ((transition, guard), number) in layout.transitions.iter().zip(guards).zip(&mut numbers) {
                jumps.push(jump(&planes, transition, guard, number, meter)?);
            }
            places.push(Place {
                location: layout.location,
                dynamics,
                inputs: layout.inputs.iter().map(enclose_bounds).collect(),
                confines: confines(&invariant, &jumps).chain(until.iter().copied()).collect(),
                invariant,
                jumps,
                prefers_first: layout.prefers_first,
                conditions,
            });
        }
        let resets = places.iter().flat_map(|place| &place.jumps).flat_map(|jump| &jump.resets);
        let mut linears = resets.map(|(_, value)| value).chain(planes.all.iter().map(|plane| &plane.linear));
        if !linears.all(Linear::is_faithful) || !places.iter().all(|place| place.dynamics.field.is_faithful) {
            return Err(Unknown::new(
                "a coefficient is outside the range of floating point",
                "change the units",
            ));
        }
        Ok(Self { automaton, meter, planes, written, places, horizon: until.first().map(|test| test.plane) })
    }

    pub fn space(&self) -> &Space {
        &self.planes.space
    }

    pub fn name_of(&self, place: usize) -> &str {
        &self.automaton.locations[self.places[place].location].name
    }
}

fn cube(planes: &mut Planes, rows: &[Comparison], meter: &Meter) -> Result<Cube, Unknown> {
    if planes.all.len() + rows.len() > MOST_PLANES.0 {
        return Err(Unknown::too_large(THRESHOLDS));
    }
    search(planes, rows.len(), meter).map(|()| planes.cube(rows))
}

/// Pays for looking up so many expressions among the planes.
fn search(planes: &Planes, count: usize, meter: &Meter) -> Result<(), Unknown> {
    meter.charge((500 + 10 * planes.all.len()) * count);
    meter.check()
}

fn cubes(
    planes: &mut Planes,
    layout: &Layout,
    condition: &Condition,
    meter: &Meter,
) -> Result<Vec<Cube>, Unknown> {
    let mut cubes = Vec::new();
    for rows in pieces(condition.logic, condition.wanted, layout.location)? {
        let fixed = |row| without_inputs(row, &planes.space, &layout.inputs, condition.for_some_input);
        let rows: Vec<Comparison> = rows.iter().map(fixed).collect();
        cubes.extend(
            Some(cube(planes, &rows, meter)?).filter(|cube| cube.iter().all(|test| test.allowed != 0)),
        );
    }
    Ok(cubes)
}

/// A run stays inside the invariant, and short of each `WHEN` guard that is one inequality.
fn confines<'a>(invariant: &'a [Test], jumps: &'a [Jump]) -> impl Iterator<Item = Test> + 'a {
    let walls = jumps.iter().filter_map(|jump| match (jump.trigger, &jump.guard[..]) {
        (Trigger::When, [test]) => Some(Test { allowed: closure(ANY & !test.allowed), ..*test }),
        _ => None,
    });
    invariant.iter().map(|test| test.closed()).chain(walls)
}

fn jump(
    planes: &Planes,
    transition: &Transition,
    guard: Cube,
    number: usize,
    meter: &Meter,
) -> Result<Jump, Unknown> {
    let new_value =
        |id: RealId| transition.resets.iter().find(|(state, _)| *state == id).map(|(_, value)| value);
    let (space, mut moved) = (&planes.space, Vec::new());
    for (at, plane) in planes.all.iter().enumerate() {
        if plane.exact.variables().any(|id| new_value(id).is_some()) {
            search(planes, 1, meter)?;
            moved.push((at, planes.find(&plane.exact.substitute(new_value))));
        }
    }
    Ok(Jump {
        number,
        trigger: transition.trigger,
        guard,
        target: transition.target,
        resets: transition
            .resets
            .iter()
            .map(|(id, value)| (space.column(*id), space.linear(value)))
            .collect(),
        moved,
    })
}

fn dynamics(
    planes: &mut Planes,
    written: usize,
    location: &Location,
    ticks: bool,
    meter: &Meter,
) -> Result<Dynamics, Unknown> {
    let mut queue: Vec<(usize, usize)> = (0..written).map(|plane| (plane, 0)).collect();
    let mut followed = Vec::new();
    while let Some(&(plane, depth)) = queue.get(followed.len()) {
        search(planes, 1, meter)?;
        let slope = match derivative(&planes.all[plane].exact, &planes.space, location, ticks) {
            None => Source::Nowhere,
            Some(slope) if depth < DERIVATIVES => planes.add(&slope),
            Some(slope) => planes.find(&slope),
        };
        if let Source::Plane { plane, .. } = slope
            && queue.iter().all(|(other, _)| *other != plane)
        {
            queue.push((plane, depth + 1));
        }
        followed.push((plane, slope));
    }
    Ok(Dynamics { field: Field::new(&planes.space, location, ticks), followed })
}

/// The time derivative of an expression, where that is affine and reads no input.
fn derivative(expression: &Affine, space: &Space, location: &Location, ticks: bool) -> Option<Affine> {
    let clock = expression.coefficient(space.time()).filter(|_| ticks);
    let mut slope = Affine::constant(clock.cloned().unwrap_or_default());
    for flow in &location.flows {
        match (expression.coefficient(flow.state), &flow.rate.kind) {
            (None, _) => {}
            (Some(factor), TermKind::Affine(rate)) => slope.add_scaled(factor, rate),
            _ => return None,
        }
    }
    (!space.reads_input(&slope)).then_some(slope)
}
